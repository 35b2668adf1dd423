//! Finds the best way through a solved chain to an outcome.

use surmise_core::wording::shorten;
use surmise_core::{Budget, Place, Probability, Step, StepKind, Stop, WrongCall};
use surmise_solve::chain::{ExitKind, FrameId, Likeliest, ROOT, StateId};
use surmise_solve::{Scalar, Wide};

use super::outcome::Outcome;
use super::pieces::{Pieces, Way};
use super::steps::Narrator;
use super::{Setback, Study, excerpt};
use crate::code::Code;
use crate::compile::Question;
use crate::engine::{self, Solved};
use crate::number::{Values, Word};
use crate::program::{Program, Type};
use crate::report::rows;
use crate::unit::OUT;

/// A run is the best if what the search has missed is at most this share of its chance.
const HARMLESS_SHARE: f64 = 1e-9;
const LONGEST_TEXT: usize = 60;

pub struct Told {
    pub steps: Vec<Step<Place>>,
    pub chance: Probability,
    pub is_best: bool,
}

struct Route {
    likeliest: Likeliest,
    /// From the root inwards. Each but the last ends at the call of the next one's frame.
    ways: Vec<Way>,
    chance: Wide,
    /// How often the last frame's query is entered, if the answer is about one.
    entered: Option<Wide>,
}

/// Gives nothing if no run that the search has found gives the outcome.
pub fn tell(
    program: &Program,
    study: &mut Study,
    outcome: &Outcome,
    budget: &Budget,
) -> Result<Option<Told>, Setback> {
    let Study { question, code, inference } = study;
    let (question, values) = (*question, &inference.values);
    let Some(solved) = &mut inference.solved else { return Ok(None) };
    let finder = Finder { code, values, solved, outcome, budget };
    let route = match question {
        Question::Query(keyword) => finder.through_query(keyword)?,
        _ => finder.to_the_end()?,
    };
    let Some(route) = route else { return Ok(None) };
    let variable = match question {
        Question::Function(_) => OUT,
        _ => &outcome.name,
    };
    let watch = (variable, matches!(question, Question::Function(_)));
    let pieces =
        Pieces::along(&route.ways, &route.likeliest, (code, values, solved), watch, budget)?;
    let mut steps =
        excerpt::steps(&pieces, &Narrator { program, code, values, space: &solved.space });
    steps.push(result(program, question, outcome, pieces.last_assignment()));

    let entered = route.entered.unwrap_or(Wide::ONE);
    let (chance, unexplored) =
        (route.chance / entered, solved.chance_of(ROOT, ExitKind::Unexplored) / entered);
    let is_explored = solved.is_explored(ROOT);
    let is_best = is_explored
        || !solved.solution.is_from_below && unexplored <= chance * HARMLESS_SHARE.into();
    let rounded = rows::probability(chance, false);
    let is_entered_once = |keyword| {
        code.queries.iter().filter(|it| it.keyword == keyword).all(|it| it.is_entered_once)
    };
    let chance = match (question, pieces.exact()) {
        // An observation that the search has missed would raise it.
        (Question::Query(_), _) if !is_explored => {
            Probability { bounds: Some([0.0, 1.0]), ..rounded }
        }
        _ if !is_explored && !code.queries.is_empty() => {
            let most = (rounded.value + unexplored.to_f64()) * (1.0 + HARMLESS_SHARE);
            let most = if solved.solution.is_from_below {
                1.0
            } else {
                most.clamp(f64::MIN_POSITIVE, 1.0)
            };
            Probability { bounds: Some([rounded.value * (1.0 - HARMLESS_SHARE), most]), ..rounded }
        }
        (Question::Query(keyword), _) if !(is_entered_once(keyword) && pieces.starts_surely()) => {
            rounded
        }
        (_, Some(exact)) => rows::exactly(exact),
        (_, None) => rounded,
    };
    Ok(Some(Told { steps, chance, is_best }))
}

fn result(
    program: &Program,
    question: Question,
    outcome: &Outcome,
    assigned: Option<Place>,
) -> Step<Place> {
    let main = &program[program.main];
    let [name, value] = [&outcome.name, &outcome.value].map(|it| shorten(it, LONGEST_TEXT));
    let value = if outcome.ty == Some(Type::String) { format!("\"{value}\"") } else { value };
    let step = |at, text| Step { at, kind: StepKind::Result, text, cost: None };
    let (at, ending) = match question {
        Question::Variables => {
            let variable = main.variables.iter().find(|it| it.name == outcome.name);
            (variable.map_or(main.at, |it| main.place(it.at)), "the program ends")
        }
        Question::Function(function) => (program[function].at, "the call returns"),
        Question::Query(keyword) => (keyword, "the query ends"),
        Question::Shown(_) | Question::AllShown => {
            return step(main.at, format!("in the end, {name} is {value}"));
        }
    };
    let text = match (outcome.ty, assigned) {
        (None, _) => ending.to_owned(),
        (_, Some(_)) => format!("ends with {name} = {value}"),
        (_, None) => format!("ends with {name} still {value}"),
    };
    step(assigned.unwrap_or(at), text)
}

struct Finder<'f> {
    code: &'f Code,
    values: &'f Values,
    solved: &'f Solved,
    outcome: &'f Outcome,
    budget: &'f Budget,
}

impl Finder<'_> {
    fn is_asked(&self, value: Word) -> bool {
        self.outcome.ty.is_some_and(|ty| self.values.text(value, ty) == self.outcome.value)
    }

    fn likeliest(&self, is_barred: impl Fn(u32) -> bool) -> Result<Likeliest, Setback> {
        let Solved { model, solution, .. } = self.solved;
        Likeliest::find(model, solution, is_barred, self.budget)?.ok_or_else(too_delicate)
    }

    /// A run that ends reports each answer once, so it is enough to bar the other values.
    fn to_the_end(&self) -> Result<Option<Route>, Setback> {
        let Solved { space, model, .. } = self.solved;
        let asked = self.code.answers.iter().position(|(name, _)| *name == self.outcome.name);
        let is_barred = |&(answer, value): &(u32, Word)| {
            self.budget.step()?;
            Ok(asked == Some(answer as usize) && !self.is_asked(value))
        };
        let is_barred: Vec<_> = space.labels.iter().map(is_barred).collect::<Result<_, Stop>>()?;
        let likeliest = self.likeliest(|label| is_barred[label as usize])?;
        let end = model.outcomes(ROOT).iter().find(|&&it| model.exit_kind(it) == ExitKind::Result);
        let end = end.map(|&it| model.exit_state(it)).filter(|&it| !likeliest.chance(it).is_zero());
        Ok(end.map(|state| {
            let (ways, chance) =
                (vec![Way { frame: ROOT, state, is_exit: true }], likeliest.chance(state));
            Route { likeliest, ways, chance, entered: None }
        }))
    }

    fn through_query(&self, keyword: Place) -> Result<Option<Route>, Setback> {
        let Solved { space, model, solution, calls, .. } = self.solved;
        let likeliest = self.likeliest(|_| false)?;
        let entrances = likeliest.entrances(model, self.budget)?;
        let (_, frames) = self.solved.frames_by_owner(self.code);
        let (mut best, mut entered) = (None::<(Wide, FrameId, StateId)>, Wide::ZERO);
        for (query, frames) in
            self.code.queries.iter().zip(frames).filter(|it| it.0.keyword == keyword)
        {
            let held = query.sets.iter().find(|held| held.name == self.outcome.name);
            let index =
                held.and_then(|it| self.code.live(query.pass).binary_search(&it.register).ok());
            for frame in frames {
                entered += calls.as_ref().ok_or_else(too_delicate)?.expected[frame as usize];
                let way_in = entrances.chances[frame as usize] * solution.attempts[frame as usize];
                for state in model.outcomes(frame).iter().map(|&exit| model.exit_state(exit)) {
                    self.budget.step()?;
                    let engine::Outcome::Passed(values) = space.outcome(state) else { continue };
                    let chance = way_in * likeliest.chance(state);
                    let is_better = chance > best.map_or(Wide::ZERO, |(chance, ..)| chance);
                    if is_better && index.is_none_or(|index| self.is_asked(values[index])) {
                        best = Some((chance, frame, state));
                    }
                }
            }
        }
        let Some((chance, frame, state)) = best.filter(|_| !entered.is_zero()) else {
            return Ok(None);
        };
        let outwards = std::iter::successors(Some(Way { frame, state, is_exit: true }), |inner| {
            let (frame, state) = entrances.callers[inner.frame as usize]?;
            Some(Way { frame, state, is_exit: false })
        });
        let mut ways: Vec<_> = outwards.collect();
        ways.reverse();
        Ok(Some(Route { likeliest, ways, chance, entered: Some(entered) }))
    }
}

fn too_delicate() -> Setback {
    let why =
        "only bounds are known on the chances that the queries pass, so runs cannot be compared";
    WrongCall(why.to_owned()).into()
}

//! The beliefs about whole queries and functions.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use surmise_core::{Belief, Content, HintKind, Place, Table};
use surmise_solve::chain::{Ending, ExitKind, FrameId, ROOT, StateId};
use surmise_solve::{Scalar, Wide};

use super::beliefs::{Kept, Scopes, table};
use super::{Run, rows};
use crate::engine::{Outcome, Solved};
use crate::number::Word;
use crate::program::{Function, FunctionId, Type};

/// No hover lists more calls.
const MOST_CASES: usize = 100;

fn chance(at: Place, kind: HintKind, content: Content) -> Belief<Place> {
    Belief {
        in_the_end: None,
        at,
        subject: String::new(),
        scope: None,
        content: Arc::new(content),
        hint: Some((kind, at)),
    }
}

pub fn of_main(run: Run<'_>, solved: &Solved) -> Option<Belief<Place>> {
    let main = &run.program[run.program.main];
    let complete = solved.is_explored(ROOT);
    let is_sure = complete && solved.solution.endings[ROOT as usize] == Ending::Sure;
    let probability = rows::probability(solved.chance_of(ROOT, ExitKind::Result), is_sure);
    let content = Content::Chance {
        verb: "terminates",
        probability,
        detail: "The chance that the program ends",
        complete,
    };
    // Top-level statements have no line for the whole, so a sure end is not worth their room.
    (!(main.is_top_level && is_sure)).then(|| chance(main.at, HintKind::Result, content))
}

pub fn of_queries(run: Run<'_>, solved: &Solved, frames: &[Vec<FrameId>]) -> Vec<Belief<Place>> {
    let Solved { model, solution, calls: Some(calls), .. } = solved else { return Vec::new() };
    let mut by_place = BTreeMap::<_, Vec<FrameId>>::new();
    for (query, frames) in run.code.queries.iter().zip(frames) {
        by_place.entry(query.keyword).or_default().extend(frames);
    }
    let belief = |(keyword, frames): (Place, Vec<FrameId>)| {
        let (mut entered, mut passed, mut is_sure) = (Wide::ZERO, Wide::ZERO, true);
        for &frame in &frames {
            entered += calls.expected[frame as usize];
            is_sure &= model.blocked_state(frame).is_none()
                && solution.endings[frame as usize] == Ending::Sure;
            for &exit in
                model.outcomes(frame).iter().filter(|&&it| model.exit_kind(it) == ExitKind::Result)
            {
                passed += calls.expected[frame as usize]
                    * solution.visits[model.exit_state(exit) as usize];
            }
        }
        let complete = solved.is_explored(ROOT);
        (!entered.is_zero()).then(|| {
            let probability = rows::probability(passed / entered, is_sure && complete);
            let detail = "The chance that the first attempt of this query passes";
            let content = Content::Chance { verb: "passes", probability, detail, complete };
            let scope = (frames.len() > 1).then_some("on average");
            Belief { scope, ..chance(keyword, HintKind::Observation, content) }
        })
    };
    by_place.into_iter().filter_map(belief).collect()
}

pub fn of_functions(
    run: Run<'_>,
    solved: &Solved,
    frames: &[Vec<FrameId>],
    scopes: &Scopes,
    kept: Option<&Kept<'_>>,
) -> Vec<Belief<Place>> {
    let Some(calls) = &solved.calls else { return Vec::new() };
    let mut beliefs = Vec::new();
    for (routine, frames) in
        run.code.routines.iter().zip(frames).skip(1).filter(|(_, it)| !it.is_empty())
    {
        let function = &run.program[routine.function];
        let subject = function.name.to_string();
        let weighted = frames.iter().map(|&frame| (frame, calls.expected[frame as usize]));
        let weighted: Vec<_> = weighted.filter(|(_, calls)| !calls.is_zero()).collect();
        let scope = scopes.get(routine.function);
        if !weighted.is_empty() {
            let mut overall = results(run, solved, function, &weighted);
            overall.complete &= scope.is_none() || solved.is_explored(ROOT);
            let is_telling = function.out.is_some() || overall.rows.len() > 1;
            let hint = is_telling.then_some((HintKind::Result, function.at));
            let own = (routine.function, &frames[..]);
            let in_the_end =
                kept.and_then(|it| kept_results(run, solved, it, own, overall.complete));
            beliefs.push(Belief {
                in_the_end: in_the_end.map(|table| Arc::new(Content::Table(table))),
                at: function.at,
                subject: subject.clone(),
                scope,
                content: Arc::new(Content::Table(overall)),
                hint,
            });
        }
        if function.arity > 0 {
            let content = Arc::new(by_arguments(run, solved, function, frames.clone()));
            beliefs.push(Belief {
                in_the_end: None,
                at: function.at,
                subject,
                scope: None,
                content,
                hint: None,
            });
        }
    }
    beliefs
}

fn by_arguments(
    run: Run<'_>,
    solved: &Solved,
    function: &Function,
    mut frames: Vec<FrameId>,
) -> Content {
    let values = &run.inference.values;
    let arguments = |frame| {
        solved.space.frame(frame).1.iter().copied().zip(function.variables.iter().map(|it| it.ty))
    };
    frames.sort_by(|&a, &b| {
        let mut orders =
            arguments(a).zip(arguments(b)).map(|((a, ty), (b, _))| values.order(a, b, ty));
        orders.find(|order| order.is_ne()).unwrap_or(std::cmp::Ordering::Equal)
    });
    let case = |&frame: &FrameId| {
        let texts: Vec<_> =
            arguments(frame).map(|(value, ty)| rows::quoted(values, value, ty)).collect();
        (
            format!("{}({})", function.name, texts.join(", ")),
            results(run, solved, function, &[(frame, Wide::ONE)]),
        )
    };
    Content::Cases {
        cases: frames.iter().take(MOST_CASES).map(case).collect(),
        count: frames.len(),
    }
}

/// What calls of a function come to, each with its weight.
fn results(run: Run<'_>, solved: &Solved, function: &Function, calls: &[(FrameId, Wide)]) -> Table {
    let mut tally = Tally::default();
    for &(frame, weight) in calls {
        tally.add(solved, frame, weight * solved.solution.lost[frame as usize], |_| weight);
    }
    let is_sure =
        |&(frame, _): &(FrameId, Wide)| solved.solution.endings[frame as usize] == Ending::Sure;
    let complete = calls.iter().all(|&(frame, _)| solved.is_explored(frame));
    let total = calls.iter().map(|&(_, weight)| weight).sum();
    tally.table(run, function, total, calls.iter().all(is_sure), complete)
}

/// What the calls in the attempts that are kept come to.
fn kept_results(
    run: Run<'_>,
    solved: &Solved,
    kept: &Kept<'_>,
    (function, frames): (FunctionId, &[FrameId]),
    complete: bool,
) -> Option<Table> {
    let (mut tally, hindsight) = (Tally::default(), kept.hindsight);
    for &frame in frames {
        let lost = hindsight.lost(&solved.solution, frame);
        tally.add(solved, frame, lost, |exit| hindsight.prospect(exit));
    }
    let total = tally.returned.values().copied().sum::<Wide>() + tally.lost;
    let is_sure = frames.iter().all(|&it| solved.solution.endings[it as usize] == Ending::Sure);
    kept.knows(function, total)
        .then(|| tally.table(run, &run.program[function], total, is_sure, complete))
}

#[derive(Default)]
struct Tally {
    returned: FxHashMap<Word, Wide>,
    blocked: Wide,
    lost: Wide,
}

impl Tally {
    /// `weight` is that of the calls, for the state of each exit.
    fn add(
        &mut self,
        solved: &Solved,
        frame: FrameId,
        lost: Wide,
        weight: impl Fn(StateId) -> Wide,
    ) {
        let Solved { space, model, solution, .. } = solved;
        if solution.endings[frame as usize] == Ending::MayDiverge {
            self.lost += lost;
        }
        for &exit in model.outcomes(frame) {
            let state = model.exit_state(exit);
            let weight = solution.exits[exit as usize] * weight(state);
            match space.outcome(state) {
                _ if weight.is_zero() => {}
                Outcome::Returned(value) => *self.returned.entry(value).or_default() += weight,
                Outcome::Blocked => self.blocked += weight,
                Outcome::Passed(_) | Outcome::Unexplored => {}
            }
        }
    }

    fn table(
        self,
        run: Run<'_>,
        function: &Function,
        total: Wide,
        is_sure: bool,
        complete: bool,
    ) -> Table {
        let Self { returned, blocked, lost } = self;
        let (ty, never_returns) = (function.result.unwrap_or(Type::Number), returned.is_empty());
        let returned = returned.into_iter().map(|(value, weight)| (value, weight / total));
        let mut table = table(run, returned, ty, is_sure && blocked.is_zero(), complete);
        if function.out.is_none() {
            table.rows.iter_mut().for_each(|row| row.value = "(returns)".to_owned());
        }
        for (name, weight, other) in [("(blocked)", blocked, lost), ("(no end)", lost, blocked)] {
            if !weight.is_zero() {
                let is_certain = complete && never_returns && other.is_zero();
                table.rows.push(rows::row(
                    name.to_owned(),
                    rows::probability(weight / total, is_certain),
                ));
            }
        }
        table
    }
}

//! A run in words: its actions, its draws, what the laws leave open, and the conditions it meets.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;
use std::ops::ControlFlow;

use rustc_hash::FxHashMap;
use surmise_core::wording::{count, shorten};
use surmise_core::{Cost, NodeId, Probability, Step, StepKind, Stop};
use surmise_solve::Wide;

use crate::answer::marginals;
use crate::description::{Description, Query, QueryKind};
use crate::formula::{Atom, Formula, Node};
use crate::lattice::Link;
use crate::rows::{Outcome, Rows, with_ranges};
use crate::states::StateId;
use crate::step::Draw;
use crate::system::{Edge, EventId, NO_ACTION, System};

/// The lines that are kept at each end of a long run.
const KEPT: usize = 100;
const LONGEST_QUOTE: usize = 80;

struct Line {
    at: NodeId,
    kind: StepKind,
    text: String,
    /// It is below 1.
    chance: Option<Wide>,
}

/// How a run takes an edge.
struct Passage {
    draws: Vec<Draw>,
    /// The values in its end that the same actions and draws could have left otherwise.
    open: Vec<Atom>,
}

/// Of the query's conditions, it speaks of the first `told`.
pub fn tell(
    links: &[Link],
    outcome: &Outcome,
    told: usize,
    ending: &str,
    rows: &mut Rows<'_, '_>,
) -> Result<Vec<Step<NodeId>>, Stop> {
    let Rows { query, lattice, system, .. } = rows;
    let (description, mut due) = (system.description, BTreeMap::<_, Vec<_>>::new());
    for (at, timed) in &outcome.setting.instance.conditions[..told] {
        system.budget.spend(timed.len())?;
        for &(step, formula) in timed {
            // A condition on actions is due once they are done.
            let has_action = system.mentions_action(formula);
            let link = step as usize + usize::from(has_action);
            due.entry((link, has_action)).or_default().push((*at, formula));
        }
    }
    let mut teller = Teller { query, system, lines: Vec::new(), has_fluent: FxHashMap::default() };
    let (mut passages, mut needless) = (FxHashMap::default(), Vec::new());
    for (step, &link) in links.iter().enumerate() {
        let (edge, source) = (link.edge(teller.system), lattice.source(step, link.from));
        let Passage { draws, open } = match passages.entry(link.edge) {
            Entry::Occupied(known) => &*known.into_mut(),
            Entry::Vacant(new) => new.insert(passage(source, edge, teller.system)?),
        };
        teller.system.budget.spend(1 + draws.len() + open.len())?;
        let before = step.checked_sub(1).map_or("start".to_owned(), |it| format!("step {it}"));
        for &action in &teller.system.events[edge.event as usize] {
            let mut line = choice(&before, action, description);
            line.text.truncate(line.text.trim_end_matches(" = true").len());
            teller.lines.push(line);
        }
        for draw in draws {
            match draw.admitted < draw.possible {
                true => teller.lines.push(drawn(&before, draw, description)),
                false => needless.push(*draw),
            }
        }
        if let (Some(state), Some(due)) = (source.0, due.get(&(step, true))) {
            teller.observe(due, &before, state, edge.event)?;
        }
        let now = format!("step {step}");
        teller.lines.extend(open.iter().map(|&it| choice(&now, it, description)));
        teller.observe(due.get(&(step, false)).map_or(&[], |it| it), &now, edge.to, NO_ACTION)?;
    }
    let mut lines = abridged(teller.lines);
    lines.extend(other_draws(&needless, description));
    let text = ending.to_owned();
    lines.push(Line { at: query.asked_at, kind: StepKind::Result, text, chance: None });
    let cost = |chance: Wide| Cost::Probability(Probability::rounded(chance.to_f64(), true, false));
    let step = |Line { at, kind, text, chance }| Step { at, kind, text, cost: chance.map(cost) };
    Ok(lines.into_iter().map(step).collect())
}

struct Teller<'t, 's> {
    query: &'t Query,
    system: &'t mut System<'s>,
    lines: Vec<Line>,
    has_fluent: FxHashMap<Formula, bool>,
}

impl Teller<'_, '_> {
    /// A condition that only states actions would repeat them, unless the run breaks it.
    fn observe(
        &mut self,
        due: &[(NodeId, Formula)],
        when: &str,
        state: StateId,
        event: EventId,
    ) -> Result<(), Stop> {
        for parts in due.chunk_by(|a, b| a.0 == b.0) {
            let (at, mut is_met) = (parts[0].0, true);
            for &(_, formula) in parts {
                is_met &= self.system.holds(formula, state, event)?;
            }
            let quote = self.query.wording.of(at).map(|it| shorten(it, LONGEST_QUOTE));
            let (kind, verb) = match is_met {
                false => (StepKind::Violation, "does not hold"),
                true if parts.iter().any(|it| self.has_fluent(it.1)) => {
                    (StepKind::Observation, "holds")
                }
                true => continue,
            };
            let text = format!("{when}: {} {verb}", quote.as_deref().unwrap_or("the condition"));
            self.lines.push(Line { at, kind, text, chance: None });
        }
        Ok(())
    }

    fn has_fluent(&mut self, formula: Formula) -> bool {
        let System { description, formulas, .. } = &*self.system;
        let is_fluent = |part| matches!(formulas[part], Node::Atom(it) if description[it.constant].kind.is_fluent());
        *self
            .has_fluent
            .entry(formula)
            .or_insert_with(|| formulas.within(formula).into_iter().any(is_fluent))
    }
}

fn passage(
    (from, demand): (Option<StateId>, Formula),
    edge: Edge,
    system: &mut System<'_>,
) -> Result<Passage, Stop> {
    let (mut heaviest, mut draws, mut rivals) = (Wide::ZERO, Vec::new(), Vec::new());
    system.solve(from, demand, |it| {
        if (it.event, it.to) == (edge.event, edge.to) {
            let weight = it.solution.likeliest().fold(Wide::ONE, |all, it| all * it.chance);
            if weight > heaviest {
                (heaviest, draws) = (weight, it.solution.likeliest().collect());
            }
        }
        ControlFlow::Continue(())
    })?;
    system.solve(from, demand, |it| {
        rivals.extend((it.event == edge.event && it.solution.covers(&draws)).then_some(it.to));
        ControlFlow::Continue(())
    })?;
    system.budget.spend(rivals.len() * system.states.fluents.len() / 8)?;
    let is_open =
        |it: &Atom| rivals.iter().any(|&rival| system.states.value(rival, it.constant) != it.value);
    Ok(Passage { open: system.states.atoms(edge.to).filter(is_open).collect(), draws })
}

fn choice(when: &str, atom: Atom, description: &Description) -> Line {
    let constant = &description[atom.constant];
    let text = format!("{when}: {} = {}", constant.name, description.value(atom));
    Line {
        at: constant.table_at.unwrap_or(constant.at),
        kind: StepKind::Choice,
        text,
        chance: None,
    }
}

fn drawn(when: &str, draw: &Draw, description: &Description) -> Line {
    Line { chance: Some(draw.chance), ..choice(when, draw.atom, description) }
}

fn joint(chances: impl Iterator<Item = Wide>) -> Option<Wide> {
    chances.reduce(|a, b| a * b)
}

/// One line for the draws that would do with any value. A run has those too.
fn other_draws(draws: &[Draw], description: &Description) -> Option<Line> {
    let draws: Vec<_> = draws.iter().filter(|it| it.possible > 1).collect();
    let constant = &description[draws.first()?.atom.constant];
    Some(Line {
        at: constant.table_at.unwrap_or(constant.at),
        kind: StepKind::Gap,
        text: format!("{} without effect", count(draws.len(), "draw")),
        chance: joint(draws.iter().map(|it| it.chance)),
    })
}

/// Keeps both ends, and the first violation wherever it is.
fn abridged(lines: Vec<Line>) -> Vec<Line> {
    let violation = lines.iter().position(|it| it.kind == StepKind::Violation);
    let middle = KEPT..lines.len().saturating_sub(KEPT);
    let (mut kept, mut skipped) = (Vec::new(), Vec::new());
    for (index, line) in lines.into_iter().enumerate() {
        if middle.contains(&index) && violation != Some(index) {
            skipped.push(line);
            continue;
        }
        if let [first, _, ..] = &skipped[..] {
            let (at, text) = (first.at, format!("{} more events", skipped.len()));
            let chance = joint(skipped.drain(..).filter_map(|it| it.chance));
            kept.push(Line { at, kind: StepKind::Gap, text, chance });
        }
        kept.extend(skipped.drain(..).chain([line]));
    }
    kept
}

pub fn ending(outcome: &Outcome, query: &Query, description: &Description) -> String {
    let (value, goal) = (&outcome.text, query.wording.of(query.asked_at).unwrap_or_default());
    let [goal, row] = [goal, &with_ranges(value)].map(|it| shorten(it, LONGEST_QUOTE));
    match query.kind {
        QueryKind::Probability => format!("{goal} is {value}"),
        QueryKind::Plan => format!("the plan reaches {goal}"),
        QueryKind::Distribution => {
            let (step, constants) = &outcome.setting.instance.shown;
            let names: Vec<_> = constants.iter().map(|&it| description[it].name.as_str()).collect();
            format!("step {step}: {} = {row}", shorten(&marginals::tuple(&names), LONGEST_QUOTE))
        }
        QueryKind::Diagnosis => format!("the diagnosis is {row}"),
        QueryKind::History | QueryKind::Nothing => format!("the history is {row}"),
    }
}

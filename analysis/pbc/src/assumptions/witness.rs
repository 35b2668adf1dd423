//! A broken assumption in the program's own names, and a law that has a part in it.

use std::ops::ControlFlow;

use indexmap::IndexSet;
use surmise_core::wording::shorten;
use surmise_core::{Diagnostic, NodeId, Stop};

use super::outcomes::Flaw;
use crate::codes;
use crate::description::{Head, Kind, Law, Time};
use crate::formula::{Atom, Formula, Test};
use crate::states::StateId;
use crate::step::{Stage, Step};
use crate::system::System;

const LONGEST: usize = 200;
/// The share of the time that may go into finding the law.
const FOR_BLAME: f64 = 0.3;

/// A state, and what is done in it.
#[derive(Clone)]
pub struct Situation {
    pub state: StateId,
    pub done: Vec<Atom>,
    /// It holds if just that is done.
    pub demand: Formula,
}

pub fn quoted(atoms: impl IntoIterator<Item = Atom>, system: &System<'_>) -> String {
    format!("`{}`", shorten(&system.description.text(atoms), LONGEST))
}

/// Such as "in the state `a & ~b`".
pub fn in_state(state: StateId, system: &System<'_>) -> String {
    let mut atoms = system
        .states
        .atoms(state)
        .filter(|it| system.description[it.constant].kind != Kind::Ab)
        .peekable();
    if atoms.peek().is_some() {
        format!("in the state {}", quoted(atoms, system))
    } else {
        "in the only state".to_owned()
    }
}

/// Without a situation, the flaw is that of the initial state.
pub fn diagnostic(
    flaw: &Flaw,
    situation: Option<&Situation>,
    system: &System<'_>,
) -> Result<Diagnostic<NodeId>, Stop> {
    let outcome = match flaw.outcome.is_empty() {
        true => String::new(),
        false => format!(" when {}", quoted(flaw.outcome.iter().copied(), system)),
    };
    let (code, subject, noun) = match situation {
        Some(Situation { state, done, .. }) => {
            let done = if done.is_empty() {
                "doing nothing".to_owned()
            } else {
                quoted(done.iter().copied(), system)
            };
            (
                codes::UNDETERMINED_TRANSITION,
                format!("{}, {done} has", in_state(*state, system)),
                "successor",
            )
        }
        None => (codes::UNDETERMINED_INITIAL_STATE, "there is".to_owned(), "initial state"),
    };
    let Some(rivals) = flaw.rivals else {
        let at = system.budget.within(FOR_BLAME, || obstacle(flaw, situation, system))?.flatten();
        let at =
            at.or(system.description.laws.first().map(|it| it.at)).unwrap_or(system.description.at);
        return Ok(Diagnostic::warning(code, at, format!("{subject} no {noun}{outcome}"))
            .with_note("Such runs drop out, and every probability is then conditional on their not happening."));
    };
    let pairs = system.states.atoms(rivals[0]).zip(system.states.atoms(rivals[1]));
    let (one, other): (Vec<_>, Vec<_>) = pairs.filter(|(one, other)| one != other).unzip();
    let at = chooser(rivals, [&one, &other], situation, flaw, system);
    let message = format!(
        "{subject} more than one {noun}{outcome}: {} or {}",
        quoted(one, system),
        quoted(other, system)
    );
    Ok(Diagnostic::warning(code, at, message).with_note(
        "Each of them gets the whole weight of that outcome, so no table says how likely it is.",
    ))
}

/// A law without which there would be a solution, or else a constant that lacks a cause.
fn obstacle(
    flaw: &Flaw,
    situation: Option<&Situation>,
    system: &System<'_>,
) -> Result<Option<NodeId>, Stop> {
    let description = system.description;
    let laws = |wanted: fn(&Head) -> bool| {
        description.laws.iter().filter(move |it| wanted(&it.head)).map(|it| it.at)
    };
    let suspects = laws(|it| *it == Head::False).chain(laws(|it| matches!(it, Head::All(_))));
    let suspects: IndexSet<_> =
        suspects.chain(description.constants.iter().map(|it| it.at)).collect();
    let (stage, demand) =
        situation.map_or((Stage::Start, Formula::TRUE), |it| (Stage::Transition, it.demand));
    for suspect in suspects {
        let given = situation
            .into_iter()
            .flat_map(|it| system.states.atoms(it.state))
            .chain(flaw.outcome.iter().copied());
        let mut is_solved = false;
        Step::new(description, &system.formulas, stage, Some(suspect), system.budget)?.solve(
            (demand, &system.formulas),
            given,
            |_| {
                is_solved = true;
                ControlFlow::Break(())
            },
        )?;
        if is_solved {
            return Ok(Some(suspect));
        }
    }
    Ok(None)
}

/// A law that causes in one state what the other lacks, or else the declaration of such a fluent.
fn chooser(
    rivals: [StateId; 2],
    differences: [&[Atom]; 2],
    situation: Option<&Situation>,
    flaw: &Flaw,
    system: &System<'_>,
) -> NodeId {
    let description = system.description;
    let before = |constant| {
        let stated = situation
            .iter()
            .flat_map(|it| &it.done)
            .chain(&flaw.outcome)
            .find(|it| it.constant == constant);
        match (stated, situation) {
            (Some(atom), _) => atom.value,
            (_, Some(it)) if description[constant].kind.is_fluent() => {
                system.states.value(it.state, constant)
            }
            _ => description[constant].idle,
        }
    };
    let holds =
        |formula, value_of: &dyn Fn(_) -> _| Test::new(&system.formulas, formula).holds(value_of);
    let causes = |law: &&Law| {
        let is_due = || match law.time {
            Time::After(earlier) => situation.is_some() && holds(earlier, &before),
            _ => true,
        };
        rivals.iter().zip(differences).any(|(&state, atoms)| {
            law.head.atoms().iter().any(|it| atoms.contains(it))
                && is_due()
                && holds(law.body, &|it| system.states.value(state, it))
        })
    };
    let is_declaration =
        |law: &Law| law.head.atoms().iter().any(|it| description[it.constant].at == law.at);
    let is_free = |it: &&Atom| {
        situation.is_none()
            && matches!(description[it.constant].kind, Kind::Regular | Kind::Abnormal)
    };
    let free = differences[0].iter().find(is_free).map(|it| description[it.constant].at);
    let law = || {
        description
            .laws
            .iter()
            .filter(causes)
            .min_by_key(|it| (is_declaration(it), matches!(it.head, Head::All(_))))
    };
    free.or_else(|| Some(law()?.at)).unwrap_or(description[differences[0][0].constant].at)
}

//! The translation Tr(D, m), in the input language of LP^MLN tools.

mod names;
mod writer;

use std::f64::consts::LN_2;

use surmise_core::{Budget, NodeId, Stop};
use surmise_solve::{Scalar, Wide};

use self::writer::{Step, Writer};
use crate::description::{Description, Head, Kind, Law, Time, Timed};
use crate::formula::{Atom, ConstantId, Formula, Formulas};

/// Its stable models are the runs of this horizon that meet the conditions, one for one.
pub fn program(
    description: &Description,
    formulas: &Formulas,
    horizon: u32,
    conditions: &[(NodeId, Timed)],
    budget: &Budget,
) -> Result<String, Stop> {
    let mut out = Writer::new(description, formulas, horizon, budget)?;
    out.section("Chance");
    for constant in description.of_kind(|it| matches!(it, Kind::Pf | Kind::InitPf)) {
        table(constant, description, &mut out)?;
    }
    out.section("A regular fluent may start with any value");
    for constant in description.of_kind(|it| matches!(it, Kind::Regular | Kind::Abnormal)) {
        for atom in description.atoms_of(constant) {
            out.rule(&format!("{{{}}}", out.atom(atom, Step::At(0))), &[])?;
        }
    }
    for title in SECTIONS {
        out.section(title);
        let mut laws = description.laws.iter().filter(|it| section_of(it) == title);
        laws.try_for_each(|it| law(it, &mut out))?;
    }
    if description.no_concurrency.is_some() {
        out.section("No concurrency");
        no_concurrency(description, &mut out)?;
    }
    out.section("Each constant has exactly one value");
    for constant in description.of_kind(|_| true) {
        one_value(constant, description, &mut out)?;
    }
    out.section("The conditions of the query");
    for &(step, formula) in conditions.iter().flat_map(|it| &it.1) {
        for conjunct in formulas.conjuncts(formula) {
            let broken = out.denial(conjunct, Step::At(step));
            out.rule("", &[broken])?;
        }
    }
    out.section("Nested formulas");
    out.finish()
}

const SECTIONS: [&str; 4] =
    ["Initial laws", "Static laws", "Action dynamic laws", "Fluent dynamic laws"];

fn section_of(law: &Law) -> &'static str {
    SECTIONS[match law.time {
        Time::Initially => 0,
        Time::Static => 1,
        Time::Action => 2,
        Time::After(_) => 3,
    }]
}

/// A weight is a logarithm, so what is certain or impossible needs a hard rule.
fn table(
    constant: ConstantId,
    description: &Description,
    out: &mut Writer<'_>,
) -> Result<(), Stop> {
    let (chances, steps) = (&description[constant].chances, out.steps_of(constant));
    let is_certain = chances.iter().filter(|it| !it.is_zero()).count() == 1;
    for (atom, &chance) in description.atoms_of(constant).zip(chances) {
        let atom = out.atom(atom, Step::Each);
        match chance {
            _ if chance.is_zero() => out.rule("", &[atom])?,
            _ if is_certain => out.rule(&atom, steps.as_slice())?,
            _ => out.rule(&format!("{} {atom}", weight(chance)), steps.as_slice())?,
        }
    }
    Ok(())
}

fn weight(chance: Wide) -> String {
    // Below this a decimal is mostly zeros, and a float may not hold it at all.
    const SMALLEST_DECIMAL: f64 = 1e-15;
    match chance.to_f64() {
        ..SMALLEST_DECIMAL => (chance.log2() * LN_2).to_string(),
        decimal => format!("@log({decimal})"),
    }
}

fn law(law: &Law, out: &mut Writer<'_>) -> Result<(), Stop> {
    let (step, earlier, steps) = match law.time {
        Time::Initially => (Step::At(0), Formula::TRUE, out.states(Step::At(0))),
        Time::Static => (Step::Each, Formula::TRUE, out.states(Step::Each)),
        Time::Action => (Step::Each, Formula::TRUE, out.transitions()),
        Time::After(earlier) => (Step::Next, earlier, out.transitions()),
    };
    let mut body = [out.body(law.body, step), out.body(earlier, Step::Each)].concat();
    let heads: Vec<_> = law.head.atoms().iter().map(|&it| out.atom(it, step)).collect();
    if matches!(law.head, Head::Choice(_)) && heads.len() > 1 {
        body.extend(heads.iter().map(|it| format!("not not {it}")));
    }
    body.push(steps);
    match (&law.head, &heads[..]) {
        // A constraint supports nothing, so two negations cancel in it.
        (Head::False, _) => {
            let plain = body.iter().map(|it| it.trim_start_matches("not not ").to_owned());
            out.rule("", &plain.collect::<Vec<_>>())
        }
        (Head::Choice(_), [only]) => out.rule(&format!("{{{only}}}"), &body),
        _ => heads.iter().try_for_each(|head| out.rule(head, &body)),
    }
}

fn no_concurrency(description: &Description, out: &mut Writer<'_>) -> Result<(), Stop> {
    let busy = out.names.fresh("busy");
    for constant in description.of_kind(|it| it == Kind::Action) {
        let action = &description[constant];
        let idle = out.atom(Atom { constant, value: action.idle }, Step::Each);
        let head = format!("{busy}({}, I)", out.names.term(&action.name));
        out.rule(&head, &[format!("not {idle}"), out.transitions()])?;
    }
    out.rule("", &[format!("{busy}(A, I), {busy}(B, I), A != B")])
}

fn one_value(
    constant: ConstantId,
    description: &Description,
    out: &mut Writer<'_>,
) -> Result<(), Stop> {
    let absent = |atom| format!("not {}", out.atom(atom, Step::Each));
    let none = description.atoms_of(constant).map(absent).chain(out.steps_of(constant));
    out.rule("", &none.collect::<Vec<_>>())?;
    let [one, other] = ["V", "W"].map(|value| out.with_value(constant, value, Step::Each));
    out.rule("", &[one, other, "V != W".to_owned()])
}

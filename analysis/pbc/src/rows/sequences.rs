//! The rows that are plans, diagnoses and histories: `0: a & c=v; 1..3: b`.

use std::collections::hash_map::Entry;
use std::ops::RangeInclusive;

use rustc_hash::FxHashMap;
use surmise_core::wording::closest;

use super::values::{atom, squeezed};
use super::{Fault, Outcome, Rows, Setting};
use crate::description::{Description, Kind, QueryKind};
use crate::formula::{Atom, ConstantId, Formula};
use crate::system::System;

/// Steps that read alike, with what the text says of them.
struct Stretch {
    steps: RangeInclusive<u32>,
    atoms: Vec<Atom>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Form {
    Plan,
    Diagnosis,
    History,
}

impl Form {
    fn noun(self) -> &'static str {
        match self {
            Self::Plan => "plan",
            Self::Diagnosis => "diagnosis",
            Self::History => "history",
        }
    }

    /// Whether it tells the value of such a constant at a step.
    fn tells(self, kind: Kind, step: u32, horizon: u32) -> bool {
        match (self, kind) {
            (Self::Plan, _) => kind.is_action(),
            (Self::Diagnosis, _) => kind == Kind::Abnormal,
            (_, Kind::Ab) => false,
            (_, Kind::Rigid) => step == 0,
            _ => kind.is_fluent() || (kind.is_action() && step < horizon),
        }
    }
}

pub fn read(text: &str, rows: &mut Rows<'_, '_>) -> Result<Outcome, Fault> {
    let form = match rows.query.kind {
        QueryKind::Plan => Form::Plan,
        QueryKind::Diagnosis => Form::Diagnosis,
        _ => Form::History,
    };
    let stretches = stretches(&squeezed(text), form, rows.system.description)?;
    let length = stretches.last().map_or(0, |it| it.steps.end().saturating_add(1));
    let setting = setting(form, length, rows)?;
    let horizon = setting.horizon;
    let (mut timed, mut pieces, mut known) = (Vec::new(), Vec::new(), FxHashMap::default());
    let mut stretches = stretches.iter().peekable();
    for step in 0..horizon + u32::from(form != Form::Plan) {
        stretches.next_if(|it| *it.steps.end() < step);
        let atoms = match stretches.peek().filter(|it| it.steps.contains(&step)) {
            Some(stretch) => &stretch.atoms[..],
            None if form == Form::Diagnosis => &[],
            None => return Err(format!("this {} leaves out step {step}", form.noun()).into()),
        };
        rows.system.budget.spend(1 + atoms.len())?;
        let (formula, text) = match known.entry((atoms, step == 0, step == horizon)) {
            Entry::Occupied(known) => known.into_mut(),
            Entry::Vacant(new) => new.insert(one_step(atoms, form, [step, horizon], rows.system)?),
        };
        timed.push((step, *formula));
        pieces.extend((!text.is_empty()).then(|| format!("{step}: {text}")));
    }
    let text = if pieces.is_empty() { "none".to_owned() } else { pieces.join("; ") };
    let (given, claim) = match form {
        Form::Plan => (timed, setting.instance.goal.clone()),
        _ => (Vec::new(), timed),
    };
    Ok(Outcome { setting, text, given, claim, is_met: true })
}

/// A plan is judged at the horizon that is its length.
fn setting(form: Form, length: u32, rows: &mut Rows<'_, '_>) -> Result<Setting, Fault> {
    if form == Form::Plan {
        let setting = if rows.query.horizons.contains(&length) { rows.at(length)? } else { None };
        return Ok(setting.ok_or_else(|| {
            format!("this plan needs the horizon {length}, which the query does not allow")
        })?);
    }
    match rows.setting()? {
        Setting { horizon, .. } if length > horizon + 1 => {
            Err(format!("there is no step {}: the horizon is {horizon}", length - 1).into())
        }
        setting => Ok(setting),
    }
}

/// The formula for a step at which just these atoms are printed, and its text.
fn one_step(
    atoms: &[Atom],
    form: Form,
    [step, horizon]: [u32; 2],
    system: &mut System<'_>,
) -> Result<(Formula, String), Fault> {
    let description = system.description;
    let is_told = |kind| form.tells(kind, step, horizon);
    if let Some(atom) = atoms.iter().find(|it| !is_told(description[it.constant].kind)) {
        let (noun, name) = (form.noun(), &description[atom.constant].name);
        return Err(format!("a {noun} says nothing of `{name}` at step {step}").into());
    }
    let mut parts = Vec::new();
    for constant in description.of_kind(is_told) {
        system.budget.spend(description[constant].values.len())?;
        let values: Vec<_> = match atoms.binary_search_by_key(&constant, |it| it.constant) {
            Ok(stated) => vec![atoms[stated]],
            Err(_) => {
                description.atoms_of(constant).filter(|&it| !description.is_shown(it)).collect()
            }
        };
        if values.is_empty() {
            let name = &description[constant].name;
            return Err(format!("step {step} gives `{name}` no value").into());
        }
        let values: Vec<_> = values.into_iter().map(|it| system.formulas.atom(it)).collect();
        parts.push(system.formulas.or(values));
    }
    let shown = atoms.iter().copied().filter(|&it| description.is_shown(it));
    let (fluents, actions): (Vec<_>, Vec<_>) =
        shown.partition(|it| description[it.constant].kind.is_fluent());
    let words = [description.texts(fluents), description.texts(actions)].concat();
    let text = match (form, words.is_empty()) {
        (Form::Plan, true) => "noaction".to_owned(),
        (Form::History, true) => "true".to_owned(),
        _ => words.join(" & "),
    };
    Ok((system.formulas.and(parts), text))
}

/// In order, and with their atoms in order.
fn stretches(text: &str, form: Form, description: &Description) -> Result<Vec<Stretch>, String> {
    let constants: FxHashMap<_, _> =
        description.constants.iter().map(|it| it.name.as_str()).zip(0..).collect();
    let mut all = Vec::<Stretch>::new();
    for piece in text.split(';').filter(|_| text != "none") {
        let Some((steps, words)) = numbered(piece).filter(|it| !it.0.is_empty()) else {
            let noun = form.noun();
            return Err(format!("`{piece}` is no step of a {noun} such as `0: a & b; 1..2: c`"));
        };
        if all.last().is_some_and(|it| it.steps.end() >= steps.start()) {
            return Err(format!("step {} is out of order", steps.start()));
        }
        let words = words.split('&').filter(|it| !matches!(*it, "noaction" | "true"));
        let mut atoms =
            words.map(|it| word(it, &constants, description)).collect::<Result<Vec<_>, _>>()?;
        atoms.sort_unstable();
        if let Some(pair) = atoms.windows(2).find(|it| it[0].constant == it[1].constant) {
            let name = &description[pair[0].constant].name;
            return Err(format!("step {} names `{name}` twice", steps.start()));
        }
        all.push(Stretch { steps, atoms });
    }
    Ok(all)
}

fn numbered(piece: &str) -> Option<(RangeInclusive<u32>, &str)> {
    let (steps, words) = piece.split_once(':')?;
    let (first, last) = steps.split_once("..").unwrap_or((steps, steps));
    Some((first.parse().ok()?..=last.parse().ok()?, words))
}

fn word(
    text: &str,
    constants: &FxHashMap<&str, ConstantId>,
    description: &Description,
) -> Result<Atom, String> {
    let (name, value) = match text.strip_prefix(['~', '-']) {
        Some(name) => (name, "false"),
        None => text.split_once('=').unwrap_or((text, "true")),
    };
    let Some(&constant) = constants.get(name) else {
        let meant = closest(name, constants.keys().copied());
        let advice = meant.map(|it| format!("; try `{it}`")).unwrap_or_default();
        return Err(format!("`{name}` is no constant{advice}"));
    };
    atom(constant, value, description)
}

/// A row's text, with a range for the steps that read alike.
pub fn with_ranges(text: &str) -> String {
    let Some(steps) = text.split("; ").map(numbered).collect::<Option<Vec<_>>>() else {
        return text.to_owned();
    };
    let alike = steps.chunk_by(|a, b| a.1 == b.1 && a.0.end() + 1 == *b.0.start());
    let pieces = alike.map(|it| match (it[0].0.start(), it[it.len() - 1].0.end()) {
        (first, last) if first == last => format!("{first}:{}", it[0].1),
        (first, last) => format!("{first}..{last}:{}", it[0].1),
    });
    pieces.collect::<Vec<_>>().join("; ")
}

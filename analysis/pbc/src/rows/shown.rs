//! The rows of an expression that a request shows.

use surmise_solve::Wide;

use super::values::squeezed;
use super::{Backdrop, Fault, Outcome, Rows, advice, choices};
use crate::description::{Timed, Topic};
use crate::probe;
use crate::system::System;

/// A value, and the claim that its runs meet, or else do not meet.
type Case = (String, Timed, bool);

/// The name of the answer, and its row with that value or else its first.
pub fn read(
    answer: Option<&str>,
    value: Option<&str>,
    Backdrop { setting, done, .. }: Backdrop,
    rows: &mut Rows<'_, '_>,
) -> Result<(String, Outcome), Fault> {
    let (probes, mut all) = (rows.probes(setting.horizon)?, Vec::new());
    for probe in &probes {
        for step in probe::steps(probe, setting.horizon) {
            all.extend(
                probe.topics.iter().map(|it| (probe::name(probe, step, &it.0), step, &it.1)),
            );
        }
    }
    let found = match answer {
        Some(answer) => all.iter().find(|it| squeezed(&it.0) == squeezed(answer)),
        None => all.first().filter(|_| all.len() == 1),
    };
    let Some((name, step, topic)) = found else {
        let names = choices(all.iter().map(|it| it.0.as_str()));
        return Err(format!("name one of the answers that are shown: {names}").into());
    };
    let mut cases = cases(*step, topic, rows.system)?;
    if let Some(value) = value {
        let advice = advice(value, cases.iter().map(|it| it.0.as_str()));
        cases.retain(|it| squeezed(&it.0) == squeezed(value));
        if cases.is_empty() {
            return Err(format!("`{value}` is no value of `{name}`{advice}").into());
        }
    }
    let mut best: Option<(Wide, Outcome)> = None;
    for (text, claim, is_met) in cases {
        let outcome =
            Outcome { setting: setting.clone(), text, given: done.clone(), claim, is_met };
        let [weight, _] = rows.weigh(&outcome, setting.conditions())?;
        if best.as_ref().is_none_or(|it| weight > it.0) {
            best = Some((weight, outcome));
        }
    }
    Ok((name.clone(), best.expect("there is a case").1))
}

fn cases(step: u32, topic: &Topic, system: &mut System<'_>) -> Result<Vec<Case>, String> {
    let System { description, formulas, .. } = system;
    Ok(match topic {
        &Topic::Constant(id) if description[id].chances.is_empty() => (description.atoms_of(id))
            .map(|it| (description.value(it).to_owned(), vec![(step, formulas.atom(it))], true))
            .collect(),
        &Topic::Constant(id) => {
            return Err(format!("`{}` is only drawn from its table", description[id].name));
        }
        Topic::Cases(cases) => {
            let none = Vec::from_iter(cases.iter().map(|it| formulas.not(it.1)));
            let undefined = ("undefined".to_owned(), formulas.and(none));
            let all = cases.iter().cloned().chain([undefined]);
            all.map(|(value, when)| (value, vec![(step, when)], true)).collect()
        }
        Topic::Timed(timed) => [false, true].map(|it| (it.to_string(), timed.clone(), it)).into(),
    })
}

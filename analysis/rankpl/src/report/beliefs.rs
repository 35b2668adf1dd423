//! Turns the values recorded at each site into hints and hovers.

use std::sync::Arc;

use rustc_hash::FxHashSet;
use surmise_core::wording::shorten;
use surmise_core::{Belief, Content, HintKind, Place, Row, Table};

use crate::code::{Code, Role, Site};
use crate::engine::{Hindsight, NEVER, Recorded, Recorder};
use crate::value::Value;

/// The characters of a value that a hover shows.
pub const LONGEST_VALUE: usize = 200;
const MOST_ROWS_OF_ANSWER: usize = 200;

/// What is known of the observations that follow each site.
pub enum Later {
    Unknown,
    /// The program has one run, and that has ended.
    Nothing,
    Known(Hindsight),
}

/// `ended` tells whether the pass ran to the end of the program.
pub fn all(code: &Code, recorder: &Recorder, ended: bool, later: &Later) -> Vec<Belief<Place>> {
    let with_end = |(id, site)| {
        let belief = belief(site, recorder.recorded(code, id, ended)?);
        let in_the_end = match (later, &*belief.content) {
            (Later::Nothing, Content::Table(_)) => Some(belief.content.clone()),
            (Later::Known(hindsight), Content::Table(_)) => {
                hindsight.at(id).map(|recorded| Arc::new(Content::Table(table(&recorded))))
            }
            _ => None,
        };
        Some(Belief { in_the_end, ..belief })
    };
    code.sites.iter().enumerate().filter_map(with_end).collect()
}

/// Of several `return`s, none sees the whole answer. The last one shows it in place of its own part.
pub fn add_answer(beliefs: &mut Vec<Belief<Place>>, code: &Code, answer: &Table, complete: bool) {
    let mut returns = code.returns().rev();
    let (Some((last, end)), Some(_), false) =
        (returns.next(), returns.next(), answer.rows.is_empty())
    else {
        return;
    };
    beliefs.iter_mut().filter(|belief| belief.at == last.at).for_each(|own| own.hint = None);
    let abridged =
        |row: &Row| Row { value: shorten(&row.value, LONGEST_VALUE), weight: row.weight.clone() };
    let rows = answer.rows.iter().take(MOST_ROWS_OF_ANSWER).map(abridged).collect();
    let more = answer.more || answer.rows.len() > MOST_ROWS_OF_ANSWER;
    let content =
        Arc::new(Content::Table(Table { more, complete, ..Table::new(answer.kind, rows) }));
    beliefs.push(Belief {
        in_the_end: Some(content.clone()),
        at: last.at,
        subject: last.subject.to_string(),
        scope: Some("overall"),
        content,
        hint: Some((HintKind::Result, end)),
    });
}

fn belief(site: &Site, recorded: Recorded<'_>) -> Belief<Place> {
    let uncertain = recorded.rows.len() > 1;
    let hint = match &site.role {
        Role::Quiet => None,
        Role::Written { end, obvious } => {
            (uncertain || !obvious).then_some((HintKind::Value, *end))
        }
        Role::Returned { end, obvious } => (!obvious).then_some((HintKind::Result, *end)),
        Role::Observed(observation) => Some((HintKind::Observation, observation.condition)),
    };
    let content = match site.role {
        Role::Observed(_) => surprise(&recorded),
        _ => Content::Table(table(&recorded)),
    };
    let (at, subject, scope) = (site.at, site.subject.to_string(), site.scope);
    Belief { in_the_end: None, at, subject, scope, content: Arc::new(content), hint }
}

fn table(recorded: &Recorded<'_>) -> Table {
    let mut seen = FxHashSet::default();
    let rows = recorded.rows.iter().map(|&(rank, value)| (rank, value.abridged(LONGEST_VALUE)));
    // Values that print alike are one row, unless they only look alike when abridged.
    let rows = rows.filter(|(_, text)| text.ends_with('…') || seen.insert(text.clone()));
    Table { complete: recorded.finished, ..super::table(rows, recorded.more) }
}

fn surprise(recorded: &Recorded<'_>) -> Content {
    let degrees = || recorded.rows.iter().map(|&(_, degree)| degree);
    let (least, most) = (degrees().min(), degrees().max());
    let never = Value::Int(NEVER as i32);
    let degree = |degree: &Value| if *degree == never { "∞".into() } else { degree.to_string() };
    let (brief, detail) = match least.zip(most) {
        Some((least, _)) if *least == never => (
            "never holds".to_owned(),
            "The condition is false in every alternative that gets here.".into(),
        ),
        Some((least, most)) if least != most => {
            let range = format!("{} to {}", degree(least), degree(most));
            (
                format!("surprise {range}"),
                format!("Each time it is observed, the condition has a rank from {range}."),
            )
        }
        Some((Value::Int(0), _)) | None => (
            "no surprise".to_owned(),
            "The condition holds in a most plausible alternative.".into(),
        ),
        Some((only, _)) => (
            format!("surprise {only}"),
            format!("The most plausible alternative in which the condition holds has rank {only}."),
        ),
    };
    Content::Remark { brief, detail }
}

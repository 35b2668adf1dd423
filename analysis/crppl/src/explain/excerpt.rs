//! The steps of a run that are shown: all of a short one; of a long one its two ends, and a failed
//! observation if it has any.

use surmise_core::wording::count;
use surmise_core::{Cost, Place, Step, StepKind};
use surmise_solve::chain::FrameId;

use super::pieces::{Item, Pieces, Tally};
use super::steps::{Event, Narrator};
use crate::report::rows;

/// The steps at each end.
const END: usize = 100;
/// A run with no more steps is shown whole.
const SHORT: usize = 2 * END + 10;

/// An event, and the call that it happens in.
type Seen<'p> = (&'p Event, Option<FrameId>);

pub fn steps(pieces: &Pieces, narrator: &Narrator<'_>) -> Vec<Step<Place>> {
    let tell =
        |seen: &[Seen<'_>]| Vec::from_iter(seen.iter().map(|&(it, call)| narrator.step(it, call)));
    let whole = pieces.whole().tally;
    if whole.events <= SHORT as u64 {
        return tell(&from_an_end(pieces, false, SHORT));
    }
    let (head, mut tail) = (from_an_end(pieces, false, END), from_an_end(pieces, true, END));
    tail.reverse();
    let [before, after] =
        [&head, &tail].map(|it| it.iter().fold(Tally::NONE, |sum, it| sum.and(Tally::of(it.0))));
    let (mut steps, last) = (tell(&head), head[END - 1].0.at);
    match first_violation(pieces).filter(|_| !before.has_violation && !after.has_violation) {
        Some((earlier, violation, later)) => {
            steps.extend(gap(last, earlier, before));
            steps.extend(tell(&[violation]));
            steps.extend(gap(violation.0.at, later, after));
        }
        None => steps.extend(gap(last, whole, before.and(after))),
    }
    steps.extend(tell(&tail));
    steps
}

fn gap(at: Place, all: Tally, shown: Tally) -> Option<Step<Place>> {
    let text = match all.events - shown.events {
        0 => return None,
        _ if all.events == u64::MAX => "very many more steps".to_owned(),
        events => count(usize::try_from(events).unwrap_or(usize::MAX), "more step"),
    };
    let chance =
        (all.choices > shown.choices).then(|| rows::probability(all.chance / shown.chance, false));
    Some(Step { at, kind: StepKind::Gap, text, cost: chance.map(Cost::Probability) })
}

fn from_an_end(pieces: &Pieces, is_backwards: bool, most: usize) -> Vec<Seen<'_>> {
    let (mut seen, mut open) = (Vec::new(), vec![(pieces.whole().items.iter(), None)]);
    while let Some((items, around)) = open.last_mut().filter(|_| seen.len() < most) {
        let around = *around;
        match if is_backwards { items.next_back() } else { items.next() } {
            None => _ = open.pop(),
            Some(Item::Event(event)) => seen.push((event, around)),
            Some(inner) if pieces.tally(inner).events == 0 => {}
            Some(Item::Inner { piece, call }) => {
                open.push((pieces.0[*piece].items.iter(), call.or(around)))
            }
        }
    }
    seen
}

/// With all that comes before it, and all that comes after.
fn first_violation(pieces: &Pieces) -> Option<(Tally, Seen<'_>, Tally)> {
    let (mut earlier, mut later) = (Tally::NONE, Tally::NONE);
    let (mut items, mut around) = (&pieces.whole().items, None);
    let extended = |start: Tally, items: &[Item]| {
        items.iter().fold(start, |sum, it| sum.and(pieces.tally(it)))
    };
    loop {
        let index = items.iter().position(|item| pieces.tally(item).has_violation)?;
        (earlier, later) =
            (extended(earlier, &items[..index]), extended(later, &items[index + 1..]));
        match &items[index] {
            Item::Event(event) => return Some((earlier, (event, around), later)),
            Item::Inner { piece, call } => {
                (items, around) = (&pieces.0[*piece].items, call.or(around))
            }
        }
    }
}

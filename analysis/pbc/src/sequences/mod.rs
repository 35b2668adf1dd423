//! Plans, diagnoses and histories. Each is a sequence of labels on the links of a lattice, and is
//! worth the sum over all the runs that bear it.

mod beam;
mod beliefs;
mod search;
mod texts;
mod trellis;

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use surmise_core::Stop;
use surmise_solve::{Scalar, Wide};

use self::beliefs::Walker;
use self::search::Wanted;
use self::trellis::{Arc, COUNTS, COUNTS_AGAINST, Label, Trellis, Worth};
use crate::description::{Kind, Query};
use crate::formula::Atom;
use crate::lattice::{Demand, Lattice, Link};
use crate::states::StateId;
use crate::system::{EventId, NO_ACTION, System};

/// The text of each step starts with the separator, which the first one then loses.
const SEPARATOR: &str = "; ";
const NOTHING: &str = "; none";
/// How far below its threshold a plan may fall.
const SLACK: f64 = 1e-9;

struct Sequence {
    labels: Vec<Label>,
    worth: Wide,
}

#[derive(Default)]
pub struct Best {
    /// Each with whether it is certain.
    pub rows: Vec<(String, Wide, bool)>,
    /// Those of the first plan.
    pub events: Vec<EventId>,
    pub stop: Option<Stop>,
}

/// The runs of a lattice that has some.
pub struct Runs<'r> {
    pub lattice: &'r Lattice,
    pub backward: &'r [Vec<Wide>],
    pub total: Wide,
}

impl Runs<'_> {
    /// Each state has two nodes: one for the runs that have kept to the goal, and one for the rest.
    pub fn plans(
        &self,
        goal: &[Demand],
        query: &Query,
        system: &mut System<'_>,
    ) -> Result<Best, Stop> {
        let steps = self.lattice.layers.len();
        let trellis = Trellis::new(steps + 1, Worth::Conditional, system.budget, |step| {
            let Some(layer) = self.lattice.layers.get(step) else {
                let end = |from| Arc {
                    from,
                    label: NO_ACTION,
                    to: if from % 2 == 0 { COUNTS } else { COUNTS_AGAINST },
                    weight: Wide::ONE,
                };
                return Ok((
                    2 * self.origins(step),
                    (0..2 * self.origins(step) as u32).map(end).collect(),
                ));
            };
            let mut arcs = Vec::new();
            for &link in layer.links.iter().filter(|it| self.is_live(step, it)) {
                let (edge, misses) =
                    (link.edge(system), !self.lattice.keeps_to(goal, step, link, system)?);
                let arc = |from, to| Arc {
                    from: 2 * link.from + from,
                    label: edge.event,
                    to: 2 * link.to + to,
                    weight: edge.weight,
                };
                arcs.extend([arc(0, misses.into()), arc(1, 1)]);
            }
            Ok((2 * self.origins(step), arcs))
        })?;
        let piece = |layer: usize, event| match layer == 0 || layer == steps {
            true => String::new(),
            false => format!("{SEPARATOR}{}: {}", layer - 1, system.action_text(event)),
        };
        let (best, labels) = rank(&trellis, query, &piece, system);
        Ok(Best { events: labels.get(1..steps).unwrap_or_default().to_vec(), ..best })
    }

    pub fn diagnoses(&self, query: &Query, system: &System<'_>) -> Result<Best, Stop> {
        let mut faults = Views::default();
        let trellis = self.labelled(system, |step, _, link| match link {
            Some(link) => {
                faults.of(self.state(step, link.to), |kind| kind == Kind::Abnormal, system)
            }
            None => Views::BLANK,
        })?;
        let piece = |step, label| match label {
            Views::BLANK => String::new(),
            _ => format!("{SEPARATOR}{step}: {}", faults.text(label, system)),
        };
        Ok(rank(&trellis, query, &piece, system).0)
    }

    /// A label ends one step with its event, and begins the next with its state.
    pub fn histories(&self, query: &Query, system: &System<'_>) -> Result<Best, Stop> {
        let (mut first, mut later, mut labels) =
            (Views::default(), Views::default(), IndexSet::<_, FxBuildHasher>::default());
        let mut view = |step, place| match step {
            0 => first.of(self.state(step, place), |kind| kind != Kind::Ab, system),
            _ => later.of(
                self.state(step, place),
                |kind| !matches!(kind, Kind::Ab | Kind::Rigid),
                system,
            ),
        };
        let steps = self.lattice.layers.len();
        let trellis = self.labelled(system, |step, from, link| {
            let has_fluents = step > 0 && view(step - 1, from) != Views::BLANK;
            let next = link
                .map_or((NO_ACTION, Views::BLANK), |it| (it.edge(system).event, view(step, it.to)));
            labels.insert_full((has_fluents, next)).0 as Label
        })?;
        let piece = |step: usize, label: Label| {
            let (has_fluents, (event, state)) = labels[label as usize];
            let end = match system.event_text(event) {
                text if text.is_empty() && !has_fluents && step > 0 => "true".to_owned(),
                text if !text.is_empty() && has_fluents => format!(" & {text}"),
                text => text,
            };
            let views = if step == 0 { &first } else { &later };
            if step == steps {
                end
            } else {
                format!("{end}{SEPARATOR}{step}: {}", views.text(state, system))
            }
        };
        Ok(rank(&trellis, query, &piece, system).0)
    }

    /// `label` gets the step that an arc leads to, its origin, and its link unless it ends the run.
    fn labelled(
        &self,
        system: &System<'_>,
        mut label: impl FnMut(usize, u32, Option<Link>) -> Label,
    ) -> Result<Trellis, Stop> {
        Trellis::new(
            self.lattice.layers.len() + 1,
            Worth::ShareOf(self.total),
            system.budget,
            |step| {
                let arcs = match self.lattice.layers.get(step) {
                    Some(layer) => {
                        let arc = |&link: &Link| Arc {
                            from: link.from,
                            label: label(step, link.from, Some(link)),
                            to: link.to,
                            weight: link.edge(system).weight,
                        };
                        layer.links.iter().filter(|it| self.is_live(step, it)).map(arc).collect()
                    }
                    None => {
                        let end = |from| Arc {
                            from,
                            label: label(step, from, None),
                            to: COUNTS,
                            weight: Wide::ONE,
                        };
                        (0..self.origins(step) as u32).map(end).collect()
                    }
                };
                Ok((self.origins(step), arcs))
            },
        )
    }

    fn origins(&self, step: usize) -> usize {
        step.checked_sub(1).map_or(1, |it| self.lattice.layers[it].states.len())
    }

    fn state(&self, step: usize, place: u32) -> StateId {
        self.lattice.layers[step].states[place as usize]
    }

    pub fn is_live(&self, step: usize, link: &Link) -> bool {
        !self.backward[step][link.to as usize].is_zero()
    }
}

/// Also gives the labels of the first row.
fn rank(
    trellis: &Trellis,
    query: &Query,
    piece: &dyn Fn(usize, Label) -> String,
    system: &System<'_>,
) -> (Best, Vec<Label>) {
    let wanted =
        Wanted { count: query.top, least: (query.threshold - SLACK).max(0.0).into(), piece };
    let (found, stop) = search::best(trellis, wanted, system.budget);
    let mut walker = Walker::new(trellis, system.budget);
    let row = |Sequence { labels, worth }: &Sequence| {
        let is_certain = worth.to_f64() > 0.5 && walker.is_certain(labels).unwrap_or(false);
        let text: String =
            labels.iter().enumerate().map(|(layer, &label)| piece(layer, label)).collect();
        (
            text.get(SEPARATOR.len()..).unwrap_or(&NOTHING[SEPARATOR.len()..]).to_owned(),
            *worth,
            is_certain,
        )
    };
    let best = Best { rows: found.iter().map(row).collect(), events: Vec::new(), stop };
    (best, found.into_iter().next().map(|it| it.labels).unwrap_or_default())
}

/// What is printed of each state. States that print alike have one label.
struct Views {
    by_state: FxHashMap<StateId, Label>,
    shown: IndexSet<Vec<Atom>, FxBuildHasher>,
}

impl Default for Views {
    fn default() -> Self {
        Self { by_state: FxHashMap::default(), shown: [Vec::new()].into_iter().collect() }
    }
}

impl Views {
    const BLANK: Label = 0;

    fn of(&mut self, state: StateId, is_printed: fn(Kind) -> bool, system: &System<'_>) -> Label {
        *self.by_state.entry(state).or_insert_with(|| {
            let is_shown = |&it: &Atom| {
                is_printed(system.description[it.constant].kind) && system.description.is_shown(it)
            };
            self.shown.insert_full(system.states.atoms(state).filter(is_shown).collect()).0 as Label
        })
    }

    fn text(&self, label: Label, system: &System<'_>) -> String {
        system.description.text(self.shown[label as usize].iter().copied())
    }
}

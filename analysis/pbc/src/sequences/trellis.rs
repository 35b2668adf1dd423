//! A layered graph with labelled arcs, and bounds on what any sequence of labels can come to.

use std::ops::Range;

use surmise_core::{Budget, Stop};
use surmise_solve::{Groups, Scalar, Wide};

pub type Label = u32;

/// The nodes after the last layer. A sequence is worth the weight that it takes to the first.
pub const COUNTS: u32 = 0;
pub const COUNTS_AGAINST: u32 = 1;

#[derive(Clone, Copy)]
pub struct Arc {
    pub from: u32,
    pub label: Label,
    pub to: u32,
    pub weight: Wide,
}

/// The most weight that can still count, and the least that must count against.
#[derive(Clone, Copy, Default)]
pub struct Outlook {
    pub most: Wide,
    pub least_against: Wide,
}

impl Outlook {
    #[inline]
    pub fn add(&mut self, weight: Wide, other: Self) {
        self.most += weight * other.most;
        self.least_against += weight * other.least_against;
    }
}

/// The arcs from one node that have one label.
pub struct Choice {
    pub label: Label,
    pub outlook: Outlook,
    arcs: Range<u32>,
}

pub struct Layer {
    /// For each node, sorted by label.
    pub choices: Groups<Choice>,
    arcs: Vec<(u32, Wide)>,
}

impl Layer {
    pub fn arcs(&self, node: u32, label: Label) -> &[(u32, Wide)] {
        let choices = &self.choices[node as usize];
        match choices.binary_search_by_key(&label, |it| it.label).map(|it| &choices[it].arcs) {
            Ok(arcs) => &self.arcs[arcs.start as usize..arcs.end as usize],
            Err(_) => &[],
        }
    }
}

#[derive(Clone, Copy)]
pub enum Worth {
    /// What counts, as a share of this.
    ShareOf(Wide),
    /// What counts, as a share of all that the sequence itself takes to the end.
    Conditional,
}

/// The first layer has one node.
pub struct Trellis {
    pub layers: Vec<Layer>,
    pub worth: Worth,
    pub labels: usize,
}

impl Trellis {
    /// `layer` gives the number of a layer's nodes and its arcs, each of which lies on a whole path.
    ///
    /// The bounds are those of a chooser who sees the node that he is in.
    pub fn new(
        layers: usize,
        worth: Worth,
        budget: &Budget,
        mut layer: impl FnMut(usize) -> Result<(usize, Vec<Arc>), Stop>,
    ) -> Result<Self, Stop> {
        let mut later = vec![
            Outlook { most: Wide::ONE, ..Outlook::default() },
            Outlook { least_against: Wide::ONE, ..Outlook::default() },
        ];
        let mut trellis = Self { layers: Vec::new(), worth, labels: 0 };
        for index in (0..layers).rev() {
            let (nodes, mut arcs) = layer(index)?;
            budget.spend(1 + nodes + arcs.len())?;
            arcs.sort_by_key(|it| (it.from, it.label));
            let mut labels: Vec<_> = arcs.iter().map(|it| it.label).collect();
            labels.sort_unstable();
            labels.dedup();
            trellis.labels = trellis.labels.max(labels.last().map_or(0, |&it| it as usize + 1));

            let (mut runs, mut choices, mut end) = (
                arcs.chunk_by(|a, b| (a.from, a.label) == (b.from, b.label)).peekable(),
                Groups::default(),
                0,
            );
            for node in 0..nodes as u32 {
                choices.push(std::iter::from_fn(|| runs.next_if(|it| it[0].from == node)).map(
                    |run| {
                        let mut outlook = Outlook::default();
                        run.iter().for_each(|arc| outlook.add(arc.weight, later[arc.to as usize]));
                        end += run.len() as u32;
                        Choice { label: run[0].label, outlook, arcs: end - run.len() as u32..end }
                    },
                ));
            }
            later = choices.iter().map(|it| best_of(it, labels.len())).collect();
            trellis
                .layers
                .push(Layer { choices, arcs: arcs.iter().map(|it| (it.to, it.weight)).collect() });
        }
        trellis.layers.reverse();
        Ok(trellis)
    }

    pub fn bound(&self, Outlook { most, least_against }: Outlook) -> Wide {
        match self.worth {
            _ if most.is_zero() => Wide::ZERO,
            Worth::ShareOf(total) => most / total,
            Worth::Conditional => most / (most + least_against),
        }
    }
}

/// A label that the layer has and the node lacks takes nothing from it to the end.
fn best_of(choices: &[Choice], labels: usize) -> Outlook {
    let Some(first) = choices.first() else { return Outlook::default() };
    let start = if choices.len() < labels { Outlook::default() } else { first.outlook };
    choices.iter().map(|it| it.outlook).fold(start, |best, it| Outlook {
        most: if it.most > best.most { it.most } else { best.most },
        least_against: if it.least_against < best.least_against {
            it.least_against
        } else {
            best.least_against
        },
    })
}

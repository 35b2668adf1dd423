//! Good sequences, found fast. They prune the exact search, and stand in if it is cut short.

use std::cmp::Ordering;

use rustc_hash::FxHashSet;
use surmise_core::Stop;

use super::Sequence;
use super::beliefs::{Belief, Walker};

/// Follows only the `width` most promising beliefs of each layer. The best come first.
pub fn search(walker: &mut Walker<'_>, width: usize) -> Result<Vec<Sequence>, Stop> {
    let (mut beliefs, mut kept) = (vec![Belief::start()], Vec::<Vec<_>>::new());
    for layer in 1..=walker.trellis.layers.len() {
        let mut options = Vec::new();
        for (parent, belief) in beliefs.iter().enumerate() {
            options.extend(
                walker.options(belief)?.into_iter().map(|(label, bound)| (parent, label, bound)),
            );
        }
        options.sort_by(|a, b| b.2.partial_cmp(&a.2).unwrap_or(Ordering::Equal));
        let (mut next, mut shapes, mut taken) = (Vec::new(), FxHashSet::default(), Vec::new());
        for option @ (parent, label, _) in options {
            if taken.len() == width {
                break;
            }
            let belief = walker.after(&beliefs[parent], label)?;
            // The last step leaves little to tell beliefs apart.
            if shapes.insert(belief.shape()) || layer + 1 >= walker.trellis.layers.len() {
                next.push(belief);
                taken.push(option);
            }
        }
        beliefs = next;
        kept.push(taken);
    }
    let sequence = |(mut place, &(_, _, worth)): (usize, &(_, _, _))| {
        let back = kept.iter().rev().map(|layer| {
            let (parent, label, _) = layer[place];
            place = parent;
            label
        });
        let mut labels: Vec<_> = back.collect();
        labels.reverse();
        Sequence { labels, worth }
    };
    Ok(kept.last().into_iter().flatten().enumerate().map(sequence).collect())
}

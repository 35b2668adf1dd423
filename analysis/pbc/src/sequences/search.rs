//! The best sequences of a trellis, best first, and ties in the order of their text.
//!
//! A beginning is taken up when no other has a better bound. Among equals the one with the least
//! text so far goes first, so a million ties cost no more than one.

use std::cmp::Ordering;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use surmise_core::{Budget, Stop};
use surmise_solve::Wide;

use super::beliefs::{Belief, Walker};
use super::texts::{EMPTY, TextId, Texts};
use super::trellis::{Label, Trellis};
use super::{Sequence, beam};

/// Figures that differ by less than this share are tied.
const TIE: f64 = 1e-11;
const BEAM_WIDTH: usize = 64;

pub struct Wanted<'w> {
    pub count: usize,
    pub least: Wide,
    /// The text that a label adds at a layer.
    pub piece: &'w dyn Fn(usize, Label) -> String,
}

/// A beginning that has been taken up.
struct Prefix {
    origin: Option<(u32, Label)>,
    belief: Belief,
    bound: Wide,
    text: TextId,
}

#[derive(Clone, Copy)]
struct Candidate {
    parent: u32,
    label: Label,
    bound: Wide,
}

struct Tied<'t> {
    candidate: Candidate,
    text: TextId,
    texts: &'t Texts,
}

macro_rules! ordered {
    ($type:ty, $compare:expr) => {
        impl Ord for $type {
            fn cmp(&self, other: &Self) -> Ordering {
                $compare(self, other)
            }
        }
        impl PartialOrd for $type {
            fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
                Some(self.cmp(other))
            }
        }
        impl PartialEq for $type {
            fn eq(&self, other: &Self) -> bool {
                self.cmp(other).is_eq()
            }
        }
        impl Eq for $type {}
    };
}

ordered!(Candidate, |a: &Self, b: &Self| a.bound.partial_cmp(&b.bound).unwrap_or(Ordering::Equal));
ordered!(Tied<'_>, |a: &Self, b: &Self| a.texts.compare(b.text, a.text).0);

struct Search<'s> {
    walker: Walker<'s>,
    wanted: Wanted<'s>,
    texts: &'s Texts,
    prefixes: Vec<Prefix>,
    by_shape: FxHashMap<Box<[u64]>, SmallVec<[u32; 1]>>,
    /// The least bound that ties with the best one.
    level: Wide,
    tied: BinaryHeap<Tied<'s>>,
    worse: BinaryHeap<Candidate>,
    found: Vec<Sequence>,
    fallback: Vec<Sequence>,
}

/// After a stop, the sequences and their figures are real, but better ones may be missing.
pub fn best(
    trellis: &Trellis,
    wanted: Wanted<'_>,
    budget: &Budget,
) -> (Vec<Sequence>, Option<Stop>) {
    let (texts, count, least) = (Texts::new(), wanted.count, wanted.least);
    let mut search = Search {
        walker: Walker::new(trellis, budget),
        wanted,
        texts: &texts,
        prefixes: Vec::new(),
        by_shape: FxHashMap::default(),
        level: Wide::from(2.0),
        tied: BinaryHeap::new(),
        worse: BinaryHeap::new(),
        found: Vec::new(),
        fallback: Vec::new(),
    };
    let stop = search.run().err();
    let Search { mut found, mut fallback, .. } = search;
    fallback.retain(|it| {
        stop.is_some() && it.worth >= least && found.iter().all(|known| known.labels != it.labels)
    });
    found.extend(fallback);
    found.truncate(count);
    (found, stop)
}

impl Search<'_> {
    fn run(&mut self) -> Result<(), Stop> {
        let layers = self.walker.trellis.layers.len();
        let width = BEAM_WIDTH.max(self.wanted.count);
        self.take_up(Prefix {
            origin: None,
            belief: Belief::start(),
            bound: Wide::ONE,
            text: EMPTY,
        })?;
        while let Some(Tied { candidate: Candidate { parent, label, bound }, text, .. }) =
            self.next()
        {
            let before = &self.prefixes[parent as usize].belief;
            if before.layer as usize + 1 == layers {
                self.walker.budget.spend(layers)?;
                self.found.push(Sequence { labels: self.labels(parent, label), worth: bound });
                if self.found.len() == self.wanted.count {
                    break;
                }
                continue;
            }
            let belief = self.walker.after(before, label)?;
            let prefix = Prefix { origin: Some((parent, label)), belief, bound, text };
            if self.is_needless(&prefix)? {
                continue;
            }
            self.take_up(prefix)?;
            self.walker.budget.tell(|| {
                format!(
                    "searching: {} beginnings tried, and nothing is better than {:.4}",
                    self.prefixes.len(),
                    bound.to_f64()
                )
            });
            if self.prefixes.len() == width.saturating_mul(layers) {
                self.fallback = beam::search(&mut self.walker, width)?;
                let last_wanted = self
                    .fallback
                    .get(self.wanted.count - 1)
                    .map(|it| it.worth * (1.0 - 2.0 * TIE).into());
                self.wanted.least =
                    last_wanted.filter(|&it| it > self.wanted.least).unwrap_or(self.wanted.least);
            }
        }
        Ok(())
    }

    fn next(&mut self) -> Option<Tied<'_>> {
        if self.tied.is_empty() {
            self.level = self.worse.peek()?.bound * (1.0 - TIE).into();
            while let Some(&candidate) = self.worse.peek().filter(|it| it.bound >= self.level) {
                self.worse.pop();
                self.offer(candidate);
            }
        }
        self.tied.pop()
    }

    fn offer(&mut self, candidate: Candidate) {
        if candidate.bound < self.level {
            return self.worse.push(candidate);
        }
        let parent = &self.prefixes[candidate.parent as usize];
        let layer = parent.belief.layer as usize;
        let mut text = self.texts.extend(parent.text, (self.wanted.piece)(layer, candidate.label));
        if text == EMPTY && layer + 1 == self.walker.trellis.layers.len() {
            text = self.texts.extend(text, super::NOTHING.to_owned());
        }
        self.tied.push(Tied { candidate, text, texts: self.texts });
    }

    fn take_up(&mut self, prefix: Prefix) -> Result<(), Stop> {
        let (parent, options) = (self.prefixes.len() as u32, self.walker.options(&prefix.belief)?);
        self.prefixes.push(prefix);
        for (label, bound) in options {
            if bound >= self.wanted.least {
                self.offer(Candidate { parent, label, bound });
            }
        }
        Ok(())
    }

    /// Whether enough earlier beginnings have the same future, and stay ahead whatever it is.
    fn is_needless(&mut self, prefix: &Prefix) -> Result<bool, Stop> {
        let alike = self.by_shape.entry(prefix.belief.shape()).or_default();
        self.walker.budget.spend(alike.len() / 4)?;
        let is_ahead = |&&earlier: &&u32| {
            let earlier = &self.prefixes[earlier as usize];
            earlier.bound * (1.0 - TIE).into() > prefix.bound
                || self.texts.compare(earlier.text, prefix.text) == (Ordering::Less, true)
        };
        let is_needless = alike.len() >= self.wanted.count
            && alike.iter().filter(is_ahead).nth(self.wanted.count - 1).is_some();
        alike.extend((!is_needless).then_some(self.prefixes.len() as u32));
        Ok(is_needless)
    }

    fn labels(&self, parent: u32, last: Label) -> Vec<Label> {
        let back =
            std::iter::successors(Some((parent, last)), |it| self.prefixes[it.0 as usize].origin);
        let mut labels: Vec<_> = back.map(|it| it.1).collect();
        labels.reverse();
        labels
    }
}

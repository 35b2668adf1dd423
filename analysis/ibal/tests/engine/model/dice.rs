//! The throws behind a generated program. A throw of 0 asks for the simplest thing, so a program
//! is shrunk by editing its throws, and stays well typed.

use std::ops::Range;

use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

pub struct Dice {
    /// Without it the throws are replayed, and those beyond the last are 0.
    rng: Option<TestRng>,
    throws: Vec<usize>,
    next: usize,
    /// The throws that made each expression and declaration.
    spans: Vec<Range<usize>>,
}

impl Dice {
    pub fn seeded(seed: u64) -> Self {
        let seed: Vec<_> = seed.to_le_bytes().into_iter().cycle().take(32).collect();
        Self { rng: Some(TestRng::from_seed(RngAlgorithm::ChaCha, &seed)), ..Self::loaded(vec![]) }
    }

    fn loaded(throws: Vec<usize>) -> Self {
        Self { rng: None, throws, next: 0, spans: Vec::new() }
    }

    pub fn below(&mut self, limit: usize) -> usize {
        if self.next == self.throws.len() {
            self.throws.push(self.rng.as_mut().map_or(0, |rng| rng.random_range(0..limit)));
        }
        self.next += 1;
        self.throws[self.next - 1].min(limit - 1)
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == count - 1
    }

    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    pub fn start(&self) -> usize {
        self.next
    }

    pub fn finish(&mut self, start: usize) {
        self.spans.push(start..self.next);
    }

    /// Dice that may give a smaller program, the boldest first.
    pub fn simpler(&self) -> Vec<Self> {
        let throws = &self.throws[..self.next];
        let with = |span: &Range<usize>, new: &[usize]| {
            Self::loaded([&throws[..span.start], new, &throws[span.end..]].concat())
        };
        let (mut spans, mut simpler) = (self.spans.clone(), Vec::new());
        spans.sort_by_key(|it| std::cmp::Reverse(it.len()));
        for span in &spans {
            simpler.extend((0..span.len().min(4)).map(|zeros| with(span, &[0; 3][..zeros])));
            let inner = spans.iter().filter(|it| span.start < it.start && it.end <= span.end);
            simpler.extend(inner.take(4).map(|it| with(span, &throws[it.clone()])));
        }
        for (at, &throw) in throws.iter().enumerate().filter(|it| *it.1 > 0) {
            simpler.extend([0, throw - 1].map(|lower| with(&(at..at + 1), &[lower])));
        }
        simpler
    }
}

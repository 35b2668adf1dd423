//! Every run of every short horizon, with its weight.

use std::collections::{BTreeMap, BTreeSet};

use super::ground::Signature;
use super::stable::{Open, Rule, models};
use super::translation::Translation;
use super::tree::{Kind, Program};

const LONGEST: usize = 4;
const MOST_HISTORIES: usize = 2500;
/// The most candidates for which a whole history is checked at once.
const MOST_CANDIDATES: f64 = 5000.0;

/// The values of some kinds of constant. Those of the others are 0.
pub type Frame = Vec<u8>;
/// The frames of the states and actions of each history, and the weight of its runs. Weights count
/// tenths, so they are exact.
pub type Histories = BTreeMap<Vec<u8>, u128>;

pub struct Transition {
    pub actions: Frame,
    pub draws: Frame,
    pub next: Frame,
}

pub struct Model {
    translation: Translation,
    /// Each outcome of the `initpf` constants with each of its states.
    pub starts: Vec<(Frame, Frame)>,
    /// For each state that can be reached.
    pub transitions: BTreeMap<Frame, Vec<Transition>>,
    /// For each horizon, while they are few.
    pub histories: Vec<Histories>,
    pub features: BTreeSet<&'static str>,
}

impl Model {
    pub fn new(program: &Program) -> Self {
        let mut this = Self {
            translation: Translation::new(program),
            starts: Vec::new(),
            transitions: BTreeMap::new(),
            histories: Vec::new(),
            features: BTreeSet::new(),
        };
        this.explore();
        this.chain();
        for horizon in 1..this.histories.len() {
            let Some(whole) = this.solve_whole(horizon) else { break };
            assert_eq!(whole, this.histories[horizon], "the model disagrees with itself");
            this.features.insert(if horizon == 1 { "whole step" } else { "whole history" });
        }
        this
    }

    pub fn signature(&self) -> &Signature {
        &self.translation.signature
    }

    pub fn frame<'a>(&self, history: &'a [u8], step: usize) -> &'a [u8] {
        &history[step * self.signature().width()..][..self.signature().width()]
    }

    pub fn only(&self, frame: &[u8], is_wanted: fn(Kind) -> bool) -> Frame {
        let values = frame.iter().zip(self.signature().0.iter().cycle());
        values.map(|(&value, it)| if is_wanted(it.kind) { value } else { 0 }).collect()
    }

    /// Every frame for the constants of some kinds.
    pub fn frames(&self, is_wanted: impl Fn(Kind) -> bool) -> Vec<Frame> {
        let constants = self.signature().those(is_wanted).into_iter();
        let size = |slot: usize| self.signature().0[slot].values.len();
        let open = constants.map(|slot| Open { slot, size: size(slot), is_drawn: true });
        models(&[], &vec![0; self.signature().width()], &open.collect::<Vec<_>>()).stable
    }

    pub fn weight(&self, frame: &[u8], kind: Kind) -> u128 {
        let drawn = self.signature().0.iter().zip(frame).filter(|it| it.0.kind == kind);
        drawn.map(|(constant, &value)| constant.table[usize::from(value)]).product()
    }

    fn state(&self, model: &[u8], step: usize) -> Frame {
        let all = (0..self.signature().width()).map(|it| model[self.translation.slot(step, it)]);
        self.only(&all.collect::<Vec<_>>(), Kind::is_fluent)
    }

    /// The stable models whose draws in the first frame are possible.
    fn solve(&mut self, rules: &[Rule], given: &[u8], open: &[Open], kind: Kind) -> Vec<Vec<u8>> {
        let mut found = models(rules, given, open);
        for slots in found.unfounded {
            let kind = self.signature().0[slots[0] % self.signature().width()].kind;
            self.features.insert(match slots.len() {
                1 => "unfounded atom",
                _ if kind.is_action() => "unfounded actions",
                _ => "unfounded fluents",
            });
        }
        found.stable.retain(|it| self.weight(it, kind) > 0);
        found.stable
    }

    fn explore(&mut self) {
        let (rules, open) = (self.translation.rules(0), self.translation.slots(0));
        let blank = vec![0; self.signature().width()];
        for model in self.solve(&rules, &blank, &open, Kind::InitPf) {
            self.starts.push((self.only(&model, Kind::is_chance), self.state(&model, 0)));
        }
        let (rules, open) = (self.translation.rules(1), self.translation.slots(1));
        let mut waiting: Vec<_> = self.starts.iter().map(|it| it.1.clone()).collect();
        while let Some(state) = waiting.pop() {
            if self.transitions.contains_key(&state) {
                continue;
            }
            let found = self.solve(&rules, &[&state[..], &blank].concat(), &open, Kind::Pf);
            let found = found.iter().map(|model| Transition {
                actions: self.only(self.frame(model, 0), Kind::is_action),
                draws: self.only(self.frame(model, 0), Kind::is_chance),
                next: self.state(model, 1),
            });
            let found: Vec<_> = found.collect();
            waiting.extend(found.iter().map(|it| it.next.clone()));
            self.transitions.insert(state, found);
        }
    }

    fn chain(&mut self) {
        let mut histories = Histories::new();
        for (draws, state) in &self.starts {
            *histories.entry(state.clone()).or_default() += self.weight(draws, Kind::InitPf);
        }
        let mut edges = BTreeMap::<_, Histories>::new();
        for (state, transitions) in &self.transitions {
            let edges = edges.entry(&state[..]).or_default();
            for Transition { actions, draws, next } in transitions {
                let frames = [&overlay(state, actions)[..], next].concat();
                *edges.entry(frames).or_default() += self.weight(draws, Kind::Pf);
            }
        }
        let mut all = vec![histories];
        for step in 0..LONGEST {
            let onward = |history: &[u8]| &edges[self.frame(history, step)];
            if all[step].keys().map(|it| onward(it).len()).sum::<usize>() > MOST_HISTORIES {
                break;
            }
            let longer = all[step].iter().flat_map(|(history, weight)| {
                let past = &history[..step * self.signature().width()];
                onward(history).iter().map(move |it| ([past, it.0].concat(), weight * it.1))
            });
            all.push(longer.collect());
        }
        self.histories = all;
    }

    /// The stable models of Tr(D, m) as one program, unless the candidates are too many.
    fn solve_whole(&self, horizon: usize) -> Option<Histories> {
        let open: Vec<_> = (0..=horizon).flat_map(|it| self.translation.slots(it)).collect();
        if open.iter().map(|it| it.size as f64).product::<f64>() > MOST_CANDIDATES {
            return None;
        }
        let rules: Vec<_> = (0..=horizon).flat_map(|it| self.translation.rules(it)).collect();
        let mut histories = Histories::new();
        let blank = vec![0; (horizon + 1) * self.signature().width()];
        for model in models(&rules, &blank, &open).stable {
            let draws = (0..horizon).map(|step| self.weight(self.frame(&model, step), Kind::Pf));
            let weight = self.weight(&model, Kind::InitPf) * draws.product::<u128>();
            let states: Vec<_> = (0..=horizon).flat_map(|step| self.state(&model, step)).collect();
            let history = overlay(&states, &self.only(&model, Kind::is_action));
            *histories.entry(history).or_default() += weight;
        }
        histories.retain(|_, weight| *weight > 0);
        Some(histories)
    }
}

/// Joins frames of different kinds of constant.
pub fn overlay(first: &[u8], second: &[u8]) -> Frame {
    first.iter().zip(second).map(|(first, second)| first | second).collect()
}

//! The steps that look at a whole table of a body: normalising a call, and finding a policy. The
//! body sees what it captures only as holes, so its table is one for given values of them.

use std::collections::BTreeMap;

use surmise_solve::{Scalar, Wide};

use super::force::Target;
use super::table::{Row, Rows, Table};
use super::terms::{Slots, TermId};
use super::{Depth, Found, Quit, Reducer};
use crate::code::Options;
use crate::head::{Head, Illegal};

/// Options whose values differ by less than this share are tied.
const TIE: f64 = 1e-9;
/// So are those that differ by less than the rounding of their gains and losses.
const ROUNDING: f64 = 1e-14;

#[derive(Default, PartialEq, Eq, Hash)]
pub struct Policy {
    /// For each situation, in order: the best option, and the bits of its doubt.
    choices: Vec<(TermId, Head, u64)>,
    /// Whether there may be further situations.
    is_partial: bool,
}

impl Policy {
    fn choice(&self, situation: TermId) -> Option<&(TermId, Head, u64)> {
        self.choices.get(self.choices.binary_search_by_key(&situation, |it| it.0).ok()?)
    }

    pub fn option(&self, situation: TermId) -> Option<Head> {
        self.choice(situation).map(|it| it.1)
    }

    /// How much more is left unfolded under some other option than under the best.
    pub fn doubt(&self, situation: TermId) -> f64 {
        self.choice(situation).map_or(u8::from(self.is_partial).into(), |it| f64::from_bits(it.2))
    }

    pub fn is_final(&self) -> bool {
        !self.is_partial && self.choices.iter().all(|it| it.2 == 0)
    }
}

/// What one option comes to in one situation, all times the probability of both.
#[derive(Default, Clone, Copy)]
struct Outlook {
    mass: Wide,
    gain: Wide,
    loss: Wide,
    unknown: Wide,
}

impl Reducer<'_> {
    pub(super) fn barrier(&mut self, term: TermId, depth: Depth) -> Result<Found, Quit> {
        let head @ (Head::Normalise(body) | Head::Solve(body, _)) = self.terms.head(term) else {
            unreachable!("it is a barrier")
        };
        let (body, (mut frame, operands)) = (&self.codes.bodies[body as usize], self.unpack(term));
        self.bind_all(&mut frame, &body.variables, &operands);
        let inside = self.new_owner();
        frame.owner = inside;
        let result = self.build(&mut frame, body.code)?;
        let result = self.close_over(&mut frame, result, inside)?;
        let (table, slots) = match self.find_sums(result, depth)? {
            Found::Table(table, slots) => (table, slots),
            Found::Needs(slot, _) => return self.force(term, Target::Cell(slot), depth),
        };
        if self.lacks_a_cell(&table) {
            return Ok(self.just(term, Head::Unneeded));
        }
        let drawn_at = self.trace.drawn_at.take();
        if let Some(at) = drawn_at
            .filter(|_| table.iter().any(|row| row.has_counts() || !row.weight.is_constant()))
        {
            return Ok(self.just(term, Head::Illegal(Illegal::OuterParameter(at))));
        }
        match head {
            Head::Solve(_, decision) => {
                let policy =
                    self.solve(&table, decision.map(|it| &self.codes.decisions[it as usize]));
                Ok(self.just(term, policy))
            }
            _ if self.maximises() => self.normalise_best(term, result, (&table, slots), depth),
            _ => self.normalise(term, &table, slots, None),
        }
    }

    /// `total` is the weight of the runs that pass, if the table's rows do not add up to that.
    pub(super) fn normalise(
        &mut self,
        term: TermId,
        table: &Table,
        slots: Slots,
        total: Option<Wide>,
    ) -> Result<Found, Quit> {
        let failure = |row: &Row| match self.terms.head(row.value.term) {
            Head::Failed(observation) => Some(observation),
            _ => None,
        };
        let passing: Vec<_> = table.iter().filter(|row| failure(row).is_none()).collect();
        if let (Some(last), []) = (table.iter().filter_map(failure).max(), &passing[..]) {
            return Ok(self.just(term, Head::Illegal(Illegal::Impossible(last))));
        }
        let total = total.unwrap_or_else(|| passing.iter().map(|row| row.weight.value).sum());
        let mut rows = Rows::default();
        for row in passing {
            let (mut frame, value) = (self.unpack(term).0, self.terms.placed(row.value, slots));
            let value = match self.terms.head(value.term) {
                // The decision is a caller's, and so is the observation at fault.
                Head::Illegal(Illegal::NeedsDecision(_)) => {
                    self.terms.leaf(Head::Illegal(Illegal::NeedsDecision(None)))
                }
                _ => self.close(&mut frame, value)?,
            };
            rows.add(Row::new(value, self.tape.given(row.weight, total)), &mut self.tape);
        }
        Ok(self.finished(term, rows))
    }

    /// The rows of a decision's scope, each tallied under the situation and the option.
    pub(super) fn probe(&mut self, term: TermId, depth: Depth) -> Result<Found, Quit> {
        let (mut frame, operands) = self.unpack(term);
        let reward = self.close(&mut frame, operands[3])?;
        let (table, slots) = match self.find(reward, depth)? {
            Found::Table(table, slots) => (table, slots),
            Found::Needs(hole, _) => return Ok(self.stuck(term, hole)),
        };
        let (mass, mut rows) = (Row::new(self.terms.leaf(Head::TRUE), Wide::ONE), Rows::default());
        for row in table.iter().chain([&mass]) {
            let value = match self.terms.head(row.value.term) {
                Head::Illegal(_) => row.value,
                _ => self.terms.node(Head::Tally, &[operands[1], operands[2], row.value]),
            };
            let counts = self.add_counts(super::draws::NO_COUNTS, row.counts, slots);
            rows.add(Row { value, counts, weight: row.weight }, &mut self.tape);
        }
        Ok(self.finished(term, rows))
    }

    /// Without options, it only looks for what is illegal.
    fn solve(&mut self, table: &Table, options: Option<&Options>) -> Head {
        let (mut situations, mut unplaced) =
            (BTreeMap::<_, BTreeMap<_, Outlook>>::new(), Wide::ZERO);
        for &Row { value, weight, .. } in table.iter() {
            match (self.terms.head(value.term), self.terms.operands(value.term), options) {
                (Head::Illegal(Illegal::NeedsDecision(id @ Some(_))), _, None) => {
                    return Head::Illegal(Illegal::ObservesDecision(id));
                }
                (illegal @ Head::Illegal(_), ..) => return illegal,
                (Head::Unknown, ..) => unplaced += weight.value,
                (Head::Tally, [situation, option, kind], Some(options)) => {
                    let option = self.terms.head(option.term);
                    let outlook = situations
                        .entry(situation.term)
                        .or_default()
                        .entry((options.position(option), option))
                        .or_default();
                    match self.terms.head(kind.term) {
                        Head::Bool(_) => outlook.mass += weight.value,
                        Head::Gain => outlook.gain += weight.value,
                        Head::Loss => outlook.loss += weight.value,
                        Head::Unknown => outlook.unknown += weight.value,
                        _ => {}
                    }
                }
                _ => {}
            }
        }
        let is_cut = table.iter().any(|row| self.terms.get(row.value.term).has_unknown);
        self.trace.is_tentative |= is_cut;
        let choices = situations.into_iter().filter_map(|(situation, outlooks)| {
            let (option, doubt) = best(&outlooks, unplaced, self.codes.has_gains)?;
            Some((situation, option, doubt.to_bits()))
        });
        let policy = Policy {
            choices: choices.collect(),
            is_partial: options.is_some() && !unplaced.is_zero(),
        };
        Head::Policy(self.policies.insert_full(policy).0 as u32)
    }
}

/// The first option that is as good as any, with its doubt. Where there are only costs, what is
/// not unfolded can make no other option better.
fn best(
    outlooks: &BTreeMap<(i64, Head), Outlook>,
    unplaced: Wide,
    has_gains: bool,
) -> Option<(Head, f64)> {
    let value = |it: &Outlook| (it.gain - it.loss) / it.mass;
    let top = outlooks
        .values()
        .max_by(|a, b| value(a).partial_cmp(&value(b)).unwrap_or(std::cmp::Ordering::Equal))?;
    let noise = |it: &Outlook| (it.gain + it.loss) / it.mass * ROUNDING.into();
    let is_tied = |it: &Outlook| {
        value(top) - value(it) <= value(top).abs() * TIE.into() + noise(top) + noise(it)
    };
    let (&(_, option), chosen) = outlooks.iter().find(|(_, it)| is_tied(it))?;
    let unknown = |it: &Outlook| (it.unknown / it.mass).to_f64();
    let worst =
        outlooks.values().filter(|_| has_gains).map(unknown).fold(unknown(chosen), f64::max);
    Some((option, worst - unknown(chosen) + (unplaced / (chosen.mass + unplaced)).to_f64()))
}

//! The values of a sort, numbered: its integers in order, and then its objects.

use std::ops::Range;
use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use surmise_core::Stop;

use super::{Grounder, Value};
use crate::front::operators::Order;
use crate::front::sorts::SortId;

const BYTES_PER_OBJECT: usize = 128;

/// Integers are never listed. Counts saturate, since no budget allows that many.
#[derive(Default)]
pub struct Domain {
    /// The ends of each range, and the number of its first integer.
    ranges: Vec<([i64; 2], u64)>,
    integers: u64,
    objects: IndexSet<Value, FxBuildHasher>,
}

impl Domain {
    pub fn len(&self) -> u64 {
        self.integers.saturating_add(self.objects.len() as u64)
    }

    pub fn get(&self, index: u64) -> Value {
        if index >= self.integers {
            return self.objects[(index - self.integers) as usize];
        }
        let ([first, _], start) = self.ranges[self.ranges.partition_point(|it| it.1 <= index) - 1];
        Value::Int(first.wrapping_add_unsigned(index - start))
    }

    pub fn index_of(&self, value: Value) -> Option<u64> {
        match value {
            Value::Int(value) => {
                let (below, is_member) = self.place(value);
                is_member.then_some(below)
            }
            Value::Object(_) => {
                self.integers.checked_add(self.objects.get_index_of(&value)? as u64)
            }
        }
    }

    /// How many of its integers are less than `value`, and whether it has that one.
    fn place(&self, value: i64) -> (u64, bool) {
        match self.ranges.get(self.ranges.partition_point(|([_, last], _)| *last < value)) {
            Some(&([first, _], start)) if first <= value => {
                (start.saturating_add(value.abs_diff(first)), true)
            }
            Some(&(_, start)) => (start, false),
            None => (self.integers, false),
        }
    }

    /// The numbers of the integers that stand in this order to `bound`.
    pub fn those(&self, order: Order, bound: i64) -> Range<u64> {
        let (below, is_member) = self.place(bound);
        let up_to = below.saturating_add(is_member.into());
        match order {
            Order::Less => 0..below,
            Order::AtMost => 0..up_to,
            Order::Greater => up_to..self.integers,
            Order::AtLeast => below..self.integers,
        }
    }
}

pub fn combinations(domains: &[Rc<Domain>]) -> u64 {
    domains.iter().fold(1, |count, it| count.saturating_mul(it.len()))
}

/// The combination with this number. The last place changes fastest.
pub fn combination(domains: &[Rc<Domain>], mut number: u64) -> Vec<Value> {
    let mut values = vec![Value::Int(0); domains.len()];
    for (value, domain) in values.iter_mut().zip(domains).rev() {
        *value = domain.get(number % domain.len());
        number /= domain.len();
    }
    values
}

impl Grounder<'_> {
    pub(super) fn domain(&mut self, sort: SortId) -> Result<Rc<Domain>, Stop> {
        if let Some(known) = &self.domains[sort] {
            return Ok(known.clone());
        }
        let domain = Rc::new(self.meter.budget.descend(|| self.list(sort))?);
        self.domains[sort] = Some(domain.clone());
        Ok(domain)
    }

    pub(super) fn each_domain(&mut self, sorts: &[SortId]) -> Result<Vec<Rc<Domain>>, Stop> {
        sorts.iter().map(|&it| self.domain(it)).collect()
    }

    fn list(&mut self, sort: SortId) -> Result<Domain, Stop> {
        let (sort, mut domain) = (&self.model.sorts[sort], Domain::default());
        // An error or a stop has left it unknown, and that is reported. What needs it is passed over.
        if sort.is_open {
            return Err(Stop::Time);
        }
        self.meter.spend(sort.ranges.len())?;
        for &[first, last] in &sort.ranges {
            domain.ranges.push(([first, last], domain.integers));
            domain.integers =
                domain.integers.saturating_add(last.abs_diff(first)).saturating_add(1);
        }
        for (&symbol, shapes) in &sort.objects {
            for shape in shapes {
                let arguments = self.each_domain(shape)?;
                self.meter.reserve(combinations(&arguments), BYTES_PER_OBJECT)?;
                for number in 0..combinations(&arguments) {
                    self.meter.spend(1 + arguments.len())?;
                    domain.objects.insert(self.object(symbol, combination(&arguments, number)));
                }
            }
        }
        Ok(domain)
    }
}

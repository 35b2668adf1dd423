//! Sets of values, held so that their size costs nothing: `1..1000000000` is one range, and
//! `box(index)` one shape. They serve as the types of terms too.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use surmise_core::Stop;

use super::meter::Meter;
use super::names::{Names, SymbolId};

/// The sorts with names come first, in the order of [`Names::sorts`].
pub type SortId = usize;
pub const BOOLEAN: SortId = 0;

#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Sort {
    /// The ends of ranges. Once it is [`Sort::tidied`], they are in order and apart.
    pub ranges: Vec<[i64; 2]>,
    /// Each object, with the sorts of its arguments for each time that it is declared.
    pub objects: IndexMap<SymbolId, Vec<Vec<SortId>>, FxBuildHasher>,
    /// Whether an error may have kept values out of it. Then anything fits.
    pub is_open: bool,
}

impl Sort {
    pub fn open() -> Self {
        Self { is_open: true, ..Self::default() }
    }

    pub fn range(first: i64, last: i64) -> Self {
        Self { ranges: vec![[first, last]], ..Self::default() }.tidied()
    }

    pub fn add_object(&mut self, symbol: SymbolId, arguments: Vec<SortId>) {
        self.objects.entry(symbol).or_default().push(arguments);
    }

    pub fn include(&mut self, other: &Sort, meter: &Meter<'_>) -> Result<(), Stop> {
        meter.spend(other.ranges.len())?;
        self.ranges.extend(&other.ranges);
        for (&symbol, shapes) in &other.objects {
            meter.spend(shapes.iter().map(|it| 1 + it.len()).sum())?;
            self.objects.entry(symbol).or_default().extend_from_slice(shapes);
        }
        self.is_open |= other.is_open;
        Ok(())
    }

    pub fn tidied(mut self) -> Self {
        self.ranges.retain(|[first, last]| first <= last);
        self.ranges.sort_unstable();
        self.ranges.dedup_by(|later, earlier| {
            let touches = later[0] <= earlier[1].saturating_add(1);
            if touches {
                earlier[1] = earlier[1].max(later[1]);
            }
            touches
        });
        for shapes in self.objects.values_mut() {
            shapes.sort_unstable();
            shapes.dedup();
        }
        self
    }

    /// Its least and greatest integer.
    pub fn hull(&self) -> Option<[i64; 2]> {
        Some([self.ranges.first()?[0], self.ranges.last()?[1]])
    }

    pub fn has(&self, object: SymbolId) -> bool {
        self.objects.contains_key(&object)
    }

    pub fn is_empty(&self) -> bool {
        !self.is_open && self.ranges.is_empty() && self.objects.is_empty()
    }

    fn meets(&self, [first, last]: [i64; 2]) -> bool {
        let next = self.ranges.partition_point(|it| it[1] < first);
        self.ranges.get(next).is_some_and(|it| it[0] <= last)
    }
}

#[derive(Default)]
pub struct Sorts {
    pub all: Vec<Sort>,
    overlaps: FxHashMap<[SortId; 2], bool>,
}

impl std::ops::Index<SortId> for Sorts {
    type Output = Sort;

    fn index(&self, sort: SortId) -> &Sort {
        &self.all[sort]
    }
}

impl Sorts {
    pub fn add(&mut self, sort: Sort) -> SortId {
        self.all.push(sort);
        self.all.len() - 1
    }

    /// Whether they have a value in common.
    pub fn overlap(&mut self, mut pair: [SortId; 2], meter: &Meter<'_>) -> Result<bool, Stop> {
        pair.sort_unstable_by_key(|&it| (self[it].ranges.len() + self[it].objects.len(), it));
        if let Some(&known) = self.overlaps.get(&pair) {
            return Ok(known);
        }
        let found = meter.budget.descend(|| self.search(pair, meter))?;
        self.overlaps.insert(pair, found);
        Ok(found)
    }

    fn search(&mut self, [small, large]: [SortId; 2], meter: &Meter<'_>) -> Result<bool, Stop> {
        if self[small].is_open || self[large].is_open {
            return Ok(true);
        }
        meter.spend(self[small].ranges.len())?;
        if self[small].ranges.iter().any(|&it| self[large].meets(it)) {
            return Ok(true);
        }
        for index in 0..self[small].objects.len() {
            meter.spend(1)?;
            let symbol = self[small].objects.keys()[index];
            let Some(others) = self[large].objects.get(&symbol).cloned() else { continue };
            for shape in self[small].objects[index].clone() {
                'others: for other in &others {
                    meter.spend(1 + shape.len())?;
                    for (&left, &right) in shape.iter().zip(other) {
                        if !self.overlap([left, right], meter)? {
                            continue 'others;
                        }
                    }
                    return Ok(true);
                }
            }
        }
        Ok(false)
    }

    /// Its first few ranges and objects, such as `1..3, box(index), none`.
    pub fn describe(&self, sort: SortId, names: &Names<'_>) -> String {
        self.listed(sort, names, 1)
    }

    fn listed(&self, sort: SortId, names: &Names<'_>, depth: u32) -> String {
        const MOST_LISTED: usize = 12;
        const LONGEST: usize = 200;
        let Sort { ranges, objects, .. } = &self[sort];
        let argument = |&sort: &SortId| match names.sorts.get_index(sort) {
            Some((name, _)) => name.to_string(),
            None if depth == 0 => "…".to_owned(),
            None => self.listed(sort, names, depth - 1).replace(", ", " | "),
        };
        let ranges = ranges.iter().map(|[first, last]| match first == last {
            true => first.to_string(),
            false => format!("{first}..{last}"),
        });
        let shapes = objects.iter().flat_map(|(&it, all)| all.iter().map(move |shape| (it, shape)));
        let shapes = shapes.map(|(symbol, shape)| {
            let arguments: Vec<_> = shape.iter().take(MOST_LISTED).map(argument).collect();
            match arguments.is_empty() {
                true => names.text(symbol).to_string(),
                false => format!("{}({})", names.text(symbol), arguments.join(",")),
            }
        });
        let mut parts: Vec<_> = ranges.chain(shapes).take(MOST_LISTED + 1).collect();
        if let Some(last) = parts.get_mut(MOST_LISTED) {
            *last = "…".to_owned();
        }
        surmise_core::wording::shorten(&parts.join(", "), LONGEST)
    }
}

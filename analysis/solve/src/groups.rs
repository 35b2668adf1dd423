//! Many short lists in two allocations.

use std::ops::{Index, Range};

#[derive(Debug, Clone)]
pub struct Groups<T> {
    ends: Vec<u32>,
    items: Vec<T>,
}

impl<T> Default for Groups<T> {
    fn default() -> Self {
        Self { ends: vec![0], items: Vec::new() }
    }
}

impl<T: Copy> Groups<T> {
    /// Sorts items into `count` groups by their keys, and keeps their order within each.
    pub fn by_key(count: usize, keyed: impl Iterator<Item = (u32, T)> + Clone) -> Self {
        let mut ends = vec![0; count + 2];
        keyed.clone().for_each(|(key, _)| ends[key as usize + 2] += 1);
        (2..ends.len()).for_each(|key| ends[key] += ends[key - 1]);
        let total = ends.pop().unwrap_or(0) as usize;
        let mut items = keyed.clone().next().map_or(Vec::new(), |(_, any)| vec![any; total]);
        for (key, item) in keyed {
            let next = &mut ends[key as usize + 1];
            items[*next as usize] = item;
            *next += 1;
        }
        Self { ends, items }
    }
}

impl<T> Groups<T> {
    pub fn push(&mut self, group: impl IntoIterator<Item = T>) {
        self.items.extend(group);
        self.ends.push(self.items.len() as u32);
    }

    pub fn len(&self) -> usize {
        self.ends.len() - 1
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn iter(&self) -> impl DoubleEndedIterator<Item = &[T]> + ExactSizeIterator + Clone {
        (0..self.len()).map(|group| &self[group])
    }

    /// The items of all groups, one group after another.
    pub fn items(&self) -> &[T] {
        &self.items
    }

    /// Where a run of groups lies among [`Self::items`].
    pub fn span(&self, groups: Range<usize>) -> Range<usize> {
        self.ends[groups.start] as usize..self.ends[groups.end] as usize
    }
}

impl<T> Index<usize> for Groups<T> {
    type Output = [T];

    #[inline]
    fn index(&self, group: usize) -> &[T] {
        &self.items[self.span(group..group + 1)]
    }
}

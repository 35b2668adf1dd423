//! Places in a program that do not move when comments or layout change.

use surmise_syntax::TextRange;

/// A piece of syntax within its unit, numbered in the order of lowering.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId(u32);

impl NodeId {
    pub fn index(self) -> usize {
        self.0 as usize
    }

    pub fn in_unit(self, unit: usize) -> Place {
        Place { unit: unit as u32, node: self }
    }
}

/// A piece of syntax within its file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Place {
    pub unit: u32,
    pub node: NodeId,
}

/// Where each node of a unit stands, counted from the start of the unit.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct SourceMap {
    ranges: Vec<TextRange>,
}

impl SourceMap {
    pub fn add(&mut self, range: TextRange) -> NodeId {
        self.ranges.push(range);
        NodeId(self.ranges.len() as u32 - 1)
    }

    pub fn range(&self, node: NodeId) -> TextRange {
        self.ranges[node.index()]
    }
}

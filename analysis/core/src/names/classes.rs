//! Sets of indices that can be joined.

#[derive(Default)]
pub struct Classes {
    parents: Vec<usize>,
}

impl Classes {
    /// The next index, in a class of its own.
    pub fn add(&mut self) -> usize {
        self.parents.push(self.parents.len());
        self.parents.len() - 1
    }

    /// The member that stands for the class of `member`.
    pub fn find(&mut self, mut member: usize) -> usize {
        while self.parents[member] != member {
            self.parents[member] = self.parents[self.parents[member]];
            member = self.parents[member];
        }
        member
    }

    /// What stood for `kept` stands for both afterwards.
    pub fn join(&mut self, kept: usize, other: usize) {
        let other = self.find(other);
        self.parents[other] = self.find(kept);
    }
}

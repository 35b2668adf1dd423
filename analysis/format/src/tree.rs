//! The syntax tree without trivia, as an array, so that any relative of a node is one step away.

use surmise_syntax::SyntaxKind;

#[derive(Default)]
pub(crate) struct Tree {
    /// Each before its children.
    parts: Vec<Part>,
    open: Vec<usize>,
}

struct Part {
    kind: SyntaxKind,
    first: usize,
    last: usize,
    parent: Option<usize>,
    children: Vec<usize>,
}

impl Tree {
    pub fn start_node(&mut self, kind: SyntaxKind) {
        let parent = self.open.last().copied();
        self.open.push(self.parts.len());
        self.parts.push(Part { kind, first: 0, last: 0, parent, children: Vec::new() });
    }

    /// A node without tokens is left out.
    pub fn finish_node(&mut self) {
        let Some(id) = self.open.pop() else { return };
        let children = &self.parts[id].children;
        if let Some((&first, &last)) = children.first().zip(children.last()) {
            self.attach(id, self.parts[first].first, self.parts[last].last);
        }
    }

    pub fn token(&mut self, kind: SyntaxKind, piece: usize) {
        self.start_node(kind);
        self.open.pop();
        self.attach(self.parts.len() - 1, piece, piece);
    }

    fn attach(&mut self, id: usize, first: usize, last: usize) {
        (self.parts[id].first, self.parts[id].last) = (first, last);
        if let Some(parent) = self.parts[id].parent {
            self.parts[parent].children.push(id);
        }
    }

    /// All that have children, outer ones first.
    pub fn nodes(&self) -> impl Iterator<Item = Node<'_>> {
        (0..self.parts.len()).map(|id| Node { tree: self, id }).filter(|node| !node.is_token())
    }
}

/// A node or a token.
#[derive(Clone, Copy)]
pub(crate) struct Node<'t> {
    tree: &'t Tree,
    id: usize,
}

impl<'t> Node<'t> {
    fn part(self) -> &'t Part {
        &self.tree.parts[self.id]
    }

    pub fn kind(self) -> SyntaxKind {
        self.part().kind
    }

    pub fn is(self, kinds: &[SyntaxKind]) -> bool {
        kinds.contains(&self.kind())
    }

    pub fn is_token(self) -> bool {
        self.part().children.is_empty()
    }

    /// The piece that is its first token.
    pub fn first(self) -> usize {
        self.part().first
    }

    /// The piece that is its last token.
    pub fn last(self) -> usize {
        self.part().last
    }

    pub fn parent(self) -> Option<Self> {
        self.part().parent.map(|id| Self { id, ..self })
    }

    pub fn is_in(self, kinds: &[SyntaxKind]) -> bool {
        self.parent().is_some_and(|parent| parent.is(kinds))
    }

    pub fn children(self) -> impl DoubleEndedIterator<Item = Self> + ExactSizeIterator {
        self.part().children.iter().map(move |&id| Self { id, ..self })
    }

    pub fn parts(self) -> Vec<Self> {
        self.children().collect()
    }

    /// A token is its own first and last child.
    pub fn first_child(self) -> Self {
        self.children().next().unwrap_or(self)
    }

    pub fn last_child(self) -> Self {
        self.children().next_back().unwrap_or(self)
    }

    pub fn child(self, kind: SyntaxKind) -> Option<Self> {
        self.children().find(|child| child.kind() == kind)
    }

    /// The first child of one of `kinds`, and the child after it.
    pub fn after(self, kinds: &[SyntaxKind]) -> Option<(Self, Self)> {
        self.children().zip(self.children().skip(1)).find(|(child, _)| child.is(kinds))
    }
}

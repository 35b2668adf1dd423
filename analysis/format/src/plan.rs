//! What a language's rules ask for in the gap before each token.
//!
//! A second pass changes nothing because of one law that every rule obeys: where the layout may
//! end a line for want of room, it also keeps a line end that it finds.

use surmise_syntax::SyntaxKind;
use surmise_syntax::common::{R_BRACKET, R_PAREN};

use crate::source::Source;
use crate::tree::Node;

pub(crate) struct Plan<'s> {
    pub source: &'s Source<'s>,
    /// One for each piece.
    pub gaps: Vec<Gap>,
    pub groups: Vec<Group>,
}

#[derive(Clone, Copy)]
pub(crate) struct Gap {
    /// Whether it holds a space when it holds no line end.
    pub is_spaced: bool,
    pub line_end: Break,
    pub indent: Indent,
    pub column: Option<Column>,
    /// Whether the token closes a bracket. Comments before it belong inside.
    pub closes: bool,
    /// Whether the white space has a meaning, and so stays as it is.
    pub is_verbatim: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Break {
    Never,
    Always,
    IfNeeded(Span),
    /// If the pieces up to `until` then take a single line, and either the author ended the line
    /// here or they do not fit on it. Also if not even their start fits.
    IfEnough {
        until: usize,
        was_broken: bool,
    },
    With(GroupId),
    /// The author's line end, which goes if the group before it is broken.
    Unless(GroupId),
}

/// The pieces that should share a line, together with what cannot be parted from the last.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Span {
    /// A piece before the gap. If the line has ended since, the gap breaks too.
    pub since: Option<usize>,
    pub until: usize,
}

impl Span {
    pub fn until(until: usize) -> Self {
        Self { since: None, until }
    }

    pub fn new(since: usize, until: usize) -> Self {
        Self { since: Some(since), until }
    }

    pub fn of(node: Node<'_>) -> Self {
        Self::new(node.first(), node.last())
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct GroupId(pub usize);

/// Gaps that break together, when their span does not fit on one line.
pub(crate) struct Group {
    pub span: Span,
    pub is_forced: bool,
    /// An earlier group that takes this one with it.
    pub follows: Option<GroupId>,
}

/// So many levels deeper than the line that holds the piece `anchor`.
#[derive(Clone, Copy)]
pub(crate) struct Indent {
    pub anchor: usize,
    pub levels: usize,
    /// Whether it is one more if the anchor does not start its line.
    pub hangs: bool,
}

impl Indent {
    pub const MARGIN: Self = Self { anchor: 0, levels: 0, hangs: false };

    pub fn like(anchor: Node<'_>) -> Self {
        Self { anchor: anchor.first(), ..Self::MARGIN }
    }

    pub fn inside(anchor: Node<'_>) -> Self {
        Self::like(anchor).deeper(1)
    }

    pub fn hanging(anchor: Node<'_>) -> Self {
        Self { hangs: true, ..Self::like(anchor) }
    }

    pub fn deeper(self, levels: usize) -> Self {
        Self { levels: self.levels + levels, ..self }
    }
}

/// When a token stands below the same token of the line above.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Column {
    Always,
    IfItDid,
}

/// Whether two children of a node touch: the parent, the left one and the right one.
pub(crate) type Tightness = fn(&Source<'_>, Node<'_>, Node<'_>, Node<'_>) -> bool;

impl<'s> Plan<'s> {
    /// Everything on one line.
    pub fn new(source: &'s Source<'s>, is_tight: Tightness) -> Self {
        let gap = Gap {
            is_spaced: true,
            line_end: Break::Never,
            indent: Indent::MARGIN,
            column: None,
            closes: false,
            is_verbatim: false,
        };
        let mut gaps = vec![gap; source.pieces.len()];
        for node in source.tree.nodes() {
            for (left, right) in node.children().zip(node.children().skip(1)) {
                let is_spaced = !is_tight(source, node, left, right);
                let closes = right.is(&[R_PAREN, R_BRACKET]);
                let indent = Indent::like(node).deeper((!closes).into());
                gaps[right.first()] = Gap { is_spaced, indent, closes, ..gap };
            }
        }
        Self { source, gaps, groups: Vec::new() }
    }

    pub fn was_broken(&self, node: Node<'_>) -> bool {
        self.source.was_broken(node.first())
    }

    pub fn group(&mut self, span: Span, is_forced: bool) -> GroupId {
        self.groups.push(Group { span, is_forced, follows: None });
        GroupId(self.groups.len() - 1)
    }

    /// Sets the gap before `node`.
    pub fn set(&mut self, node: Node<'_>, line_end: Break, indent: Indent) {
        let gap = &mut self.gaps[node.first()];
        (gap.line_end, gap.indent) = (line_end, indent);
    }

    /// The same, except that the author's line end stays.
    pub fn keep_or(&mut self, node: Node<'_>, line_end: Break, indent: Indent) {
        self.set(node, if self.was_broken(node) { Break::Always } else { line_end }, indent);
    }

    pub fn fill(&mut self, node: Node<'_>, span: Span, indent: Indent) {
        self.keep_or(node, Break::IfNeeded(span), indent);
    }

    /// Sets the gap before `wanted`, on one side of an operator. A line end before `other`, on its
    /// other side, moves there.
    pub fn beside(&mut self, wanted: Node<'_>, other: Node<'_>, line_end: Break, indent: Indent) {
        let is_stuck = self.source.must_break(other.first());
        let line_end = if self.was_broken(other) && !is_stuck { Break::Always } else { line_end };
        self.set(other, Break::Never, indent);
        self.keep_or(wanted, if is_stuck { Break::Never } else { line_end }, indent);
    }

    pub fn close(&mut self, closer: Node<'_>, line_end: Break, indent: Indent) {
        self.set(closer, line_end, indent);
        self.gaps[closer.first()].closes = true;
    }

    pub fn align(&mut self, node: Node<'_>, kinds: &[SyntaxKind], column: Column) {
        if let Some(sign) = node.children().find(|child| child.is(kinds)) {
            self.gaps[sign.first()].column = Some(column);
        }
    }

    pub fn keep_verbatim(&mut self, node: Node<'_>) {
        self.gaps[node.first() + 1..=node.last()].iter_mut().for_each(|gap| gap.is_verbatim = true);
    }
}

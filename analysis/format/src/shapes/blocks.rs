//! Statements, blocks, and constructs with several bodies, such as `if … else …`.

use surmise_syntax::SyntaxKind;
use surmise_syntax::common::SEMICOLON;

use crate::plan::{Break, GroupId, Indent, Plan, Span};
use crate::tree::Node;

/// Each statement starts a line when `line_end` says so. A spare `;` stays with the one before it.
pub(crate) fn statements(plan: &mut Plan<'_>, parts: &[Node<'_>], line_end: Break, indent: Indent) {
    for (index, &part) in parts.iter().enumerate() {
        let is_spare = index > 0 && is_semicolon(part);
        plan.set(part, if is_spare { Break::Never } else { line_end }, indent);
        plan.gaps[part.first()].is_spaced = !is_spare;
    }
}

fn is_semicolon(part: Node<'_>) -> bool {
    part.first_child().kind() == SEMICOLON
}

/// A block that stands alone. It stays on one line if it was written so, fits, and `is_small`.
pub(crate) fn block(plan: &mut Plan<'_>, node: Node<'_>, is_small: fn(Node<'_>) -> bool) {
    let group = plan.group(Span::of(node), is_open(plan, node, is_small));
    braces(plan, node, group, Indent::like(node));
}

fn is_open(plan: &Plan<'_>, block: Node<'_>, is_small: fn(Node<'_>) -> bool) -> bool {
    let is_empty = block.children().len() == 2;
    !is_empty && (!is_small(block) || block.children().skip(1).any(|it| plan.was_broken(it)))
}

fn braces(plan: &mut Plan<'_>, block: Node<'_>, group: GroupId, indent: Indent) {
    let [_, inner @ .., closer] = &block.parts()[..] else { return };
    statements(plan, inner, Break::With(group), indent.deeper(1));
    plan.close(*closer, Break::With(group), indent);
    plan.gaps[closer.first()].is_spaced = !inner.is_empty();
}

/// One body of a [`Ladder`].
#[derive(Clone, Copy)]
pub(crate) struct Arm<'t> {
    /// What starts the arm and may start a line, such as `else`.
    pub joint: Node<'t>,
    pub body: Node<'t>,
}

/// A construct with one body or more.
pub(crate) struct Ladder<'t> {
    pub arms: Vec<Arm<'t>>,
    /// That of a joint that starts a line.
    pub indent: Indent,
    pub block: SyntaxKind,
    pub is_small: fn(Node<'_>) -> bool,
    /// The piece up to which a body that is no block must fit, to stay on its arm's line.
    pub reach: fn(Node<'_>) -> usize,
}

impl Ladder<'_> {
    /// Blocks that share a line open together, and a joint follows the `}` of an open one. After
    /// any other body the joints start lines, all or none.
    pub fn lay_out(&self, plan: &mut Plan<'_>) {
        let (Some(first), Some(last)) = (self.arms.first(), self.arms.last()) else { return };
        let is_block = |arm: &Arm<'_>| arm.body.kind() == self.block;
        let was_broken = |pair: &[Arm<'_>]| !is_block(&pair[0]) && plan.was_broken(pair[1].joint);
        let until = if is_block(last) { last.body.first() } else { last.body.last() };
        let is_forced = self.arms.windows(2).any(was_broken);
        let joints = plan.group(Span::new(first.joint.first(), until), is_forced);

        let source = plan.source;
        let shares_row = |left: &Arm<'_>, right: &Arm<'_>| {
            is_block(left) && is_block(right) && !source.was_broken(right.joint.first())
        };
        let mut above = None;
        for (index, row) in self.arms.chunk_by(shares_row).enumerate() {
            let Arm { joint, body } = row[0];
            match above {
                _ if index == 0 => {}
                None => plan.set(joint, Break::With(joints), self.indent),
                Some(blocks) if plan.was_broken(joint) => {
                    plan.set(joint, Break::Unless(blocks), self.indent);
                }
                Some(_) => plan.set(joint, Break::Never, self.indent),
            }
            above = is_block(&row[0]).then(|| self.blocks(plan, row, above));
            if above.is_none() && !is_semicolon(body) {
                let indent = if index == 0 { self.indent } else { Indent::like(joint) };
                plan.fill(body, Span::until((self.reach)(body)), indent.deeper(1));
            }
        }
    }

    fn blocks(&self, plan: &mut Plan<'_>, row: &[Arm<'_>], above: Option<GroupId>) -> GroupId {
        let span = Span::new(row[0].joint.first(), row[row.len() - 1].body.last());
        let is_forced = row.iter().any(|arm| is_open(plan, arm.body, self.is_small));
        let group = plan.group(span, is_forced);
        plan.groups[group.0].follows = above;
        for (index, &Arm { joint, body }) in row.iter().enumerate() {
            if index > 0 {
                plan.set(joint, Break::Never, self.indent);
            }
            // A first arm in the middle of a line is less deep than the joints below it.
            let indent = if self.indent.hangs { Indent::like(joint) } else { self.indent };
            if joint.first() != body.first() {
                plan.set(body, Break::Never, indent);
            }
            braces(plan, body, group, indent);
        }
        group
    }
}

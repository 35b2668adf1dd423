//! CRPPL.

use surmise_syntax::SyntaxKind;
use surmise_syntax::crppl::kinds::*;

use super::{Rules, is_double_minus, is_fraction, is_tight_everywhere};
use crate::plan::{Break, Column, Indent, Plan};
use crate::shapes::{self, Arm, Ladder, List};
use crate::source::Source;
use crate::tree::Node;

pub(super) const RULES: Rules = Rules { is_tight, lay_out };

/// The constructs that hold blocks.
const COMPOUND: &[SyntaxKind] =
    &[FUNCTION, CHOICE_STMT, IF_STMT, BRANCH, WHILE_STMT, DO_STMT, QUERY_STMT];

const LIST: List = List { is_atom: |item| item.is(&[LITERAL, VARIABLE]), hugs: |_| false };

fn is_tight(source: &Source<'_>, parent: Node<'_>, left: Node<'_>, right: Node<'_>) -> bool {
    match parent.kind() {
        PREFIX => !is_double_minus(source, left, right),
        CHAIN => is_fraction(source, parent),
        // As in `observe(a || b)`.
        KEYWORD_STMT if right.kind() == PAREN => source.was_tight(right.first()),
        _ => is_tight_everywhere(left, right) || right.is(&[ARGUMENTS, PARAMETERS]),
    }
}

fn lay_out(plan: &mut Plan<'_>, node: Node<'_>) {
    match node.kind() {
        ROOT => shapes::statements(plan, &node.parts(), Break::Always, Indent::MARGIN),
        BLOCK if !node.is_in(COMPOUND) => shapes::block(plan, node, is_small),
        IF_STMT => ladder(plan, node, branches(node)),
        CHOICE_STMT => choice(plan, node),
        FUNCTION | WHILE_STMT | DO_STMT | QUERY_STMT => {
            let arm = node.child(BLOCK).map(|body| Arm { joint: node, body });
            ladder(plan, node, arm.into_iter().collect());
        }
        CONSTANT | ASSIGN_STMT => {
            let signs = &[ASSIGN, LONE_EQUAL];
            plan.align(node, signs, Column::IfItDid);
            node.after(signs).into_iter().for_each(|(_, it)| shapes::value(plan, node, it));
        }
        PARAMETERS | ARGUMENTS => shapes::bracketed(plan, &node.parts(), LIST),
        PAREN => shapes::parenthesised(plan, node),
        CHAIN if is_fraction(plan.source, node) => {}
        CHAIN | CHOICE => {
            // A chance belongs to what is before it.
            let ends_line = |operator: Node<'_>| operator.kind() == CHANCE;
            shapes::chain(plan, node, |it| it.is(&[CHAIN, CHOICE]), ends_line, indent_in);
        }
        _ => {}
    }
}

fn is_small(block: Node<'_>) -> bool {
    let statements = || block.children().filter(|it| !it.is_token());
    let is_inner_choice = |it: Node<'_>| it.kind() == CHOICE_STMT && !block.is_in(&[FUNCTION]);
    statements().all(|it| !it.is(COMPOUND) && it.kind() != BLOCK || is_inner_choice(it))
        && (statements().count() <= 1 || block.is_in(&[CHOICE_STMT]))
}

fn indent_in(holder: Node<'_>, chain: Node<'_>) -> Indent {
    let statement = holder.parent().filter(|_| holder.kind() == PAREN).unwrap_or(holder);
    match holder.kind() {
        // A condition stands out from the body below it.
        _ if statement.is(&[BRANCH, WHILE_STMT]) => Indent::like(chain).deeper(2),
        ASSIGN_STMT | CONSTANT | PAREN => Indent::hanging(chain),
        _ => Indent::inside(chain),
    }
}

fn ladder(plan: &mut Plan<'_>, node: Node<'_>, arms: Vec<Arm<'_>>) {
    let reach = |body: Node<'_>| body.last();
    Ladder { arms, indent: Indent::like(node), block: BLOCK, is_small, reach }.lay_out(plan);
}

fn branches(node: Node<'_>) -> Vec<Arm<'_>> {
    let joints = [node].into_iter().chain(node.children().skip(1).step_by(2));
    let body = |it| if Node::kind(it) == BRANCH { it.last_child() } else { it };
    joints
        .zip(node.children().step_by(2))
        .map(|(joint, it)| Arm { joint, body: body(it) })
        .collect()
}

/// A line may end before a chance or after it.
fn choice(plan: &mut Plan<'_>, node: Node<'_>) {
    let mut arms = vec![Arm { joint: node, body: node.first_child() }];
    for pair in node.parts()[1..].chunks_exact(2) {
        let (chance, body) = (pair[0], pair[1]);
        plan.set(chance, Break::Never, Indent::like(node));
        arms.push(Arm { joint: if plan.was_broken(chance) { chance } else { body }, body });
    }
    ladder(plan, node, arms);
}

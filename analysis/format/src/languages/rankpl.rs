//! RankPL.

use surmise_syntax::SyntaxKind;
use surmise_syntax::rankpl::kinds::*;

use super::{Rules, is_double_minus, is_tight_everywhere};
use crate::plan::{Break, Column, Indent, Plan, Span};
use crate::shapes::{self, Arm, Ladder, List};
use crate::source::Source;
use crate::tree::Node;

pub(super) const RULES: Rules = Rules { is_tight, lay_out };

/// The constructs that hold statements, other than a block.
const COMPOUND: &[SyntaxKind] = &[
    DEFINITION,
    IF_STMT,
    WHILE_STMT,
    FOR_STMT,
    FOR_IN_STMT,
    NORMALLY_STMT,
    EXCEPTIONALLY_STMT,
    EITHER_STMT,
];

const LIST: List = List {
    is_atom: |item| match item.kind() {
        PREFIX => item.last_child().kind() == LITERAL,
        _ => item.is(&[LITERAL, VARIABLE]),
    },
    hugs: |item| item.kind() == ARRAY && item.is_in(&[ARGUMENTS]),
};

fn is_tight(source: &Source<'_>, parent: Node<'_>, left: Node<'_>, right: Node<'_>) -> bool {
    match parent.kind() {
        PREFIX => !is_double_minus(source, left, right),
        INDEX | VARIABLE_TARGET | INFER | CURRENT_RANK_STMT | STEP_STMT | DEGREE => true,
        // As in `cut(2)`.
        KEYWORD_STMT if right.kind() == PAREN => source.was_tight(right.first()),
        _ => {
            is_tight_everywhere(left, right)
                || left.is(&[DOLLAR, L_ANGLES])
                || right.is(&[ARGUMENTS, PARAMETERS, R_ANGLES, EMPTY_STMT])
        }
    }
}

fn lay_out(plan: &mut Plan<'_>, node: Node<'_>) {
    match node.kind() {
        ROOT => shapes::statements(plan, &node.parts(), Break::Always, Indent::MARGIN),
        BLOCK if !node.is_in(COMPOUND) => shapes::block(plan, node, is_small),
        kind if COMPOUND.contains(&kind) && !is_else_if(node) => ladder(plan, node),
        ASSIGN_STMT => {
            plan.align(node, &[ASSIGN], Column::IfItDid);
            match node.after(&[ASSIGN]) {
                Some((_, value)) if value.kind() == ARRAY => {
                    shapes::bracketed_value(plan, node, value, false)
                }
                Some((_, value)) => shapes::value(plan, node, value),
                None => {}
            }
        }
        KEYWORD_STMT => {
            // The program prints this expression as it is written.
            node.after(&[PRINT_RANKING_KW]).into_iter().for_each(|(_, it)| plan.keep_verbatim(it));
        }
        PARAMETERS | ARGUMENTS | ARRAY | ARRAY_TARGET => {
            shapes::bracketed(plan, &node.parts(), LIST)
        }
        PAREN => shapes::parenthesised(plan, node),
        CHAIN | CHOICE => {
            shapes::chain(plan, node, |it| it.is(&[CHAIN, CHOICE]), |_| false, indent_in);
        }
        CONDITIONAL => conditional(plan, node),
        _ => {}
    }
}

fn is_small(block: Node<'_>) -> bool {
    let mut statements = block.children().filter(|it| !it.is_token());
    statements.next().is_none_or(|it| !it.is(COMPOUND) && it.kind() != BLOCK)
        && statements.next().is_none()
}

fn indent_in(holder: Node<'_>, chain: Node<'_>) -> Indent {
    let statement = holder.parent().filter(|_| holder.kind() == PAREN).unwrap_or(holder);
    match holder.kind() {
        // A condition stands out from the body below it.
        _ if statement.is(&[IF_STMT, WHILE_STMT]) => Indent::like(chain).deeper(2),
        ASSIGN_STMT | PAREN => Indent::hanging(chain),
        _ => Indent::inside(chain),
    }
}

fn is_else_if(node: Node<'_>) -> bool {
    let otherwise = node.parent().and_then(|it| it.is(&[IF_STMT]).then(|| it.after(&[ELSE_KW]))?);
    node.kind() == IF_STMT && otherwise.is_some_and(|(_, body)| body.first() == node.first())
}

fn ladder(plan: &mut Plan<'_>, node: Node<'_>) {
    let (mut arms, mut joint, mut next) = (Vec::new(), node, Some(node));
    while let Some(statement) = next.take() {
        let parts = statement.parts();
        for (index, &body) in parts.iter().enumerate().skip(1) {
            let after = parts.get(index + 1).copied();
            if after.is_some_and(|it| !it.is(&[ELSE_KW, OR_KW, EXCEPTIONALLY_KW])) {
                continue;
            }
            match is_else_if(body) {
                true => next = Some(body),
                false => arms.push(Arm { joint, body }),
            }
            joint = after.unwrap_or(joint);
        }
    }
    let reach = |body: Node<'_>| match body.kind() {
        // It reads as `else if` does.
        NORMALLY_STMT if body.is_in(&[NORMALLY_STMT]) => body.first(),
        _ => body.last(),
    };
    Ladder { arms, indent: Indent::like(node), block: BLOCK, is_small, reach }.lay_out(plan);
}

/// A run of conditionals takes a line for each test.
fn conditional(plan: &mut Plan<'_>, node: Node<'_>) {
    let continues = |it: Node<'_>| it.last_child().kind() == CONDITIONAL;
    if node.parent().is_some_and(|it| it.kind() == CONDITIONAL && it.last() == node.last()) {
        return;
    }
    let run = std::iter::successors(Some(node), |&it| continues(it).then(|| it.last_child()));
    let (mut signs, indent) = (Vec::new(), Indent::inside(node));
    for link in run {
        signs.extend(link.after(&[COLON]));
        match link.after(&[QUESTION]) {
            Some((sign, value)) if continues(node) => {
                let line_end = Break::IfNeeded(Span::until(value.last()));
                plan.beside(sign, value, line_end, indent.deeper(1));
            }
            question => signs.extend(question),
        }
    }
    let is_forced = signs.iter().any(|&(sign, it)| plan.was_broken(sign) || plan.was_broken(it));
    let group = plan.group(Span::of(node), is_forced);
    for (sign, value) in signs {
        plan.beside(sign, value, Break::With(group), indent);
    }
}

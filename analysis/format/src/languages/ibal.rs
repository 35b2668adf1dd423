//! IBAL. A line that starts with `(`, `<`, `-` or a name would be a new item, so no rule ends a
//! line there after a whole expression.

use std::iter::successors;

use surmise_syntax::ibal::kinds::*;

use super::{Rules, is_double_minus, is_tight_everywhere};
use crate::plan::{Break, Column, Indent, Plan, Span};
use crate::shapes::{self, Arm, Ladder, List};
use crate::source::Source;
use crate::tree::Node;

pub(super) const RULES: Rules = Rules { is_tight, lay_out };

/// A `case` with more arms takes a line for each.
const ARMS_ON_ONE_LINE: usize = 3;

const LIST: List = List {
    is_atom: |item| item.is(&[LITERAL, VARIABLE, FIGURE, WILDCARD, BINDER, IDENT]),
    hugs: |item| {
        item.is(&[BLOCK, DIST, PDIST, RECORD, FUNCTION]) && item.is_in(&[ARGUMENTS, CONSTRUCTION])
    },
};

fn is_tight(source: &Source<'_>, parent: Node<'_>, left: Node<'_>, right: Node<'_>) -> bool {
    let opens = source.pieces[right.first()].kind == L_PAREN;
    match parent.kind() {
        PREFIX => left.kind() != UNIFORM_KW && !is_double_minus(source, left, right),
        LITERAL | FIGURE | SELECTION => true,
        POSTFIX => right.kind() != ARGUMENTS || opens,
        TUPLE | RECORD if left.kind() == LESS || right.kind() == GREATER => true,
        FIELD => right.kind() == COLON,
        CONSTRUCTION | VARIANT if right.kind() == L_PAREN => true,
        _ if right.kind() == ARGUMENT_NAMES => opens && left.kind() == IDENT,
        _ => is_tight_everywhere(left, right),
    }
}

fn lay_out(plan: &mut Plan<'_>, node: Node<'_>) {
    match node.kind() {
        ROOT => shapes::statements(plan, &node.parts(), Break::Always, Indent::MARGIN),
        BLOCK if !is_branch(node) => shapes::block(plan, node, is_small),
        DEFINITION | OBSERVATION | ALIAS => {
            plan.align(node, &[LONE_EQUAL], Column::IfItDid);
            value(plan, node);
        }
        ARM => {
            plan.align(node, &[COLON, ARROW], Column::IfItDid);
            value(plan, node);
        }
        FIELD | OUTCOME | FUNCTION | DISCOUNT => value(plan, node),
        IF => conditional(plan, node),
        CASE => case(plan, node),
        LET_IN => let_in(plan, node),
        DATA => data(plan, node),
        PARAMETERS => priors(plan, node),
        DECISION => {
            for clause in node.children().filter(|it| it.is(&[OPTIONS, GIVEN])) {
                plan.fill(clause, Span::new(node.first(), clause.last()), Indent::inside(node));
            }
        }
        CONSTRUCTION if is_link(node) || next_link(node).is_some() => spine(plan, node),
        ARGUMENT_NAMES | ARGUMENTS | TUPLE | RECORD | CONSTRUCTION | VARIANT | DIST | PDIST
        | PRIOR | HEAD | NAMED_TYPE | GIVEN | OPTIONS => list(plan, node),
        PAREN => shapes::parenthesised(plan, node),
        POSTFIX => {
            for field in node.children().filter(|it| it.kind() == SELECTION) {
                plan.keep_or(field, Break::Never, Indent::inside(node));
            }
        }
        CHAIN => {
            let ends_line = |operator: Node<'_>| operator.is(&[LESS, MINUS]);
            shapes::chain(plan, node, |it| it.kind() == CHAIN, ends_line, indent_in);
        }
        _ => {}
    }
}

fn is_small(block: Node<'_>) -> bool {
    block.children().all(|item| item.last_child().kind() != BLOCK && item.kind() != BLOCK)
}

fn indent_in(holder: Node<'_>, chain: Node<'_>) -> Indent {
    match holder.kind() {
        DEFINITION | ARM | FUNCTION | PAREN => Indent::hanging(chain),
        BRANCH => Indent::hanging(holder).deeper(1),
        _ => Indent::inside(chain),
    }
}

/// The last part of a node, after its sign. What would straggle from the middle of a line starts
/// its own.
fn value(plan: &mut Plan<'_>, node: Node<'_>) {
    let value = node.last_child();
    let until = match value.kind() {
        IF => reach(value.first_child().last_child()),
        LET_IN => value.last(),
        BLOCK | DIST | PDIST | RECORD | TUPLE => {
            return shapes::bracketed_value(plan, node, value, node.kind() == ARM);
        }
        _ => value.first(),
    };
    plan.fill(value, Span::until(until), Indent::inside(node));
}

/// How much of a branch must fit after `then` or `else`.
fn reach(body: Node<'_>) -> usize {
    let start = if body.kind() == POSTFIX { body.first_child() } else { body };
    let is_last_case = body.kind() == CASE && body.is_in(&[IF]);
    if start.kind() == BLOCK || is_last_case { body.first() } else { body.last() }
}

fn is_branch(node: Node<'_>) -> bool {
    node.parent().is_some_and(|it| it.is(&[IF, BRANCH]) && it.last() == node.last())
}

fn conditional(plan: &mut Plan<'_>, node: Node<'_>) {
    let indent = Indent::hanging(node);
    let joints = [node].into_iter().chain(node.children().skip(1).step_by(2));
    let mut arms = Vec::new();
    for (joint, part) in joints.zip(node.children().step_by(2)) {
        let branch = Some(part).filter(|it| it.kind() == BRANCH);
        if let Some(then) = branch.and_then(|it| it.child(THEN_KW)) {
            plan.keep_or(then, Break::Never, indent);
        }
        arms.push(Arm { joint, body: branch.map_or(part, Node::last_child) });
    }
    Ladder { arms, indent, block: BLOCK, is_small, reach }.lay_out(plan);
}

fn case(plan: &mut Plan<'_>, node: Node<'_>) {
    let arms: Vec<_> = node.children().filter(|it| it.kind() == ARM).collect();
    let needs_line = |&arm: &Node<'_>| plan.was_broken(arm) || arm.last_child().kind() == CASE;
    let is_forced =
        arms.len() > ARMS_ON_ONE_LINE || node.is_in(&[ARM]) || arms.iter().any(needs_line);
    let group = plan.group(Span::of(node), is_forced);
    arms.iter().for_each(|&arm| plan.set(arm, Break::With(group), Indent::inside(node)));
}

fn let_in(plan: &mut Plan<'_>, node: Node<'_>) {
    let steps = || node.children().skip(2).step_by(2);
    let group = plan.group(Span::of(node), steps().any(|it| plan.was_broken(it)));
    let indent = Indent::hanging(node);
    steps().for_each(|step| plan.set(step, Break::With(group), indent));
    for word in node.children().skip(1).step_by(2) {
        plan.keep_or(word, Break::Never, indent);
    }
}

fn data(plan: &mut Plan<'_>, node: Node<'_>) {
    let parts = node.parts();
    let [_, _, _, first, rest @ ..] = &parts[..] else { return };
    let group = plan.group(Span::of(node), rest.iter().any(|&it| plan.was_broken(it)));
    shapes::value(plan, node, *first);
    for pair in rest.chunks_exact(2) {
        plan.beside(pair[0], pair[1], Break::With(group), Indent::inside(node));
    }
}

fn priors(plan: &mut Plan<'_>, node: Node<'_>) {
    let priors = || node.children().skip(1);
    if priors().len() > 1 {
        let group = plan.group(Span::of(node), priors().any(|it| plan.was_broken(it)));
        priors().for_each(|prior| plan.set(prior, Break::With(group), Indent::inside(node)));
    }
}

fn list(plan: &mut Plan<'_>, node: Node<'_>) {
    let parts = node.parts();
    match parts.iter().position(|it| it.is(&[L_PAREN, L_BRACKET, LESS])) {
        Some(opener) => shapes::bracketed(plan, &parts[opener..], LIST),
        None => shapes::separated(plan, &parts, Indent::inside(node)),
    }
}

/// The last field of a construction, if it is a construction with fields too.
fn next_link(node: Node<'_>) -> Option<Node<'_>> {
    let last = node.children().rev().find(|it| !it.is_token())?;
    let goes_on = node.kind() == CONSTRUCTION && last.kind() == CONSTRUCTION;
    (goes_on && last.children().len() > 1).then_some(last)
}

fn is_link(node: Node<'_>) -> bool {
    node.parent().and_then(next_link).is_some_and(|it| it.first() == node.first())
}

/// A list such as `Cons(a, Cons(b, Nil))` fills its lines, and goes no deeper with each link.
fn spine(plan: &mut Plan<'_>, node: Node<'_>) {
    if is_link(node) {
        return;
    }
    let indent = Indent::hanging(node);
    for link in successors(Some(node), |&it| next_link(it)) {
        for (comma, field) in link.children().zip(link.children().skip(1)) {
            if comma.kind() == COMMA && !field.is_token() {
                // A link keeps its first field with it.
                let is_next = next_link(link).is_some_and(|it| it.first() == field.first());
                let whole = field.children().nth(2).filter(|_| is_next).unwrap_or(field);
                let until = if is_next && is_unary(field) { field.first() } else { whole.last() };
                plan.beside(field, comma, Break::IfNeeded(Span::until(until)), indent);
            }
        }
    }
}

fn is_unary(construction: Node<'_>) -> bool {
    construction.child(COMMA).is_none()
}

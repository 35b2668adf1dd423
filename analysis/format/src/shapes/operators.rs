//! Chains of operators, and the right side of a definition.

use crate::plan::{Break, Indent, Plan, Span};
use crate::tree::Node;

/// Operands with an operator between each two, as many to a line as fit. An operator starts its
/// line, unless it `ends_line`. `indent_in` gives the indentation in the node that holds the chain.
pub(crate) fn chain(
    plan: &mut Plan<'_>,
    node: Node<'_>,
    is_chain: fn(Node<'_>) -> bool,
    ends_line: fn(Node<'_>) -> bool,
    indent_in: fn(Node<'_>, Node<'_>) -> Indent,
) {
    // A chain that starts a looser one goes deeper, so that the two can be told apart.
    let (mut outermost, mut depth) = (node, 0);
    while let Some(outer) =
        outermost.parent().filter(|&it| is_chain(it) && it.first() == node.first())
    {
        (outermost, depth) = (outer, depth + 1);
    }
    let indent = indent_in(outermost.parent().unwrap_or(node), node).deeper(depth);
    for window in node.parts().windows(3).step_by(2) {
        let &[left, operator, right] = window else { continue };
        let span = Span { since: is_chain(left).then(|| left.first()), until: right.last() };
        let (wanted, other) =
            if ends_line(operator) { (right, operator) } else { (operator, right) };
        plan.beside(wanted, other, Break::IfNeeded(span), indent);
    }
}

/// A value starts on the line of its sign, if it fits there up to its first chance to break.
pub(crate) fn value(plan: &mut Plan<'_>, owner: Node<'_>, value: Node<'_>) {
    plan.fill(value, Span::until(value.first()), Indent::inside(owner));
}

/// The same, but a value in brackets stays below its sign only if it takes one line there. In a
/// table's row, it goes there rather than open its brackets.
pub(crate) fn bracketed_value(
    plan: &mut Plan<'_>,
    owner: Node<'_>,
    bracketed: Node<'_>,
    is_row: bool,
) {
    value(plan, owner, bracketed);
    let (until, was_broken) = (bracketed.last(), plan.was_broken(bracketed));
    if was_broken || is_row {
        plan.gaps[bracketed.first()].line_end = Break::IfEnough { until, was_broken };
    }
}

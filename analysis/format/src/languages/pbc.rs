//! pBC+.

use surmise_syntax::pbc::kinds::*;

use super::{Rules, is_double_minus, is_fraction, is_tight_everywhere};
use crate::plan::{Break, Column, Indent, Plan, Span};
use crate::shapes::{self, List};
use crate::source::Source;
use crate::tree::Node;

pub(super) const RULES: Rules = Rules { is_tight, lay_out };

const LIST: List =
    List { is_atom: |item| item.kind() != ROW && item.first() == item.last(), hugs: |_| false };

fn is_tight(source: &Source<'_>, parent: Node<'_>, left: Node<'_>, right: Node<'_>) -> bool {
    match parent.kind() {
        PREFIX | NEGATION => match left.kind() {
            ABS_KW => right.kind() == PAREN,
            NOT_KW => false,
            _ => !is_double_minus(source, left, right),
        },
        CHAIN if is_fraction(source, parent) => true,
        NAMED_SORT => true,
        SORT_CHAIN => is_tight_everywhere(left, right),
        _ => {
            is_tight_everywhere(left, right)
                || left.is(&[L_BRACE, DOTS, FOR_ALL, EXISTS])
                || right.is(&[R_BRACE, DOTS, DOT, COLON, L_PAREN])
        }
    }
}

fn lay_out(plan: &mut Plan<'_>, node: Node<'_>) {
    let parts = node.parts();
    match node.kind() {
        ROOT => shapes::statements(plan, &parts, Break::Always, Indent::MARGIN),
        UNSUPPORTED => plan.keep_verbatim(node),
        DIRECTIVE | QUERY => directive(plan, node, &parts),
        OBJECTS | VARIABLES | CONSTANTS => {
            shapes::separated(plan, &parts, Indent::like(node));
            if let Some(sign) = node.child(COLONS) {
                plan.fill(sign, Span::until(node.last()), Indent::inside(node));
            }
        }
        SETTING => {
            plan.align(node, &[COLONS], Column::IfItDid);
            shapes::separated(plan, &parts, Indent::inside(node));
            node.after(&[COLONS]).into_iter().for_each(|(_, it)| shapes::value(plan, node, it));
        }
        MACRO => {
            plan.align(node, &[ARROW], Column::IfItDid);
            shapes::value(plan, node, node.last_child());
        }
        TIMED | QUANTIFIED => {
            let formula = node.after(&[COLON, BAR]);
            formula.into_iter().for_each(|(_, it)| shapes::value(plan, node, it));
        }
        SORT_NAMES | SORT_CHAIN => {
            shapes::separated(plan, &parts, Indent::inside(node));
            for pair in parts.windows(2).filter(|pair| pair[0].kind() == INCLUDES) {
                let line_end = Break::IfNeeded(Span::until(pair[1].first()));
                plan.beside(pair[0], pair[1], line_end, Indent::inside(node));
            }
        }
        LAW => law(plan, node, &parts),
        APPLICATION | SIGNATURE => shapes::bracketed(plan, &parts[1..], LIST),
        TABLE => shapes::bracketed(plan, &parts[2..], LIST),
        PAREN | BRACES => shapes::parenthesised(plan, node),
        CHAIN if is_fraction(plan.source, node) => {}
        CHAIN => {
            let ends_line = |operator: Node<'_>| operator.kind() == COMMA;
            shapes::chain(plan, node, |it| it.kind() == CHAIN, ends_line, indent_in);
        }
        _ => {}
    }
}

fn indent_in(holder: Node<'_>, chain: Node<'_>) -> Indent {
    match holder.kind() {
        MACRO | PAREN => Indent::hanging(chain),
        // Deeper than the clauses that follow.
        LAW if holder.child(CLAUSE).is_some() => Indent::like(chain).deeper(2),
        _ => Indent::inside(chain),
    }
}

fn directive(plan: &mut Plan<'_>, node: Node<'_>, parts: &[Node<'_>]) {
    let [_, word, entries @ .., _] = parts else { return };
    if matches!(plan.source.pieces[word.first()].text, "show" | "hide") {
        // What follows the word is not read, so its layout is not understood either.
        let gaps = &mut plan.gaps[word.first() + 1..=node.last()];
        return gaps.iter_mut().for_each(|gap| gap.is_verbatim = true);
    }
    let is_table = entries.len() > 1 && entries[0].is(&[OBJECTS, VARIABLES, CONSTANTS]);
    if is_table {
        entries.iter().for_each(|&entry| plan.align(entry, &[COLONS], Column::Always));
    }
    shapes::entries(plan, node, entries, is_table);
}

/// A clause that does not fit on the line starts its own.
fn law(plan: &mut Plan<'_>, node: Node<'_>, parts: &[Node<'_>]) {
    for pair in parts.windows(2).filter(|pair| pair[1].kind() == CLAUSE) {
        let (before, clause) = (pair[0], pair[1]);
        let line_end = Break::IfNeeded(Span::new(before.first(), clause.last()));
        plan.beside(clause, clause.last_child(), line_end, Indent::inside(node));
    }
}

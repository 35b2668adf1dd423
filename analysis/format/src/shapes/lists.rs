//! Lists, in brackets or not.

use surmise_syntax::common::{COMMA, SEMICOLON};

use crate::plan::{Break, GroupId, Indent, Plan, Span};
use crate::tree::Node;

/// The widest item that shares its line with others once a list is broken.
const SHORT_ITEM: usize = 24;

#[derive(Clone, Copy)]
pub(crate) struct List {
    /// Whether the item is a bare name or literal.
    pub is_atom: fn(Node<'_>) -> bool,
    /// Whether the item, as the last, can start on the line of the bracket and go on below it.
    pub hugs: fn(Node<'_>) -> bool,
}

/// `parts` runs from one bracket to the other. The list takes one line, or else each bracket ends
/// or starts its own.
pub(crate) fn bracketed(plan: &mut Plan<'_>, parts: &[Node<'_>], style: List) {
    let [opener, inner @ .., closer] = parts else { return };
    let mut items = inner.iter().copied().filter(|part| !is_separator(*part));
    let Some(last) = items.next_back() else {
        return plan.close(*closer, Break::Never, Indent::like(*opener));
    };
    let hugs = (style.hugs)(last) && !items.clone().any(style.hugs);
    let span = Span::new(opener.first(), if hugs { last.first() } else { closer.first() });
    let group = plan.group(span, plan.was_broken(inner[0]));
    let indent = Indent::inside(*opener);
    plan.set(inner[0], Break::With(group), indent);
    let is_short = |item: Node<'_>| {
        let mut pieces = plan.source.pieces[item.first()..=item.last()].iter();
        (style.is_atom)(item) && pieces.all(|it| it.is_comment() || it.text.len() <= SHORT_ITEM)
    };
    let fills = items.chain([last]).all(is_short) || has_rows(plan, inner);
    separate(plan, inner, (!fills).then_some(group), indent);
    plan.close(*closer, Break::With(group), Indent::like(*opener));
}

/// Round brackets hold on to what is in them, unless the author ended the line after the first.
pub(crate) fn parenthesised(plan: &mut Plan<'_>, node: Node<'_>) {
    let [opener, inner, .., closer] = node.parts()[..] else { return };
    let line_end = if plan.was_broken(inner) { Break::Always } else { Break::Never };
    plan.set(inner, line_end, Indent::inside(opener));
    plan.close(closer, line_end, Indent::like(opener));
}

/// Items without brackets, as many to a line as fit.
pub(crate) fn separated(plan: &mut Plan<'_>, parts: &[Node<'_>], indent: Indent) {
    separate(plan, parts, None, indent);
}

/// The items that follow the first words of `owner`: on its line, or each on a line of its own, or
/// in the author's rows.
pub(crate) fn entries(plan: &mut Plan<'_>, owner: Node<'_>, parts: &[Node<'_>], one_each: bool) {
    let Some(&first) = parts.first() else { return };
    let indent = Indent::inside(owner);
    if !one_each && has_rows(plan, parts) {
        plan.fill(first, Span::until(first.last()), indent);
        return separate(plan, parts, None, indent);
    }
    let is_forced = one_each || plan.was_broken(first);
    let group = plan.group(Span::of(owner), is_forced);
    plan.set(first, Break::With(group), indent);
    separate(plan, parts, Some(group), indent);
}

fn is_separator(part: Node<'_>) -> bool {
    part.is(&[COMMA, SEMICOLON])
}

/// Whether the author has ended a line between two items.
fn has_rows(plan: &Plan<'_>, parts: &[Node<'_>]) -> bool {
    let is_broken = |pair: &[Node<'_>]| pair.iter().any(|&part| plan.was_broken(part));
    parts.windows(2).any(|pair| is_separator(pair[0]) && is_broken(pair))
}

fn separate(plan: &mut Plan<'_>, parts: &[Node<'_>], group: Option<GroupId>, indent: Indent) {
    for window in parts.windows(3).filter(|window| is_separator(window[1])) {
        let span = Span::new(window[0].first(), window[2].last());
        plan.beside(window[2], window[1], group.map_or(Break::IfNeeded(span), Break::With), indent);
    }
}

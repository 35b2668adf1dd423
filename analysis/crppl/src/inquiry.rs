//! How to answer an expression at some place in a file.
//!
//! An expression of the file is put in double brackets, which give it a belief where it stands.
//! So it is the very draw that later observations bear on, and it is evaluated only when the
//! program evaluates it. Any other is assigned to a fresh variable.

use rustc_hash::FxHashSet;
use surmise_core::{Inquiry, Request, WrongCall};
use surmise_syntax::ast::{AstNode, children, token};
use surmise_syntax::crppl::ast::{self, Expr, Stmt};
use surmise_syntax::crppl::kinds::*;
use surmise_syntax::{SyntaxNode, SyntaxToken, TextRange, TextSize};

use crate::program::Builtin;
use crate::request::parse;
use crate::unit::MAIN;

pub fn inquiry(
    root: &SyntaxNode,
    range: TextRange,
    expression: &str,
) -> Result<Inquiry, WrongCall> {
    let parsed =
        parse(expression).map_err(|why| WrongCall(format!("this is not one expression: {why}")))?;
    let parsed = parsed.syntax();
    let inside = |it: &SyntaxToken| !it.kind().is_trivia() && range.contains_range(it.text_range());
    let selected = tokens(root).filter(inside).map(|it| it.text_range()).reduce(TextRange::cover);
    let range = selected.unwrap_or(TextRange::empty(range.start().min(root.text_range().end())));
    let name = fresh_name(root, parsed);
    let Some(around) = surroundings(root, range) else {
        let request = Request { show: vec![on_one_line(parsed)], ..Request::default() };
        return Ok(Inquiry { request, ..Inquiry::default() });
    };
    if let Some(inquiry) = in_place(&around, range, &name) {
        return Ok(inquiry);
    }
    // A copy would draw afresh, and later observations would not bear on it.
    if selected.is_some() && (draws(parsed) || calls_a_function(root, parsed)) {
        let why = "the program does not evaluate this as one part, since its operators group \
                   otherwise; select one operand, or the whole chain";
        return Err(WrongCall(why.to_owned()));
    }
    let (at, text) = (gap(&around, range.start()), on_one_line(parsed));
    // In a query of its own, what a call observes does not bear on the program.
    Ok(match calls_a_function(root, parsed) {
        true => insertion(
            at,
            &format!("; query {{ {name} := {text} }} "),
            &name,
            &format!(" := {name};"),
        ),
        false => insertion(at, "; ", &name, &format!(" := {text};")),
    })
}

/// The smallest node that holds the range, unless that is in no function.
fn surroundings(root: &SyntaxNode, range: TextRange) -> Option<SyntaxNode> {
    // A cursor at the edge of a node is outside it.
    let holds = |node: &SyntaxNode| match range.is_empty() {
        true => {
            node.text_range().start() < range.start() && range.start() < node.text_range().end()
        }
        false => node.text_range().contains_range(range),
    };
    let nodes = std::iter::successors(Some(root.clone()), |node| node.children().find(holds));
    let around = nodes.last()?;
    let is_main = |it: ast::Function| it.name().is_some_and(|name| name.text() == MAIN);
    let is_outside = around.ancestors().any(|it| it.kind() == CONSTANT)
        || around == *root && children(root).any(is_main);
    (!is_outside).then_some(around)
}

fn in_place(around: &SyntaxNode, range: TextRange, fresh: &str) -> Option<Inquiry> {
    let is_name = token(around, IDENT).is_some_and(|name| name.text_range() == range);
    if is_name && matches!(around.kind(), VARIABLE | ASSIGN_STMT | PARAMETER) {
        return Some(Inquiry { watch: Some(range), ..Inquiry::default() });
    }
    let range = match Expr::cast(around.clone())? {
        Expr::Chain(chain) => is_grouped(&chain, range).then_some(range)?,
        // Choices chain to the right.
        Expr::Choice(choice) => {
            let starts =
                choice.options().any(|it| it.syntax().text_range().start() == range.start());
            (starts && around.text_range().end() == range.end()).then_some(range)?
        }
        _ if around.text_range() != range => return None,
        Expr::Call(_) if around.parent()?.kind() == CALL_STMT => {
            return Some(insertion(range.start(), "", fresh, " := "));
        }
        whole => {
            let inside = |it: &Expr| if let Expr::Paren(it) = it { it.inner() } else { None };
            std::iter::successors(Some(whole), inside).last()?.syntax().text_range()
        }
    };
    let edits = [(range.start(), "(("), (range.end(), "))")];
    Some(Inquiry {
        edits: edits.map(|(at, text)| (TextRange::empty(at), text.to_owned())).into(),
        watch: Some(range + TextSize::of("((")),
        ..Inquiry::default()
    })
}

/// Whether the range holds operands that brackets can join with no change of meaning.
fn is_grouped(chain: &ast::Chain, range: TextRange) -> bool {
    let operands = || chain.operands().map(|it| it.syntax().text_range());
    let operators = || chain.operators().map(|it| (it.kind(), it.text_range().start()));
    let joins = match operators().take_while(|it| it.1 < range.start()).last() {
        None | Some((AND | OR | PLUS, _)) => true,
        Some((STAR, _)) => !operators().any(|(kind, at)| kind == PERCENT && range.contains(at)),
        Some(_) => false,
    };
    joins
        && operands().any(|it| it.start() == range.start())
        && operands().any(|it| it.end() == range.end())
}

/// The nearest place for a statement: in front of the one that holds `offset`, or else behind the
/// one before it, which keeps it out of comments.
fn gap(around: &SyntaxNode, offset: TextSize) -> TextSize {
    let inside_end = |block: ast::Block| block.syntax().text_range().end() - TextSize::of('}');
    let inside_start = |block: &SyntaxNode| block.text_range().start() + TextSize::of('{');
    for node in around.ancestors() {
        let (start, is_block) = (node.text_range().start(), node.kind() == BLOCK);
        if is_block || node.parent().is_none() {
            let first =
                node.children().next().filter(|_| !is_block).map(|it| it.text_range().start());
            let first = first.unwrap_or(if is_block { inside_start(&node) } else { start });
            return match node.children().take_while(|it| it.text_range().end() <= offset).last() {
                // Nothing gets behind a `return`.
                Some(last) if token(&last, RETURN_KW).is_some() => last.text_range().start(),
                Some(last) => last.text_range().end(),
                None => first,
            };
        }
        if let Some(body) = ast::Function::cast(node.clone()).and_then(|it| it.body()) {
            return inside_start(body.syntax());
        }
        match Stmt::cast(node) {
            Some(Stmt::Do(it)) => {
                let body = it.body().filter(|body| body.syntax().text_range().end() <= offset);
                return body.map_or(start, inside_end);
            }
            Some(_) => return start,
            None => {}
        }
    }
    offset
}

fn insertion(at: TextSize, before: &str, watched: &str, after: &str) -> Inquiry {
    Inquiry {
        edits: vec![(TextRange::empty(at), [before, watched, after].concat())],
        watch: Some(TextRange::at(at + TextSize::of(before), TextSize::of(watched))),
        ..Inquiry::default()
    }
}

fn tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> {
    node.descendants_with_tokens().filter_map(|element| element.into_token())
}

fn on_one_line(expression: &SyntaxNode) -> String {
    let text =
        |it: SyntaxToken| if it.kind().is_trivia() { " ".to_owned() } else { it.text().to_owned() };
    tokens(expression).map(text).collect()
}

fn fresh_name(root: &SyntaxNode, expression: &SyntaxNode) -> String {
    let names = tokens(root).chain(tokens(expression)).filter(|it| it.kind() == IDENT);
    let taken: FxHashSet<_> = names.map(|it| it.text().to_owned()).collect();
    let mut name = "_it".to_owned();
    while taken.contains(&name) {
        name.push('_');
    }
    name
}

fn draws(expression: &SyntaxNode) -> bool {
    let builtin = |node| Builtin::named(ast::Call::cast(node)?.name()?.text());
    expression
        .descendants()
        .any(|it| it.kind() == CHOICE || builtin(it).is_some_and(Builtin::samples))
}

fn calls_a_function(root: &SyntaxNode, expression: &SyntaxNode) -> bool {
    let text = |name: SyntaxToken| name.text().to_owned();
    let defined: FxHashSet<_> =
        children::<ast::Function>(root).filter_map(|it| it.name()).map(text).collect();
    let called = expression.descendants().filter_map(|it| ast::Call::cast(it)?.name());
    called.map(text).any(|name| defined.contains(&name))
}

//! Evaluate Selection: which query and which step an expression at some place is about.

use surmise_core::{Inquiry, Request, SourceMap, WrongCall};
use surmise_syntax::ast::AstNode;
use surmise_syntax::pbc::ast;
use surmise_syntax::{SyntaxNode, TextRange};

use super::check::labels;
use super::hir::Probed;
use super::lower;
use super::request::cannot_show;

/// Nothing is edited: the expression is shown, within the query around it if there is one.
pub fn inquiry(
    root: &SyntaxNode,
    range: TextRange,
    expression: &str,
) -> Result<Inquiry, WrongCall> {
    let mut map = SourceMap::default();
    let (file, mut show) = (lower::file(root, &mut map), vec![expression.to_owned()]);
    let (_, probed) = lower::probe(expression, file.at).map_err(|why| cannot_show(&show, &why))?;
    let mut queries = file.queries.iter().zip(labels(&file));
    let around = queries.find(|it| map.range(it.0.whole).contains_range(range));
    if let (Probed::Value { step: None, .. }, Some(step)) = (probed, step_around(root, range)) {
        show[0] = format!("{}: {expression}", step.syntax().text());
    }
    let watch = around.as_ref().map(|it| map.range(it.0.at));
    let request = Request { show, query: around.map(|it| it.1.into()), ..Request::default() };
    Ok(Inquiry { edits: Vec::new(), request, watch })
}

/// That of the condition or question around the range, if it has just one.
fn step_around(root: &SyntaxNode, range: TextRange) -> Option<ast::Expr> {
    let inner =
        |node: &SyntaxNode| node.children().find(|it| it.text_range().contains_range(range));
    let step = |node: SyntaxNode| match ast::Setting::cast(node.clone()) {
        Some(it) => {
            it.values().next().filter(|_| it.word().is_some_and(|it| it.text() == "distribution"))
        }
        None => ast::Timed::cast(node).filter(|it| it.range().is_none())?.parts().next(),
    };
    std::iter::successors(inner(root), inner).find_map(step)
}

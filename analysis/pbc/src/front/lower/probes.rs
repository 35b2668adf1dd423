//! The text of an expression that a request shows.

use rustc_hash::FxHashMap;
use surmise_core::NodeId;
use surmise_syntax::ast::AstNode;
use surmise_syntax::pbc::kinds::TIMED;
use surmise_syntax::pbc::{SYNTAX, ast, parse_formula};

use super::{Lowering, text};
use crate::front::hir::Probed;

const NOT_ONE: &str = "it is not one term or formula";

/// Gives its text for a name, and what it is; or else what is wrong. All its parts are placed `at`
/// one spot.
pub fn probe(source: &str, at: NodeId) -> Result<(String, Probed), String> {
    let expr = read(source)?;
    let mut lowering = Lowering { place: &mut |_| at, parameters: FxHashMap::default() };
    let has_step = |it: &ast::Expr| it.syntax().descendants().any(|it| it.kind() == TIMED);
    let (step, value) = match &expr {
        ast::Expr::Timed(it) if it.range().is_none() => (it.parts().next(), it.parts().last()),
        _ => (None, Some(expr.clone())),
    };
    if let Some(value) = value.filter(|it| !has_step(it)) {
        let (name, step) = (text::line(value.syntax()), step.and_then(|it| lowering.expr(it)));
        return Ok((name, Probed::Value { step, expr: lowering.expr(value).ok_or(NOT_ONE)? }));
    }
    let (name, mut refusal) = (text::line(expr.syntax()), None);
    match lowering.conjuncts(expr, &mut refusal) {
        Some(each) => Ok((name, Probed::Timed(each))),
        None => Err(refusal.map_or(NOT_ONE.to_owned(), |it| it.message)),
    }
}

/// Only a query's grammar has steps, so it is read as a condition.
fn read(source: &str) -> Result<ast::Expr, String> {
    let parse = SYNTAX.parse(&format!(":- query ({source}\n)."));
    let whole = || {
        let [query] = parse.root().children().collect::<Vec<_>>().try_into().ok()?;
        let [item] = ast::Query::cast(query)?.items().collect::<Vec<_>>().try_into().ok()?;
        let ast::Item::Condition(condition) = item else { return None };
        ast::Paren::cast(condition.formula()?.syntax().clone())?.inner()
    };
    whole().filter(|_| parse.errors.is_empty()).ok_or_else(|| {
        // The messages of that parse would speak of the brackets around it.
        let plain = parse_formula(source).errors.into_iter().next();
        match plain.filter(|_| !source.contains(':')) {
            Some(error) => format!("{NOT_ONE}: {}", error.message),
            None => NOT_ONE.to_owned(),
        }
    })
}

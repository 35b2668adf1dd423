//! From the tree to a [`File`]. A law, a query or an entry of a directive that has a syntax error
//! is left out, so that one slip gives one message. Within the others no part is missing.

mod declarations;
mod formulas;
mod laws;
mod probes;
mod queries;
mod text;

use rustc_hash::{FxHashMap, FxHashSet};
use surmise_core::{Diagnostic, Name, NodeId, SourceMap};
use surmise_syntax::ast::{AstNode, has_error};
use surmise_syntax::pbc::ast;
use surmise_syntax::pbc::kinds::*;
use surmise_syntax::{SyntaxNode, SyntaxToken, TextRange};

pub use self::probes::probe;
use super::hir::{Expr, File, Form, Word};
use crate::codes::UNSUPPORTED as UNSUPPORTED_FORM;

pub fn file(root: &SyntaxNode, map: &mut SourceMap) -> File {
    let mut lowering =
        Lowering { place: &mut |range| map.add(range), parameters: FxHashMap::default() };
    let first = text::tokens(root).next().map(|it| it.text_range());
    let mut file = File {
        at: (lowering.place)(first.unwrap_or_default()),
        preamble: None,
        size: 0,
        sorts: Vec::new(),
        inclusions: Vec::new(),
        declarations: Vec::new(),
        removals: FxHashMap::default(),
        laws: Vec::new(),
        queries: Vec::new(),
        diagnostics: Vec::new(),
        has_syntax_error: has_error(root),
        unread: FxHashSet::default(),
        unfinished: FxHashSet::default(),
    };
    for node in root.children() {
        if let Some(directive) = ast::Directive::cast(node.clone()) {
            lowering.directive(&directive, &mut file);
        } else if has_error(&node) || lowering.item(&node, &mut file).is_none() {
            file.unread.extend(names(&node));
        }
    }
    file.preamble = preamble(root).map(|it| (lowering.place)(it));
    file
}

/// It ends where a line does, so that a line below it is inside nothing.
fn preamble(root: &SyntaxNode) -> Option<TextRange> {
    let declarations = root.children().skip_while(|it| it.kind() != DIRECTIVE);
    let last = declarations.take_while(|it| it.kind() == DIRECTIVE).last()?;
    let ends_line = |it: &SyntaxToken| it.kind() == WHITESPACE && it.text().contains(['\n', '\r']);
    let rest = std::iter::successors(last.next_sibling_or_token(), |it| it.next_sibling_or_token());
    let end = rest.take_while(|it| !it.as_token().is_some_and(ends_line)).last();
    Some(end.map_or(last.text_range(), |it| it.text_range().cover(last.text_range())))
}

/// A formula that stands in no file. All its parts are placed `at` one spot.
pub fn detached(root: &SyntaxNode, at: NodeId) -> Option<Expr> {
    let formula = surmise_syntax::ast::children(root).next()?;
    Lowering { place: &mut |_| at, parameters: FxHashMap::default() }.expr(formula)
}

struct Lowering<'p> {
    place: &'p mut dyn FnMut(TextRange) -> NodeId,
    /// Those of the macro at hand, each with its index.
    parameters: FxHashMap<Name, usize>,
}

impl Lowering<'_> {
    fn item(&mut self, node: &SyntaxNode, file: &mut File) -> Option<()> {
        if let Some(query) = ast::Query::cast(node.clone()) {
            match self.query(&query)? {
                Ok(query) => file.queries.push(query),
                Err(refusal) => {
                    file.diagnostics.push(*refusal);
                    return None;
                }
            }
            return Some(());
        }
        // A law that starts with a cardinality formula has it as its head, before any clause.
        let last = node.last_child().and_then(ast::Unsupported::cast);
        if let Some(form) = last.filter(|it| left_out_word(it).is_some()) {
            file.diagnostics.push(self.unsupported(&form));
            return None;
        }
        let law = self.law(&ast::Law::cast(node.clone())?)?;
        // A misplaced table is not also missing.
        if !matches!(law.form, Form::Table { .. }) {
            let tables = node.descendants().filter(|it| it.kind() == TABLE);
            file.unread.extend(tables.flat_map(|it| names(&it)));
        }
        file.laws.push(law);
        Some(())
    }

    fn unsupported(&mut self, form: &ast::Unsupported) -> Diagnostic<NodeId> {
        let Some(word) = left_out_word(form) else {
            let message = "cardinality formulas are not supported";
            return Diagnostic::error(UNSUPPORTED_FORM, self.at(form), message)
                .with_note("help: say it with the quantifiers `[/\\X | F]` and `[\\/X | F]`");
        };
        let help = match word.text() {
            "include" => "put the text of that file here",
            "rigid" => "declare the constant with the kind `rigid`",
            "unless" => "declare an `abnormalFluent`, and put its negation in the body",
            "possibly" => "write `default F` for `possibly caused F`",
            "observed" => "put the observation in a query, as in `0: F`",
            "strong_noconcurrency" => "`noconcurrency` allows at most one action at a step",
            _ => "in place of an additive constant, write `a causes c = N + 1 if c = N`",
        };
        let form = if word.text() == "rigid" { "the law " } else { "" };
        let message = format!("{form}`{}` is not supported", word.text());
        Diagnostic::error(UNSUPPORTED_FORM, self.word(&word).at, message)
            .with_note(format!("help: {help}"))
    }

    fn at(&mut self, node: &impl AstNode) -> NodeId {
        (self.place)(node.syntax().text_range())
    }

    fn word(&mut self, token: &SyntaxToken) -> Word {
        Word { at: (self.place)(token.text_range()), text: token.text().into() }
    }

    fn words(&mut self, tokens: impl Iterator<Item = SyntaxToken>) -> Vec<Word> {
        tokens.filter(|it| it.kind() == IDENT).map(|it| self.word(&it)).collect()
    }
}

/// A cardinality formula has none.
fn left_out_word(form: &ast::Unsupported) -> Option<SyntaxToken> {
    form.word().filter(|it| it.text().starts_with(|c: char| c.is_ascii_alphabetic()))
}

fn names(node: &SyntaxNode) -> impl Iterator<Item = Name> + use<> {
    text::tokens(node).filter(|it| it.kind() == IDENT).map(|it| it.text().into())
}

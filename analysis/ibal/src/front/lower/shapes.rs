//! Tuples, records and constructors, which expressions and patterns share; and patterns.

use rustc_hash::FxHashMap;
use surmise_core::wording::count;
use surmise_core::{Diagnostic, Edit, Name, NodeId};
use surmise_syntax::ast::{AstNode, children};
use surmise_syntax::ibal::ast;
use surmise_syntax::{SyntaxNode, SyntaxToken};

use super::expressions::literal;
use super::{Known, Lowerer};
use crate::codes::{UNDEFINED_VARIABLE, WRONG_ARITY};
use crate::front::hir::*;
use crate::program::{ConstructorId, VariableId};

impl Lowerer<'_> {
    /// After an error it gives only the parts.
    pub(super) fn shape<N: AstNode, T>(
        &mut self,
        node: &SyntaxNode,
        at: NodeId,
        mut part: impl FnMut(&mut Self, N) -> T,
    ) -> Result<Shape<T>, Vec<T>> {
        if let Some(record) = ast::Record::cast(node.clone()) {
            return Ok(Shape::Record(self.fields(&record, part)));
        }
        let parts: Vec<_> = children(node).map(|it| part(self, it)).collect();
        let Some(name) = ast::Construction::cast(node.clone()).and_then(|it| it.name()) else {
            return Ok(Shape::Tuple(parts));
        };
        match self.constructor(&name, parts.len(), at) {
            Some(constructor) => Ok(Shape::Constructor(constructor, parts)),
            None => Err(parts),
        }
    }

    /// A field that comes again is reported and left out.
    pub(super) fn fields<N: AstNode, T>(
        &mut self,
        record: &ast::Record,
        mut part: impl FnMut(&mut Self, N) -> T,
    ) -> Vec<(Label, T)> {
        let (mut fields, mut seen) = (Vec::new(), FxHashMap::default());
        for field in record.fields() {
            let Some((name, value)) = field.name().zip(children(field.syntax()).next()) else {
                continue;
            };
            let (label, value) = (self.label(&name), part(self, value));
            if let Some(&first) = seen.get(&label.name) {
                let message = format!("the field `{}` comes twice", label.name);
                self.report_duplicate(label.at, Some(first), message);
            } else {
                seen.insert(label.name.clone(), label.at);
                fields.push((label, value));
            }
        }
        fields
    }

    pub(super) fn label(&mut self, name: &SyntaxToken) -> Label {
        Label { name: name.text().into(), at: self.place(name.text_range()) }
    }

    fn constructor(
        &mut self,
        name: &SyntaxToken,
        found: usize,
        at: NodeId,
    ) -> Option<ConstructorId> {
        let text = name.text();
        let Some(&Known { id, at: defined, arity }) = self.constructors.get(text) else {
            self.report_unknown_constructor(name, found);
            return None;
        };
        let needed = arity?;
        if needed == found {
            return Some(id);
        }
        let message = format!("`{text}` has {}, but is given {found}", count(needed, "field"));
        let error = Diagnostic::error(WRONG_ARITY, at, message);
        let related = format!("`{text}` is defined here");
        self.report(defined.into_iter().fold(error, |it, at| it.with_related(at, &related)));
        None
    }

    fn report_unknown_constructor(&mut self, name: &SyntaxToken, parts: usize) {
        if self.damage.doubts(name.text()) {
            return;
        }
        let Label { name, at } = self.label(name);
        let message = format!("there is no constructor `{name}`");
        let error = Diagnostic::error(UNDEFINED_VARIABLE, at, message);
        let candidates = self.constructors.keys().map(Name::as_str).chain(["true", "false"]);
        let error = match self.suggestions.closest(&name, candidates) {
            None => error.with_note(format!(
                "help: declare it in a `data` type, or write the symbol `'{name}`"
            )),
            meant => error.with_suggestion(at, meant),
        };
        let symbol = format!("'{name}");
        self.report(match parts {
            0 => error.with_fix(
                format!("Change to the symbol `{symbol}`"),
                vec![Edit::Replace(at, symbol)],
            ),
            _ => error,
        });
    }

    /// Leaves the pattern's names in scope.
    pub(super) fn whole_pattern(&mut self, pattern: ast::Pattern) -> Pattern {
        self.pattern(pattern, self.scope.next_variable())
    }

    fn pattern(&mut self, pattern: ast::Pattern, first: VariableId) -> Pattern {
        if let ast::Pattern::Paren(it) = &pattern
            && let Some(inner) = children(it.syntax()).next()
        {
            return self.pattern(inner, first);
        }
        let at = self.place_of(&pattern);
        let kind = match &pattern {
            ast::Pattern::Wildcard(_) => Some(PatternKind::Any),
            ast::Pattern::Binder(it) => {
                it.name().map(|name| PatternKind::Bind(self.bind_once(&name, first, "pattern")))
            }
            ast::Pattern::Literal(it) => literal(it).map(PatternKind::Literal),
            ast::Pattern::Paren(_) => None,
            _ => (self.shape(pattern.syntax(), at, |this, part| this.pattern(part, first)).ok())
                .map(PatternKind::Shape),
        };
        Pattern { at, kind: kind.unwrap_or(PatternKind::Broken) }
    }
}

//! The types of patterns, and what a `case` or an `obs` makes of them.

use surmise_core::{Diagnostic, Edit, NodeId};

use super::messages::Need;
use super::{Inferrer, literal_type};
use crate::codes::REDUNDANT_OBSERVATION;
use crate::front::coverage::Unmatched;
use crate::front::hir::*;
use crate::front::types::{Head, Kind, TypeId};

impl<'f> Inferrer<'f> {
    pub(super) fn case<T>(
        &mut self,
        case: &'f Case<T>,
        unmatched: Unmatched,
        mut result: impl FnMut(&mut Self, &'f T),
    ) {
        let (subject, mut is_sound) = (self.subject(&case.subject), true);
        for (pattern, arm) in &case.arms {
            is_sound &= self.pattern(pattern, subject, case.subject.at);
            result(self, arm);
        }
        if is_sound {
            self.coverage.check(case, unmatched, &mut self.diagnostics);
        }
    }

    pub(super) fn observation(&mut self, keyword: NodeId, subject: &'f Expr, pattern: &Pattern) {
        let found = self.subject(subject);
        if !self.pattern(pattern, found, subject.at) || !self.matches_everything(pattern) {
            return;
        }
        let message = "this observation tells nothing, since its pattern matches every value";
        let mut warning = Diagnostic::warning(REDUNDANT_OBSERVATION, keyword, message);
        if let PatternKind::Bind(variable) = pattern.kind {
            let Binding { name, hides, .. } = self.binding(variable);
            warning =
                warning.with_related(pattern.at, format!("this binds a new `{name}`")).with_note(
                    format!("help: to compare with a variable, write `obs (… == {name}) = true`"),
                );
            if *hides {
                let is_closed = matches!(
                    subject.kind,
                    ExprKind::Variable(_) | ExprKind::Field(..) | ExprKind::Call(..)
                );
                let [open, close] = if is_closed { ["(", ""] } else { ["((", ")"] };
                let edits = vec![
                    Edit::InsertBefore(subject.at, open.into()),
                    Edit::InsertAfter(subject.at, format!("{close} == {name})")),
                    Edit::Replace(pattern.at, "true".into()),
                ];
                warning = warning.with_fix(format!("Compare with the earlier `{name}`"), edits);
            }
        }
        self.diagnostics.push(warning);
    }

    /// Patterns must agree with each other even where the subject has an error.
    fn subject(&mut self, subject: &'f Expr) -> TypeId {
        let found = self.expr(subject);
        if self.types.kind(found) == Kind::Unknown { self.types.variable() } else { found }
    }

    /// Says whether the pattern has no error.
    fn pattern(&mut self, pattern: &Pattern, value: TypeId, subject: NodeId) -> bool {
        let need = Need::Pattern(subject);
        let (whole, parts, fits) = match &pattern.kind {
            PatternKind::Broken => return false,
            PatternKind::Any => return true,
            PatternKind::Bind(variable) => {
                self.set(*variable, value);
                return true;
            }
            PatternKind::Literal(it) => return self.fit(literal_type(it), value, pattern.at, need),
            PatternKind::Shape(Shape::Record(fields)) => {
                let before = self.diagnostics.len();
                let mut is_sound = true;
                for (label, part) in fields {
                    let field = match self.diagnostics.len() == before {
                        true => self.field(value, label, pattern.at),
                        false => TypeId::UNKNOWN,
                    };
                    is_sound &= self.pattern(part, field, subject);
                }
                return is_sound && self.diagnostics.len() == before;
            }
            PatternKind::Shape(Shape::Tuple(parts)) => match self.types.kind(value) {
                whole @ Kind::Built(Head::Tuple, it) if it.len() == parts.len() => {
                    (whole, parts, true)
                }
                _ => {
                    let unknowns = self.variables(parts.len());
                    let tuple = self.types.build(Head::Tuple, &unknowns);
                    (self.types.kind(tuple), parts, self.fit(tuple, value, pattern.at, need))
                }
            },
            PatternKind::Shape(Shape::Constructor(id, parts)) => {
                let maker = self.constructor(*id);
                let maker = self.types.kind(maker);
                (maker, parts, self.fit(self.part(maker, parts.len()), value, pattern.at, need))
            }
        };
        (parts.iter().enumerate()).fold(fits, |is_sound, (index, part)| {
            is_sound & self.pattern(part, self.part(whole, index), subject)
        })
    }

    fn matches_everything(&self, pattern: &Pattern) -> bool {
        let all = |parts: &[Pattern]| parts.iter().all(|part| self.matches_everything(part));
        match &pattern.kind {
            PatternKind::Any | PatternKind::Bind(_) => true,
            PatternKind::Broken | PatternKind::Literal(_) => false,
            PatternKind::Shape(Shape::Tuple(parts)) => all(parts),
            PatternKind::Shape(Shape::Record(fields)) => {
                fields.iter().all(|(_, part)| self.matches_everything(part))
            }
            PatternKind::Shape(Shape::Constructor(id, parts)) => {
                self.declared.siblings(*id).len() == 1 && all(parts)
            }
        }
    }
}

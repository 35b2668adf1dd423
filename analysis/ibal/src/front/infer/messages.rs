//! Type errors: what was found, what was needed, and why.

use surmise_core::wording::count;
use surmise_core::{Diagnostic, Name, NodeId};

use super::Inferrer;
use crate::codes::{TYPE_ERROR, WRONG_ARITY};
use crate::front::hir::*;
use crate::front::types::{Head, Kind, Mismatch, Printer, TypeId};
use crate::program::VariableId;

/// How much of a type a message spells out.
const TYPE_WIDTH: usize = 60;

/// Why a type is needed.
#[derive(Clone, Copy)]
pub(super) enum Need<'f> {
    /// Of an operator or keyword.
    Operand(&'static str),
    /// With the place of the other side.
    Comparison(NodeId),
    Branch {
        noun: &'static str,
        first: NodeId,
    },
    Argument {
        callee: &'f Expr,
        index: usize,
    },
    /// Of a constructor.
    Field {
        name: &'f Name,
        index: usize,
    },
    Annotation(NodeId),
    /// What calls within the function, or its group, take it to give.
    Result(VariableId),
    /// With the place of what is matched.
    Pattern(NodeId),
}

impl<'f> Inferrer<'f> {
    /// Unifies the types, and says whether that worked.
    pub(super) fn fit(
        &mut self,
        found: TypeId,
        needed: TypeId,
        at: NodeId,
        need: Need<'f>,
    ) -> bool {
        let Err(mismatch) = self.types.unify(found, needed) else { return true };
        self.diagnostics.push(self.mismatch([found, needed], mismatch, at, need));
        false
    }

    fn printer(&self) -> Printer<'_> {
        Printer::new(&self.types, self.declared, TYPE_WIDTH)
    }

    #[cold]
    fn mismatch(
        &self,
        [found, needed]: [TypeId; 2],
        mismatch: Mismatch,
        at: NodeId,
        need: Need<'f>,
    ) -> Diagnostic<NodeId> {
        let mut printer = self.printer();
        let (wanted, actual) = (printer.phrase(needed), printer.phrase(found));
        let (reason, related) = self.reason(need, &wanted);
        let this = if matches!(need, Need::Pattern(_)) { "this pattern fits" } else { "this is" };
        let clash = format!("{reason}, but {this} {actual}");
        let (message, note) = match mismatch {
            Mismatch::Infinite => (
                format!("this would need an infinite type: {clash}"),
                Some("help: a value that holds its own kind needs a `data` type".to_owned()),
            ),
            Mismatch::Lacks { record, field } => {
                let record = printer.print(record);
                (clash, Some(format!("`{record}` has no field `{field}`.")))
            }
            Mismatch::Differ { found: part, needed: other } => {
                let (other, part) = (printer.phrase(other), printer.phrase(part));
                let is_inside = part != actual || other != wanted;
                (clash, is_inside.then(|| format!("It has {part} in place of {other}.")))
            }
        };
        let mut error = Diagnostic::error(TYPE_ERROR, at, message);
        error.notes.extend(note);
        related.into_iter().fold(error, |error, (at, message)| error.with_related(at, message))
    }

    /// The first half of the sentence, and the place that bears it out.
    fn reason(&self, need: Need<'f>, wanted: &str) -> (String, Option<(NodeId, String)>) {
        let evidence = |at| Some((at, format!("this is {wanted}")));
        match need {
            Need::Operand("if") => (format!("a condition must be {wanted}"), None),
            Need::Operand(operator) => (format!("`{operator}` needs {wanted}"), None),
            Need::Comparison(other) => {
                (format!("the other side of the comparison is {wanted}"), evidence(other))
            }
            Need::Branch { noun, first } => {
                (format!("an earlier {noun} is {wanted}"), evidence(first))
            }
            Need::Argument { callee, index } => {
                let function = callee_name(callee, self.bindings);
                let argument = match callee.kind {
                    ExprKind::Variable(it) => self.arguments[it.0 as usize].get(index),
                    _ => None,
                };
                let Some(Binding { name, at, .. }) = argument.map(|&it| self.binding(it)) else {
                    return (format!("{function} needs {wanted} as argument {}", index + 1), None);
                };
                let related = (*at, format!("the argument `{name}`"));
                (format!("{function} needs {wanted} for `{name}`"), Some(related))
            }
            Need::Field { name, index } => {
                (format!("`{name}` needs {wanted} as field {}", index + 1), None)
            }
            Need::Annotation(at) => (
                format!("the annotation asks for {wanted}"),
                Some((at, "the annotation".to_owned())),
            ),
            Need::Result(function) => {
                let Binding { name, at, .. } = self.binding(function);
                let related = (*at, format!("`{name}` is defined here"));
                (format!("the result of `{name}` is used as {wanted}"), Some(related))
            }
            Need::Pattern(subject) => (
                format!("the value to match is {wanted}"),
                Some((subject, "the value comes from here".to_owned())),
            ),
        }
    }

    #[cold]
    pub(super) fn report_missing_field(&mut self, record: TypeId, label: &Label, at: NodeId) {
        let (name, mut printer) = (&label.name, self.printer());
        let message = match self.types.kind(record) {
            Kind::Built(Head::Record(_), _) => {
                format!("the record `{}` has no field `{name}`", printer.print(record))
            }
            _ => format!("the field `{name}` needs a record, not {}", printer.phrase(record)),
        };
        let fields = self.types.field_names(record).iter().map(Name::as_str);
        let meant = self.suggestions.closest(name, fields);
        let error = Diagnostic::error(TYPE_ERROR, at, message);
        self.diagnostics.push(error.with_suggestion(label.at, meant));
    }

    #[cold]
    pub(super) fn report_wrong_call(
        &mut self,
        callee: &Expr,
        id: TypeId,
        given: usize,
        at: NodeId,
    ) {
        let name = callee_name(callee, self.bindings);
        let mut error = match self.types.kind(id) {
            Kind::Built(Head::Function, parts) => {
                let takes = count(parts.len() - 1, "argument");
                Diagnostic::error(
                    WRONG_ARITY,
                    at,
                    format!("{name} takes {takes}, but is given {given}"),
                )
                .with_note(format!("Its type is `{}`.", self.printer().print(id)))
            }
            _ => {
                let found = self.printer().phrase(id);
                let message = format!("only a function can be called, but this is {found}");
                Diagnostic::error(TYPE_ERROR, callee.at, message)
            }
        };
        if let ExprKind::Variable(variable) = callee.kind {
            error =
                error.with_related(self.binding(variable).at, format!("{name} is defined here"));
        }
        self.diagnostics.push(error);
    }
}

fn callee_name(callee: &Expr, bindings: &[Binding]) -> String {
    match &callee.kind {
        ExprKind::Variable(variable) => format!("`{}`", bindings[variable.0 as usize].name),
        ExprKind::Field(_, label) => format!("`{}`", label.name),
        _ => "the function".to_owned(),
    }
}

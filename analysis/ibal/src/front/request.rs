//! The program that a request asks about. What it shows goes through the same checks as the file.

use surmise_core::{Diagnostic, NodeId, Request, WrongCall};
use surmise_syntax::ibal::parse_expression;

use super::hir::{Binding, Expr, ExprKind, Prefix, Role};
use super::infer::infer;
use super::{Linked, emit, lower, watched};
use crate::program::{Program, Sort, VariableId};

pub fn prepare(linked: &Linked, request: &Request) -> Result<Program, WrongCall> {
    let shown = if watched(request).is_some() { &[] } else { &request.show[..] };
    let mut draft = Draft::new(linked, !shown.is_empty())?;
    for text in shown {
        let refuse = |why| WrongCall(format!("cannot show `{text}`: {why}"));
        draft.show(text, Wanted::Anything).map_err(refuse)?;
    }
    Ok(draft.finish())
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Anything,
    Condition,
}

/// A program to which expressions are being added.
pub struct Draft<'d> {
    linked: &'d Linked,
    program: Program,
    bindings: Vec<Binding>,
    sorts: Vec<Sort>,
}

impl<'d> Draft<'d> {
    /// With `names_result`, the last expression is `result`, unless a definition has that name.
    pub fn new(linked: &'d Linked, names_result: bool) -> Result<Self, WrongCall> {
        let Linked { file, checked } = linked;
        if checked.has_errors {
            return Err(WrongCall("the program has errors, so it cannot run".into()));
        }
        let (mut program, mut bindings) = (emit::program(file), file.bindings.clone());
        let mut sorts = checked.typing.sorts.clone();
        if let Some(result) = file.result.as_ref().filter(|_| names_result) {
            let variable = VariableId(bindings.len() as u32);
            bindings.push(Binding {
                name: "result".into(),
                at: result.at,
                role: Role::Value,
                hides: false,
            });
            sorts.push(Sort::Other);
            program.visible.insert(0, variable);
            program.result_name = Some(variable);
        }
        Ok(Self { linked, program, bindings, sorts })
    }

    /// A text that is refused, with the reason, leaves no trace.
    pub fn show(&mut self, text: &str, wanted: Wanted) -> Result<(), String> {
        let shown = self.checked(text, wanted);
        self.bindings.truncate(self.sorts.len());
        self.program.shown.push((text.to_owned(), emit::expr(&shown?)));
        Ok(())
    }

    fn checked(&mut self, text: &str, wanted: Wanted) -> Result<Expr, String> {
        let (file, parse) = (&self.linked.file, parse_expression(text));
        if let Some(error) = parse.errors.first() {
            return Err(error.message.clone());
        }
        let (shown, found) =
            lower::shown(file, &parse.root(), &self.program.visible, &mut self.bindings);
        refuse_errors(&found)?;
        // Each is checked alone with the file, since it may settle a type that the file left open.
        let check = |expr: &Expr| infer(file, &self.bindings, self.program.result_name, Some(expr));
        let negated = Expr { at: shown.at, kind: ExprKind::Prefix(Prefix::Not, Box::new(shown)) };
        let ExprKind::Prefix(_, shown) = &negated.kind else { unreachable!("it was just made") };
        let (typing, found) = check(if wanted == Wanted::Condition { &negated } else { shown });
        if wanted == Wanted::Condition && refuse_errors(&found).is_err() {
            refuse_errors(&check(shown).1)?;
            return Err("it needs a `Bool`, such as a comparison with `==`".to_owned());
        }
        refuse_errors(&found)?;
        self.sorts.extend(&typing.sorts[self.sorts.len()..]);
        let ExprKind::Prefix(_, shown) = negated.kind else { unreachable!("it was just made") };
        Ok(*shown)
    }

    pub fn finish(self) -> Program {
        let variables = self.bindings.iter().zip(self.sorts);
        let variables = variables.map(|(it, sort)| emit::variable(it, sort)).collect();
        Program { variables, ..self.program }
    }
}

fn refuse_errors(found: &[Diagnostic<NodeId>]) -> Result<(), String> {
    found.iter().find(|it| it.is_error()).map_or(Ok(()), |it| Err(it.message.clone()))
}

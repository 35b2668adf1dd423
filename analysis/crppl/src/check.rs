//! The checks that one unit and its context settle: names, calls and unused variables.

use rustc_hash::FxHashMap;
use surmise_core::wording::count;
use surmise_core::{Diagnostic, Edit, Name, NodeId};

use crate::codes::*;
use crate::constraints::{Constraint, constraints};
use crate::context::{Context, Meaning, Target};
use crate::fixes;
use crate::program::{Expr, ExprKind, Stmt, StmtKind};
use crate::unit::{CalleeId, Damage, Lowered, NameId, OUT, Role, Unit, Uses};

/// Each of some fixes looks at the whole unit, so a unit gets only so many.
const MOST_SEARCHES: usize = 50;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Checked {
    pub constraints: Vec<Constraint>,
    /// The `observe`s and the calls that no `query` of this unit surrounds.
    pub unguarded_observations: Vec<NodeId>,
    pub unguarded_calls: Vec<(CalleeId, NodeId)>,
    /// Whether the unit itself has a choice, a `flip` or a `uniform`.
    pub samples: bool,
    pub has_errors: bool,
}

pub fn check(unit: &Unit, context: &Context) -> (Checked, Vec<Diagnostic<NodeId>>) {
    let checked = Checked { constraints: constraints(unit, context), ..Checked::default() };
    let mut checker = Checker { unit, context, checked, diagnostics: Vec::new(), searches: 0 };
    checker.parameters();
    for (id, ((name, uses), meaning)) in unit.names.iter().zip(&context.names).enumerate() {
        checker.name(id, name, uses, meaning);
    }
    for statement in &unit.body {
        statement.walk(&mut |statement, in_query| checker.statement(statement, in_query));
    }
    for expression in &unit.expressions {
        expression.walk(&mut |part| checker.expression(part, false, true));
    }
    let Checker { mut checked, mut diagnostics, .. } = checker;
    diagnostics.sort_by_key(|diagnostic| diagnostic.at);
    checked.has_errors = unit.damage != Damage::None || diagnostics.iter().any(|d| d.is_error());
    (checked, diagnostics)
}

struct Checker<'u> {
    unit: &'u Unit,
    context: &'u Context,
    checked: Checked,
    diagnostics: Vec<Diagnostic<NodeId>>,
    searches: usize,
}

impl Checker<'_> {
    fn parameters(&mut self) {
        let unit = self.unit;
        if unit.is_main() && !unit.parameters.is_empty() {
            self.diagnostics.push(
                Diagnostic::error(WRONG_ARITY, unit.at, "`main` takes no parameters")
                    .with_note("help: make each a `const`, which `--set` can change"),
            );
        }
        let mut first_places = FxHashMap::default();
        let mut report = |at, first, message| {
            let clash = Diagnostic::error(DUPLICATE_DEFINITION, at, message);
            self.diagnostics.push(clash.with_related(first, "the parameter"));
        };
        for &(id, at) in &unit.parameters {
            let (name, first) = (unit.name_of(id), *first_places.entry(id).or_insert(at));
            if first != at {
                report(at, first, format!("`{}` already has a parameter `{name}`", unit.name));
                continue;
            }
            let last_parameter = unit.parameters[unit.parameters.len() - 1].1;
            for again in unit.names[id].declarations.iter().filter(|d| d.at > last_parameter) {
                let message = format!("`{name}` is a parameter, so it cannot be declared again");
                report(again.at, first, message);
            }
        }
    }

    fn search<T>(&mut self, find: impl FnOnce(&Unit, &Context) -> Option<T>) -> Option<T> {
        self.searches += 1;
        (self.searches <= MOST_SEARCHES).then(|| find(self.unit, self.context))?
    }

    fn name(&mut self, id: NameId, name: &Name, uses: &Uses, meaning: &Meaning) {
        let owner = &self.unit.name;
        let (message, suggestion) = match (meaning, self.unit.role) {
            (Meaning::Variable { maybe_read: false }, _) => return self.unused(id, name, uses),
            (Meaning::Variable { .. } | Meaning::Constant | Meaning::Doubtful, _) => return,
            (Meaning::LaterConstant, _) => {
                (format!("`{name}` is not defined yet: a constant uses only those above it"), &None)
            }
            (Meaning::Undefined { suggestion }, Role::Constant) => {
                (format!("there is no constant named `{name}`"), suggestion)
            }
            (Meaning::Undefined { suggestion }, _) => {
                (format!("`{name}` is set nowhere in `{owner}`, and is no constant"), suggestion)
            }
        };
        let declaration = match meaning {
            Meaning::Undefined { .. } => self.search(|unit, it| fixes::declaration(unit, it, id)),
            _ => None,
        };
        self.diagnostics.extend(uses.reads.iter().map(|&at| {
            let mut error = Diagnostic::error(UNDEFINED_VARIABLE, at, &message)
                .with_suggestion(at, suggestion.as_deref());
            error.fixes.extend(declaration.clone());
            error
        }));
    }

    fn unused(&mut self, id: NameId, name: &Name, uses: &Uses) {
        if !uses.reads.is_empty() || self.unit.is_main() || name == OUT || name.starts_with('_') {
            return;
        }
        let is_parameter = self.unit.parameters.last().is_some_and(|&(_, last)| uses.first <= last);
        let noun = if is_parameter { "parameter" } else { "variable" };
        let message = format!("the {noun} `{name}` is never read");
        let mut warning = Diagnostic::warning(UNUSED_VARIABLE, uses.first, message);
        let quiet_name = format!("_{name}");
        if !self.unit.names.contains_key(quiet_name.as_str()) {
            let edits = uses.writes.iter().map(|&at| Edit::Replace(at, quiet_name.clone()));
            warning = warning
                .with_note(format!("help: if that is meant, name it `{quiet_name}`"))
                .with_fix(format!("Rename to `{quiet_name}`"), edits.collect());
        }
        warning.fixes.extend(self.search(|unit, context| fixes::removal(unit, context, id)));
        self.diagnostics.push(warning);
    }

    fn statement(&mut self, statement: &Stmt<Lowered>, in_query: bool) {
        match &statement.kind {
            StmtKind::Observe { .. } if !in_query => {
                self.checked.unguarded_observations.push(statement.at);
            }
            StmtKind::Choice { .. } => self.checked.samples = true,
            StmtKind::Return { result: Some((_, value)), .. } => self.sets_result(value.at),
            StmtKind::Assign { target, name, value } if self.unit.name_of(*target) == OUT => {
                self.sets_result(value.as_ref().map_or(*name, |value| value.at));
            }
            _ => {}
        }
        let is_call = matches!(statement.kind, StmtKind::Call(_));
        for outermost in statement.expressions() {
            outermost.walk(&mut |part| {
                self.expression(part, in_query, !(is_call && std::ptr::eq(part, outermost)));
            });
        }
    }

    fn sets_result(&mut self, at: NodeId) {
        if self.unit.is_void {
            let message = format!("`{}` is `void`, so it cannot set a result", self.unit.name);
            self.diagnostics.push(
                Diagnostic::error(TYPE_ERROR, at, message)
                    .with_note("help: remove `void`, or put the result's type in its place"),
            );
        }
    }

    fn expression(&mut self, expression: &Expr<Lowered>, in_query: bool, is_used: bool) {
        let at = expression.at;
        match &expression.kind {
            ExprKind::Choice { .. } => self.samples(at),
            ExprKind::Call { callee, name, arguments } => {
                if !in_query {
                    self.checked.unguarded_calls.push((*callee, at));
                }
                self.call(*callee, *name, at, arguments, is_used);
            }
            _ => {}
        }
    }

    fn call(
        &mut self,
        callee: CalleeId,
        name_at: NodeId,
        at: NodeId,
        arguments: &[Expr<Lowered>],
        is_used: bool,
    ) {
        let (name, given) = (&self.unit.callees[callee], arguments.len());
        let arity = match &self.context.callees[callee] {
            Target::Doubtful => return,
            Target::Undefined { suggestion } => {
                let message = format!("there is no function named `{name}`");
                let mut error = Diagnostic::error(UNDEFINED_FUNCTION, name_at, message)
                    .with_suggestion(name_at, suggestion.as_deref());
                error.fixes.extend(fixes::function(self.unit, name, arguments));
                return self.diagnostics.push(error);
            }
            Target::Builtin(builtin) => {
                if builtin.samples() {
                    self.samples(at);
                }
                builtin.arity()
            }
            &Target::Function { arity, is_void } => {
                if self.unit.role == Role::Constant {
                    self.type_error(at, format!("a constant cannot call the function `{name}`"));
                } else if is_void && is_used {
                    self.type_error(at, format!("`{name}` is `void`, so it gives no result"));
                }
                arity
            }
        };
        if given != arity {
            let message =
                format!("`{name}` takes {}, but is given {given}", count(arity, "argument"));
            self.diagnostics.push(Diagnostic::error(WRONG_ARITY, at, message));
        }
    }

    fn samples(&mut self, at: NodeId) {
        self.checked.samples = true;
        if self.unit.role == Role::Constant {
            self.type_error(at, "a constant cannot sample: it has one value in every run".into());
        }
    }

    fn type_error(&mut self, at: NodeId, message: String) {
        self.diagnostics.push(Diagnostic::error(TYPE_ERROR, at, message));
    }
}

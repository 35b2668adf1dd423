//! The fixes that add what a unit lacks, or take away what it does not use.

use surmise_core::{Edit, Fix, NodeId};

use crate::constraints::expected_type;
use crate::context::{Context, Target};
use crate::export::text::Text;
use crate::program::{Expr, ExprKind, StmtKind, Type};
use crate::unit::{Lowered, NameId, OUT, Role, Unit};

type Found = Option<Fix<Edit<NodeId>>>;

/// Declares a variable, or defines a constant for another constant.
pub fn declaration(unit: &Unit, context: &Context, id: NameId) -> Found {
    let (name, ty) = (unit.name_of(id), expected_type(unit, context, id));
    if unit.is_void && name == OUT {
        return None;
    }
    let keyword = match ty {
        Type::Number => "rat",
        Type::Boolean => "bool",
        Type::String => "string",
    };
    let (title, edit) = match unit.role {
        Role::Constant => {
            let text = format!("const {name} = {};", Text::starting_value(ty));
            (format!("Add the constant `{name}`"), Edit::InsertAbove(unit.whole, text))
        }
        role => {
            let (first, text) = (unit.body.first()?.whole, format!("{keyword} {name};"));
            // The line of a function's first statement may be that of its heading.
            let edit = match role {
                Role::Function => Edit::InsertBefore(first, text + " "),
                _ => Edit::InsertAbove(first, text),
            };
            (format!("Declare the variable `{name}`"), edit)
        }
    };
    Some(Fix { title, edits: vec![edit] })
}

/// Adds a function that takes these arguments and does nothing.
pub fn function(unit: &Unit, name: &str, arguments: &[Expr<Lowered>]) -> Found {
    let mut parameters = Vec::new();
    for (position, argument) in (1..).zip(arguments) {
        let own = match argument.kind {
            ExprKind::Read(id) if unit.names[id].is_variable() => {
                Some(unit.name_of(id).to_string())
            }
            _ => None,
        };
        let mut parameter = own.unwrap_or_else(|| format!("argument{position}"));
        while parameters.contains(&parameter) {
            parameter.push('_');
        }
        parameters.push(parameter);
    }
    let text = format!("{name}({}) {{ skip }}", parameters.join(", "));
    let edit = match unit.role {
        Role::Constant => return None,
        Role::Function => Edit::InsertBelow(unit.whole, text),
        Role::TopLevel => Edit::InsertAbove(unit.whole, text),
    };
    Some(Fix { title: format!("Add the function `{name}`"), edits: vec![edit] })
}

/// Removes the assignments to a variable, unless one makes a call, which may observe.
pub fn removal(unit: &Unit, context: &Context, id: NameId) -> Found {
    let is_call = |part: &Expr<Lowered>| matches!(part.kind, ExprKind::Call { callee, .. } if !matches!(context.callees[callee], Target::Builtin(_)));
    let (mut edits, mut calls) = (Vec::new(), false);
    for statement in &unit.body {
        statement.walk(&mut |inner, _| {
            if matches!(inner.kind, StmtKind::Assign { target, .. } if target == id) {
                calls |= inner.expressions().any(|value| value.has_part(is_call));
                edits.push(Edit::Remove(inner.whole));
            }
        });
    }
    let title = format!("Remove the variable `{}`", unit.name_of(id));
    (!calls && edits.len() == unit.names[id].writes.len()).then_some(Fix { title, edits })
}

//! Outcomes as the language spells them.

use std::fmt::Write;
use std::sync::Arc;

use surmise_core::{Budget, Language, NoFiles, SourceMap, Stop};
use surmise_syntax::rankpl::SYNTAX;

use crate::code::RESULT;
use crate::compile::compile;
use crate::engine::{Fault, Machine, UNLIMITED, Watch};
use crate::hir::Unit;
use crate::value::{Kind, Value};
use crate::{RankPl, inquiry};

pub enum Unread {
    /// The text is no constant, for this reason.
    Invalid(String),
    Stop(Stop),
}

impl From<Stop> for Unread {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

/// The printed form of a constant expression.
pub fn read(text: &str, budget: &Budget) -> Result<String, Unread> {
    let source = returning(text)?;
    let unit = lower(&source);
    if let Some((variable, _)) = unit.facts.reads.first() {
        let name = &variable.name;
        return Err(Unread::Invalid(format!(
            "`{name}` is a variable, not a constant; a string is written `\"{name}\"`"
        )));
    }
    evaluate(unit, budget)
}

/// Like [`read`], but a bare word is a string, as it is in a table.
pub fn read_loosely(text: &str, budget: &Budget) -> Result<String, Unread> {
    let source = returning(text)?;
    let mut words = String::new();
    for (variable, _) in &lower(&source).facts.reads {
        let _ = write!(words, "{0} := \"{0}\";", variable.name);
    }
    evaluate(lower(&(words + &source)), budget)
}

fn returning(text: &str) -> Result<String, Unread> {
    Ok(format!("return {};", inquiry::on_one_line(text).map_err(|wrong| Unread::Invalid(wrong.0))?))
}

fn lower(source: &str) -> Unit {
    RankPl::lower(None, &SYNTAX.parse(source).root(), &mut SourceMap::default())
}

fn evaluate(unit: Unit, budget: &Budget) -> Result<String, Unread> {
    let invalid = |reason: &str| Err(Unread::Invalid(reason.to_owned()));
    if unit.facts.ranked {
        return invalid("a constant holds no choice and no `rank`");
    }
    if unit.facts.calls.iter().any(|call| call.builtin.is_none()) {
        return invalid("a constant calls nothing but built-ins");
    }
    let code = compile(&RankPl::link(&[Arc::new(unit)], &[]).0, budget)?;
    match Machine::new(&code, &NoFiles, budget).run(UNLIMITED, None, Watch::Nothing).0 {
        Ok(ranking) => {
            let Some(only) = ranking.returned.first() else { return invalid("it has no value") };
            budget.reserve(only.item[RESULT].printed_bytes())?;
            Ok(only.item[RESULT].to_string())
        }
        Err(Fault::Error(error)) => invalid(&error.message),
        Err(fault) => Err(fault.stop().into()),
    }
}

/// A constant on one line that prints as `value` does. The value must be small.
pub fn spell(value: &Value) -> String {
    match value {
        Value::Bool(_) | Value::Int(-2147483647..) => value.to_string(),
        Value::Collection(array) if array.kind() == Kind::Array => {
            format!("[{}]", array.items().iter().map(spell).collect::<Vec<_>>().join(", "))
        }
        // Outcomes go by their printed form, so a string can stand for any of them.
        _ => {
            let mut literal = String::from('"');
            for character in value.to_string().chars() {
                match character {
                    '"' | '\\' => literal.extend(['\\', character]),
                    '\n' => literal.push_str("\\n"),
                    '\r' => literal.push_str("\\r"),
                    '\t' => literal.push_str("\\t"),
                    '\u{c}' => literal.push_str("\\f"),
                    _ => literal.push(character),
                }
            }
            literal + "\""
        }
    }
}

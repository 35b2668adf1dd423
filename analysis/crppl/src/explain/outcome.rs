//! Which row of which answer a question means.

use surmise_core::wording::{closest, list, shorten};
use surmise_core::{Answer, Name, Question, SourceMap, WrongCall};
use surmise_syntax::TextRange;

use crate::lower::with_expression;
use crate::program::{Expr, ExprKind, Operator, Step, Type, Value};
use crate::report::rows::TERMINATES;
use crate::request::parse;
use crate::unit::{Lowered, OUT, Role, Unit};

const MOST_LISTED: usize = 12;
const LONGEST_VALUE: usize = 40;

pub struct Outcome {
    pub name: String,
    /// As a table prints it.
    pub value: String,
    pub ty: Option<Type>,
}

/// An answer with its type, unless it only tells whether something ends.
type Typed<'a> = (&'a Answer, Option<Type>);

/// Also gives the index of the answer. There is none if a search has found no row yet.
pub fn choose(
    question: &Question,
    answers: &[Typed<'_>],
) -> Result<Option<(usize, Outcome)>, WrongCall> {
    let text = question.value.as_deref();
    let index = match &question.answer {
        Some(name) => named(name, answers)?,
        None => implied(text, answers)?,
    };
    let typed @ (Answer { name, table, .. }, ty) = answers[index];
    let value = match (text, table.rows.first()) {
        (Some(text), _) => printed(text, typed).ok_or_else(|| {
            let kind =
                ty.map_or(format!("only has the row `{TERMINATES}`"), |ty| format!("is a {ty}"));
            WrongCall(format!(
                "`{name}` {kind}, so it cannot be `{}`",
                shorten(text, LONGEST_VALUE)
            ))
        })?,
        (None, Some(first)) => first.value.clone(),
        (None, None) if !table.complete => return Ok(None),
        (None, None) => {
            return Err(WrongCall(format!("no run ends, so `{name}` has no outcome to explain")));
        }
    };
    Ok(Some((index, Outcome { name: name.clone(), value, ty })))
}

fn named(name: &str, answers: &[Typed<'_>]) -> Result<usize, WrongCall> {
    let names = answers.iter().map(|(answer, _)| answer.name.as_str());
    names.clone().position(|it| it == name).ok_or_else(|| {
        let meant = closest(name, names).map(|meant| format!(" (did you mean `{meant}`?)"));
        let all = listed(answers, &Vec::from_iter(0..answers.len()));
        WrongCall(format!("there is no answer `{name}`{}; name {all}", meant.unwrap_or_default()))
    })
}

fn implied(text: Option<&str>, answers: &[Typed<'_>]) -> Result<usize, WrongCall> {
    let all = Vec::from_iter(0..answers.len());
    let those = |test: &dyn Fn(Typed<'_>) -> bool| {
        Vec::from_iter((0..answers.len()).filter(|&it| test(answers[it])))
    };
    let (having, fitting) = text.map_or((Vec::new(), Vec::new()), |text| {
        let has = |it: Typed<'_>| {
            printed(text, it)
                .is_some_and(|value| it.0.table.rows.iter().any(|row| row.value == value))
        };
        let ty = literal(text).map_or(Type::String, |value| value.ty());
        (those(&has), those(&|it| it.1 == Some(ty)))
    });
    let candidates = [&having, &fitting].into_iter().find(|it| !it.is_empty()).unwrap_or(&all);
    let result = candidates.iter().find(|&&index| answers[index].0.name == OUT);
    match (&candidates[..], result) {
        (&[only], _) | (_, Some(&only)) => Ok(only),
        _ => {
            let doubt = match text.map(|text| shorten(text, LONGEST_VALUE)) {
                None => "there are several answers".to_owned(),
                Some(text) if having.is_empty() => format!("no answer has the value `{text}`"),
                Some(text) => format!("several answers have the value `{text}`"),
            };
            Err(WrongCall(format!("{doubt}; name {}", listed(answers, candidates))))
        }
    }
}

fn listed(answers: &[Typed<'_>], indices: &[usize]) -> String {
    let names = indices.iter().take(MOST_LISTED).map(|&it| format!("`{}`", answers[it].0.name));
    let rest = (indices.len() > MOST_LISTED)
        .then(|| format!("one of {} more", indices.len() - MOST_LISTED));
    list(&names.chain(rest).collect::<Vec<_>>(), "or")
}

/// How the answer's table would print the value, if that is of its type.
fn printed(text: &str, (answer, ty): Typed<'_>) -> Option<String> {
    if answer.table.rows.iter().any(|row| row.value == text) {
        return Some(text.to_owned());
    }
    match (ty, literal(text)) {
        (Some(ty), Some(value)) if value.ty() == ty => Some(value.to_string()),
        (Some(Type::String), _) => Some(text.to_owned()),
        (None, _) if text == TERMINATES => Some(text.to_owned()),
        _ => None,
    }
}

/// A literal, or a number with a sign or a divisor.
fn literal(text: &str) -> Option<Value> {
    let at = SourceMap::default().add(TextRange::default());
    let unit =
        with_expression(Unit::new(Role::Constant, Name::default(), at), &parse(text).ok()?, at);
    constant(unit.expressions.first()?)
}

fn constant(expr: &Expr<Lowered>) -> Option<Value> {
    let number =
        |expr| if let Value::Number(number) = constant(expr)? { Some(number) } else { None };
    match &expr.kind {
        ExprKind::Literal(value) => Some(value.clone()),
        ExprKind::Negate(operand) => Some(Value::Number(-number(operand)?)),
        ExprKind::Chain { first, steps } => {
            let [Step { operator: Operator::Divide, operand, .. }] = &steps[..] else {
                return None;
            };
            Some(Value::Number(number(first)? / number(operand).filter(|it| !it.is_zero())?))
        }
        _ => None,
    }
}

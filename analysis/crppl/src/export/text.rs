//! Expressions as text, with no more brackets than they need.

use std::fmt::{self, Write};

use dashu::base::BitTest;
use dashu::integer::IBig;
use dashu::rational::RBig;
use surmise_core::Name;

use crate::program::{Operator, Type, Value};

/// How tightly an expression holds together, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Level {
    Choice,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Prefix,
    Atom,
}

impl Level {
    pub fn of(operator: Operator) -> Self {
        match operator {
            Operator::Or => Self::Or,
            Operator::And => Self::And,
            Operator::Add | Operator::Subtract => Self::Sum,
            Operator::Multiply | Operator::Divide | Operator::Remainder => Self::Product,
            _ => Self::Comparison,
        }
    }
}

pub struct Text {
    code: String,
    level: Level,
    /// It cannot sample, fail or run for ever, so it may be evaluated later than it was written.
    pub is_inert: bool,
}

impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.code)
    }
}

impl Text {
    pub fn atom(code: impl Into<String>) -> Self {
        Self { code: code.into(), level: Level::Atom, is_inert: true }
    }

    pub fn literal(value: &Value) -> Self {
        Self::atom(match value {
            Value::Number(value) => number(value),
            Value::Boolean(truth) => truth.to_string(),
            Value::String(text) => {
                format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
            }
        })
    }

    pub fn starting_value(ty: Type) -> Self {
        Self::atom(match ty {
            Type::Number => "0",
            Type::Boolean => "false",
            Type::String => "\"\"",
        })
    }

    pub fn call(name: &str, arguments: &[Self], is_inert: bool) -> Self {
        let listed: Vec<_> = arguments.iter().map(|it| it.code.as_str()).collect();
        let is_inert = is_inert && arguments.iter().all(|it| it.is_inert);
        Self { is_inert, ..Self::atom(format!("{name}({})", listed.join(", "))) }
    }

    pub fn prefixed(self, sign: char) -> Self {
        let is_inert = self.is_inert;
        let code = format!("{sign}{}", self.above(Level::Prefix));
        Self { code, level: Level::Prefix, is_inert }
    }

    pub fn joined(self, operator: Operator, right: Self) -> Self {
        let level = Level::of(operator);
        let can_fail = matches!(operator, Operator::Divide | Operator::Remainder);
        let is_inert = self.is_inert && right.is_inert && !can_fail;
        let continues = self.level == level && level != Level::Comparison;
        let mut code = if continues { self.code } else { self.above(level) };
        _ = write!(code, " {} {}", operator.spelling(), right.above(level));
        Self { code, level, is_inert }
    }

    /// Each option is a chance and a value.
    pub fn choice(options: impl Iterator<Item = (Self, Self)>, otherwise: Self) -> Self {
        let mut code = String::new();
        for (chance, value) in options {
            _ = write!(code, "{} [{chance}] ", value.above(Level::Choice));
        }
        Self { code: code + &otherwise.above(Level::Choice), level: Level::Choice, is_inert: false }
    }

    pub fn is_single(&self) -> bool {
        self.level >= Level::Prefix
    }

    fn above(self, level: Level) -> String {
        if self.level > level { self.code } else { format!("({})", self.code) }
    }
}

/// Lines of assignments that give the variables their starting values.
pub fn clearing(variables: &[(Name, Type)]) -> Vec<String> {
    const FULL_LINE: usize = 60;
    let mut lines = Vec::<String>::new();
    for (name, ty) in variables {
        let assignment = format!("{name} := {}", Text::starting_value(*ty));
        match lines.last_mut() {
            Some(line) if line.len() < FULL_LINE => line.extend(["; ", &assignment]),
            _ => lines.push(assignment),
        }
    }
    lines
}

/// A literal is never negative.
fn number(value: &RBig) -> String {
    /// A longer run of zeros is written as an exponent.
    const MOST_ZEROS: usize = 6;
    let (numerator, denominator) = (value.numerator(), value.denominator());
    let fraction = format!("{numerator}//{denominator}");
    // A decimal that ends has fewer places than its denominator has bits.
    let places = denominator.bit_len();
    let scaled = value * RBig::from(IBig::from(10).pow(places));
    if value.is_zero() {
        return "0".to_owned();
    } else if !scaled.denominator().is_one() {
        return fraction;
    }
    let scaled = scaled.numerator().to_string();
    let digits = scaled.trim_end_matches('0');
    let zeros = scaled.len() - digits.len();
    let decimal = match places.checked_sub(zeros) {
        None if zeros - places > MOST_ZEROS => return format!("{digits}e{}", zeros - places),
        None | Some(0) => return numerator.to_string(),
        Some(places) if places > digits.len() + MOST_ZEROS => format!("{digits}e-{places}"),
        Some(places) => {
            let padded = "0".repeat((places + 1).saturating_sub(digits.len())) + digits;
            let (whole, rest) = padded.split_at(padded.len() - places);
            format!("{whole}.{rest}")
        }
    };
    if decimal.len() <= fraction.len() + 1 { decimal } else { fraction }
}

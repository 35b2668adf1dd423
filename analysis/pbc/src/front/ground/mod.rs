//! From a [`Model`] to ground constants, laws and queries.

mod compare;
mod constants;
mod domain;
mod equations;
mod formulas;
mod laws;
mod probes;
mod queries;
mod search;
mod tables;

use std::rc::Rc;

use indexmap::IndexSet;
use rustc_hash::FxBuildHasher;
use surmise_core::{Name, Stop};

use self::domain::Domain;
pub use self::queries::{Misfit, Queries};
pub use self::search::Search;
pub use self::tables::{Table, TableFault, Tables, fraction, literal};
use super::meter::Meter;
use super::model::Model;
use super::names::{FamilyId, SymbolId, VariableId};
use super::operators::Operator;
use super::term::{Term, TermKind};
use crate::formula::{Atom, ConstantId, Formulas};

#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Value {
    Int(i64),
    /// A symbol, or past those an index into [`Grounder::compounds`].
    Object(usize),
}

impl Value {
    pub fn integer(self) -> Option<i64> {
        if let Self::Int(value) = self { Some(value) } else { None }
    }
}

/// A ground constant, by its number within its family.
pub type Member = (FamilyId, u64);

pub struct Grounder<'g> {
    pub model: &'g Model<'g>,
    pub meter: &'g Meter<'g>,
    /// Objects with arguments.
    compounds: IndexSet<(SymbolId, Vec<Value>), FxBuildHasher>,
    /// By sort, once they are needed.
    domains: Vec<Option<Rc<Domain>>>,
    /// By variable.
    values: Vec<Value>,
    pub horizon: u32,
    pub formulas: Formulas,
    /// The first ground constant of each family.
    firsts: Vec<ConstantId>,
    /// The idle atom of each action.
    idle: Vec<Atom>,
}

impl<'g> Grounder<'g> {
    pub fn new(model: &'g Model<'g>, meter: &'g Meter<'g>) -> Self {
        Self {
            model,
            meter,
            compounds: IndexSet::default(),
            domains: vec![None; model.sorts.all.len()],
            values: vec![Value::Int(0); model.variables.len()],
            horizon: 0,
            formulas: Formulas::default(),
            firsts: Vec::new(),
            idle: Vec::new(),
        }
    }

    /// Of a term without constants. It has none if it divides by 0, or adds to an object.
    pub fn value(&mut self, term: &Term) -> Result<Option<Value>, Stop> {
        self.meter.spend(1)?;
        let integer = match &term.kind {
            TermKind::Variable(variable) => return Ok(Some(self.values[*variable])),
            TermKind::Object(symbol, arguments) => {
                let mut values = Vec::with_capacity(arguments.len());
                for argument in arguments {
                    let Some(value) = self.value(argument)? else { return Ok(None) };
                    values.push(value);
                }
                return Ok(Some(self.object(*symbol, values)));
            }
            TermKind::Int(value) => Some(*value),
            TermKind::Horizon => Some(self.horizon.into()),
            TermKind::Negative(operand) => self.integer(operand)?.and_then(i64::checked_neg),
            TermKind::Abs(operand) => self.integer(operand)?.and_then(i64::checked_abs),
            TermKind::Arithmetic(operators, operands) => self.total(operators, operands)?,
            _ => None,
        };
        Ok(integer.map(Value::Int))
    }

    pub fn integer(&mut self, term: &Term) -> Result<Option<i64>, Stop> {
        Ok(self.value(term)?.and_then(Value::integer))
    }

    fn total(&mut self, operators: &[Operator], operands: &[Term]) -> Result<Option<i64>, Stop> {
        let mut total = Some(0);
        for (operator, operand) in operators.iter().zip(operands) {
            total = total.zip(self.integer(operand)?).and_then(|(a, b)| operator.apply(a, b));
        }
        Ok(total)
    }

    fn object(&mut self, symbol: SymbolId, arguments: Vec<Value>) -> Value {
        if arguments.is_empty() {
            return Value::Object(symbol);
        }
        let index = self.compounds.insert_full((symbol, arguments)).0;
        Value::Object(self.model.names.symbols.len() + index)
    }

    fn compound(&self, value: Value) -> Option<&(SymbolId, Vec<Value>)> {
        let Value::Object(object) = value else { return None };
        self.compounds.get_index(object.checked_sub(self.model.names.symbols.len())?)
    }

    pub fn text(&self, value: Value) -> Result<Name, Stop> {
        match (value, self.compound(value)) {
            (_, Some((symbol, arguments))) => {
                self.applied(self.model.names.text(*symbol), arguments)
            }
            (Value::Int(value), _) => Ok(value.to_string().into()),
            (Value::Object(symbol), _) => Ok(self.model.names.text(symbol).clone()),
        }
    }

    fn applied(&self, name: &str, arguments: &[Value]) -> Result<Name, Stop> {
        let mut text = name.to_owned();
        for (index, &argument) in arguments.iter().enumerate() {
            let argument = self.meter.budget.descend(|| self.text(argument))?;
            self.meter.spend(1 + argument.len() / 16)?;
            text.extend([if index == 0 { "(" } else { "," }, &argument]);
        }
        text.extend((!arguments.is_empty()).then_some(')'));
        Ok(text.into())
    }

    /// The present values of some variables, as words that end a message.
    pub fn witness(&self, variables: &[VariableId]) -> Result<String, Stop> {
        const MOST_NAMED: usize = 8;
        let mut text = String::new();
        for &variable in variables.iter().take(MOST_NAMED) {
            let name = &self.model.names.variables[variable].0.text;
            text += if text.is_empty() { " when " } else { ", " };
            text += &format!("{name} = {}", self.text(self.values[variable])?);
        }
        Ok(text)
    }
}

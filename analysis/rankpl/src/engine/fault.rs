//! The ways in which a pass ends early.

use surmise_core::{Diagnostic, Place, Stop};

use crate::codes;
use crate::value::Value;

#[derive(Debug)]
pub enum Fault {
    Error(Box<Diagnostic<Place>>),
    Stop(Stop),
    /// A pass that tried a wide window proved too costly.
    OutOfFuel,
}

impl Fault {
    /// The limit to name for a fault that is no error.
    pub fn stop(&self) -> Stop {
        if let Self::Stop(stop) = self { *stop } else { Stop::Time }
    }
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Self {
        Self::Stop(stop)
    }
}

impl From<Diagnostic<Place>> for Fault {
    fn from(error: Diagnostic<Place>) -> Self {
        Self::Error(Box::new(error))
    }
}

#[cold]
pub fn runtime_error(at: Place, message: impl Into<String>) -> Fault {
    Diagnostic::error(codes::RUNTIME_ERROR, at, message).into()
}

#[cold]
pub fn no_value(at: Place) -> Fault {
    runtime_error(at, "this has no value: it is an empty place of an array, or a missing key")
}

/// `wanted` reads as in "an integer".
#[cold]
pub fn wrong_type(at: Place, wanted: &str, found: &Value) -> Fault {
    if found.is_none() {
        return no_value(at);
    }
    let message =
        format!("expected {wanted}, but this is {}: {}", found.type_name(), found.quoted());
    Diagnostic::error(codes::TYPE_ERROR, at, message).into()
}

#[inline]
pub fn defined(value: Value, at: Place) -> Result<Value, Fault> {
    if value.is_none() { Err(no_value(at)) } else { Ok(value) }
}

#[inline]
pub fn integer(value: &Value, at: Place) -> Result<i32, Fault> {
    match value {
        Value::Int(number) => Ok(*number),
        other => Err(wrong_type(at, "an integer", other)),
    }
}

#[inline]
pub fn boolean(value: &Value, at: Place) -> Result<bool, Fault> {
    match value {
        Value::Bool(truth) => Ok(*truth),
        other => Err(wrong_type(at, "a boolean", other)),
    }
}

/// `what` reads as in "a rank".
#[inline]
pub fn natural(value: &Value, at: Place, what: &str) -> Result<u32, Fault> {
    let number = integer(value, at)?;
    u32::try_from(number)
        .map_err(|_| runtime_error(at, format!("{what} cannot be negative, but this is {number}")))
}

#[inline]
pub fn position(index: &Value, at: Place, size: usize) -> Result<usize, Fault> {
    let index = integer(index, at)?;
    usize::try_from(index).ok().filter(|&index| index < size).ok_or_else(|| {
        runtime_error(at, format!("the index {index} is out of range: the size is {size}"))
    })
}

//! The one error that a law, a query or a declaration gets.

use surmise_core::codes::SYNTAX_ERROR;
use surmise_core::{Code, Diagnostic, NodeId};

use crate::codes::*;

const PRECEDENCE: &[&[Code]] = &[
    &[SYNTAX_ERROR],
    &[UNSUPPORTED],
    &[UNDEFINED_NAME, WRONG_ARITY],
    &[DUPLICATE_DEFINITION],
    &[CYCLIC_DEFINITION],
    &[TYPE_ERROR],
    &[ILLEGAL_LAW],
    &[INVALID_PROBABILITY],
    &[INVALID_QUERY],
    &[STEP_OUT_OF_RANGE],
];

fn rank(code: Code) -> Option<usize> {
    PRECEDENCE.iter().position(|it| it.contains(&code))
}

#[derive(Default)]
pub struct Faults {
    first: Option<Diagnostic<NodeId>>,
    /// Whether it rests on something whose error is reported elsewhere.
    is_spoilt: bool,
    pub warnings: Vec<Diagnostic<NodeId>>,
}

impl Faults {
    /// Whether an error with this code would be the one.
    pub fn takes(&self, code: Code) -> bool {
        self.first.as_ref().is_none_or(|first| rank(code) < rank(first.code))
    }

    pub fn add(&mut self, error: Diagnostic<NodeId>) {
        if self.takes(error.code) {
            self.first = Some(error);
        }
    }

    pub fn error(&mut self, code: Code, at: NodeId, message: impl Into<String>) {
        self.add(Diagnostic::error(code, at, message));
    }

    pub fn spoil(&mut self) {
        self.is_spoilt = true;
    }

    pub fn is_sound(&self) -> bool {
        self.first.is_none() && !self.is_spoilt
    }

    /// Says whether it is sound.
    pub fn report(self, to: &mut Vec<Diagnostic<NodeId>>) -> bool {
        let is_sound = self.is_sound();
        match self.first {
            Some(error) => to.push(error),
            None => to.extend(self.warnings),
        }
        is_sound
    }
}

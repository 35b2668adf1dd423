//! A program as instructions on registers. Each function has registers of its own; since a call
//! is answered by a summary and never run in place, recursion needs no stack of them.

use std::cmp::Ordering;

use surmise_core::{Name, Place};
use surmise_solve::Groups;

use crate::number::{Operation, Values, Word};
use crate::program::{FunctionId, Type};

pub type Pc = u32;
pub type Register = u32;
pub type RoutineId = u32;
pub type SiteId = u32;

pub struct Code {
    pub ops: Vec<Op>,
    /// For each instruction: what to blame if it fails.
    pub places: Vec<Place>,
    /// For each instruction at which a state can stand: the registers that will be read.
    pub live: Groups<Register>,
    /// Each register's first value. Those that hold constants keep it.
    pub registers: Vec<Word>,
    pub values: Values,
    pub arguments: Groups<Register>,
    /// The first is the root.
    pub routines: Vec<Routine>,
    pub queries: Vec<Query>,
    pub sites: Vec<Site>,
    /// The answers that [`Op::Report`] contributes to.
    pub answers: Vec<(String, Type)>,
    /// Where each statement starts.
    pub statements: Vec<(Place, Pc)>,
    /// The options of the choices in expressions.
    pub arms: Vec<Arm>,
    /// For each `observe`: the statement and its [`Op::Block`].
    pub observations: Vec<(Place, Pc)>,
}

#[derive(Debug, Clone, Copy)]
pub enum Op {
    Nothing,
    Move {
        to: Register,
        from: Register,
    },
    Apply {
        operation: Operation,
        to: Register,
        left: Register,
        right: Register,
    },
    RequireInteger(Register),
    Jump(Pc),
    JumpIf {
        test: Test,
        left: Register,
        right: Register,
        to: Pc,
    },
    /// Goes on with probability `chance`, and jumps otherwise.
    Choose {
        chance: Register,
        otherwise: Pc,
    },
    /// Draws one of the `count` integers from `least` on.
    Uniform {
        to: Register,
        least: Register,
        count: Register,
    },
    /// The head of a loop, where runs meet.
    Loop,
    Call {
        routine: RoutineId,
        arguments: u32,
        to: Register,
    },
    /// Its body follows, up to its [`Op::Pass`].
    Query(u32),
    Pass(u32),
    Return(Register),
    Block,
    Abort,
    /// The value that a variable will have in the end.
    Report {
        answer: u32,
        value: Register,
    },
    /// A value for a hint, a hover or a step of an explanation.
    Note {
        site: SiteId,
        value: Register,
    },
    /// Only keeps a register alive up to here.
    Keep(Register),
}

/// The orders of two values for which a comparison holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Test(u8);

impl Test {
    pub const LESS: Self = Self(0b001);
    pub const EQUAL: Self = Self(0b010);
    pub const GREATER: Self = Self(0b100);

    pub fn negated(self) -> Self {
        Self(self.0 ^ 0b111)
    }

    #[inline]
    pub fn holds(self, order: Ordering) -> bool {
        self.0 >> (order as i8 + 1) & 1 == 1
    }
}

pub struct Routine {
    pub function: FunctionId,
    pub entry: Pc,
    /// The register of its first variable. The others follow.
    pub variables: Register,
}

pub struct Query {
    pub keyword: Place,
    pub function: FunctionId,
    pub start: Pc,
    pub pass: Pc,
    pub reads: Vec<Held>,
    pub sets: Vec<Held>,
    /// Whether a run enters it at most once.
    pub is_entered_once: bool,
}

/// A variable with its register.
#[derive(Clone)]
pub struct Held {
    pub register: Register,
    pub name: Name,
    pub ty: Type,
}

pub struct Arm {
    pub at: Place,
    pub start: Pc,
    /// Where its choice starts.
    pub choice: Pc,
}

pub struct Site {
    pub at: Place,
    pub function: FunctionId,
    pub subject: Name,
    pub ty: Type,
    pub role: Role,
    pub is_in_loop: bool,
}

#[derive(Clone, Copy)]
pub enum Role {
    Read,
    /// An obvious value is one that the text shows.
    Written {
        statement: Place,
        is_obvious: bool,
    },
    Returned {
        statement: Place,
        is_obvious: bool,
    },
    Observed {
        statement: Place,
    },
    Drawn(Draw, Feeds),
}

/// What a random choice came to. The value that is noted with it is named in each case.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Draw {
    /// The chance of true.
    Flip(bool),
    /// The chance of taking the option, which a statement calls a branch.
    Option { index: u32, is_taken: bool, is_last: bool, is_branch: bool },
    /// How many values the `uniform` that follows has.
    Count,
    /// The value.
    Uniform,
}

/// How much a draw makes of a value that is assigned.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Feeds {
    Nothing,
    Part,
    Whole,
}

impl Code {
    #[inline]
    pub fn op(&self, pc: Pc) -> Op {
        self.ops[pc as usize]
    }

    #[inline]
    pub fn live(&self, pc: Pc) -> &[Register] {
        &self.live[pc as usize]
    }
}

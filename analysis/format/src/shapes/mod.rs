//! The layouts that several languages share.

mod blocks;
mod lists;
mod operators;

pub(crate) use blocks::{Arm, Ladder, block, statements};
pub(crate) use lists::{List, bracketed, entries, parenthesised, separated};
pub(crate) use operators::{bracketed_value, chain, value};

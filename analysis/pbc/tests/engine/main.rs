//! The engine, through source text: against stable models found by their reducts, and on
//! descriptions with known answers.

mod agreement;
mod beliefs;
mod comparison;
mod explanations;
mod graph;
mod harness;
mod limits;
mod long;
mod measures;
mod model;
mod property;
mod selections;
mod single_rows;
mod unreached;
mod warnings;
mod wide;

use std::alloc::System;

use surmise_core::memory::Counting;

/// Without it, a budget sees no heap.
#[global_allocator]
static ALLOCATOR: Counting<System> = Counting(System);

//! The engine, through source text: against a literal reading, and on programs with known answers.

mod agreement;
mod allocations;
mod beliefs;
mod diagnostics;
mod editor;
mod endless;
mod explaining;
mod explaining_at_scale;
mod harness;
mod learning;
mod meaning;
mod measuring;
mod model;
mod property;
mod scale;
mod selecting;

use surmise_core::memory::Counting;

use crate::allocations::Watched;

/// Without it, a budget sees no heap.
#[global_allocator]
static ALLOCATOR: Counting<Watched> = Counting(Watched);

mod agreement;
mod beliefs;
mod bounds;
mod export;
mod file;
mod guard;
mod harness;
mod messages;
mod model;
mod names;
mod precision;
mod program;
mod recursion;
mod requests;
mod robustness;
mod scale;
mod types;

use std::alloc::System;

use surmise_core::memory::Counting;

/// Without it, a budget sees no heap.
#[global_allocator]
static ALLOCATOR: Counting<System> = Counting(System);

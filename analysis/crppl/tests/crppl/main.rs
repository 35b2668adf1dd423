mod file;
mod guard;
mod harness;
mod model;
mod names;
mod program;
mod robustness;
mod types;

use std::alloc::System;

use surmise_core::memory::Counting;

/// Without it, a budget sees no heap.
#[global_allocator]
static ALLOCATOR: Counting<System> = Counting(System);

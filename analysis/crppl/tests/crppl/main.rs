mod agreement;
mod beliefs;
mod bounds;
mod explain;
mod export;
mod file;
mod fixes;
mod guard;
mod harness;
mod hindsight;
mod inquiry;
mod insight;
mod measure;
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

//! RankPL through the `Language` trait: examples with results worked out from the definition, and
//! generated programs held to a literal reading of it.

mod agreement;
mod budget;
mod builtins;
mod calls;
mod diagnostics;
mod endless;
mod explain;
mod expressions;
mod harness;
mod hindsight;
mod hints;
mod inquiry;
mod manual;
mod measure;
mod messages;
mod model;
mod printing;
mod runs;
mod statements;
mod unreached;

use std::alloc::System;

use surmise_core::memory::Counting;

/// Without it, a budget sees no heap.
#[global_allocator]
static ALLOCATOR: Counting<System> = Counting(System);

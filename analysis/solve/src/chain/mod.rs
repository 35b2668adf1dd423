//! Recursive Markov chains with retries.
//!
//! A *frame* is a Markov chain with one entry and some exits. A state of it may call another
//! frame, and goes on by the exit that the callee takes. A frame that *retries* starts again when
//! it is blocked. Frames that call each other form a *group*; groups are solved callees first.

mod build;
mod calls;
mod enclosure;
mod ending;
mod equations;
mod estimate;
mod exact;
mod flow;
mod hindsight;
mod likeliest;
mod marks;
mod model;
mod solution;

pub use build::Builder;
pub use calls::Calls;
pub use ending::Ending;
pub use hindsight::Hindsight;
pub use likeliest::{Entrances, Likeliest, Move};
pub use model::{ExitId, ExitKind, FrameId, Model, ROOT, StateId, WeightId};
pub use solution::{ExactFigures, Solution, solve};

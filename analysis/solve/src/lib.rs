//! Number crunching that knows no syntax.

pub mod chain;
pub mod components;
mod groups;
pub mod junction;
pub mod linear;
mod number;
mod polynomial;

pub use groups::Groups;
pub use number::{Arithmetic, Float, Halt, Long, Scalar, Wide};

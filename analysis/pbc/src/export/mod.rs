//! A description in the languages of other tools.

pub mod dot;
pub mod lpmln;

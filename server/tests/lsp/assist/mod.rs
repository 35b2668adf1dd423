//! Completion, signature help and the documentation of keywords.

//! Formatting, as edits to the text.

//! A user's text, made safe and short enough to show.

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

/// Whether a terminal or an editor would act on the character, and not just draw it.
pub fn is_control(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The text on one line, with each control character spelled out as an escape.
pub fn one_line(text: &str) -> String {
    escape_controls(text, &[])
}

/// The text with its lines and tabs, and each other control character spelled out.
pub fn printable(text: &str) -> String {
    escape_controls(text, &['\n', '\t'])
}

fn escape_controls(text: &str, allowed: &[char]) -> String {
    let mut escaped = String::with_capacity(text.len());
    for character in text.chars() {
        match is_control(character) && !allowed.contains(&character) {
            true => escaped.extend(character.escape_default()),
            false => escaped.push(character),
        }
    }
    escaped
}

/// The columns that the text takes on a screen.
pub fn width(text: &str) -> usize {
    text.width()
}

/// The text with spaces after it, up to `columns`.
pub fn pad(text: &str, columns: usize) -> String {
    format!("{text}{}", " ".repeat(columns.saturating_sub(width(text))))
}

/// At most `columns` of the text on one line, with an ellipsis if some is left out.
pub(crate) fn cut(text: &str, columns: usize) -> String {
    // This bounds the work on a huge value, and still allows for combining marks.
    const BYTES_PER_COLUMN: usize = 32;
    let head = &text[..text.floor_char_boundary(columns.saturating_mul(BYTES_PER_COLUMN))];
    let line = one_line(head);
    if head.len() == text.len() && width(&line) <= columns {
        return line;
    }
    let mut used = 0;
    let fitting = line.chars().take_while(|character| {
        used += character.width().unwrap_or(0);
        used < columns
    });
    fitting.chain(['…']).collect()
}

/// An outcome in at most `columns`. One that would be invisible gets quotes.
pub(crate) fn outcome(value: &str, columns: usize) -> String {
    match value.trim_matches(' ').is_empty() {
        true => cut(&format!("\"{value}\""), columns),
        false => cut(value, columns),
    }
}

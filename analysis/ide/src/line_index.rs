//! Offsets to lines and columns, and back. LF, CRLF and a lone CR each end a line.

use surmise_syntax::{TextRange, TextSize};

/// A line and a column, both counted from 0.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Position {
    pub line: u32,
    pub column: u32,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum ColumnUnit {
    /// As editors count.
    Utf16,
    /// As people count: a leading byte order mark takes no column.
    Character,
}

/// What a text up to some place measures.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
struct Length {
    bytes: u32,
    utf16: u32,
    characters: u32,
}

impl Length {
    fn after(self, character: char) -> Self {
        Self {
            bytes: self.bytes + character.len_utf8() as u32,
            utf16: self.utf16 + character.len_utf16() as u32,
            characters: self.characters + 1,
        }
    }

    fn after_ascii(self, count: u32) -> Self {
        let Self { bytes, utf16, characters } = self;
        Self { bytes: bytes + count, utf16: utf16 + count, characters: characters + count }
    }

    fn in_unit(self, unit: ColumnUnit) -> u32 {
        match unit {
            ColumnUnit::Utf16 => self.utf16,
            ColumnUnit::Character => self.characters,
        }
    }
}

/// A text and where its lines start. Whatever lies outside it, or inside a character, is clamped.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct LineIndex {
    text: String,
    starts: Vec<TextSize>,
    /// The text up to the end of each character that is not ASCII. With these a column is found by
    /// a search, however long its line is.
    wide: Vec<Length>,
}

impl LineIndex {
    pub fn new(text: impl Into<String>) -> Self {
        let text = text.into();
        let bytes = text.as_bytes();
        let ends_line = |&at: &usize| {
            bytes[at] == b'\n' || (bytes[at] == b'\r' && bytes.get(at + 1) != Some(&b'\n'))
        };
        let later = (0..bytes.len()).filter(ends_line).map(|at| at + 1);
        let starts = [0].into_iter().chain(later).map(|at| TextSize::new(at as u32)).collect();
        let mut wide = Vec::<Length>::new();
        if !text.is_ascii() {
            for (at, character) in text.char_indices().filter(|(_, it)| !it.is_ascii()) {
                let last = wide.last().copied().unwrap_or_default();
                wide.push(last.after_ascii(at as u32 - last.bytes).after(character));
            }
        }
        Self { text, starts, wide }
    }

    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn end(&self) -> TextSize {
        TextSize::of(&self.text)
    }

    /// The number of lines, counting the empty one after a final line end.
    pub fn line_count(&self) -> u32 {
        self.starts.len() as u32
    }

    pub fn line_of(&self, offset: TextSize) -> u32 {
        self.starts.partition_point(|&start| start <= offset) as u32 - 1
    }

    /// A line without its line end.
    pub fn line_range(&self, line: u32) -> TextRange {
        let Some(&start) = self.starts.get(line as usize) else {
            return TextRange::empty(self.end());
        };
        let next = self.starts.get(line as usize + 1).copied().unwrap_or(self.end());
        let content = self.text[TextRange::new(start, next)].trim_end_matches(['\r', '\n']);
        TextRange::at(start, TextSize::of(content))
    }

    /// What ends this line; for the last, what ends the one before.
    pub fn line_ending(&self, line: u32) -> &str {
        let Some(last_ended) = self.line_count().checked_sub(2) else { return "\n" };
        let line = line.min(last_ended);
        &self.text[TextRange::new(self.line_range(line).end(), self.starts[line as usize + 1])]
    }

    pub fn position(&self, offset: TextSize, unit: ColumnUnit) -> Position {
        let line = self.line_of(offset);
        let columns = self.columns(line, unit);
        let offset = self.boundary(offset.clamp(columns.start(), columns.end()).into());
        let column = self.units_before(offset, unit) - self.units_before(columns.start(), unit);
        Position { line, column }
    }

    pub fn offset(&self, position: Position, unit: ColumnUnit) -> TextSize {
        let columns = self.columns(position.line, unit);
        let [first, end] = [columns.start(), columns.end()].map(|it| self.units_before(it, unit));
        let units = first.saturating_add(position.column).min(end);
        let known = self.last_wide(|it| it.in_unit(unit) <= units);
        self.boundary(known.bytes + (units - known.in_unit(unit)))
    }

    fn units_before(&self, offset: TextSize, unit: ColumnUnit) -> u32 {
        let known = self.last_wide(|it| it.bytes <= offset.into());
        known.after_ascii(u32::from(offset) - known.bytes).in_unit(unit)
    }

    fn last_wide(&self, is_before: impl Fn(&Length) -> bool) -> Length {
        self.wide[..self.wide.partition_point(is_before)].last().copied().unwrap_or_default()
    }

    /// The start of the character that holds this byte.
    fn boundary(&self, byte: u32) -> TextSize {
        TextSize::new(self.text.floor_char_boundary(byte as usize) as u32)
    }

    /// The part of a line that takes columns.
    fn columns(&self, line: u32, unit: ColumnUnit) -> TextRange {
        const BYTE_ORDER_MARK: char = '\u{feff}';
        let range = self.line_range(line);
        if line == 0 && unit == ColumnUnit::Character && self.text.starts_with(BYTE_ORDER_MARK) {
            return TextRange::new(TextSize::of(BYTE_ORDER_MARK), range.end());
        }
        range
    }
}

#[cfg(test)]
mod tests {
    use super::ColumnUnit::{Character, Utf16};
    use super::*;

    fn position(text: &str, offset: usize, unit: ColumnUnit) -> (u32, u32) {
        let position = LineIndex::new(text).position(TextSize::new(offset as u32), unit);
        (position.line, position.column)
    }

    fn offset(text: &str, line: u32, column: u32) -> usize {
        LineIndex::new(text).offset(Position { line, column }, Utf16).into()
    }

    #[test]
    fn every_kind_of_line_end_gives_the_same_lines() {
        for text in ["a\nb\n\nxc", "a\r\nb\r\n\r\nxc", "a\rb\r\rxc", "a\nb\r\r\nxc"] {
            assert_eq!(position(text, text.len() - 1, Utf16), (3, 1), "{text:?}");
            assert_eq!(offset(text, 3, 1), text.len() - 1, "{text:?}");
        }
    }

    #[test]
    fn an_emoji_is_one_character_and_two_utf16_units() {
        let text = "é測😀x";
        assert_eq!(position(text, 9, Character), (0, 3));
        assert_eq!(position(text, 9, Utf16), (0, 4));
        assert_eq!(offset(text, 0, 4), 9);
    }

    #[test]
    fn every_column_is_that_which_counting_gives() {
        let text = "aé測\n😀😀b測cd\n\néf😀";
        for at in text.char_indices().map(|it| it.0).chain([text.len()]) {
            let line = text[..at].matches('\n').count() as u32;
            let before = text[..at].rsplit('\n').next().unwrap();
            let counts =
                [(Utf16, before.encode_utf16().count()), (Character, before.chars().count())];
            for (unit, column) in counts.map(|(unit, count)| (unit, count as u32)) {
                assert_eq!(position(text, at, unit), (line, column));
                assert_eq!(
                    usize::from(LineIndex::new(text).offset(Position { line, column }, unit)),
                    at
                );
            }
        }
    }

    #[test]
    fn what_lies_outside_the_text_or_inside_a_character_is_clamped() {
        let text = "😀\r\nb";
        assert_eq!(offset(text, 0, 1), 0);
        assert_eq!(offset(text, 0, u32::MAX), 4);
        assert_eq!(offset(text, 9, 0), 7);
        assert_eq!(position(text, 2, Utf16), (0, 0));
        assert_eq!(position(text, 5, Utf16), (0, 2));
        assert_eq!(position(text, 99, Utf16), (1, 1));
    }

    #[test]
    fn a_byte_order_mark_takes_a_column_only_for_editors() {
        assert_eq!(position("\u{feff}ab", 4, Character), (0, 1));
        assert_eq!(position("\u{feff}ab", 0, Character), (0, 0));
        assert_eq!(position("\u{feff}ab", 4, Utf16), (0, 2));
    }
}

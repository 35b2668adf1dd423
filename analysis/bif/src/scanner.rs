//! Reads BIF a token at a time. Where a word ends depends on what the parser expects, since the
//! name of a state may be almost any text.

use surmise_core::wording::shorten;
use surmise_syntax::{TextRange, TextSize};

use crate::{Error, Fallible, codes};

const PUNCTUATION: &str = "{}(),;\"";
const LINE_ENDS: [char; 2] = ['\n', '\r'];

#[derive(Clone, Copy)]
pub struct Word<'t> {
    /// Without its quotes.
    pub text: &'t str,
    pub at: TextRange,
}

impl Word<'_> {
    /// As a message shows it.
    pub fn quoted(&self) -> String {
        format!("`{}`", shorten(self.text, 40))
    }
}

pub struct Scanner<'t> {
    text: &'t str,
    /// Always at a token, or at the end of the text.
    offset: usize,
    /// The token before `offset`.
    pub last: TextRange,
}

impl<'t> Scanner<'t> {
    pub fn new(text: &'t str) -> Fallible<Self> {
        let mut scanner = Self { text, offset: 0, last: TextRange::default() };
        scanner.skip_trivia()?;
        Ok(scanner)
    }

    pub fn is_at_end(&self) -> bool {
        self.rest().is_empty()
    }

    pub fn eat(&mut self, mark: char) -> Fallible<bool> {
        let is_there = self.rest().starts_with(mark);
        if is_there {
            self.take(mark.len_utf8())?;
        }
        Ok(is_there)
    }

    pub fn expect(&mut self, mark: char) -> Fallible<()> {
        if self.eat(mark)? { Ok(()) } else { Err(self.expected(&format!("`{mark}`"))) }
    }

    pub fn eat_keyword(&mut self, keyword: &str) -> Fallible<bool> {
        let is_there = self.bare("[").eq_ignore_ascii_case(keyword);
        if is_there {
            self.take(keyword.len())?;
        }
        Ok(is_there)
    }

    /// A word, bare or in quotes. A bare one also ends at any of `stops`.
    pub fn word(&mut self, stops: &str) -> Fallible<Option<Word<'t>>> {
        let (text, length) = match self.rest().starts_with('"') {
            true => quoted(self.rest()).map(|it| (it, it.len() + 2)).ok_or_else(|| {
                syntax_error(self.ahead(1), "this quote is not closed on its line")
            })?,
            false => (self.bare(stops), self.bare(stops).len()),
        };
        if let Some((index, control)) = text.char_indices().find(|it| it.1.is_control()) {
            let start = self.offset + usize::from(length > text.len()) + index;
            let message = format!("unexpected control character U+{:04X}", u32::from(control));
            return Err(syntax_error(range(start, control.len_utf8()), message));
        }
        Ok(if length == 0 { None } else { Some(Word { text, at: self.take(length)? }) })
    }

    /// The next bare word, which is not taken.
    pub fn bare(&self, stops: &str) -> &'t str {
        let rest = self.rest();
        let ends_word = |&(index, character): &(usize, char)| {
            character.is_whitespace()
                || PUNCTUATION.contains(character)
                || stops.contains(character)
                || ["//", "/*"].iter().any(|comment| rest[index..].starts_with(comment))
        };
        &rest[..rest.char_indices().find(ends_word).map_or(rest.len(), |it| it.0)]
    }

    /// Passes over a `property`, whose text is free up to a `;` outside quotes.
    pub fn eat_property(&mut self) -> Fallible<bool> {
        const KEYWORD: &str = "property";
        if !self.bare("").eq_ignore_ascii_case(KEYWORD) {
            return Ok(false);
        }
        let (rest, mut length) = (self.rest(), KEYWORD.len());
        while let Some(found) = rest[length..].find([';', '"']) {
            length += found;
            if rest[length..].starts_with(';') {
                self.take(length + 1)?;
                return Ok(true);
            }
            length += quoted(&rest[length..]).map_or(1, |it| it.len() + 2);
        }
        Err(syntax_error(self.ahead(KEYWORD.len()), "this property has no closing `;`"))
    }

    pub fn expected(&self, what: &str) -> Box<Error> {
        let Some(first) = self.rest().chars().next() else {
            return syntax_error(self.last, format!("the file ends here, but {what} must follow"));
        };
        let text = &self.rest()[..self.bare("").len().max(first.len_utf8())];
        let found = Word { text, at: self.ahead(text.len()) };
        syntax_error(found.at, format!("expected {what}, found {}", found.quoted()))
    }

    fn rest(&self) -> &'t str {
        &self.text[self.offset..]
    }

    fn ahead(&self, length: usize) -> TextRange {
        range(self.offset, length)
    }

    fn take(&mut self, length: usize) -> Fallible<TextRange> {
        self.last = self.ahead(length);
        self.offset += length;
        self.skip_trivia()?;
        Ok(self.last)
    }

    fn skip_trivia(&mut self) -> Fallible<()> {
        loop {
            let rest = self.rest().trim_start();
            self.offset = self.text.len() - rest.len();
            if rest.starts_with("//") {
                self.offset += rest.find(LINE_ENDS).unwrap_or(rest.len());
            } else if let Some(comment) = rest.strip_prefix("/*") {
                let unclosed = || syntax_error(self.ahead(2), "this comment has no closing `*/`");
                self.offset += comment.find("*/").ok_or_else(unclosed)? + "/**/".len();
            } else {
                return Ok(());
            }
        }
    }
}

/// What stands between the quote that starts `text` and the next one on its line.
fn quoted(text: &str) -> Option<&str> {
    let inside = &text[1..];
    let end = inside.find(|it| it == '"' || LINE_ENDS.contains(&it))?;
    inside[end..].starts_with('"').then(|| &inside[..end])
}

fn range(start: usize, length: usize) -> TextRange {
    TextRange::at(TextSize::new(start as u32), TextSize::new(length as u32))
}

pub fn syntax_error(at: TextRange, message: impl Into<String>) -> Box<Error> {
    Error::error(codes::SYNTAX_ERROR, at, message).into()
}

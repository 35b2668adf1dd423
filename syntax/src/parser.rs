//! The parser kit: a cursor over tokens that builds the tree as a grammar walks on.
//!
//! After an error the parser is silent until the grammar starts its next item, so one slip gives
//! one message.

use rowan::{Checkpoint, GreenNodeBuilder};

use crate::common::*;
use crate::lexer::Token;
use crate::{Parse, Syntax, SyntaxError, SyntaxKind, TextRange, TextSize, TokenClass};

/// How deeply brackets and statements may nest. It bounds the depth of every tree, and so the
/// stack that any walk over one needs. Chains of operators are flat and do not count.
pub const MAX_NESTING: u32 = 1000;

/// Where a node starts. It may be finished several times, each node wrapping the one before.
#[derive(Clone, Copy)]
pub(crate) struct Marker(Checkpoint);

pub(crate) struct Parser<'t> {
    syntax: &'static Syntax,
    text: &'t str,
    tokens: Vec<Token>,
    /// The indices in `tokens` of all but trivia.
    significant: Vec<u32>,
    /// The current token, as an index into `significant`.
    position: usize,
    /// How many of `tokens` are in the tree.
    emitted: usize,
    builder: GreenNodeBuilder<'static>,
    errors: Vec<SyntaxError>,
    /// Where the latest error was met, until the grammar has recovered from it.
    failed_at: Option<usize>,
    nesting: u32,
    /// How many more `{` than `}` the file has, counting those that recovery has assumed.
    brace_balance: i64,
    /// The same, as written. Unless it is 0, any error after the first may only echo the missing
    /// brace, and is not reported.
    written_balance: i64,
}

impl<'t> Parser<'t> {
    pub fn new(syntax: &'static Syntax, text: &'t str) -> Self {
        let tokens = (syntax.lex)(text);
        let significant =
            (0..).zip(&tokens).filter(|(_, t)| !t.kind.is_trivia()).map(|(i, _)| i).collect();
        let brace_balance = tokens
            .iter()
            .map(|t| i64::from(t.kind == L_BRACE) - i64::from(t.kind == R_BRACE))
            .sum();
        let mut builder = GreenNodeBuilder::new();
        builder.start_node(rowan::SyntaxKind(ROOT.0));
        Self {
            syntax,
            text,
            tokens,
            significant,
            position: 0,
            emitted: 0,
            builder,
            errors: Vec::new(),
            failed_at: None,
            nesting: 0,
            brace_balance,
            written_balance: brace_balance,
        }
    }

    pub fn into_parse(mut self) -> Parse {
        self.emit_trivia();
        self.builder.finish_node();
        Parse { green: self.builder.finish(), errors: self.errors }
    }

    fn token_at(&self, position: usize) -> Token {
        match self.significant.get(position) {
            Some(&index) => self.tokens[index as usize],
            None => Token { kind: EOF, range: TextRange::empty(TextSize::of(self.text)) },
        }
    }

    pub fn nth(&self, ahead: usize) -> SyntaxKind {
        self.token_at(self.position + ahead).kind
    }

    pub fn current(&self) -> SyntaxKind {
        self.nth(0)
    }

    pub fn current_text(&self) -> &'t str {
        self.nth_text(0)
    }

    pub fn nth_text(&self, ahead: usize) -> &'t str {
        &self.text[self.token_at(self.position + ahead).range]
    }

    /// The kind of the token before the current one.
    pub fn previous(&self) -> Option<SyntaxKind> {
        Some(self.token_at(self.position.checked_sub(1)?).kind)
    }

    pub fn at(&self, kind: SyntaxKind) -> bool {
        self.current() == kind
    }

    pub fn at_any(&self, kinds: &[SyntaxKind]) -> bool {
        kinds.contains(&self.current())
    }

    pub fn at_keyword(&self) -> bool {
        self.syntax.info(self.current()).class == TokenClass::Keyword
    }

    /// Whether the current token is the first of its line.
    pub fn at_line_start(&self) -> bool {
        self.starts_line(0)
    }

    pub fn starts_line(&self, ahead: usize) -> bool {
        self.gap_before(ahead).is_none_or(|gap| gap.contains(['\n', '\r']))
    }

    /// The trivia between a token and the one before it, if there is one before it.
    pub fn gap_before(&self, ahead: usize) -> Option<&'t str> {
        let position = self.position + ahead;
        let start = self.token_at(position.checked_sub(1)?).range.end();
        Some(&self.text[TextRange::new(start, self.token_at(position).range.start())])
    }

    /// How far ahead the token is that follows the bracket at `ahead` and its partner.
    pub fn past_brackets(&self, ahead: usize) -> Option<usize> {
        let mut depth = 0;
        for index in ahead.. {
            match self.nth(index) {
                L_PAREN | L_BRACKET if depth < MAX_NESTING => depth += 1,
                R_PAREN | R_BRACKET if depth <= 1 => return Some(index + 1),
                R_PAREN | R_BRACKET => depth -= 1,
                L_PAREN | L_BRACKET | L_BRACE | R_BRACE | SEMICOLON | EOF => break,
                _ => {}
            }
        }
        None
    }

    pub fn bump(&mut self) {
        if self.at(EOF) {
            return;
        }
        self.position += 1;
        self.emit_up_to(self.significant[self.position - 1] as usize + 1);
    }

    pub fn eat(&mut self, kind: SyntaxKind) -> bool {
        let found = self.at(kind);
        if found {
            self.bump();
        }
        found
    }

    pub fn expect(&mut self, kind: SyntaxKind) -> bool {
        let found = self.eat(kind);
        if !found {
            let info = self.syntax.info(kind);
            match info.class {
                TokenClass::Other => self.expected(info.text),
                _ => self.expected(&format!("`{}`", info.text)),
            }
        }
        found
    }

    pub fn start(&mut self) -> Marker {
        self.emit_trivia();
        Marker(self.builder.checkpoint())
    }

    pub fn finish(&mut self, marker: Marker, kind: SyntaxKind) {
        self.builder.start_node_at(marker.0, rowan::SyntaxKind(kind.0));
        self.builder.finish_node();
    }

    pub fn node(&mut self, kind: SyntaxKind, contents: impl FnOnce(&mut Self)) {
        let marker = self.start();
        contents(self);
        self.finish(marker, kind);
    }

    fn emit_trivia(&mut self) {
        let next = self.significant.get(self.position);
        self.emit_up_to(next.map_or(self.tokens.len(), |&index| index as usize));
    }

    fn emit_up_to(&mut self, end: usize) {
        for token in &self.tokens[self.emitted..end] {
            self.builder.token(rowan::SyntaxKind(token.kind.0), &self.text[token.range]);
        }
        self.emitted = end;
    }

    /// Parses one item of a list, and skips a token if `item` takes none, so that the caller's
    /// loop always ends.
    pub fn advance_with(&mut self, item: impl FnOnce(&mut Self)) {
        if self.failed_at.is_some_and(|at| at < self.position || self.at_line_start()) {
            self.failed_at = None;
        }
        let before = self.position;
        item(self);
        if self.position == before && !self.at(EOF) {
            self.error(format!("unexpected {}", self.describe_current()));
            self.node(ERROR, Self::bump);
        }
    }

    /// Runs `rule` one level deeper. Past [`MAX_NESTING`] the rest of the file is skipped.
    pub fn nested(&mut self, rule: impl FnOnce(&mut Self)) {
        if self.nesting >= MAX_NESTING {
            self.error(format!("this is nested more than {MAX_NESTING} levels deep"));
            self.skip_until(|_| false);
            return;
        }
        self.nesting += 1;
        rule(self);
        self.nesting -= 1;
    }

    /// Parses `item`s with commas between them, and then `close`.
    pub fn comma_list(&mut self, close: SyntaxKind, mut item: impl FnMut(&mut Self)) {
        if self.eat(close) {
            return;
        }
        item(self);
        while self.eat(COMMA) {
            item(self);
        }
        if !self.eat(close) {
            self.expected(&format!("`,` or `{}`", self.syntax.info(close).text));
        }
    }

    /// Puts tokens into an `ERROR` node until `stop` holds or the file ends.
    pub fn skip_until(&mut self, stop: impl Fn(&Self) -> bool) {
        if self.at(EOF) || stop(self) {
            return;
        }
        self.node(ERROR, |p| {
            while !p.at(EOF) && !stop(p) {
                p.bump();
            }
        });
    }

    /// Where the current token starts.
    pub fn offset(&self) -> TextSize {
        self.token_at(self.position).range.start()
    }

    /// Expects the `}` of a block that starts at `open`.
    pub fn close_block(&mut self, open: TextSize) -> bool {
        // Otherwise it may yet come, after something that does not belong in a block.
        let is_lacking = self.written_balance > 0 && self.errors.is_empty();
        if self.at(R_BRACE) || !is_lacking {
            return self.expect(R_BRACE);
        }
        let before = &self.text[TextRange::up_to(open)];
        let line = 1 + before.matches(['\n', '\r']).count() - before.matches("\r\n").count();
        let blamed = self.token_at(self.blamed_position()).range;
        self.error_at(blamed, format!("expected `}}`: the `{{` of line {line} is never closed"));
        false
    }

    /// Whether the file lacks a `brace`. If so, it is taken to be missing here.
    pub fn assume_brace(&mut self, brace: SyntaxKind) -> bool {
        let step = if brace == L_BRACE { 1 } else { -1 };
        let lacking = self.brace_balance * step < 0;
        if lacking {
            self.brace_balance += step;
        }
        lacking
    }

    /// Whether the file, as written, has more `{` than `}`.
    pub fn lacks_closing_brace(&self) -> bool {
        self.written_balance > 0
    }

    /// Takes up again the silence of an earlier error.
    pub fn fall_silent(&mut self) {
        self.failed_at = Some(self.position);
    }

    /// Ends the silence after an error: the grammar knows where it is again.
    pub fn resume(&mut self) {
        self.failed_at = None;
    }

    /// Whether the current item has had an error.
    pub fn failed(&self) -> bool {
        self.failed_at.is_some()
    }

    /// Reports that `what` is missing before the current token.
    pub fn expected(&mut self, what: &str) {
        let blamed = self.blamed_position();
        if blamed == self.position {
            return self.error_unexpected(what);
        }
        let range = self.token_at(blamed).range;
        self.error_at(range, format!("expected {what} after {}", self.describe(blamed)));
    }

    /// The token to mark when something is missing here: the current one, or the one before it.
    fn blamed_position(&self) -> usize {
        let bad_token = self.at_any(&[UNKNOWN, OPEN_STRING, OPEN_COMMENT]);
        let ends_line = self.syntax.blames_line_end && self.at_line_start() && !bad_token;
        self.position.saturating_sub(usize::from(ends_line || self.at(EOF)))
    }

    /// Reports that the current token stands where `what` should.
    pub fn error_unexpected(&mut self, what: &str) {
        let found = self.describe_current();
        match self.current() {
            OPEN_STRING | OPEN_COMMENT => self.error(format!("this is {found}")),
            _ => self.error(format!("expected {what}, found {found}")),
        }
    }

    /// Reports an error at the current token.
    pub fn error(&mut self, message: impl Into<String>) {
        self.error_at(self.token_at(self.position).range, message.into());
    }

    fn error_at(&mut self, range: TextRange, message: String) {
        self.builder.start_node(rowan::SyntaxKind(ERROR.0));
        self.builder.finish_node();
        let is_echo = (self.errors.last())
            .is_some_and(|last| self.written_balance != 0 || last.range.start() >= range.start());
        if !self.failed() && !is_echo {
            self.errors.push(SyntaxError { message, range });
        }
        self.failed_at = Some(self.position);
    }

    fn describe_current(&self) -> String {
        self.describe(self.position)
    }

    fn describe(&self, position: usize) -> String {
        const LONGEST_QUOTED: usize = 40;
        let token = self.token_at(position);
        let text = &self.text[token.range];
        match (token.kind, text.chars().next()) {
            (UNKNOWN, Some(c)) if !c.is_ascii_graphic() => {
                format!("the character `{}` (U+{:04X})", c.escape_debug(), u32::from(c))
            }
            (EOF | STRING | OPEN_STRING | OPEN_COMMENT, _) => {
                self.syntax.info(token.kind).text.to_owned()
            }
            _ if text.len() > LONGEST_QUOTED => self.syntax.info(token.kind).text.to_owned(),
            _ => format!("`{text}`"),
        }
    }
}

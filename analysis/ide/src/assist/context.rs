//! What the grammar allows at the cursor. The parser itself is asked, by trying each word there.

use surmise_syntax::common::ERROR;
use surmise_syntax::{Syntax, SyntaxNode, SyntaxToken, TextRange, TextSize};

use super::cursor;

/// Stands for the name that is being typed.
const MADE_UP: &str = "a_name_that_is_being_typed";
/// The most text that is parsed for each keyword. In a longer item all of them are offered.
const MOST_BYTES: usize = 1 << 16;
const LOOKAHEAD_BYTES: usize = 1 << 10;

pub(super) struct Context<'t> {
    syntax: &'static Syntax,
    text: &'t str,
    /// The word that is being typed, which may be empty.
    word: TextRange,
    /// The text from the start of the top-level item up to the word.
    before: String,
    /// The rest of the word's line, which the parser may look ahead to.
    after: &'t str,
    /// Whether an earlier error has left the parser unsure of where it is.
    is_lost: bool,
}

impl<'t> Context<'t> {
    pub(super) fn new(
        syntax: &'static Syntax,
        root: &SyntaxNode,
        text: &'t str,
        word: TextRange,
    ) -> Self {
        let previous = cursor::code_before(root, word.start());
        let item = previous.iter().flat_map(SyntaxToken::parent_ancestors).filter(|it| it != root);
        let start = item.last().map_or(word.start(), |item| item.text_range().start());
        let after = text[word.end().into()..].split(['\n', '\r']).next().unwrap_or_default();
        let mut context = Self {
            syntax,
            text,
            word,
            before: text[TextRange::new(start, word.start())].to_owned(),
            after: &after[..after.floor_char_boundary(LOOKAHEAD_BYTES)],
            is_lost: previous.as_ref().is_some_and(is_skipped),
        };
        let gap = previous
            .map(|it| TextRange::new(it.text_range().end().min(word.start()), word.start()));
        if gap.is_some_and(|gap| text[gap].contains(['\n', '\r'])) && !context.takes(MADE_UP) {
            // The line above may only lack its `;` so far.
            let unmended = context.before.len();
            context.before += "; ";
            context.is_lost = true;
            if !context.takes(MADE_UP) {
                context.before.truncate(unmended);
            }
        }
        context
    }

    /// Whether `word` causes no syntax error here, so far.
    pub(super) fn takes(&self, word: &str) -> bool {
        if self.before.len() > MOST_BYTES {
            return true;
        }
        let root = self.syntax.parse(&[&self.before, word, " ", self.after].concat()).root();
        let start = TextSize::of(&self.before);
        let previous = cursor::code_before(&root, start);
        let gap =
            TextRange::new(previous.map_or(start, |it| it.text_range().end().min(start)), start);
        let is_blamed = |node: SyntaxNode| {
            node.kind() == ERROR && gap.contains_inclusive(node.text_range().start())
        };
        cursor::token_at(&root, start).is_some_and(|token| !is_skipped(&token))
            && !root.descendants().any(is_blamed)
    }

    /// A name in the word's place, in a tree of the whole file, unless no name can stand there.
    pub(super) fn name(&self) -> Option<SyntaxToken> {
        let (before, after) =
            (&self.text[..self.word.start().into()], &self.text[self.word.end().into()..]);
        let root = self.syntax.parse(&[before, MADE_UP, after].concat()).root();
        cursor::token_at(&root, self.word.start()).filter(|token| token.text() == MADE_UP)
    }

    /// Whether the parser knows where it is, and has no use for a name there.
    pub(super) fn refuses(&self, name: &SyntaxToken) -> bool {
        is_skipped(name) && !self.is_lost
    }
}

fn is_skipped(token: &SyntaxToken) -> bool {
    token.parent().is_some_and(|it| it.kind() == ERROR)
}

//! Finding tokens. Rowan's own ways stop at the empty nodes that errors leave, or take time linear
//! in the length of the file.

use surmise_syntax::{SyntaxNode, SyntaxToken, TextRange, TextSize};

/// The token that holds the byte at `offset`.
pub(super) fn token_at(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    let byte = TextRange::at(offset, 1.into());
    root.text_range().contains_range(byte).then(|| root.covering_element(byte).into_token())?
}

/// The token that holds the byte before `offset`.
pub(super) fn token_before(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    token_at(root, offset.checked_sub(1.into())?)
}

/// The last token that starts before `offset` and is no comment or white space.
pub(super) fn code_before(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    let earlier = |token: &SyntaxToken| token_before(root, token.text_range().start());
    std::iter::successors(token_before(root, offset), earlier).find(|it| !it.kind().is_trivia())
}

/// The comment whose text `offset` would add to.
pub(super) fn comment_at(root: &SyntaxNode, offset: TextSize) -> Option<SyntaxToken> {
    use surmise_syntax::common::{COMMENT, OPEN_COMMENT};
    token_before(root, offset).filter(|token| match token.kind() {
        COMMENT => offset < token.text_range().end() || !token.text().starts_with("/*"),
        kind => kind == OPEN_COMMENT,
    })
}

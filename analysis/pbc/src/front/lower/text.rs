//! A piece of the file on one line, for hovers. It does not depend on comments or layout.

use surmise_core::wording::shorten;
use surmise_syntax::pbc::kinds::*;
use surmise_syntax::{SyntaxNode, SyntaxToken};

const LONGEST: usize = 160;

pub fn tokens(node: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    let all = node.descendants_with_tokens().filter_map(|it| it.into_token());
    all.filter(|it| !it.kind().is_trivia())
}

pub fn line(node: &SyntaxNode) -> String {
    let (mut line, mut previous) = (String::new(), None);
    for token in tokens(node) {
        if line.len() > LONGEST {
            break;
        }
        if previous.is_some_and(|previous| is_spaced(&previous, &token)) {
            line.push(' ');
        }
        line += token.text();
        previous = Some(token);
    }
    shorten(&line, LONGEST)
}

fn is_spaced(left: &SyntaxToken, right: &SyntaxToken) -> bool {
    let owner = |token: &SyntaxToken| token.parent().map_or(ROOT, |it| it.kind());
    match (left.kind(), right.kind()) {
        (L_PAREN | L_BRACKET | L_BRACE | TILDE | DOTS | FOR_ALL | EXISTS, _)
        | (_, R_PAREN | R_BRACKET | R_BRACE | COMMA | COLON | DOT | DOTS)
        | (IDENT | ABS_KW, L_PAREN) => false,
        (MINUS, _) => owner(left) == CHAIN,
        _ => owner(left) != NAMED_SORT || owner(right) != NAMED_SORT,
    }
}

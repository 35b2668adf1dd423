//! What can still be said of text that does not parse.

use surmise_core::Name;
use surmise_syntax::rankpl::SYNTAX;
use surmise_syntax::rankpl::kinds::*;
use surmise_syntax::{SyntaxNode, SyntaxToken, TokenClass};

use crate::builtin::Builtin;

pub fn lacks_closing_brace(root: &SyntaxNode) -> bool {
    let is_closed =
        |block: &SyntaxNode| block.children_with_tokens().any(|it| it.kind() == R_BRACE);
    root.descendants().any(|node| node.kind() == BLOCK && !is_closed(&node))
}

/// The variable of a broken `x := …` that keeps to one line, hides no other statement, and has
/// neither a call nor a range, which could rule alternatives out.
pub fn half_typed_assignment(node: &SyntaxNode) -> Option<Name> {
    if node.kind() != ASSIGN_STMT {
        return None;
    }
    let tokens = node.descendants_with_tokens().filter_map(|element| element.into_token());
    let tokens: Vec<_> = tokens.filter(|token| !token.kind().is_trivia()).collect();
    let [variable, assign, value @ ..] = &tokens[..] else { return None };
    let is_call = |pair: &[SyntaxToken]| {
        (pair[0].kind(), pair[1].kind()) == (IDENT, L_PAREN)
            && Builtin::named(pair[0].text()).is_none_or(Builtin::yields)
    };
    let is_plain = (variable.kind(), assign.kind()) == (IDENT, ASSIGN)
        && !node.to_string().trim_end().contains(['\n', '\r'])
        && value.iter().all(is_harmless)
        && !value.windows(2).any(is_call);
    is_plain.then(|| variable.text().into())
}

fn is_harmless(token: &SyntaxToken) -> bool {
    match token.kind() {
        TRUE_KW | FALSE_KW => true,
        ASSIGN | LONE_EQUAL | PLUS_PLUS | MINUS_MINUS | L_BRACE | DOTS => false,
        // It runs to the end of the line, over whatever stands there.
        OPEN_STRING => !token.text().trim_end().trim_end_matches(';').contains(';'),
        kind => SYNTAX.info(kind).class != TokenClass::Keyword,
    }
}

//! The last check: the new text has the same tokens, comments and tree.

use surmise_syntax::common::WHITESPACE;
use surmise_syntax::{Parse, SyntaxElement};

use crate::Refusal;

pub(crate) fn same_program(old: &Parse, new: &Parse) -> Result<(), Refusal> {
    let elements =
        |parse: &Parse| parse.root().descendants_with_tokens().filter(|it| it.kind() != WHITESPACE);
    let mut others = elements(new);
    let differs = |it: &SyntaxElement| others.next().is_none_or(|other| !is_alike(it, &other));
    match elements(old).find(differs) {
        Some(element) => Err(Refusal::WouldChange { at: element.text_range().start() }),
        None if others.next().is_none() => Ok(()),
        None => Err(Refusal::WouldChange { at: old.green.text_len() }),
    }
}

/// The number of children of each node, in the order of the text, fixes a tree's shape.
fn is_alike(old: &SyntaxElement, new: &SyntaxElement) -> bool {
    let contents = |element: &SyntaxElement| {
        let children = element.as_node().into_iter().flat_map(|it| it.children_with_tokens());
        children.filter(|it| it.kind() != WHITESPACE).count()
    };
    old.kind() == new.kind()
        && old.as_token().map(|it| it.text()) == new.as_token().map(|it| it.text())
        && contents(old) == contents(new)
}

#[cfg(test)]
mod tests {
    use surmise_syntax::ibal::SYNTAX;

    use super::*;

    #[test]
    fn a_layout_that_reads_as_another_program_is_refused() {
        let check = |old, new| same_program(&SYNTAX.parse(old), &SYNTAX.parse(new));
        assert_eq!(check("x=a-1 // one", "x = a - 1 // one\n"), Ok(()));
        for (old, new) in [
            ("x = a - 1", "x = a\n- 1"),
            ("x = a - -b", "x = a--b"),
            ("x = 1 // one\n+ 2", "x = 1 // one + 2"),
            ("x = 1 // one", "x = 1"),
            ("x = 1", "x = 1 // one"),
            ("x = \"a b\"", "x = \"a  b\""),
        ] {
            assert!(matches!(check(old, new), Err(Refusal::WouldChange { .. })), "{new}");
        }
    }
}

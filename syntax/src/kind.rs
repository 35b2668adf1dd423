//! Kinds of tokens and nodes. A few are common to all languages; each language numbers its own
//! after those, so a kind means something only beside its [`crate::Syntax`].

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SyntaxKind(pub(crate) u16);

impl SyntaxKind {
    pub fn is_trivia(self) -> bool {
        matches!(self, common::WHITESPACE | common::COMMENT)
    }

    pub(crate) fn info(self, own: &'static [KindInfo]) -> &'static KindInfo {
        let index = usize::from(self.0);
        common::KINDS.get(index).unwrap_or_else(|| &own[index - common::KINDS.len()])
    }
}

#[derive(Debug)]
pub struct KindInfo {
    pub name: &'static str,
    pub class: TokenClass,
    /// The spelling of a keyword or of punctuation; words for any other token.
    pub text: &'static str,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TokenClass {
    Keyword,
    Punctuation,
    Other,
    Node,
}

/// Declares a constant for each kind, numbered from `$first`, and the table `KINDS`.
macro_rules! kinds {
    (
        from $first:expr;
        $($class:ident { $($name:ident $(= $text:literal)?),* $(,)? })*
    ) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Index { $($($name,)*)* }

        $($(pub const $name: $crate::SyntaxKind =
            $crate::SyntaxKind($first as u16 + Index::$name as u16);)*)*

        pub(crate) const KINDS: &[$crate::KindInfo] = &[$($($crate::KindInfo {
            name: stringify!($name),
            class: $crate::TokenClass::$class,
            text: concat!($($text)?),
        },)*)*];
    };
    ($($rest:tt)*) => {
        pub use $crate::common::*;
        $crate::kind::kinds!(from $crate::common::KINDS.len(); $($rest)*);
    };
}
pub(crate) use kinds;

pub mod common {
    kinds! {
        from 0;
        Other {
            EOF = "the end of the file",
            WHITESPACE = "white space",
            COMMENT = "a comment",
            UNKNOWN = "an unknown character",
            OPEN_STRING = "a string with no closing quote",
            OPEN_COMMENT = "a comment with no closing `*/`",
            IDENT = "a name",
            NUMBER = "a number",
            STRING = "a string",
        }
        Punctuation {
            L_PAREN = "(", R_PAREN = ")", L_BRACKET = "[", R_BRACKET = "]",
            L_BRACE = "{", R_BRACE = "}", COMMA = ",", SEMICOLON = ";",
        }
        Node { ROOT, ERROR }
    }
}

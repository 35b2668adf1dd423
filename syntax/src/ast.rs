//! Typed views over the tree. Any part may be missing, since any text has a tree.

use crate::common::ERROR;
use crate::{SyntaxKind, SyntaxNode, SyntaxToken};

pub trait AstNode: Sized {
    fn cast(node: SyntaxNode) -> Option<Self>;
    fn syntax(&self) -> &SyntaxNode;
}

pub fn children<N: AstNode>(parent: &SyntaxNode) -> impl Iterator<Item = N> + use<N> {
    parent.children().filter_map(N::cast)
}

/// The tokens directly under `parent`, less trivia.
pub fn tokens(parent: &SyntaxNode) -> impl Iterator<Item = SyntaxToken> + use<> {
    (parent.children_with_tokens().filter_map(|child| child.into_token()))
        .filter(|token| !token.kind().is_trivia())
}

pub fn token(parent: &SyntaxNode, kind: SyntaxKind) -> Option<SyntaxToken> {
    tokens(parent).find(|token| token.kind() == kind)
}

/// Whether a syntax error lies anywhere under `node`.
pub fn has_error(node: &SyntaxNode) -> bool {
    fn search(node: &rowan::GreenNodeData) -> bool {
        node.kind().0 == ERROR.0 || node.children().filter_map(|c| c.into_node()).any(search)
    }
    search(&node.green())
}

/// Declares a typed node for each kind, with its accessors: `child T` (or `child T [n]` for the
/// nth), `children T`, `token KIND`, `first_token` and `tokens`.
macro_rules! nodes {
    ($($(#[$doc:meta])* $name:ident($kind:path) {
        $($method:ident: $how:ident $($what:ident)? $([$nth:literal])?),* $(,)?
    })*) => {$(
        $(#[$doc])*
        #[derive(Debug, Clone, PartialEq, Eq, Hash)]
        pub struct $name($crate::SyntaxNode);

        impl $crate::ast::AstNode for $name {
            fn cast(node: $crate::SyntaxNode) -> Option<Self> {
                (node.kind() == $kind).then_some(Self(node))
            }

            fn syntax(&self) -> &$crate::SyntaxNode {
                &self.0
            }
        }

        impl $name {
            $($crate::ast::accessor!($method $how $($what)? $($nth)?);)*
        }
    )*};
}
pub(crate) use nodes;

macro_rules! accessor {
    ($method:ident child $type:ident) => {
        pub fn $method(&self) -> Option<$type> {
            $crate::ast::children(&self.0).next()
        }
    };
    ($method:ident child $type:ident $nth:literal) => {
        pub fn $method(&self) -> Option<$type> {
            $crate::ast::children(&self.0).nth($nth)
        }
    };
    ($method:ident children $type:ident) => {
        pub fn $method(&self) -> impl Iterator<Item = $type> + use<> {
            $crate::ast::children(&self.0)
        }
    };
    ($method:ident token $kind:ident) => {
        pub fn $method(&self) -> Option<$crate::SyntaxToken> {
            $crate::ast::token(&self.0, $kind)
        }
    };
    ($method:ident first_token) => {
        pub fn $method(&self) -> Option<$crate::SyntaxToken> {
            $crate::ast::tokens(&self.0).next()
        }
    };
    ($method:ident tokens) => {
        pub fn $method(&self) -> impl Iterator<Item = $crate::SyntaxToken> + use<> {
            $crate::ast::tokens(&self.0)
        }
    };
}
pub(crate) use accessor;

/// Declares an enum over typed nodes.
macro_rules! alternatives {
    ($name:ident { $($variant:ident($type:ident = $kind:path)),* $(,)? }) => {
        #[derive(Debug, Clone, PartialEq, Eq, Hash)]
        pub enum $name {
            $($variant($type),)*
        }

        impl $crate::ast::AstNode for $name {
            fn cast(node: $crate::SyntaxNode) -> Option<Self> {
                match node.kind() {
                    $($kind => Some(Self::$variant($type(node))),)*
                    _ => None,
                }
            }

            fn syntax(&self) -> &$crate::SyntaxNode {
                match self {
                    $(Self::$variant(node) => &node.0,)*
                }
            }
        }
    };
}
pub(crate) use alternatives;

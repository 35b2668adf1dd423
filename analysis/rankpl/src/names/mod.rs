//! What each name refers to.

use surmise_core::names::{Names, Naming};
use surmise_syntax::SyntaxNode;

impl Naming for crate::RankPl {
    fn names(_root: &SyntaxNode) -> Names {
        Names::default() // PENDING
    }
}

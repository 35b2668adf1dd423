//! What syntax errors have spoilt. An item with one still binds its names, but nothing in it is
//! checked, so that one slip gives one message.

use rustc_hash::FxHashSet;
use surmise_core::Name;
use surmise_syntax::SyntaxNode;
use surmise_syntax::ast::has_error;
use surmise_syntax::ibal::kinds::*;

pub(super) struct Damage {
    pub is_anywhere: bool,
    pub is_balanced: bool,
    /// The names in text that is left out. It may define or use any of them.
    doubtful: FxHashSet<Name>,
    spoilt: FxHashSet<SyntaxNode>,
}

impl Damage {
    pub fn of(root: &SyntaxNode) -> Self {
        let (doubtful, spoilt) = Default::default();
        let mut damage = Self { is_anywhere: has_error(root), is_balanced: true, doubtful, spoilt };
        if damage.is_anywhere {
            damage.survey(root);
        }
        damage
    }

    fn survey(&mut self, root: &SyntaxNode) {
        for error in root.descendants().filter(|node| node.kind() == ERROR) {
            let mut item = error.ancestors().find(is_item);
            if item.as_ref() == Some(&error) {
                // It was met right after an item, which may have been meant to go on.
                self.spoilt.insert(error.clone());
                item = error.prev_sibling();
                while let Some(chain) = item.take_if(|it| it.kind() == LET_IN) {
                    item = chain.last_child();
                }
            }
            self.spoilt.extend(item);
        }
        let mut braces = 0i64;
        let mut spoilt_until = 0.into();
        for element in root.descendants_with_tokens() {
            let range = element.text_range();
            match (element.kind(), element.as_token()) {
                (L_BRACE, _) => braces += 1,
                (R_BRACE, _) => braces -= 1,
                (IDENT | CAPITALISED, Some(name)) if range.end() <= spoilt_until => {
                    self.doubtful.insert(name.text().into());
                }
                _ if element.as_node().is_some_and(|node| self.spoilt.contains(node)) => {
                    spoilt_until = range.end().max(spoilt_until);
                }
                _ => {}
            }
        }
        self.is_balanced = braces == 0;
    }

    /// `item` is a child of the file, of a block or of a chain of `decl in`.
    pub fn spoils(&self, item: &SyntaxNode) -> bool {
        self.is_anywhere && self.spoilt.contains(item)
    }

    pub fn doubts(&self, name: &str) -> bool {
        self.doubtful.contains(name)
    }
}

fn is_item(node: &SyntaxNode) -> bool {
    node.parent().is_some_and(|parent| matches!(parent.kind(), ROOT | BLOCK | LET_IN))
}

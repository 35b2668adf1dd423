//! Texts that grow at their end and share their beginnings. Comparing two skips what they share.

use std::cell::RefCell;
use std::cmp::Ordering;

pub type TextId = u32;
pub const EMPTY: TextId = 0;

struct Piece {
    text: String,
    parent: TextId,
    /// An earlier piece, placed so that any is reached in a logarithmic number of hops.
    jump: TextId,
    depth: u32,
}

pub struct Texts(RefCell<Vec<Piece>>);

impl Texts {
    pub fn new() -> Self {
        Self(RefCell::new(vec![Piece {
            text: String::new(),
            parent: EMPTY,
            jump: EMPTY,
            depth: 0,
        }]))
    }

    pub fn extend(&self, parent: TextId, text: String) -> TextId {
        if text.is_empty() {
            return parent;
        }
        let mut pieces = self.0.borrow_mut();
        let last = &pieces[parent as usize];
        let hop = &pieces[last.jump as usize];
        let is_even = last.depth - hop.depth == hop.depth - pieces[hop.jump as usize].depth;
        let (jump, depth) = (if is_even { hop.jump } else { parent }, last.depth + 1);
        pieces.push(Piece { text, parent, jump, depth });
        pieces.len() as TextId - 1
    }

    /// Also says whether the order stays, whatever is added to either.
    pub fn compare(&self, left: TextId, right: TextId) -> (Ordering, bool) {
        let pieces = self.0.borrow();
        let piece = |id: TextId| &pieces[id as usize];
        let ancestor = |mut id: TextId, depth: u32| {
            while piece(id).depth > depth {
                id = if piece(piece(id).jump).depth >= depth {
                    piece(id).jump
                } else {
                    piece(id).parent
                };
            }
            id
        };
        let [mut one, mut other] =
            [left, right].map(|it| ancestor(it, piece(left).depth.min(piece(right).depth)));
        while one != other {
            let is_far = piece(one).jump != piece(other).jump;
            [one, other] =
                [one, other].map(|it| if is_far { piece(it).jump } else { piece(it).parent });
        }
        let [mut left, mut right] = [left, right].map(|id| {
            (piece(one).depth + 1..=piece(id).depth)
                .flat_map(move |depth| piece(ancestor(id, depth)).text.bytes())
        });
        loop {
            match (left.next(), right.next()) {
                (Some(a), Some(b)) if a == b => {}
                (a, b) => return (a.cmp(&b), a.is_some() && b.is_some()),
            }
        }
    }
}

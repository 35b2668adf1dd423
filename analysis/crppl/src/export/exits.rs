//! The ends of `main`. Each of its variables is an answer, so one that the export adds would be
//! carried to the end and multiply the states on the way. Clearing it there prevents that.

use surmise_core::{Budget, Name, Stop};

use super::layout::Item;
use super::text::clearing;
use crate::program::Type;
use crate::unit::OUT;

pub struct Exits<'e> {
    clearing: Vec<String>,
    budget: &'e Budget,
}

impl<'e> Exits<'e> {
    pub fn new(added: &[(Name, Type)], budget: &'e Budget) -> Self {
        Self { clearing: clearing(added), budget }
    }

    /// Spells out each [`Item::Exit`], and with `ends_main` also the one after the last item.
    pub fn write(&self, items: Vec<Item>, ends_main: bool) -> Result<Vec<Item>, Stop> {
        let mut written = Vec::new();
        for item in items {
            match item {
                Item::Exit(Some(value)) if self.clearing.is_empty() => {
                    written.push(Item::Simple(format!("return {value}")));
                }
                Item::Exit(value) => {
                    written.extend(value.map(|value| Item::Simple(format!("{OUT} := {value}"))));
                    self.clear(&mut written)?;
                    written.push(Item::Simple("return".to_owned()));
                }
                Item::Compound(mut parts, tail) => {
                    for (_, body) in &mut parts {
                        *body = self.write(std::mem::take(body), false)?;
                    }
                    written.push(Item::Compound(parts, tail));
                }
                other => written.push(other),
            }
        }
        if ends_main {
            self.clear(&mut written)?;
        }
        Ok(written)
    }

    fn clear(&self, items: &mut Vec<Item>) -> Result<(), Stop> {
        if !self.clearing.is_empty() {
            items.push(Item::Comment("These are no part of the result.".to_owned()));
            items.extend(self.clearing.iter().cloned().map(Item::Simple));
        }
        self.budget.spend(self.clearing.len())
    }
}

//! The description's names, spelled so that clingo reads each as the plain symbol that it is.

use std::collections::{BTreeMap, BTreeSet};

use surmise_core::{Budget, Stop};

use crate::description::Description;

/// Words that clingo or the tools around it give a meaning.
const RESERVED: [&str; 2] = ["not", "unsat"];

pub struct Names {
    taken: BTreeSet<String>,
    /// Each word that cannot stay, with what stands for it.
    pub changed: BTreeMap<String, String>,
}

impl Names {
    pub fn new(description: &Description, budget: &Budget) -> Result<Self, Stop> {
        let mut words = BTreeSet::new();
        for constant in &description.constants {
            budget.spend(constant.values.len())?;
            let terms = constant.values.iter().chain([&constant.name]);
            words.extend(terms.flat_map(|term| pieces(term)).map(|(word, _)| word));
        }
        let (safe, unsafe_words): (Vec<_>, Vec<_>) = words.into_iter().partition(|it| is_safe(it));
        let taken = safe.into_iter().map(str::to_owned).collect();
        let mut names = Self { taken, changed: BTreeMap::new() };
        for word in unsafe_words {
            budget.step()?;
            let fresh = names.fresh(&format!("x_{}", word.chars().map(ascii).collect::<String>()));
            names.changed.insert(word.to_owned(), fresh);
        }
        Ok(names)
    }

    /// A name that nothing else has: the one wanted, if it is free.
    pub fn fresh(&mut self, wanted: &str) -> String {
        let (mut name, mut number) = (wanted.to_owned(), 1);
        while !self.taken.insert(name.clone()) {
            number += 1;
            name = format!("{wanted}_{number}");
        }
        name
    }

    /// A constant or a value, such as `move(a,table)`.
    pub fn term(&self, text: &str) -> String {
        let spelled = |word| self.changed.get(word).map_or(word, String::as_str);
        pieces(text).flat_map(|(word, mark)| [spelled(word), mark]).collect()
    }
}

/// Each word with the bracket or comma after it. Either may be empty.
fn pieces(term: &str) -> impl Iterator<Item = (&str, &str)> {
    const MARKS: [char; 3] = ['(', ',', ')'];
    term.split_inclusive(MARKS).map(|it| it.split_at(it.trim_end_matches(MARKS).len()))
}

fn ascii(character: char) -> String {
    match character {
        '-' => "minus".to_owned(),
        _ if character.is_ascii() => character.to_string(),
        _ => format!("u{:x}", u32::from(character)),
    }
}

/// Integers in clingo have 32 bits, and a sign is an operator there.
fn is_safe(word: &str) -> bool {
    let is_symbol = word.starts_with(|it: char| it.is_ascii_lowercase())
        && word.chars().all(|it| it.is_ascii_alphanumeric() || it == '_')
        && !RESERVED.contains(&word);
    is_symbol || word.is_empty() || word.parse::<i32>().is_ok_and(|it| it != i32::MIN)
}

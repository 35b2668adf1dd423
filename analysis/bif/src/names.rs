//! IBAL's names for a network's variables and states.

use rustc_hash::{FxHashMap, FxHashSet};
use surmise_syntax::ibal::{self, kinds};

/// A distinct variable for each name: the name in lower case, wherever IBAL allows that.
pub fn variables(names: &[&str]) -> Vec<String> {
    let mut variables: Vec<_> = names.iter().map(|name| legal(name)).collect();
    // Where several want one variable, the name that is nearest to it wins.
    let mut claims: Vec<_> = (0..names.len()).collect();
    claims.sort_by_key(|&it| {
        (names[it] != variables[it], !names[it].eq_ignore_ascii_case(&variables[it]))
    });
    let mut taken = FxHashSet::default();
    claims.retain(|&it| !taken.insert(variables[it].clone()));

    let mut last_numbers = FxHashMap::<String, usize>::default();
    for loser in claims {
        let stem = variables[loser].trim_end_matches('_').to_owned();
        let number = last_numbers.entry(stem.clone()).or_insert(1);
        while !taken.insert(variables[loser].clone()) {
            *number += 1;
            variables[loser] = format!("{stem}_{number}");
        }
    }
    variables
}

fn legal(name: &str) -> String {
    let parts: Vec<_> = name.split(|it| !is_word(it)).filter(|it| !it.is_empty()).collect();
    let name = parts.join("_").to_ascii_lowercase();
    match name.chars().next() {
        None => "node".to_owned(),
        Some('0'..='9') => format!("node_{name}"),
        _ if is_reserved(&name) => name + "_",
        _ => name,
    }
}

fn is_reserved(word: &str) -> bool {
    let root = ibal::SYNTAX.parse(word).root();
    let mut tokens = root.descendants_with_tokens().filter_map(|it| it.into_token());
    tokens.next().is_none_or(|token| token.kind() != kinds::IDENT)
}

pub fn symbol(state: &str) -> String {
    match !state.is_empty() && state.chars().all(is_word) {
        true => format!("'{state}"),
        false => format!("\"{}\"", state.replace('\\', r"\\").replace('"', "\\\"")),
    }
}

fn is_word(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

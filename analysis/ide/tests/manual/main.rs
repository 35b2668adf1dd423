//! That the words of the languages and the codes of the diagnostics are all described.

mod codes;
mod words;

use std::fs;
use std::path::{Path, PathBuf};

fn repository() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("../..")
}

/// The texts of the files under `path` that end in `extension`.
fn texts(path: &Path, extension: &str) -> Vec<String> {
    match fs::read_dir(path) {
        Ok(entries) => entries.flat_map(|it| texts(&it.unwrap().path(), extension)).collect(),
        Err(_) if path.extension() == Some(extension.as_ref()) => {
            vec![fs::read_to_string(path).unwrap()]
        }
        Err(_) => Vec::new(),
    }
}

/// The strings that follow `start` in Rust sources.
fn strings_after(sources: &[String], start: &str) -> Vec<String> {
    let rests = sources.iter().flat_map(|source| source.split(start).skip(1));
    rests.filter_map(|rest| Some(rest.strip_prefix('"')?.split('"').next()?.to_owned())).collect()
}

//! A run as JSON, CSV or text. The command line and the language server give the same reports.

mod csv;
mod diagnostics;
mod explanation;
mod graph;
mod json;
mod text;

#[cfg(test)]
mod tests;

pub use self::csv::csv;
pub use self::diagnostics::{draw_diagnostics, draw_on, github_annotations};
pub use self::explanation::{explanation_json, explanation_text};
pub use self::graph::{graph_json, graph_text};
pub use self::json::{json, json_of_files};
pub use self::text::{answers_text, caveat};

use surmise_ide::Run;

/// All that `surmise run` prints, without colour: printed lines, answers, then diagnostics drawn
/// under the source. `file` is the name to show, and `digits` those of a probability.
pub fn plain_text(file: &str, run: &Run, digits: usize) -> String {
    let answers = answers_text(run, digits);
    let drawn = anstream::adapter::strip_str(&draw_diagnostics(file, run)).to_string();
    let gap = if answers.is_empty() || drawn.is_empty() { "" } else { "\n" };
    format!("{answers}{gap}{drawn}")
}

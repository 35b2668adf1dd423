//! Diagnostics drawn under the source, or as commands for GitHub Actions.

use codespan_reporting::diagnostic::{self as drawn, Label};
use codespan_reporting::files::SimpleFile;
use codespan_reporting::term::termcolor::Ansi;
use codespan_reporting::term::{self, Config, DisplayStyle};
use surmise_ide::{ColumnUnit, Diagnostic, LineIndex, Run, Severity, TextRange, text};

const MAX_DRAWN: usize = 100;
/// A longer line, in bytes, would fill the screen, so only its number is given.
const LONGEST_DRAWN_LINE: u32 = 400;

/// The text holds colour codes, and none of the user's own.
pub fn draw_diagnostics(file: &str, run: &Run) -> String {
    draw_on(file, &run.lines, &run.diagnostics)
}

/// Like [`draw_diagnostics`], for a text that was not run.
pub fn draw_on(file: &str, lines: &LineIndex, diagnostics: &[Diagnostic]) -> String {
    if diagnostics.is_empty() {
        return String::new();
    }
    let source = SimpleFile::new(text::one_line(file), harmless(lines.text()));
    // When there are too many, the errors must be among those drawn.
    let mut shown: Vec<_> = diagnostics.iter().collect();
    shown.sort_by_key(|it| it.severity);
    shown.truncate(MAX_DRAWN);
    shown.sort_by_key(|it| it.range.start());

    let mut drawing: String = shown.iter().map(|it| draw(it, &source, lines)).collect();
    if let hidden @ 1.. = diagnostics.len() - shown.len() {
        drawing += &format!("… and {hidden} more. `--format json` lists them all.\n");
    }
    drawing
}

fn draw(diagnostic: &Diagnostic, source: &SimpleFile<String, String>, lines: &LineIndex) -> String {
    let (severity, their_word) = match diagnostic.severity {
        Severity::Error => (drawn::Severity::Error, "error"),
        Severity::Warning => (drawn::Severity::Warning, "warning"),
        Severity::Info => (drawn::Severity::Note, "note"),
        Severity::Hint => (drawn::Severity::Help, "help"),
    };
    let label = text::one_line(diagnostic.label.as_deref().unwrap_or(""));
    let related = (diagnostic.related.iter())
        .map(|it| Label::secondary((), it.at).with_message(text::one_line(&it.message)));
    let report = drawn::Diagnostic::new(severity)
        .with_code(diagnostic.code)
        .with_message(text::one_line(&diagnostic.message))
        .with_label(Label::primary((), diagnostic.range).with_message(label))
        .with_labels_iter(related)
        .with_notes_iter(diagnostic.notes.iter().map(|note| text::printable(note)));

    let mut ranges = diagnostic.related.iter().map(|it| it.at).chain([diagnostic.range]);
    let display_style = match ranges.any(|range| on_long_line(range, lines)) {
        true => DisplayStyle::Medium,
        false => DisplayStyle::Rich,
    };
    let config = Config { display_style, ..Config::default() };
    let mut output = Ansi::new(Vec::new());
    term::emit_to_write_style(&mut output, &config, source, &report)
        .expect("a diagnostic lies inside its text");
    // The library has its own names for two severities.
    let [theirs, ours] =
        [their_word, diagnostic.severity.name()].map(|word| format!("{word}[{}]", diagnostic.code));
    String::from_utf8_lossy(output.get_ref()).replacen(&theirs, &ours, 1)
}

fn on_long_line(range: TextRange, lines: &LineIndex) -> bool {
    let is_long = |at| u32::from(lines.line_range(lines.line_of(at)).len()) > LONGEST_DRAWN_LINE;
    is_long(range.start()) || is_long(range.end())
}

/// The source with a stand-in of the same length for each control character, so that offsets hold.
fn harmless(source: &str) -> String {
    let replace = |(at, character): (usize, char)| match character {
        '\r' if !source[at..].starts_with("\r\n") => '\n',
        '\r' | '\n' | '\t' => character,
        _ if text::is_control(character) => ['?', '¿', '\u{fffd}'][character.len_utf8() - 1],
        _ => character,
    };
    source.char_indices().map(replace).collect()
}

/// One workflow command for each diagnostic, which GitHub shows beside the line.
pub fn github_annotations(file: &str, run: &Run) -> String {
    let data = |text: &str| text::one_line(text).replace('%', "%25");
    let file = data(file).replace(':', "%3A").replace(',', "%2C");
    let annotation = |diagnostic: &Diagnostic| {
        let level = match diagnostic.severity {
            Severity::Error | Severity::Warning => diagnostic.severity.name(),
            Severity::Info | Severity::Hint => "notice",
        };
        let [start, end] = [diagnostic.range.start(), diagnostic.range.end()]
            .map(|offset| run.lines.position(offset, ColumnUnit::Character));
        let mut place = format!("line={},endLine={}", start.line + 1, end.line + 1);
        // GitHub takes columns only within one line.
        if start.line == end.line {
            place += &format!(",col={},endColumn={}", start.column + 1, end.column + 1);
        }
        let (code, message) = (diagnostic.code, data(&diagnostic.message));
        format!("::{level} file={file},{place},title={code}::{message}\n")
    };
    run.diagnostics.iter().map(annotation).collect()
}

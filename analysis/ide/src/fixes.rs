//! Fixes as edits to the text, laid out as the text around them is.

use surmise_core::{Edit, Fix, Severity};
use surmise_syntax::common::WHITESPACE;
use surmise_syntax::{SyntaxNode, SyntaxToken, TextRange, TextSize};

use crate::{CodeAction, Diagnostic, LineIndex, TextEdit, allowances, codes};

/// The offers to allow a warning come after all that mend something.
pub(crate) fn code_actions(
    diagnostics: &[Diagnostic],
    range: TextRange,
    lines: &LineIndex,
    comment: &str,
) -> Vec<CodeAction> {
    let touched = || diagnostics.iter().filter(|it| it.range.intersect(range).is_some());
    let action = |diagnostic: &Diagnostic, Fix { title, edits }, preferred| CodeAction {
        title,
        edits,
        diagnostic: Some(diagnostic.clone()),
        preferred,
    };
    let fixes = touched().flat_map(|diagnostic| {
        let fixes = diagnostic.fixes.iter().enumerate();
        fixes.map(move |(index, fix)| action(diagnostic, fix.clone(), index == 0))
    });
    let warnings = touched()
        .filter(|it| it.severity == Severity::Warning && it.code != codes::UNKNOWN_WARNING);
    fixes.chain(warnings.map(|it| action(it, allowances::fix(it, lines, comment), false))).collect()
}

/// Whether the edit puts a new line into a string or a comment that runs over several.
pub(crate) fn breaks_a_token(edit: &TextEdit, root: &SyntaxNode) -> bool {
    let is_open = |token: SyntaxToken| {
        token.kind() != WHITESPACE && token.text_range().start() < edit.range.start()
    };
    edit.insert.contains(['\n', '\r'])
        && root
            .token_at_offset(edit.range.start())
            .right_biased()
            .is_some_and(|token| token.text_range().end() > edit.range.start() && is_open(token))
}

/// `comment` is what starts a line comment in the text.
pub(crate) fn text_edits(
    edits: Vec<Edit<TextRange>>,
    lines: &LineIndex,
    comment: &str,
) -> Vec<TextEdit> {
    let mut resolved = Vec::new();
    for edit in edits {
        match edit {
            Edit::Replace(range, insert) => resolved.push(TextEdit { range, insert }),
            Edit::InsertBefore(range, text) => resolved.push(insert(range.start(), text)),
            Edit::InsertAfter(range, text) => resolved.push(insert(range.end(), text)),
            Edit::InsertAbove(range, text) => resolved.push(insert_above(range, &text, lines)),
            Edit::InsertBelow(range, text) => resolved.push(insert_below(range, &text, lines)),
            Edit::Remove(range) => resolved.push(remove(range, lines)),
            Edit::WrapLines { first, last, open, close } => {
                resolved.extend(wrap(first.cover(last), &open, &close, lines, comment));
            }
        }
    }
    resolved.sort_by_key(|edit| (edit.range.start(), edit.range.end()));
    // Two neighbours that are removed both claim the space between them.
    let mut reached = TextSize::new(0);
    for TextEdit { range, .. } in &mut resolved {
        *range = TextRange::new(range.start().max(reached), range.end().max(reached));
        reached = range.end();
    }
    resolved
}

fn insert(at: TextSize, text: String) -> TextEdit {
    TextEdit { range: TextRange::empty(at), insert: text }
}

pub(crate) fn insert_above(range: TextRange, text: &str, lines: &LineIndex) -> TextEdit {
    let line = lines.line_of(range.start());
    let (indent, newline) = (indentation(lines, line), lines.line_ending(line));
    let added = text.lines().flat_map(|it| [indent, it, newline]);
    let whole = lines.line_range(line);
    let unmarked = lines.text()[whole].trim_start_matches('\u{feff}');
    insert(whole.end() - TextSize::of(unmarked), added.collect())
}

pub(crate) fn insert_below(range: TextRange, text: &str, lines: &LineIndex) -> TextEdit {
    let (first, last) = (lines.line_of(range.start()), lines.line_of(range.end()));
    let (indent, newline) = (indentation(lines, first), lines.line_ending(last));
    let added = text.lines().flat_map(|it| [newline, indent, it]);
    insert(lines.line_range(last).end(), added.collect())
}

fn remove(range: TextRange, lines: &LineIndex) -> TextEdit {
    let (head, tail) = lines.text().split_at(range.start().into());
    let tail = &tail[range.len().into()..];
    let (before, after) =
        (head.trim_end_matches([' ', '\t']), tail.trim_start_matches([' ', '\t']));
    let starts_line = before.is_empty() || before.ends_with(['\n', '\r']);
    let next_line = ["\r\n", "\n", "\r"].iter().find_map(|it| after.strip_prefix(it));
    let (before, after) = match next_line.or(after.is_empty().then_some(after)) {
        Some(next_line) if starts_line => (before, next_line),
        Some(_) => (before, after),
        None if starts_line || before.len() < head.len() => (head, after),
        None => (head, tail),
    };
    let range = TextRange::new(TextSize::of(before), lines.end() - TextSize::of(after));
    TextEdit { range, insert: String::new() }
}

fn wrap(
    body: TextRange,
    open: &str,
    close: &str,
    lines: &LineIndex,
    comment: &str,
) -> Vec<TextEdit> {
    let text = lines.text();
    let (first, last) = (lines.line_of(body.start()), lines.line_of(body.end()));
    let line_end = lines.line_range(last).end().max(body.end());
    let before = &text[TextRange::new(lines.line_range(first).start(), body.start())];
    let after = text[TextRange::new(body.end(), line_end)].trim();
    let holds_no_code = |text: &str| text.is_empty() || text.starts_with(comment);
    let starts_line = before.trim().is_empty();
    let ends_line = holds_no_code(after.trim_start_matches(';').trim_start());

    // Whoever wrote several things on one line wants them there.
    if first == last && !(starts_line && ends_line) {
        return vec![
            insert(body.start(), format!("{open} ")),
            insert(body.end(), format!(" {close}")),
        ];
    }

    let (step, newline) = (indent_step(lines, first), lines.line_ending(first));
    let indent = indentation(lines, if starts_line { first } else { last });
    let opening = format!("{open}{newline}{indent}{step}");
    let mut edits = vec![match starts_line {
        true => insert(body.start(), opening),
        false => TextEdit {
            range: TextRange::new(
                lines.line_range(first).start() + TextSize::of(before.trim_end()),
                body.start(),
            ),
            insert: format!("{newline}{indent}{opening}"),
        },
    }];
    let later = (first + 1..=last).map(|line| lines.line_range(line));
    let later = later.filter(|&line| !text[line].trim().is_empty());
    edits.extend(later.map(|line| insert(line.start(), step.to_owned())));
    // A comment at the end of the line stays with its statement.
    let closes_at = if holds_no_code(after) { line_end } else { body.end() };
    edits.push(insert(closes_at, format!("{newline}{indent}{close}")));
    edits
}

fn indentation(lines: &LineIndex, line: u32) -> &str {
    let text = &lines.text()[lines.line_range(line)];
    &text[..text.len() - text.trim_start_matches([' ', '\t']).len()]
}

/// One level of indentation: what `line` adds to the nearest line above that has less.
fn indent_step(lines: &LineIndex, line: u32) -> &str {
    const DEFAULT: &str = "  ";
    let own = indentation(lines, line);
    if own.is_empty() {
        return DEFAULT;
    }
    let is_blank = |line| lines.text()[lines.line_range(line)].trim().is_empty();
    let above = (0..line).rev().filter(|&line| !is_blank(line));
    let outer = above.map(|line| indentation(lines, line)).find(|it| it.len() < own.len());
    own.strip_prefix(outer.unwrap_or("")).unwrap_or(DEFAULT)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tests::apply;

    /// Edits what stands between `<` and `>`.
    fn edited(marked: &str, edit: impl Fn(TextRange) -> Edit<TextRange>) -> String {
        let [start, end] = ['<', '>'].map(|mark| TextSize::new(marked.find(mark).unwrap() as u32));
        let body = TextRange::new(start, end - TextSize::of('<'));
        let lines = LineIndex::new(marked.replace(['<', '>'], ""));
        apply(lines.text(), &text_edits(vec![edit(body)], &lines, "//"))
    }

    fn wrapped(marked: &str) -> String {
        edited(marked, |body| Edit::WrapLines {
            first: body,
            last: body,
            open: "query {".into(),
            close: "}".into(),
        })
    }

    #[test]
    fn removing_leaves_no_empty_line_and_keeps_comments() {
        assert_eq!(edited("a\r\n  <b;>  \r\nc", Edit::Remove), "a\r\nc");
        assert_eq!(edited("  <b;> // why\nc", Edit::Remove), "  // why\nc");
        assert_eq!(edited("a; <b;>\nc", Edit::Remove), "a;\nc");
        assert_eq!(edited("a; <b;> c", Edit::Remove), "a; c");
    }

    #[test]
    fn new_lines_are_indented_as_their_neighbour_is() {
        let marked = "a\n  <b\n    c> // why\nd";
        assert_eq!(
            edited(marked, |at| Edit::InsertAbove(at, "x\ny".into())),
            "a\n  x\n  y\n  b\n    c // why\nd"
        );
        assert_eq!(
            edited(marked, |at| Edit::InsertBelow(at, "x".into())),
            "a\n  b\n    c // why\n  x\nd"
        );
    }

    #[test]
    fn wrapped_lines_go_one_level_deeper_and_keep_their_comments() {
        assert_eq!(
            wrapped("f() {\n    <a; // one\n\n    b> // two\n}\n"),
            "f() {\n    query {\n        a; // one\n\n        b // two\n    }\n}\n"
        );
    }

    #[test]
    fn wrapping_keeps_tabs_and_line_ends() {
        assert_eq!(
            wrapped("f() {\r\n\t<a;\r\n\tb>\r\n}"),
            "f() {\r\n\tquery {\r\n\t\ta;\r\n\t\tb\r\n\t}\r\n}"
        );
    }

    #[test]
    fn a_separator_after_the_last_statement_follows_the_wrapper() {
        assert_eq!(wrapped("f() {\n  <a>;\n  b\n}"), "f() {\n  query {\n    a\n  };\n  b\n}");
    }

    #[test]
    fn statements_that_share_one_line_with_others_stay_on_it() {
        assert_eq!(wrapped("f() { <a; b>; c }"), "f() { query { a; b }; c }");
    }

    #[test]
    fn several_lines_that_start_after_other_code_move_to_a_new_line() {
        assert_eq!(
            wrapped("f() {\n  z; <a;\n  b>\n}"),
            "f() {\n  z;\n  query {\n    a;\n    b\n  }\n}"
        );
    }
}

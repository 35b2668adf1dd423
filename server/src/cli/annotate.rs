//! `surmise annotate`. What it adds are comments, so its output is still the program.

use std::collections::BTreeMap;

use surmise_ide::{Request, Run, Severity, Style, text};

use super::output::{ERROR, RESULT, WARNING};
use super::program::Program;
use super::{Failure, Status, arguments, output};

/// A longer line does not move the column in which the remarks stand.
const WIDEST_ALIGNED: usize = 60;
const TAB_WIDTH: usize = 8;

pub(super) fn annotate(arguments: &arguments::Annotate) -> Result<Status, Failure> {
    let program = Program::load(&arguments.file, arguments.common.language)?;
    let request = Request {
        beliefs: true,
        is_check: true,
        learn: arguments.learn,
        ..arguments.common.request()
    };
    let run = program.run(&request, arguments.common.limits())?;
    let style =
        Style { hint_width: arguments.width, digits: arguments.figures.digits, ..Style::default() };
    let remarks = remarks(&run, &style, program.language.info().syntax.line_comment);
    output::styled(&lay_out(&run, &remarks))?;
    Ok(Status::of(&run))
}

/// What to say beside each line, in colour.
fn remarks(run: &Run, style: &Style, comment: &str) -> BTreeMap<u32, Vec<String>> {
    let hints = run.hints(style).into_iter().map(|hint| (hint.offset, RESULT, hint.label));
    let diagnostics = run.diagnostics.iter().map(|it| {
        let colour = if it.severity == Severity::Error { ERROR } else { WARNING };
        let message = format!("{}[{}]: {}", it.severity.name(), it.code, it.message);
        (it.range.start(), colour, text::one_line(&message))
    });
    let mut remarks = BTreeMap::<_, Vec<_>>::new();
    for (offset, colour, remark) in hints.chain(diagnostics) {
        let on_line = remarks.entry(run.lines.line_of(offset)).or_default();
        on_line.push(format!("{colour}{comment}> {remark}{colour:#}"));
    }
    remarks
}

fn lay_out(run: &Run, remarks: &BTreeMap<u32, Vec<String>>) -> String {
    let source = |line| text::printable(&run.lines.text()[run.lines.line_range(line)]);
    let widths = remarks.keys().map(|&line| columns(source(line).trim_end()));
    let column = widths.filter(|&width| width <= WIDEST_ALIGNED).max().unwrap_or(0);

    let mut output = String::new();
    for line in 0..run.lines.line_count() {
        let mut code = source(line);
        let Some(remarks) = remarks.get(&line) else {
            let follows_final_line_end = code.is_empty() && line + 1 == run.lines.line_count();
            output.extend((!follows_final_line_end).then(|| code + "\n"));
            continue;
        };
        for remark in remarks {
            let gap = " ".repeat(column.saturating_sub(columns(code.trim_end())));
            output += &format!("{}{gap}  {remark}\n", code.trim_end());
            code.clear();
        }
    }
    output
}

fn columns(line: &str) -> usize {
    let mut parts = line.split('\t').map(text::width);
    let first = parts.next().unwrap_or(0);
    parts.fold(first, |before, part| (before + 1).next_multiple_of(TAB_WIDTH) + part)
}

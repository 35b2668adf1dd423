//! Markdown tables. They are padded, since some editors show the text as it is.

use crate::text;

const BAR_WIDTH: usize = 10;

pub(crate) fn bar(share: f64) -> String {
    const EIGHTHS: [&str; 8] = ["", "▏", "▎", "▍", "▌", "▋", "▊", "▉"];
    // Anything possible gets a sliver, but a rounding error does not.
    let eighths = (share.clamp(0.0, 1.0) * (BAR_WIDTH * 8) as f64 * (1.0 - 1e-9)).ceil() as usize;
    "█".repeat(eighths / 8) + EIGHTHS[eighths % 8]
}

/// One column of cells. The space that lines the bars up is as wide as a digit, and no renderer drops it.
pub(crate) fn figures_with_bars(cells: Vec<(String, String)>) -> Vec<String> {
    let widest = cells.iter().filter(|it| !it.1.is_empty()).map(|it| text::width(&it.0)).max();
    let cell = |(figure, bar): (String, String)| match bar.is_empty() {
        true => figure,
        false => format!(
            "{figure}{} {bar}",
            "\u{2007}".repeat(widest.unwrap_or(0) - text::width(&figure))
        ),
    };
    cells.into_iter().map(cell).collect()
}

/// The first row is the header. The columns of `figures` are aligned to the right.
pub(crate) fn layout(rows: &[impl AsRef<[String]>], figures: &[usize]) -> String {
    const MIN_RULE: usize = 3;
    let rows: Vec<_> = rows.iter().map(AsRef::as_ref).collect();
    let widest = |column: usize| rows.iter().map(|row| text::width(&row[column])).max();
    let widths: Vec<_> =
        (0..rows[0].len()).map(|column| widest(column).unwrap_or(0).max(MIN_RULE)).collect();
    let line = |cell: &dyn Fn(usize, usize) -> String| {
        let cells = widths.iter().enumerate().map(|(column, &width)| cell(column, width) + "|");
        format!("|{}", cells.collect::<String>())
    };
    let row = |row: &&[String]| {
        line(&|column, width| match figures.contains(&column) {
            true => format!(" {:>width$} ", row[column]),
            false => format!(" {} ", text::pad(&row[column], width)),
        })
    };
    let rule = line(&|column, width| match figures.contains(&column) {
        true => "-".repeat(width + 1) + ":",
        false => ":".to_owned() + &"-".repeat(width + 1),
    });
    let mut lines: Vec<_> = rows.iter().map(row).collect();
    lines.insert(1, rule);
    lines.join("\n")
}

/// Escapes only what Markdown would act on, so that `[ok, worn]` and `left_pump` read the same raw.
pub(crate) fn escape(text: &str) -> String {
    let mut escaped = String::with_capacity(text.len());
    for (at, character) in text.char_indices() {
        let (before, after) = (&text[..at], &text[at + character.len_utf8()..]);
        let acts = match character {
            '\\' | '`' | '*' | '|' | '<' | '~' | '$' => true,
            '&' => !after.starts_with(' '),
            ']' => after.starts_with(['(', ':']),
            '_' => {
                !(before.ends_with(char::is_alphanumeric)
                    && after.starts_with(char::is_alphanumeric))
            }
            _ => false,
        };
        escaped.extend(acts.then_some('\\'));
        escaped.push(character);
    }
    escaped
}

//! What a hover says of a name, a keyword or any other text with a belief.

use surmise_core::Remark;
use surmise_core::names::SymbolKind;
use surmise_syntax::{TextRange, TextSize};

use crate::beliefs::Shown;
use crate::db::{Database, SourceFile};
use crate::hover_tables::section;
use crate::locator::Locator;
use crate::markdown::escape;
use crate::{Hover, Style, assist, comments, live, queries, text};

const RULE: &str = "\n\n---\n\n";

/// What reading alone tells of a name.
struct Declaration {
    range: TextRange,
    definition: TextRange,
    head: String,
    remarks: Vec<Remark>,
    /// The comment above it, as Markdown.
    comment: Option<String>,
    is_function: bool,
}

/// The figures come early, since an editor shows only the top of a long hover.
pub(crate) fn hover(
    db: &Database,
    file: SourceFile,
    offset: TextSize,
    style: &Style,
) -> Option<Hover> {
    let shown = live::beliefs(db, file);
    let Some(declaration) = declaration(db, file, offset) else {
        return match (of_beliefs(&shown, offset, style), assist::documentation(db, file, offset)) {
            (Some(beliefs), Some(meaning)) if beliefs.range.contains_range(meaning.range) => {
                Some(Hover { markdown: beliefs.markdown + RULE + &meaning.markdown, ..beliefs })
            }
            (beliefs, meaning) => meaning.or(beliefs),
        };
    };
    let Declaration { range, definition, head, remarks, mut comment, is_function } = declaration;
    let fenced = |code: &str| {
        // A string in the code may hold a fence of its own.
        let longest = code.split(|it| it != '`').map(str::len).max().unwrap_or(0);
        let fence = "`".repeat(longest.max(2) + 1);
        format!("{fence}{}\n{code}\n{fence}", file.language(db).info().id)
    };
    let mut markdown = fenced(&head);
    if let Some(comment) = comment.take_if(|_| is_function) {
        markdown.extend(["\n\n", &comment]);
    }
    let beliefs = [range, definition].into_iter().find_map(|at| about(&shown, at, style));
    beliefs.iter().for_each(|beliefs| markdown.extend([RULE, beliefs]));
    let comment = comment.map(|text| Remark { text, code: Vec::new() });
    for (index, remark) in comment.iter().chain(&remarks).enumerate() {
        let gap = if index == 0 && beliefs.is_some() { RULE } else { "\n\n" };
        markdown.extend([gap, &remark.text]);
        if !remark.code.is_empty() {
            markdown.extend(["\n\n", &fenced(&remark.code.join("\n"))]);
        }
    }
    Some(Hover { range, markdown })
}

fn declaration(db: &Database, file: SourceFile, offset: TextSize) -> Option<Declaration> {
    let (names, locator) = (queries::names(db, file), Locator::new(db, file));
    let mention = names.mention_at(offset);
    let symbol = mention.map(|it| &names.symbols[it.symbol]);
    let comment = symbol.filter(|it| it.kind != SymbolKind::Parameter).and_then(|it| {
        let root = queries::parse(db, file).root();
        let lines = comments::documentation(&root, locator.lines(), it.extent.start());
        let lines = lines.iter().map(|line| escape_prose(&text::one_line(line)));
        lines.reduce(|above, below| above + "\n" + &below)
    });
    let is_function = symbol.is_some_and(|it| it.kind == SymbolKind::Function);
    let is_asked = |place| touches(locator.range(place), offset);
    let (range, definition, head, remarks) = match queries::link(db, file).signature(&is_asked) {
        Some(it) => (locator.range(it.at), locator.range(it.definition), it.text, it.remarks),
        None => {
            // Without a type there is nothing to say of a variable, and its value changes from line to line.
            let symbol = symbol
                .filter(|it| !matches!(it.kind, SymbolKind::Variable | SymbolKind::Parameter))?;
            (mention?.range, symbol.definition, text::one_line(&symbol.detail), Vec::new())
        }
    };
    Some(Declaration { range, definition, head, remarks, comment, is_function })
}

/// People put names in backticks, so those stay code. All else stays text.
fn escape_prose(line: &str) -> String {
    let parts: Vec<_> = line.split('`').collect();
    if parts.len() % 2 == 0 || line.contains("``") {
        return escape(line);
    }
    let part = |(index, part): (usize, &str)| {
        if index % 2 == 0 { escape(part) } else { format!("`{part}`") }
    };
    parts.into_iter().enumerate().map(part).collect()
}

/// The beliefs about the smallest piece of text at `offset`.
pub(crate) fn of_beliefs(shown: &[Shown], offset: TextSize, style: &Style) -> Option<Hover> {
    let ranges = shown.iter().map(|it| it.belief.at).filter(|&at| touches(at, offset));
    let range = ranges.min_by_key(|at| (at.end() == offset, at.len()))?;
    Some(Hover { range, markdown: about(shown, range, style)? })
}

fn touches(range: TextRange, offset: TextSize) -> bool {
    !range.is_empty() && range.contains_inclusive(offset)
}

fn about(shown: &[Shown], range: TextRange, style: &Style) -> Option<String> {
    let sections = shown.iter().filter(|it| it.belief.at == range).map(|it| section(it, style));
    sections.reduce(|above, below| above + RULE + &below)
}

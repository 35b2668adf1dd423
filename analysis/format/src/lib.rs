//! One layout engine, and a set of rules for each language.
//!
//! The formatter never writes a token. It decides what white space goes in each gap between two,
//! so no comment can be lost or moved, and its result is a list of small edits. A pretty-printing
//! crate builds a new text instead, and has neither tabs nor aligned columns.
//!
//! The steps are [`source`], [`plan`] (filled in by [`languages`]), [`comments`], [`layout`],
//! [`align`], [`edits`] and [`guard`]. Each is a loop over flat arrays.

mod align;
mod comments;
mod edits;
mod guard;
mod languages;
mod layout;
mod plan;
mod shapes;
mod source;
mod tree;

use std::fmt;

use surmise_syntax::{Parse, Syntax, TextRange, TextSize};

use crate::plan::Plan;
use crate::source::Source;

/// The columns that a line may take.
const WIDTH: usize = 100;

/// How one level of indentation is written.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Options {
    /// Its columns. The nearest number from 1 to 16 is used.
    pub indent: usize,
    pub tabs: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self { indent: 2, tabs: false }
    }
}

/// Puts white space in the place of white space.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Edit {
    pub range: TextRange,
    pub insert: String,
}

/// Why a text is left as it is.
#[derive(Debug, Clone, PartialEq, Eq)]
pub enum Refusal {
    /// The text has a syntax error. This is the first.
    Syntax { at: TextSize, message: String },
    /// The new layout would be read as another program, which is a bug in a language's rules.
    WouldChange { at: TextSize },
    /// There are no rules for the language.
    NoRules,
}

impl Refusal {
    pub fn offset(&self) -> TextSize {
        match self {
            Self::Syntax { at, .. } | Self::WouldChange { at } => *at,
            Self::NoRules => TextSize::new(0),
        }
    }
}

impl fmt::Display for Refusal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Syntax { message, .. } => message,
            Self::WouldChange { .. } => {
                "the new layout would change the program here, which is a bug in Surmise"
            }
            Self::NoRules => "this language has no formatter",
        })
    }
}

/// The text in the standard layout. Like parsing, this needs a deep stack for a deep tree.
pub fn format(syntax: &'static Syntax, text: &str, options: Options) -> Result<String, Refusal> {
    let everything = TextRange::up_to(TextSize::of(text));
    let edits = edits(syntax, text, &syntax.parse(text), everything, options)?;
    Ok(edits::apply(text, &edits))
}

/// The edits that format the lines that `range` touches, in the order of the text. `parse` is that
/// of `text`.
pub fn edits(
    syntax: &'static Syntax,
    text: &str,
    parse: &Parse,
    range: TextRange,
    options: Options,
) -> Result<Vec<Edit>, Refusal> {
    if let Some(error) = parse.errors.first() {
        return Err(Refusal::Syntax { at: error.range.start(), message: error.message.clone() });
    }
    let rules = languages::rules(syntax).ok_or(Refusal::NoRules)?;
    let options = Options { indent: options.indent.clamp(1, 16), ..options };
    let source = Source::new(text, &parse.root());

    let mut plan = Plan::new(&source, rules.is_tight);
    source.tree.nodes().for_each(|node| (rules.lay_out)(&mut plan, node));
    comments::place(&mut plan);
    let mut layout = layout::decide(&plan, options);
    align::columns(&plan, &mut layout);

    let mut edits = edits::between(&plan, &layout, options);
    let lines = edits::whole_lines(text, range);
    edits.retain(|edit| lines.contains_range(edit.range));
    if !edits.is_empty() {
        guard::same_program(parse, &syntax.parse(&edits::apply(text, &edits)))?;
    }
    Ok(edits)
}

//! How a language answers an expression at some place in a file.

use surmise_syntax::TextRange;

use crate::Request;

/// A copy of the file is edited and run. The file itself stays as it is.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Inquiry {
    /// Replacements, in the order of the text. They add no line, so that errors keep theirs.
    pub edits: Vec<(TextRange, String)>,
    pub request: Request,
    /// The answer is the belief at this range of the edited text, or else the run's answers.
    pub watch: Option<TextRange>,
}

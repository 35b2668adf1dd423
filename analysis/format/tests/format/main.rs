//! The formatter, from text to text.

mod comments;
mod crppl;
mod ibal;
mod pbc;
mod properties;
mod rankpl;
mod size;
mod text;

use expect_test::Expect;
use surmise_format::Options;
use surmise_syntax::{Syntax, SyntaxToken};

static RANKPL: &Syntax = &surmise_syntax::rankpl::SYNTAX;
static CRPPL: &Syntax = &surmise_syntax::crppl::SYNTAX;
static IBAL: &Syntax = &surmise_syntax::ibal::SYNTAX;
static PBC: &Syntax = &surmise_syntax::pbc::SYNTAX;

/// For each language a formatted program with every construct, though no meaning.
fn samples() -> [(&'static Syntax, &'static str); 4] {
    [
        (RANKPL, include_str!("samples/rankpl.txt")),
        (CRPPL, include_str!("samples/crppl.txt")),
        (IBAL, include_str!("samples/ibal.txt")),
        (PBC, include_str!("samples/pbc.txt")),
    ]
}

/// Also checks that a second pass changes nothing.
#[track_caller]
fn format_with(syntax: &'static Syntax, text: &str, options: Options) -> String {
    let format = |text: &str| {
        surmise_format::format(syntax, text, options).unwrap_or_else(|it| panic!("{it:?}:\n{text}"))
    };
    let formatted = format(text);
    let again = format(&formatted);
    assert!(again == formatted, "{text}\nbecame\n{formatted}\nand then\n{again}");
    formatted
}

#[track_caller]
fn format(syntax: &'static Syntax, text: &str) -> String {
    format_with(syntax, text, Options::default())
}

#[track_caller]
fn check(syntax: &'static Syntax, text: &str, expected: Expect) {
    expected.assert_eq(&format(syntax, text));
}

/// The tokens and comments.
fn tokens(syntax: &'static Syntax, text: &str) -> Vec<SyntaxToken> {
    let all = syntax.parse(text).root().descendants_with_tokens().filter_map(|it| it.into_token());
    all.filter(|token| !token.text().trim().is_empty()).collect()
}

fn spellings(syntax: &'static Syntax, text: &str) -> Vec<String> {
    tokens(syntax, text).iter().map(|token| token.text().to_owned()).collect()
}

/// The stretches between blank lines, each of which parses alone.
fn paragraphs(sample: &str) -> impl Iterator<Item = &str> {
    sample.split("\n\n")
}

mod crppl;
mod ibal;
mod lossless;
mod pbc;
mod rankpl;
mod size;

use expect_test::Expect;
use surmise_syntax::Syntax;

/// Each program must parse without error.
fn check_outlines(syntax: &'static Syntax, programs: &[&str], expected: Expect) {
    let outlines = programs.iter().map(|text| {
        let parse = syntax.parse(text);
        assert_eq!(parse.errors, [], "in {text}");
        let items: Vec<_> = parse.root().children().map(|item| syntax.outline(&item)).collect();
        items.join(" ") + "\n"
    });
    expected.assert_eq(&outlines.collect::<String>());
}

/// Each program must have exactly one error. Its place is shown in «».
fn check_one_error(syntax: &'static Syntax, programs: &[&str], expected: Expect) {
    let reports = programs.iter().map(|text| {
        let errors = syntax.parse(text).errors;
        let [error] = errors.as_slice() else { panic!("{text}\nhas the errors {errors:#?}") };
        let mut marked = text.to_string();
        marked.insert(error.range.end().into(), '»');
        marked.insert(error.range.start().into(), '«');
        format!("{}\n    {}\n", marked.replace('\n', " ⏎ "), error.message)
    });
    expected.assert_eq(&reports.collect::<String>());
}

/// Deletes each token of a sound program in turn, and gives the texts with several errors.
fn deletions_with_several_errors(syntax: &'static Syntax, text: &str) -> Vec<String> {
    let parse = syntax.parse(text);
    assert_eq!(parse.errors, []);
    let tokens = parse.root().descendants_with_tokens().filter_map(|part| part.into_token());
    let mutants = tokens.filter(|token| !token.kind().is_trivia()).map(|token| {
        let mut mutant = text.to_owned();
        mutant.replace_range(std::ops::Range::<usize>::from(token.text_range()), " ");
        (token, syntax.parse(&mutant).errors)
    });
    (mutants.filter(|(_, errors)| errors.len() > 1))
        .map(|(token, errors)| format!("{:?} {:?}: {errors:?}", token.text(), token.text_range()))
        .collect()
}

#[test]
fn a_missing_closing_brace_names_the_line_of_the_open_one() {
    use surmise_syntax::{crppl, rankpl};
    let programs = [
        (&rankpl::SYNTAX, "define g() { skip }\n\ndefine f(x) { return x;\nreturn f(1);"),
        (&crppl::SYNTAX, "g() { skip }\n\nmain() { x := 1;\ny := 2;"),
    ];
    for (syntax, text) in programs {
        for ending in ["\n", "\r\n", "\r"] {
            let errors = syntax.parse(&text.replace('\n', ending)).errors;
            let messages: Vec<_> = errors.iter().map(|error| error.message.as_str()).collect();
            assert_eq!(messages, ["expected `}`: the `{` of line 3 is never closed"], "in {text}");
        }
    }
}

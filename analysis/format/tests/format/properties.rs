//! What holds whatever the white space and the comments are.

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use surmise_syntax::common::{COMMENT, IDENT};

use super::*;

#[test]
fn the_samples_are_formatted_already() {
    for (syntax, sample) in samples() {
        assert_eq!(format(syntax, sample), sample);
    }
}

#[test]
fn spare_spaces_and_tabs_make_no_difference() {
    for (syntax, sample) in samples() {
        let spoilt = sample.replace("\n ", "\n\t").replace(", ", " ,   ").replace('\n', "  \n ");
        assert_eq!(format(syntax, &spoilt), sample);
    }
}

/// The code before a comment on its line, if there is any, and the code after it.
fn neighbours(syntax: &'static Syntax, text: &str) -> Vec<(bool, String, String)> {
    let tokens = tokens(syntax, text);
    let comments = tokens.iter().enumerate().filter(|(_, it)| it.kind() == COMMENT);
    let describe = |(index, comment): (usize, &SyntaxToken)| {
        let before = &text[..comment.text_range().start().into()];
        let stands_alone = before.rsplit('\n').next().unwrap().trim().is_empty();
        let next = tokens.get(index + 1).map_or("", |it| it.text());
        (stands_alone, comment.text().to_owned(), next.to_owned())
    };
    comments.map(describe).collect()
}

#[test]
fn a_comment_between_any_two_tokens_stays_there() {
    for (syntax, sample) in samples() {
        let line = syntax.line_comment;
        let mut comments = vec![format!(" {line} after\n"), format!("\n{line} above\n")];
        if syntax.parse("/* */").errors.is_empty() {
            comments.push(" /* two\n lines */ ".to_owned());
        }
        let (mut tried, mut parsed) = (0, 0);
        for paragraph in paragraphs(sample) {
            for token in tokens(syntax, paragraph) {
                let (before, after) = paragraph.split_at(token.text_range().end().into());
                for text in comments.iter().map(|comment| [before, comment, after].concat()) {
                    tried += 1;
                    // In IBAL a line end can part an item.
                    if !syntax.parse(&text).errors.is_empty() {
                        continue;
                    }
                    parsed += 1;
                    let formatted = format(syntax, &text);
                    assert_eq!(spellings(syntax, &formatted), spellings(syntax, &text));
                    if !text.contains("/*") {
                        assert_eq!(neighbours(syntax, &formatted), neighbours(syntax, &text));
                    }
                }
            }
        }
        assert!(parsed * 10 > tried * 8, "only {parsed} of {tried} parse");
    }
}

/// Changes gaps and lengthens names as `rolls` say, where the text still parses.
fn jumble(syntax: &'static Syntax, paragraph: &str, rolls: &[(usize, usize)]) -> String {
    let mut text = paragraph.to_owned();
    for &(place, choice) in rolls {
        let (tokens, line) = (tokens(syntax, &text), syntax.line_comment);
        let index = place % (tokens.len() - 1);
        let [left, right] = [index, index + 1].map(|it| tokens[it].text_range());
        let (end, start) = (usize::from(left.end()), usize::from(right.start()));
        let mut changed = text.clone();
        let gap = match choice % 16 {
            0..=1 => " ".to_owned(),
            2 => String::new(),
            3 => "    ".to_owned(),
            4..=5 => "\n".to_owned(),
            6 => "\n\n\n".to_owned(),
            7 => format!("  {line} note\n"),
            8 => format!("\n{line} note\n\n"),
            9 => format!(" {line} allow some-code\n"),
            10 => " /* note */ ".to_owned(),
            _ if tokens[index].kind() == IDENT => "x".repeat(choice % 61) + &text[end..start],
            _ => continue,
        };
        changed.replace_range(end..start, &gap);
        if syntax.parse(&changed).errors.is_empty() && self::tokens(syntax, &changed).len() > 1 {
            text = changed;
        }
    }
    text
}

/// The code of each line that ends in an `allow` comment.
fn allowed_lines(syntax: &'static Syntax, text: &str) -> Vec<String> {
    let comments = tokens(syntax, text).into_iter().filter(|it| it.kind() == COMMENT);
    let allowances =
        comments.filter(|it| it.text()[syntax.line_comment.len()..].starts_with(" allow"));
    let lines = allowances.map(|it| text[..it.text_range().end().into()].lines().last().unwrap());
    lines.map(|line| line.split_whitespace().collect()).collect()
}

proptest! {
    #![proptest_config(Config {
        cases: 600,
        rng_seed: RngSeed::Fixed(2),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn any_layout_keeps_its_tokens_and_settles_in_one_pass(
        language in 0..4usize,
        paragraph in 0..100usize,
        rolls in prop::collection::vec((0..1000usize, 0..1000usize), 0..40),
        tabs: bool,
    ) {
        let (syntax, sample) = samples()[language];
        let paragraphs: Vec<_> = paragraphs(sample).collect();
        let text = jumble(syntax, paragraphs[paragraph % paragraphs.len()], &rolls);
        let formatted = format_with(syntax, &text, Options { indent: if tabs { 4 } else { 2 }, tabs });
        prop_assert_eq!(spellings(syntax, &formatted), spellings(syntax, &text));
        prop_assert_eq!(allowed_lines(syntax, &formatted), allowed_lines(syntax, &text));
    }
}

//! Semantic tokens.

use std::ops::Range;

use expect_test::{Expect, expect};
use serde_json::{Value, json};

use super::Buffer;
use crate::editor::{items, range};

/// Each token with its type and modifiers.
pub(super) fn spans(buffer: &Buffer, tokens: &Value) -> Vec<(Range<usize>, String)> {
    let legend = &buffer.client.capabilities["semanticTokensProvider"]["legend"];
    let data: Vec<_> =
        items(&tokens["data"]).iter().map(|it| it.as_u64().unwrap() as u32).collect();
    let (mut line, mut column, mut end) = (0, 0, 0);
    let decoded = data.chunks(5).map(|it| {
        (line, column) = if it[0] == 0 { (line, column + it[1]) } else { (line + it[0], it[1]) };
        let span = buffer.span(&range((line, column), (line, column + it[2])));
        assert!(std::mem::replace(&mut end, span.end) <= span.start && !span.is_empty());
        let modifiers = items(&legend["tokenModifiers"]).into_iter().zip(0..);
        let modifiers = modifiers.filter(|(_, bit)| it[4] >> bit & 1 == 1).map(|it| it.0);
        let words = [legend["tokenTypes"][it[3] as usize].clone()].into_iter().chain(modifiers);
        let words: Vec<_> = words.map(|it| it.as_str().unwrap().to_owned()).collect();
        (span, words.join(" "))
    });
    decoded.collect()
}

fn decode(buffer: &Buffer, tokens: &Value) -> Vec<String> {
    let tokens = spans(buffer, tokens).into_iter();
    tokens.map(|(span, words)| format!("{} | {words}", &buffer.text[span])).collect()
}

#[track_caller]
fn check(language: &str, program: &str, expected: Expect) {
    let mut buffer = Buffer::new(language);
    let tokens = buffer.set(program).ask("semanticTokens/full", json!({}));
    expected.assert_eq(&(decode(&buffer, &tokens).join("\n") + "\n"));
}

#[test]
fn rankpl_tokens() {
    let program = "s := \"é測\\\r\n😀\"; DEFINE f(a) { a++; return size(s) + f(unknown); } # end";
    check(
        "rankpl",
        program,
        expect![[r#"
        s | variable declaration
        := | operator
        "é測\ | string
        😀" | string
        DEFINE | keyword
        f | function declaration
        a | parameter declaration
        a | parameter modification
        ++ | operator
        return | keyword
        size | function defaultLibrary
        s | variable
        + | operator
        f | function
        # end | comment
    "#]],
    );
}

#[test]
fn crppl_tokens() {
    let program = "/* é\n\n測😀 */ const k = 1//2; bool x := flip(k); // expect P(x) == 1/2";
    check(
        "crppl",
        program,
        expect![[r#"
        /* é | comment
        測😀 */ | comment
        const | keyword
        k | variable declaration readonly
        = | operator
        1//2 | number
        bool | type defaultLibrary
        x | variable declaration
        := | operator
        flip | function defaultLibrary
        k | variable readonly
        // expect P( | comment
        x | variable
        ) == 1/2 | comment
    "#]],
    );
}

#[test]
fn ibal_tokens() {
    let program = "r = <obs: \"é測😀\">; data T = A(Int); if flip 0.5 then r.obs else 'b";
    check(
        "ibal",
        program,
        expect![[r#"
        r | variable declaration
        = | operator
        < | operator
        obs | property declaration
        : | operator
        "é測😀" | string
        > | operator
        data | keyword
        T | type declaration
        = | operator
        A | enumMember declaration
        Int | type defaultLibrary
        if | keyword
        flip | keyword
        0.5 | number
        then | keyword
        r | variable
        obs | property
        else | keyword
        'b | string
    "#]],
    );
}

#[test]
fn pbc_tokens() {
    let program = "/* é測😀 */ :- constants pf :: pf(boolean). :- macros m(#1) -> #1.
caused pf if m(true). :- query label :: q.";
    check(
        "pbc",
        program,
        expect![[r#"
        /* é測😀 */ | comment
        :- | operator
        constants | keyword
        pf | variable declaration readonly
        :: | operator
        pf | keyword
        boolean | type defaultLibrary
        :- | operator
        macros | keyword
        m | macro declaration
        #1 | parameter declaration
        -> | operator
        #1 | parameter
        caused | keyword
        pf | variable modification readonly
        if | keyword
        m | macro
        true | enumMember defaultLibrary
        :- | operator
        query | keyword
        label | keyword
        :: | operator
        q | namespace declaration
    "#]],
    );
}

#[test]
fn a_range_has_the_tokens_that_overlap_it() {
    for (language, program, expected) in [
        ("rankpl", "x := 1;\nprint \"😀\" + x;\ny := 2;", "x | variable"),
        ("crppl", "/* a\n😀 comment ends\n*/", "😀 comment ends | comment"),
        ("ibal", "x = 1\nzs = <\"😀\",  x>\ny = 2", "x | variable"),
        ("pbc", "% a\n/* 😀 */    never p.\n% b", "never | keyword"),
    ] {
        let mut buffer = Buffer::new(language);
        let params = json!({ "range": range((1, 13), (2, 0)) });
        let tokens = buffer.set(program).ask("semanticTokens/range", params);
        let mut found = decode(&buffer, &tokens);
        found.retain(|it| !it.ends_with("operator"));
        assert_eq!(found, [expected], "{program}");
    }
}

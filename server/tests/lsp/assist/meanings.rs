use expect_test::expect;

use super::*;

impl Writer {
    fn meaning(&mut self, text: &str) -> String {
        self.ask("hover", text, json!({}))["contents"]["value"].as_str().unwrap_or("").to_owned()
    }
}

#[test]
fn a_built_in_shows_its_parameters_its_meaning_and_an_example() {
    expect![[r#"
        ```crppl
        flip(p)
        ```

        `true` with probability `p`, and else `false`.

        ```crppl
        fire := flip(0.01);
        ```"#]]
    .assert_eq(&Writer::of("crppl").meaning("x := fl$0ip(0.5);"));
}

#[test]
fn keywords_and_built_ins_are_explained_in_each_language_and_spelling() {
    for (language, cases) in [
        (
            "rankpl",
            [("OBS$0-L (1) a;", "observe-l"), ("x := TOARRAY$0(s);", "toArray(collection)")],
        ),
        ("crppl", [("$0query { skip }", "query"), ("f() { o$0ut := 1 }", "out")]),
        ("ibal", [("x = di$0st [1 : 2]", "dist"), ("x = $0Cons(1, Nil)", "Cons(first, rest)")]),
        ("pbc", [("a cau$0ses b.", "causes"), (":- constants p :: p$0f.", "pf(sort)")]),
    ] {
        let mut writer = Writer::of(language);
        for (text, head) in cases {
            let meaning = writer.meaning(text);
            assert!(meaning.starts_with(&format!("```{language}\n{head}\n```\n\n")), "{meaning}");
        }
    }
}

#[test]
fn a_word_that_the_program_uses_for_its_own_ends_is_not_explained() {
    for (language, text, words) in [
        ("rankpl", "size := 1; return si$0ze;", "The length of"),
        ("rankpl", "x := \"obs$0erve\";", "Rules out"),
        ("crppl", "flip(p) { out := true } x := fl$0ip(1);", "with probability"),
        ("ibal", "r = <obs: 1>\nr.o$0bs", "Conditions on"),
        ("pbc", ":- constants top :: inertialFluent. caused t$0op.", "How many plans"),
    ] {
        let meaning = Writer::of(language).meaning(text);
        assert!(!meaning.contains(words), "{meaning}");
    }
}

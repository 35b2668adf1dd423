//! How beliefs read in hints and hovers, whichever language they come from.

use expect_test::expect;
use surmise_core::{AnswerKind, Belief, Content, Row, Series, Table, Weight};

use super::*;
use crate::beliefs::Shown;

fn ranking(rows: &[(&str, u32)]) -> Table {
    let rows =
        rows.iter().map(|&(value, rank)| Row { value: value.into(), weight: Weight::Rank(rank) });
    Table::new(AnswerKind::Ranking, rows.collect())
}

fn distribution(rows: &[(&str, f64)]) -> Table {
    let row = |&(value, p): &(&str, f64)| Row {
        value: value.into(),
        weight: Weight::Probability(p.into()),
    };
    Table::new(AnswerKind::Distribution, rows.iter().map(row).collect())
}

fn about(subject: &str, scope: Option<&'static str>, content: Content) -> Shown {
    let at = TextRange::up_to(1.into());
    let hint = Some((HintKind::Value, at));
    Shown::fresh(Belief {
        in_the_end: None,
        at,
        subject: subject.into(),
        scope,
        content: content.into(),
        hint,
    })
}

fn x(table: Table) -> Shown {
    about("x", None, Content::Table(table))
}

fn hint(shown: &[Shown], hint_width: usize) -> String {
    let style = Style { hint_width, ..Style::default() };
    hints::hints(shown, &LineIndex::new("x"), &style).remove(0).label
}

fn hover(shown: Shown) -> String {
    let style = Style { hover_rows: 3, ..Style::default() };
    hover::of_beliefs(&[shown], 0.into(), &style).unwrap().markdown
}

#[test]
fn a_hint_lists_the_outcomes_that_fit_and_counts_the_rest() {
    let table = ranking(&[("ok", 0), ("worn", 2), ("cracked", 3), ("lost", 4), ("gone", 4)]);
    assert_eq!(hint(&[x(table.clone())], 30), "ok · worn (rank 2) · 3 more");
    assert_eq!(hint(&[x(Table { more: true, ..table })], 30), "ok · worn (rank 2) · 3+ more");
    let coin = distribution(&[("true", 0.5), ("false", 0.5)]);
    assert_eq!(hint(&[x(coin)], 60), "true 50% · false 50%");
}

#[test]
fn only_a_value_that_is_proved_certain_reads_as_an_equation() {
    let six = ranking(&[("6", 0)]);
    assert_eq!(hint(&[x(six.clone())], 60), "= 6");
    assert_eq!(hint(&[x(Table { more: true, ..six.clone() })], 60), "6 · …");
    assert_eq!(hint(&[x(Table { complete: false, ..six })], 60), "6 (incomplete)");
    assert_eq!(hint(&[x(distribution(&[("6", 0.9999)]))], 60), "6 (99.99%)");
}

#[test]
fn several_hints_on_one_line_carry_their_subjects() {
    let remark = Content::Remark { brief: "surprise 1".into(), detail: String::new() };
    let looped = about("i", Some("in any round"), Content::Table(ranking(&[("0", 0), ("1", 0)])));
    assert_eq!(hint(std::slice::from_ref(&looped), 60), "in any round: 0 · 1");
    assert_eq!(hint(&[looped.clone(), looped.clone()], 60), "in any round, i: 0 · 1; i: 0 · 1");
    assert_eq!(
        hint(&[x(ranking(&[("6", 0)])), looped, about("", None, remark)], 80),
        "x = 6; i in any round: 0 · 1; surprise 1"
    );
}

#[test]
fn a_statement_speaks_for_the_branches_on_its_line() {
    let editor =
        Editor::rankpl("x := 1 <<1>> 5;\nnormally (2) x := x + 1; exceptionally skip;\nreturn x;");
    editor.evaluate();
    assert_eq!(editor.hints()[1], "2: x: 2 · 6 (rank 1) · 1 (rank 2) · 5 (rank 3)");
}

#[test]
fn a_hint_on_a_closing_brace_names_its_variable() {
    let editor = Editor::rankpl("x := 1 <<1>> 5;\nif (x == 1) {\n  x := x + 1;\n}\nreturn x;");
    editor.evaluate();
    assert_eq!(editor.hints()[1..3], ["3: = 2", "4: x: 2 · 5 (rank 1)"]);
}

#[test]
fn a_hint_keeps_to_its_width_and_to_one_line() {
    let wide = "測\n".repeat(500);
    let shown = vec![x(ranking(&[(&wide, 0), ("b", 1)])); 9];
    for (count, width) in (1..=9).flat_map(|count| (24..100).map(move |width| (count, width))) {
        let label = hint(&shown[..count], width);
        assert!(text::width(&label) <= width && !label.contains('\n'), "{width}: {label}");
    }
}

#[test]
fn a_hover_is_a_padded_table_with_a_bar_for_each_row() {
    let table = ranking(&[("[ok, ok]", 0), ("測", 1), ("", 4), ("hidden", 5)]);
    expect![[r#"
        | x        | rank |            |
        |:---------|-----:|:-----------|
        | [ok, ok] |    0 | ██████████ |
        | 測       |    1 | █████      |
        | ""       |    4 | ██         |

        … and 1 more.

        Incomplete: the evaluation stopped early."#]]
    .assert_eq(&hover(x(Table { complete: false, ..table })));
}

#[test]
fn outcomes_in_a_hover_stay_text() {
    let table = distribution(&[("a|`b`\n", 0.75), ("<b>_a_b*", 0.25), ("[a](b)", 1e-12)]);
    expect![[r#"
        | x           | probability |          |
        |:------------|------------:|:---------|
        | a\|\`b\`\\n |         75% | ███████▌ |
        | \<b>\_a_b\* |         25% | ██▌      |
        | [a\](b)     |      1e-10% | ▏        |"#]]
    .assert_eq(&hover(x(table)));
}

#[test]
fn hover_answers_on_a_variable_and_not_on_a_comment() {
    let editor = Editor::rankpl("# why\npump := \"ok\" <<2>> \"worn\";\nreturn pump;");
    editor.evaluate();
    let hover = |needle| {
        let offset = editor.range_of(needle).start();
        editor.host.snapshot().hover(editor.file, offset, &Style::default()).unwrap()
    };
    assert_eq!(hover("why"), None);
    let found = hover("ump").unwrap();
    assert_eq!(found.range, editor.range_of("pump"));
    assert!(found.markdown.contains("| worn | rank 2 "), "{}", found.markdown);
}

fn plans(rows: &[(&str, f64)]) -> Shown {
    x(Table { kind: AnswerKind::Plan, ..distribution(rows) })
}

#[test]
fn a_hint_for_a_sequence_starts_with_its_probability() {
    let long = "0: climb; 1: climb; 2: reach & grasp; 3: descend";
    assert_eq!(
        hint(&[plans(&[(long, 1.0)])], 60),
        "100% for 0..1: climb; 2: reach & grasp; 3: descend"
    );
    assert_eq!(hint(&[plans(&[(long, 0.25), (long, 0.2)])], 30), "25% for 0..1: climb;… · 1 more");
    assert_eq!(hint(&[plans(&[])], 60), "no plan");
}

#[test]
fn a_hover_cuts_only_the_best_sequence_short() {
    let long = ("0: a & b; 2: a & b; 3: c; 4: d; 5: d; 6: e", 0.5);
    expect![[r#"
        | probability | step | actions |
        |------------:|-----:|:--------|
        |         50% |    0 | a & b   |
        |             |    2 | a & b   |
        |             |    3 | c       |

        … and 3 more steps and 1 other."#]]
    .assert_eq(&hover(plans(&[long, ("none", 0.25)])));
    expect![[r#"
        | probability | step | actions |
        |------------:|-----:|:--------|
        |         75% |      | none    |

        … and 2 others."#]]
    .assert_eq(&hover(plans(&[("none", 0.75), long, long])));
}

#[test]
fn a_series_keeps_its_last_step_and_lists_values_that_are_not_boolean() {
    let tables = vec![distribution(&[("a", 0.75), ("b", 0.25)]), distribution(&[("false", 1.0)])];
    let steps = (0..=7).map(|step| (step, tables.clone())).collect();
    let series = Series { subjects: vec!["at".into(), "lit".into()], left_out: 0, steps };
    expect![[r#"
        Probability at 3 of the 8 steps:

        | step | at            | lit |
        |-----:|:--------------|----:|
        |    0 | a 75% · b 25% |  0% |
        |    5 | a 75% · b 25% |  0% |
        |    7 | a 75% · b 25% |  0% |"#]]
    .assert_eq(&hover(about("", None, Content::Series(series))));
}

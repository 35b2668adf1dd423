//! The kinds of answer that the tests of the binary do not reach.

use std::sync::Arc;

use expect_test::expect;
use serde_json::json;
use surmise_core::{Answer, AnswerKind, Facts, Probability, Row, Table, Weight};
use surmise_ide::{LineIndex, Run};

fn run() -> Run {
    let row = |value: &str, weight| Row { value: value.into(), weight };
    let third = Probability { value: 1.0 / 3.0, exact: Some("1/3".into()), bounds: None };
    let bounded = Probability { value: 0.5, exact: None, bounds: Some([0.5, 0.625]) };
    let rows = vec![row("10", Weight::Probability(bounded)), row("-1", Weight::Probability(third))];
    let distribution = Answer {
        name: "x".into(),
        table: Table { complete: false, ..Table::new(AnswerKind::Distribution, rows) },
        facts: Facts { termination: Some(0.875), mean: Some(4.5), ..Facts::default() },
    };
    let policy = Answer {
        name: "coat".into(),
        table: Table::new(AnswerKind::Policy, vec![row("take", Weight::Given("rain".into()))]),
        facts: Facts::default(),
    };
    Run {
        lines: Arc::new(LineIndex::new("")),
        answers: vec![distribution, policy],
        printed: Vec::new(),
        diagnostics: Vec::new(),
        stop: None,
        language: surmise_ide::LanguageId::from_id("crppl").unwrap(),
        origins: Vec::new(),
        expectations: Default::default(),
        beliefs: Vec::new(),
    }
}

#[test]
fn text_shows_fractions_bounds_and_facts() {
    expect![[r#"
        x
          10  50%–62.5%
          -1   33.3%  (1/3)
          termination: 87.5%
          mean: 4.5
        Incomplete: the search ended early, so outcomes may be missing.

        coat
          rain  ->  take
    "#]]
    .assert_eq(&super::plain_text("a", &run(), 3));
}

#[test]
fn json_has_only_the_fields_that_are_known() {
    let expected = json!([
        { "name": "x", "kind": "distribution", "complete": false,
          "rows": [
              { "value": "10", "probability": 0.5, "bounds": [0.5, 0.625] },
              { "value": "-1", "probability": 1.0 / 3.0, "exact": "1/3" },
          ],
          "facts": { "termination": 0.875, "mean": 4.5 } },
        { "name": "coat", "kind": "policy", "complete": true,
          "rows": [{ "given": "rain", "value": "take" }], "facts": {} },
    ]);
    assert_eq!(super::json("a", &run())["answers"], expected);
}

#[test]
fn csv_has_the_columns_of_each_kind_of_answer() {
    expect![[r#"
        answer,value,probability,exact,low,high,given
        x,10,0.5,,0.5,0.625,
        x,-1,0.3333333333333333,1/3,,,
        coat,take,,,,,rain
    "#]]
    .assert_eq(&super::csv(&run().answers));
}

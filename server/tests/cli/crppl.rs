//! Answers, hints and errors of CRPPL programs.

use expect_test::expect;

use super::*;

/// With `least` at 1, three of the four draws pass, and `a` is 1 in two of them.
const COINS: &str = "\
const least = 1;
bias() { return flip(0.2) }
main() {
  query {
    a := uniform(2);
    observe a + uniform(2) >= least;
  }
}
";

fn surmise(arguments: &str) -> Finished {
    Folder::with("a.crppl", COINS).surmise(arguments)
}

#[test]
fn a_run_gives_percentages_fractions_and_facts() {
    expect![[r#"
        a
          1   66.7%  (2/3)
          0   33.3%  (1/3)
          termination: 100%
          mean: 0.667
    "#]]
    .assert_eq(&surmise("run a.crppl").stdout);
}

#[test]
fn a_sure_outcome_has_no_fraction() {
    let done = surmise("run a.crppl --set least=2 --show a==1");
    assert_eq!(done.stdout, "a==1\n  true    100%\n  termination: 100%\n");
    assert_eq!((done.status, done.stderr.as_str()), (0, ""));
}

#[test]
fn a_label_picks_a_function_or_a_query() {
    for (label, name, first) in [("bias", "bias()", 0.8), ("main#1", "a", 2.0 / 3.0)] {
        let object = surmise(&format!("run a.crppl --query {label} --format json")).json();
        assert_eq!(object["answers"][0]["name"], name);
        let figure = object["answers"][0]["rows"][0]["probability"].as_f64().unwrap();
        assert!((figure - first).abs() < 1e-12, "{object}");
    }
    let done = surmise("run a.crppl --query main#2");
    assert!(done.status == 2 && done.stderr.contains("try `main#1`"), "{}", done.stderr);
}

#[test]
fn annotate_tells_what_holds_passes_and_terminates() {
    expect![[r#"
        const least = 1;
        bias() { return flip(0.2) }           //> hint[unreached]: no run reaches this
        main() {                              //> terminates 100%
          query {                             //> passes 25%
            a := uniform(2);                  //> 0 (50%) · 1 (50%) → 1
            observe a + uniform(2) >= least;  //> holds 25%
          }
        }
    "#]]
    .assert_eq(&surmise("annotate a.crppl --set least=2").stdout);
}

#[test]
fn an_expectation_is_about_a_condition_at_the_end() {
    let folder = Folder::with("a.crppl", format!("{COINS}// expect P(a == 1) == 2/3\n"));
    assert_eq!(folder.surmise("test a.crppl").status, 0);
    let done = folder.surmise("test a.crppl --set least=0");
    assert!(done.status == 1 && done.stdout.contains("is 0.5"), "{}", done.stdout);
}

#[test]
fn a_constant_that_is_set_can_make_a_query_illegal() {
    assert_eq!(surmise("check a.crppl").status, 0);
    let done = surmise("check a.crppl --set least=3");
    assert!(done.stdout.starts_with("error[illegal-query]"), "{}", done.stdout);
    assert_eq!(done.status, 1);
}

/// Each program is followed by what it prints, but for one, which is the export of the first.
#[test]
fn the_programs_in_the_manual_give_what_it_shows() {
    let manual = include_str!("../../../docs/crppl.md");
    let blocks: Vec<_> =
        manual.split("```").skip(1).step_by(2).map(|it| it.split_once('\n').unwrap()).collect();
    assert!(blocks.len() > 2);
    for pair in blocks.windows(2) {
        match pair {
            [("crppl", program), ("text", shown)] => {
                let done = Folder::with("a.crppl", program).surmise("run a.crppl");
                let printed = done.stdout + &done.stderr;
                assert!(printed.starts_with(shown), "{printed}");
            }
            [("crppl", export), _] => {
                let first = Folder::with("a.crppl", blocks[0].1);
                assert_eq!(first.surmise("export a.crppl --to unconditioned").stdout, *export);
            }
            _ => {}
        }
    }
}

#[test]
fn the_examples_have_the_diagnostics_that_their_comments_announce() {
    let mut command = Folder::with("a", "").command("check . --format json");
    let examples = concat!(env!("CARGO_MANIFEST_DIR"), "/../examples");
    let object = finish(command.current_dir(examples), "").json();
    let found = object["diagnostics"].as_array().unwrap().iter().filter_map(|it| {
        let name =
            it["file"].as_str()?.strip_suffix(".crppl")?.trim_start_matches(['.', '/', '\\']);
        Some((name, it["code"].as_str()?))
    });
    let expected = [
        ("illegal", "illegal-query"),
        ("rumour", "may-diverge"),
        ("unguarded", "observe-outside-query"),
    ];
    assert_eq!(found.collect::<Vec<_>>(), expected);
}

use super::*;

#[test]
fn a_wrong_call_exits_2_and_names_its_cause() {
    let folder = Folder::with("a.rpl", PUMP)
        .and("a.crppl", UNGUARDED)
        .and("docs/a.txt", "")
        .and("a.bif", "");
    for (arguments, cause) in [
        ("run gone.rpl", "cannot read `gone.rpl`: there is no such file"),
        ("run docs", "cannot read `docs`: it is a folder"),
        ("run docs/a.txt", "cannot tell the language of `docs/a.txt`"),
        ("run -", "cannot tell the language of standard input"),
        ("run a.rpl --language lisp", "rankpl, crppl"),
        ("run a.rpl --show -x", "`--show` does not apply to RankPL programs"),
        ("run a.rpl --set n=1", "`--set` does not apply to RankPL programs"),
        ("run a.crppl --all", "`--all` does not apply to CRPPL programs"),
        ("run a.rpl --query q", "`--query` does not apply to RankPL programs"),
        ("run a.crppl --set n", "expected a name, `=` and a value"),
        ("run a.rpl --all --max-rank 1", "cannot be used with"),
        ("run a.rpl --max-rank -1", "expected a whole number from 0"),
        ("run a.rpl --time-limit nan", "expected a number above 0"),
        ("run a.rpl --memory-limit 0", "expected a whole number above 0"),
        ("check docs", "no file in `docs` ends in `.rpl`, `.crppl`, `.ibal` or `.pbc`"),
        ("run a.crppl --learn", "`--learn` does not apply to CRPPL programs"),
        ("run a.bif", "`surmise import` turns it into a program"),
        ("import gone.bif", "cannot read `gone.bif`: there is no such file"),
    ] {
        let done = folder.surmise(arguments);
        assert_eq!((done.status, done.stdout.as_str()), (2, ""), "{arguments}");
        assert!(done.stderr.contains(cause), "{arguments}: {}", done.stderr);
    }
}

#[test]
fn a_huge_limit_is_no_limit() {
    assert_eq!(run(PUMP, "--time-limit 1e300 --memory-limit 18446744073709551615").status, 0);
}

#[test]
fn an_over_large_program_is_refused() {
    let done = Folder::with("a.rpl", vec![b' '; (16 << 20) + 1]).surmise("run a.rpl");
    assert_eq!(done.stderr, "error: cannot read `a.rpl`: it is larger than the limit of 16 MiB\n");
    assert_eq!(done.status, 2);
}

#[test]
fn the_examples_in_the_help_are_valid_calls() {
    let folder = Folder::with("pump.rpl", PUMP)
        .and("models/a.rpl", PUMP)
        .and("alarm.crppl", "const risk = 0.5; fire := flip(risk)")
        .and("coins.ibal", "param bias = [1, 1]; pdist bias ['heads, 'tails]")
        .and("ford.pbc", include_str!("../../../examples/ford.pbc"))
        .and("asia.bif", "variable a { type discrete [1] { x }; } probability (a) { table 1; }");
    for command in ["", "run", "annotate", "check", "export", "import"] {
        let help = folder.surmise(&format!("{command} --help")).stdout;
        let examples: Vec<_> =
            help.lines().filter_map(|it| it.strip_prefix("  surmise ")).collect();
        assert!(examples.len() >= 2, "{help}");
        for example in examples {
            let call = example.split("  ").next().unwrap().split(['>', '|']).next().unwrap();
            assert_eq!(folder.surmise(call).status, 0, "{call}");
        }
    }
}

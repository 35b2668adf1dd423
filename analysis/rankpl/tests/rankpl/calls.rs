//! The results of a function by its arguments.

use surmise_core::RankLimit;

use crate::harness::{Setup, rows, run_with};

/// Each call with its `value@rank`s, and `…` if there may be more.
fn calls(source: &str) -> (Vec<String>, bool) {
    let outcome =
        run_with(source, &Setup { beliefs: true, ranks: RankLimit::Enough, ..Setup::default() });
    let call = |(call, table): &(String, _)| {
        let rows = rows(table).into_iter().map(|(value, rank)| format!(" {value}@{rank}"));
        format!("{call}:{}{}", rows.collect::<String>(), if table.more { " …" } else { "" })
    };
    (outcome.calls.iter().map(call).collect(), outcome.has_other_calls)
}

#[test]
fn a_call_is_ranked_by_itself_however_surprising_it_is_to_make() {
    let source = "define f(n) { x := n <<2>> 0; observe x < 5; return x; };
        a := 7 <<3>> 1; return f(a);";
    assert_eq!(calls(source), (vec!["f(1): 1@0 0@2".into(), "f(7): 0@0".into()], false));
}

#[test]
fn the_variables_that_a_call_inherits_tell_it_apart() {
    let source = "define inner() { return step; };
        define f(s) { return [s, inner()]; };
        other := 5; step := 1 <<1>> 2; return f(\"a\");";
    let expected = [
        "inner() with step = 1: 1@0",
        "inner() with step = 2: 2@0",
        "f(\"a\") with step = 1: [a, 1]@0",
        "f(\"a\") with step = 2: [a, 2]@0",
    ];
    assert_eq!(calls(source).0, expected);
}

#[test]
fn a_call_that_nothing_survives_has_no_rows() {
    let source = "define f(n) { observe n > 0; return n; }; return f(0 <<1>> 1);";
    assert_eq!(calls(source).0, ["f(0):", "f(1): 1@0"]);
}

#[test]
fn what_is_left_out_is_marked() {
    let (endless, has_others) = calls("define f(n) { return n <<1>> f(n + 1); }; return f(0);");
    assert!(has_others && endless.iter().all(|call| call.ends_with('…')), "{endless:?}");
    assert!(endless[3].starts_with("f(3): 3@0 4@1 5@2"), "{}", endless[3]);

    let (many, has_others) = calls("define f(n) { return n; }; return f(<<0 ... 300>>) % 2;");
    assert_eq!((many.len(), has_others), (200, true));
}

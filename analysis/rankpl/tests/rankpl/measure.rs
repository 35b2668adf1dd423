//! The figures of `expect` comments, and where an answer comes from.

use surmise_core::{Language, Limits, Measure, NoFiles, RankLimit, Request, Subject};
use surmise_rankpl::RankPl;

use crate::budget::SMALL;
use crate::harness::{Setup, budget, run, run_with, with_program};

pub fn rank_of(argument: &str) -> Subject {
    Subject { function: "rank".into(), argument: argument.into() }
}

pub fn measure(source: &str, subjects: &[Subject], limits: Limits) -> Vec<Measure> {
    with_program(source, |linked| {
        RankPl::measure(linked.program, subjects, &Request::default(), &NoFiles, &budget(limits))
    })
}

const ENDLESS: &str = "n := 0; while (false <<2>> true) n++; return n;";

#[test]
fn an_outcome_is_any_constant_with_its_printed_form() {
    let source = r#"return "worn" <<1>> ["ok", 2] <<2>> -3 <<1>> add(newSet(), 1);"#;
    let arguments = [r#""worn""#, r#"["ok", 1 + 1]"#, "-3", "add(newSet(), 1)", r#""Set(1)""#, "4"];
    let ranks = [Some(0), Some(1), Some(3), Some(4), Some(4), None];
    assert_eq!(measure(source, &arguments.map(rank_of), Limits::RUN), ranks.map(Measure::Rank));
}

#[test]
fn the_search_widens_until_the_outcome_is_found() {
    let found = measure(ENDLESS, &["400", "0"].map(rank_of), Limits::RUN);
    assert_eq!(found, [Some(800), Some(0)].map(Measure::Rank));
}

#[test]
fn an_outcome_that_an_endless_search_misses_is_not_called_impossible() {
    let limits = Limits { time: 4 * SMALL.time, ..SMALL };
    let found = measure(ENDLESS, &["-1", "3"].map(rank_of), limits);
    assert!(matches!(found[..], [Measure::RankFrom(7.., _), Measure::Rank(Some(6))]), "{found:?}");
    let found = measure("while (true) skip; return 1;", &[rank_of("1")], SMALL);
    assert!(matches!(found[..], [Measure::Unknown(_)]), "{found:?}");
}

#[test]
fn a_bad_subject_says_what_is_wrong_and_spoils_no_other() {
    let probability = Subject { function: "P".into(), argument: "1".into() };
    for (bad, words) in [
        (probability, "there is no `P`"),
        (rank_of("worn"), "a string is written `\"worn\"`"),
        (rank_of("1 <<1>> 2"), "no choice"),
        (rank_of("f()"), "nothing but built-ins"),
        (rank_of("1 / 0"), "division of 1 by zero"),
        (rank_of("abs()"), "takes 1 argument"),
        (rank_of("[1,"), "not one RankPL expression"),
        (rank_of("1; return 2"), "not one RankPL expression"),
        (rank_of(" "), "it is empty"),
    ] {
        let found = measure("define f() return 1; return 1;", &[bad, rank_of("1")], Limits::RUN);
        let [Measure::Invalid(reason), Measure::Rank(Some(0))] = &found[..] else {
            panic!("{found:?} for {words}")
        };
        assert!(reason.contains(words) && reason.contains("`rank(VALUE)`"), "{reason}");
    }
}

#[test]
fn measuring_a_pin_gives_its_figure() {
    let source = r#"a := array(2); a[0] := "x";
        return "a\"b\\c\n" <<1>> [true, ["", -1]] <<1>> (-2147483647) - 1 <<1>> a
            <<1>> put(newMap(), "k", [1]) <<1>> "“é”, #)" <<1>> <<0 ... 50>>;"#;
    let setup = Setup { ranks: RankLimit::Enough, beliefs: true, ..Setup::default() };
    let [pin] = &run_with(source, &setup).pins[..] else { panic!("one return, one pin") };
    let (subjects, figures): (Vec<_>, Vec<_>) = pin.figures.iter().cloned().unzip();
    assert_eq!((subjects.len(), &*subjects[1].argument), (12, r#"[true, ["", -1]]"#));
    assert!(subjects.iter().all(|subject| !subject.argument.contains('\n')));
    assert_eq!(measure(source, &subjects, Limits::RUN), figures);

    assert_eq!(run(source).pins, []);
    let cut_short = Setup { beliefs: true, limits: SMALL, ..Setup::default() };
    assert_eq!(run_with(ENDLESS, &cut_short).pins, []);
}

#[test]
fn a_row_comes_from_the_return_of_its_best_run() {
    let source = "x := 0 <<1>> 1 <<1>> 2; if (x == 1) return 7; if (x == 2) return 0; return x;";
    let origins = run(source).origins.into_iter().map(|(row, at)| (row, &source[at]));
    assert_eq!(origins.collect::<Vec<_>>(), [(None, "return x;"), (Some(1), "return 7;")]);
}

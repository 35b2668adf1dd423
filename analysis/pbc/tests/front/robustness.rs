//! Large and damaged files. Work is counted in the budget's steps, and never timed.

use expect_test::expect;
use surmise_core::{Language, NoFiles, Request, STACK_BYTES, Stop};
use surmise_pbc::Pbc;

use crate::file::{File, HOUSE, assert_codes, budget};

const FEW_STEPS: u64 = 100_000;

fn on_a_server_thread(work: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(STACK_BYTES).spawn(work).unwrap().join().unwrap();
}

/// `M0` is `first`, and each further one is `next` with the one before for `M`.
fn macros(first: &str, next: &str, count: usize) -> String {
    let later =
        (1..=count).map(|it| format!("; M{it} -> {}", next.replace('M', &format!("M{}", it - 1))));
    format!(":- macros M0 -> {first}{}.\n", later.collect::<String>())
}

#[test]
fn what_is_too_large_stops_before_it_is_made_and_is_named() {
    let texts = [
        ":- constants c :: simpleFluent(1..1000000000).".to_owned(),
        ":- constants c(1..100000, 1..1000000) :: simpleFluent.".to_owned(),
        ":- sorts s. :- objects f(1..100000, 1..100000) :: s. :- constants c(s) :: sdFluent.".to_owned(),
        ":- variables A, B, C, D :: 1..1000.\ncaused lit if count < A + B + C + D where A \\= B.".to_owned(),
        ":- variables A, B :: 1..1000000.\ncaused lit if [/\\A /\\B | count < A + B].".to_owned(),
        ":- variables N :: 1..1000000000. :- constants c(1..1000000000) :: pf.\nc(N) = {true: 1, false: 0}.".to_owned(),
        macros("dark", "M & M", 200) + "caused lit if M200.",
    ];
    let report = |text: &String| {
        let file = File::new(&format!("{HOUSE}{text}"));
        assert_eq!(file.codes(), [""; 0]);
        let run = Pbc::evaluate(&file.linked, &Request::default(), &NoFiles, &budget()).unwrap();
        assert!(run.stop == Some(Stop::Memory) && run.answers.is_empty() && run.steps < FEW_STEPS);
        run.diagnostics.iter().map(|it| file.draw(&it.map(|&at| file.span(at)))).collect::<String>()
    };
    expect![[r#"
        :- constants «c» :: simpleFluent(1..1000000000).
            budget-exhausted: evaluation stopped here: the memory limit was reached (512 MiB); the constant `c` has 1000000000 values
        :- constants «c(1..100000, 1..1000000)» :: simpleFluent.
            budget-exhausted: evaluation stopped here: the memory limit was reached (512 MiB); `c` stands for 100000000000 constants with 2 values each
        :- sorts s. :- objects f(1..100000, 1..100000) :: s. :- constants «c(s)» :: sdFluent.
            budget-exhausted: evaluation stopped here: the memory limit was reached (512 MiB); the sorts of `c` have too many objects
        «caused lit if count < A + B + C + D where A \= B.»
            budget-exhausted: evaluation stopped here: the memory limit was reached (512 MiB); the law `caused lit if count < A + B + C + D where A \= B.` is too large to ground: there are 1000000000000 choices of `A`, `B`, `C` and `D`
        «caused lit if [/\A /\B | count < A + B].»
            budget-exhausted: evaluation stopped here: the memory limit was reached (512 MiB); the law `caused lit if [/\A /\B | count < A + B].` is too large to ground
        «c(N) = {true: 1, false: 0}.»
            budget-exhausted: evaluation stopped here: the memory limit was reached (512 MiB); the law `c(N) = {true: 1, false: 0}.` is too large to ground: there are 1000000000 choices of `N`
        «caused lit if M200.»
            budget-exhausted: evaluation stopped here: the memory limit was reached (512 MiB); this law is too large once its macros are expanded
    "#]].assert_eq(&texts.iter().map(report).collect::<String>());
}

#[test]
fn equations_and_bounds_pick_the_values_to_try() {
    let start = ":- sorts s. :- objects box(1..3) :: s.
        :- variables X, Y, Z :: 1..1000000000; S :: s.";
    let filters = [
        ("X =< 3 & Y = X * X & 2 * Z - Y = X", 3),
        ("Z = Y + 1 & Y = X + 1 & X > 999999995", 3),
        ("S = box(X)", 3),
        ("X = 5 & [\\/Y | Y + X = 999999]", 1),
    ];
    for (filter, count) in filters {
        let (file, budget) = (File::new(&format!("{start} false where {filter}.")), budget());
        let laws =
            file.linked.with_ground(&Request::default(), &budget, |it| it.description.laws.len());
        assert_eq!(laws.unwrap().unwrap(), count, "for {filter}");
        assert!(budget.steps() < 1000, "{filter} took {} steps", budget.steps());
    }
}

#[test]
fn a_comparison_costs_what_its_result_costs() {
    let sum: Vec<_> = (1..=40).map(|it| format!("b({it})")).collect();
    let texts = [
        format!(":- constants b(1..40) :: simpleFluent(0..1). false if {} > 20.", sum.join(" + ")),
        ":- variables N :: 1..2000. :- constants x :: simpleFluent(1..2000). false if 2 * x - 1 = N.".into(),
        ":- constants x, y :: simpleFluent(1..2000). caused x = y. false if x = y + 1.".into(),
    ];
    for text in texts {
        let budget = budget();
        File::new(&text).linked.with_ground(&Request::default(), &budget, |_| ()).unwrap().unwrap();
        assert!(budget.steps() < FEW_STEPS, "{text} took {} steps", budget.steps());
    }
}

#[test]
fn a_formula_without_maxstep_is_ground_once() {
    let text = ":- variables N :: 1..500. :- constants on(1..500) :: simpleFluent. :- query maxstep: on(N).";
    let budget = budget();
    let steps = File::new(text).linked.with_ground(&Request::default(), &budget, |mut ground| {
        [0, 1].map(|horizon| {
            let before = budget.steps();
            ground.instances.at(0, horizon, &mut ground.formulas, &budget).unwrap().unwrap();
            budget.steps() - before
        })
    });
    let [first, second] = steps.unwrap().unwrap();
    assert!(first > 500 && second < 20, "{first} and {second}");
}

#[test]
fn a_law_that_is_too_large_to_check_hides_no_other_error() {
    let large =
        macros("dark", "M & M", 200) + &"caused lit if M200. caused lit if M12.\n".repeat(100);
    assert_codes(&(large + "caused at = 3."), &["type-error"]);
    assert_codes(":- constants c(1..100000, 1..1000000) :: pf.", &["missing-distribution"]);
}

#[test]
fn an_error_beyond_the_allowance_is_found_by_evaluation() {
    let file = File::new(
        ":- variables N :: 1..5000. :- constants c(1..5000) :: pf.
        caused c(N) = {true: N / 4999, false: 1 - N / 4999}. :- query maxstep :: 0.",
    );
    assert_eq!(file.codes(), [""; 0]);
    let run = Pbc::evaluate(&file.linked, &Request::default(), &NoFiles, &budget()).unwrap();
    assert_eq!(
        run.diagnostics.iter().map(|it| it.code).collect::<Vec<_>>(),
        ["invalid-probability"]
    );
    assert!(run.answers.is_empty() && run.stop.is_none());
}

#[test]
fn deep_definitions_fit_the_stack() {
    on_a_server_thread(|| {
        let nested = format!("{}count{}", "(1 * 1 + ".repeat(990), ")".repeat(990));
        let sorts =
            (1..3000).map(|it| format!(":- sorts s{it}. :- objects f(s{}) :: s{it}.", it - 1));
        let texts = [
            macros("dark", "-M", 4900) + "caused lit if M4900.",
            macros("count", "abs M", 4900) + "caused lit if M4900 = 1.",
            format!("caused lit if {nested} = 991."),
            format!(
                ":- sorts s0. :- objects o :: s0. {} :- constants c :: s2999.",
                sorts.collect::<String>()
            ),
        ];
        for text in texts {
            File::new(&format!("{HOUSE}{text}")).ground(&Request::default(), |_| ());
        }
        assert_codes(&(macros("dark", "-M", 6000) + "caused lit if M6000."), &["syntax-error"]);
    });
}

#[test]
fn a_file_with_any_token_lost_or_doubled_is_handled() {
    let text = format!(
        r"{HOUSE} :- sorts place >> room. :- objects box(0..1), 3 :: place.
        :- variables R :: room; P :: place*. :- macros N -> 2; near(#1) -> at = #1.
        :- constants pace(room) :: attribute(1..N) of go(room); worn :: abnormalFluent; in :: place+out.
        go(R) may cause at = R & count = N - 1 if -works & [\/R | near(R)] where R \= hall.
        caused_ab worn after pace(R) > 1. default in = P. inertial lit. initially -lit if start.
        :- query maxstep :: 1..N; (0..1 by 2: lit) & (1: -dark); plan :: maxstep: at = hall; top :: N.
        :- query distribution :: 0: at, lit."
    );
    assert_eq!(File::new(&text).codes(), [""; 0]);
    let root = Pbc::INFO.syntax.parse(&text).root();
    let tokens = root.descendants_with_tokens().filter_map(|it| it.into_token());
    for token in tokens.filter(|it| !it.kind().is_trivia()) {
        for new in [" ".to_owned(), format!("{token} {token}")] {
            let mut mutant = text.clone();
            mutant.replace_range(std::ops::Range::<usize>::from(token.text_range()), &new);
            let file = File::new(&mutant);
            let has_error = file.diagnostics.iter().any(|it| it.is_error());
            let ground = file.linked.with_ground(&Request::default(), &budget(), |_| ());
            assert_eq!(matches!(ground, Ok(Ok(()))), !has_error, "for {mutant}");
        }
    }
}

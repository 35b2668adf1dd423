//! Faults in queries, and what a query is at a horizon.

use expect_test::{Expect, expect};
use surmise_core::Request;
use surmise_pbc::description::Timed;

use crate::file::{File, HOUSE, assert_codes, budget, check_each, formula_text};

fn check_queries(items: &[&str], expected: Expect) {
    let texts: Vec<_> = items.iter().map(|it| format!(":- query {it}.")).collect();
    check_each(&texts.iter().map(String::as_str).collect::<Vec<_>>(), expected);
}

#[test]
fn only_a_conjunction_joins_steps() {
    let items =
        ["(0: lit) ++ (1: lit)", "0: lit ->> 1: lit", "-(0: lit)", "0: lit & 1: lit", "lit"];
    check_queries(
        &items,
        expect![[r#"
        :- query (0: lit) «++» (1: lit).
            unsupported: `++` over steps is not supported: only `&` may join them
        :- query 0: lit «->>» 1: lit.
            unsupported: `->>` over steps is not supported: only `&` may join them
        :- query «-»(0: lit).
            unsupported: `-` over steps is not supported: only `&` may join them
        :- query 0: lit & 1«:» lit.
            syntax-error: a step cannot stand inside another: write `(0: F) & (1: G)`, or use `;`
        :- query «lit».
            syntax-error: this needs a step before it, as in `0: ...`
    "#]],
    );
}

#[test]
fn items_must_fit_together() {
    let items = [
        "history; plan :: 1: lit",
        "maxstep :: 1; maxstep :: 2",
        "probability :: 0: lit; top :: 2",
        "top :: 0",
        "threshold :: 0.5",
        "plan :: 1: lit; threshold :: 3/2",
        "0: start",
        "diagnosis",
        "maxstep :: 3..1",
        "maxstep :: -1",
        "maxstep :: maxstep",
        "count: lit",
        "hall: lit",
        "0..3 by 0: lit",
        "distribution :: 0: hall",
        "label :: 7. :- query label :: 007",
    ];
    check_queries(
        &items,
        expect![[r#"
        :- query history; «plan :: 1: lit».
            invalid-query: a query asks one thing, and this is a second
        :- query maxstep :: 1; «maxstep :: 2».
            invalid-query: this item comes twice in its query
        :- query probability :: 0: lit; «top :: 2».
            invalid-query: `top` is for plans, diagnoses and histories
        :- query «top :: 0».
            invalid-query: `top` must be at least 1
        :- query «threshold :: 0.5».
            invalid-query: `threshold` is for a query that asks `plan`
        :- query plan :: 1: lit; «threshold :: 3/2».
            invalid-probability: a threshold must be a number from 0 to 1
        :- query «0: start».
            invalid-query: a query is about fluents and actions, but `start` is declared `initpf`
        :- query «diagnosis».
            invalid-query: `diagnosis` needs a constant that is declared `abnormalFluent`
        :- query «maxstep :: 3..1».
            invalid-query: `3..1` holds no horizon
        :- query «maxstep :: -1».
            invalid-query: a horizon lies from 0 to 2147483647, and -1 does not
        :- query «maxstep :: maxstep».
            invalid-query: this needs an integer that is made of numbers and macros
        :- query «count: lit».
            invalid-query: a step cannot depend on a constant
        :- query «hall»: lit.
            type-error: this is hall, but an integer is needed
        :- query «0..3 by 0: lit».
            invalid-query: a step must be an integer, and what follows `by` at least 1
        :- query «distribution :: 0: hall».
            invalid-query: `distribution` takes a step and constants, with no variable
        :- query label :: 7. :- query label :: «007».
            duplicate-definition: another query has the label `7`
    "#]],
    );
}

#[test]
fn a_step_must_exist_at_the_longest_horizon() {
    let items = [
        "maxstep :: 1..2; 3: lit",
        "101: lit",
        "maxstep :: 2; 0..maxstep: wait",
        "maxstep :: 2; maxstep - 3: lit",
        "maxstep :: 2; distribution :: 2: wait",
    ];
    check_queries(
        &items,
        expect![[r#"
        :- query maxstep :: 1..2; «3: lit».
            step-out-of-range: there is no step 3: the longest horizon is 2
        :- query «101: lit».
            step-out-of-range: there is no step 101: the longest horizon is 100
        :- query maxstep :: 2; «0..maxstep: wait».
            step-out-of-range: step 2 has no actions: it is the last, since the horizon is 2
        :- query maxstep :: 2; «maxstep - 3: lit».
            step-out-of-range: there is no step -1: the first is 0
        :- query maxstep :: 2; «distribution :: 2: wait».
            step-out-of-range: step 2 has no actions: it is the last, since the horizon is 2
    "#]],
    );
    assert_codes(":- query maxstep :: 2; 0..3 by 2: lit; 9..8: wait.", &[]);
}

/// The conditions and the goal of the only query, at each horizon.
fn check_instances(query: &str, expected: Expect) {
    let text = File::new(&format!("{HOUSE}{query}")).ground(&Request::default(), |mut ground| {
        let line = |horizon| {
            let instance =
                ground.instances.at(0, horizon, &mut ground.formulas, &budget()).unwrap();
            let Some(instance) = instance else { return format!("{horizon}: too short\n") };
            let text = |timed: &Timed| {
                let formula = |it| formula_text(it, &ground.description, &ground.formulas);
                timed
                    .iter()
                    .map(|&(step, it)| format!("({step}: {})", formula(it)))
                    .collect::<String>()
            };
            let conditions: Vec<_> = instance.conditions.iter().map(|it| text(&it.1)).collect();
            format!("{horizon}: {} => {}\n", conditions.join("; "), text(&instance.goal))
        };
        ground.queries[0].horizons.clone().map(line).collect::<String>()
    });
    expected.assert_eq(&text);
}

#[test]
fn a_horizon_that_lacks_a_step_is_skipped() {
    check_instances(
        ":- query maxstep :: 0..3; 0: wait; 1..maxstep by 2: lit; plan :: maxstep - 2: count = maxstep - 1.",
        expect![[r#"
            0: too short
            1: too short
            2: (0: wait); (1: lit) => (0: count=1)
            3: (0: wait); (1: lit)(3: lit) => (1: count=2)
        "#]],
    );
}

#[test]
fn a_free_variable_means_for_all_also_in_a_step() {
    check_instances(
        ":- variables R :: room; N :: 0..1.
        :- query maxstep :: 1; 0: -go(R); probability :: (N: count = N) & (0: noaction).",
        expect![[r#"
            1: (0: -go(attic) & -go(hall)) => (0: count=0)(1: count=1)(0: ~go(attic) & ~go(hall) & ~wait)
        "#]],
    );
}

#[test]
fn a_query_without_a_label_takes_the_lowest_free_number() {
    let text =
        ":- query 0: lit. :- query label :: 0; 0: lit. :- query label :: a. :- query 0: lit.";
    let labels = File::new(&format!("{HOUSE}{text}")).ground(&Request::default(), |ground| {
        ground.queries.iter().map(|it| it.label.to_string()).collect::<Vec<_>>()
    });
    assert_eq!(labels, ["1", "0", "a", "2"]);
}

#[test]
fn each_fluent_in_a_query_knows_its_ground_constants() {
    let text = ":- variables R :: room. :- constants on(room) :: simpleFluent.
        :- query 0: on(R) & wait; distribution :: 1: on(attic).";
    let file = File::new(&format!("{HOUSE}{text}"));
    let uses = file.ground(&Request { beliefs: true, ..Request::default() }, |ground| {
        let fluents = ground.queries[0].fluents.iter().map(|(at, constants)| {
            let names: Vec<_> = constants.iter().map(|&it| &*ground.description[it].name).collect();
            format!("{}: {}", &file.text[file.span(at.in_unit(0))], names.join(" "))
        });
        fluents.collect::<Vec<_>>()
    });
    assert_eq!(uses, ["on: on(hall) on(attic)", "on: on(attic)"]);
}

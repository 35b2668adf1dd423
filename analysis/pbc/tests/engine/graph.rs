//! The picture of the transition system.

use expect_test::expect;
use surmise_core::{Graph, Language, Request};
use surmise_pbc::Pbc;

use crate::harness::{budget, file};

const DOOR: &str = "
    :- constants open :: inertialFluent; kick :: exogenousAction; gives :: pf; ajar :: initpf.
    caused gives = {true: 0.2, false: 0.8}. caused ajar = {true: 0.25, false: 0.75}.
    kick causes open if gives.
    initially open if ajar. initially -open if -ajar.
    :- query label :: easy; maxstep :: 1; 0: open.
";

fn graph(source: &str, most: usize, query: Option<&str>) -> Option<Graph> {
    let request = Request { query: query.map(Into::into), ..Request::default() };
    Pbc::graph(&file(source).program, most, &request, &budget(16))
}

fn draw(graph: &Graph) -> String {
    let name = |state: usize| graph.states[state].facts.join(", ");
    let starts = (0..graph.states.len()).filter_map(|it| {
        Some(format!("start -> {}: {:.2}\n", name(it), graph.states[it].initial?))
    });
    let steps = graph.transitions.iter().flat_map(|it| {
        let ends = format!("{} -> {}", name(it.from), name(it.to));
        it.actions.iter().map(move |(done, chance)| format!("{ends}: {done} {chance:.2}\n"))
    });
    let mut lines: Vec<_> = starts.chain(steps).collect();
    lines.sort();
    lines.concat()
}

#[test]
fn each_transition_has_its_actions_and_their_chances() {
    let graph = graph(DOOR, 2, None).unwrap();
    assert!(graph.complete);
    expect![[r#"
        open -> open: kick 1.00
        open -> open: noaction 1.00
        start -> open: 0.25
        start -> ~open: 0.75
        ~open -> open: kick 0.20
        ~open -> ~open: kick 0.80
        ~open -> ~open: noaction 1.00
    "#]]
    .assert_eq(&draw(&graph));
}

#[test]
fn a_query_picks_the_initial_states() {
    expect![[r#"
        open -> open: kick 1.00
        open -> open: noaction 1.00
        start -> open: 1.00
    "#]]
    .assert_eq(&draw(&graph(DOOR, 9, Some("easy")).unwrap()));
    assert_eq!(graph(DOOR, 9, Some("hard")), None);
}

#[test]
fn a_large_system_is_cut_to_the_states_nearest_the_start() {
    let counter = "
        :- variables N :: 0..500. :- constants n :: simpleFluent(0..500).
        caused n = N + 1 after n = N. initially n = 0.";
    let graph = graph(counter, 3, None).unwrap();
    assert_eq!((graph.states.len(), graph.complete), (3, false));
    expect![[r#"
        n=0 -> n=1: noaction 1.00
        n=1 -> n=2: noaction 1.00
        start -> n=0: 1.00
    "#]]
    .assert_eq(&draw(&graph));
}

#[test]
fn a_spent_budget_leaves_the_graph_incomplete() {
    let graph = graph(":- constants on(1..40) :: inertialFluent.", 3, None).unwrap();
    assert!(!graph.complete && graph.transitions.is_empty(), "{graph:?}");
}

//! Evaluate Selection: the edits are applied, and the copy is run.

use proptest::test_runner::TestRunner;
use surmise_core::{Inquiry, Language, Table, WrongCall};
use surmise_rankpl::RankPl;
use surmise_syntax::ast::AstNode;
use surmise_syntax::rankpl::ast;
use surmise_syntax::{TextRange, TextSize};

use crate::harness::{Setup, Span, rows, run, run_with};
use crate::model::{programs, seeded};

fn inquire(source: &str, at: Span, expression: &str) -> Result<Inquiry, WrongCall> {
    let range = TextRange::new(TextSize::new(at.start as u32), TextSize::new(at.end as u32));
    RankPl::inquiry(&RankPl::INFO.syntax.parse(source).root(), range, expression)
}

fn edited(source: &str, inquiry: &Inquiry) -> String {
    let mut text = source.to_owned();
    for (range, new) in inquiry.edits.iter().rev() {
        text.replace_range(Span::from(*range), new);
    }
    assert_eq!(text.lines().count(), source.lines().count(), "lines change in {text}");
    text
}

/// `«…»` is the selection. An empty one is a cursor, at which `typed` is asked.
#[track_caller]
fn check(marked: &str, typed: &str, expected: &str) {
    let (before, rest) = marked.split_once('«').expect("a selection");
    let (selected, after) = rest.split_once('»').expect("a selection");
    let (source, at) = ([before, selected, after].concat(), before.len());
    let expression = if selected.is_empty() { typed } else { selected };
    let inquiry = inquire(&source, at..at + selected.len(), expression).expect("an expression");
    let text = edited(&source, &inquiry);
    let outcome = run_with(&text, &Setup { beliefs: inquiry.request.beliefs, ..Setup::default() });
    assert_eq!(outcome.table(), run(&source).table(), "the answer changes in {text}");
    let shown = |beliefs: &[(Span, String, Table)]| {
        let watched =
            beliefs.iter().find(|(at, ..)| Some(at.clone()) == inquiry.watch.map(Span::from));
        let rows = rows(&watched.unwrap_or_else(|| panic!("no belief in {text}")).2).into_iter();
        rows.map(|(value, rank)| format!("{value}@{rank}")).collect::<Vec<_>>().join(" ")
    };
    let found = format!("{} -> {}", shown(&outcome.beliefs), shown(&outcome.in_the_end));
    assert_eq!(found, expected, "in {text}");
}

#[test]
fn a_selected_choice_is_the_one_that_the_program_makes() {
    check("x := 10 + («1 <<2>> 2»); observe x == 12; return x;", "", "1@0 2@2 -> 2@0");
    check("x := « 1 <<2>> 2 »; observe x == 2; return x;", "", "1@0 2@2 -> 2@0");
    check("if (true) observe («1 <<2>> # why\n2») == 2 else skip; return 0;", "", "1@0 2@2 -> 2@0");
}

#[test]
fn a_selection_is_evaluated_only_where_the_program_would() {
    let start = "a := [5, 6]; i := 0 <<1>> 1 <<1>> 2;";
    check(&format!("{start} observe i < 2 & «a[i]» == 6; return i;"), "", "5@0 6@1 -> 6@0");
    check(&format!("{start} return i == 2 ? 0 : «a[i]»;"), "", "5@0 6@1 -> 5@0 6@1");
    check("i := 0; while («i * 2» < 3) i++; return i;", "", "0@0 2@0 4@0 -> 0@0 2@0 4@0");
    check("for (i := 0; i < 2; i := «i + 1») skip; return i;", "", "1@0 2@0 -> 1@0 2@0");
}

#[test]
fn a_selection_that_is_no_whole_part_or_cannot_be_replaced_is_evaluated_beside_it() {
    check("x := 1 <<1>> 2; return «x + 1» + 5;", "", "2@0 3@1 -> 2@0 3@1");
    check("n := 1; normally («n + 1») skip; exceptionally n := 4; return n;", "", "2@0 -> 2@0");
    check("define f() return 1 <<1>> 2; return infer(«f()»);", "", "1@0 2@1 -> 1@0 2@1");
}

#[test]
fn the_operands_that_a_chain_groups_are_a_part_of_it() {
    check("x := 1 <<1>> «2 <<1>> 3»; observe x == 3; return x;", "", "2@0 3@1 -> 3@0");
    check("x := 9 - «1 + (1 <<1>> 2)»; observe x == 6; return x;", "", "2@0 3@1 -> 3@0");
    check("observe «true & (false <<1>> true)» & true; return 0;", "", "false@0 true@1 -> true@0");
    let refusal = inquire("x := 1 <<1>> 2 <<1>> 3;", 5..14, "1 <<1>> 2").expect_err("no part").0;
    assert!(refusal.contains("operators group from the right"), "{refusal}");
}

#[test]
fn a_choice_in_the_head_of_a_statement_is_the_programs_own() {
    check("for (x in [«1 <<1>> 2»]) y := x; observe y == 2; return y;", "", "1@0 2@1 -> 2@0");
    check(
        "normally («1 <<3>> 2») x := 0 exceptionally x := 1; return x;",
        "",
        "1@0 2@3 -> 1@0 2@3",
    );
}

#[test]
fn a_selection_stays_where_moving_it_would_change_the_run() {
    let start = "define f(n) { observe n > 0; return n; } a := 0 <<1>> 1;";
    check(&format!("{start} return [f(a), «6 / a»];"), "", "6@0 -> 6@0");
    check(&format!("{start} return [«f(a)», rank(a == 0)];"), "", "1@0 -> 1@0");
    check(&format!("{start} observe-l («6 / a») a == 0; return a;"), "", "6@0 -> 6@0");
    check("x := 0 * («0 <<1>> 1»); currentRank(r); return r;", "", "0@0 1@1 -> 0@0 1@1");
}

#[test]
fn watching_an_expression_where_it_stands_changes_no_answer() {
    let watched = std::cell::Cell::new(0);
    let result = TestRunner::new(seeded(30)).run(&programs(), |program| {
        let source = program.to_string();
        let (root, answer) = (RankPl::INFO.syntax.parse(&source).root(), run(&source));
        let expressions = root.descendants().filter(|it| ast::Expr::cast(it.clone()).is_some());
        for node in expressions.filter(|it| it.first_child().is_some()).step_by(4) {
            let at = Span::from(node.text_range());
            let inquiry = inquire(&source, at.clone(), &source[at.clone()]).expect("a part");
            if inquiry.edits.iter().any(|(range, _)| usize::from(range.end()) == at.end) {
                let text = edited(&source, &inquiry);
                assert_eq!(run(&text).table(), answer.table(), "in {text}");
                watched.set(watched.get() + 1);
            }
        }
        Ok(())
    });
    result.unwrap_or_else(|failure| panic!("{failure}"));
    assert!(watched.get() > 100, "only {} expressions were watched", watched.get());
}

#[test]
fn a_selected_variable_needs_no_edit() {
    check("«x» := 1 <<1>> 2; observe x > 1; return x;", "", "1@0 2@1 -> 2@0");
    check("define f(«n») return n; return f(3);", "", "3@0 -> 3@0");
}

#[test]
fn a_cursor_sees_the_variables_of_its_place() {
    let (before, after) = ("1@0 2@1 -> 2@0", "2@0 -> 2@0");
    check("x := 0 <<1>> 1;«»\nobserve x == 1; return x;", "x + 1", before);
    check("x := 0 <<1>> 1; observe x «»== 1; return x;", "x + 1", before);
    check("x := 0 <<1>> 1; observe x == 1; return x; # end«»", "x + 1", after);
    check("x := 0 <<1>> 1; if (x == 1) «»x := 5 else x := 6; return x;", "x + 1", after);
    check("x := 0 <<1>> 1; if (x == 1) { x := x «»} return x;", "x + # one\n1", after);
    check("define f«»(x) { return x; } return f(1);", "x + 1", after);
    check("for (x := 1; «»x < 2; x++) skip; return x;", "x + 1", after);
    check("define main() { x := 1; return x; }«»", "x + 1", after);
    check("selectedExpression := 1;«» return selectedExpression;", "selectedExpression + 1", after);
    check("«»# nothing yet", "1 + 1", after);
}

#[test]
fn text_that_is_not_one_expression_is_refused() {
    for text in
        ["", "# why", "x :=", "x := 1", "1; 2", "1 2", "1 +", "(1", "1 }", "observe x", "\"a"]
    {
        let refusal = inquire("x := 1;", 7..7, text).expect_err(text).0;
        assert!(refusal.starts_with("this is not one RankPL expression: "), "{refusal}");
    }
}

#[test]
fn the_copy_parses_for_every_cursor_and_every_selected_expression() {
    let source = "define $f(n) return n < 1 ? 0 : f(n - 1);\n\
        a := [1, 2]; [b, a[0]] := [isDefined(a[1]), -1];\n\
        for (i := 0; i < 2; a[i]++) either i++ or { break }\n\
        for (e in a) normally (1) if (b) skip else print e exceptionally cut(2);\n\
        exceptionally (rank(b)) observe-l (2) !b | b; while b do b := false; return infer(f(1))";
    let mut selections = 0;
    for (start, end) in (0..=source.len()).flat_map(|s| (s..s + 16).map(move |e| (s, e))) {
        let Some(selected) = source.get(start..end) else { continue };
        let expression = if selected.is_empty() { "1" } else { selected };
        if let Ok(inquiry) = inquire(source, start..end, expression) {
            let text = edited(source, &inquiry);
            assert_eq!(RankPl::INFO.syntax.parse(&text).errors, [], "in {text}");
            selections += usize::from(start < end);
        }
    }
    assert!(selections > 100, "only {selections} selections are expressions");
}

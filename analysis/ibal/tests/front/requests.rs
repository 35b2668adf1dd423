//! `--show`, and the lenses.

use surmise_core::{Language, Request};
use surmise_ibal::program::{ExprKind, Program, Sort};
use surmise_ibal::{Ibal, prepare};

use crate::file::File;

fn showing(text: &str, shown: &[&str]) -> Result<Program, String> {
    let request =
        Request { show: shown.iter().map(|it| it.to_string()).collect(), ..Request::default() };
    prepare(&File::new(text).linked, &request).map_err(|wrong| wrong.0)
}

#[test]
fn what_is_shown_sees_the_end_of_the_top_level() {
    let text = "data T = A; a = 1; private b = a\nlet a = true in { c = a }";
    let program = showing(text, &["a", "<b, A>", "let n = 1 in n", "fun n -> n"]).unwrap();
    let (name, first) = &program.shown[0];
    let ExprKind::Variable(variable) = first.kind else { panic!("{first:?}") };
    assert_eq!((name.as_str(), variable.0, first.at), ("a", 2, program.at));
    assert_eq!(program[program.result_name.unwrap()].name, "result");
    let added: Vec<_> = program.variables[5..].iter().map(|it| (it.sort, it.at)).collect();
    assert_eq!(added, [(Sort::Atom, program.at), (Sort::Other, program.at)]);
    assert_eq!(showing(text, &["c"]).unwrap_err(), "cannot show `c`: `c` is not defined");
}

#[test]
fn an_error_in_what_is_shown_is_a_wrong_call() {
    for (shown, why) in [
        ("a +", "expected an expression after `+`"),
        ("a & true", "`&` needs a `Bool`, but this is an `Int`"),
        ("flip 2", "the probability 2 does not lie between 0 and 1"),
    ] {
        assert_eq!(showing("a = 1", &["a", shown]), Err(format!("cannot show `{shown}`: {why}")));
    }
}

#[test]
fn each_shown_expression_is_checked_alone() {
    let text = "obs <1, Nil> = <1, list>";
    assert!(showing(text, &["Cons(1, list)", "Cons(true, list)"]).is_ok());
    assert!(showing(text, &["let n = 1 in n", "n"]).is_err());
}

#[test]
fn a_program_with_an_error_does_not_run() {
    for text in ["a = b", "a = 1 +", "a = 1 }"] {
        assert_eq!(showing(text, &[]).unwrap_err(), "the program has errors, so it cannot run");
    }
}

#[test]
fn only_a_top_level_parameter_gets_a_lens_to_learn() {
    let lenses = |text| {
        let file = File::new(text);
        (Ibal::runnables(&file.linked).iter())
            .map(|it| {
                format!("{} {} {}", it.title, it.request.learn, file.quote(&file.span(it.at)))
            })
            .collect::<Vec<_>>()
    };
    assert_eq!(
        lenses("// coin\na = 1\nparam p = [1]\nparam q = [1]"),
        ["Run false «a» = 1", "Learn true «param p = [1]»"]
    );
    assert_eq!(lenses("f() = param p = [1] in 0"), ["Run false «f»() = param p = [1] in 0"]);
    assert_eq!(lenses("// nothing"), [""; 0]);
    assert_eq!(lenses("a = b"), [""; 0]);
}

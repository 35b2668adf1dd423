use dashu::integer::UBig;
use dashu::rational::RBig;
use expect_test::expect;
use surmise_core::Request;
use surmise_crppl::prepare;
use surmise_crppl::program::*;

use crate::file::File;

fn program(text: &str) -> Program {
    Program::clone(&File::new(text).linked.program.unwrap())
}

fn variables(function: &Function) -> Vec<String> {
    let describe =
        |v: &Variable| format!("{} {}{}", v.name, v.ty, if v.is_int { " int" } else { "" });
    function.variables.iter().map(describe).collect()
}

fn prepared(text: &str, set: &[(&str, &str)], show: &[&str]) -> Result<Program, String> {
    let request = Request {
        set: set.iter().map(|&(name, value)| (name.into(), value.into())).collect(),
        show: show.iter().map(|&text| text.into()).collect(),
        ..Request::default()
    };
    prepare(&File::new(text).linked, &request).map(|p| Program::clone(&p)).map_err(|wrong| wrong.0)
}

fn number(numerator: u32, denominator: UBig) -> ExprKind {
    ExprKind::Literal(Value::Number(RBig::from_parts(numerator.into(), denominator)))
}

#[test]
fn variables_come_in_order_of_first_appearance_with_inferred_types() {
    let program = program(
        r#"const c = "s";
        int f(int n, s) { if s == c { return n } }
        main() { a := b; int i = f(1, t); string t; b := !b; free := free }"#,
    );
    let [f, main] = &program.functions[..] else { panic!("two functions") };
    assert_eq!(variables(f), ["n number int", "s string", "out number int"]);
    assert_eq!((f.arity, f.out, f.result), (2, Some(Slot(2)), Some(Type::Number)));
    assert_eq!(
        variables(main),
        ["a boolean", "b boolean", "i number int", "t string", "free number"]
    );
    assert_eq!((&program[program.main], main.out), (main, None));
}

#[test]
fn main_is_the_top_level_unless_it_is_defined() {
    let empty = program("f() {}");
    assert!(empty[empty.main].is_top_level && empty[empty.main].body.is_empty());
    assert_eq!(variables(&program("bool main() {}").functions[0]), ["out boolean"]);
}

#[test]
fn literals_are_exact() {
    let program = program("const a = 0.55; const b = 2//6; const c = 1e-400; const d = 1.5E+3;");
    let values: Vec<_> = program.constants.into_iter().map(|c| c.value.kind).collect();
    let tiny = number(1, UBig::from(10u8).pow(400));
    let [a, b, d] = [(11, 20u8), (1, 3), (1500, 1)].map(|(n, d)| number(n, d.into()));
    assert_eq!(values, [a, b, tiny, d]);
}

#[test]
fn names_resolve_to_slots_constants_functions_and_built_ins() {
    let program = program("const a = 1; const b = 2; abs(x) { out := min(x, b) + abs(x) }");
    let (mut sources, mut callees) = (Vec::new(), Vec::new());
    program.functions[1].body[0].expressions().next().unwrap().walk(&mut |part| match part.kind {
        ExprKind::Read(source) => sources.push(source),
        ExprKind::Call { callee, .. } => callees.push(callee),
        _ => {}
    });
    let x = Source::Variable(Slot(0));
    assert_eq!(sources, [x, Source::Constant(ConstantId(1)), x]);
    assert_eq!(callees, [Callee::Builtin(Builtin::Min), Callee::Function(FunctionId(1))]);
}

#[test]
fn each_step_of_a_chain_has_a_place() {
    let file = File::new("f() { out := (8) / 2 / (1 - 1) }");
    let f = &file.linked.program.as_ref().unwrap().functions[1];
    let value = f.body[0].expressions().next().unwrap();
    let ExprKind::Chain { steps, .. } = &value.kind else { panic!("a chain") };
    let texts: Vec<_> = steps.iter().map(|step| &file.text[file.span(f.place(step.at))]).collect();
    assert_eq!(texts, ["(8) / 2", "(8) / 2 / (1 - 1)"]);
}

#[test]
fn comments_and_layout_leave_the_program_equal() {
    let plain = File::new("f(a){out:=a+1}x:=f(2);");
    let spaced = File::new("// note\nf(a) {\n  out := a /* one more */ + 1\n}\n\nx := f(2) ;\n");
    assert!(plain.linked.program.is_some());
    assert_eq!(plain.linked, spaced.linked);
}

#[test]
fn set_replaces_a_constant_and_may_change_an_inferred_type() {
    let text = "const a = 1; const b = 2; x := b";
    let constants = prepared(text, &[("b", "3"), ("b", "a")], &[]).unwrap().constants;
    assert_eq!(constants[1].value.kind, ExprKind::Read(Source::Constant(ConstantId(0))));
    let retyped = prepared(text, &[("b", "true")], &[]).unwrap();
    assert_eq!(variables(&retyped[retyped.main]), ["x boolean"]);
}

#[test]
fn show_sees_the_variables_of_main_and_may_call() {
    let program =
        prepared("same(v) { out := v } x := 1; y := 2", &[], &["y", "same(true)"]).unwrap();
    assert_eq!(program.shown[0].value.kind, ExprKind::Read(Source::Variable(Slot(1))));
    assert_eq!(program.shown[1].text, "same(true)");
    assert_eq!(program.functions[1].result, Some(Type::Boolean));
}

#[test]
fn a_request_that_does_not_fit_says_why() {
    let text = "const size = 6; const int late = 1; odd() { observe false } x := uniform(size)";
    let sets = [
        ("sise", "1"),
        ("size", "1 +"),
        ("size", "true"),
        ("size", "late"),
        ("size", "uniform(2)"),
        ("late", "\"a\""),
    ];
    let shows = ["", "y", "x && true", "odd(1)", "odd()"];
    let refusals = (sets.iter().map(|&set| prepared(text, &[set], &[])))
        .chain(shows.iter().map(|&show| prepared(text, &[], &[show])))
        .map(|result| result.unwrap_err() + "\n");
    expect![[r#"
        cannot set `sise` to `1`: there is no such constant; did you mean `size`?
        cannot set `size` to `1 +`: expected an expression after `+`
        cannot set `size` to `true`: `uniform` takes a number, but this is a boolean
        cannot set `size` to `late`: `late` is not defined yet: a constant uses only those above it
        cannot set `size` to `uniform(2)`: a constant cannot sample: it has one value in every run
        cannot set `late` to `"a"`: `late` is a number, but this is a string
        cannot show ``: expected an expression, found the end of the file
        cannot show `y`: `y` is set nowhere in `main`, and is no constant
        cannot show `x && true`: `&&` works on booleans, but this is a number
        cannot show `odd(1)`: `odd` takes 0 arguments, but is given 1
        cannot show `odd()`: this `observe` is outside any `query` when `main` reaches `odd`
    "#]]
    .assert_eq(&refusals.collect::<String>());
}

//! Which names can be used at the cursor of a half-typed text.

use surmise_core::names::Naming;
use surmise_ibal::Ibal;
use surmise_syntax::TextSize;
use surmise_syntax::ibal::SYNTAX;

#[track_caller]
fn check(program: &str, expected: &str) {
    let cursor = TextSize::new(program.find("$0").unwrap() as u32);
    let names = Ibal::names(&SYNTAX.parse(&program.replace("$0", "")).root());
    let visible = names
        .symbols
        .iter()
        .filter(|it| !it.scope.is_empty() && it.scope.contains_inclusive(cursor));
    assert_eq!(visible.map(|it| it.name.as_str()).collect::<Vec<_>>().join(" "), expected);
}

#[test]
fn a_definition_is_visible_only_after_itself() {
    check("a = 1\nb = $0", "a");
    check("a = 1\nb = a$0", "a");
    check("a = 1\nb = a\n$0", "a b");
    check("r = { u = 1;$0}", "u");
    check("r = { u = $0", "");
    check("r = { u = 1\n v = $0 }\nw = 2", "u");
    check("r = { u = 1\n$0", "u");
    check("obs p = <a, b>\n$0", "a b");
}

#[test]
fn a_scope_reaches_as_far_as_its_expression_could_go_on() {
    check("f(x) = x + $0", "f x");
    check("f(x) = x\n$0", "f");
    check("f(x) = dist [0.5 : , 0.5 : $0]\nb = 1", "f x");
    check("y = let k = 1 in $0", "k");
    check("c = case l of # Cons(h, t) : $0", "h t");
    check("c = case l of # Cons(h, t) : h # Nil : $0", "");
}

//! Definitions, references and highlights, by each language's scoping.

use serde_json::json;

use super::Buffer;
use crate::editor::items;

#[track_caller]
fn check(language: &str, method: &str, programs: &[&str]) {
    let mut buffer = Buffer::new(language);
    for program in programs {
        let found =
            buffer.set(program).ask(method, json!({ "context": { "includeDeclaration": true } }));
        assert_eq!(buffer.marked(&found), program.replace("$0", ""), "{program}");
    }
}

#[test]
fn rankpl_definitions() {
    let programs = [
        r#"s := "é測😀"; «x» := 1; x := 2; RETURN $0x;"#,
        "return f$0(); define f() return 1; define «f»() return 2;",
        "x := 1; define f(«x») return $0x; return f(2);",
        "define size(a) return 1; return si$0ze([]);",
        "define «len»(a) return 1; return le$0n([]);",
        "for ([a, «b»] in [[1, 2]]) print $0b;",
        // Either caller may supply the variable.
        "define f() return $0x; define g(«x») return f(); «x» := 1; return f() + g(2);",
        // Nothing calls the function yet.
        "«x» := 1; define f() { return $0x + ",
    ];
    check("rankpl", "definition", &programs);
}

#[test]
fn a_rankpl_function_shares_only_the_variables_that_it_may_read_before_it_sets_them() {
    let programs = [
        r#"s := "é測😀"; «$0x» := 1; define f() return «x»; return f();"#,
        "«$0x» := 1; define f() { x := 2; return x; } return f() + «x»;",
        "«$0x» := 1; define f() { «x» := «x» + 1; return «x»; } return f();",
        "«$0x» := 1; define f(c) { if (c) «x» := 2; return «x»; } return f(true);",
        "«$0x» := 1; define f(c) { if (c) x := 2; else x := 3; return x; } return f(true);",
        "«$0x» := 1; define f(c) { if (c) x := 2; else return 0; return x; } return f(true);",
        "«$0x» := 1; define f(c) { while (c) «x» := 2; return «x»; } return f(false);",
        "«$0x» := [1]; define f() { «x»[0] := 2; return 0; } return f();",
        "«$0x» := 1; define f() return g(); define g() return «x»; return f();",
        "«$0x» := 1; define f(x) return g(); define g() return x; return f(«x»);",
        "«$0x» := 1; define f() { y := g(); «x» := 2; return y; } define g() return «x»; return f();",
        "«$0x» := 1; define f() { for (x in [1]) print x; return 0; } return f();",
        "«$0x» := 1; define x() return 2; return x() + «x»;",
    ];
    check("rankpl", "references", &programs);
}

#[test]
fn where_too_many_variables_pass_through_too_many_calls_all_of_one_name_are_one() {
    let chain = |length: usize| {
        let functions =
            (0..length).map(|it| format!("define f{it}() return v{it} + f{}();\n", it + 1));
        functions.collect::<String>() + "return f0();"
    };
    check("rankpl", "references", &[&format!("«$0x» := 1; define g(x) return x;\n{}", chain(10))]);
    let long = format!("«$0x» := 1; define g(«x») return «x»;\n{}", chain(1000));
    check("rankpl", "references", &[&long]);
}

#[test]
fn crppl_definitions() {
    let programs = [
        "main() { /* é測😀 */ y := $0x; if true { «x» := 1 } }",
        "f() { x := 1 } main() { «x» := 2; y := $0x }",
        "main() { y := $0k } const «k» = 1;",
        "int «flip»(int p) { return p } x := fl$0ip(1);",
        "x := fl$0ip(0.5);",
        "f() { return 1 } «f» := 2; y := $0f + f();",
        "f(int «n») { if $0n > ",
    ];
    check("crppl", "definition", &programs);
}

#[test]
fn crppl_references() {
    let programs = [
        "/* é測😀 */ const «k$0» = 1; f() { return «k» } main() { x := «k» + f() }",
        "f(x) { return x } main() { int «$0x»; «x» = f(«x») }\n// expect P(«x» == f(1)) == 0",
        "«$0f»(x) { return «f»(x) } y := 1;\n// expect P(«f»(y) == 1) == 0, says f(y)",
    ];
    check("crppl", "references", &programs);
}

#[test]
fn ibal_definitions() {
    let programs = [
        "s = \"é測😀\"; «x» = 1; y = { x = $0x; z = x }",
        "x = 1; y = let «x» = 2 in $0x",
        "f(x) = $0g(x)\n«g»(x) = f(x)",
        "f(x) = $0g(x)\ny = 1\ng(x) = x",
        "h = 1; case Cons(1, Nil) of # Cons(«h», _) : $0h # Nil : h",
        "«h» = 1; case Cons(1, Nil) of # Cons(h, _) : h # Nil : $0h",
        "p = <1, 2>; obs p = <«a», _>; $0a",
        "x : T = $0A; data T = «A» | B",
        "x : $0T = T; data «T» = T",
        "a = 1; data Box [«a»] = Box($0a)",
        "param «p» = [1, 1]; pdist $0p [1, 2]",
        "(fix «go»(n) -> $0go(n))(1)",
        "«x» = 1; decide d given $0x",
        "f(«n») = if n 3 + $0n",
    ];
    check("ibal", "definition", &programs);
}

#[test]
fn an_ibal_field_is_that_of_the_records_that_can_reach_it() {
    let definitions = [
        "r = { «a» = 1 }; s = { a = 2 }; r.$0a",
        "r = { «a» = 1 }; s = <«a»: 2>; get(it) = it.$0a; <get(r), get(s)>",
        "make() = { inner = { «a» = 1 }; a = 2 }; make().inner.$0a",
        "r = <«obs»: 1>; r.$0obs",
        "r = { private a = 1; b = 2 }; s = <«a»: 1>; case s of # <$0a: x> : x",
        "r = if true then { «a» = 1; b = $0a } else <a: 1, b: 2>",
    ];
    check("ibal", "definition", &definitions);
    let references = [
        "s = \"é測😀\"; r = { «$0a» = 1; b = «a» }; a = r.«a»",
        "r = <«$0a»: 1>; s = <«a»: 2>; t = <a: 3>; r == s",
        "r = dist [0.5 : <«$0a»: 1>, 0.5 : { «a» = 2 }]",
        "r = Cons(<«$0a»: 1>, Cons(<«a»: 2>, Nil)); s = Cons(<a: 1>, Nil)",
        "type P = <«$0a»: Int>; r : P = <«a»: 1>; data D = D(P); D(<«a»: 2>)",
        "r = <«$0a»: 1>; obs <r, 2> = <<«a»: 1>, _>\n// expect P(r.«a» == 1) == 1",
        "r = { «$0a» = 1; «a» + 1 }; s = <a: 1>; s.a",
    ];
    check("ibal", "references", &references);
}

#[test]
fn pbc_definitions() {
    let programs = [
        "/* é測😀 */ caused $0p. :- constants «p» :: sdFluent.",
        ":- sorts «s». :- constants s :: sdFluent($0s).",
        ":- sorts s. :- constants «s» :: sdFluent(s). caused $0s = 1.",
        ":- sorts «s». :- constants c :: $0s.",
        ":- sorts s. :- constants c :: sdFluent(s+«x»). caused c = $0x.",
        ":- variables «X» :: 1..2. constraint [\\/$0X | X = 1].",
        ":- macros m(#1) -> #1; n(«#1») -> $0#1.",
        ":- constants q :: sdFluent. :- query label :: «q».\n% expect P($0q) == 1",
    ];
    check("pbc", "definition", &programs);
}

#[test]
fn pbc_references() {
    let programs = [
        "/* é測😀 */ :- sorts t >> «$0s»; «s». :- objects o(«s») :: t; a :: «s». :- variables X :: «s».",
        ":- macros «$0n» -> 2. :- variables X :: 1..«n». :- query maxstep :: «n»; «n»: X = 1.",
        ":- constants «$0go» :: action; to :: attribute(1..2) of «go». :- show «go».",
        ":- constants «$0pf» :: pf. caused «pf» = {true: 1, false: 0}.",
    ];
    check("pbc", "references", &programs);
}

#[test]
fn references_can_leave_out_the_declaration() {
    let (mut buffer, program) = (Buffer::new("rankpl"), "$0x := 1; «x»++; return «x»;");
    let found = buffer
        .set(program)
        .ask("references", json!({ "context": { "includeDeclaration": false } }));
    assert_eq!(buffer.marked(&found), program.replace("$0", ""));
}

#[test]
fn highlights_tell_writes_from_reads() {
    for (language, program, expected) in [
        ("rankpl", r#"s := "é測😀"; $0x := 1; x++; [y, x] := [x, 1]; return x;"#, "wwwrr"),
        ("rankpl", "define $0f() return f();", "tr"),
        ("crppl", "/* é測😀 */ f(x) { x = $0x + 1; return x }", "wwrr"),
        ("ibal", "s = \"é測😀\"; $0x = 1; y = x", "wr"),
        (
            "pbc",
            "/* é測😀 */ :- constants $0p, q :: sdFluent. caused -p if p. p causes q & p. q = p.",
            "twrrwr",
        ),
    ] {
        let mut buffer = Buffer::new(language);
        let found = items(&buffer.set(program).ask("documentHighlight", json!({})));
        let kinds =
            found.iter().map(|it| ["", "t", "r", "w"][it["kind"].as_u64().unwrap() as usize]);
        assert_eq!(kinds.collect::<String>(), expected, "{program}");
        let name = &program.split("$0").nth(1).unwrap()[..1];
        assert!(found.iter().all(|it| buffer.slice(&it["range"]) == name), "{program}");
    }
}

//! The symbols of a document and of the workspace.

use std::fs;

use expect_test::{Expect, expect};
use serde_json::{Value, json};

use super::Buffer;
use crate::client::{Client, editor_capabilities};
use crate::editor::items;

fn kind(symbol: &Value) -> &'static str {
    match symbol["kind"].as_u64().unwrap() {
        10 => "type",
        12 => "function",
        13 => "variable",
        14 => "constant",
        22 => "member",
        24 => "query",
        other => panic!("unexpected kind {other}"),
    }
}

/// Each symbol with its kind, its detail and its whole text.
fn tree(buffer: &Buffer, symbols: &Value, depth: usize) -> String {
    let lines = items(symbols).into_iter().map(|it| {
        let (name, detail) = (it["name"].as_str().unwrap(), it["detail"].as_str().unwrap_or("-"));
        let (extent, selected) = (buffer.span(&it["range"]), buffer.span(&it["selectionRange"]));
        assert!(extent.start <= selected.start && selected.end <= extent.end, "{it}");
        assert!([name, "query"].contains(&&buffer.text[selected]), "{it}");
        let (indent, children) = ("  ".repeat(depth), tree(buffer, &it["children"], depth + 1));
        format!("{indent}{} {name} | {detail} | {}\n{children}", kind(&it), &buffer.text[extent])
    });
    lines.collect()
}

#[track_caller]
fn check(language: &str, program: &str, expected: Expect) {
    let mut buffer = Buffer::new(language);
    let symbols = buffer.set(program).ask("documentSymbol", json!({}));
    expected.assert_eq(&tree(&buffer, &symbols, 0));
}

#[test]
fn rankpl_symbols() {
    let program = r#"s := "é測😀"; define $f(a, b) { c := a; c := b; } for (i in s) skip;"#;
    check(
        "rankpl",
        program,
        expect![[r#"
        variable s | - | s := "é測😀";
        function f | define $f(a, b) | define $f(a, b) { c := a; c := b; }
          variable c | - | c := a;
        variable i | - | i
    "#]],
    );
}

#[test]
fn crppl_symbols() {
    let program = "/* é測😀 */ const rat k = 1/2; int roll(int n, m) { int x; } y := k;";
    check(
        "crppl",
        program,
        expect![[r#"
        constant k | const rat k = 1/2 | const rat k = 1/2;
        function roll | int roll(int n, m) | int roll(int n, m) { int x; }
          variable x | int x | int x;
        variable y | - | y := k;
    "#]],
    );
}

#[test]
fn ibal_symbols() {
    let program =
        "s = \"é測😀\"; data T [a] = A | B(a, Int); param p = [1, 1]; decide d from 1 .. 3
f(x) : Int -> Int = { g = fun (y) -> y; case x of # z : g(z) }
// expect P(let hidden = true in hidden) == 1";
    check(
        "ibal",
        program,
        expect![[r#"
        variable s | - | s = "é測😀"
        type T | data T [a] | data T [a] = A | B(a, Int)
          member A | - | A
          member B | B(a, Int) | B(a, Int)
        constant p | param p = [1, 1] | param p = [1, 1]
        variable d | decide d from 1 .. 3 | decide d from 1 .. 3
        function f | f(x) : Int -> Int | f(x) : Int -> Int = { g = fun (y) -> y; case x of # z : g(z) }
          function g | g(y) | g = fun (y) -> y
    "#]],
    );
}

#[test]
fn pbc_symbols() {
    let program = "/* é測😀 */ :- sorts s. :- objects a :: s. :- variables X :: s.
:- constants p(s), q :: inertialFluent. :- macros m(#1) -> -p(#1).
:- query maxstep :: 1. :- query label :: 0.";
    check(
        "pbc",
        program,
        expect![[r#"
        type s | - | s
        member a | a :: s | a :: s
        variable X | X :: s | X :: s
        constant p | p(s) :: inertialFluent | p(s), q :: inertialFluent
        constant q | q :: inertialFluent | p(s), q :: inertialFluent
        function m | m(#1) -> -p(#1) | m(#1) -> -p(#1)
        query 1 | query 1 | :- query maxstep :: 1.
        query 0 | query 0 | :- query label :: 0.
    "#]],
    );
}

#[test]
fn a_client_that_cannot_nest_gets_a_flat_list() {
    let mut buffer = Buffer::with_capabilities("crppl", editor_capabilities());
    let symbols = items(&buffer.set("/* é測😀 */ f() { x := 1 }").ask("documentSymbol", json!({})));
    let found = symbols
        .iter()
        .map(|it| (buffer.slice(&it["location"]["range"]), it["containerName"].as_str()));
    assert_eq!(found.collect::<Vec<_>>(), [("f() { x := 1 }", None), ("x := 1", Some("f"))]);
}

#[test]
fn the_deepest_nesting_is_still_readable_json() {
    let program = format!("{}1{}", "x = { ".repeat(300), " }".repeat(300));
    let mut buffer = Buffer::new("ibal");
    let symbols = buffer.set(&program).ask("documentSymbol", json!({}));
    assert_eq!(tree(&buffer, &symbols, 0).lines().count(), 300);
}

fn search(client: &mut Client, query: &str) -> Vec<String> {
    let found = items(&client.request("workspace/symbol", json!({ "query": query })));
    let lines = found.iter().map(|it| {
        let file = it["location"]["uri"].as_str().unwrap().rsplit('/').next().unwrap();
        let column = &it["location"]["range"]["start"]["character"];
        format!("{} {file}:{column}", it["name"].as_str().unwrap())
    });
    lines.collect()
}

#[test]
fn the_workspace_has_its_programs_on_disk_and_the_open_documents() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| {
        let path = folder.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    };
    write("a.rpl", "s := \"é測😀\"; define train() { rain := 1; return rain; }");
    write("b.crppl", "\u{feff}/* é測😀 */ const Rain = 1;");
    write("deep/c.ibal", "s = \"é測😀\"; rainfall = 1");
    write("deep/d.pbc", "/* é測😀 */ :- constants ran_in :: sdFluent.");
    for ignored in ["notes.txt", ".hidden/e.ibal", "node_modules/f.ibal"] {
        write(ignored, "rain = 1");
    }
    write("huge.ibal", &format!("rain = 1{}", " ".repeat(1 << 20)));
    let root = format!("file://{}", folder.path().display());
    let folders =
        [root.clone(), format!("{root}/deep")].map(|uri| json!({ "uri": uri, "name": "" }));
    let mut client = Client::with_params(json!({ "workspaceFolders": folders }));
    assert_eq!(
        search(&mut client, "rain"),
        ["Rain b.crppl:11", "rainfall c.ibal:12", "train a.rpl:13", "ran_in d.pbc:24"]
    );

    client.open_as(&format!("{root}/deep/c.ibal"), "ibal", "raining = 1");
    client.open_as("untitled:new", "crppl", "brain() { skip }");
    write("b.crppl", "const sun = 1;");
    fs::remove_file(folder.path().join("deep/d.pbc")).unwrap();
    assert_eq!(
        search(&mut client, "rain"),
        ["raining c.ibal:0", "brain untitled:new:0", "train a.rpl:13"]
    );
}

#[test]
fn a_search_gives_only_the_closest_five_hundred() {
    let mut buffer = Buffer::new("ibal");
    buffer.set(&((0..600).map(|it| format!("x{it} = 1\n")).collect::<String>() + "x = 1"));
    let found = search(&mut buffer.client, "x");
    assert_eq!((found.len(), found[0].split(' ').next()), (500, Some("x")));
}

//! The call hierarchy.

use expect_test::{Expect, expect};
use serde_json::{Value, json};

use super::Buffer;
use crate::editor::items;

/// Each call as the other item, and the text up to the next bracket at each site.
pub(super) fn calls(buffer: &mut Buffer, item: &Value) -> String {
    let mut text = String::new();
    for (method, side) in [("incomingCalls", "from"), ("outgoingCalls", "to")] {
        let found =
            buffer.client.request(&format!("callHierarchy/{method}"), json!({ "item": item }));
        for call in items(&found) {
            let sites = items(&call["fromRanges"]).into_iter().map(|it| {
                buffer.text[buffer.span(&it).start..].split_inclusive(')').next().unwrap()
            });
            let [name, detail] = ["name", "detail"].map(|it| call[side][it].as_str().unwrap());
            text +=
                &format!("  {side} {name} ({detail}): {}\n", sites.collect::<Vec<_>>().join(" "));
        }
    }
    text
}

#[track_caller]
fn check(language: &str, program: &str, expected: Expect) {
    let mut buffer = Buffer::new(language);
    let found = items(&buffer.set(program).ask("prepareCallHierarchy", json!({})));
    let trees = found.iter().map(|item| {
        let calls = calls(&mut buffer, item);
        format!("{}\n{calls}", buffer.slice(&item["range"]))
    });
    expected.assert_eq(&trees.collect::<String>());
}

#[test]
fn rankpl_calls() {
    let program = "s := \"é測😀\"; define f(n) return g(1) + abs(2) + f(3);
define g(n) return f(4) + f(5); return $0f(6);";
    check(
        "rankpl",
        program,
        expect![[r#"
        define f(n) return g(1) + abs(2) + f(3);
          from f (define f(n)): f(3)
          from g (define g(n)): f(4) f(5)
          from my model (top level): f(6)
          to g (define g(n)): g(1)
          to f (define f(n)): f(3)
    "#]],
    );
}

#[test]
fn crppl_calls() {
    let program =
        "/* é測😀 */ int $0f(n) { g(1); return floor(2) } void g(n) {} main() { x := f(3) }
// expect P(f(4) == 2) == 1";
    check(
        "crppl",
        program,
        expect![[r#"
        int f(n) { g(1); return floor(2) }
          from main (main()): f(3)
          to g (void g(n)): g(1)
    "#]],
    );
}

#[test]
fn ibal_calls_go_through_fields() {
    let program = "s = \"é測😀\"; id(x) = x
a = { step(n) = id(1) }
b = { step(n) = { inner(m) = id(2); inner(3) } }
run(model) = model.$0step(4)
<run(a), run(b), a.step(5)>";
    check(
        "ibal",
        program,
        expect![[r#"
        step(n) = id(1)
          from run (run(model)): step(4)
          from my model (top level): step(5)
          to id (id(x)): id(1)
        step(n) = { inner(m) = id(2); inner(3) }
          from run (run(model)): step(4)
          from my model (top level): step(5)
          to inner (inner(m)): inner(3)
    "#]],
    );
}

#[test]
fn pbc_macros_call_and_are_called() {
    let program = "/* é測😀 */ :- macros $0m(#1) -> n(#1); n(#1) -> #1; k -> m(1).
constraint m(2) = 2. :- query label :: q; 0: m(3) = 3.";
    check(
        "pbc",
        program,
        expect![[r#"
        m(#1) -> n(#1)
          from k (k -> m(1)): m(1)
          from my model (top level): m(2)
          from q (query q): m(3)
          to n (n(#1) -> #1): n(#1)
    "#]],
    );
}

#[test]
fn the_top_level_has_outgoing_calls_and_a_variable_has_no_hierarchy() {
    let mut buffer = Buffer::new("rankpl");
    buffer.set("define $0f(n) return 1; define g(n) return f(1); return f(2) + g(3);");
    let item = buffer.ask("prepareCallHierarchy", json!({}))[0].take();
    let callers = buffer.client.request("callHierarchy/incomingCalls", json!({ "item": item }));
    let expected = "  to f (define f(n)): f(2)\n  to g (define g(n)): g(3)\n";
    assert_eq!(calls(&mut buffer, &callers[1]["from"]), expected);
    assert_eq!(buffer.set("$0x := 1;").ask("prepareCallHierarchy", json!({})), Value::Null);
}

use super::*;

impl Writer {
    /// The label, with the active parameter between stars.
    fn signature(&mut self, text: &str) -> String {
        let help = self.ask("signatureHelp", text, json!({}));
        let Some(active) = help["activeParameter"].as_u64() else { return String::new() };
        let signature = &help["signatures"][0];
        let mut label: Vec<_> = signature["label"].as_str().unwrap().encode_utf16().collect();
        let ends = signature["parameters"][active as usize]["label"].as_array();
        for end in ends.into_iter().flatten().rev() {
            label.insert(end.as_u64().unwrap() as usize, u16::from(b'*'));
        }
        String::from_utf16(&label).unwrap()
    }
}

#[track_caller]
fn check(language: &'static str, start: &str, cases: &[(&str, &str)]) {
    let mut writer = Writer::of(language);
    for (text, expected) in cases {
        assert_eq!(writer.signature(&format!("{start}\n{text}")), *expected, "{text}");
    }
}

#[test]
fn rankpl_calls_show_the_parameter_at_the_cursor() {
    let cases = [
        ("x := f($0);", "define f(*a*, b)"),
        ("x := f(\"é😀,\", $0", "define f(a, *b*)"),
        ("x := f([1, 2$0], 3);", "define f(*a*, b)"),
        ("x := f(abs(1), (2 +$0\ny := 1;", "define f(a, *b*)"),
        ("x := f(1, abs($0", "abs(*n*)"),
        ("x := f(1, 2, $0);", "define f(a, b)"),
        ("x := MIN(1, 2, 3$0);", "min(n, *…*)"),
        ("f(1, $0", "define f(a, *b*)"),
        ("assert-ranked(x, $0", "assert-ranked(value, *[rank, outcome]*, …)"),
        ("x := f(1, 2)$0;", ""),
        ("x := f(1; y := $0", ""),
        ("x := f(1, # why $0\n2);", ""),
        ("define g(c, $0d) skip;", ""),
        ("x := unknown($0);", ""),
    ];
    check("rankpl", "define f(a, b) return a;", &cases);
}

#[test]
fn crppl_calls_show_the_parameter_at_the_cursor() {
    let cases = [
        ("main() { roll(6, $0 }", "int roll(int sides, *bonus*)"),
        ("main() {\n  x := roll($0\n  y := 1;\n}", "int roll(*int sides*, bonus)"),
        ("x := roll(1 [0.5] max(1, $0", "max(x, *y*)"),
        ("observe(flip($0));", "flip(*p*)"),
        ("observe($0);", ""),
    ];
    check("crppl", "int roll(int sides, bonus) { return 1 }", &cases);
}

#[test]
fn ibal_functions_and_constructors_show_the_parameter_at_the_cursor() {
    let cases = [
        ("x = f(<1, 2$0>, 3)", "f(*a*, b)"),
        ("x = f(dist [0.5 : 1, 0.5 : 2], $0", "f(a, *b*)"),
        ("x = Pair(1, $0", "Pair(Int, *Int*)"),
        ("x = case y of # Cons(a, $0", "Cons(first, *rest*)"),
        ("r = <step: fun (at, by) -> at>\nx = r.step(1, $0)", "step(at, *by*)"),
        ("g = fun (z) -> z\nx = f(1, g($0))", "g(*z*)"),
    ];
    check("ibal", "data P = Pair(Int, Int)\nf(a, b) = a", &cases);
}

#[test]
fn pbc_constants_objects_and_macros_show_the_parameter_at_the_cursor() {
    let start = ":- sorts room. :- objects door(room) :: room. :- macros next(#1, #2) -> #1 + 1 = #2.\n\
                 :- constants go(room, room) :: action.";
    let cases = [
        ("go(a, $0", "go(room, *room*) :: action"),
        ("caused p after go(door($0), b).", "door(*room*) :: room"),
        ("caused p where next(1, 2$0).", "next(#1, *#2*) -> #1 + 1 = #2"),
        ("caused p where abs($0", "abs(*term*)"),
        (":- constants at :: inertialFluent($0", "inertialFluent(*sort*)"),
        ("caused p if go(a, b), $0", ""),
    ];
    check("pbc", start, &cases);
}

#[test]
fn a_function_brings_the_comment_above_it() {
    let text = "// Rolls <a> die.\nroll(n) { return n }\nx := roll($0";
    let help = Writer::of("crppl").ask("signatureHelp", text, json!({}));
    assert_eq!(help["signatures"][0]["documentation"]["value"], "Rolls \\<a> die.");
}

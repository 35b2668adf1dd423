use super::*;
use crate::editor::{items, range};

const SNIPPET: u64 = 15;

impl Writer {
    fn offers(&mut self, text: &str) -> Vec<Value> {
        items(&self.ask("completion", text, json!({}))["items"])
    }

    fn offer(&mut self, text: &str, label: &str) -> Value {
        let found = self.offers(text).into_iter().find(|item| item["label"] == label);
        found.unwrap_or_else(|| panic!("no `{label}` at {text}"))
    }

    /// The labels of all but snippets, in their order.
    fn words(&mut self, text: &str) -> Vec<String> {
        let words = self.offers(text).into_iter().filter(|item| item["kind"] != SNIPPET);
        words.map(|item| item["label"].as_str().unwrap().to_owned()).collect()
    }

    #[track_caller]
    fn has(&mut self, text: &str, wanted: &str, unwanted: &str) {
        let words = self.words(text);
        let has = |word: &str| words.iter().any(|it| it == word);
        assert!(wanted.split_whitespace().all(has), "{text} gives {words:?}");
        assert!(!unwanted.split_whitespace().any(has), "{text} gives {words:?}");
    }

    #[track_caller]
    fn has_only(&mut self, text: &str, wanted: &str) {
        assert_eq!(self.words(text).join(" "), wanted, "{text}");
    }
}

#[test]
fn rankpl_offers_what_fits_the_place() {
    let mut writer = Writer::of("rankpl");
    let start = "define f(own) { return own; }\npump := 1;\n";
    let mut has = |text, wanted, unwanted| writer.has(&format!("{start}{text}"), wanted, unwanted);
    has("x := p$0", "pump f abs infer true", "own observe define p");
    has("$0", "pump observe observe-l define normally", "abs f true else then");
    has("if (pump) { $0 }", "pump observe", "define");
    has("if (pump) skip;\n$0", "else observe", "or then");
    has("if (pump) $0", "then skip", "else");
    has("x := 1\nob$0", "observe pump", "true");
    has("define g(a) { return $0; }", "a pump f g", "own");
    writer.has_only(&format!("{start}x := infer($0);"), "f");
    writer.has_only("define f(a, $0) skip;", "");
    writer.has("a := 1; x := 1 $0;", "", "a abs true observe");
    let edit = &writer.offer("x := \"é😀\"; observe-$0", "observe-j")["textEdit"];
    assert_eq!(edit, &json!({ "range": range((0, 12), (0, 20)), "newText": "observe-j" }));
}

#[test]
fn crppl_offers_what_fits_the_place() {
    let mut writer = Writer::of("crppl");
    let start = "const p = 0.5;\nroll(sides) { return sides }\n";
    let mut has = |text, wanted, unwanted| writer.has(&format!("{start}{text}"), wanted, unwanted);
    has("main() { a := 1; b := $0 }", "a p roll flip true", "sides query int");
    has("main() { a := 1; $0 }", "a roll query observe int out", "p flip const void else");
    has("main() { if p > 0 { skip } $0 }", "else query", "then");
    has("$0", "const void int query", "sides true");
    writer.has("const p = 1;\nf($0) { skip }", "int rat bool string", "p flip void");
    writer.has_only("main() { int $0 }", "");
    let own = writer.offers("flip(a, b) { skip }\nx := $0");
    let details: Vec<_> =
        own.iter().filter(|it| it["label"] == "flip").map(|it| &it["detail"]).collect();
    assert_eq!(details, ["flip(a, b)"]);
}

#[test]
fn ibal_offers_what_fits_the_place() {
    let mut writer = Writer::of("ibal");
    let start = "data Sky = Clear | Cloudy(Int)\nparam bias = [1, 1]\nrain = flip 0.2\n";
    let mut has = |text, wanted, unwanted| writer.has(&format!("{start}{text}"), wanted, unwanted);
    has("wet = $0\nlater = 1", "rain Clear Cons flip if", "wet later bias Sky data then");
    has("f(a) = { b = 1; $0 }\nc = 1", "a b f rain private", "c data");
    has("f(a) = a\nx = $0", "f", "a x");
    has("f(inner) = 1 + in$0", "inner", "");
    has("x = case rain of # Cons(h, t) : $0", "h t rain", "");
    has("x = if rain $0", "then", "else flip");
    has("$0", "data obs decide rain", "then of");
    writer.has_only(&format!("{start}x = pdist $0"), "bias");
    writer.has_only(&format!("{start}x : $0 = 1"), "Sky Bool Int Symbol List");
    writer.has_only(&format!("{start}x = case y of # $0"), "Clear Cloudy Nil Cons true false");
    writer.has_only("decide d $0", "in from given");
    let shadowed = writer.offers("f(a) = 1\ng(f) = $0");
    let kinds: Vec<_> =
        shadowed.iter().filter(|it| it["label"] == "f").map(|it| &it["kind"]).collect();
    assert_eq!(kinds, [6]);
}

#[test]
fn ibal_offers_the_fields_of_what_stands_before_a_dot() {
    let mut writer = Writer::of("ibal");
    let start = "person() = { private id = 1; tall = flip 0.4; pet = <kind: 'cat, obs: 2> }\n\
                 ann = person()\nother = <size: 1>\n";
    for (text, fields) in [
        ("x = ann.$0", "tall pet"),
        ("x = person().t$0all & true", "tall pet"),
        ("obs ann.pet.$0", "kind obs"),
        ("x = f(1, other.$0", "size"),
        ("decide d given ann.$0", "tall pet"),
        ("f(p) = p.$0\nx = f(ann)", "tall pet"),
        ("f(r) = r.$0 + r.width", "width"),
        ("x = ann.tall.$0", ""),
        ("x = flip 0.$0", ""),
    ] {
        writer.has_only(&format!("{start}{text}"), fields);
    }
}

#[test]
fn pbc_offers_what_fits_the_place() {
    let mut writer = Writer::of("pbc");
    let start = ":- sorts room. :- objects hall :: room. :- variables R :: room.\n\
                 :- constants at :: inertialFluent(room).\n";
    let mut has = |text, wanted, unwanted| writer.has(&format!("{start}{text}"), wanted, unwanted);
    has("$0", "at caused default noconcurrency", "room if sorts unless label");
    has("caused at = $0", "hall R none", "room caused maxstep");
    has(":- constants go :: $0", "exogenousAction pf room boolean", "hall caused additiveFluent");
    has(":- query $0", "label maxstep plan diagnosis", "room caused at");
    has(":- query plan :: $0", "maxstep at", "label");
    writer.has_only(":- $0", "sorts objects variables constants macros query");
    writer.has_only(&format!("{start}:- variables S :: $0"), "room boolean");
    writer.has_only(&format!("{start}caused at = hall if at = R $0"), "ifcons after where mod");
    writer.has_only(&format!("{start}:- constants $0"), "");
}

#[test]
fn a_dot_that_was_just_typed_brings_fields_or_nothing() {
    let typed = json!({ "context": { "triggerKind": 2, "triggerCharacter": "." } });
    assert_eq!(Writer::of("pbc").ask("completion", "caused p.$0", typed.clone()), Value::Null);
    let reply = Writer::of("ibal").ask("completion", "r = <a: 1>\nr.$0", typed);
    assert_eq!((&reply["items"][0]["label"], &reply["items"][0]["kind"]), (&json!("a"), &json!(5)));
}

#[test]
fn a_string_gets_nothing_and_a_comment_only_what_speaks_to_surmise() {
    for (language, code, comment) in [
        ("rankpl", "x := ", "#"),
        ("crppl", "x := ", "//"),
        ("ibal", "x = ", "//"),
        ("pbc", ":- include ", "%"),
    ] {
        let mut writer = Writer::of(language);
        let mut labels = |text: String| -> Vec<_> {
            writer.offers(&text).iter().map(|it| it["label"].as_str().unwrap().to_owned()).collect()
        };
        assert!(labels(format!("{code}\"a $0\"")).is_empty());
        assert!(labels(format!("{code}\"a$0")).is_empty());
        assert_eq!(labels(format!("{comment} $0")), ["expect", "allow"]);
        assert_eq!(labels(format!("{code}1 {comment} ex$0")), ["expect"]);
        assert_eq!(labels(format!("{comment} allow unu$0")), ["unused-variable"]);
        assert!(labels(format!("{comment} We ex$0")).is_empty());
    }
}

#[test]
fn snippets_have_placeholders_only_for_a_client_that_expands_them() {
    let text = "roll(sides, bonus) {\r\n  $0\r\n}";
    let inserted = |snippets, text, label| {
        let item = Writer::with("crppl", snippets).offer(text, label);
        (item["insertTextFormat"].as_u64().unwrap(), item["textEdit"]["newText"].clone())
    };
    assert_eq!(inserted(true, text, "while …"), (2, json!("while ${1:condition} {\n\t$0\n}")));
    assert_eq!(inserted(false, text, "while …"), (1, json!("while condition {\r\n    \r\n  }")));
    assert_eq!(inserted(true, text, "roll"), (2, json!("roll(${1:sides}, ${2:bonus})")));
    assert_eq!(inserted(false, text, "roll"), (1, json!("roll")));
    assert_eq!(inserted(true, "x := fl$0(1)", "flip"), (1, json!("flip")));
}

/// The formatter answers only a text that parses.
#[test]
fn every_snippet_parses_where_it_is_offered() {
    for (language, places, least) in [
        ("rankpl", ["$0", "x := $0;", "{ $0 }"], 16),
        ("crppl", ["$0", "x := $0;", "f() { $0 }"], 11),
        ("ibal", ["$0", "x = $0", "x = { $0 }"], 17),
        ("pbc", ["$0", "caused p if $0.", ":- query $0."], 25),
    ] {
        let (mut writer, mut seen) = (Writer::of(language), std::collections::HashSet::new());
        for place in places {
            for item in writer.offers(place).iter().filter(|item| item["kind"] == SNIPPET) {
                let (label, text) =
                    (item["label"].to_string(), item["textEdit"]["newText"].as_str());
                // A formula starts a law, but is none yet.
                let end = if place == "$0" && label.contains('|') { "." } else { "" };
                let program = place.replace("$0", &format!("{}{end}$0", text.unwrap()));
                let options = json!({ "options": { "tabSize": 2, "insertSpaces": true } });
                assert!(writer.ask("formatting", &program, options).is_array(), "{program}");
                seen.insert(label);
            }
        }
        assert!(seen.len() >= least, "{language}: {seen:?}");
    }
}

#[test]
fn of_very_many_names_those_that_match_are_offered() {
    let text: String = (0..3000).map(|index| format!("x{index} = 1\n")).collect();
    let reply = Writer::of("ibal").ask("completion", &format!("{text}y = x299$0"), json!({}));
    assert_eq!(
        (&reply["isIncomplete"], &reply["items"][0]["label"]),
        (&json!(true), &json!("x299"))
    );
}

#[test]
fn the_subject_of_an_expectation_is_offered_what_it_can_name() {
    let (mut crppl, text) =
        (Writer::of("crppl"), "const n = 1;\nf(own) { return own }\nwet := flip(0.5);\n");
    crppl.has_only(&format!("// expect P(w$0) == 1\n{text}"), "n f wet");
    crppl.has_only(&format!("{text}/* Why.\n * expect P(f($0 */"), "n f wet");
    crppl.has_only(&format!("{text}// expect P(wet) == $0"), "");
    let (mut ibal, text) = (Writer::of("ibal"), "data T = A\nwet = { own = 1 }\n");
    ibal.has_only(&format!("// expect P($0\n{text}"), "A wet");
    ibal.has_only(&format!("// expect P(wet == 'w$0\n{text}"), "");
    let (mut pbc, text) =
        (Writer::of("pbc"), ":- constants wet :: sdFluent.\n:- query label :: q.\n");
    pbc.has_only(&format!("{text}% expect P($0"), "q");
    pbc.has_only(&format!("{text}% expect P(q: 0: $0"), "wet");
}

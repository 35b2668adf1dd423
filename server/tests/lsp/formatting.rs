//! Formatting.

use serde_json::{Value, json};

use crate::client::Client;
use crate::editor::{items, range};

const URI: &str = "untitled:Untitled-1";

fn ask(language: &str, text: &str, within: Option<Value>, tab_size: u32, spaces: bool) -> Value {
    let mut client = Client::start();
    client.open_as(URI, language, text);
    let options = json!({ "tabSize": tab_size, "insertSpaces": spaces });
    let method = if within.is_some() { "rangeFormatting" } else { "formatting" };
    let params = json!({ "textDocument": { "uri": URI }, "options": options, "range": within });
    client.request(&format!("textDocument/{method}"), params)
}

/// As an editor does it, in UTF-16 units.
fn apply(text: &str, edits: &Value) -> String {
    let mut units: Vec<_> = text.encode_utf16().collect();
    let ends = units.iter().enumerate().filter(|it| *it.1 == u16::from(b'\n'));
    let starts: Vec<_> = [0].into_iter().chain(ends.map(|it| it.0 + 1)).collect();
    let offset = |at: &Value| {
        starts[at["line"].as_u64().unwrap() as usize] + at["character"].as_u64().unwrap() as usize
    };
    for edit in items(edits).iter().rev() {
        let range = offset(&edit["range"]["start"])..offset(&edit["range"]["end"]);
        let old = units.splice(range, edit["newText"].as_str().unwrap().encode_utf16());
        assert_eq!(String::from_utf16(&old.collect::<Vec<_>>()).unwrap().trim(), "");
    }
    String::from_utf16(&units).unwrap()
}

const PROGRAMS: [(&str, &str, &str); 4] = [
    (
        "rankpl",
        "x:=\"é測😀\"<<1>>\"b\"; # one\nif(x==\"b\"){\nreturn x;}",
        "x := \"é測😀\" <<1>> \"b\"; # one\nif (x == \"b\") {\n  return x;\n}\n",
    ),
    (
        "crppl",
        "x:=\"é測😀\"[0.5]\"b\"; // one\nquery{\nobserve(flip(1/2))}",
        "x := \"é測😀\" [0.5] \"b\"; // one\nquery {\n  observe(flip(1/2))\n}\n",
    ),
    (
        "ibal",
        "x=dist[0.5:\"é測😀\",0.5:'b] // one\ny=case x of\n#_:1",
        "x = dist [0.5 : \"é測😀\", 0.5 : 'b] // one\ny = case x of\n  # _ : 1\n",
    ),
    (
        "pbc",
        "/* é測😀 */ :-sorts s. % one\n:-constants\np::pf;go::action.",
        "/* é測😀 */ :- sorts s. % one\n:- constants\n  p  :: pf;\n  go :: action.\n",
    ),
];

#[test]
fn a_document_is_formatted_by_edits_of_white_space_alone() {
    for (language, text, formatted) in PROGRAMS {
        assert_eq!(apply(text, &ask(language, text, None, 2, true)), formatted);
        assert_eq!(ask(language, formatted, None, 2, true), json!([]));
    }
}

#[test]
fn a_range_leaves_the_other_lines_alone() {
    for (language, text, formatted) in PROGRAMS {
        let edits = ask(language, text, Some(range((0, 3), (1, 0))), 2, true);
        let (first, rest) = (formatted.lines().next().unwrap(), text.split_once('\n').unwrap().1);
        assert_eq!(apply(text, &edits), format!("{first}\n{rest}"));
    }
}

#[test]
fn the_clients_indentation_and_the_texts_line_ends_are_used() {
    for (language, text, formatted) in PROGRAMS {
        let text = text.replace('\n', "\r\n");
        for (spaces, level) in [(true, "    "), (false, "\t")] {
            let expected = formatted.replace("\n  ", &format!("\n{level}")).replace('\n', "\r\n");
            assert_eq!(apply(&text, &ask(language, &text, None, 4, spaces)), expected);
        }
    }
}

#[test]
fn one_wrong_space_is_one_small_edit() {
    let edits = ask("rankpl", "a := 1;\nb :=   2;\n", None, 2, true);
    assert_eq!(edits, json!([{ "range": range((1, 5), (1, 7)), "newText": "" }]));
}

#[test]
fn text_that_does_not_parse_gets_no_edits_and_no_error() {
    for (language, text, _) in PROGRAMS {
        assert_eq!(ask(language, &format!("{text}\n("), None, 2, true), Value::Null);
    }
}

#[test]
fn the_deepest_nesting_is_formatted_on_the_servers_threads() {
    let text = format!("x:={}1{};", "(".repeat(998), ")".repeat(998));
    assert!(apply(&text, &ask("rankpl", &text, None, 2, true)).starts_with("x :=\n  ((("));
}

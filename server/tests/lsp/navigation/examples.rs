//! Every request on the programs in `examples/`.

use std::fs;
use std::path::Path;

use serde_json::{Value, json};

use super::{Buffer, URI, calls, end_of, structure, tokens};
use crate::editor::items;

const LANGUAGES: [(&str, &str); 4] =
    [("rankpl", "rpl"), ("crppl", "crppl"), ("ibal", "ibal"), ("pbc", "pbc")];

fn examples(extension: &str) -> Vec<String> {
    let folder = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("../examples")).unwrap();
    let paths = folder.map(|it| it.unwrap().path());
    let paths = paths.filter(|it| it.extension().is_some_and(|own| own == extension));
    let mut texts: Vec<_> = paths.map(|it| fs::read_to_string(it).unwrap()).collect();
    assert!(!texts.is_empty());
    texts.sort();
    texts
}

/// The diagnostics' codes, and each answer's numbers or choices. A rename may reorder rows that tie.
fn figures(buffer: &mut Buffer) -> Vec<Vec<String>> {
    let numbers = |object: &Value| {
        let fields = object.as_object().into_iter().flatten();
        let numbers = fields.filter_map(|(key, it)| Some(format!("{key} {:.9} ", it.as_f64()?)));
        numbers.collect::<String>()
    };
    let figure = |row: &Value| match row["given"].is_null() {
        true => numbers(row),
        false => row["value"].to_string(),
    };
    let reply = buffer.client.run(json!({ "uri": URI }));
    let codes = items(&reply["diagnostics"]).iter().map(|it| it["code"].to_string()).collect();
    let answers = items(&reply["answers"]).into_iter().map(|answer| {
        let mut rows: Vec<_> = items(&answer["rows"]).iter().map(figure).collect();
        assert!(rows.iter().all(|it| !it.is_empty()), "{answer}");
        rows.sort();
        rows.push(numbers(&answer["facts"]));
        rows
    });
    answers.chain([codes]).collect()
}

#[test]
fn renaming_any_symbol_keeps_every_figure() {
    for (language, extension) in LANGUAGES {
        let mut buffer = Buffer::new(language);
        for text in examples(extension) {
            let expected = figures(buffer.set(&text));
            let tokens = buffer.ask("semanticTokens/full", json!({}));
            let declarations = tokens::spans(&buffer, &tokens).into_iter();
            let declarations: Vec<_> =
                declarations.filter(|it| it.1.contains("declaration")).collect();
            assert!(!declarations.is_empty(), "{text}");
            for (span, _) in declarations {
                let old = &text[span.clone()];
                let new = if old.starts_with(char::is_uppercase) { "Zz9" } else { "zz9" };
                buffer.set(&text).cursor = end_of(&text[..span.start]);
                match buffer.renamed(new) {
                    Ok(renamed) => {
                        assert!(renamed.contains(new));
                        assert_eq!(figures(buffer.set(&renamed)), expected, "{renamed}");
                    }
                    Err(refusal) => assert!(["main", "out"].contains(&old), "{refusal}"),
                }
            }
        }
    }
}

#[test]
fn every_request_gives_ranges_inside_a_half_typed_text() {
    for (language, extension) in LANGUAGES {
        let mut buffer = Buffer::new(language);
        let text = examples(extension).into_iter().max_by_key(String::len).unwrap();
        for (end, _) in text.char_indices().step_by(19) {
            buffer.set(&text[..end]);
            let all = buffer.ask("semanticTokens/full", json!({}));
            let last_name = tokens::spans(&buffer, &all).into_iter().rfind(|it| {
                ["variable", "function", "parameter"].iter().any(|kind| it.1.starts_with(kind))
            });
            for fold in items(&buffer.ask("foldingRange", json!({}))) {
                assert!(fold["endLine"].as_u64() <= Some(end_of(&buffer.text).0.into()));
            }
            let symbols = buffer.ask("documentSymbol", json!({}));
            items(&symbols).iter().for_each(|it| assert!(!buffer.slice(&it["range"]).is_empty()));
            for offset in last_name.map(|it| it.0.start).into_iter().chain([end]) {
                buffer.cursor = end_of(&text[..offset]);
                ask_at_cursor(&mut buffer);
            }
        }
    }
}

fn ask_at_cursor(buffer: &mut Buffer) {
    let mut spellings = Vec::new();
    for method in ["definition", "references", "documentHighlight"] {
        let found = buffer.ask(method, json!({ "context": { "includeDeclaration": true } }));
        spellings.extend(items(&found).iter().map(|it| buffer.slice(&it["range"]).to_owned()));
    }
    spellings.dedup();
    assert!(spellings.len() <= 1, "{spellings:?} in {}", buffer.text);
    assert_eq!(structure::selections(buffer).last(), Some(&buffer.text));
    assert!(buffer.renamed("zz9").map_or(true, |it| it.contains("zz9")));
    for item in items(&buffer.ask("prepareCallHierarchy", json!({}))) {
        calls::calls(buffer, &item);
    }
}

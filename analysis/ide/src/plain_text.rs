//! Our own Markdown, for a client that would show its marks.

use std::iter;

/// Drops fences, rules and escapes. Tables keep their columns.
pub fn plain_text(markdown: &str) -> String {
    let mut plain = Vec::new();
    let mut lines = markdown.lines();
    while let Some(line) = lines.next() {
        let fence = &line[..line.len() - line.trim_start_matches('`').len()];
        if fence.len() >= 3 {
            plain.extend(lines.by_ref().take_while(|it| *it != fence).map(str::to_owned));
        } else if line == "---" {
            // The blank line above it is gap enough.
            lines.next();
        } else if line.starts_with("|:") || line.starts_with("|-") {
            plain.push(line.replace(':', "-"));
        } else {
            plain.push(unescaped(line));
        }
    }
    plain.join("\n")
}

fn unescaped(line: &str) -> String {
    let mut plain = String::with_capacity(line.len());
    let (mut in_code, mut dropped) = (false, 0);
    let mut characters = line.chars();
    while let Some(character) = characters.next() {
        match character {
            '\\' if !in_code => {
                dropped += 1;
                plain.extend(characters.next());
                continue;
            }
            '`' => in_code = !in_code,
            '|' if line.starts_with('|') => {
                plain.extend(iter::repeat_n(' ', dropped));
                dropped = 0;
            }
            _ => {}
        }
        plain.push(character);
    }
    plain
}

//! The syntax of snippets: `${1:placeholder}`, `$0`, and a backslash before a special character.

/// A call with a placeholder for each parameter.
pub(super) fn call<'p>(name: &str, parameters: impl Iterator<Item = &'p str>) -> String {
    let placeholder = |(number, parameter): (usize, &str)| {
        let escaped = parameter.replace('\\', "\\\\").replace('$', "\\$").replace('}', "\\}");
        format!("${{{number}:{escaped}}}")
    };
    let placeholders: Vec<_> = (1..).zip(parameters).map(placeholder).collect();
    format!("{name}({})", placeholders.join(", "))
}

/// The text with each placeholder's own words. `new_line` ends a line and indents the next.
pub(super) fn plain(body: &str, new_line: &str) -> String {
    let level = if new_line.ends_with('\t') { "\t" } else { "  " };
    let (mut text, mut is_open, mut rest) = (String::new(), false, body.chars());
    while let Some(character) = rest.next() {
        match character {
            '\\' => text.extend(rest.next()),
            '$' => {
                is_open = rest.next() == Some('{');
                if is_open {
                    rest.find(|&it| it == ':');
                }
            }
            '}' if is_open => is_open = false,
            '\n' => text += new_line,
            '\t' => text += level,
            _ => text.push(character),
        }
    }
    text
}

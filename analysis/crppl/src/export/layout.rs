//! Statements as lines of text.

use surmise_core::{Budget, Stop};

const INDENT: &str = "  ";
/// A statement with blocks stays on one line if it ends before this column.
const SHORT_LINE: usize = 80;

pub enum Item {
    Comment(String),
    /// A statement without its `;`.
    Simple(String),
    /// Blocks, each after its words, and the words that end the statement if it needs a `;`.
    Compound(Vec<(String, Vec<Item>)>, Option<String>),
    Definition(String, Vec<Item>),
    /// The attempt may be blocked by now. This is gone from a block that is finished.
    Checkpoint,
    /// A `return` in `main`, with its value. This is gone from a function that is finished.
    Exit(Option<String>),
}

impl Item {
    pub fn headed(head: String, body: Vec<Self>) -> Self {
        Self::Compound(vec![(head, body)], None)
    }

    pub fn has_exit(&self) -> bool {
        match self {
            Self::Compound(parts, _) => parts.iter().flat_map(|it| &it.1).any(Self::has_exit),
            other => matches!(other, Self::Exit(_)),
        }
    }
}

pub struct Page<'p> {
    pub text: String,
    budget: &'p Budget,
}

impl<'p> Page<'p> {
    pub fn new(budget: &'p Budget) -> Self {
        Self { text: String::new(), budget }
    }

    pub fn paragraph(&mut self, items: &[Item]) -> Result<(), Stop> {
        if !self.text.is_empty() && !items.is_empty() {
            self.text.push('\n');
        }
        self.items(items, 0)
    }

    fn items(&mut self, items: &[Item], depth: usize) -> Result<(), Stop> {
        for item in items {
            match item {
                Item::Comment(comment) => self.line(&format!("// {comment}"), depth)?,
                Item::Simple(statement) => self.line(&format!("{statement};"), depth)?,
                Item::Compound(parts, tail) => {
                    let tail = tail.as_ref().map(|tail| format!(" {tail};")).unwrap_or_default();
                    self.compound(parts, &tail, depth)?;
                }
                Item::Definition(head, body) => {
                    self.line(&opening(head), depth)?;
                    self.body(body, depth + 1)?;
                    self.line("}", depth)?;
                }
                Item::Checkpoint | Item::Exit(_) => {}
            }
        }
        Ok(())
    }

    fn compound(
        &mut self,
        parts: &[(String, Vec<Item>)],
        tail: &str,
        depth: usize,
    ) -> Result<(), Stop> {
        let fits = |line: &String| depth * INDENT.len() + line.len() < SHORT_LINE;
        if let Some(line) = on_one_line(parts).map(|line| line + tail).filter(fits) {
            return self.line(&line, depth);
        }
        for (index, (head, body)) in parts.iter().enumerate() {
            let closing = if index == 0 { "" } else { "} " };
            self.line(&format!("{closing}{}", opening(head)), depth)?;
            self.body(body, depth + 1)?;
        }
        self.line(&format!("}}{tail}"), depth)
    }

    fn body(&mut self, items: &[Item], depth: usize) -> Result<(), Stop> {
        if items.is_empty() { self.line("skip;", depth) } else { self.items(items, depth) }
    }

    fn line(&mut self, line: &str, depth: usize) -> Result<(), Stop> {
        self.budget.spend(1 + depth)?;
        self.text.extend(std::iter::repeat_n(INDENT, depth).chain([line, "\n"]));
        Ok(())
    }
}

fn opening(head: &str) -> String {
    if head.is_empty() { "{".to_owned() } else { format!("{head} {{") }
}

fn on_one_line(parts: &[(String, Vec<Item>)]) -> Option<String> {
    let parts = parts.iter().map(|(head, body)| match &body[..] {
        [] => Some(format!("{} skip }}", opening(head))),
        [Item::Simple(statement)] => Some(format!("{} {statement} }}", opening(head))),
        _ => None,
    });
    Some(parts.collect::<Option<Vec<_>>>()?.join(" "))
}

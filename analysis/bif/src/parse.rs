//! The blocks of a BIF file, as they are written. The first error ends the parse.

use surmise_syntax::TextRange;

use crate::Fallible;
use crate::scanner::{Scanner, Word, syntax_error};

#[derive(Default)]
pub struct File<'t> {
    pub variables: Vec<Variable<'t>>,
    pub blocks: Vec<Block<'t>>,
}

pub struct Variable<'t> {
    pub name: Word<'t>,
    /// The number of states that the file announces.
    pub size: Option<(usize, TextRange)>,
    pub states: Vec<Word<'t>>,
}

/// A `probability` block.
pub struct Block<'t> {
    pub child: Word<'t>,
    pub parents: Vec<Word<'t>>,
    pub entries: Vec<Entry<'t>>,
}

pub struct Entry<'t> {
    pub kind: EntryKind<'t>,
    /// What stands before the numbers.
    pub head: TextRange,
    pub numbers: Vec<Word<'t>>,
}

pub enum EntryKind<'t> {
    Table,
    Default,
    /// For one state of each parent.
    Row(Vec<Word<'t>>),
}

pub fn file(text: &str) -> Fallible<File<'_>> {
    let (mut scanner, mut file) = (Scanner::new(text)?, File::default());
    let s = &mut scanner;
    while !s.is_at_end() {
        if s.eat_keyword("network")? {
            network(s)?;
        } else if s.eat_keyword("variable")? {
            file.variables.push(variable(s)?);
        } else if s.eat_keyword("probability")? {
            file.blocks.push(block(s)?);
        } else if !s.eat(';')? {
            let error = s.expected("`network`, `variable` or `probability`");
            return Err(match s.bare("").starts_with('<') {
                true => {
                    error.with_note("This looks like XML. Only BIF's text form is read.").into()
                }
                false => error,
            });
        }
    }
    if file.variables.is_empty() && file.blocks.is_empty() {
        return Err(syntax_error(s.last, "the file declares no variable"));
    }
    Ok(file)
}

fn network(s: &mut Scanner<'_>) -> Fallible<()> {
    while s.word("")?.is_some() {}
    s.expect('{')?;
    while !s.eat('}')? {
        if !s.eat_property()? && !s.eat(';')? {
            return Err(s.expected("`property` or `}`"));
        }
    }
    Ok(())
}

fn variable<'t>(s: &mut Scanner<'t>) -> Fallible<Variable<'t>> {
    let name = s.word("")?.ok_or_else(|| s.expected("the name of a variable"))?;
    s.expect('{')?;
    while s.eat_property()? {}
    if !s.eat_keyword("type")? {
        return Err(s.expected("`type`"));
    }
    if !s.eat_keyword("discrete")? {
        let note = "Only variables with a list of states can be imported.";
        return Err(s.expected("`discrete`").with_note(note).into());
    }
    let size = if s.eat('[')? { Some(size(s)?) } else { None };
    s.expect('{')?;
    let states = list(s, "a state", "", '}')?;
    while s.eat(';')? || s.eat_property()? {}
    s.expect('}')?;
    Ok(Variable { name, size, states })
}

fn size(s: &mut Scanner<'_>) -> Fallible<(usize, TextRange)> {
    let size = s.bare("]").parse().map_err(|_| s.expected("the number of states"))?;
    s.word("]")?;
    let at = s.last;
    s.expect(']')?;
    Ok((size, at))
}

fn block<'t>(s: &mut Scanner<'t>) -> Fallible<Block<'t>> {
    s.expect('(')?;
    let child = s.word("|")?.ok_or_else(|| s.expected("the name of a variable"))?;
    // Older files have no bar.
    let _ = s.eat('|')? || s.eat(',')?;
    let parents = if s.eat(')')? { Vec::new() } else { list(s, "a parent", "|", ')')? };
    s.expect('{')?;
    let mut entries = Vec::new();
    while !s.eat('}')? {
        if !s.eat_property()? && !s.eat(';')? {
            entries.push(entry(s)?);
        }
    }
    Ok(Block { child, parents, entries })
}

fn entry<'t>(s: &mut Scanner<'t>) -> Fallible<Entry<'t>> {
    let (kind, head) = if s.eat_keyword("table")? {
        (EntryKind::Table, s.last)
    } else if s.eat_keyword("default")? {
        (EntryKind::Default, s.last)
    } else if s.eat('(')? {
        let open = s.last;
        let states = if s.eat(')')? { Vec::new() } else { list(s, "a state", "", ')')? };
        (EntryKind::Row(states), open.cover(s.last))
    } else {
        return Err(s.expected("`(`, `table`, `default` or `}`"));
    };
    Ok(Entry { kind, head, numbers: list(s, "a number", "", ';')? })
}

/// One or more words up to `close`. Commas are optional.
fn list<'t>(s: &mut Scanner<'t>, what: &str, stops: &str, close: char) -> Fallible<Vec<Word<'t>>> {
    let mut words = vec![s.word(stops)?.ok_or_else(|| s.expected(what))?];
    loop {
        s.eat(',')?;
        if s.eat(close)? {
            return Ok(words);
        }
        words.push(s.word(stops)?.ok_or_else(|| s.expected(&format!("{what} or `{close}`")))?);
    }
}

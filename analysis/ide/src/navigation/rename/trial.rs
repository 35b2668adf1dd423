//! Tries a rename on a copy of the file. Every name must mean what it meant before, and no check
//! may find a new fault.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use surmise_core::Code;
use surmise_core::codes::SYNTAX_ERROR;
use surmise_core::names::{Names, Symbol};

use super::line;
use crate::db::{Database, SourceFile};
use crate::locator::Locator;
use crate::{LineIndex, TextRange, TextSize, queries};

/// Every language has it, though in some it is only a warning.
const DUPLICATE_DEFINITION: Code = "duplicate-definition";

/// What goes wrong if `name` is put in each of `ranges`.
pub(super) fn fault(
    db: &Database,
    file: SourceFile,
    ranges: &[TextRange],
    name: &str,
) -> Option<String> {
    let trial = Trial::new(file.lines(db), ranges, name);
    let other_db = Database::default();
    let copy = other_db.open(file.language(db), &trial.text);
    let (before, after) = (queries::names(db, file), queries::names(&other_db, copy));
    let known: FxHashSet<_> = faults(db, file).iter().map(|it| (it.code, it.at)).collect();
    let mut faults = faults(&other_db, copy);
    faults.retain(|it| !known.contains(&(it.code, trial.original(it.at))));

    if let Some(duplicate) = faults.iter().find(|it| it.code == DUPLICATE_DEFINITION) {
        let places = duplicate.related.iter().chain([&duplicate.at]);
        return Some(trial.clash(places.map(|&it| trial.original(it))));
    }
    let (old, new) = (meanings(before, |it| it), meanings(after, |it| trial.original(it)));
    let error = || Some(format!("that would cause an error: {}", faults.first()?.message));
    let is_renamed = |it: &&Symbol| trial.is_renamed(trial.original(it.definition.start()));
    let special = after.symbols.iter().filter(is_renamed).find_map(|it| it.fixed);
    let misread = || {
        let lost = old.keys().find(|it| !new.contains_key(it))?;
        Some(format!("line {} would be read in another way", line(trial.lines, *lost)))
    };
    (trial.changed_meaning(&old, &new))
        .or_else(|| Some(format!("that name has a meaning of its own: {}", special?)))
        .or_else(error)
        .or_else(misread)
}

struct Trial<'t> {
    lines: &'t LineIndex,
    ranges: &'t [TextRange],
    name: &'t str,
    text: String,
    /// Where each new name ends in `text`.
    ends: Vec<TextSize>,
}

/// Its offsets are those of the original text.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Meaning {
    BuiltIn,
    /// Where the symbol is defined, and where the first of its group is.
    Defined(TextSize, TextSize),
}

type Meanings = BTreeMap<TextSize, Meaning>;

impl<'t> Trial<'t> {
    fn new(lines: &'t LineIndex, ranges: &'t [TextRange], name: &'t str) -> Self {
        let (mut text, mut ends, mut copied) = (String::new(), Vec::new(), TextSize::new(0));
        for range in ranges {
            text.extend([&lines.text()[TextRange::new(copied, range.start())], name]);
            ends.push(TextSize::of(&text));
            copied = range.end();
        }
        text += &lines.text()[copied.into()..];
        Self { lines, ranges, name, text, ends }
    }

    /// Where the start of a token of the copy is in the original.
    fn original(&self, offset: TextSize) -> TextSize {
        match self.ends.partition_point(|&end| end <= offset).checked_sub(1) {
            Some(last) => self.ranges[last].end() + (offset - self.ends[last]),
            None => offset,
        }
    }

    fn is_renamed(&self, offset: TextSize) -> bool {
        self.ranges.binary_search_by_key(&offset, |it| it.start()).is_ok()
    }

    /// `definitions` has the one that is in the way.
    fn clash(&self, mut definitions: impl Iterator<Item = TextSize>) -> String {
        match definitions.find(|&it| !self.is_renamed(it)) {
            Some(at) => format!("that name is already defined on line {}", line(self.lines, at)),
            None => "that name is already defined".to_owned(),
        }
    }

    fn changed_meaning(&self, before: &Meanings, after: &Meanings) -> Option<String> {
        let mut changed = after.iter().filter(|&(at, meaning)| before.get(at) != Some(meaning));
        for (at, meaning) in changed.clone() {
            if let Some(&Meaning::Defined(own, _)) = before.get(at)
                && let Meaning::Defined(symbol, group) = *meaning
                && own == *at
            {
                return Some(self.clash([own, symbol, group].into_iter()));
            }
        }
        let (&at, meaning) = changed.next()?;
        let subject = format!("the `{}` on line {}", self.name, line(self.lines, at));
        Some(match *meaning {
            Meaning::Defined(definition, _) => {
                let line = line(self.lines, definition);
                format!("{subject} would be captured by the definition on line {line}")
            }
            Meaning::BuiltIn => format!("{subject} would be read as the built-in"),
        })
    }
}

fn meanings(names: &Names, original: impl Fn(TextSize) -> TextSize) -> Meanings {
    let defined = |symbol: usize| original(names.symbols[symbol].definition.start());
    let mentions = names.mentions.iter().map(|it| {
        (it.range, Meaning::Defined(defined(it.symbol), defined(names.symbols[it.symbol].group)))
    });
    let built_ins = names.built_ins.iter().map(|it| (it.range, Meaning::BuiltIn));
    mentions.chain(built_ins).map(|(range, meaning)| (original(range.start()), meaning)).collect()
}

struct Fault {
    code: Code,
    message: String,
    at: TextSize,
    related: Vec<TextSize>,
}

fn faults(db: &Database, file: SourceFile) -> Vec<Fault> {
    let locator = Locator::new(db, file);
    let syntax = queries::parse(db, file).errors.iter().map(|it| Fault {
        code: SYNTAX_ERROR,
        message: it.message.clone(),
        at: it.range.start(),
        related: Vec::new(),
    });
    let checks = queries::link(db, file).diagnostics.iter();
    let checks = checks.filter(|it| it.is_error() || it.code == DUPLICATE_DEFINITION).map(|it| {
        let related = it.related.iter().map(|it| locator.range(it.at).start()).collect();
        let at = locator.range(it.at).start();
        Fault { code: it.code, message: it.message.clone(), at, related }
    });
    syntax.chain(checks).collect()
}

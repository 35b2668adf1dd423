//! Drives the language's steps as the editor layer does, and draws what a user would see.

use std::fmt::Write;
use std::ops::Range;
use std::sync::Arc;

use expect_test::Expect;
use surmise_core::{Diagnostic, Edit, Language, Place, Request, SourceMap, codes};
use surmise_ibal::program::Program;
use surmise_ibal::{Ibal, Linked, prepare};

type Span = Range<usize>;

pub struct File {
    pub text: String,
    pub linked: Linked,
    pub diagnostics: Vec<Diagnostic<Span>>,
    map: SourceMap,
}

impl File {
    pub fn new(text: &str) -> Self {
        let (parse, mut map) = (Ibal::INFO.syntax.parse(text), SourceMap::default());
        let unit = Arc::new(Ibal::lower(None, &parse.root(), &mut map));
        let (checked, found) = Ibal::check(&unit, &());
        let (linked, _) = Ibal::link(&[unit], &[Arc::new(checked)]);
        let mut diagnostics: Vec<Diagnostic<Span>> = (parse.errors.into_iter())
            .map(|error| Diagnostic::error(codes::SYNTAX_ERROR, error.range.into(), error.message))
            .chain(found.iter().map(|it| it.map(|&node| map.range(node).into())))
            .collect();
        diagnostics.sort_by_key(|it| it.at.start);
        Self { text: text.into(), linked, diagnostics, map }
    }

    pub fn span(&self, place: Place) -> Span {
        self.map.range(place.node).into()
    }

    pub fn codes(&self) -> Vec<&'static str> {
        self.diagnostics.iter().map(|it| it.code).collect()
    }

    /// What a hover says of the name that starts at `offset`.
    pub fn signature(&self, offset: usize) -> String {
        Ibal::signature(&self.linked, &|place| self.span(place).start == offset).unwrap().text
    }

    #[track_caller]
    pub fn program(&self) -> Program {
        prepare(&self.linked, &Request::default())
            .unwrap_or_else(|_| panic!("{:?}", self.diagnostics))
    }

    /// The line of `span`, with the span in «».
    pub fn quote(&self, span: &Span) -> String {
        let before = self.text[..span.start].rsplit('\n').next().unwrap().trim_start();
        let after = self.text[span.end..].split('\n').next().unwrap();
        format!("{before}«{}»{after}", &self.text[span.clone()])
    }

    /// The text after the edits, which are in its order.
    pub fn edited(&self, edits: &[Edit<Span>]) -> String {
        let mut text = self.text.clone();
        let line_start = |at: usize| self.text[..at].rfind('\n').map_or(0, |it| it + 1);
        let line_end = |at: usize| self.text[at..].find('\n').map_or(self.text.len(), |it| at + it);
        for edit in edits.iter().rev() {
            match edit {
                Edit::Replace(span, new) => text.replace_range(span.clone(), new),
                Edit::Remove(span) => text.replace_range(span.clone(), ""),
                Edit::InsertBefore(span, new) => text.insert_str(span.start, new),
                Edit::InsertAfter(span, new) => text.insert_str(span.end, new),
                Edit::InsertAbove(span, new) => {
                    text.insert_str(line_start(span.start), &format!("{new}\n"))
                }
                Edit::InsertBelow(span, new) => {
                    text.insert_str(line_end(span.end), &format!("\n{new}"))
                }
                Edit::WrapLines { .. } => panic!("IBAL makes no {edit:?}"),
            }
        }
        text
    }

    /// The lines that are new or changed.
    fn fixed(&self, edits: &[Edit<Span>]) -> String {
        let text = self.edited(edits);
        let changed = text.lines().filter(|&new| !self.text.lines().any(|old| old == new));
        let changed: Vec<_> = changed.map(str::trim).filter(|it| !it.is_empty()).collect();
        if changed.is_empty() { "(the line goes)".to_owned() } else { changed.join(" … ") }
    }
}

/// Draws each diagnostic with its related places, notes and the lines that each fix changes.
pub fn check(text: &str, expected: Expect) {
    let (file, mut out) = (File::new(text), String::new());
    for it in &file.diagnostics {
        writeln!(out, "{}[{}]: {}", it.severity.name(), it.code, it.message).unwrap();
        writeln!(out, "  {}", file.quote(&it.at)).unwrap();
        for related in &it.related {
            writeln!(out, "  {}  <- {}", file.quote(&related.at), related.message).unwrap();
        }
        for note in &it.notes {
            writeln!(out, "  = {note}").unwrap();
        }
        for fix in &it.fixes {
            let count = |file: &File| file.codes().iter().filter(|&&code| code == it.code).count();
            let fixed = File::new(&file.edited(&fix.edits));
            assert!(count(&fixed) < count(&file), "`{}` leaves\n{}", fix.title, fixed.text);
            writeln!(out, "  fix: {}", file.fixed(&fix.edits)).unwrap();
        }
    }
    expected.assert_eq(&out);
}

#[track_caller]
pub fn assert_codes(text: &str, expected: &[&str]) {
    assert_eq!(File::new(text).codes(), expected, "in {text}");
}

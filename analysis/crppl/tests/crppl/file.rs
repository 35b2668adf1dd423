//! Drives the language's steps as the editor layer does, and draws what a user would see.

use std::fmt::Write;
use std::ops::Range;
use std::sync::Arc;

use expect_test::Expect;
use surmise_core::{Diagnostic, Edit, Fix, Language, Place, SourceMap, codes};
use surmise_crppl::{Crppl, Linked};
use surmise_syntax::SyntaxNode;

type Span = Range<usize>;
type Unit = <Crppl as Language>::Unit;

pub struct File {
    pub text: String,
    pub units: Vec<Arc<Unit>>,
    pub linked: Linked,
    pub diagnostics: Vec<Diagnostic<Span>>,
    maps: Vec<(usize, SourceMap)>,
}

impl File {
    pub fn new(text: &str) -> Self {
        let parse = Crppl::INFO.syntax.parse(text);
        let (units, maps) = lower(&parse.root());
        let (mut checked, mut found) = (Vec::new(), Vec::new());
        for (index, (unit, context)) in units.iter().zip(Crppl::contexts(&units)).enumerate() {
            let (result, diagnostics) = Crppl::check(unit, &context);
            checked.push(Arc::new(result));
            found.extend(diagnostics.iter().map(|d| d.map(|node| node.in_unit(index))));
        }
        let (linked, errors) = Crppl::link(&units, &checked);
        let mut file = Self { text: text.into(), units, linked, diagnostics: Vec::new(), maps };
        file.diagnostics = (parse.errors.into_iter())
            .map(|error| Diagnostic::error(codes::SYNTAX_ERROR, error.range.into(), error.message))
            .chain(found.iter().chain(&errors).map(|d| d.map(|&place| file.span(place))))
            .collect();
        file.diagnostics.sort_by_key(|diagnostic| diagnostic.at.start);
        file
    }

    pub fn span(&self, place: Place) -> Span {
        let (start, map) = &self.maps[place.unit as usize];
        let range = Span::from(map.range(place.node));
        start + range.start..start + range.end
    }

    pub fn codes(&self) -> Vec<&'static str> {
        self.diagnostics.iter().map(|diagnostic| diagnostic.code).collect()
    }

    /// The line of `span`, with the span in «».
    fn quote(&self, span: &Span) -> String {
        let before = self.text[..span.start].rsplit('\n').next().unwrap().trim_start();
        let after = self.text[span.end..].split('\n').next().unwrap();
        format!("{before}«{}»{after}", &self.text[span.clone()])
    }

    pub fn fixed(&self, fix: &Fix<Edit<Span>>) -> String {
        let mut text = self.text.clone();
        for edit in fix.edits.iter().rev() {
            match edit {
                Edit::Replace(span, new) => text.replace_range(span.clone(), new),
                Edit::WrapLines { first, last, open, close } => {
                    text.insert_str(last.end, &format!(" {close}"));
                    text.insert_str(first.start, &format!("{open} "));
                }
                Edit::InsertBefore(span, new) => text.insert_str(span.start, new),
                Edit::InsertAbove(span, new) => text.insert_str(span.start, &format!("{new} ")),
                Edit::InsertAfter(span, new) | Edit::InsertBelow(span, new) => {
                    text.insert_str(span.end, &format!(" {new}"));
                }
                Edit::Remove(span) => text.replace_range(span.clone(), ""),
            }
        }
        text
    }
}

fn lower(root: &SyntaxNode) -> (Vec<Arc<Unit>>, Vec<(usize, SourceMap)>) {
    let children: Vec<_> = root.children_with_tokens().collect();
    let green = root.green();
    let green_children: Vec<_> = green.children().collect();
    let empty = Crppl::INFO.syntax.parse("").green;
    let lowered = Crppl::outline(root).into_iter().map(|outline| {
        let start =
            children.get(outline.children.start).map_or(0, |c| c.text_range().start().into());
        let own = green_children[outline.children].iter().map(|&child| child.to_owned());
        let root = SyntaxNode::new_root(empty.splice_children(0..0, own));
        let mut map = SourceMap::default();
        (Arc::new(Crppl::lower(outline.name.as_ref(), &root, &mut map)), (start, map))
    });
    lowered.unzip()
}

pub fn check(text: &str, expected: Expect) {
    let file = File::new(text);
    expected.assert_eq(&draw(&file, &file.diagnostics));
}

/// Draws each diagnostic with its related places, notes and the lines that each fix changes.
pub fn draw(file: &File, diagnostics: &[Diagnostic<Span>]) -> String {
    let (text, mut out) = (&file.text, String::new());
    for d in diagnostics {
        writeln!(out, "{}[{}]: {}", d.severity.name(), d.code, d.message).unwrap();
        writeln!(out, "  {}", file.quote(&d.at)).unwrap();
        for related in &d.related {
            writeln!(out, "  {}  <- {}", file.quote(&related.at), related.message).unwrap();
        }
        for note in &d.notes {
            writeln!(out, "  = {note}").unwrap();
        }
        for fix in &d.fixes {
            let fixed = file.fixed(fix);
            let changed = fixed.lines().zip(text.lines()).filter(|(new, old)| new != old);
            let changed: Vec<_> = changed.map(|(new, _)| new.trim()).collect();
            writeln!(out, "  fix: {}: {}", fix.title, changed.join(" … ")).unwrap();
        }
    }
    out
}

#[track_caller]
pub fn assert_codes(text: &str, expected: &[&str]) {
    assert_eq!(File::new(text).codes(), expected, "in {text}");
}

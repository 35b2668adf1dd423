//! Drives the language's steps as the editor layer does, and draws what a user would see.

use std::fmt::Write;
use std::ops::Range;
use std::sync::Arc;
use std::time::Duration;

use expect_test::Expect;
use surmise_core::{
    Budget, CancelToken, Diagnostic, Edit, Language, Limits, Place, Request, SourceMap, codes,
};
use surmise_pbc::description::{Description, Head, Law, Time};
use surmise_pbc::formula::{Formula, Formulas, Node};
use surmise_pbc::{Ground, Linked, Pbc};

type Span = Range<usize>;

/// Declarations that most tests share. They give no diagnostic.
pub const HOUSE: &str = "\
:- sorts room. :- objects hall, attic :: room.
:- constants at :: inertialFluent(room); lit :: simpleFluent; count :: simpleFluent(0..2);
  dark :: sdFluent; old :: rigid; go(room), wait :: exogenousAction; works :: pf; start :: initpf.
caused works = {true: 0.9, false: 0.1}. caused start = {true: 0.5, false: 0.5}.
";

/// No test waits for its clock.
pub fn budget() -> Budget {
    let limits = Limits { time: Duration::from_secs(600), memory_bytes: 512 << 20 };
    Budget::new(limits, CancelToken::default())
}

pub struct File {
    pub text: String,
    pub linked: Linked,
    pub diagnostics: Vec<Diagnostic<Span>>,
    map: SourceMap,
}

impl File {
    pub fn new(text: &str) -> Self {
        let (parse, mut map) = (Pbc::INFO.syntax.parse(text), SourceMap::default());
        let unit = Arc::new(Pbc::lower(None, &parse.root(), &mut map));
        let (checked, found) = Pbc::check(&unit, &());
        let (linked, _) = Pbc::link(&[unit], &[Arc::new(checked)]);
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

    #[track_caller]
    pub fn ground<T>(&self, request: &Request, work: impl FnOnce(Ground<'_>) -> T) -> T {
        let outcome = self.linked.with_ground(request, &budget(), work);
        outcome.unwrap_or_else(|it| panic!("{it:?}: {:?}", self.diagnostics)).unwrap()
    }

    /// The line of `span`, with the span in «».
    pub fn quote(&self, span: &Span) -> String {
        let before = self.text[..span.start].rsplit('\n').next().unwrap().trim_start();
        let after = self.text[span.end..].split('\n').next().unwrap();
        format!("{before}«{}»{after}", &self.text[span.clone()])
    }

    pub fn draw(&self, diagnostic: &Diagnostic<Span>) -> String {
        let Diagnostic { at, code, message, fixes, .. } = diagnostic;
        let mut text = format!("{}\n    {code}: {message}\n", self.quote(at));
        for fix in fixes {
            _ = writeln!(text, "    {}: {}", fix.title, self.fixed(&fix.edits));
        }
        text
    }

    /// The lines that are new.
    fn fixed(&self, edits: &[Edit<Span>]) -> String {
        let mut text = self.text.clone();
        for edit in edits.iter().rev() {
            match edit {
                Edit::Replace(span, new) => text.replace_range(span.clone(), new),
                Edit::Remove(span) => text.replace_range(span.clone(), ""),
                Edit::InsertBefore(span, new) => text.insert_str(span.start, new),
                Edit::InsertAfter(span, new) => text.insert_str(span.end, new),
                Edit::InsertAbove(span, new) => text.insert_str(span.start, &format!("{new}\n")),
                Edit::InsertBelow(span, new) => text.insert_str(span.end, &format!("\n{new}")),
                Edit::WrapLines { .. } => panic!("pBC+ makes no {edit:?}"),
            }
        }
        let new = text.lines().filter(|&it| self.text.lines().all(|old| old != it));
        new.map(str::trim).collect::<Vec<_>>().join(" ")
    }
}

/// Each text, after [`HOUSE`], must have exactly one diagnostic.
#[track_caller]
pub fn check_each(texts: &[&str], expected: Expect) {
    let report = |text: &&str| {
        let file = File::new(&format!("{HOUSE}{text}"));
        assert_eq!(file.diagnostics.len(), 1, "{text}\nhas {:#?}", file.diagnostics);
        file.draw(&file.diagnostics[0])
    };
    expected.assert_eq(&texts.iter().map(report).collect::<String>());
}

#[track_caller]
pub fn assert_codes(text: &str, codes: &[&str]) {
    let file = File::new(&format!("{HOUSE}{text}"));
    assert_eq!(file.codes(), codes, "{text}\nhas {:#?}", file.diagnostics);
}

/// With its parts in the order of their text.
pub fn formula_text(formula: Formula, description: &Description, formulas: &Formulas) -> String {
    let part = |&it: &Formula| match &formulas[it] {
        Node::And(_) | Node::Or(_) => format!("({})", formula_text(it, description, formulas)),
        _ => formula_text(it, description, formulas),
    };
    let mut parts: Vec<_> = formulas[formula].parts().iter().map(part).collect();
    parts.sort();
    match &formulas[formula] {
        _ if formula == Formula::TRUE => "true".to_owned(),
        _ if formula == Formula::FALSE => "false".to_owned(),
        Node::Atom(atom) => description.text([*atom]),
        Node::Not(_) => format!("-{}", parts[0]),
        Node::And(_) => parts.join(" & "),
        Node::Or(_) => parts.join(" | "),
    }
}

pub fn law_text(law: &Law, description: &Description, formulas: &Formulas) -> String {
    let formula = |it| formula_text(it, description, formulas);
    let mut text = match &law.head {
        Head::False => "false".to_owned(),
        Head::All(atoms) => description.text(atoms.iter().copied()),
        Head::Choice(atoms) => format!("{{{}}}", description.text(atoms.iter().copied())),
    };
    if law.body != Formula::TRUE {
        text += &format!(" if {}", formula(law.body));
    }
    match law.time {
        Time::Static => text,
        Time::Action => text + "  [action]",
        Time::Initially => text + "  [initially]",
        Time::After(earlier) => format!("{text} after {}", formula(earlier)),
    }
}

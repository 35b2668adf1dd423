//! From the syntax tree to a ground [`crate::description::Description`]. A declaration holds for
//! the whole file, so the file is one unit.
//!
//! `lower` gives the file as it is written, `check` a model with names and types, and `ground` its
//! instances.

mod check;
mod faults;
mod ground;
mod hir;
mod hover;
mod inquiry;
pub(crate) mod kinds;
mod lower;
mod meter;
mod model;
mod names;
mod operators;
mod order;
mod request;
mod run;
mod sorts;
mod term;

use std::sync::Arc;

use surmise_core::{
    Budget, Diagnostic, Evaluation, Explained, Export, Files, Graph, Inquiry, Language,
    LanguageInfo, Measure, Name, NodeId, Place, Question, Request, Runnable, Signature, SourceMap,
    Subject, UnitOutline, WrongCall,
};
use surmise_syntax::{SyntaxNode, TextRange};

use self::check::{Findings, Selection};
use self::hir::File;
use self::hover::Hovers;
use self::meter::Meter;
use self::request::Prepared;
pub use self::run::{Failure, Ground};

pub struct Pbc;

#[derive(Debug, PartialEq, Eq)]
pub struct Checked {
    hovers: Hovers,
    has_errors: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Linked {
    file: Arc<File>,
    checked: Arc<Checked>,
}

impl Linked {
    /// Grounds the description as `request` has it, and runs `work` on that.
    pub fn with_ground<T>(
        &self,
        request: &Request,
        budget: &Budget,
        work: impl FnOnce(Ground<'_>) -> T,
    ) -> Result<Result<T, Failure>, WrongCall> {
        run::with_ground(&Prepared::new(self.sound()?, request)?, request.beliefs, budget, work)
    }

    fn sound(&self) -> Result<&File, WrongCall> {
        match self.checked.has_errors {
            true => Err(WrongCall("the description has errors, so it cannot run".into())),
            false => Ok(&self.file),
        }
    }
}

impl Language for Pbc {
    const INFO: LanguageInfo = LanguageInfo {
        id: "pbc",
        name: "pBC+",
        extension: "pbc",
        syntax: &surmise_syntax::pbc::SYNTAX,
    };
    const EXPORTS: &[&str] = &[run::LPMLN, run::DOT];

    type Unit = File;
    type Context = ();
    type Checked = Checked;
    type Program = Linked;

    fn outline(root: &SyntaxNode) -> Vec<UnitOutline> {
        vec![UnitOutline { name: None, children: 0..root.green().children().len() }]
    }

    fn lower(_name: Option<&Name>, root: &SyntaxNode, map: &mut SourceMap) -> File {
        lower::file(root, map)
    }

    fn contexts(units: &[Arc<File>]) -> Vec<()> {
        vec![(); units.len()]
    }

    fn check(file: &File, (): &()) -> (Checked, Vec<Diagnostic<NodeId>>) {
        let Findings { model, diagnostics, .. } =
            Meter::for_keystroke(|meter| check::check(file, &Selection::default(), meter));
        let has_errors = file.has_syntax_error || diagnostics.iter().any(Diagnostic::is_error);
        (Checked { hovers: Hovers::of(&model, file), has_errors }, diagnostics)
    }

    fn link(units: &[Arc<File>], checked: &[Arc<Checked>]) -> (Linked, Vec<Diagnostic<Place>>) {
        (Linked { file: units[0].clone(), checked: checked[0].clone() }, Vec::new())
    }

    fn runnables(linked: &Linked) -> Vec<Runnable<Place>> {
        let Ok(file) = linked.sound() else { return Vec::new() };
        let runnable = |(query, label): (&hir::Query, Name)| Runnable {
            at: query.at.in_unit(0),
            title: "Run".to_owned(),
            request: Request { query: Some(label.into()), ..Request::default() },
        };
        file.queries.iter().zip(check::labels(file)).map(runnable).collect()
    }

    fn signature(linked: &Linked, is_asked: &dyn Fn(Place) -> bool) -> Option<Signature> {
        linked.checked.hovers.at(is_asked)
    }

    fn evaluate(
        linked: &Linked,
        request: &Request,
        _files: &dyn Files,
        budget: &Budget,
    ) -> Result<Evaluation, WrongCall> {
        run::evaluate(linked.sound()?, request, budget)
    }

    fn explain(
        linked: &Linked,
        question: &Question,
        request: &Request,
        _files: &dyn Files,
        budget: &Budget,
    ) -> Result<Explained, WrongCall> {
        run::explain(linked.sound()?, question, request, budget)
    }

    fn measure(
        linked: &Linked,
        subjects: &[Subject],
        request: &Request,
        _files: &dyn Files,
        budget: &Budget,
    ) -> Vec<Measure> {
        let measures =
            linked.sound().and_then(|file| run::measure(file, subjects, request, budget));
        measures.unwrap_or_else(|WrongCall(why)| vec![Measure::Invalid(why); subjects.len()])
    }

    fn inquiry(
        root: &SyntaxNode,
        range: TextRange,
        expression: &str,
    ) -> Result<Inquiry, WrongCall> {
        inquiry::inquiry(root, range, expression)
    }

    fn graph(linked: &Linked, most: usize, request: &Request, budget: &Budget) -> Option<Graph> {
        run::graph(linked.sound().ok()?, most, request, budget)
    }

    fn export(
        linked: &Linked,
        target: &str,
        request: &Request,
        budget: &Budget,
    ) -> Result<Export, WrongCall> {
        run::export(linked.sound()?, target, request, budget)
    }
}

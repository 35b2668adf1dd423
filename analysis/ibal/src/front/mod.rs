//! From the syntax tree to a [`crate::program::Program`]. Each definition sees all those before
//! it, so the whole file is one unit.

mod coverage;
mod emit;
mod hir;
mod infer;
mod lower;
mod request;
mod selection;
mod spelling;
mod subexpressions;
mod types;

use std::sync::Arc;

use rustc_hash::FxHashSet;
use surmise_core::{
    Budget, Diagnostic, Evaluation, Explained, Files, Inquiry, Language, LanguageInfo, Measure,
    Name, NodeId, Place, Question, Request, Runnable, Signature, SourceMap, Subject, UnitOutline,
    WrongCall, wording,
};
use surmise_syntax::{SyntaxNode, TextRange};

use self::hir::{File, ItemKind, Role};
use self::infer::Typing;
pub use self::request::{Draft, Wanted, prepare};
pub use self::selection::watched;
use self::types::Printer;
use crate::codes::REDUNDANT_OBSERVATION;
use crate::program::VariableId;

/// How much of a type a hover spells out.
const SIGNATURE_WIDTH: usize = 400;

pub struct Ibal;

#[derive(Debug, PartialEq, Eq)]
pub struct Checked {
    typing: Typing,
    /// The observations whose pattern matches everything.
    redundant: FxHashSet<NodeId>,
    has_errors: bool,
}

#[derive(Debug, PartialEq, Eq)]
pub struct Linked {
    file: Arc<File>,
    checked: Arc<Checked>,
}

impl Language for Ibal {
    const INFO: LanguageInfo = LanguageInfo {
        id: "ibal",
        name: "IBAL",
        extension: "ibal",
        syntax: &surmise_syntax::ibal::SYNTAX,
    };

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
        let (typing, mut diagnostics) = infer::infer(file, &file.bindings, None, None);
        diagnostics.extend_from_slice(&file.diagnostics);
        diagnostics.retain(|_| file.is_balanced);
        diagnostics.sort_by_key(|it| it.at);
        let redundant = diagnostics.iter().filter(|it| it.code == REDUNDANT_OBSERVATION);
        let redundant = redundant.map(|it| it.at).collect();
        let has_errors = file.has_syntax_error || diagnostics.iter().any(Diagnostic::is_error);
        (Checked { typing, redundant, has_errors }, diagnostics)
    }

    fn link(units: &[Arc<File>], checked: &[Arc<Checked>]) -> (Linked, Vec<Diagnostic<Place>>) {
        (Linked { file: units[0].clone(), checked: checked[0].clone() }, Vec::new())
    }

    fn runnables(Linked { file, checked }: &Linked) -> Vec<Runnable<Place>> {
        if checked.has_errors || file.items.is_empty() && file.result.is_none() {
            return Vec::new();
        }
        let parameter = file.items.iter().find(|it| matches!(it.kind, ItemKind::Parameter(..)));
        let runnable = |at: NodeId, title: &str, learn| Runnable {
            at: at.in_unit(0),
            title: title.to_owned(),
            request: Request { learn, ..Request::default() },
        };
        let learn = parameter.map(|parameter| runnable(parameter.at, "Learn", true));
        [runnable(file.at, "Run", false)].into_iter().chain(learn).collect()
    }

    fn signature(linked: &Linked, is_asked: &dyn Fn(Place) -> bool) -> Option<Signature> {
        let Linked { file, checked } = linked;
        let bindings = file.bindings.iter().map(|it| it.at).zip((0..).map(VariableId));
        let (at, variable) =
            bindings.chain(file.uses.iter().copied()).find(|(at, _)| is_asked(at.in_unit(0)))?;
        let (binding, typing) = (&file.bindings[variable.0 as usize], &checked.typing);
        let text = match binding.role {
            Role::Parameter { branches } => {
                format!("param {}  // {}", binding.name, wording::count(branches, "outcome"))
            }
            _ => {
                let mut printer = Printer::new(&typing.types, &file.declared, SIGNATURE_WIDTH);
                format!(
                    "{} : {}",
                    binding.name,
                    printer.print(typing.of_variable[variable.0 as usize])
                )
            }
        };
        let [at, definition] = [at, binding.at].map(|it| it.in_unit(0));
        Some(Signature { at, definition, text, remarks: Vec::new() })
    }

    fn evaluate(
        linked: &Linked,
        request: &Request,
        _files: &dyn Files,
        budget: &Budget,
    ) -> Result<Evaluation, WrongCall> {
        let mut evaluation = crate::evaluate(&prepare(linked, request)?, request, budget);
        // The static warning names the cause, so it is not to be replaced.
        evaluation.diagnostics.retain(|it| {
            it.code != REDUNDANT_OBSERVATION || !linked.checked.redundant.contains(&it.at.node)
        });
        Ok(evaluation)
    }

    fn explain(
        linked: &Linked,
        question: &Question,
        request: &Request,
        _files: &dyn Files,
        budget: &Budget,
    ) -> Result<Explained, WrongCall> {
        crate::explain::explain(&prepare(linked, request)?, question, request, budget)
    }

    fn measure(
        linked: &Linked,
        subjects: &[Subject],
        request: &Request,
        _files: &dyn Files,
        budget: &Budget,
    ) -> Vec<Measure> {
        crate::measure::measure(linked, subjects, request, budget)
    }

    fn inquiry(
        root: &SyntaxNode,
        range: TextRange,
        expression: &str,
    ) -> Result<Inquiry, WrongCall> {
        selection::inquiry(root, range, expression)
    }
}

/// Each suggestion looks at every name, so a file gets only so many.
#[derive(Default)]
struct Suggestions {
    made: usize,
}

impl Suggestions {
    const MOST: usize = 200;

    fn is_spent(&self) -> bool {
        self.made > Self::MOST
    }

    fn closest<'c>(&mut self, wrong: &str, all: impl Iterator<Item = &'c str>) -> Option<&'c str> {
        self.made += 1;
        (!self.is_spent()).then(|| wording::closest(wrong, all))?
    }
}

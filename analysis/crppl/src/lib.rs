//! CRPPL: from the syntax tree to a resolved, typed [`program::Program`], which is compiled for each
//! question, listed as a recursive Markov chain, solved and reported.
//!
//! Each function and constant is a unit, and so are the top-level statements together. Names are
//! checked unit by unit. Types and unguarded observations depend on the whole file, so a unit's
//! check only gathers what `link` needs to settle them.

mod check;
mod code;
mod compile;
mod constraints;
mod context;
mod definitions;
mod engine;
mod evaluate;
mod explain;
mod export;
mod fixes;
mod guard;
mod inquiry;
mod link;
mod lower;
mod measure;
mod names;
mod number;
pub mod program;
mod report;
mod request;
mod resolve;
mod runnables;
mod types;
mod unit;
mod vocabulary;
mod wrap;

use std::sync::Arc;

use surmise_core::{
    Budget, Diagnostic, Evaluation, Explained, Export, Files, Inquiry, Language, LanguageInfo,
    Measure, Name, NodeId, Place, Question, Request, Runnable, SourceMap, Subject, UnitOutline,
    WrongCall, split_definitions,
};
use surmise_syntax::{SyntaxNode, TextRange};

pub use link::Linked;
pub use request::prepare;

pub mod codes {
    use surmise_core::Code;

    pub const UNDEFINED_VARIABLE: Code = "undefined-variable";
    pub const UNDEFINED_FUNCTION: Code = "undefined-function";
    pub const WRONG_ARITY: Code = "wrong-arity";
    pub const DUPLICATE_DEFINITION: Code = "duplicate-definition";
    pub const TYPE_ERROR: Code = "type-error";
    pub const OBSERVE_OUTSIDE_QUERY: Code = "observe-outside-query";
    pub const UNUSED_VARIABLE: Code = "unused-variable";
    pub const ILLEGAL_QUERY: Code = "illegal-query";
    pub const UNDECIDED_QUERY: Code = "undecided-query";
    pub const RUNTIME_ERROR: Code = "runtime-error";
    pub const INVALID_PROBABILITY: Code = "invalid-probability";
    pub const UNREACHABLE_CODE: Code = "unreachable-code";
    pub const REDUNDANT_OBSERVATION: Code = "redundant-observation";
    pub const MAY_DIVERGE: Code = "may-diverge";
}

pub struct Crppl;

impl Language for Crppl {
    const INFO: LanguageInfo = LanguageInfo {
        id: "crppl",
        name: "CRPPL",
        extension: "crppl",
        syntax: &surmise_syntax::crppl::SYNTAX,
    };
    const EXPORTS: &[&str] = &[export::TARGET];

    type Unit = unit::Unit;
    type Context = context::Context;
    type Checked = check::Checked;
    type Program = Linked;

    fn outline(root: &SyntaxNode) -> Vec<UnitOutline> {
        split_definitions(root, lower::unit_name)
    }

    fn lower(name: Option<&Name>, root: &SyntaxNode, map: &mut SourceMap) -> Self::Unit {
        match name {
            Some(_) => lower::definition(root, map),
            None => lower::top_level(root, map),
        }
    }

    fn contexts(units: &[Arc<Self::Unit>]) -> Vec<Self::Context> {
        context::contexts(units)
    }

    fn check(
        unit: &Self::Unit,
        context: &Self::Context,
    ) -> (Self::Checked, Vec<Diagnostic<NodeId>>) {
        check::check(unit, context)
    }

    fn link(
        units: &[Arc<Self::Unit>],
        checked: &[Arc<Self::Checked>],
    ) -> (Linked, Vec<Diagnostic<Place>>) {
        link::link(units, checked)
    }

    fn runnables(linked: &Linked) -> Vec<Runnable<Place>> {
        linked.program.as_deref().map(runnables::runnables).unwrap_or_default()
    }

    fn evaluate(
        program: &Linked,
        request: &Request,
        _files: &dyn Files,
        budget: &Budget,
    ) -> Result<Evaluation, WrongCall> {
        evaluate::evaluate(program, request, budget)
    }

    fn explain(
        program: &Linked,
        question: &Question,
        request: &Request,
        _files: &dyn Files,
        budget: &Budget,
    ) -> Result<Explained, WrongCall> {
        explain::explain(program, question, request, budget)
    }

    fn measure(
        program: &Linked,
        subjects: &[Subject],
        request: &Request,
        _files: &dyn Files,
        budget: &Budget,
    ) -> Vec<Measure> {
        measure::measure(program, subjects, request, budget)
    }

    fn inquiry(
        root: &SyntaxNode,
        range: TextRange,
        expression: &str,
    ) -> Result<Inquiry, WrongCall> {
        inquiry::inquiry(root, range, expression)
    }

    fn export(
        program: &Linked,
        _target: &str,
        request: &Request,
        budget: &Budget,
    ) -> Result<Export, WrongCall> {
        export::export(program, request, budget)
    }
}

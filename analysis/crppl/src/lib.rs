//! CRPPL: from the syntax tree to a resolved, typed [`program::Program`], with the diagnostics
//! that need no inference.
//!
//! Each function and constant is a unit, and so are the top-level statements together. Names are
//! checked unit by unit. Types and unguarded observations depend on the whole file, so a unit's
//! check only gathers what `link` needs to settle them.

mod check;
mod constraints;
mod context;
mod definitions;
mod guard;
mod link;
mod lower;
pub mod program;
mod request;
mod resolve;
mod types;
mod unit;
mod wrap;

use std::sync::Arc;

use surmise_core::{
    Budget, Diagnostic, Evaluation, Files, Language, LanguageInfo, Name, NodeId, Place, Request,
    Runnable, SourceMap, UnitOutline, WrongCall, split_definitions,
};
use surmise_syntax::SyntaxNode;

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
}

pub struct Crppl;

impl Language for Crppl {
    const INFO: LanguageInfo = LanguageInfo {
        id: "crppl",
        name: "CRPPL",
        extension: "crppl",
        syntax: &surmise_syntax::crppl::SYNTAX,
    };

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

    fn runnables(_program: &Linked) -> Vec<Runnable<Place>> {
        Vec::new()
    }

    /// Validates the request. There is no inference engine, so there are no answers.
    fn evaluate(
        program: &Linked,
        request: &Request,
        _files: &dyn Files,
        _budget: &Budget,
    ) -> Result<Evaluation, WrongCall> {
        prepare(program, request).map(|_| Evaluation::default())
    }
}

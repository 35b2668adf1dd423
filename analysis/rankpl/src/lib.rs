//! RankPL: checks by reading, and evaluation most plausible first.
//!
//! A unit is lowered to [`hir`] and checked alone. An evaluation compiles all units to [`code`],
//! which the [`engine`] runs once for each window that [`search`] tries.

mod builtin;
mod check;
mod code;
pub mod codes;
mod compile;
mod constant;
mod engine;
mod explain;
mod hir;
mod inquiry;
mod lower;
mod measure;
mod names;
mod program;
mod report;
mod search;
mod value;
mod vocabulary;

use std::sync::Arc;

use surmise_core::{
    Budget, Diagnostic, Evaluation, Explained, Files, Inquiry, Language, LanguageInfo, Measure,
    Name, NodeId, Place, Question, Request, Runnable, SourceMap, Subject, UnitOutline, WrongCall,
    split_definitions,
};
use surmise_syntax::ast::AstNode;
use surmise_syntax::rankpl::{SYNTAX, ast};
use surmise_syntax::{SyntaxNode, TextRange};

use search::Goal;

pub struct RankPl;

impl Language for RankPl {
    const INFO: LanguageInfo =
        LanguageInfo { id: "rankpl", name: "RankPL", extension: "rpl", syntax: &SYNTAX };

    type Unit = hir::Unit;
    type Context = check::Context;
    type Checked = ();
    type Program = program::Program;

    fn outline(root: &SyntaxNode) -> Vec<UnitOutline> {
        split_definitions(root, |node| {
            let name = ast::Definition::cast(node.clone())?.name();
            Some(name.map_or_else(Name::default, |name| name.text().into()))
        })
    }

    fn lower(name: Option<&Name>, root: &SyntaxNode, map: &mut SourceMap) -> Self::Unit {
        lower::unit(name, root, map)
    }

    fn contexts(units: &[Arc<Self::Unit>]) -> Vec<Self::Context> {
        check::contexts(units)
    }

    fn check(unit: &Self::Unit, context: &Self::Context) -> ((), Vec<Diagnostic<NodeId>>) {
        ((), check::unit(unit, context))
    }

    fn link(units: &[Arc<Self::Unit>], _: &[Arc<()>]) -> (Self::Program, Vec<Diagnostic<Place>>) {
        program::link(units)
    }

    fn runnables(program: &Self::Program) -> Vec<Runnable<Place>> {
        let runnable = |at| Runnable { at, title: "Run".to_owned(), request: Request::default() };
        program.start().map(runnable).into_iter().collect()
    }

    fn evaluate(
        program: &Self::Program,
        request: &Request,
        files: &dyn Files,
        budget: &Budget,
    ) -> Result<Evaluation, WrongCall> {
        check_request(request)?;
        Ok(report::evaluate(program, Goal::Ranks(request.ranks), request.beliefs, files, budget))
    }

    fn preview(program: &Self::Program, files: &dyn Files, budget: &Budget) -> Evaluation {
        let Evaluation { beliefs, stop, steps, .. } =
            report::evaluate(program, Goal::Glimpse, true, files, budget);
        Evaluation { beliefs, stop, steps, ..Evaluation::default() }
    }

    fn explain(
        program: &Self::Program,
        question: &Question,
        request: &Request,
        files: &dyn Files,
        budget: &Budget,
    ) -> Result<Explained, WrongCall> {
        check_request(request)?;
        explain::explain(program, question, files, budget)
    }

    fn measure(
        program: &Self::Program,
        subjects: &[Subject],
        request: &Request,
        files: &dyn Files,
        budget: &Budget,
    ) -> Vec<Measure> {
        match check_request(request) {
            Ok(()) => measure::measure(program, subjects, files, budget),
            Err(WrongCall(reason)) => vec![Measure::Invalid(reason); subjects.len()],
        }
    }

    fn inquiry(
        root: &SyntaxNode,
        range: TextRange,
        expression: &str,
    ) -> Result<Inquiry, WrongCall> {
        inquiry::inquiry(root, range, expression)
    }
}

fn check_request(request: &Request) -> Result<(), WrongCall> {
    let foreign = [
        (!request.show.is_empty(), "expressions to show: the answer is what it returns"),
        (request.query.is_some(), "labelled queries"),
        (!request.set.is_empty(), "named constants to set"),
    ];
    match foreign.iter().find(|(asked, _)| *asked) {
        Some((_, what)) => Err(WrongCall(format!("a RankPL program has no {what}"))),
        None => Ok(()),
    }
}

//! What a language gives the editor layer.

use std::fmt::Debug;
use std::ops::Range;
use std::sync::Arc;

use surmise_syntax::{Syntax, SyntaxNode, TextRange};

use crate::names::Naming;
use crate::vocabulary::Vocabulary;
use crate::{
    Budget, Diagnostic, Evaluation, Explained, Files, Graph, Inquiry, Measure, Name, NodeId, Place,
    Question, Request, Runnable, SourceMap, Stop, Subject, WrongCall,
};

pub struct LanguageInfo {
    /// The id that editors and `--language` use.
    pub id: &'static str,
    pub name: &'static str,
    pub extension: &'static str,
    pub syntax: &'static Syntax,
}

/// A language, as a pipeline of pure steps. The editor layer caches each step, and runs it again
/// only when its inputs differ. So nothing that a step returns may hold an offset.
///
/// A file is cut into *units*, such as functions. Each is lowered and checked alone; `link` then
/// does what needs them all.
pub trait Language: Naming + Vocabulary + 'static {
    const INFO: LanguageInfo;
    /// The targets that [`Self::export`] writes.
    const EXPORTS: &[&str] = &[];

    type Unit: Debug + Eq + Send + Sync;
    /// What a unit's check needs to know about the other units, and no more.
    type Context: Debug + Eq + Send + Sync;
    /// What a unit's check tells `link`.
    type Checked: Debug + Eq + Send + Sync;
    type Program: Debug + Eq + Send + Sync;

    /// The units of a file. There is at least one.
    fn outline(root: &SyntaxNode) -> Vec<UnitOutline>;

    /// Lowers a unit. `root` holds the unit's stretch of the file and nothing else.
    fn lower(name: Option<&Name>, root: &SyntaxNode, map: &mut SourceMap) -> Self::Unit;

    /// One context for each unit.
    fn contexts(units: &[Arc<Self::Unit>]) -> Vec<Self::Context>;

    fn check(
        unit: &Self::Unit,
        context: &Self::Context,
    ) -> (Self::Checked, Vec<Diagnostic<NodeId>>);

    fn link(
        units: &[Arc<Self::Unit>],
        checked: &[Arc<Self::Checked>],
    ) -> (Self::Program, Vec<Diagnostic<Place>>);

    fn runnables(program: &Self::Program) -> Vec<Runnable<Place>>;

    /// What reading alone tells of the name at a place that `is_asked`. The program may have errors.
    fn signature(_program: &Self::Program, _is_asked: &dyn Fn(Place) -> bool) -> Option<Signature> {
        None
    }

    /// Runs a program that has no static error.
    fn evaluate(
        program: &Self::Program,
        request: &Request,
        files: &dyn Files,
        budget: &Budget,
    ) -> Result<Evaluation, WrongCall>;

    /// The beliefs of a program with static errors that do not depend on the broken parts.
    fn preview(_program: &Self::Program, _files: &dyn Files, _budget: &Budget) -> Evaluation {
        Evaluation::default()
    }

    /// Explains an outcome of the run that `request` asks for. The program has no static error.
    fn explain(
        program: &Self::Program,
        question: &Question,
        request: &Request,
        files: &dyn Files,
        budget: &Budget,
    ) -> Result<Explained, WrongCall>;

    /// One figure for each subject, from as few runs as will do. The program has no error.
    fn measure(
        program: &Self::Program,
        subjects: &[Subject],
        request: &Request,
        files: &dyn Files,
        budget: &Budget,
    ) -> Vec<Measure>;

    /// How to answer `expression` at `range`, which is either its own text or an empty cursor.
    /// The file has no syntax error, but the expression may be anything.
    fn inquiry(root: &SyntaxNode, range: TextRange, expression: &str)
    -> Result<Inquiry, WrongCall>;

    /// The first `most` states of a program that has no static error, if it is a transition system.
    fn graph(
        _program: &Self::Program,
        _most: usize,
        _request: &Request,
        _budget: &Budget,
    ) -> Option<Graph> {
        None
    }

    /// Translates a program that has no static error. `target` is one of [`Self::EXPORTS`].
    fn export(
        _program: &Self::Program,
        target: &str,
        _request: &Request,
        _budget: &Budget,
    ) -> Result<Export, WrongCall> {
        Err(WrongCall(format!("{} programs cannot be exported to `{target}`", Self::INFO.name)))
    }
}

/// A name with its type, for a hover.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Signature {
    pub at: Place,
    /// Where the name is bound.
    pub definition: Place,
    /// One line in the language's own syntax.
    pub text: String,
    pub remarks: Vec<Remark>,
}

/// A paragraph below a signature.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Remark {
    /// Markdown.
    pub text: String,
    /// Lines in the language's own syntax, which follow the text.
    pub code: Vec<String>,
}

/// A program in another form.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Export {
    /// `None` after an error or a stop, since a part of a program is of no use.
    pub text: Option<String>,
    pub diagnostics: Vec<Diagnostic<Place>>,
    pub stop: Option<Stop>,
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct UnitOutline {
    /// Identifies the unit from one edit to the next. The top level has none.
    pub name: Option<Name>,
    /// The unit's stretch of the file, as indices of the root's nodes and tokens.
    pub children: Range<usize>,
}

/// The top level as the first unit, then one unit for each node that `name_of` names.
///
/// The top level's stretch runs from its first node to its last, so it may hold definitions,
/// which its lowering must pass over.
pub fn split_definitions(
    root: &SyntaxNode,
    name_of: impl Fn(&SyntaxNode) -> Option<Name>,
) -> Vec<UnitOutline> {
    let mut units = vec![UnitOutline { name: None, children: 0..0 }];
    for node in root.children() {
        let children = node.index()..node.index() + 1;
        match name_of(&node) {
            name @ Some(_) => units.push(UnitOutline { name, children }),
            None if units[0].children.is_empty() => units[0].children = children,
            None => units[0].children.end = children.end,
        }
    }
    units
}

//! A [`Language`] with its types erased, so that one set of queries serves every language.

use std::any::Any;
use std::marker::PhantomData;
use std::sync::Arc;

use surmise_core::{
    AnswerKind, Budget, Diagnostic, Evaluation, Explained, Export, Files, Graph, Inquiry, Language,
    LanguageInfo, Measure, Name, NodeId, Place, Question, Request, Runnable, Signature, SourceMap,
    Subject, UnitOutline, WrongCall,
};
use surmise_syntax::{SyntaxNode, TextRange};

use crate::LanguageId;
use crate::assist::Glossary;
use crate::expectations::Measures;
use crate::lexicon::Lexicon;

/// A unit, context or program of some language. It compares as the value inside does, which is
/// what lets the database stop at a step whose result is the same.
#[derive(Clone)]
pub(crate) struct Erased(Arc<dyn Value>);

trait Value: Any + Send + Sync {
    fn equals(&self, other: &dyn Any) -> bool;
}

impl<T: Any + Eq + Send + Sync> Value for T {
    fn equals(&self, other: &dyn Any) -> bool {
        other.downcast_ref() == Some(self)
    }
}

impl Erased {
    fn new(value: impl Value) -> Self {
        Self(Arc::new(value))
    }

    fn get<T: Value>(&self) -> Arc<T> {
        let any: Arc<dyn Any + Send + Sync> = self.0.clone();
        any.downcast().expect("a value goes back to the language that made it")
    }

    fn get_all<T: Value>(values: &[Self]) -> Vec<Arc<T>> {
        values.iter().map(Self::get).collect()
    }
}

impl PartialEq for Erased {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.0, &other.0) || Value::equals(&*self.0, &*other.0)
    }
}

/// The steps of [`Language`], one for one.
pub(crate) trait AnyLanguage: Sync {
    fn info(&self) -> LanguageInfo;
    fn lexicon(&self) -> Lexicon;
    fn glossary(&self) -> Glossary;
    fn outline(&self, root: &SyntaxNode) -> Vec<UnitOutline>;
    fn lower(&self, name: Option<&Name>, root: &SyntaxNode, map: &mut SourceMap) -> Erased;
    fn contexts(&self, units: &[Erased]) -> Vec<Erased>;
    fn check(&self, unit: &Erased, context: &Erased) -> (Erased, Vec<Diagnostic<NodeId>>);
    fn link(&self, units: &[Erased], checked: &[Erased]) -> (Erased, Vec<Diagnostic<Place>>);
    fn runnables(&self, program: &Erased) -> Vec<Runnable<Place>>;
    fn signature(&self, program: &Erased, is_asked: &dyn Fn(Place) -> bool) -> Option<Signature>;
    fn evaluate(&self, program: &Erased, request: &Request, world: World<'_>) -> Evaluated;
    fn preview(&self, program: &Erased, world: World<'_>) -> Evaluation;
    fn explain(
        &self,
        program: &Erased,
        question: &Question,
        request: &Request,
        world: World<'_>,
    ) -> Result<Explained, WrongCall>;
    fn measure(
        &self,
        program: &Erased,
        subjects: &[Subject],
        request: &Request,
        world: World<'_>,
    ) -> Vec<Measure>;
    fn inquiry(
        &self,
        root: &SyntaxNode,
        range: TextRange,
        expression: &str,
    ) -> Result<Inquiry, WrongCall>;
    fn graph(
        &self,
        program: &Erased,
        most: usize,
        request: &Request,
        budget: &Budget,
    ) -> Option<Graph>;
    fn exports(&self) -> &'static [&'static str];
    fn export(&self, program: &Erased, to: &str, request: &Request, budget: &Budget) -> Exported;
}

/// What an evaluation may use.
type World<'w> = (&'w dyn Files, &'w Budget);
type Evaluated = Result<Evaluation, WrongCall>;
type Exported = Result<Export, WrongCall>;

pub(crate) struct Adapter<L>(PhantomData<fn() -> L>);

impl<L> Adapter<L> {
    pub(crate) const NEW: Self = Self(PhantomData);
}

impl<L: Language> AnyLanguage for Adapter<L> {
    fn info(&self) -> LanguageInfo {
        L::INFO
    }

    fn lexicon(&self) -> Lexicon {
        Lexicon::of::<L>()
    }

    fn glossary(&self) -> Glossary {
        Glossary::of::<L>()
    }

    fn outline(&self, root: &SyntaxNode) -> Vec<UnitOutline> {
        L::outline(root)
    }

    fn lower(&self, name: Option<&Name>, root: &SyntaxNode, map: &mut SourceMap) -> Erased {
        Erased::new(L::lower(name, root, map))
    }

    fn contexts(&self, units: &[Erased]) -> Vec<Erased> {
        L::contexts(&Erased::get_all(units)).into_iter().map(Erased::new).collect()
    }

    fn check(&self, unit: &Erased, context: &Erased) -> (Erased, Vec<Diagnostic<NodeId>>) {
        let (checked, diagnostics) = L::check(&unit.get(), &context.get());
        (Erased::new(checked), diagnostics)
    }

    fn link(&self, units: &[Erased], checked: &[Erased]) -> (Erased, Vec<Diagnostic<Place>>) {
        let (program, diagnostics) = L::link(&Erased::get_all(units), &Erased::get_all(checked));
        (Erased::new(program), diagnostics)
    }

    fn runnables(&self, program: &Erased) -> Vec<Runnable<Place>> {
        L::runnables(&program.get())
    }

    fn signature(&self, program: &Erased, is_asked: &dyn Fn(Place) -> bool) -> Option<Signature> {
        L::signature(&program.get(), is_asked)
    }

    fn evaluate(&self, program: &Erased, request: &Request, world: World<'_>) -> Evaluated {
        L::evaluate(&program.get(), request, world.0, world.1)
    }

    fn preview(&self, program: &Erased, world: World<'_>) -> Evaluation {
        L::preview(&program.get(), world.0, world.1)
    }

    fn explain(
        &self,
        program: &Erased,
        question: &Question,
        request: &Request,
        world: World<'_>,
    ) -> Result<Explained, WrongCall> {
        L::explain(&program.get(), question, request, world.0, world.1)
    }

    fn measure(
        &self,
        program: &Erased,
        subjects: &[Subject],
        request: &Request,
        world: World<'_>,
    ) -> Vec<Measure> {
        L::measure(&program.get(), subjects, request, world.0, world.1)
    }

    fn inquiry(
        &self,
        root: &SyntaxNode,
        range: TextRange,
        expression: &str,
    ) -> Result<Inquiry, WrongCall> {
        L::inquiry(root, range, expression)
    }

    fn graph(
        &self,
        program: &Erased,
        most: usize,
        request: &Request,
        budget: &Budget,
    ) -> Option<Graph> {
        L::graph(&program.get(), most, request, budget)
    }

    fn exports(&self) -> &'static [&'static str] {
        L::EXPORTS
    }

    fn export(&self, program: &Erased, to: &str, request: &Request, budget: &Budget) -> Exported {
        L::export(&program.get(), to, request, budget)
    }
}

/// A whole program, with what its checks found. It holds no offset.
#[derive(Clone, PartialEq)]
pub(crate) struct Linked {
    pub(crate) language: LanguageId,
    pub(crate) program: Erased,
    pub(crate) diagnostics: Arc<[Diagnostic<Place>]>,
}

impl Linked {
    pub(crate) fn runnables(&self) -> Vec<Runnable<Place>> {
        self.language.steps().runnables(&self.program)
    }

    pub(crate) fn signature(&self, is_asked: &dyn Fn(Place) -> bool) -> Option<Signature> {
        self.language.steps().signature(&self.program, is_asked)
    }

    pub(crate) fn evaluate(
        &self,
        request: &Request,
        files: &dyn Files,
        budget: &Budget,
    ) -> Evaluated {
        self.language.steps().evaluate(&self.program, request, (files, budget))
    }

    /// A question that names nothing, as a lens asks it, is about the first answer that has runs.
    pub(crate) fn explain(
        &self,
        question: &Question,
        request: &Request,
        files: &dyn Files,
        budget: &Budget,
    ) -> Result<Explained, WrongCall> {
        let ask = |question| {
            self.language.steps().explain(&self.program, question, request, (files, budget))
        };
        let refusal = match ask(question) {
            Err(refusal) if *question == Question::default() => refusal,
            outcome => return outcome,
        };
        let mut answers = self.evaluate(request, files, budget)?.answers.into_iter();
        let first = answers.find(|it| {
            !matches!(it.table.kind, AnswerKind::Policy | AnswerKind::Estimate)
                && !it.table.rows.is_empty()
        });
        ask(&Question { value: None, answer: Some(first.ok_or(refusal)?.name) })
    }

    pub(crate) fn measure(
        &self,
        subjects: &[Subject],
        request: &Request,
        files: &dyn Files,
        budget: &Budget,
    ) -> Measures {
        let measures =
            self.language.steps().measure(&self.program, subjects, request, (files, budget));
        subjects.iter().cloned().zip(measures).collect()
    }

    pub(crate) fn preview(&self, files: &dyn Files, budget: &Budget) -> Evaluation {
        self.language.steps().preview(&self.program, (files, budget))
    }

    pub(crate) fn export(&self, target: &str, request: &Request, budget: &Budget) -> Exported {
        self.language.steps().export(&self.program, target, request, budget)
    }
}

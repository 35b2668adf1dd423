//! Typed views over IBAL's tree. Expressions, patterns and types share the nodes of their shapes,
//! whose parts are read with [`crate::ast::children`].

use std::borrow::Cow;

use rowan::GreenNodeData;

use super::kinds::*;
use super::literals;
pub use super::literals::Decimal;
use crate::ast::{AstNode, alternatives, nodes, tokens};
use crate::{SyntaxKind, SyntaxToken};

nodes! {
    Definition(DEFINITION) {
        let_keyword: token LET_KW, private: token PRIVATE_KW, name: token IDENT,
        arguments: child ArgumentNames, annotation: child Annotation, value: child Expr
    }
    ArgumentNames(ARGUMENT_NAMES) {}
    Annotation(ANNOTATION) { declared: child Type }
    Observation(OBSERVATION) { keyword: first_token, subject: child Expr }
    Decision(DECISION) {
        private: token PRIVATE_KW, name: token IDENT, options: child Options, given: child Given
    }
    /// A list, or the two ends of a range.
    Options(OPTIONS) { dots: token DOTS, each: children Literal }
    Given(GIVEN) { each: children Expr }
    Parameters(PARAMETERS) { priors: children Prior }
    Prior(PRIOR) { name: token IDENT, weights: children Figure }
    Reward(REWARD) { amount: child Figure, case: child Case }
    /// A probability, a weight or a reward.
    Figure(FIGURE) {}

    Alias(ALIAS) { head: child Head, meaning: child Type }
    Data(DATA) { head: child Head, variants: children Variant }
    Head(HEAD) { name: first_token }
    Variant(VARIANT) { name: first_token, fields: children Type }
    NamedType(NAMED_TYPE) { name: first_token, arguments: children Type }
    FunctionType(FUNCTION_TYPE) { arguments: child Type, result: child Type [1] }

    Construction(CONSTRUCTION) { name: first_token }
    Paren(PAREN) {}
    Tuple(TUPLE) { open: first_token }
    Record(RECORD) { fields: children Field }
    Field(FIELD) { name: first_token }
    Wildcard(WILDCARD) {}
    Binder(BINDER) { name: first_token }

    /// An integer may have a minus.
    Literal(LITERAL) {}
    Variable(VARIABLE) { name: first_token }
    Block(BLOCK) {}
    Dist(DIST) { outcomes: children Outcome }
    Outcome(OUTCOME) { weight: child Figure, value: child Expr }
    Pdist(PDIST) { parameter: token IDENT, outcomes: children Expr }
    Postfix(POSTFIX) { start: child Expr, suffixes: children Suffix }
    /// In brackets, or the bare one of `f x`.
    Arguments(ARGUMENTS) { each: children Expr }
    Selection(SELECTION) {}
    Step(STEP) { operator: first_token }
    /// `~`, `-` or `uniform`.
    Prefix(PREFIX) { operator: first_token, operand: child Expr }
    Flip(FLIP) { chance: child Figure }
    Failure(FAILURE) { reason: child Literal }
    /// Operands with operators of one level between them.
    Chain(CHAIN) { operands: children Expr, operators: tokens }
    /// An `if` with each of its `else if`s.
    If(IF) { branches: children Branch, otherwise: child Expr }
    Branch(BRANCH) { condition: child Expr, result: child Expr [1] }
    Case(CASE) { keyword: first_token, subject: child Expr, arms: children Arm }
    Arm(ARM) { pattern: child Pattern }
    /// A run of `decl in`, and the expression that ends it.
    LetIn(LET_IN) { declarations: children Declaration, body: child Expr }
    /// Only a `fix` has a name.
    Function(FUNCTION) { name: token IDENT, arguments: child ArgumentNames, body: child Expr }
    Discount(DISCOUNT) { factor: child Figure, body: child Expr }
}

alternatives!(Declaration {
    Definition(Definition = DEFINITION),
    Observation(Observation = OBSERVATION),
    Decision(Decision = DECISION),
    Parameters(Parameters = PARAMETERS),
    Reward(Reward = REWARD),
});

alternatives!(TypeDefinition { Alias(Alias = ALIAS), Data(Data = DATA) });

alternatives!(Type {
    Named(NamedType = NAMED_TYPE),
    Function(FunctionType = FUNCTION_TYPE),
    Paren(Paren = PAREN),
    Tuple(Tuple = TUPLE),
    Record(Record = RECORD),
});

alternatives!(Pattern {
    Wildcard(Wildcard = WILDCARD),
    Binder(Binder = BINDER),
    Literal(Literal = LITERAL),
    Construction(Construction = CONSTRUCTION),
    Paren(Paren = PAREN),
    Tuple(Tuple = TUPLE),
    Record(Record = RECORD),
});

alternatives!(Expr {
    Literal(Literal = LITERAL),
    Variable(Variable = VARIABLE),
    Construction(Construction = CONSTRUCTION),
    Paren(Paren = PAREN),
    Tuple(Tuple = TUPLE),
    Record(Record = RECORD),
    Block(Block = BLOCK),
    Dist(Dist = DIST),
    Pdist(Pdist = PDIST),
    Postfix(Postfix = POSTFIX),
    Prefix(Prefix = PREFIX),
    Flip(Flip = FLIP),
    Failure(Failure = FAILURE),
    Chain(Chain = CHAIN),
    If(If = IF),
    Case(Case = CASE),
    LetIn(LetIn = LET_IN),
    Function(Function = FUNCTION),
    Discount(Discount = DISCOUNT),
});

alternatives!(Suffix {
    Arguments(Arguments = ARGUMENTS),
    Selection(Selection = SELECTION),
    Step(Step = STEP),
});

impl ArgumentNames {
    pub fn each(&self) -> impl Iterator<Item = SyntaxToken> + use<> {
        tokens(&self.0).filter(|token| matches!(token.kind(), IDENT | UNDERSCORE))
    }
}

impl Head {
    pub fn parameters(&self) -> impl Iterator<Item = SyntaxToken> + use<> {
        tokens(&self.0).skip(1).filter(|token| token.kind() == IDENT)
    }
}

impl Observation {
    pub fn pattern(&self) -> Option<Pattern> {
        Pattern::cast(self.0.children().nth(1)?)
    }
}

impl Arm {
    /// An expression, or the figure of a `reward case`.
    pub fn result<N: AstNode>(&self) -> Option<N> {
        N::cast(self.0.last_child()?)
    }
}

impl Selection {
    pub fn field(&self) -> Option<SyntaxToken> {
        tokens(&self.0).nth(1)
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum LiteralValue<'t> {
    Bool(bool),
    Int(i64),
    Symbol(Cow<'t, str>),
}

/// A number as it is written. The denominator is positive.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct FigureValue<'t> {
    pub is_negative: bool,
    pub numerator: Decimal<'t>,
    pub denominator: i64,
}

/// Reads tokens without making a cursor for each, since a network is mostly literals and figures.
fn words(node: &GreenNodeData) -> impl Iterator<Item = (SyntaxKind, &str)> {
    (node.children().filter_map(|child| child.into_token()))
        .map(|token| (SyntaxKind(token.kind().0), token.text()))
        .filter(|(kind, _)| !kind.is_trivia())
}

impl Literal {
    /// Gives `None` where the parser has reported an error.
    pub fn read<T>(&self, reader: impl FnOnce(LiteralValue<'_>) -> T) -> Option<T> {
        let green = self.0.green();
        let mut words = words(&green);
        Some(reader(match words.next()? {
            (MINUS, _) => LiteralValue::Int(literals::integer(words.next()?.1, true).ok()?),
            (NUMBER, text) => LiteralValue::Int(literals::integer(text, false).ok()?),
            (SYMBOL, text) => LiteralValue::Symbol(text[1..].into()),
            (STRING, text) => LiteralValue::Symbol(literals::string(text).ok()?.into()),
            (kind, _) => LiteralValue::Bool(kind == TRUE_KW),
        }))
    }
}

impl Figure {
    /// Gives `None` where the parser has reported an error.
    pub fn read<T>(&self, reader: impl FnOnce(FigureValue<'_>) -> T) -> Option<T> {
        let green = self.0.green();
        let mut words = words(&green).peekable();
        let is_negative = words.next_if(|word| word.0 == MINUS).is_some();
        let (kind, text) = words.next()?;
        let text = if kind == NUMBER { text.trim_start_matches('0') } else { text };
        let numerator = literals::decimal(text).ok()?;
        let denominator = match words.nth(1) {
            Some((_, text)) => literals::integer(text, false).ok().filter(|&it| it > 0)?,
            None => 1,
        };
        Some(reader(FigureValue { is_negative, numerator, denominator }))
    }
}

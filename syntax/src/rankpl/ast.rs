//! Typed views over RankPL's tree.

use super::kinds::*;
use crate::ast::{alternatives, nodes};

nodes! {
    Definition(DEFINITION) {
        name: token IDENT, dollar: token DOLLAR, parameters: child Parameters, body: child Stmt
    }
    Parameters(PARAMETERS) { each: children Parameter }
    Parameter(PARAMETER) { name: token IDENT }

    Block(BLOCK) { statements: children Stmt }
    EmptyStmt(EMPTY_STMT) {}
    IfStmt(IF_STMT) { condition: child Expr, then: child Stmt, otherwise: child Stmt [1] }
    WhileStmt(WHILE_STMT) { condition: child Expr, body: child Stmt }
    ForStmt(FOR_STMT) {
        first: child Stmt, condition: child Expr, step: child Stmt [1], body: child Stmt [2]
    }
    ForInStmt(FOR_IN_STMT) { target: child Target, collection: child Expr, body: child Stmt }
    NormallyStmt(NORMALLY_STMT) {
        degree: child Degree, normal: child Stmt, exceptional: child Stmt [1]
    }
    ExceptionallyStmt(EXCEPTIONALLY_STMT) { degree: child Degree, exceptional: child Stmt }
    EitherStmt(EITHER_STMT) { options: children Stmt }
    AssignStmt(ASSIGN_STMT) { target: child Target, value: child Expr }
    /// `x++` or `x--`.
    StepStmt(STEP_STMT) { target: child Target, operator: first_token }
    /// A keyword with at most one operand, such as `skip` or `observe b`.
    KeywordStmt(KEYWORD_STMT) { keyword: first_token, operand: child Expr }
    SoftObserveStmt(SOFT_OBSERVE_STMT) {
        keyword: first_token, degree: child Degree, condition: child Expr
    }
    AssertRankedStmt(ASSERT_RANKED_STMT) { arguments: child Arguments }
    CurrentRankStmt(CURRENT_RANK_STMT) { target: child Target }
    BrokenStmt(BROKEN_STMT) {}

    /// A rank in brackets: `(n)` after a keyword, or `<<n>>` between two operands.
    Degree(DEGREE) { value: child Expr }
    VariableTarget(VARIABLE_TARGET) { name: token IDENT, indices: children Expr }
    ArrayTarget(ARRAY_TARGET) { parts: children Target }

    Literal(LITERAL) { token: first_token }
    Variable(VARIABLE) { name: token IDENT }
    Call(CALL) { name: token IDENT, arguments: child Arguments }
    Arguments(ARGUMENTS) { each: children Expr }
    Infer(INFER) { call: child Call }
    Paren(PAREN) { inner: child Expr }
    Array(ARRAY) { elements: children Expr }
    Range(RANGE) { low: child Expr, high: child Expr [1] }
    RangeChoice(RANGE_CHOICE) { low: child Expr, high: child Expr [1] }
    /// `a <<1>> b <<2>> c`: one degree fewer than options.
    Choice(CHOICE) { options: children Expr, degrees: children Degree }
    Conditional(CONDITIONAL) {
        condition: child Expr, then: child Expr [1], otherwise: child Expr [2]
    }
    /// Operands with operators of one level between them.
    Chain(CHAIN) { operands: children Expr, operators: tokens }
    Prefix(PREFIX) { operator: first_token, operand: child Expr }
    /// `a[i][j]`: the collection, then each index.
    Index(INDEX) { parts: children Expr }
}

alternatives!(Stmt {
    Block(Block = BLOCK),
    Empty(EmptyStmt = EMPTY_STMT),
    If(IfStmt = IF_STMT),
    While(WhileStmt = WHILE_STMT),
    For(ForStmt = FOR_STMT),
    ForIn(ForInStmt = FOR_IN_STMT),
    Normally(NormallyStmt = NORMALLY_STMT),
    Exceptionally(ExceptionallyStmt = EXCEPTIONALLY_STMT),
    Either(EitherStmt = EITHER_STMT),
    Assign(AssignStmt = ASSIGN_STMT),
    Step(StepStmt = STEP_STMT),
    Keyword(KeywordStmt = KEYWORD_STMT),
    SoftObserve(SoftObserveStmt = SOFT_OBSERVE_STMT),
    AssertRanked(AssertRankedStmt = ASSERT_RANKED_STMT),
    CurrentRank(CurrentRankStmt = CURRENT_RANK_STMT),
    Broken(BrokenStmt = BROKEN_STMT),
});

alternatives!(Target {
    Variable(VariableTarget = VARIABLE_TARGET),
    Array(ArrayTarget = ARRAY_TARGET),
});

alternatives!(Expr {
    Literal(Literal = LITERAL),
    Variable(Variable = VARIABLE),
    Call(Call = CALL),
    Infer(Infer = INFER),
    Paren(Paren = PAREN),
    Array(Array = ARRAY),
    Range(Range = RANGE),
    RangeChoice(RangeChoice = RANGE_CHOICE),
    Choice(Choice = CHOICE),
    Conditional(Conditional = CONDITIONAL),
    Chain(Chain = CHAIN),
    Prefix(Prefix = PREFIX),
    Index(Index = INDEX),
});

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum LiteralValue {
    Int(i32),
    Bool(bool),
    Text(String),
}

impl Literal {
    /// `None` where the parser has reported the literal as an error.
    pub fn value(&self) -> Option<LiteralValue> {
        let token = self.token()?;
        match token.kind() {
            NUMBER => token.text().parse().ok().map(LiteralValue::Int),
            STRING => super::lexer::unquote(token.text()).ok().map(LiteralValue::Text),
            kind => Some(LiteralValue::Bool(kind == TRUE_KW)),
        }
    }
}

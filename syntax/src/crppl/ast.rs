//! Typed views over CRPPL's tree.

use super::kinds::*;
use super::literals;
pub use super::literals::Number;
use crate::ast::{alternatives, nodes};

nodes! {
    Constant(CONSTANT) { declared: child Type, name: token IDENT, value: child Expr }
    Function(FUNCTION) {
        result: child Type, name: token IDENT, parameters: child Parameters, body: child Block
    }
    Parameters(PARAMETERS) { each: children Parameter }
    Parameter(PARAMETER) { declared: child Type, name: token IDENT }
    Type(TYPE) { keyword: first_token }

    Block(BLOCK) { statements: children Stmt }
    /// `{ a } [p] { b } [q] { c }`: one chance fewer than options.
    ChoiceStmt(CHOICE_STMT) { options: children Block, chances: children Chance }
    /// An `if` with each of its `else if`s.
    IfStmt(IF_STMT) { branches: children Branch, otherwise: child Block }
    Branch(BRANCH) { condition: child Expr, body: child Block }
    WhileStmt(WHILE_STMT) { condition: child Expr, body: child Block }
    DoStmt(DO_STMT) { body: child Block, condition: child Expr }
    QueryStmt(QUERY_STMT) { keyword: first_token, body: child Block }
    /// An assignment, a declaration, or both at once.
    AssignStmt(ASSIGN_STMT) { declared: child Type, name: token IDENT, value: child Expr }
    CallStmt(CALL_STMT) { call: child Call }
    /// `skip`, `abort`, `observe b`, `return` or `return e`.
    KeywordStmt(KEYWORD_STMT) { keyword: first_token, operand: child Expr }
    BrokenStmt(BROKEN_STMT) {}

    Literal(LITERAL) { token: first_token }
    Variable(VARIABLE) { name: token IDENT }
    Call(CALL) { name: token IDENT, arguments: child Arguments }
    Arguments(ARGUMENTS) { each: children Expr }
    Paren(PAREN) { inner: child Expr }
    /// `a [p] b [q] c`: one chance fewer than options.
    Choice(CHOICE) { options: children Expr, chances: children Chance }
    Chance(CHANCE) { value: child Expr }
    /// Operands with operators of one level between them.
    Chain(CHAIN) { operands: children Expr, operators: tokens }
    Prefix(PREFIX) { operator: first_token, operand: child Expr }
}

alternatives!(Definition { Constant(Constant = CONSTANT), Function(Function = FUNCTION) });

alternatives!(Stmt {
    Block(Block = BLOCK),
    Choice(ChoiceStmt = CHOICE_STMT),
    If(IfStmt = IF_STMT),
    While(WhileStmt = WHILE_STMT),
    Do(DoStmt = DO_STMT),
    Query(QueryStmt = QUERY_STMT),
    Assign(AssignStmt = ASSIGN_STMT),
    Call(CallStmt = CALL_STMT),
    Keyword(KeywordStmt = KEYWORD_STMT),
    Broken(BrokenStmt = BROKEN_STMT),
});

alternatives!(Expr {
    Literal(Literal = LITERAL),
    Variable(Variable = VARIABLE),
    Call(Call = CALL),
    Paren(Paren = PAREN),
    Choice(Choice = CHOICE),
    Chain(Chain = CHAIN),
    Prefix(Prefix = PREFIX),
});

#[derive(Debug, Clone, PartialEq, Eq)]
pub enum LiteralValue {
    Number(Number),
    Bool(bool),
    Text(String),
}

impl Literal {
    /// `None` where the parser has reported the literal as an error.
    pub fn value(&self) -> Option<LiteralValue> {
        let token = self.token()?;
        Some(match token.kind() {
            NUMBER => LiteralValue::Number(literals::number(token.text()).ok()?),
            STRING => LiteralValue::Text(literals::string(token.text()).ok()?),
            kind => LiteralValue::Bool(kind == TRUE_KW),
        })
    }
}

//! Typed views over pBC+'s tree.

use super::kinds::*;
use crate::ast::{alternatives, nodes};

nodes! {
    Directive(DIRECTIVE) { entries: children Entry, unsupported: child Unsupported }
    /// Each list of names includes the next, and the last includes the chains in brackets.
    SortChain(SORT_CHAIN) { levels: children SortNames, bracketed: children SortChain }
    SortNames(SORT_NAMES) { names: tokens }
    Objects(OBJECTS) { each: children Object, sort: token IDENT }
    Variables(VARIABLES) { names: tokens, sort: child Sort }
    /// It has a kind, or else a bare sort.
    Constants(CONSTANTS) { each: children Signature, kind: child Kind, sort: child Sort }
    Macro(MACRO) { name: token IDENT, head: tokens, body: child Expr }
    Signature(SIGNATURE) { name: token IDENT, arguments: children Sort }
    /// A name, perhaps a star, and the names of added objects.
    NamedSort(NAMED_SORT) { parts: tokens, star: token STAR }
    /// An integer that is declared as an object has no `last`.
    Range(RANGE) { first: child Expr, last: child Expr [1], stride: child Expr [2] }
    Kind(KIND) { word: token IDENT, domain: child Sort, action: child Signature }

    Query(QUERY) { word: token IDENT, items: children Item }
    Setting(SETTING) { word: first_token, parts: tokens, values: children Expr }
    Condition(CONDITION) { formula: child Expr }
    /// The formula comes last, after the step if there is no range.
    Timed(TIMED) { range: child Range, parts: children Expr, colon: token COLON }

    Law(LAW) { keyword: first_token, subject: child Expr, clauses: children Clause }
    Clause(CLAUSE) { keyword: first_token, formula: child Expr }
    Table(TABLE) { constant: child Expr, open: token L_BRACE, rows: children Row }
    Row(ROW) { value: child Expr, chance: child Expr [1] }
    /// A cardinality formula, or the rest of a law or directive from the word that is left out.
    Unsupported(UNSUPPORTED) { word: first_token }

    /// An integer, a decimal or a macro's parameter.
    Literal(LITERAL) { token: first_token }
    Application(APPLICATION) { name: first_token, arguments: children Expr }
    Paren(PAREN) { inner: child Expr }
    /// `~`, `abs` or the sign `-`.
    Prefix(PREFIX) { operator: first_token, operand: child Expr }
    /// `not`, or `-` at the start of a formula.
    Negation(NEGATION) { operator: first_token, operand: child Expr }
    /// Operands with operators of one level between them. A comparison has two.
    Chain(CHAIN) { operands: children Expr, operators: tokens }
    Braces(BRACES) { inner: child Expr }
    Quantified(QUANTIFIED) { binders: tokens, body: child Expr }
}

alternatives!(Entry {
    Sorts(SortChain = SORT_CHAIN),
    Objects(Objects = OBJECTS),
    Variables(Variables = VARIABLES),
    Constants(Constants = CONSTANTS),
    Macro(Macro = MACRO),
});
alternatives!(Object { Named(Signature = SIGNATURE), Integers(Range = RANGE) });
alternatives!(Sort { Named(NamedSort = NAMED_SORT), Range(Range = RANGE) });
alternatives!(Item { Setting(Setting = SETTING), Condition(Condition = CONDITION) });
alternatives!(Expr {
    Literal(Literal = LITERAL),
    Application(Application = APPLICATION),
    Paren(Paren = PAREN),
    Prefix(Prefix = PREFIX),
    Negation(Negation = NEGATION),
    Chain(Chain = CHAIN),
    Braces(Braces = BRACES),
    Quantified(Quantified = QUANTIFIED),
    Table(Table = TABLE),
    Timed(Timed = TIMED),
    Unsupported(Unsupported = UNSUPPORTED),
});

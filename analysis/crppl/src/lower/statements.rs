//! Lowering of statements.

use surmise_syntax::ast::{AstNode, children, has_error};
use surmise_syntax::crppl::{ast, kinds};
use surmise_syntax::{SyntaxNode, TextRange};

use super::Lowering;
use crate::program::{Block, Guarded, Stmt, StmtKind};
use crate::unit::{Damage, Lowered, OUT};

impl Lowering<'_> {
    pub(super) fn block(&mut self, block: Option<ast::Block>) -> Block<Lowered> {
        let nodes = block.iter().flat_map(|block| block.syntax().children());
        nodes.filter_map(|node| self.statement(&node)).collect()
    }

    pub(super) fn statement(&mut self, node: &SyntaxNode) -> Option<Stmt<Lowered>> {
        let statement =
            ast::Stmt::cast(node.clone()).filter(|s| holds_blocks(s) || !has_error(node));
        let Some(statement) = statement else {
            self.leave_out(node, Damage::Statements);
            return None;
        };
        let whole = self.node(node.text_range());
        let at = before_semicolon(node).map_or(whole, |range| self.node(range));
        let kind = match statement {
            ast::Stmt::Block(block) => StmtKind::Block(self.block(Some(block))),
            _ if self.leave_out_errors(node, Damage::Statements) => self.sound(&statement)?,
            ast::Stmt::Query(query) => self.query(&query)?,
            _ => StmtKind::Block(self.blocks_alone(node)),
        };
        Some(Stmt { at, whole, kind })
    }

    /// What remains of a statement whose header is broken.
    fn blocks_alone(&mut self, node: &SyntaxNode) -> Block<Lowered> {
        let of_branches = children::<ast::Branch>(node).filter_map(|branch| branch.body());
        of_branches.chain(children(node)).flat_map(|block| self.block(Some(block))).collect()
    }

    fn sound(&mut self, statement: &ast::Stmt) -> Option<StmtKind<Lowered>> {
        Some(match statement {
            ast::Stmt::Block(_) | ast::Stmt::Broken(_) => return None,
            ast::Stmt::Query(query) => self.query(query)?,
            ast::Stmt::Keyword(statement) => self.keyword_statement(statement)?,
            ast::Stmt::Call(call) => {
                StmtKind::Call(self.expression(&ast::Expr::Call(call.call()?))?)
            }
            ast::Stmt::Assign(assignment) => {
                let token = assignment.name()?;
                let name = self.node(token.text_range());
                let target = self.write(token.text(), name, assignment.declared());
                let value = assignment.value().and_then(|value| self.expression(&value));
                StmtKind::Assign { target, name, value }
            }
            ast::Stmt::While(looped) => {
                StmtKind::While(self.guarded(looped.condition(), looped.body())?)
            }
            ast::Stmt::Do(looped) => {
                let body = self.block(looped.body());
                StmtKind::DoWhile(Guarded { guard: self.expression(&looped.condition()?)?, body })
            }
            ast::Stmt::If(choice) => {
                let branches = choice.branches().map(|b| self.guarded(b.condition(), b.body()));
                let branches = branches.collect::<Option<_>>()?;
                StmtKind::If { branches, otherwise: self.block(choice.otherwise()) }
            }
            ast::Stmt::Choice(choice) => {
                let (mut options, mut branches) = (choice.options(), Vec::new());
                for chance in choice.chances() {
                    let body = self.block(options.next());
                    branches.push(Guarded { guard: self.expression(&chance.value()?)?, body });
                }
                StmtKind::Choice { branches, otherwise: self.block(options.next()) }
            }
        })
    }

    fn guarded(
        &mut self,
        guard: Option<ast::Expr>,
        body: Option<ast::Block>,
    ) -> Option<Guarded<Lowered>> {
        Some(Guarded { guard: self.expression(&guard?)?, body: self.block(body) })
    }

    fn query(&mut self, query: &ast::QueryStmt) -> Option<StmtKind<Lowered>> {
        let keyword = self.node(query.keyword()?.text_range());
        Some(StmtKind::Query { keyword, body: self.block(query.body()) })
    }

    fn keyword_statement(&mut self, statement: &ast::KeywordStmt) -> Option<StmtKind<Lowered>> {
        let token = statement.keyword()?;
        let keyword = self.node(token.text_range());
        Some(match (token.kind(), statement.operand()) {
            (kinds::SKIP_KW, _) => StmtKind::Skip,
            (kinds::ABORT_KW, _) => StmtKind::Abort,
            (kinds::RETURN_KW, None) => StmtKind::Return { keyword, result: None },
            (kinds::RETURN_KW, Some(value)) => {
                let out = self.write(OUT, keyword, None);
                StmtKind::Return { keyword, result: Some((out, self.expression(&value)?)) }
            }
            (_, condition) => {
                StmtKind::Observe { keyword, condition: self.expression(&condition?)? }
            }
        })
    }
}

fn holds_blocks(statement: &ast::Stmt) -> bool {
    use ast::Stmt::{Assign, Broken, Call, Keyword};
    !matches!(statement, Assign(_) | Broken(_) | Call(_) | Keyword(_))
}

/// The range of a statement that ends in `;`, up to what precedes that.
fn before_semicolon(node: &SyntaxNode) -> Option<TextRange> {
    let semicolon = node.last_child_or_token().filter(|last| last.kind() == kinds::SEMICOLON)?;
    let last =
        std::iter::successors(semicolon.prev_sibling_or_token(), |e| e.prev_sibling_or_token())
            .find(|element| !element.kind().is_trivia())?;
    Some(TextRange::new(node.text_range().start(), last.text_range().end()))
}

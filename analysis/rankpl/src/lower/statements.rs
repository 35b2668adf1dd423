//! Lowers statements. A part that is missing makes its statement [`StmtKind::Broken`].

use surmise_core::{Diagnostic, NodeId};
use surmise_syntax::ast::{AstNode, has_error};
use surmise_syntax::rankpl::{ast, kinds};
use surmise_syntax::{SyntaxNode, TextRange};

use super::broken::half_typed_assignment;
use super::{Lowering, is_closed};
use crate::builtin::Builtin;
use crate::codes;
use crate::hir::{Conditioning, Expr, Guard, Standing, Stmt, StmtKind, Target};

impl Lowering<'_> {
    pub(super) fn function_body(&mut self, definition: &ast::Definition) -> Vec<Stmt> {
        let node = definition.syntax();
        match definition.body() {
            Some(_) if has_broken_header(node) => vec![self.broken(node)],
            Some(ast::Stmt::Block(block)) => self.sequence(block.syntax()),
            Some(body) => vec![self.statement(body)],
            None => vec![self.broken(node)],
        }
    }

    /// The statements directly under `parent`.
    pub(super) fn sequence(&mut self, parent: &SyntaxNode) -> Vec<Stmt> {
        let mut statements = Vec::new();
        for child in parent.children() {
            match ast::Stmt::cast(child.clone()) {
                Some(ast::Stmt::Empty(_)) => {}
                Some(statement) => statements.push(self.statement(statement)),
                None if child.kind() == kinds::ERROR => statements.push(self.broken(&child)),
                None => {}
            }
        }
        self.diagnostics.extend(unreachable_code(&statements));
        statements
    }

    fn statement(&mut self, statement: ast::Stmt) -> Stmt {
        let node = statement.syntax();
        let whole = matches!(statement, ast::Stmt::Block(_)) || !has_broken_header(node);
        match whole.then(|| self.statement_kind(&statement)).flatten() {
            Some(kind) => self.located(node, kind),
            None => self.broken(node),
        }
    }

    fn broken(&mut self, node: &SyntaxNode) -> Stmt {
        self.mention_all(node);
        self.facts.ranked = true;
        self.located(node, StmtKind::Broken(half_typed_assignment(node)))
    }

    fn located(&mut self, node: &SyntaxNode, kind: StmtKind) -> Stmt {
        let whole = node.text_range();
        let head = node.first_token().map_or(whole, |token| token.text_range());
        let tail = TextRange::new(head.end(), whole.end());
        let [id, head, tail] = [whole, head, tail].map(|range| self.map.add(range));
        let standing = match node.parent() {
            Some(parent) if parent.kind() != kinds::BLOCK && parent.parent().is_some() => {
                if is_closed(node) {
                    Standing::Required
                } else {
                    Standing::Clause
                }
            }
            _ => Standing::Listed,
        };
        if let StmtKind::Assign(Target::Variable(variable, indices), _) = &kind
            && indices.is_empty()
        {
            let removal = (!may_have_effects(node)).then(|| standing.removal(id));
            self.facts.assigned.push((variable.clone(), removal));
        }
        Stmt { id, head, tail, standing, kind }
    }

    fn child(&mut self, statement: Option<ast::Stmt>) -> Option<Box<Stmt>> {
        Some(Box::new(self.statement(statement?)))
    }

    fn degree(&mut self, degree: Option<ast::Degree>) -> Option<Expr> {
        self.expression(degree?.value())
    }

    fn statement_kind(&mut self, statement: &ast::Stmt) -> Option<StmtKind> {
        use ast::Stmt as S;
        let kind = match statement {
            S::Broken(_) => return None,
            S::Empty(_) => StmtKind::Block(Vec::new()),
            S::Block(s) => StmtKind::Block(self.sequence(s.syntax())),
            S::If(s) => StmtKind::If(
                self.expression(s.condition())?,
                self.child(s.then())?,
                self.child(s.otherwise()),
            ),
            S::While(s) => StmtKind::While(self.expression(s.condition())?, self.child(s.body())?),
            S::For(s) => StmtKind::For {
                first: self.child(s.first())?,
                condition: self.expression(s.condition())?,
                step: self.child(s.step())?,
                body: self.child(s.body())?,
            },
            S::ForIn(s) => StmtKind::ForIn(
                self.target(s.target()?)?,
                self.expression(s.collection())?,
                self.child(s.body())?,
            ),
            S::Normally(s) => StmtKind::Normally {
                degree: self.degree(s.degree()),
                normal: self.child(s.normal()),
                exceptional: self.child(s.exceptional()),
            },
            S::Exceptionally(s) => StmtKind::Normally {
                degree: self.degree(s.degree()),
                normal: None,
                exceptional: self.child(s.exceptional()),
            },
            S::Either(s) => StmtKind::Either(s.options().map(|s| self.statement(s)).collect()),
            S::Assign(s) => {
                StmtKind::Assign(self.target(s.target()?)?, self.expression(s.value())?)
            }
            S::Step(s) => {
                let target = self.target(s.target()?)?;
                if let Target::Variable(variable, indices) = &target
                    && indices.is_empty()
                {
                    // A step needs a value to start from, so it reads and does not bind.
                    self.facts.bound.pop();
                    self.facts.reads.push((variable.clone(), Guard::None));
                }
                let up = s.operator()?.kind() == kinds::PLUS_PLUS;
                StmtKind::Step(target, if up { 1 } else { -1 })
            }
            S::Keyword(s) => self.keyword_statement(s)?,
            S::SoftObserve(s) => StmtKind::SoftObserve {
                kind: match s.keyword()?.kind() {
                    kinds::OBSERVE_J_KW => Conditioning::Result,
                    _ => Conditioning::Evidence,
                },
                strength: self.degree(s.degree()),
                condition: self.expression(s.condition())?,
            },
            S::AssertRanked(s) => {
                let mut arguments = s.arguments()?.each();
                let subject = self.expression(arguments.next())?;
                StmtKind::AssertRanked(subject, self.expressions(arguments)?)
            }
            S::CurrentRank(s) => StmtKind::CurrentRank(self.target(s.target()?)?),
        };
        self.note_effects(&kind);
        Some(kind)
    }

    fn keyword_statement(&mut self, statement: &ast::KeywordStmt) -> Option<StmtKind> {
        let operand = self.expression(statement.operand());
        Some(match statement.keyword()?.kind() {
            kinds::SKIP_KW => StmtKind::Block(Vec::new()),
            kinds::BLOCK_KW => StmtKind::Fail,
            kinds::RESET_KW => StmtKind::Reset,
            kinds::BREAK_KW => StmtKind::Break,
            kinds::OBSERVE_KW => StmtKind::Observe(operand?),
            kinds::RETURN_KW => StmtKind::Return(operand?),
            kinds::PRINT_KW => StmtKind::Print(operand?),
            kinds::CUT_KW => StmtKind::Cut(operand?),
            kinds::ASSERT_KW => StmtKind::Assert(operand?),
            kinds::PRINT_RANKING_KW => {
                let mut written = statement.operand()?;
                while let ast::Expr::Paren(brackets) = &written {
                    written = brackets.inner()?;
                }
                StmtKind::PrintRanking(operand?, written.syntax().to_string())
            }
            _ => return None,
        })
    }

    fn note_effects(&mut self, kind: &StmtKind) {
        use StmtKind::*;
        let facts = &mut self.facts;
        facts.prints |= matches!(kind, Print(_) | PrintRanking(..));
        facts.asserts |= matches!(kind, Assert(_) | AssertRanked(..));
        facts.cuts |= matches!(kind, Cut(_));
        facts.returns |= matches!(kind, Return(_));
        facts.ranked |= matches!(kind, Normally { .. } | Either(_) | Fail | Reset | Cut(_))
            || matches!(kind, Observe(_) | SoftObserve { .. } | CurrentRank(_))
            || matches!(kind, AssertRanked(..) | PrintRanking(..));
    }

    fn target(&mut self, target: ast::Target) -> Option<Target> {
        Some(match target {
            ast::Target::Variable(target) => {
                let variable = self.named(&target.name()?);
                let indices = self.expressions(target.indices())?;
                if indices.is_empty() {
                    self.facts.bound.push(variable.name.clone());
                } else {
                    self.facts.placeholders.push((variable.name.clone(), "[0]"));
                    self.facts.reads.push((variable.clone(), Guard::None));
                }
                Target::Variable(variable, indices)
            }
            ast::Target::Array(target) => {
                let parts = target.parts().map(|part| self.target(part)).collect::<Option<_>>()?;
                Target::Parts(self.id(&target), parts)
            }
        })
    }
}

/// Whether a syntax error lies in `node`, outside the statements that it holds.
fn has_broken_header(node: &SyntaxNode) -> bool {
    node.children().any(|child| ast::Stmt::cast(child.clone()).is_none() && has_error(&child))
}

/// A call may print or observe, and an empty range rules its alternative out.
fn may_have_effects(node: &SyntaxNode) -> bool {
    let is_own = |name: &str| Builtin::named(name).is_none_or(Builtin::yields);
    node.descendants().any(|inner| match ast::Call::cast(inner.clone()) {
        Some(call) => call.name().is_none_or(|name| is_own(name.text())),
        None => ast::RangeChoice::cast(inner).is_some_and(|range| {
            let number = |end| match end {
                Some(ast::Expr::Literal(literal)) => literal.token()?.text().parse::<i32>().ok(),
                _ => None,
            };
            number(range.low()).zip(number(range.high())).is_none_or(|(low, high)| low >= high)
        }),
    })
}

fn unreachable_code(statements: &[Stmt]) -> Option<Diagnostic<NodeId>> {
    let last_reset = statements.iter().rposition(may_reset);
    statements.windows(2).enumerate().find_map(|(index, pair)| {
        let cause = match pair[0].kind {
            StmtKind::Return(_) => "`return` leaves before it",
            StmtKind::Break => "`break` leaves before it",
            StmtKind::Fail if last_reset < Some(index) => "`block` rules out every alternative",
            _ => return None,
        };
        let message = format!("this statement never runs: {cause}");
        let rest = statements[index + 1..].iter().map(|dead| dead.standing.removal(dead.id));
        let warning = Diagnostic::warning(codes::UNREACHABLE_CODE, pair[1].id, message)
            .with_fix("Remove what never runs", rest.collect());
        (!matches!(pair[1].kind, StmtKind::Broken(_)))
            .then(|| warning.with_related(pair[0].id, "nothing gets past here"))
    })
}

/// Whether the statement may bring an empty ranking back to life.
fn may_reset(statement: &Stmt) -> bool {
    match &statement.kind {
        StmtKind::Reset | StmtKind::Broken(_) => true,
        StmtKind::Block(all) | StmtKind::Either(all) => all.iter().any(may_reset),
        StmtKind::Normally { normal, exceptional, .. } => {
            normal.iter().chain(exceptional).any(|side| may_reset(side))
        }
        _ => false,
    }
}

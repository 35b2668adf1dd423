//! Laws. The abbreviations that need no knowledge of names are spelt out here.

use surmise_syntax::SyntaxKind;
use surmise_syntax::ast::AstNode;
use surmise_syntax::pbc::ast;
use surmise_syntax::pbc::kinds::*;

use super::{Lowering, text};
use crate::front::hir::{Expr, ExprKind, Form, Head, Law, Word};

impl Lowering<'_> {
    pub(super) fn law(&mut self, law: &ast::Law) -> Option<Law> {
        let (at, form) = (self.at(law), self.form(law)?);
        let (size, text) = (text::tokens(law.syntax()).count(), text::line(law.syntax()));
        Some(Law { at, size, text, form, filter: self.clause(law, WHERE_KW) })
    }

    fn clause(&mut self, law: &ast::Law, word: SyntaxKind) -> Option<Expr> {
        let clause = law.clauses().find(|it| it.keyword().is_some_and(|it| it.kind() == word))?;
        self.expr(clause.formula()?)
    }

    fn form(&mut self, law: &ast::Law) -> Option<Form> {
        // A law without a keyword has its final point here.
        let keyword = law.keyword()?;
        if keyword.kind() == NOCONCURRENCY_KW {
            return Some(Form::NoConcurrency);
        }
        let is_plain = matches!(keyword.kind(), CAUSED_KW | DOT)
            && law.clauses().all(|it| it.keyword().is_some_and(|it| it.kind() == WHERE_KW));
        let subject = match law.subject()? {
            ast::Expr::Table(table) if is_plain => return self.table(&table),
            subject => self.expr(subject)?,
        };
        let [caused, chosen, condition, consistent, after] =
            [CAUSES_KW, MAY_KW, IF_KW, IFCONS_KW, AFTER_KW].map(|word| self.clause(law, word));
        let is_choice = chosen.is_some() || keyword.kind() == DEFAULT_KW;
        if let Some(formula) = caused.or(chosen) {
            let head = Head::Formula { formula, is_choice };
            return Some(Form::Effect { action: subject, head, condition });
        }
        let mut after = after.map(|it| vec![it]);
        let forbid = |body, after| Some(Form::Causal { head: Head::False, body, after });
        let head = match keyword.kind() {
            INITIALLY_KW => return Some(Form::Initially { claim: subject, condition }),
            NONEXECUTABLE_KW => {
                return forbid(Vec::new(), Some([subject].into_iter().chain(condition).collect()));
            }
            CONSTRAINT_KW => return forbid(vec![not(subject)], after),
            IMPOSSIBLE_KW | NEVER_KW => return forbid(vec![subject], after),
            ALWAYS_KW => return forbid(Vec::new(), Some(vec![not(subject)])),
            kind @ (EXOGENOUS_KW | INERTIAL_KW) => {
                Head::Each { constant: subject, is_inertial: kind == INERTIAL_KW }
            }
            _ => Head::Formula { formula: subject, is_choice },
        };
        let mut body: Vec<_> = condition.into_iter().chain(consistent.map(not).map(not)).collect();
        if keyword.kind() == CAUSED_AB_KW {
            let at = self.word(&keyword).at;
            let ab = ExprKind::Name(Word { at, text: "ab".into() }, Vec::new());
            body.insert(0, Expr { at, kind: ab });
            after.get_or_insert_default();
        }
        Some(Form::Causal { head, body, after })
    }

    fn table(&mut self, table: &ast::Table) -> Option<Form> {
        let constant = self.expr(table.constant()?)?;
        let row = |row: ast::Row| Some([self.expr(row.value()?)?, self.expr(row.chance()?)?]);
        Some(Form::Table { constant, rows: table.rows().map(row).collect::<Option<_>>()? })
    }
}

fn not(formula: Expr) -> Expr {
    Expr { at: formula.at, kind: ExprKind::Not(None, Box::new(formula)) }
}

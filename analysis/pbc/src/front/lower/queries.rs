//! Queries. The parser takes a step anywhere in their formulas; here its place is checked.

use surmise_core::codes::SYNTAX_ERROR;
use surmise_core::{Diagnostic, NodeId};
use surmise_syntax::SyntaxNode;
use surmise_syntax::ast::{self as tree, AstNode};
use surmise_syntax::pbc::ast;
use surmise_syntax::pbc::kinds::*;

use super::{Lowering, text};
use crate::codes;
use crate::description::Wording;
use crate::front::hir::{Item, Query, Range, Timed};

type Refusal = Box<Diagnostic<NodeId>>;

impl Lowering<'_> {
    pub(super) fn query(&mut self, query: &ast::Query) -> Option<Result<Query, Refusal>> {
        let at = self.word(&query.word()?).at;
        let (mut items, mut refusal) = (Vec::new(), None);
        let mut texts = Vec::new();
        for item in query.items() {
            let at = self.at(&item);
            texts.extend(claim(&item).map(|it| (at, text::line(it.syntax()))));
            let item = match item {
                ast::Item::Setting(setting) => self.setting(&setting, &mut refusal),
                ast::Item::Condition(it) => {
                    self.conjuncts(it.formula()?, &mut refusal).map(Item::Condition)
                }
            };
            match item {
                Some(item) => items.push((at, item)),
                None => return refusal.map(Err),
            }
        }
        let (size, wording) = (text::tokens(query.syntax()).count(), Wording(texts.into()));
        Some(Ok(Query { at, size, whole: self.at(query), wording, items }))
    }

    fn setting(&mut self, setting: &ast::Setting, refusal: &mut Option<Refusal>) -> Option<Item> {
        let mut values = setting.values();
        Some(match setting.word()?.text() {
            "label" => {
                let mut label = self.word(&setting.parts().last()?);
                if let Ok(number) = label.text.parse::<u64>() {
                    label.text = number.to_string().into();
                }
                Item::Label(label)
            }
            "maxstep" => Item::Horizons(Range {
                first: self.expr(values.next()?)?,
                last: values.next().and_then(|it| self.expr(it)),
            }),
            "top" => Item::Top(self.expr(values.next()?)?),
            "threshold" => Item::Threshold(self.expr(values.next()?)?),
            "probability" => Item::Probability(self.conjuncts(values.next()?, refusal)?),
            "plan" => Item::Plan(self.conjuncts(values.next()?, refusal)?),
            "distribution" => Item::Distribution {
                step: self.expr(values.next()?)?,
                constants: self.exprs(values)?,
            },
            "diagnosis" => Item::Diagnosis,
            _ => Item::History,
        })
    }

    pub(super) fn conjuncts(
        &mut self,
        whole: ast::Expr,
        refusal: &mut Option<Refusal>,
    ) -> Option<Vec<Timed>> {
        let (mut all, mut waiting) = (Vec::new(), vec![whole]);
        while let Some(part) = waiting.pop() {
            match part {
                ast::Expr::Timed(timed) => all.push(self.timed(&timed)?),
                ast::Expr::Paren(paren) => waiting.extend(paren.inner()),
                ast::Expr::Chain(chain) if is_conjunction(chain.syntax()) => {
                    waiting.extend(chain.operands().collect::<Vec<_>>().into_iter().rev());
                }
                _ => {
                    let at = self.at(&part);
                    let step = part.syntax().descendants().find_map(ast::Timed::cast);
                    let message = "this needs a step before it, as in `0: ...`";
                    *refusal = Some(Box::new(match step {
                        Some(step) => self.misplaced_step(&step)?,
                        None => Diagnostic::error(SYNTAX_ERROR, at, message),
                    }));
                    return None;
                }
            }
        }
        Some(all)
    }

    fn timed(&mut self, timed: &ast::Timed) -> Option<Timed> {
        let (steps, stride) = match timed.range() {
            Some(range) => (self.range(&range)?, range.stride().and_then(|it| self.expr(it))),
            None => (Range { first: self.expr(timed.parts().next()?)?, last: None }, None),
        };
        Some(Timed { steps, stride, formula: self.expr(timed.parts().last()?)? })
    }

    /// For a step that is under another operator than `&`, or inside another step's formula.
    pub(super) fn misplaced_step(&mut self, timed: &ast::Timed) -> Option<Diagnostic<NodeId>> {
        let mut around = timed.syntax().ancestors().skip(1);
        let owner = around.find(|it| it.kind() != PAREN && !is_conjunction(it))?;
        if owner.kind() == TIMED {
            let message = "a step cannot stand inside another: write `(0: F) & (1: G)`, or use `;`";
            return Some(Diagnostic::error(SYNTAX_ERROR, self.word(&timed.colon()?).at, message));
        }
        let operator = self.word(&tree::tokens(&owner).next()?);
        let form = match owner.kind() {
            QUANTIFIED => "a quantifier".to_owned(),
            _ => format!("`{}`", operator.text),
        };
        let message = format!("{form} over steps is not supported: only `&` may join them");
        Some(Diagnostic::error(codes::UNSUPPORTED, operator.at, message))
    }
}

/// The part of an item that an explanation quotes.
fn claim(item: &ast::Item) -> Option<ast::Expr> {
    match item {
        ast::Item::Setting(it) => it.values().next().filter(|_| {
            it.word().is_some_and(|word| matches!(word.text(), "probability" | "plan"))
        }),
        ast::Item::Condition(it) => {
            ast::Timed::cast(it.formula()?.syntax().clone())?.parts().last()
        }
    }
}

fn is_conjunction(node: &SyntaxNode) -> bool {
    node.kind() == CHAIN
        && tree::tokens(node).next().is_some_and(|it| matches!(it.kind(), AND | COMMA))
}

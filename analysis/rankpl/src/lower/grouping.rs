//! `surprising-grouping`: RankPL groups every level from the right, unlike most languages.

use surmise_core::{Diagnostic, Edit, NodeId};
use surmise_syntax::rankpl::ast;

use super::Lowering;
use crate::codes;
use crate::hir::Operator::{self, *};

/// A longer chain gets no fix, since its brackets would be unreadable.
const LONGEST_FIXED: usize = 32;

impl Lowering<'_> {
    pub(super) fn check_grouping(&mut self, operands: &[ast::Expr], chain: &[(Operator, NodeId)]) {
        let Some((first, second)) = surprising_pair(chain) else { return };
        let (first, second) = (spelling(first), spelling(second));
        let message = format!(
            "this groups from the right: `a {first} b {second} c` is `a {first} (b {second} c)`"
        );
        let mut warning = Diagnostic::warning(codes::SURPRISING_GROUPING, chain[0].1, message)
            .with_note("help: add brackets to say which grouping you mean");
        if operands.len() <= LONGEST_FIXED {
            let operands: Vec<_> = operands.iter().map(|operand| self.id(operand)).collect();
            let usual = brackets(&operands, chain, |left, right| binding(left) >= binding(right));
            warning = warning
                .with_fix("Group as most languages do", usual)
                .with_fix("Group from the right, as now", brackets(&operands, chain, |_, _| false));
        }
        self.diagnostics.push(warning);
    }
}

fn surprising_pair(chain: &[(Operator, NodeId)]) -> Option<(Operator, Operator)> {
    let mut earlier = Vec::new();
    for &(right, _) in chain {
        if let Some(&left) = earlier.iter().find(|&&left| surprises(left, right)) {
            return Some((left, right));
        }
        if !earlier.contains(&right) {
            earlier.push(right);
        }
    }
    None
}

/// Both operators are of one level.
fn surprises(left: Operator, right: Operator) -> bool {
    match left {
        And | Or | Xor => binding(left) > binding(right),
        Add => false,
        Multiply => right != Multiply,
        _ => true,
    }
}

/// How tightly most languages bind an operator, among those of its level.
fn binding(operator: Operator) -> u8 {
    match operator {
        Or | Equal | NotEqual => 0,
        And => 2,
        _ => 1,
    }
}

/// Brackets each operation but the outermost, where `goes_first` orders two neighbours.
fn brackets(
    operands: &[NodeId],
    chain: &[(Operator, NodeId)],
    goes_first: impl Fn(Operator, Operator) -> bool,
) -> Vec<Edit<NodeId>> {
    let (mut opened, mut closed) = (vec![0; operands.len()], vec![0; operands.len()]);
    // Each operator that waits for its right side, with the operand at which its left side starts.
    let mut waiting: Vec<(Operator, usize)> = Vec::new();
    for (index, closed) in closed.iter_mut().enumerate() {
        let next = chain.get(index).map(|&(operator, _)| operator);
        let mut start = index;
        while let Some((_, left)) =
            waiting.pop_if(|(operator, _)| next.is_none_or(|next| goes_first(*operator, next)))
        {
            start = left;
            if next.is_some() || !waiting.is_empty() {
                opened[start] += 1;
                *closed += 1;
            }
        }
        waiting.extend(next.map(|operator| (operator, start)));
    }
    let edits = operands.iter().zip(opened.into_iter().zip(closed));
    edits
        .filter_map(|(&operand, counts)| match counts {
            (0, 0) => None,
            (0, closed) => Some(Edit::InsertAfter(operand, ")".repeat(closed))),
            (opened, _) => Some(Edit::InsertBefore(operand, "(".repeat(opened))),
        })
        .collect()
}

fn spelling(operator: Operator) -> &'static str {
    match operator {
        And => "&",
        Or => "|",
        Xor => "^",
        Less => "<",
        LessEqual => "<=",
        Greater => ">",
        GreaterEqual => ">=",
        Equal => "==",
        NotEqual => "!=",
        Add => "+",
        Subtract => "-",
        Multiply => "*",
        Divide => "/",
        Remainder => "%",
    }
}

//! Fits the comments into a plan that was made for the tokens alone.

use surmise_syntax::common::{EOF, L_BRACKET, L_PAREN};

use crate::plan::{Break, Gap, Plan};

pub(crate) fn place(plan: &mut Plan<'_>) {
    let source = plan.source;
    for (token, piece) in source.pieces.iter().enumerate().filter(|(_, it)| !it.is_comment()) {
        let (start, gap) = (piece.gap_start, plan.gaps[token]);
        let is_fixed = source.must_break(token) || piece.is_pinned || gap.is_verbatim;
        let inner = gap.indent.deeper(gap.closes.into());
        let comment = Gap { is_spaced: true, indent: inner, column: None, closes: false, ..gap };
        plan.gaps[start..token].fill(Gap { line_end: Break::Never, ..comment });
        if start < token {
            let follows_opener =
                start > 0 && matches!(source.pieces[start - 1].kind, L_PAREN | L_BRACKET);
            plan.gaps[start].is_spaced = !follows_opener || source.pieces[start].is_line_comment();
            plan.gaps[token].is_spaced |= !gap.closes && !matches!(piece.text, "," | ";");
        }
        if is_fixed {
            for index in start..=token {
                let was_broken = source.pieces[index].breaks > 0;
                plan.gaps[index].line_end = if was_broken { Break::Always } else { Break::Never };
            }
        } else if start < token && !gap.closes && piece.kind != EOF {
            // Comments in the middle of a line go with the code after them.
            plan.gaps[token].line_end = Break::Never;
            plan.gaps[start].line_end = gap.line_end;
        }
    }
    let end = plan.gaps.len() - 1;
    plan.gaps[end].line_end = Break::Always;
    plan.gaps[0] = Gap { is_spaced: false, line_end: Break::Never, ..plan.gaps[0] };
}

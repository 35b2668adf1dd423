//! Lines up the signs, and then the closing comments, of lines that follow each other.

use std::ops::Range;

use crate::WIDTH;
use crate::layout::Place;
use crate::plan::{Column, Plan};
use crate::source::column_after;

/// A piece that may be moved to the right, and the pieces of its line.
struct Cell {
    piece: usize,
    line: Range<usize>,
}

pub(crate) fn columns(plan: &Plan<'_>, places: &mut [Place]) {
    let pieces = &plan.source.pieces;
    let sign = |line: Range<usize>| line.skip(1).find(|&it| plan.gaps[it].column.is_some());
    for run in runs(plan, places, sign) {
        let is_padded = |cell: &Cell| pieces[cell.piece].space.len() > 1.into();
        let was_aligned = |pair: &[Cell]| {
            pieces[pair[0].piece].column == pieces[pair[1].piece].column
                && pair.iter().any(is_padded)
        };
        let is_wanted = plan.gaps[run[0].piece].column == Some(Column::Always);
        if is_wanted || run.windows(2).any(was_aligned) {
            line_up(plan, places, &run);
        }
    }
    let comment =
        |line: Range<usize>| line.skip(1).next_back().filter(|&it| pieces[it].is_comment());
    for run in runs(plan, places, comment) {
        // Some set such a comment off by two spaces.
        if run.iter().all(|cell| pieces[cell.piece].space.len() > 1.into()) {
            run.iter().for_each(|cell| shift(places, cell, 1));
        }
        line_up(plan, places, &run);
    }
}

/// The cells of neighbouring lines that are indented alike. A line of comments parts no run.
fn runs(
    plan: &Plan<'_>,
    places: &[Place],
    cell_in: impl Fn(Range<usize>) -> Option<usize>,
) -> Vec<Vec<Cell>> {
    let pieces = &plan.source.pieces;
    let (mut runs, mut is_open) = (Vec::<Vec<Cell>>::new(), false);
    for line in places.chunk_by(|_, next| next.breaks == 0) {
        let first = line[0];
        let line = first.line_start..first.line_start + line.len();
        is_open &= first.breaks < 2;
        if pieces[line.clone()].iter().all(|piece| piece.is_comment()) {
            continue;
        }
        let is_plain = line.clone().all(|it| !pieces[it].has_lines() && !plan.gaps[it].is_verbatim);
        let Some(piece) = cell_in(line.clone()).filter(|&it| is_plain && places[it].spaces > 0)
        else {
            is_open = false;
            continue;
        };
        let continues = |run: &&mut Vec<Cell>| {
            let above = run[0].piece;
            is_open
                && places[above].level == first.level
                && pieces[above].kind == pieces[piece].kind
                && plan.gaps[above].column == plan.gaps[piece].column
        };
        match runs.last_mut().filter(continues) {
            Some(run) => run.push(Cell { piece, line }),
            None => runs.push(vec![Cell { piece, line }]),
        }
        is_open = true;
    }
    runs
}

/// Does nothing if that would push a line over the width.
fn line_up(plan: &Plan<'_>, places: &mut [Place], run: &[Cell]) {
    let target = run.iter().map(|cell| places[cell.piece].column).max().unwrap_or(0);
    let fits = |cell: &Cell| {
        let last = cell.line.end - 1;
        let end = column_after(places[last].column, plan.source.pieces[last].text);
        let padding = target - places[cell.piece].column;
        padding == 0 || end + padding <= WIDTH
    };
    if run.iter().all(fits) {
        run.iter().for_each(|cell| shift(places, cell, target - places[cell.piece].column));
    }
}

fn shift(places: &mut [Place], cell: &Cell, columns: usize) {
    places[cell.piece].spaces += columns;
    places[cell.piece..cell.line.end].iter_mut().for_each(|place| place.column += columns);
}

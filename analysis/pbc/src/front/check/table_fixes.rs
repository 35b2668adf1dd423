//! Quick fixes for a table that is missing, lacks a row, or does not add up to 1.

use dashu::rational::RBig;
use surmise_core::{Edit, Fix, Name, NodeId, Stop};

use crate::front::ground::{Grounder, Tables, fraction, literal};
use crate::front::hir::{self, Expr, File};
use crate::front::model::Rule;
use crate::front::names::FamilyId;
use crate::front::term::Term;

type Fixes = Vec<Fix<Edit<NodeId>>>;

const MOST_TABLES: u64 = 32;

/// Even tables for the members of a family that have none.
pub(super) fn for_missing(
    family: FamilyId,
    tables: &Tables,
    file: &File,
    grounder: &mut Grounder<'_>,
) -> Result<Fixes, Stop> {
    let count = grounder.member_count(family)?;
    let rows = grounder.left_out(family, &[])?.and_then(|it| even_rows(&it, RBig::ONE));
    let Some(rows) = rows.filter(|_| count <= MOST_TABLES) else { return Ok(Vec::new()) };
    let mut laws = Vec::new();
    for member in (0..count).map(|it| (family, it)).filter(|it| !tables.contains_key(it)) {
        laws.push(format!("caused {} = {{{rows}}}.", grounder.member_name(member)?));
    }
    let title = if laws.len() == 1 { "Add an even table" } else { "Add even tables" };
    Ok(vec![Fix { title: title.to_owned(), edits: file.addition(laws.join("\n")) }])
}

/// Only for rows without variables, which are the same in every instance of the law.
pub(super) fn for_wrong(
    rule: &Rule<'_>,
    (family, rows): (FamilyId, &[[Term; 2]]),
    grounder: &mut Grounder<'_>,
) -> Result<Fixes, Stop> {
    let hir::Form::Table { rows: written, .. } = &rule.law.form else { return Ok(Vec::new()) };
    let mut chances = Vec::new();
    for [value, chance] in rows {
        match fraction(chance, &|_| None, grounder.meter)? {
            Some(it) if value.free.is_empty() && it >= RBig::ZERO && literal(&it).is_some() => {
                chances.push(it)
            }
            _ => return Ok(Vec::new()),
        }
    }
    let sum = chances.iter().fold(RBig::ZERO, |sum, it| sum + it);
    let fixes = match (grounder.left_out(family, rows)?, written.last().zip(chances.last())) {
        (Some(values), Some(([_, last], _))) if !values.is_empty() => {
            vec![add_rows(&values, &sum, last)]
        }
        (Some(_), Some(([_, last], chance))) => {
            vec![scale(written, &chances, &sum), set_last(RBig::ONE - (&sum - chance), last)]
        }
        _ => Vec::new(),
    };
    Ok(fixes.into_iter().flatten().collect())
}

fn even_rows(values: &[Name], total: RBig) -> Option<String> {
    let share =
        (total >= RBig::ZERO && !values.is_empty()).then(|| total / RBig::from(values.len()))?;
    let share = literal(&share)?;
    Some(values.iter().map(|it| format!("{it}: {share}")).collect::<Vec<_>>().join(", "))
}

fn add_rows(values: &[Name], sum: &RBig, last: &Expr) -> Option<Fix<Edit<NodeId>>> {
    let rows = even_rows(values, RBig::ONE - sum)?;
    let title = match values {
        [_] => format!("Add `{rows}`"),
        _ => "Share the rest among the values that are left out".to_owned(),
    };
    Some(Fix { title, edits: vec![Edit::InsertAfter(last.at, format!(", {rows}"))] })
}

fn scale(rows: &[[Expr; 2]], chances: &[RBig], sum: &RBig) -> Option<Fix<Edit<NodeId>>> {
    let edit = |([_, old], chance): (&[Expr; 2], &RBig)| {
        Some(Edit::Replace(old.at, literal(&(!sum.is_zero()).then(|| chance / sum)?)?))
    };
    let edits = rows.iter().zip(chances).map(edit).collect::<Option<_>>()?;
    Some(Fix { title: "Scale the probabilities to add up to 1".to_owned(), edits })
}

fn set_last(rest: RBig, last: &Expr) -> Option<Fix<Edit<NodeId>>> {
    let rest = literal(&rest).filter(|_| rest >= RBig::ZERO)?;
    let title = format!("Change the last probability to {rest}");
    Some(Fix { title, edits: vec![Edit::Replace(last.at, rest)] })
}

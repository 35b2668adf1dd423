//! Hints and hovers. Each is given that its line is reached. *Here* it is about the first attempt
//! of the queries around it, and *in the end* about the attempts that are kept.

use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use surmise_core::{AnswerKind, Belief, Content, HintKind, Place, Table};
use surmise_solve::chain::{ExitKind, FrameId, Hindsight, ROOT};
use surmise_solve::{Scalar, Wide};

use super::rows::{self, Weighted};
use super::{Run, summaries};
use crate::code::{Role, Site};
use crate::engine::{Notes, Owner, Solved};
use crate::number::Word;
use crate::program::{FunctionId, Type};

/// No hint or hover shows more rows.
const MOST_ROWS: usize = 1000;
/// What a search has missed may be this share of a table in the end.
const HARMLESS_SHARE: f64 = 1e-9;

/// The results of the backward pass, and where they can be trusted.
pub struct Kept<'k> {
    pub hindsight: &'k Hindsight,
    notes: &'k Notes,
    unknown: FxHashSet<FunctionId>,
    unexplored: Wide,
}

impl<'k> Kept<'k> {
    fn of(run: Run<'_>, solved: &'k Solved) -> Option<Self> {
        let (hindsight, notes) = solved.kept.as_ref()?;
        let frames =
            (0..solved.model.frame_count() as FrameId).filter(|&it| !hindsight.is_known(it));
        let unknown = frames.map(|frame| match solved.space.frame(frame).0 {
            Owner::Routine(routine) => run.code.routines[routine as usize].function,
            Owner::Query(query) => run.code.queries[query as usize].function,
        });
        let unexplored = solved.chance_of(ROOT, ExitKind::Unexplored);
        Some(Self { hindsight, notes, unknown: unknown.collect(), unexplored })
    }

    /// Whether a table in this function, whose weights add up to `total`, is right.
    pub fn knows(&self, function: FunctionId, total: Wide) -> bool {
        !self.unknown.contains(&function) && self.unexplored <= total * HARMLESS_SHARE.into()
    }
}

/// For each function that runs: the circumstances of its figures, if it has several calls.
pub struct Scopes(FxHashMap<FunctionId, Option<&'static str>>);

impl Scopes {
    fn of(run: Run<'_>, solved: &Solved, routines: &[Vec<FrameId>]) -> Self {
        let mut frames = FxHashMap::<_, Vec<FrameId>>::default();
        for (routine, own) in run.code.routines.iter().zip(routines) {
            frames.entry(routine.function).or_default().extend(own);
        }
        let is_endless = |frame: &FrameId| {
            solved.calls.as_ref().is_some_and(|it| it.is_endless[*frame as usize])
        };
        let scope = |frames: &[FrameId]| match frames {
            [] | [_] => None,
            _ if frames.iter().any(is_endless) => Some("over distinct calls"),
            _ => Some("over all calls"),
        };
        Self(frames.iter().map(|(&function, frames)| (function, scope(frames))).collect())
    }

    pub fn get(&self, function: FunctionId) -> Option<&'static str> {
        self.0.get(&function).copied().flatten()
    }
}

pub fn all(run: Run<'_>, solved: &Solved, has_error: bool) -> Vec<Belief<Place>> {
    let (routines, queries) = solved.frames_by_owner(run.code);
    let scopes = Scopes::of(run, solved, &routines);
    let kept = Kept::of(run, solved).filter(|_| !has_error);
    let mut beliefs = Vec::new();
    for (index, (site, notes)) in run.code.sites.iter().zip(&solved.notes.0).enumerate() {
        if !notes.is_empty() {
            let belief = at_site(run, solved, site, notes, &scopes);
            let in_the_end =
                kept.as_ref().and_then(|it| in_the_end(run, it, index, &belief.content));
            beliefs.push(Belief { in_the_end, ..belief });
        }
    }
    beliefs.extend(summaries::of_queries(run, solved, &queries));
    beliefs.extend(summaries::of_functions(run, solved, &routines, &scopes, kept.as_ref()));
    beliefs.extend(summaries::of_main(run, solved).filter(|_| !has_error));
    beliefs
}

fn at_site(
    run: Run<'_>,
    solved: &Solved,
    site: &Site,
    notes: &FxHashMap<Word, Wide>,
    scopes: &Scopes,
) -> Belief<Place> {
    let total: Wide = notes.values().copied().sum();
    let scope = scopes.get(site.function).or(site.is_in_loop.then_some("over all rounds"));
    // A line that every run is seen to pass, and at most once, has nothing left to find.
    let is_settled =
        site.function == run.program.main && scope.is_none() && total.to_f64() >= 1.0 - 1e-12;
    let is_complete = solved.is_explored(ROOT) || is_settled && notes.len() < MOST_ROWS;
    let is_uncertain = notes.len() > 1;
    let hint = match site.role {
        Role::Read | Role::Drawn(..) => None,
        Role::Written { statement, is_obvious } => {
            (is_uncertain || !is_obvious).then_some((HintKind::Value, statement))
        }
        Role::Returned { statement, is_obvious } => {
            // The hint of a function that only returns says the same.
            let function = &run.program[site.function];
            let is_all = matches!(&function.body[..], [only] if only.at == statement.node);
            let is_told = is_all && site.function != run.program.main;
            (!is_obvious && !is_told).then_some((HintKind::Result, statement))
        }
        Role::Observed { statement } => Some((HintKind::Observation, statement)),
    };
    let content = match site.role {
        Role::Observed { .. } => {
            let holds = notes.get(&true.into()).copied().unwrap_or_default();
            Content::Chance {
                verb: "holds",
                probability: rows::probability(holds / total, !is_uncertain && !holds.is_zero()),
                detail: "The chance that this holds, when an attempt gets here",
                complete: is_complete,
            }
        }
        _ => Content::Table(table(
            run,
            notes.iter().map(|(&value, &it)| (value, it / total)),
            site.ty,
            true,
            is_complete,
        )),
    };
    Belief {
        in_the_end: None,
        at: site.at,
        subject: site.subject.to_string(),
        scope,
        content: Arc::new(content),
        hint,
    }
}

/// It has no rows if every attempt that gets to the site is blocked.
fn in_the_end(run: Run<'_>, kept: &Kept<'_>, site: usize, here: &Content) -> Option<Arc<Content>> {
    let Content::Table(here) = here else { return None };
    let (notes, site) = (&kept.notes.0[site], &run.code.sites[site]);
    let total: Wide = notes.values().copied().sum();
    let chances = notes.iter().map(|(&value, &it)| (value, it / total));
    let content = || Arc::new(Content::Table(table(run, chances, site.ty, true, here.complete)));
    kept.knows(site.function, total).then(content)
}

/// `is_whole` tells that the chances add up to 1.
pub fn table(
    run: Run<'_>,
    chances: impl Iterator<Item = (Word, Wide)>,
    ty: Type,
    is_whole: bool,
    complete: bool,
) -> Table {
    let values = &run.inference.values;
    let mut all: Vec<_> =
        chances.map(|(value, chance)| Weighted { value, chance, exact: None }).collect();
    rows::sort(&mut all, values, ty);
    let row = |row: &Weighted<'_>| {
        let probability = rows::probability(row.chance, is_whole && complete && all.len() == 1);
        rows::row(rows::abridged(values, row.value, ty), probability)
    };
    let rows = all.iter().take(MOST_ROWS).map(row).collect();
    Table { complete, more: all.len() > MOST_ROWS, ..Table::new(AnswerKind::Distribution, rows) }
}

//! The distributions that a run gives.

use dashu::rational::RBig;
use indexmap::IndexMap;
use surmise_core::{Answer, AnswerKind, Facts, Place, Probability, Table, WrongCall};
use surmise_solve::chain::{Ending, ExitKind, ROOT};
use surmise_solve::{Scalar, Wide};

use super::Run;
use super::rows::{self, Weighted};
use crate::compile::Question;
use crate::engine::{Outcome, Solved};
use crate::number::{Values, Word};
use crate::program::Type;

/// Bounds are widened by this share, which covers the rounding of their ends.
const ROUNDING: f64 = 1e-10;
/// An incomplete table leaves out the rows below this.
const NEGLIGIBLE: f64 = 1e-15;
/// An exact mean is given up if its terms make it longer than this.
const LONGEST_MEAN_BITS: usize = 4096;

/// What all the answers of a run share.
struct Whole<'w> {
    values: &'w Values,
    termination: Probability,
    is_complete: bool,
    /// If the figures are not exact to rounding: how far below and above them the truth may lie.
    doubt: Option<[f64; 2]>,
}

pub fn all(run: Run<'_>, solved: &Solved) -> Result<Vec<Answer>, WrongCall> {
    if let Question::Query(keyword) = run.question {
        return of_query(run, solved, keyword);
    }
    let whole = whole(run, solved);
    if run.code.answers.is_empty() {
        let mut outcomes = solved.model.outcomes(ROOT).iter();
        let can_end = outcomes.any(|&it| solved.model.exit_kind(it) == ExitKind::Result);
        return Ok(vec![whole.bare(bare_name(run), can_end)]);
    }
    let answers = run.code.answers.iter().zip(tables(run, solved));
    Ok(answers.map(|((name, ty), rows)| whole.answer(name.clone(), *ty, rows)).collect())
}

/// For each answer of a run, all of which are booleans: the chance of `true`.
pub fn truths(run: Run<'_>, solved: &Solved) -> Vec<Probability> {
    let whole = whole(run, solved);
    let truth = |rows: Vec<Weighted<'_>>| match rows.iter().find(|row| row.value == Word::ONE) {
        Some(row) => whole.figure(row, rows.len()),
        None if whole.is_complete => rows::exactly(&RBig::ZERO),
        None => whole.bounded(0.0.into()),
    };
    tables(run, solved).into_iter().map(truth).collect()
}

fn whole<'r>(run: Run<'r>, solved: &Solved) -> Whole<'r> {
    let solution = &solved.solution;
    let (ends, is_complete) = (solved.chance_of(ROOT, ExitKind::Result), solved.is_explored(ROOT));
    let termination = match &solution.exact {
        Some(exact) => rows::exactly(&<RBig as Scalar>::sum(&exact.outcomes)),
        None if is_complete && solution.endings[ROOT as usize] == Ending::Sure => {
            rows::exactly(&RBig::ONE)
        }
        None => rows::probability(ends, false),
    };
    let doubt = match solution.exact {
        Some(_) => None,
        None if solution.is_from_below => Some([0.0, (1.0 - ends.to_f64()).max(0.0) + ROUNDING]),
        None => {
            (!is_complete).then(|| [0.0, solved.chance_of(ROOT, ExitKind::Unexplored).to_f64()])
        }
    };
    Whole { values: &run.inference.values, termination, is_complete, doubt }
}

fn tables<'s>(run: Run<'_>, solved: &'s Solved) -> Vec<Vec<Weighted<'s>>> {
    let solution = &solved.solution;
    let mut tables: Vec<_> = run.code.answers.iter().map(|_| Vec::new()).collect();
    for (label, &(answer, value)) in solved.space.labels.iter().enumerate() {
        let exact = solution.exact.as_ref().map(|exact| &exact.labels[label]);
        let chance = exact.map_or(solution.labels[label], Wide::from);
        // A lower bound of 0 rules nothing out.
        let is_possible = !chance.is_zero() || solution.is_from_below && exact.is_none();
        tables[answer as usize].extend(is_possible.then_some(Weighted { value, chance, exact }));
    }
    tables
}

/// The answers of a run that found nothing in time.
pub fn unknown(run: Run<'_>) -> Vec<Answer> {
    let whole = Whole {
        values: &run.inference.values,
        termination: 0.0.into(),
        is_complete: false,
        doubt: None,
    };
    match &run.code.answers[..] {
        [] => vec![whole.bare(bare_name(run), false)],
        answers => {
            answers.iter().map(|(name, ty)| whole.answer(name.clone(), *ty, Vec::new())).collect()
        }
    }
}

fn bare_name(run: Run<'_>) -> String {
    match run.question {
        Question::Function(function) => format!("{}()", run.program[function].name),
        Question::Query(_) => "query".to_owned(),
        _ => "main".to_owned(),
    }
}

/// The variables that a query sets, over all the times that it is entered.
fn of_query(run: Run<'_>, solved: &Solved, keyword: Place) -> Result<Vec<Answer>, WrongCall> {
    let Solved { space, model, solution, calls: Some(calls), .. } = solved else {
        return Ok(unknown(run));
    };
    let (_, frames) = solved.frames_by_owner(run.code);
    let copies = run.code.queries.iter().zip(frames).filter(|(query, _)| query.keyword == keyword);
    let mut tables = IndexMap::<_, IndexMap<Word, Wide>>::new();
    let (mut entered, mut passed, mut is_sure, mut is_entered_once) =
        (Wide::ZERO, Wide::ZERO, true, true);
    for (query, frames) in copies {
        for held in &query.sets {
            tables.entry((held.name.clone(), held.ty)).or_default();
        }
        is_entered_once &= query.is_entered_once;
        for frame in frames {
            entered += calls.expected[frame as usize];
            is_sure &= solution.endings[frame as usize] == Ending::Sure;
            for &exit in model.outcomes(frame) {
                let Outcome::Passed(values) = space.outcome(model.exit_state(exit)) else {
                    continue;
                };
                let chance = calls.expected[frame as usize] * solution.exits[exit as usize];
                passed += chance;
                for (register, &value) in run.code.live(query.pass).iter().zip(values) {
                    if let Ok(index) =
                        query.sets.binary_search_by_key(register, |held| held.register)
                    {
                        *tables[index].entry(value).or_default() += chance;
                    }
                }
            }
        }
    }
    let is_complete = solved.is_explored(ROOT);
    if entered.is_zero() {
        let refusal = "no run of `main` enters this query, or it does so only in an endless loop";
        return if is_complete { Err(WrongCall(refusal.into())) } else { Ok(unknown(run)) };
    }
    let unexplored = (solved.chance_of(ROOT, ExitKind::Unexplored) / entered).to_f64();
    let doubt = (!is_complete).then_some([if is_entered_once { unexplored } else { 1.0 }; 2]);
    let termination = rows::probability(passed / entered, is_sure && is_complete);
    let whole = Whole { values: &run.inference.values, termination, is_complete, doubt };
    if tables.is_empty() {
        return Ok(vec![whole.bare(bare_name(run), !passed.is_zero())]);
    }
    let answer = |((name, ty), rows): ((surmise_core::Name, Type), IndexMap<Word, Wide>)| {
        let rows = rows.into_iter().map(|(value, chance)| Weighted {
            value,
            chance: chance / entered,
            exact: None,
        });
        whole.answer(name.to_string(), ty, rows.collect())
    };
    Ok(tables.into_iter().map(answer).collect())
}

impl Whole<'_> {
    fn answer(&self, name: String, ty: Type, mut rows: Vec<Weighted<'_>>) -> Answer {
        let mean = (ty == Type::Number).then(|| self.mean(&rows)).filter(|mean| mean.is_finite());
        let count = rows.len();
        rows.retain(|row| self.is_complete || row.chance >= NEGLIGIBLE.into());
        rows::sort(&mut rows, self.values, ty);
        let row = |row: &Weighted<'_>| {
            rows::row(self.values.text(row.value, ty), self.figure(row, count))
        };
        self.with_rows(name, rows.iter().map(row).collect(), mean)
    }

    /// For one of `count` rows.
    fn figure(&self, row: &Weighted<'_>, count: usize) -> Probability {
        match row.exact {
            Some(exact) => rows::exactly(exact),
            None if count == 1 && self.doubt.is_none() => self.termination.clone(),
            None => self.bounded(rows::probability(row.chance, false)),
        }
    }

    /// The answer of a program that has no variable.
    fn bare(&self, name: String, can_end: bool) -> Answer {
        let row = can_end.then(|| {
            rows::row(rows::TERMINATES.to_owned(), self.bounded(self.termination.clone()))
        });
        self.with_rows(name, row.into_iter().collect(), None)
    }

    fn with_rows(&self, name: String, rows: Vec<surmise_core::Row>, mean: Option<f64>) -> Answer {
        let table =
            Table { complete: self.is_complete, ..Table::new(AnswerKind::Distribution, rows) };
        Answer {
            name,
            table,
            facts: Facts { termination: Some(self.termination.value), mean, ..Facts::default() },
        }
    }

    fn bounded(&self, figure: Probability) -> Probability {
        let Some([below, above]) = self.doubt.filter(|_| figure.exact.is_none()) else {
            return figure;
        };
        let low = ((figure.value - below) * (1.0 - ROUNDING)).max(0.0);
        let high = ((figure.value + above) * (1.0 + ROUNDING)).clamp(f64::MIN_POSITIVE, 1.0);
        Probability { bounds: Some([low, high]), ..figure }
    }

    fn mean(&self, rows: &[Weighted<'_>]) -> f64 {
        let exact = rows.iter().try_fold(RBig::ZERO, |sum, row| {
            Some(sum + row.exact? * self.values.ratio(row.value))
                .filter(|it| it.length() <= LONGEST_MEAN_BITS)
        });
        let rounded =
            || rows.iter().map(|row| row.chance * Wide::from(&self.values.ratio(row.value))).sum();
        exact.as_ref().map_or_else(rounded, Wide::from).to_f64()
    }
}

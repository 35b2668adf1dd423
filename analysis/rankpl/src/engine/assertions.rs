//! The statements that print or check a ranking, and leave it as it is.

use surmise_core::Diagnostic;

use super::fault::{defined, natural, wrong_type};
use super::ranking::least;
use super::{COMPLETE, Ignored, Machine, Rank, Ranking, Result};
use crate::code::{Expr, Stmt};
use crate::codes;
use crate::value::{Kind, Value};

/// How many values of one rank `print-ranking` lists.
const LISTED_VALUES: usize = 5;
/// How many values a message lists.
const SHOWN_VALUES: usize = 6;
/// An editor's run, which records, has no use for an endless stream of lines.
const MOST_LINES_WHEN_RECORDING: usize = 10_000;

type Rows = Vec<(Rank, Value)>;

impl Machine<'_> {
    pub(super) fn print(&mut self, text: &Expr, variables: &[Value]) -> Result<()> {
        let value = defined(self.value(text, variables)?, text.at)?;
        let mut line = String::new();
        self.print_into(&mut line, &value)?;
        self.emit(line);
        Ok(())
    }

    fn emit(&mut self, line: String) {
        if !self.is_watched || self.pass.printed.len() < MOST_LINES_WHEN_RECORDING {
            self.pass.printed.push(line);
        }
    }

    pub(super) fn assert(
        &mut self,
        statement: &Stmt,
        condition: &Expr,
        variables: &[Value],
    ) -> Result<()> {
        if self.ignored != Ignored::Nothing || self.truth(condition, variables)? {
            return Ok(());
        }
        let mut witness = Vec::new();
        for probe in &statement.before {
            let (name, value) = (&self.code.sites[probe.site].subject, &variables[probe.slot]);
            let fact = format!("`{name}` is {}", value.quoted());
            if !value.is_none() && witness.len() < SHOWN_VALUES && !witness.contains(&fact) {
                witness.push(fact);
            }
        }
        let message = match surmise_core::wording::list(&witness, "and") {
            facts if facts.is_empty() => "this assertion fails".to_owned(),
            facts => format!("this assertion fails when {facts}"),
        };
        Err(Diagnostic::error(codes::ASSERTION_FAILED, statement.at, message).into())
    }

    /// The ranking of an expression, in order. `None` if the window hides a part of it.
    fn whole_ranking(
        &mut self,
        subject: &Expr,
        ranking: &Ranking,
        window: Rank,
    ) -> Result<Option<Rows>> {
        let outcomes = self.survey(subject, &ranking.next, ranking.horizon, window)?;
        if outcomes.horizon != COMPLETE {
            self.pass.needs_more = true;
            return Ok(None);
        }
        let floor = least(&outcomes.all).unwrap_or(0);
        let rows =
            outcomes.all.into_iter().map(|o| Ok((o.rank - floor, defined(o.item, subject.at)?)));
        let mut rows = rows.collect::<Result<Rows>>()?;
        rows.sort_unstable();
        Ok(Some(rows))
    }

    pub(super) fn print_ranking(
        &mut self,
        subject: &Expr,
        written: &str,
        ranking: &Ranking,
        window: Rank,
    ) -> Result<()> {
        let Some(rows) = self.whole_ranking(subject, ranking, window)? else { return Ok(()) };
        self.emit(format!("Ranking over {written}:"));
        for tied in rows.chunk_by(|a, b| a.0 == b.0) {
            let listed = tied.iter().take(LISTED_VALUES).map(|(_, value)| value.clone());
            let mut line = format!("Rank {}: ", tied[0].0);
            self.print_into(&mut line, &Value::array(listed.collect()))?;
            if tied.len() > LISTED_VALUES {
                line += &format!(" (size: {})", tied.len());
            }
            self.emit(line);
        }
        Ok(())
    }

    pub(super) fn assert_ranked(
        &mut self,
        statement: &Stmt,
        subject: &Expr,
        pairs: &[Expr],
        ranking: &Ranking,
        window: Rank,
    ) -> Result<()> {
        let Some(actual) = self.whole_ranking(subject, ranking, window)? else { return Ok(()) };
        let unset = vec![Value::None; self.function.slots.len()];
        let variables = ranking.next.first().map_or(&unset[..], |first| &first.item);
        let mut expected = Rows::new();
        for pair in pairs {
            match self.value(pair, variables)? {
                Value::Collection(both) if both.kind() == Kind::Array && both.len() == 2 => {
                    let rank = natural(&both.items()[0], pair.at, "a rank")?;
                    expected.push((rank.into(), both.items()[1].clone()));
                }
                other => return Err(wrong_type(pair.at, "a pair `[rank, value]`", &other)),
            }
        }
        expected.sort_unstable();
        expected.dedup();
        if actual == expected {
            return Ok(());
        }
        let message = format!("this assertion fails: the ranking is {}", describe(&actual));
        let error = Diagnostic::error(codes::ASSERTION_FAILED, statement.at, message);
        Err(error.with_note(format!("The expected ranking is {}.", describe(&expected))).into())
    }
}

fn describe(rows: &Rows) -> String {
    let pairs = rows.iter().take(SHOWN_VALUES).map(|(rank, v)| format!("[{rank}, {}]", v.quoted()));
    let pairs = pairs.collect::<Vec<_>>().join(", ");
    match rows.len() {
        0 => "empty".to_owned(),
        size if size > SHOWN_VALUES => format!("{pairs} and {} more", size - SHOWN_VALUES),
        _ => pairs,
    }
}

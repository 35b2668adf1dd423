//! `surmise run`.

use std::mem::ManuallyDrop;

use surmise_core::{AnswerKind, Table};
use surmise_ide::{RankLimit, Request, Run, text};

use super::arguments::{self, RunFormat};
use super::program::Program;
use super::{Failure, Status, output};
use crate::report;

pub(super) fn run(arguments: &arguments::Run) -> Result<Status, Failure> {
    let program = Program::load(&arguments.file, arguments.common.language)?;
    // The process ends after this, which frees a large answer faster than dropping it would.
    let run = ManuallyDrop::new(program.run(&request(arguments), arguments.common.limits())?);
    let status = Status::of(&run);
    match arguments.format {
        RunFormat::Json => {
            output::json(&ManuallyDrop::new(report::json(&program.name, &run)))?;
            return Ok(status);
        }
        RunFormat::Text => output::data(&report::answers_text(&run, arguments.figures.digits))?,
        RunFormat::Csv => {
            output::data(&report::csv(&run.answers))?;
            output::aside(&left_out_of_csv(&run));
        }
    }
    let has_more_ranks = |it: &Table| it.kind == AnswerKind::Ranking && it.complete && it.more;
    if run.answers.iter().any(|answer| has_more_ranks(&answer.table)) {
        output::aside("Ask for them with --max-rank N, or with --all if the ranking has an end.\n");
    }
    output::aside(&report::draw_diagnostics(&program.name, &run));
    if status == Status::Done && run.answers.is_empty() && run.printed.is_empty() {
        output::aside("The program has no error, and the run gave no answer.\n");
    }
    Ok(status)
}

fn request(arguments: &arguments::Run) -> Request {
    Request {
        ranks: match arguments.max_rank {
            Some(rank) => RankLimit::UpTo(rank),
            None if arguments.all => RankLimit::All,
            None => RankLimit::Enough,
        },
        show: arguments.show.clone(),
        query: arguments.query.clone(),
        learn: arguments.learn,
        ..arguments.common.request()
    }
}

fn left_out_of_csv(run: &Run) -> String {
    let printed = run.printed.iter().map(|line| text::printable(line) + "\n");
    let caveats = run.answers.iter().filter_map(|answer| {
        Some(format!("{}: {}\n", text::one_line(&answer.name), report::caveat(&answer.table)?))
    });
    printed.chain(caveats).collect()
}

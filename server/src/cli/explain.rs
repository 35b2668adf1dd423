//! `surmise explain`.

use std::path::PathBuf;

use clap::{Args, ValueEnum};
use surmise_ide::{Question, Request};

use super::arguments::{Common, Figures};
use super::program::Program;
use super::{Failure, Status, output};
use crate::report;

pub const EXAMPLES: &str = "\
Examples:
  surmise explain pump.rpl '[worn, ok]'
  surmise explain alarm.crppl true --answer fire
  surmise explain alarm.crppl true --show 'fire && toast'";

#[derive(Args)]
pub struct Arguments {
    /// The program, or `-` for standard input
    file: PathBuf,
    /// The outcome, as `run` prints it [default: the most plausible one]
    #[arg(allow_negative_numbers = true)]
    value: Option<String>,
    /// The answer that has the outcome, where the program gives several
    #[arg(long, value_name = "NAME")]
    answer: Option<String>,
    /// Explain an outcome of this expression in place of a default answer
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    show: Option<String>,
    /// Explain an outcome of the query with this label
    #[arg(long, value_name = "LABEL")]
    query: Option<String>,
    /// How to print the run
    #[arg(long, value_enum, default_value_t = Format::Text)]
    format: Format,
    #[command(flatten)]
    figures: Figures,
    #[command(flatten)]
    common: Common,
}

#[derive(Clone, Copy, ValueEnum)]
enum Format {
    Text,
    Json,
}

pub(super) fn explain(arguments: &Arguments) -> Result<Status, Failure> {
    let Arguments { file, value, answer, show, query, format, figures, common } = arguments;
    let program = Program::load(file, common.language)?;
    let question = Question { value: value.clone(), answer: answer.clone() };
    let request =
        Request { show: show.iter().cloned().collect(), query: query.clone(), ..common.request() };
    let (explanation, run) = program.explain(&question, &request, common.limits())?;
    match format {
        Format::Json => output::json(&report::explanation_json(
            &program.name,
            explanation.as_ref(),
            &run,
            figures.digits,
        ))?,
        Format::Text => {
            let text =
                explanation.map(|it| report::explanation_text(&it, &run.lines, figures.digits));
            output::data(&text.unwrap_or_default())?;
            output::aside(&report::draw_diagnostics(&program.name, &run));
        }
    }
    Ok(Status::of(&run))
}

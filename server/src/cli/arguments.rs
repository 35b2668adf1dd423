//! The commands and their options. The comments here are the text of `--help`.

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::Duration;

use clap::builder::{PossibleValuesParser, RangedU64ValueParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum};
use surmise_ide::{LanguageId, Limits, Request, Style};

const MIB: usize = 1 << 20;

const EXAMPLES: &str = "\
Examples:
  surmise run pump.rpl        The outcomes of a program, most plausible first
  surmise annotate pump.rpl   Its source, with what it believes beside each line
  surmise check models/       The errors and warnings of every program in a folder

Exit status:
  0  done, perhaps with warnings
  1  the program has an error
  2  a wrong call, or a file that cannot be read
  3  the time or memory limit was reached; what was found is printed";

const RUN_EXAMPLES: &str = "\
Examples:
  surmise run pump.rpl --max-rank 2
  surmise run pump.rpl --all --format csv > pump.csv
  surmise run coins.ibal --learn
  surmise run ford.pbc --query crossing --set maxstep=4
  echo 'return 1 <<2>> 3;' | surmise run - --language rankpl";

const ANNOTATE_EXAMPLES: &str = "\
Examples:
  surmise annotate pump.rpl
  surmise annotate pump.rpl --width 100";

const CHECK_EXAMPLES: &str = "\
Examples:
  surmise check pump.rpl alarm.crppl
  surmise check . --format github --time-limit 5";

const TEST_EXAMPLES: &str = "\
Examples:
  surmise test models/

Expectations are comments:
  # expect rank(\"worn\") == 1            RankPL: an outcome of the result
  // expect P(a && b) == 2/3            CRPPL, IBAL: a condition at the end
  % expect P(crossing) == 0.7 +- 0.01   pBC+: a query, by its label";

const EXPORT_EXAMPLES: &str = "\
Examples:
  surmise export alarm.crppl --to unconditioned > plain.crppl
  surmise export alarm.crppl --to unconditioned --set risk=0.1
  surmise export ford.pbc --to lpmln --query crossing --set maxstep=4
  surmise export ford.pbc --to dot > ford.dot";

const IMPORT_EXAMPLES: &str = "\
Examples:
  surmise import asia.bif > asia.ibal
  surmise import asia.bif | surmise run - --language ibal";

/// Run and check ranked and probabilistic programs, or serve them to an editor
#[derive(Parser)]
#[command(name = "surmise", version, after_help = EXAMPLES, max_term_width = 100)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
}

#[derive(Subcommand)]
pub enum Command {
    /// Answer a program
    #[command(after_help = RUN_EXAMPLES)]
    Run(Run),
    /// Print a program with its results and diagnostics beside its lines
    #[command(after_help = ANNOTATE_EXAMPLES)]
    Annotate(Annotate),
    /// Report the errors and warnings of programs, also those that take a run to find
    #[command(after_help = CHECK_EXAMPLES)]
    Check(Check),
    /// Check the `expect` comments of programs
    #[command(after_help = TEST_EXAMPLES)]
    Test(Check),
    /// Print the most plausible run that gives an outcome
    #[command(after_help = super::explain::EXAMPLES)]
    Explain(super::explain::Arguments),
    /// Lay programs out in the standard way
    Fmt(super::fmt::Arguments),
    /// Print a program in another form
    #[command(after_help = EXPORT_EXAMPLES)]
    Export(Export),
    /// Print a Bayesian network in the BIF format as an IBAL program
    #[command(after_help = IMPORT_EXAMPLES)]
    Import(Import),
    /// Serve an editor on standard input and output
    Lsp {
        /// Accepted for the editors that pass it; it changes nothing
        #[arg(long = "stdio")]
        _stdio: bool,
    },
}

#[derive(Args)]
pub struct Run {
    /// The program, or `-` for standard input
    pub file: PathBuf,
    /// How to print the answers
    #[arg(long, value_enum, default_value_t = RunFormat::Text)]
    pub format: RunFormat,
    /// Give every outcome up to rank N [default: whole ranks until there are 20 rows]
    #[arg(long, value_name = "N", allow_negative_numbers = true, value_parser = rank)]
    pub max_rank: Option<u32>,
    /// Give the outcomes of every rank
    #[arg(long, conflicts_with = "max_rank")]
    pub all: bool,
    /// Answer this expression in place of the default answers; repeatable
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    pub show: Vec<String>,
    /// Answer only the query with this label; in CRPPL, `f#2` is the second query of `f`
    #[arg(long, value_name = "LABEL")]
    pub query: Option<String>,
    /// Estimate the parameters from the observations, then answer with the estimates
    #[arg(long)]
    pub learn: bool,
    #[command(flatten)]
    pub figures: Figures,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum RunFormat {
    Text,
    Json,
    Csv,
}

#[derive(Args)]
pub struct Annotate {
    /// The program, or `-` for standard input
    pub file: PathBuf,
    /// The room for the results of one line
    #[arg(long, value_name = "COLUMNS", default_value_t = Style::default().hint_width)]
    pub width: usize,
    /// Estimate the parameters from the observations, then answer with the estimates
    #[arg(long)]
    pub learn: bool,
    #[command(flatten)]
    pub figures: Figures,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Check {
    /// Programs, folders to search for programs, or `-` for standard input
    #[arg(required = true, value_name = "PATH")]
    pub paths: Vec<PathBuf>,
    /// How to print the diagnostics
    #[arg(long, value_enum, default_value_t = CheckFormat::Text)]
    pub format: CheckFormat,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum CheckFormat {
    Text,
    Json,
    Github,
}

#[derive(Args)]
pub struct Export {
    /// The program, or `-` for standard input
    pub file: PathBuf,
    /// The form to print
    #[arg(long, value_name = "TARGET", value_parser = target())]
    pub to: String,
    /// Export only the query with this label, where the target allows that
    #[arg(long, value_name = "LABEL")]
    pub query: Option<String>,
    #[command(flatten)]
    pub common: Common,
}

#[derive(Args)]
pub struct Import {
    /// The network, or `-` for standard input
    pub file: PathBuf,
}

#[derive(Args)]
pub struct Figures {
    /// The significant digits of a probability in text
    #[arg(long, value_name = "N", default_value_t = Style::default().digits)]
    #[arg(value_parser = RangedU64ValueParser::<usize>::new().range(1..=15))]
    pub digits: usize,
}

#[derive(Args)]
pub struct Common {
    /// Override a named constant, or in pBC+ a macro or `maxstep`; repeatable
    #[arg(long, value_name = "NAME=VALUE", value_parser = assignment)]
    pub set: Vec<(String, String)>,
    /// The language, where the file's extension does not tell it
    #[arg(long, value_name = "ID", value_parser = language(), ignore_case = true)]
    pub language: Option<LanguageId>,
    /// The time that one program may take
    #[arg(long, value_name = "SECONDS", allow_negative_numbers = true, value_parser = seconds)]
    #[arg(default_value_t = Limits::RUN.time.as_secs_f64())]
    time_limit: f64,
    /// The memory that one program may take
    #[arg(long, value_name = "MIB", allow_negative_numbers = true, value_parser = mebibytes)]
    #[arg(default_value_t = Limits::RUN.memory_bytes / MIB)]
    memory_limit: usize,
}

impl Common {
    pub fn request(&self) -> Request {
        Request { set: self.set.clone(), ..Request::default() }
    }

    pub fn limits(&self) -> Limits {
        Limits {
            time: Duration::try_from_secs_f64(self.time_limit).unwrap_or(Duration::MAX),
            memory_bytes: self.memory_limit.saturating_mul(MIB),
        }
    }
}

pub fn language() -> impl TypedValueParser<Value = LanguageId> {
    PossibleValuesParser::new(LanguageId::all().map(|language| language.info().id))
        .try_map(|id| LanguageId::from_id(&id).ok_or("no such language"))
}

fn target() -> PossibleValuesParser {
    let targets: BTreeSet<_> = LanguageId::all().flat_map(LanguageId::exports).collect();
    PossibleValuesParser::new(targets)
}

fn rank(text: &str) -> Result<u32, String> {
    text.parse().map_err(|_| format!("expected a whole number from 0 to {}", u32::MAX))
}

fn seconds(text: &str) -> Result<f64, &'static str> {
    text.parse().ok().filter(|&seconds| seconds > 0.0).ok_or("expected a number above 0")
}

fn mebibytes(text: &str) -> Result<usize, &'static str> {
    text.parse().ok().filter(|&mib| mib > 0).ok_or("expected a whole number above 0")
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    match text.split_once('=').map(|(name, value)| (name.trim(), value.trim())) {
        Some((name, value)) if !name.is_empty() && !value.is_empty() => {
            Ok((name.to_owned(), value.to_owned()))
        }
        _ => Err("expected a name, `=` and a value"),
    }
}

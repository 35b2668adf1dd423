//! The command line.

mod annotate;
mod arguments;
mod check;
mod explain;
mod export;
mod fmt;
mod import;
mod output;
mod program;
mod progress;
mod run;
mod targets;
mod test;

use std::process::ExitCode;
use std::thread;

use clap::Parser;
use surmise_ide::{Run, STACK_BYTES};

use self::arguments::{Arguments, Command};

pub fn main() -> ExitCode {
    match Arguments::parse().command {
        Command::Lsp { .. } => crate::lsp::serve(),
        Command::Run(arguments) => on_deep_stack(move || run::run(&arguments)),
        Command::Annotate(arguments) => on_deep_stack(move || annotate::annotate(&arguments)),
        Command::Check(arguments) => on_deep_stack(move || check::check(&arguments)),
        Command::Test(arguments) => on_deep_stack(move || test::test(&arguments)),
        Command::Explain(arguments) => on_deep_stack(move || explain::explain(&arguments)),
        Command::Fmt(arguments) => on_deep_stack(move || fmt::fmt(&arguments)),
        Command::Export(arguments) => on_deep_stack(move || export::export(&arguments)),
        Command::Import(arguments) => on_deep_stack(move || import::import(&arguments)),
    }
}

/// How a command ended. Of several, the greatest counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Done,
    BudgetSpent,
    ProgramError,
    WrongCall,
}

impl Status {
    fn of(run: &Run) -> Self {
        match run.stop {
            _ if run.has_error() => Self::ProgramError,
            Some(_) => Self::BudgetSpent,
            None => Self::Done,
        }
    }

    fn code(self) -> u8 {
        match self {
            Self::Done => 0,
            Self::ProgramError => 1,
            Self::WrongCall => 2,
            Self::BudgetSpent => 3,
        }
    }
}

/// Why a command could not do its job: a wrong call, or a file that cannot be read or written.
struct Failure(String);

impl Failure {
    fn report(self) -> Status {
        output::error(&self.0);
        Status::WrongCall
    }
}

fn on_deep_stack(command: impl FnOnce() -> Result<Status, Failure> + Send + 'static) -> ExitCode {
    let worker = thread::Builder::new().stack_size(STACK_BYTES);
    let status = match worker.spawn(|| command().unwrap_or_else(Failure::report)) {
        Ok(worker) => worker.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
        Err(error) => Failure(format!("cannot start a thread: {error}")).report(),
    };
    ExitCode::from(status.code())
}

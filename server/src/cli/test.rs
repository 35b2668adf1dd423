//! `surmise test`.

use serde_json::json;
use surmise_core::wording::count;
use surmise_ide::{Request, Run, Severity, Tally, codes};

use super::arguments::{self, CheckFormat};
use super::check::report_each;
use super::program::Program;
use super::{Failure, Status, output};
use crate::report;

pub(super) fn test(arguments: &arguments::Check) -> Result<Status, Failure> {
    let (status, tested) = report_each(arguments, |program| test_one(program, arguments))?;
    let sum = |part: fn(&Tally) -> usize| {
        tested.iter().map(|(_, run)| part(&run.expectations)).sum::<usize>()
    };
    let [passed, failed, undecided] =
        [sum(|it| it.passed), sum(|it| it.failed), sum(|it| it.undecided)];
    match arguments.format {
        CheckFormat::Json => {
            let mut object =
                report::json_of_files(tested.iter().map(|(name, run)| (name.as_str(), run)));
            object["expectations"] =
                json!({ "passed": passed, "failed": failed, "undecided": undecided });
            output::json(&object)?;
        }
        _ if tested.is_empty() && status == Status::WrongCall => {}
        _ if tested.is_empty() => output::data("No `expect` comment was found.\n")?,
        _ => {
            let open =
                if undecided > 0 { format!(", {undecided} undecided") } else { String::new() };
            let files = count(tested.len(), "file");
            output::data(&format!("Tested {files}: {passed} passed, {failed} failed{open}.\n"))?;
        }
    }
    // An expectation that is left open has not passed.
    Ok(status.max(if undecided > 0 { Status::BudgetSpent } else { Status::Done }))
}

/// A program that expects nothing is not run. Warnings are left to `check`.
fn test_one(program: &Program, arguments: &arguments::Check) -> Result<Option<Run>, Failure> {
    if !program.runner().has_expectations() {
        return Ok(None);
    }
    let request = Request { is_check: true, ..arguments.common.request() };
    let mut run = program.run(&request, arguments.common.limits())?;
    run.diagnostics
        .retain(|it| it.severity == Severity::Error || it.code == codes::EXPECTATION_UNDECIDED);
    // The whole answer may be endless where the figures asked for are not.
    run.stop = run.stop.filter(|_| run.expectations.undecided > 0);
    Ok(Some(run))
}

//! The errors that a run meets.

use surmise_core::wording::shorten;
use surmise_core::{Budget, Diagnostic, Evaluation, Place, Severity, Stop};

use crate::codes;
use crate::engine::Fault;
use crate::number::{LONGEST_DENOMINATOR_BITS, LONGEST_INTEGER_BITS, Refusal, Values};
use crate::program::Type;

const LONGEST_VALUE: usize = 40;

pub fn report(
    fault: Fault,
    at: Place,
    values: &Values,
    budget: &Budget,
    evaluation: &mut Evaluation,
) {
    let text = |word| shorten(&values.text(word, Type::Number), LONGEST_VALUE);
    let error = |code, message: String| {
        Diagnostic::error(code, at, message)
            .with_note("Some run gets here with that value, and stops.")
    };
    evaluation.diagnostics.push(match fault {
        Fault::Refused(Refusal::DivisionByZero, left) => error(codes::RUNTIME_ERROR, format!("this divides {} by zero", text(left))),
        Fault::NotAnInteger(value) => error(codes::RUNTIME_ERROR, format!("an `int` cannot hold {}", text(value)))
            .with_note("help: declare it `rat`, or round with `floor`."),
        Fault::BadCount(count) => error(codes::RUNTIME_ERROR, format!("`uniform` needs a positive integer, and gets {}", text(count))),
        Fault::BadChance(chance) => error(codes::INVALID_PROBABILITY, format!("a probability lies from 0 to 1, and this is {}", text(chance))),
        Fault::Refused(Refusal::Stop(stop), _) => {
            evaluation.stop = Some(stop);
            budget.exhausted(stop, at)
        }
        Fault::Refused(Refusal::TooLong, _) => {
            evaluation.stop = Some(Stop::Memory);
            let message = "evaluation stopped here: a number grew too long";
            let limit = format!("A numerator may have {LONGEST_INTEGER_BITS} bits, and a denominator {LONGEST_DENOMINATOR_BITS}.");
            Diagnostic::new(Severity::Info, surmise_core::codes::BUDGET_EXHAUSTED, at, message).with_note(limit)
        }
    });
}

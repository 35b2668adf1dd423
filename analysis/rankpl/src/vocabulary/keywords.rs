//! What each keyword means.

use surmise_core::vocabulary::Word;
use surmise_core::words;

const IF: &str = "if (raining) then wet := true; else wet := false <<2>> true;";
const WHILE: &str = "while (false <<1>> true) do tries++;";
const FOR: &str = "for (i := 0; i < 3; i++) total := total + i;\nfor (word in words) print word;";
const NORMALLY: &str = "normally (2) pump := \"ok\"; exceptionally pump := \"worn\";";
const EITHER: &str = "either x := x - 1; or x := x + 1; or skip;";

pub(super) const KEYWORDS: &[Word] = words! { None;
    "define":
        "Defines a function, which the whole file sees. A call gets a copy of its caller's \
         variables, and the ranks of its results add to the caller's.",
        "define sensor(truth) { return truth <<2>> !truth; }";
    "if":
        "Runs a statement in the alternatives where the condition holds. An `observe` inside it \
         shifts the ranks within that branch only.",
        IF;
    "then": "May stand between the condition of an `if` and its statement.", IF;
    "else": "Runs a statement in the alternatives where the nearest `if` does not hold.", IF;
    "while": "Repeats a statement in each alternative for as long as the condition holds.", WHILE;
    "do": "May stand between the condition of a `while` and its statement.", WHILE;
    "for": "Loops with a start, a condition and a step, or over the elements of a value.", FOR;
    "in": "In a `for`, gives each element of an array, list or string in turn.", FOR;
    "normally":
        "A ranked choice: the first statement is no surprise, and the one after `exceptionally` \
         is a surprise of the degree in brackets, or else 1.",
        NORMALLY;
    "exceptionally":
        "The surprising side of a ranked choice. Without `normally`, the other side does nothing.",
        "exceptionally (3) fuse := \"blown\";";
    "either": "A choice between statements that are equally plausible.", EITHER;
    "or": "Starts another side of an `either`.", EITHER;
    "skip": "Does nothing.", "normally skip; exceptionally broken := true;";
    "block": "Rules out every alternative that gets here, like `observe false`.",
        "if (x < 0) block;";
    "reset": "Starts afresh, with one alternative that has no variables.", "reset;";
    "break": "Leaves the innermost loop. The alternative keeps its rank.",
        "while (true) { normally break; exceptionally tries++; }";
    "observe":
        "Rules out the alternatives where the condition is false, and lowers the ranks of the \
         others until the least is 0. Short form: `obs`.",
        "observe !flow;";
    "observe-l":
        "Uncertain evidence: the alternatives where the condition is false become more surprising \
         by the degree in brackets, or else 1. Repeated evidence adds up. Short form: `obs-l`.",
        "observe-l (2) reading == floor[at];";
    "observe-j":
        "Sets a belief: afterwards the condition has rank 0, and its opposite has the rank in \
         brackets, or else 1, whatever they had before. Short form: `obs-j`.",
        "observe-j (2) raining;";
    "return":
        "Ends a function or the program with a value. The program's answer is the ranking of the \
         values that it returns.",
        "return [pump, valve];";
    "print": "Prints a value as one line.", "print \"at \" + at;";
    "print-ranking": "Prints the values that an expression can have here, rank by rank.",
        "print-ranking pump;";
    "cut": "Keeps only the alternatives whose rank is below the number.", "cut(3);";
    "assert": "Stops with an error unless the condition holds in every alternative.",
        "assert at >= 0;";
    "assert-ranked" ("value", "[rank, outcome]", "…"):
        "Stops with an error unless the ranking of a value is exactly these pairs.",
        "assert-ranked(pump, [0, \"ok\"], [2, \"worn\"]);";
    "currentRank" ("variable"): "Stores each alternative's own rank in a variable.",
        "currentRank(surprise);";
    "infer" ("call"):
        "The array of the distinct results of a call that have rank 0. It is empty if the call \
         has no result.",
        "best := infer(diagnose(reading));";
    "true": "The Boolean value that holds.", "working := true <<1>> false;";
    "false": "The Boolean value that does not hold.", "broken := false <<1>> true;";
};

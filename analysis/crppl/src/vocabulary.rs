//! The keywords, built-ins and snippets, and where each kind of name can stand.

use surmise_core::names::SymbolKind::{Constant, Function, Parameter, Variable};
use surmise_core::vocabulary::{Slot, Snippet, Vocabulary, Word};
use surmise_core::{snippets, words};
use surmise_syntax::SyntaxToken;
use surmise_syntax::crppl::kinds::*;

impl Vocabulary for crate::Crppl {
    const KEYWORDS: &[Word] = KEYWORDS;
    const BUILT_INS: &[&[Word]] = &[FUNCTIONS, RESULT, ENTRY];
    const EXPECTATION: &str = "expect P(${1:condition}) == ${2:1/2}";

    const SNIPPETS: &[Snippet] = snippets! {
        "main …" like "void": "main() {\n\t$0\n}";
        "function …" like "void": "${1:name}(${2:x}) {\n\t${3:return x;}\n}";
        "const …" like "const": "const ${1:name} = ${2:1};";
        "query …" like "query": "query {\n\t${1:x := flip(0.5);}\n\tobserve ${2:x};\n}";
        "observe …" like "observe": "observe ${1:condition};";
        "if …" like "query": "if ${1:condition} {\n\t$0\n}";
        "if … else" like "query": "if ${1:condition} {\n\t${2:skip;}\n} else {\n\t$0\n}";
        "while …" like "query": "while ${1:condition} {\n\t$0\n}";
        "do … while" like "do": "do {\n\t${1:skip;}\n} while ${2:condition};";
        "choice { } [p] { }" like "query": "{ ${1:skip} } [${2:0.5}] { ${3:skip} }";
        "choice a [p] b" like "true": "${1:a} [${2:0.5}] ${3:b}";
    };

    fn slot(name: &SyntaxToken) -> Slot {
        let Some(owner) = name.parent() else { return Slot::NEW_NAME };
        let is_declared = owner.children().any(|it| it.kind() == TYPE);
        let is_statement = owner.parent().is_some_and(|it| it.kind() == CALL_STMT);
        match owner.kind() {
            CONSTANT | FUNCTION | PARAMETER => Slot::NEW_NAME,
            ASSIGN_STMT if is_declared => Slot::NEW_NAME,
            ASSIGN_STMT => Slot::Name(&[Variable, Parameter, Function], &[RESULT]),
            CALL if is_statement => Slot::Name(&[Function], &[]),
            CALL => Slot::Name(&[Function], &[FUNCTIONS]),
            _ => Slot::Name(&[Variable, Parameter, Constant, Function], &[FUNCTIONS]),
        }
    }
}

const IF: &str = "if fire then { alarm := flip(0.95) } else { alarm := false }";
const QUERY: &str = "query {\n  die := uniform(6) + 1;\n  observe die > 3;\n}";

const KEYWORDS: &[Word] = words! { None;
    "const":
        "Names a value for every function. It may use earlier constants, and may not sample. \
         `--set` overrides it.",
        "const risk = 0.01;";
    "void": "Marks a function that has no result.", "void wait() { skip }";
    "int": "The type of whole numbers, of any size. Storing a fraction in one is an error.",
        "int count := 0;";
    "rat": "The type of exact fractions, of any size.", "rat share := 1/3;";
    "bool": "The type of `true` and `false`.", "bool heads := flip(0.5);";
    "string": "The type of texts, which can only be compared for equality.",
        "string winner := \"Alice\";";
    "if": "Runs a block if the condition holds.", IF;
    "then": "May stand between the condition of an `if` and its block.", IF;
    "else": "Runs a block, or another `if`, when the condition before it does not hold.", IF;
    "while": "Repeats a block for as long as the condition holds. Each test draws afresh.",
        "while flip(0.5) { tosses := tosses + 1 }";
    "do": "Runs a block once, and again for as long as the condition holds.",
        "do { die := uniform(6) + 1 } while die == 6;";
    "query":
        "Conditions a block on the observations in it and in its calls. When one fails, the block \
         starts again with the values that it had on entry.",
        QUERY;
    "observe":
        "Blocks the run if the condition is false, so that the innermost running `query` starts \
         again. There must be one.",
        QUERY;
    "return": "Leaves the function, and ends its queries as passed. With a value, it sets `out`.",
        "int die() { return uniform(6) + 1; }";
    "skip": "Does nothing.", "{ lost := true } [0.1] { skip }";
    "abort": "Runs for ever. Such a run is not blocked, and has no outcome.",
        "{ abort } [0.25] { x := 1 }";
    "true": "The Boolean value that holds.", "done := true;";
    "false": "The Boolean value that does not hold. A `bool` starts with it.", "done := false;";
};

const FUNCTIONS: &[Word] = words! { Some(Function);
    "flip" ("p"): "`true` with probability `p`, and else `false`.", "fire := flip(0.01);";
    "uniform" ("n"): "One of the integers from 0 to `n` - 1, each as likely as the others.",
        "die := uniform(6) + 1;";
    "floor" ("x"): "The greatest integer that is not above a number.",
        "half := floor(7 / 2); // gives 3";
    "abs" ("x"): "A number without its sign.", "gap := abs(2 - 5); // gives 3";
    "min" ("x", "y"): "The lesser of two numbers.", "least := min(2, 5); // gives 2";
    "max" ("x", "y"): "The greater of two numbers.", "most := max(2, 5); // gives 5";
};

const RESULT: &[Word] = words! { Some(Variable);
    "out": "The variable whose last value is the result of its function.",
        "die() { out := uniform(6) + 1 }";
};

const ENTRY: &[Word] = words! { Some(Function);
    "main" (): "Where the program starts. Each of its variables gets an answer.",
        "main() { coin := flip(0.5) }";
};

#[cfg(test)]
mod tests {
    use super::*;
    use crate::program::Builtin;

    #[test]
    fn the_functions_are_the_built_ins_with_their_arities() {
        let described = FUNCTIONS.iter().map(|word| (word.text, word.parameters.unwrap().len()));
        assert_eq!(described.collect::<Vec<_>>(), Builtin::ALL.map(|it| (it.name(), it.arity())));
    }
}

//! The keywords, built-ins and snippets, and where each kind of name can stand.

mod functions;
mod keywords;

use surmise_core::names::SymbolKind::{Function, Parameter, Variable};
use surmise_core::snippets;
use surmise_core::vocabulary::{Slot, Snippet, Vocabulary, Word};
use surmise_syntax::SyntaxToken;
use surmise_syntax::rankpl::kinds::*;

use self::functions::FUNCTIONS;

impl Vocabulary for crate::RankPl {
    const KEYWORDS: &[Word] = keywords::KEYWORDS;
    const BUILT_INS: &[&[Word]] = &[FUNCTIONS];
    const EXPECTATION: &str = "expect rank(${1:true}) == ${2:0}";

    const SNIPPETS: &[Snippet] = snippets! {
        "define …" like "define": "define ${1:name}(${2:x}) {\n\t${3:return x;}\n}";
        "if …" like "if": "if (${1:condition}) {\n\t$0\n}";
        "if … else" like "if": "if (${1:condition}) {\n\t${2:skip;}\n} else {\n\t$0\n}";
        "while …" like "while": "while (${1:condition}) {\n\t$0\n}";
        "for … in" like "for": "for (${1:item} in ${2:items}) {\n\t$0\n}";
        "for (;;)" like "for": "for (${1:i} := 0; ${1:i} < ${2:10}; ${1:i}++) {\n\t$0\n}";
        "normally … exceptionally" like "normally":
            "normally (${1:1}) {\n\t${2:skip;}\n} exceptionally {\n\t$0\n}";
        "exceptionally …" like "normally": "exceptionally (${1:1}) {\n\t$0\n}";
        "either … or" like "either": "either {\n\t${1:skip;}\n} or {\n\t$0\n}";
        "observe …" like "observe": "observe ${1:condition};";
        "observe-l …" like "observe-l": "observe-l (${1:1}) ${2:condition};";
        "observe-j …" like "observe-j": "observe-j (${1:1}) ${2:condition};";
        "assert-ranked …" like "assert-ranked": "assert-ranked(${1:x}, [${2:0}, ${3:value}]);";
        "infer …" like "infer": "infer(${1:name}())";
        "choice <<n>>" like "true": "${1:normal} <<${2:1}>> ${3:surprising}";
        "range << … >>" like "true": "<<${1:0} ... ${2:10}>>";
    };

    fn slot(name: &SyntaxToken) -> Slot {
        let mut owners = name.parent_ancestors().map(|it| it.kind());
        match (owners.next(), owners.next()) {
            (Some(DEFINITION | PARAMETER), _) => Slot::NEW_NAME,
            (Some(CALL), Some(INFER)) => Slot::Name(&[Function], &[]),
            (Some(CALL), _) => Slot::Name(&[Function], &[FUNCTIONS]),
            (Some(VARIABLE_TARGET), _) => Slot::Name(&[Variable, Parameter], &[]),
            _ => Slot::Name(&[Variable, Parameter, Function], &[FUNCTIONS]),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::builtin::Builtin;

    #[test]
    fn the_functions_are_the_built_ins_with_their_arities() {
        let described = FUNCTIONS.iter().map(|word| {
            let parameters = word.parameters.unwrap();
            (word.text, if parameters.last() == Some(&"…") { usize::MAX } else { parameters.len() })
        });
        let built_in = Builtin::ALL.iter().map(|it| (it.name(), *it.arity().end()));
        assert_eq!(described.collect::<Vec<_>>(), built_in.collect::<Vec<_>>());
    }
}

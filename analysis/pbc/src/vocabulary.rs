//! The keywords, built-ins and snippets, and where each kind of name can stand.

mod keywords;
mod words;

use surmise_core::names::SymbolKind::{
    self, Constant, Constructor, Macro, Parameter, Type, Variable,
};
use surmise_core::snippets;
use surmise_core::vocabulary::{Slot, Snippet, Vocabulary, Word};
use surmise_syntax::pbc::kinds::*;
use surmise_syntax::{SyntaxNode, SyntaxToken};

use self::keywords::{KEYWORDS, LEFT_OUT};
use self::words::*;

const TERMS: &[SymbolKind] = &[Constant, Constructor, Variable, Macro, Parameter];

impl Vocabulary for crate::Pbc {
    const KEYWORDS: &[Word] = KEYWORDS;
    const BUILT_INS: &[&[Word]] =
        &[DIRECTIVES, KINDS, SORTS, VALUES, FORMULAS, ITEMS, HORIZON, LEFT_OUT];
    const EXPECTATION: &str = "expect P(${1:label}) == ${2:1/2}";

    const SNIPPETS: &[Snippet] = snippets! {
        "sorts …" like "caused": ":- sorts ${1:name}.";
        "objects …" like "caused": ":- objects ${1:first}, ${2:second} :: ${3:sort}.";
        "variables …" like "caused": ":- variables ${1:X} :: ${2:sort}.";
        "constants …" like "caused":
            ":- constants\n\t${1:fluent} :: inertialFluent;\n\t${2:action} :: exogenousAction.";
        "macros …" like "caused": ":- macros ${1:NAME} -> ${2:3}.";
        "query probability" like "caused":
            ":- query\n\tlabel :: ${1:name};\n\tmaxstep :: ${2:1};\n\t0: ${3:action};\n\
             \tprobability :: maxstep: ${4:fluent}.";
        "query plan" like "caused":
            ":- query\n\tlabel :: ${1:name};\n\tmaxstep :: ${2:0..10};\n\
             \tplan :: maxstep: ${3:goal}.";
        "query diagnosis" like "caused":
            ":- query\n\tlabel :: ${1:name};\n\tmaxstep :: ${2:1};\n\t0: ${3:action};\n\
             \t1: ${4:observed_fluent};\n\tdiagnosis.";
        "caused … if … after" like "caused": "caused ${1:effect} if ${2:now} after ${3:before}.";
        "caused … = {table}" like "caused": "caused ${1:chance} = {true: ${2:0.5}, false: ${3:0.5}}.";
        "caused_ab … after" like "caused": "caused_ab ${1:fault} after ${2:action} & ${3:chance}.";
        "causes … if" like "caused": "${1:action} causes ${2:effect} if ${3:condition}.";
        "nonexecutable … if" like "caused": "nonexecutable ${1:action} if ${2:condition}.";
        "default …" like "caused": "default ${1:fluent}.";
        "constraint …" like "caused": "constraint ${1:formula}.";
        "initially … if" like "caused": "initially ${1:fluent} if ${2:condition}.";
        "label ::" like "label": "label :: ${1:name}";
        "maxstep ::" like "label": "maxstep :: ${1:0..10}";
        "probability ::" like "label": "probability :: ${1:maxstep}: ${2:formula}";
        "distribution ::" like "label": "distribution :: ${1:maxstep}: ${2:fluent}";
        "plan ::" like "label": "plan :: ${1:maxstep}: ${2:goal}";
        "top ::" like "label": "top :: ${1:3}";
        "threshold ::" like "label": "threshold :: ${1:0.9}";
        "forall [/\\X | …]" like "not": "[/\\\\${1:X} | ${2:formula}]";
        "exists [\\/X | …]" like "not": "[\\\\/${1:X} | ${2:formula}]";
    };

    fn slot(name: &SyntaxToken) -> Slot {
        let Some(owner) = name.parent() else { return Slot::NEW_NAME };
        let is_first_of =
            |node: &SyntaxNode| node.text_range().start() == name.text_range().start();
        let within = |kind| owner.ancestors().find(|it| it.kind() == kind);
        match owner.kind() {
            ERROR if follows_neck(&owner) && is_first_of(&owner) => Slot::Name(&[], &[DIRECTIVES]),
            KIND => Slot::Name(&[Type], &[KINDS, SORTS]),
            NAMED_SORT if is_first_of(&owner) => Slot::Name(&[Type], &[SORTS]),
            NAMED_SORT => Slot::Name(&[Constructor], &[]),
            OBJECTS => Slot::Name(&[Type], &[]),
            SIGNATURE if within(KIND).is_some() => Slot::Name(&[Constant], &[]),
            QUANTIFIED => Slot::Name(&[Variable], &[]),
            APPLICATION | ERROR => match within(CONDITION).or_else(|| within(SETTING)) {
                Some(item) if is_first_of(&item) => Slot::Name(&[Macro], &[ITEMS, HORIZON]),
                Some(_) => Slot::Name(TERMS, &[VALUES, FORMULAS, HORIZON]),
                None => Slot::Name(TERMS, &[VALUES, FORMULAS]),
            },
            _ => Slot::NEW_NAME,
        }
    }
}

fn follows_neck(node: &SyntaxNode) -> bool {
    let before =
        std::iter::successors(node.prev_sibling_or_token(), |it| it.prev_sibling_or_token());
    before.map(|it| it.kind()).find(|it| !it.is_trivia() && *it != ERROR) == Some(NECK)
}

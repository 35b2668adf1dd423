//! The keywords, built-ins and snippets, and where each kind of name can stand.

mod fields;
mod words;

use surmise_core::names::SymbolKind::{Constant, Constructor, Function, Parameter, Type, Variable};
use surmise_core::snippets;
use surmise_core::vocabulary::{Slot, Snippet, Vocabulary, Word};
use surmise_syntax::SyntaxToken;
use surmise_syntax::ibal::kinds::*;

use self::words::{CONSTRUCTORS, KEYWORDS, TYPES};

impl Vocabulary for crate::Ibal {
    const KEYWORDS: &[Word] = KEYWORDS;
    const BUILT_INS: &[&[Word]] = &[CONSTRUCTORS, TYPES];
    const EXPECTATION: &str = "expect P(${1:condition}) == ${2:1/2}";

    const SNIPPETS: &[Snippet] = snippets! {
        "function …" like "private": "${1:name}(${2:x}) = ${3:x}";
        "object …" like "private": "${1:name}() = {\n\t${2:field} = ${3:flip 0.5}\n}";
        "data …" like "data": "data ${1:Name} = ${2:First} | ${3:Second(Int)}";
        "type …" like "type": "type ${1:Name} = ${2:<field: Bool>}";
        "obs …" like "private": "obs ${1:name} = ${2:true}";
        "param …" like "private": "param ${1:name} = [${2:1}, ${3:1}]";
        "decide …" like "private": "decide ${1:name} from ${2:'a, 'b} given ${3:known}";
        "reward case …" like "private":
            "reward case ${1:subject} of\n\t# ${2:true} : ${3:1}\n\t# ${4:_} : ${5:0}";
        "flip …" like "flip": "flip ${1:0.5}";
        "dist …" like "dist": "dist [${1:0.5} : ${2:'a}, ${3:0.5} : ${4:'b}]";
        "pdist …" like "pdist": "pdist ${1:parameter} [${2:true}, ${3:false}]";
        "if … then … else" like "flip": "if ${1:condition} then ${2:a} else ${3:b}";
        "case … of" like "flip": "case ${1:subject} of\n\t# ${2:true} : ${3:a}\n\t# ${4:_} : ${5:b}";
        "let … in" like "flip": "let ${1:name} = ${2:value} in ${3:body}";
        "fun …" like "fun": "fun (${1:x}) -> ${2:x}";
        "fix …" like "fix": "fix ${1:self}(${2:x}) -> ${3:x}";
        "discount … in" like "discount": "discount ${1:0.9} in ${2:later}";
    };

    fn slot(name: &SyntaxToken) -> Slot {
        let Some(owner) = name.parent() else { return Slot::NEW_NAME };
        let is_known = owner.ancestors().take(3).any(|it| it.kind() == GIVEN);
        match owner.kind() {
            SELECTION => Slot::Field(fields::before(&owner)),
            ERROR if name.prev_token().is_some_and(|it| it.kind() == DOT) => {
                Slot::Field(Vec::new())
            }
            VARIABLE if is_known => Slot::Name(&[Variable, Parameter], &[]),
            VARIABLE | ERROR => {
                Slot::Name(&[Variable, Parameter, Function, Constructor], &[CONSTRUCTORS])
            }
            BINDER => Slot::Name(&[Constructor], &[CONSTRUCTORS]),
            NAMED_TYPE => Slot::Name(&[Type], &[TYPES]),
            PDIST => Slot::Name(&[Constant], &[]),
            _ => Slot::NEW_NAME,
        }
    }
}

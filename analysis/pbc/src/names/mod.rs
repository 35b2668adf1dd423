//! What each name refers to. A declaration holds for the whole file. Sorts and labels each have
//! names of their own, and all else shares one namespace.

mod declarations;
mod uses;

use rustc_hash::FxHashMap;
use surmise_core::Name;
use surmise_core::names::{Builder, Names, Naming, Objection, SymbolKind, expectations};
use surmise_syntax::SyntaxNode;

use crate::front::kinds;

const BOOLEAN: &str = "boolean";
/// The fluent that comes with the first abnormal one.
const AB: &str = "ab";
const BUILT_IN_OBJECTS: &[&str] = &["true", "false", "none"];
const BUILT_IN_CONSTANTS: &[&str] = &["noaction", "maxstep"];

impl Naming for crate::Pbc {
    fn names(root: &SyntaxNode) -> Names {
        let (sorts, terms, labels, parameters, objects) = Default::default();
        let names = Builder::new(root);
        let mut resolver =
            Resolver { names, sorts, terms, labels, parameters, objects, has_ab: false };
        resolver.declare_all(root);
        resolver.resolve_all(root);
        resolver.names.expectable(resolver.labels.values().chain(resolver.terms.values()).copied());
        expectations(root).iter().for_each(|it| resolver.expectation(it));
        resolver.names.finish()
    }

    fn objection(name: &str, kind: SymbolKind) -> Option<Objection> {
        let is_built_in = match kind {
            SymbolKind::Type => name == BOOLEAN || is_kind(name),
            SymbolKind::Query => false,
            _ => BUILT_IN_OBJECTS.contains(&name) || BUILT_IN_CONSTANTS.contains(&name),
        };
        is_built_in.then_some(Objection::BuiltIn)
    }
}

type Table = FxHashMap<Name, usize>;

/// Of two declarations with one name, the first counts.
struct Resolver {
    names: Builder,
    sorts: Table,
    terms: Table,
    labels: Table,
    /// Those of the macro that is being read.
    parameters: Table,
    objects: Vec<usize>,
    has_ab: bool,
}

fn is_kind(word: &str) -> bool {
    kinds::named(word).is_some() || kinds::LEFT_OUT.contains(&word)
}

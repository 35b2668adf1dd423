//! What each name refers to. Variables follow the scopes of the text. A field is known only by the
//! records that can reach it, so the same walk also follows where values [`flow`].

mod expressions;
mod fields;
mod flow;
mod items;
mod scopes;
mod types;

use rustc_hash::FxHashMap;
use surmise_core::Name;
use surmise_core::names::{Builder, Names, Naming, Objection, SymbolKind, expectations};
use surmise_syntax::SyntaxNode;
use surmise_syntax::ibal::parse_expression;

use self::fields::Fields;
use self::flow::{Flow, Value};
use self::scopes::Scopes;

const PRIMITIVES: [&str; 3] = ["Bool", "Int", "Symbol"];
const LIST: [&str; 3] = ["List", "Nil", "Cons"];

impl Naming for crate::Ibal {
    fn names(root: &SyntaxNode) -> Names {
        let mut resolver = Resolver {
            names: Builder::new(root),
            scopes: Scopes::default(),
            flow: Flow::default(),
            fields: Fields::default(),
            types: FxHashMap::default(),
            constructors: FxHashMap::default(),
            has_list: false,
            container: None,
        };
        resolver.declare_types(root);
        resolver.top_level(root);
        let constructors = resolver.constructors.values().map(|it| it.symbol);
        resolver.names.expectable(resolver.scopes.symbols().chain(constructors));
        for expectation in expectations(root) {
            resolver.names.enter_comment(expectation.offset);
            resolver.value(&parse_expression(&expectation.argument).root());
        }
        resolver.resolve_fields();
        resolver.names.finish()
    }

    fn objection(name: &str, kind: SymbolKind) -> Option<Objection> {
        let has_capital = name.starts_with(|it: char| it.is_ascii_uppercase());
        let rule = match kind {
            _ if name == "_" => "`_` alone stands for a value that gets no name",
            SymbolKind::Type | SymbolKind::Constructor
                if PRIMITIVES.contains(&name) || LIST.contains(&name) =>
            {
                return Some(Objection::BuiltIn);
            }
            SymbolKind::Type => return None,
            SymbolKind::Constructor if has_capital => return None,
            SymbolKind::Constructor => "a constructor's name starts with a capital",
            _ if has_capital => "only a constructor's or a type's name starts with a capital",
            _ => return None,
        };
        Some(Objection::Spelling(rule))
    }
}

/// A type or a constructor.
struct Declared {
    symbol: usize,
    /// A type's parameters, or a constructor's fields.
    parts: Vec<Value>,
    /// What the type stands for.
    whole: Value,
}

struct Resolver {
    names: Builder,
    scopes: Scopes,
    flow: Flow,
    fields: Fields,
    types: FxHashMap<Name, Declared>,
    constructors: FxHashMap<Name, Declared>,
    /// Whether the file leaves the built-in list in place.
    has_list: bool,
    /// The symbol whose declaration is being read.
    container: Option<usize>,
}

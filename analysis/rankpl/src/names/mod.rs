//! What each name refers to. A call sees a copy of its caller's variables, so a variable that a
//! function may read before it sets it is in one group with those of its callers.

mod bodies;
mod inheritance;

use rustc_hash::FxHashMap;
use surmise_core::Name;
use surmise_core::names::{
    Builder, Mention, Names, Naming, Objection, Role, SymbolKind, signature,
};
use surmise_syntax::ast::{AstNode, children};
use surmise_syntax::rankpl::ast;
use surmise_syntax::rankpl::kinds::*;
use surmise_syntax::{SyntaxNode, SyntaxToken, TextRange};

use self::bodies::Body;
use self::inheritance::{Call, Sharing};
use crate::builtin::Builtin;

const MAIN: &str = "main";
const TOP_LEVEL: usize = 0;

impl Naming for crate::RankPl {
    fn names(root: &SyntaxNode) -> Names {
        let mut names = Builder::new(root);
        let mut bodies = vec![Body::of(root.children().filter(|it| it.kind() != DEFINITION))];
        let mut owners = vec![Owner { symbol: None, scope: names.whole_file() }];
        // The last definition of a name wins.
        let mut functions = FxHashMap::<Name, usize>::default();
        for definition in children::<ast::Definition>(root) {
            let node = definition.syntax();
            functions.extend(definition.name().map(|name| (name.text().into(), bodies.len())));
            let start =
                definition.name().map_or(node.text_range().start(), |it| it.text_range().end());
            let scope = TextRange::new(start, names.reach(node).max(start));
            owners.push(Owner { symbol: declare_function(&definition, &mut names), scope });
            bodies.push(Body::of(node.children()));
        }
        let entry = functions.get(MAIN).copied().unwrap_or(TOP_LEVEL);
        owners[entry].scope = names.whole_file();

        let mut calls = Vec::new();
        for (caller, body) in bodies.iter().enumerate() {
            for name in &body.calls {
                let builtin = Builtin::named(name.text());
                let callee = functions.get(name.text()).copied();
                let callee = callee.filter(|_| builtin.is_none_or(Builtin::yields));
                if let Some((callee, symbol)) = callee.and_then(|it| Some((it, owners[it].symbol?)))
                {
                    names.mention(name, symbol, Role::Call);
                    calls.push(Call { caller, callee, at: name.text_range().start() });
                } else if builtin.is_some() {
                    names.built_in(name, SymbolKind::Function);
                }
            }
        }
        resolve_variables(&bodies, &owners, Sharing::of(&bodies, &calls, entry), &mut names);
        names.finish()
    }

    fn objection(name: &str, _kind: SymbolKind) -> Option<Objection> {
        if name.starts_with('_') {
            return Some(Objection::Spelling("a name starts with a letter"));
        }
        Builtin::named(name).map(|_| Objection::BuiltIn)
    }
}

/// A function or the top level.
struct Owner {
    symbol: Option<usize>,
    /// That of its variables.
    scope: TextRange,
}

fn declare_function(definition: &ast::Definition, names: &mut Builder) -> Option<usize> {
    let name = definition.name()?;
    let index = names.declare(&name, SymbolKind::Function, definition.syntax());
    let each = definition.parameters().into_iter().flat_map(|it| it.each());
    let parameters: Vec<_> = each.filter_map(|it| Some(it.name()?.to_string())).collect();
    let dollar = if definition.dollar().is_some() { "$" } else { "" };
    let symbol = names.symbol(index);
    symbol.detail = signature(&format!("define {dollar}{name}"), &parameters);
    symbol.parameters = Some(parameters);
    symbol.fixed = (name.text() == MAIN).then_some("the program starts there");
    Some(index)
}

/// Each body that sets a variable has a symbol for it.
fn resolve_variables(bodies: &[Body], owners: &[Owner], mut sharing: Sharing, names: &mut Builder) {
    let (mut own, mut groups) = (FxHashMap::default(), FxHashMap::default());
    for (index, (body, owner)) in bodies.iter().zip(owners).enumerate() {
        for (position, variable) in body.variables.iter().enumerate() {
            let first_write = variable.uses.iter().find(|it| it.role == Role::Write);
            let Some(name) = first_write.map(|it| &it.name) else { continue };
            let symbol = declare_variable(name, owner, names);
            names.symbol(symbol).group =
                *groups.entry(sharing.class(index, name.text())).or_insert(symbol);
            own.insert((index, position), symbol);
        }
    }
    for (index, body) in bodies.iter().enumerate() {
        for (position, variable) in body.variables.iter().enumerate() {
            let inherited = groups.get(&sharing.class(index, &variable.name));
            let Some(&symbol) = own.get(&(index, position)).or(inherited) else { continue };
            for it in &variable.uses {
                let range = it.name.text_range();
                let is_first = range == names.symbol(symbol).definition;
                let role = if is_first { Role::Definition } else { it.role };
                names.push(Mention { range, symbol, role, is_indirect: it.may_be_unset });
            }
        }
    }
}

fn declare_variable(name: &SyntaxToken, owner: &Owner, names: &mut Builder) -> usize {
    let mut around = name.parent_ancestors();
    let statement = around.find(|it| !matches!(it.kind(), VARIABLE_TARGET | ARRAY_TARGET));
    let kind = match statement.as_ref().map(SyntaxNode::kind) {
        Some(PARAMETER) => SymbolKind::Parameter,
        _ => SymbolKind::Variable,
    };
    // A loop's body is no part of its variable's declaration.
    let statement = statement.filter(|it| it.kind() != FOR_IN_STMT);
    let index = names.add(name, kind, statement.map_or(name.text_range(), |it| it.text_range()));
    let symbol = names.symbol(index);
    (symbol.container, symbol.scope) = (owner.symbol, owner.scope);
    index
}

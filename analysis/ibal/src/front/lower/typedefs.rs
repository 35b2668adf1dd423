//! `data` and `type`, which the whole file sees, and the types in annotations.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;
use surmise_core::wording::count;
use surmise_core::{Diagnostic, Name, NodeId};
use surmise_syntax::ast::{AstNode, children};
use surmise_syntax::ibal::ast;
use surmise_syntax::ibal::kinds::{IDENT, L_PAREN};

use super::{Known, Lowerer};
use crate::codes::{UNDEFINED_VARIABLE, WRONG_ARITY};
use crate::front::hir::*;
use crate::program::ConstructorId;

const PRIMITIVES: [(&str, Type); 3] =
    [("Bool", Type::Bool), ("Int", Type::Int), ("Symbol", Type::Symbol)];

/// The type variables in scope.
#[derive(Default)]
struct Variables {
    names: IndexMap<Name, NodeId, FxBuildHasher>,
    /// In an annotation, an undeclared name adds one.
    are_open: bool,
}

impl Lowerer<'_> {
    pub(super) fn declare_types(&mut self, definitions: Vec<ast::TypeDefinition>) -> Declared {
        let (mut declared, mut bodies) = (Declared::default(), Vec::new());
        for definition in definitions {
            if let Some(variables) = self.head(&definition, &mut declared) {
                bodies.push((definition, variables));
            }
        }
        let declares = |name| self.types.contains_key(name) || self.constructors.contains_key(name);
        if !["List", "Nil", "Cons"].into_iter().any(declares) {
            self.declare_list(&mut declared);
        }
        let mut next_constructor = 0;
        for (index, (definition, mut variables)) in bodies.into_iter().enumerate() {
            let is_spoilt = self.damage.spoils(definition.syntax());
            match definition {
                ast::TypeDefinition::Alias(it) => {
                    let meaning = self.written(it.meaning().filter(|_| !is_spoilt), &mut variables);
                    declared.types[index].meaning = Meaning::Alias(meaning);
                }
                ast::TypeDefinition::Data(it) => {
                    for variant in it.variants() {
                        let fields = variant.fields().filter(|_| !is_spoilt);
                        declared.constructors[next_constructor].fields =
                            fields.map(|it| self.written(Some(it), &mut variables)).collect();
                        next_constructor += 1;
                    }
                }
            }
        }
        declared
    }

    /// For text that is added to a file with no error.
    pub(super) fn see_types(&mut self, declared: &Declared) {
        for (id, it) in declared.types.iter().enumerate() {
            self.types.insert(it.name.clone(), Known { id, at: it.at, arity: Some(it.arity) });
        }
        for (id, it) in (0..).map(ConstructorId).zip(&declared.constructors) {
            let known = Known { id, at: it.at, arity: Some(it.fields.len()) };
            self.constructors.insert(it.name.clone(), known);
        }
    }

    /// Declares a type and its constructors, as yet with no meaning and no fields.
    fn head(&mut self, it: &ast::TypeDefinition, declared: &mut Declared) -> Option<Variables> {
        let head: ast::Head = children(it.syntax()).next()?;
        let (Label { name, at }, id) = (self.label(&head.name()?), declared.types.len());
        let is_sound = !self.damage.spoils(it.syntax());
        let mut variables = Variables::default();
        for parameter in head.parameters() {
            let Label { name, at } = self.label(&parameter);
            if let Some(first) = variables.names.insert(name.clone(), at) {
                self.report_duplicate(
                    at,
                    Some(first),
                    format!("`{name}` comes twice in this list"),
                );
            }
        }
        let arity = variables.names.len();
        if PRIMITIVES.iter().any(|it| it.0 == name) {
            self.report_duplicate(at, None, format!("the type `{name}` is built in"));
        } else if let Some(first) = self.types.get(&name) {
            self.report_duplicate(at, first.at, format!("the type `{name}` is defined twice"));
        } else {
            let known = Known { id, at: Some(at), arity: is_sound.then_some(arity) };
            self.types.insert(name.clone(), known);
        }
        let variants = children(it.syntax()).map(|it| self.variant(&it, id, is_sound, declared));
        let meaning = Meaning::Data(variants.collect());
        declared.types.push(TypeDefinition { name, at: Some(at), arity, meaning });
        Some(variables)
    }

    fn variant(
        &mut self,
        variant: &ast::Variant,
        owner: usize,
        is_sound: bool,
        declared: &mut Declared,
    ) -> ConstructorId {
        let name = variant.name().expect("a variant starts with its name");
        let Label { name, at } = self.label(&name);
        let id = ConstructorId(declared.constructors.len() as u32);
        if let Some(first) = self.constructors.get(&name) {
            let message = format!("the constructor `{name}` is defined twice");
            self.report_duplicate(at, first.at, message);
        } else {
            let arity = is_sound.then(|| variant.fields().count());
            self.constructors.insert(name.clone(), Known { id, at: Some(at), arity });
        }
        declared.constructors.push(Constructor { name, at: Some(at), owner, fields: Vec::new() });
        id
    }

    fn declare_list(&mut self, declared: &mut Declared) {
        let (owner, element) = (declared.types.len(), Type::Variable(0));
        let cell = vec![element.clone(), Type::Declared(owner, vec![element])];
        let ids = [("Nil", Vec::new()), ("Cons", cell)].map(|(name, fields)| {
            let id = ConstructorId(declared.constructors.len() as u32);
            self.constructors
                .insert(name.into(), Known { id, at: None, arity: Some(fields.len()) });
            declared.constructors.push(Constructor { name: name.into(), at: None, owner, fields });
            id
        });
        self.types.insert("List".into(), Known { id: owner, at: None, arity: Some(1) });
        let meaning = Meaning::Data(ids.into());
        declared.types.push(TypeDefinition { name: "List".into(), at: None, arity: 1, meaning });
    }

    pub(super) fn annotation(&mut self, definition: &ast::Definition) -> Option<Box<Annotation>> {
        let written = definition.annotation()?.declared()?;
        let at = self.place_of(&written);
        let mut variables = Variables { are_open: true, ..Variables::default() };
        let written = self.written(Some(written), &mut variables);
        Some(Box::new(Annotation { at, written, variable_count: variables.names.len() }))
    }

    fn written(&mut self, written: Option<ast::Type>, variables: &mut Variables) -> Type {
        match written {
            None => Type::Unknown,
            Some(ast::Type::Named(it)) => self.named(&it, variables).unwrap_or(Type::Unknown),
            Some(ast::Type::Paren(it)) => self.written(children(it.syntax()).next(), variables),
            Some(ast::Type::Tuple(it)) => Type::Tuple(self.parts(&it, variables)),
            Some(ast::Type::Record(it)) => {
                let fields = self.fields(&it, |this, it| this.written(Some(it), variables));
                Type::Record(fields.into_iter().map(|(label, it)| (label.name, it)).collect())
            }
            Some(ast::Type::Function(it)) => {
                let mut parts = match it.arguments() {
                    Some(ast::Type::Tuple(it))
                        if it.open().is_some_and(|it| it.kind() == L_PAREN) =>
                    {
                        self.parts(&it, variables)
                    }
                    only => vec![self.written(only, variables)],
                };
                parts.push(self.written(it.result(), variables));
                Type::Function(parts)
            }
        }
    }

    fn parts(&mut self, whole: &impl AstNode, variables: &mut Variables) -> Vec<Type> {
        children(whole.syntax()).map(|it| self.written(Some(it), variables)).collect()
    }

    fn named(&mut self, it: &ast::NamedType, variables: &mut Variables) -> Option<Type> {
        let token = it.name()?;
        let (Label { name, at }, arguments) = (self.label(&token), self.parts(it, variables));
        let found = arguments.len();
        let (meaning, needed) = if let Some(index) = variables.names.get_index_of(&name) {
            (Type::Variable(index), 0)
        } else if let Some(known) = self.types.get(&name) {
            (Type::Declared(known.id, arguments), known.arity?)
        } else if let Some((_, primitive)) = PRIMITIVES.into_iter().find(|it| it.0 == name) {
            (primitive, 0)
        } else if variables.are_open && token.kind() == IDENT && found == 0 {
            (Type::Variable(variables.names.insert_full(name.clone(), at).0), 0)
        } else {
            if !self.damage.doubts(&name) {
                let names = self.types.keys().chain(variables.names.keys()).map(Name::as_str);
                let meant = self.suggestions.closest(&name, names.chain(PRIMITIVES.map(|it| it.0)));
                let message = format!("there is no type `{name}`");
                let error = Diagnostic::error(UNDEFINED_VARIABLE, at, message);
                self.diagnostics.push(error.with_suggestion(at, meant));
            }
            return None;
        };
        if needed != found {
            let takes = count(needed, "type");
            let message =
                format!("`{name}` takes {takes} in square brackets, but is given {found}");
            let at = self.place_of(it);
            self.report(Diagnostic::error(WRONG_ARITY, at, message));
            return None;
        }
        Some(meaning)
    }
}

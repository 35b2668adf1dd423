//! The types that the text spells out: aliases, constructors and annotations.

use surmise_core::{Diagnostic, Name};

use super::{Inferrer, dependency_groups};
use crate::codes::TYPE_ERROR;
use crate::front::hir::*;
use crate::front::types::{Head, TypeId};
use crate::program::ConstructorId;

#[derive(Default)]
pub(super) struct Schemes {
    /// For each of the file's types that is an alias: its parameters and its meaning.
    aliases: Vec<(Vec<TypeId>, TypeId)>,
    /// Each as a function from its fields.
    constructors: Vec<TypeId>,
}

impl Inferrer<'_> {
    pub(super) fn declare_types(&mut self) {
        let Declared { types, constructors } = self.declared;
        self.schemes.aliases = vec![(Vec::new(), TypeId::UNKNOWN); types.len()];
        let mut needs = vec![Vec::new(); types.len()];
        for (definition, needs) in types.iter().zip(&mut needs) {
            if let Meaning::Alias(meaning) = &definition.meaning {
                named_types(meaning, needs);
            }
        }
        for group in dependency_groups(types.len(), |index| &needs[index]).iter() {
            let first = group.iter().copied().min().unwrap_or_default();
            let index = first as usize;
            let TypeDefinition { name, at: Some(at), arity, meaning: Meaning::Alias(meaning) } =
                &types[index]
            else {
                continue;
            };
            if group.len() > 1 || needs[index].contains(&first) {
                let error = Diagnostic::error(
                    TYPE_ERROR,
                    *at,
                    format!("the type `{name}` contains itself"),
                );
                self.diagnostics.push(error.with_note("help: only a `data` type may be recursive"));
                continue;
            }
            self.types.enter();
            let parameters = self.variables(*arity);
            let meaning = self.written(meaning, &parameters);
            self.types.leave([meaning]);
            self.schemes.aliases[index] = (parameters, meaning);
        }
        for variants in constructors.chunk_by(|one, next| one.owner == next.owner) {
            self.declare_constructors(variants);
        }
    }

    /// Those of one type.
    fn declare_constructors(&mut self, variants: &[Constructor]) {
        let (owner, first) = (variants[0].owner, self.schemes.constructors.len());
        self.types.enter();
        let parameters = self.variables(self.declared.types[owner].arity);
        let whole = self.types.build(Head::Data(owner as u32), &parameters);
        for variant in variants {
            let fields = variant.fields.iter().map(|it| self.written(it, &parameters));
            let parts: Vec<_> = fields.chain([whole]).collect();
            self.schemes.constructors.push(self.types.build(Head::Function, &parts));
        }
        self.types.leave(self.schemes.constructors[first..].iter().copied());
    }

    /// A new instance of the constructor, as a function from its fields.
    pub(super) fn constructor(&mut self, id: ConstructorId) -> TypeId {
        self.types.instance(self.schemes.constructors[id.0 as usize])
    }

    pub(super) fn annotation(&mut self, annotation: &Annotation) -> TypeId {
        let variables = self.variables(annotation.variable_count);
        self.written(&annotation.written, &variables)
    }

    fn written(&mut self, written: &Type, variables: &[TypeId]) -> TypeId {
        let (head, parts) = match written {
            Type::Unknown => return TypeId::UNKNOWN,
            Type::Bool => return TypeId::BOOL,
            Type::Int => return TypeId::INT,
            Type::Symbol => return TypeId::SYMBOL,
            Type::Variable(index) => return variables[*index],
            Type::Record(fields) => {
                let field = |(name, it): &(Name, Type)| (name.clone(), self.written(it, variables));
                let fields = fields.iter().map(field).collect();
                return self.types.record(fields);
            }
            Type::Function(parts) => (Head::Function, parts),
            Type::Tuple(parts) => (Head::Tuple, parts),
            Type::Declared(index, parts) => (Head::Data(*index as u32), parts),
        };
        let parts: Vec<_> = parts.iter().map(|it| self.written(it, variables)).collect();
        if let Type::Declared(index, _) = *written
            && let Meaning::Alias(_) = self.declared.types[index].meaning
        {
            let (parameters, meaning) = &self.schemes.aliases[index];
            return self.types.instance_with(*meaning, parameters, &parts);
        }
        self.types.build(head, &parts)
    }
}

fn named_types(written: &Type, found: &mut Vec<u32>) {
    if let Type::Declared(index, _) = written {
        found.push(*index as u32);
    }
    match written {
        Type::Declared(_, parts) | Type::Function(parts) | Type::Tuple(parts) => {
            parts.iter().for_each(|part| named_types(part, found));
        }
        Type::Record(fields) => fields.iter().for_each(|(_, part)| named_types(part, found)),
        _ => {}
    }
}

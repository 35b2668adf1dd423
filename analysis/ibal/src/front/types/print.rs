//! Types as an annotation spells them. `..` stands for any further fields, `?` for the type of
//! what has an error, and `…` for what is left out of a long type.

use super::*;
use crate::front::hir::Declared;

/// Each level that is open still has to be closed, which takes room too.
const WIDTH_PER_LEVEL: usize = 10;

/// Gives each variable one name in all that it prints.
pub struct Printer<'p> {
    types: &'p Types,
    declared: &'p Declared,
    /// The length after which nothing more is opened.
    width: usize,
    depth: usize,
    variables: IndexSet<TypeId, FxBuildHasher>,
    text: String,
}

impl<'p> Printer<'p> {
    pub fn new(types: &'p Types, declared: &'p Declared, width: usize) -> Self {
        let (depth, variables, text) = Default::default();
        Self { types, declared, width, depth, variables, text }
    }

    pub fn print(&mut self, id: TypeId) -> String {
        self.write(id);
        std::mem::take(&mut self.text)
    }

    /// For use in a sentence: "an `Int`", "a tuple `<Int, Bool>`".
    pub fn phrase(&mut self, id: TypeId) -> String {
        let text = self.print(id);
        let opening = match self.types.kind(id) {
            Kind::Built(Head::Function, _) => "a function",
            Kind::Built(Head::Tuple, _) => "a tuple",
            Kind::Built(Head::Record(_), _) | Kind::Open(_) => "a record",
            Kind::Built(..) if text.starts_with(['A', 'E', 'I', 'O', 'a', 'e', 'i', 'o']) => "an",
            Kind::Built(..) => "a",
            _ => "a value of type",
        };
        format!("{opening} `{text}`")
    }

    fn write(&mut self, id: TypeId) {
        let (types, id) = (self.types, self.types.root(id));
        let unnamed = |parts: &'p [TypeId]| parts.iter().map(|&part| (None, part));
        match types.kind(id) {
            Kind::Unknown | Kind::SameAs(_) => self.text.push('?'),
            Kind::Variable => {
                let index = self.variables.insert_full(id).0;
                self.text.push(char::from(b'a' + (index % 26) as u8));
                if index >= 26 {
                    self.text += &(index / 26).to_string();
                }
            }
            Kind::Open(row) => {
                let fields = types.rows[row as usize].iter().map(|(name, &it)| (Some(name), it));
                self.list("<", fields, ", ..>");
            }
            Kind::Built(head, parts) => match (head, &types.parts[parts.range()]) {
                (Head::Bool, _) => self.text += "Bool",
                (Head::Int, _) => self.text += "Int",
                (Head::Symbol, _) => self.text += "Symbol",
                (Head::Tuple, parts) => self.list("<", unnamed(parts), ">"),
                (Head::Record(_), parts) => {
                    let names = types.field_names(id).iter().map(Some);
                    self.list("<", names.zip(parts.iter().copied()), ">");
                }
                (Head::Function, parts) => {
                    let (arguments, result) = parts.split_at(parts.len() - 1);
                    self.list("(", unnamed(arguments), ") -> ");
                    self.list("", unnamed(result), "");
                }
                (Head::Data(index), parts) => {
                    self.text += &self.declared.types[index as usize].name;
                    if !parts.is_empty() {
                        self.list(" [", unnamed(parts), "]");
                    }
                }
            },
        }
    }

    fn list(
        &mut self,
        open: &str,
        parts: impl Iterator<Item = (Option<&'p Name>, TypeId)>,
        close: &str,
    ) {
        self.text += open;
        self.depth += 1;
        for (index, (name, part)) in parts.enumerate() {
            if index > 0 {
                self.text += ", ";
            }
            if self.text.len() > self.width || self.depth * WIDTH_PER_LEVEL > self.width {
                self.text.push('…');
                break;
            }
            self.text.extend(name.into_iter().flat_map(|name| [name.as_str(), ": "]));
            self.write(part);
        }
        self.depth -= 1;
        self.text += close;
    }
}

//! Fields, which are resolved once it is known where every record goes.

use rustc_hash::FxHashMap;
use surmise_core::names::{Mention, Order, Role, SymbolKind};
use surmise_syntax::{SyntaxNode, SyntaxToken, TextRange};

use super::Resolver;
use super::flow::{Part, Slot, Value};

#[derive(Default)]
pub(super) struct Fields {
    definitions: Vec<(Slot, usize)>,
    uses: Vec<Use>,
    /// What `==` or a `case` goes through, field by field.
    pub compared: Vec<Value>,
    /// Whether the program seems able to make an error value.
    pub may_fail: bool,
}

struct Use {
    slot: Slot,
    name: SyntaxToken,
    range: TextRange,
    role: Role,
}

impl Resolver {
    /// The label of a record or of a record's type.
    pub(super) fn declare_field(&mut self, name: &SyntaxToken, field: &SyntaxNode) -> usize {
        let index = self.names.declare(name, SymbolKind::Field, field);
        let symbol = self.names.symbol(index);
        symbol.scope = TextRange::empty(symbol.definition.start());
        (symbol.container, symbol.is_listed) = (self.container, false);
        index
    }

    pub(super) fn define_field(&mut self, record: Value, symbol: usize, value: Value) {
        let part = Part::Field(self.names.symbol(symbol).name.clone());
        self.fields.definitions.push((self.flow.attach(record, part, value), symbol));
    }

    pub(super) fn use_field(&mut self, record: Value, name: SyntaxToken, role: Role) -> Value {
        let (value, range) = (self.flow.fresh(), self.names.place(name.text_range()));
        let slot = self.flow.attach(record, Part::Field(name.text().into()), value);
        self.fields.uses.push(Use { slot, name, range, role: self.names.role(role) });
        value
    }

    pub(super) fn resolve_fields(&mut self) {
        let Fields { mut definitions, uses, compared, may_fail } = std::mem::take(&mut self.fields);
        let mut groups = FxHashMap::default();
        definitions.sort_by_key(|it| it.1);
        for (slot, symbol) in definitions {
            self.names.symbol(symbol).group =
                *groups.entry(self.flow.settled(slot)).or_insert(symbol);
        }
        for Use { slot, name, range, role } in uses {
            // Where no record ever arrives, the first use stands in for a definition.
            let symbol = *groups.entry(self.flow.settled(slot)).or_insert_with(|| {
                let index = self.names.add_at(name.text(), SymbolKind::Field, range, range);
                let symbol = self.names.symbol(index);
                (symbol.scope, symbol.is_listed) = (TextRange::empty(range.start()), false);
                index
            });
            self.names.push(Mention { range, symbol, role, is_indirect: true });
        }
        // A comparison stops at the first difference, so the order decides if it meets an error.
        let records = if may_fail { self.flow.records_within(compared) } else { Vec::new() };
        for record in records.iter().filter(|it| it.len() > 1) {
            let symbols = record.iter().filter_map(|it| groups.get(it).copied()).collect();
            let cause = "records are compared in the order of their fields' names, up to the \
                         first difference or error";
            self.names.order(Order { symbols, built_ins: &[], cause });
        }
    }
}

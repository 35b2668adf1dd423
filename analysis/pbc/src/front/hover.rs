//! What a hover tells of each name. It comes from reading alone.

use rustc_hash::FxHashSet;
use surmise_core::{NodeId, Place, Remark, Signature};

use super::hir::{Declaration, File};
use super::model::{Form, Model, Subject};
use super::names::{FamilyId, Meaning, SymbolId};
use super::sorts::SortId;

const MOST_LAWS: usize = 8;

#[derive(Debug, PartialEq, Eq)]
pub struct Hovers {
    /// Each place of a name, with an index into `cards`.
    places: Vec<(NodeId, usize)>,
    /// For the symbols, and then for the sorts.
    cards: Vec<Card>,
}

#[derive(Debug, PartialEq, Eq)]
struct Card {
    definition: Option<NodeId>,
    text: String,
    remarks: Vec<Remark>,
}

/// What the file says of a name elsewhere than in its declaration.
#[derive(Default, Clone)]
struct Facts<'m> {
    tables: Vec<&'m str>,
    causes: Vec<&'m str>,
}

impl Hovers {
    pub fn of(model: &Model<'_>, file: &File) -> Self {
        let mut facts = vec![Facts::default(); model.families.len()];
        for rule in &model.rules {
            for family in rule.subjects() {
                let Facts { tables, causes } = &mut facts[family];
                let is_table = matches!(rule.form, Form::Table { .. });
                if is_table { tables } else { causes }.push(&rule.law.text);
            }
        }
        let (symbols, objects) = (&model.names.symbols, object_lines(model, file));
        let of_symbols = symbols.values().zip(objects).enumerate().map(|(id, (symbol, lines))| {
            let (text, remarks) = match symbol.meaning {
                Meaning::Constant(family) => constant(model, family, &facts[family]),
                _ => other(model, id, lines),
            };
            Card { definition: symbol.at, text, remarks }
        });
        let of_sorts = model.names.sorts.iter().enumerate().map(|(id, (name, at))| Card {
            definition: *at,
            text: format!(":- sorts {name}"),
            remarks: values("Objects", model, id).into_iter().collect(),
        });
        let declared = symbols.values().enumerate().filter_map(|(id, it)| Some((it.at?, id)));
        let used = model.mentions.iter().map(|&(at, subject)| match subject {
            Subject::Symbol(symbol) => (at, symbol),
            Subject::Sort(sort) => (at, symbols.len() + sort),
        });
        Self { places: declared.chain(used).collect(), cards: of_symbols.chain(of_sorts).collect() }
    }

    pub fn at(&self, is_asked: &dyn Fn(Place) -> bool) -> Option<Signature> {
        let &(at, card) = self.places.iter().find(|it| is_asked(it.0.in_unit(0)))?;
        let Card { definition, text, remarks } = &self.cards[card];
        let [at, definition] = [at, definition.unwrap_or(at)].map(|it| it.in_unit(0));
        Some(Signature { at, definition, text: text.clone(), remarks: remarks.clone() })
    }
}

fn sentence(text: impl Into<String>) -> Remark {
    Remark { text: text.into(), code: Vec::new() }
}

fn values(title: &str, model: &Model<'_>, sort: SortId) -> Option<Remark> {
    match model.sorts.describe(sort, &model.names) {
        _ if model.sorts[sort].is_open => None,
        values if values.is_empty() => Some(sentence(format!("{title}: there are none."))),
        values => Some(sentence(format!("{title}: `{values}`"))),
    }
}

fn laws(title: &str, all: &[&str]) -> Vec<Remark> {
    let code: Vec<_> = all.iter().take(MOST_LAWS).map(|&it| it.to_owned()).collect();
    let rest = (all.len() > code.len()).then(|| format!("… and {} more.", all.len() - code.len()));
    let shown = (!code.is_empty()).then(|| Remark { text: title.to_owned(), code });
    shown.into_iter().chain(rest.map(sentence)).collect()
}

fn constant(model: &Model<'_>, family: FamilyId, facts: &Facts<'_>) -> (String, Vec<Remark>) {
    let declared = &model.names.families[family];
    let text = match declared.written {
        Some((signature, kind)) => format!("{} :: {}", signature.text, kind.text),
        None => format!("{} :: {}", declared.name.text, declared.class.word),
    };
    if model.names.symbols[&declared.name.text].is_faulty {
        return (text, Vec::new());
    }
    let mut remarks = vec![sentence(declared.class.meaning)];
    remarks.extend(values("Values", model, model.families[family].domain));
    remarks.extend(laws("Table:", &facts.tables));
    remarks.extend(laws("Caused by:", &facts.causes));
    (text, remarks)
}

fn other(model: &Model<'_>, symbol: SymbolId, as_object: String) -> (String, Vec<Remark>) {
    let names = &model.names;
    let name = names.text(symbol);
    let built_in = |meaning| (name.to_string(), vec![sentence(meaning)]);
    match names.symbols[symbol].meaning {
        Meaning::Variable(variable) => (
            format!("{name} :: {}", names.variables[variable].1.text),
            values("A variable over", model, model.variables[variable]).into_iter().collect(),
        ),
        Meaning::Macro(index) => (names.macros[index].text.clone(), Vec::new()),
        Meaning::NoAction => built_in("Built in: every action is idle."),
        Meaning::Horizon => built_in("Built in: the horizon at which the query is tried."),
        _ if as_object.is_empty() => (name.to_string(), vec![sentence("An object.")]),
        _ => (as_object, vec![sentence("An object.")]),
    }
}

/// By symbol: the first few declarations of it as an object.
fn object_lines(model: &Model<'_>, file: &File) -> Vec<String> {
    const LONGEST: usize = 120;
    let (mut lines, mut seen) =
        (vec![String::new(); model.names.symbols.len()], FxHashSet::default());
    for declaration in &file.declarations {
        let Declaration::Objects { named, sort, .. } = declaration else { continue };
        for object in named.iter().filter(|it| seen.insert((&it.text, &sort.text))) {
            let Some(symbol) = model.names.symbols.get_index_of(&object.name.text) else {
                continue;
            };
            let line = &mut lines[symbol];
            if line.len() < LONGEST {
                line.extend([
                    if line.is_empty() { "" } else { "; " },
                    &object.text,
                    " :: ",
                    &sort.text,
                ]);
            }
        }
    }
    lines
}

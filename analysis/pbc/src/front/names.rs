//! What each name of a file stands for.

use indexmap::IndexMap;
use indexmap::map::Entry;
use rustc_hash::FxBuildHasher;
use surmise_core::wording::count;
use surmise_core::{Diagnostic, Name, NodeId};

use super::hir::{Declaration, File, KindText, Macro, Signature, Sort, SortForm, Word};
use super::kinds::{self, Class};
use crate::codes::{DUPLICATE_DEFINITION, UNDEFINED_NAME, UNSUPPORTED};
use crate::description::Kind;

/// An index into [`Names::symbols`].
pub type SymbolId = usize;
pub type VariableId = usize;
/// A declared constant, which stands for a ground one for each choice of its arguments.
pub type FamilyId = usize;

pub const TRUE: SymbolId = 0;
pub const FALSE: SymbolId = 1;
pub const NONE: SymbolId = 2;

pub struct Names<'f> {
    pub symbols: IndexMap<Name, Symbol, FxBuildHasher>,
    /// Where each is first declared. `boolean` comes first.
    pub sorts: IndexMap<Name, Option<NodeId>, FxBuildHasher>,
    pub variables: Vec<(&'f Word, &'f Sort)>,
    pub families: Vec<Declared<'f>>,
    pub macros: Vec<&'f Macro>,
}

pub struct Symbol {
    /// A built-in name has none.
    pub at: Option<NodeId>,
    pub arity: usize,
    pub meaning: Meaning,
    /// Whether its declaration has an error. Its uses are then not checked.
    pub is_faulty: bool,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Meaning {
    Object,
    Variable(VariableId),
    Constant(FamilyId),
    Macro(usize),
    NoAction,
    Horizon,
}

pub struct Declared<'f> {
    pub name: Word,
    pub at: NodeId,
    pub class: &'static Class,
    /// The built-in `ab` has none.
    pub written: Option<(&'f Signature, &'f KindText)>,
}

impl Meaning {
    pub fn noun(self) -> &'static str {
        match self {
            Self::Object => "an object",
            Self::Variable(_) => "a variable",
            Self::Constant(_) => "a constant",
            Self::Macro(_) => "a macro",
            Self::NoAction | Self::Horizon => "built in",
        }
    }
}

type Errors = Vec<Diagnostic<NodeId>>;

impl<'f> Names<'f> {
    pub fn of(file: &'f File, errors: &mut Errors) -> Self {
        let objects = ["true", "false", "none"].map(|it| (it, Meaning::Object));
        let others = [("noaction", Meaning::NoAction), ("maxstep", Meaning::Horizon)];
        let symbols = objects.into_iter().chain(others).map(|(name, meaning)| {
            (name.into(), Symbol { at: None, arity: 0, meaning, is_faulty: false })
        });
        let mut names = Self {
            symbols: symbols.collect(),
            sorts: [("boolean".into(), None)].into_iter().collect(),
            variables: Vec::new(),
            families: Vec::new(),
            macros: Vec::new(),
        };
        for sort in &file.sorts {
            names.sorts.entry(sort.text.clone()).or_insert(Some(sort.at));
        }
        for declaration in &file.declarations {
            names.declaration(declaration, errors);
        }
        names
    }

    fn declaration(&mut self, declaration: &'f Declaration, errors: &mut Errors) {
        match declaration {
            Declaration::Objects { named, .. } => {
                for object in named {
                    self.declare(&object.name, object.arguments.len(), Meaning::Object, errors);
                    self.added_objects(&object.arguments, errors);
                }
            }
            Declaration::Variables { names, sort } => {
                for name in names {
                    if self.declare(name, 0, Meaning::Variable(self.variables.len()), errors) {
                        self.variables.push((name, sort));
                    }
                }
                self.added_objects([sort], errors);
            }
            Declaration::Constants { each, kind } => self.constants(each, kind, errors),
            Declaration::Macro(it) => {
                let meaning = Meaning::Macro(self.macros.len());
                if self.declare(&it.name, it.parameters.len(), meaning, errors) {
                    self.macros.push(it);
                }
            }
        }
    }

    fn constants(&mut self, each: &'f [Signature], kind: &'f KindText, errors: &mut Errors) {
        let known = match &kind.word {
            Some(word) => kinds::named(&word.text).or_else(|| {
                errors.push(unknown_kind(word));
                None
            }),
            None => Some(&kinds::RIGID),
        };
        let class = known.unwrap_or(&kinds::RIGID);
        for signature in each {
            let Signature { at, name, arguments, .. } = signature;
            if self.declare(name, arguments.len(), Meaning::Constant(self.families.len()), errors) {
                let written = Some((signature, kind));
                self.families.push(Declared { name: name.clone(), at: *at, class, written });
                self.symbols[&name.text].is_faulty = known.is_none();
            }
            self.added_objects(arguments, errors);
        }
        self.added_objects(&kind.domain, errors);
        if let (Kind::Abnormal, [first, ..]) = (class.kind, each) {
            self.declare_ab(first, errors);
        }
    }

    fn declare_ab(&mut self, beside: &Signature, errors: &mut Errors) {
        if let Some(Meaning::Constant(family)) = self.meaning("ab")
            && self.families[family].class.kind == Kind::Ab
        {
            return;
        }
        let name = Word { at: beside.name.at, text: "ab".into() };
        if self.declare(&name, 0, Meaning::Constant(self.families.len()), errors) {
            self.families.push(Declared { name, at: beside.at, class: kinds::AB, written: None });
        } else if let Some(error) = errors.last_mut() {
            error.message += ", and an abnormal fluent declares it too";
        }
    }

    /// `s+x` declares the object `x`.
    fn added_objects(&mut self, sorts: impl IntoIterator<Item = &'f Sort>, errors: &mut Errors) {
        for sort in sorts {
            if let SortForm::Named { added, .. } = &sort.form {
                for object in added {
                    self.declare(object, 0, Meaning::Object, errors);
                }
            }
        }
    }

    /// Says whether the name is new.
    fn declare(&mut self, name: &Word, arity: usize, meaning: Meaning, to: &mut Errors) -> bool {
        let first = match self.symbols.entry(name.text.clone()) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => {
                entry.insert(Symbol { at: Some(name.at), arity, meaning, is_faulty: false });
                return true;
            }
        };
        let are_objects = [meaning, first.meaning] == [Meaning::Object; 2];
        if are_objects && arity == first.arity {
            return false;
        }
        let error = |what: String| {
            Diagnostic::error(DUPLICATE_DEFINITION, name.at, format!("`{}` is {what}", name.text))
        };
        let Some(at) = first.at else {
            to.push(error("built in, so it cannot be declared".to_owned()));
            return false;
        };
        let what = match are_objects {
            true => format!("already an object with {}", count(first.arity, "argument")),
            false => format!("already declared as {}", first.meaning.noun()),
        };
        to.push(error(what).with_related(at, "it is first declared here"));
        first.is_faulty = true;
        false
    }

    pub fn meaning(&self, name: &str) -> Option<Meaning> {
        self.symbols.get(name).map(|it| it.meaning)
    }

    pub fn text(&self, symbol: SymbolId) -> &Name {
        self.symbols.get_index(symbol).expect("symbols are never removed").0
    }
}

fn unknown_kind(word: &Word) -> Diagnostic<NodeId> {
    let Word { at, text } = word;
    if kinds::LEFT_OUT.contains(&text.as_str()) {
        return Diagnostic::error(UNSUPPORTED, *at, format!("the kind `{text}` is not supported"));
    }
    let meant = surmise_core::wording::closest(text, kinds::CLASSES.iter().map(|it| it.word));
    Diagnostic::error(UNDEFINED_NAME, *at, format!("`{text}` is not a kind of constant"))
        .with_suggestion(*at, meant)
}

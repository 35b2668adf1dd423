//! The patterns of one `case` as tests of positions within a value.

use indexmap::IndexSet;
use rustc_hash::{FxBuildHasher, FxHashMap};
use surmise_core::Name;
use surmise_solve::Groups;

use crate::front::hir::{Declared, Pattern, PatternKind, Shape};
use crate::front::spelling;
use crate::program::{ConstructorId, Literal};

/// A path into the value. It is numbered after the one that it lies within.
pub(super) type Position = usize;
/// Which of its [`Form`]'s alternatives a position holds.
pub(super) type Choice = usize;

const WHOLE: Position = 0;
/// The length after which an example opens nothing more.
const EXAMPLE_WIDTH: usize = 120;

#[derive(PartialEq, Eq, Hash)]
enum Part<'f> {
    /// Of a tuple, or of the constructor that is this choice.
    Nth(Choice, usize),
    Field(&'f Name),
}

/// What the patterns make of a position.
enum Form<'f> {
    Untested,
    Tuple(usize),
    Record(IndexSet<&'f Name, FxBuildHasher>),
    Bool,
    /// The integers or symbols that the arms name. The next choice stands for all others.
    Literals(IndexSet<&'f Literal, FxBuildHasher>),
    Constructors(&'f [ConstructorId]),
}

pub(super) struct Table<'f> {
    declared: &'f Declared,
    forms: Vec<Form<'f>>,
    parts: FxHashMap<(Position, Part<'f>), Position>,
    /// For each arm, in the order of the positions.
    tests: Groups<(Position, Choice)>,
}

impl<'f> Table<'f> {
    pub fn of(patterns: &[&'f Pattern], declared: &'f Declared) -> Self {
        let (parts, tests) = Default::default();
        let mut table = Self { declared, forms: vec![Form::Untested], parts, tests };
        let mut tests = Vec::new();
        for pattern in patterns {
            table.add(pattern, WHOLE, &mut tests);
            tests.sort_unstable();
            table.tests.push(tests.drain(..));
        }
        table
    }

    fn add(&mut self, pattern: &'f Pattern, at: Position, tests: &mut Vec<(Position, Choice)>) {
        let form = &mut self.forms[at];
        let (choice, parts) = match &pattern.kind {
            PatternKind::Broken | PatternKind::Any | PatternKind::Bind(_) => return,
            PatternKind::Literal(Literal::Bool(value)) => {
                *form = Form::Bool;
                return tests.push((at, usize::from(!value)));
            }
            PatternKind::Literal(literal) => {
                if !matches!(form, Form::Literals(_)) {
                    *form = Form::Literals(IndexSet::default());
                }
                let Form::Literals(named) = form else { return };
                return tests.push((at, named.insert_full(literal).0));
            }
            PatternKind::Shape(Shape::Record(fields)) => {
                if !matches!(form, Form::Record(_)) {
                    *form = Form::Record(IndexSet::default());
                }
                let Form::Record(named) = form else { return };
                named.extend(fields.iter().map(|it| &it.0.name));
                for (label, part) in fields {
                    let position = self.position(at, Part::Field(&label.name));
                    self.add(part, position, tests);
                }
                return;
            }
            PatternKind::Shape(Shape::Tuple(parts)) => {
                *form = Form::Tuple(parts.len());
                (0, parts)
            }
            PatternKind::Shape(Shape::Constructor(id, parts)) => {
                let siblings = self.declared.siblings(*id);
                *form = Form::Constructors(siblings);
                let choice = siblings.partition_point(|it| it < id);
                tests.push((at, choice));
                (choice, parts)
            }
        };
        for (index, part) in parts.iter().enumerate() {
            let position = self.position(at, Part::Nth(choice, index));
            self.add(part, position, tests);
        }
    }

    fn position(&mut self, within: Position, part: Part<'f>) -> Position {
        *self.parts.entry((within, part)).or_insert_with(|| {
            self.forms.push(Form::Untested);
            self.forms.len() - 1
        })
    }

    pub fn position_count(&self) -> usize {
        self.forms.len()
    }

    pub fn test_count(&self) -> usize {
        self.tests.items().len()
    }

    pub fn tests(&self, arm: u32) -> &[(Position, Choice)] {
        &self.tests[arm as usize]
    }

    /// What the arm asks of a position, if anything.
    pub fn choice(&self, arm: u32, position: Position) -> Option<Choice> {
        let tests = self.tests(arm);
        Some(tests[tests.binary_search_by_key(&position, |test| test.0).ok()?].1)
    }

    pub fn has_choice(&self, position: Position, choice: Choice) -> bool {
        matches!(self.forms[position], Form::Literals(_)) || self.is_named(position, choice)
    }

    pub fn is_named(&self, position: Position, choice: Choice) -> bool {
        match &self.forms[position] {
            Form::Bool => choice < 2,
            Form::Literals(named) => choice < named.len(),
            Form::Constructors(all) => choice < all.len(),
            Form::Untested | Form::Tuple(_) | Form::Record(_) => false,
        }
    }

    /// The values with these choices, as a pattern.
    pub fn example(&self, chosen: &[Option<Choice>]) -> String {
        let mut text = String::new();
        self.write(WHOLE, chosen, &mut text);
        text
    }

    fn write(&self, at: Position, chosen: &[Option<Choice>], text: &mut String) {
        let choice = chosen[at].filter(|&choice| self.is_named(at, choice));
        let numbered = |choice, len| (0..len).map(move |index| Part::Nth(choice, index));
        let (open, parts, close): (_, Vec<_>, _) = match (&self.forms[at], choice) {
            (Form::Bool, Some(choice)) => return *text += ["true", "false"][choice],
            (Form::Literals(named), Some(choice)) => {
                return *text += &spelling::literal(named[choice]);
            }
            (Form::Constructors(all), Some(choice)) => {
                let constructor = self.declared.constructor(all[choice]);
                *text += &constructor.name;
                if constructor.fields.is_empty() {
                    return;
                }
                ('(', numbered(choice, constructor.fields.len()).collect(), ')')
            }
            (Form::Tuple(len), _) => ('<', numbered(0, *len).collect(), '>'),
            (Form::Record(names), _) => {
                ('<', names.iter().map(|it| Part::Field(it)).collect(), '>')
            }
            _ => return text.push('_'),
        };
        text.push(open);
        for (index, part) in parts.into_iter().enumerate() {
            *text += if index > 0 { ", " } else { "" };
            if text.len() > EXAMPLE_WIDTH {
                text.push('…');
                break;
            }
            if let Part::Field(name) = part {
                text.extend([name.as_str(), ": "]);
            }
            match self.parts.get(&(at, part)) {
                Some(&position) => self.write(position, chosen, text),
                None => text.push('_'),
            }
        }
        text.push(close);
    }
}

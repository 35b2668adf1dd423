//! One function of the export: its header, its variables and its blocks.

use surmise_core::{Budget, Name, Stop};

use super::exits::Exits;
use super::layout::Item;
use super::names::Names;
use super::signals::{Signal, Signals};
use super::text::Text;
use crate::program::*;

/// More guards than this stand in a row, so that a long block does not nest deeply.
pub const MOST_NESTED: usize = 4;

pub struct Writer<'w> {
    pub program: &'w Program,
    pub signals: &'w Signals,
    pub budget: &'w Budget,
    /// How this function tells its caller that it was blocked, if it can be.
    pub signal: Option<Signal>,
    pub function: &'w Function,
    pub in_query: bool,
    /// The block that is being written.
    pub items: Vec<Item>,
    pub is_main: bool,
    id: FunctionId,
    names: Names,
    /// Stands for `out` where the signal has another type than the result.
    result: Option<Name>,
    flag: Option<Name>,
    /// The added variables, but for the flag.
    pub added: Vec<(Name, Type)>,
    is_declared: Vec<bool>,
    reads_out: bool,
}

/// A finished block.
pub struct Body {
    pub items: Vec<Item>,
    /// Whether it can end with the flag raised.
    pub may_block: bool,
}

impl<'w> Writer<'w> {
    pub fn new(
        program: &'w Program,
        signals: &'w Signals,
        id: FunctionId,
        budget: &'w Budget,
    ) -> Self {
        let (function, signal) = (&program[id], signals.get(id));
        let mut names = Names::beside(function.variables.iter().map(|it| &it.name));
        let result = matches!(signal, Some(Signal::Flag | Signal::Truth))
            .then(|| names.fresh_beside("result", &signals.constants));
        Self {
            program,
            signals,
            budget,
            signal,
            function,
            in_query: false,
            items: Vec::new(),
            is_main: id == program.main,
            id,
            names,
            result,
            flag: None,
            added: Vec::new(),
            is_declared: (0..function.variables.len()).map(|it| it < function.arity).collect(),
            reads_out: false,
        }
    }

    pub fn constants(mut self) -> Vec<Item> {
        for constant in &self.program.constants {
            let ty = if constant.is_int { "int " } else { "" };
            let value = self.value(&constant.value);
            self.line(format!("const {ty}{} = {value}", constant.name));
        }
        self.items
    }

    /// The function, as paragraphs.
    pub fn definitions(mut self) -> Result<Vec<Vec<Item>>, Stop> {
        let function = self.function;
        if self.is_main {
            // This keeps its answers in their order, and ahead of those of added variables.
            (0..).map(Slot).take(function.variables.len()).for_each(|slot| self.declare(slot));
        }
        self.block(&function.body)?;
        if self.signal.is_some() && !always_leaves(&function.body) {
            self.leave(None);
        }
        if let Some(out) = function.out.filter(|it| !self.is_declared[it.0 as usize])
            && self.reads_out
        {
            self.declare(out);
            self.items.rotate_right(1);
        }
        let head = self.head();
        // A variable in `main` would take the place of the answer `terminates`.
        let is_moved = self.is_main && function.variables.is_empty() && self.flag.is_some();
        if self.is_main {
            let exits = Exits::new(if is_moved { &[] } else { &self.added }, self.budget);
            self.items = exits.write(self.items, !always_leaves(&function.body))?;
        }
        if is_moved {
            let call = format!("{}()", self.signals.body_of_main);
            let inner = Item::Definition(format!("void {call}"), self.items);
            return Ok(vec![vec![inner], vec![Item::Definition(head, vec![Item::Simple(call)])]]);
        }
        let comment = self.signal.map(|signal| Item::Comment(self.signals.describe(signal)));
        Ok(vec![comment.into_iter().chain([Item::Definition(head, self.items)]).collect()])
    }

    fn head(&self) -> String {
        let function = self.function;
        let result = match (self.signal, function.result) {
            (Some(Signal::Flag), _) => "bool ",
            (Some(Signal::Truth), _) => "int ",
            (_, None) => "void ",
            _ if self.is_main => "",
            (_, Some(ty)) => annotation(ty, function.out.is_some_and(|out| function[out].is_int)),
        };
        let parameters = (0..).map(Slot).take(function.arity).map(|slot| {
            format!("{}{}", annotation(function[slot].ty, function[slot].is_int), self.name(slot))
        });
        let parameters: Vec<_> = parameters.collect();
        format!("{result}{}({})", self.signals.name(self.id), parameters.join(", "))
    }

    pub fn name(&self, slot: Slot) -> &Name {
        let result = self.result.as_ref().filter(|_| self.function.out == Some(slot));
        result.unwrap_or(&self.function[slot].name)
    }

    pub fn read(&mut self, slot: Slot) -> Text {
        self.reads_out |= self.function.out == Some(slot);
        Text::atom(self.name(slot).as_str())
    }

    /// Gives the variable its starting value.
    pub fn declare(&mut self, slot: Slot) {
        let Variable { ty, is_int, .. } = self.function[slot];
        let ty = Some(annotation(ty, is_int)).filter(|it| !it.is_empty()).unwrap_or("rat ");
        self.is_declared[slot.0 as usize] = true;
        self.line(format!("{ty}{}", self.name(slot)));
    }

    pub fn assign(&mut self, slot: Slot, value: &Text) {
        let Variable { ty, is_int, .. } = self.function[slot];
        let is_declared = std::mem::replace(&mut self.is_declared[slot.0 as usize], true);
        let ty = if is_declared { "" } else { annotation(ty, is_int) };
        self.line(format!("{ty}{} := {value}", self.name(slot)));
    }

    pub fn fresh(&mut self, stem: &str, ty: Type) -> Name {
        let name = self.names.fresh_beside(stem, &self.signals.constants);
        self.added.push((name.clone(), ty));
        name
    }

    /// The variable that says that the running attempt is blocked. Nested queries share it, since
    /// an inner one is entered and left with the flag down.
    pub fn flag(&mut self) -> Name {
        let fresh = || self.names.fresh_beside("blocked", &self.signals.constants);
        self.flag.get_or_insert_with(fresh).clone()
    }

    pub fn line(&mut self, statement: String) {
        self.items.push(Item::Simple(statement));
    }

    pub fn push(&mut self, item: Item, may_block: bool) {
        self.items.push(item);
        self.items.extend(may_block.then_some(Item::Checkpoint));
    }

    /// Gives the statements that `write` adds, in place of adding them.
    pub fn apart<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> (Vec<Item>, T) {
        let outer = std::mem::take(&mut self.items);
        let result = write(self);
        (std::mem::replace(&mut self.items, outer), result)
    }

    /// Guards what follows each checkpoint.
    pub fn finish(&mut self, items: Vec<Item>) -> Body {
        let mut stretches = vec![Vec::new()];
        for item in items {
            match (item, stretches.last_mut()) {
                (Item::Checkpoint, _) | (_, None) => stretches.push(Vec::new()),
                (item, Some(stretch)) => stretch.push(item),
            }
        }
        let may_block = stretches.len() > 1;
        let nests = stretches.len() - 1 <= MOST_NESTED;
        let mut items = stretches.remove(0);
        let mut guards = Vec::new();
        for mut stretch in stretches.into_iter().rev().filter(|it| !it.is_empty()) {
            if nests {
                stretch.append(&mut guards);
            }
            guards.push(Item::headed(format!("if !{}", self.flag()), stretch));
        }
        items.extend(guards.into_iter().rev());
        Body { items, may_block }
    }
}

/// A plain number needs none, and `--show` may yet decide a type that the file leaves open.
fn annotation(ty: Type, is_int: bool) -> &'static str {
    match ty {
        Type::Number if is_int => "int ",
        Type::Number => "",
        Type::Boolean => "bool ",
        Type::String => "string ",
    }
}

fn always_leaves(block: &[Stmt]) -> bool {
    block.last().is_some_and(|last| match last.kind {
        StmtKind::Return { .. } | StmtKind::Abort => true,
        StmtKind::If { .. } | StmtKind::Choice { .. } | StmtKind::Query { .. } => {
            last.blocks().all(|block| always_leaves(block))
        }
        _ => false,
    })
}

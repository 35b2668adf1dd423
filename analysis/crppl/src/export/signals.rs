//! How a function tells its caller that it was blocked. There are no globals and there is one
//! result, so each type needs a value that no call can give. Every encoding here is one to one,
//! so it adds no states.

use surmise_core::Name;

use super::layout::Item;
use super::names::Names;
use super::text::Text;
use crate::program::*;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Signal {
    /// The function has no result, so it gives whether it passed.
    Flag,
    /// Results from 0 up are raised by 1, which frees 0 and keeps an `int` whole.
    Number,
    /// 1 is true, -1 is false and 0 is blocked.
    Truth,
    /// No operation makes a string, so any that the program does not spell out is free.
    Text,
}

pub struct Signals {
    /// For each function: its name in the export, and its signal if it can block its caller.
    functions: Vec<(Name, Option<Signal>)>,
    /// The export's constants, whose names no variable may have.
    pub constants: Names,
    /// A name for the statements of `main`, should they need a function of their own.
    pub body_of_main: Name,
    blocked: Name,
    blocked_text: Name,
    unused_text: Name,
    pack: Name,
    unpack: Name,
    pack_truth: Name,
}

impl Signals {
    pub fn of(program: &Program) -> Self {
        let mut callable = Names::beside(program.functions.iter().map(|it| &it.name));
        let functions = (program.functions.iter().zip(can_block(program)))
            .map(|(function, blocks)| match blocks {
                true => (callable.fresh(&format!("try_{}", function.name)), Some(signal(function))),
                false => (function.name.clone(), None),
            })
            .collect();
        let variables = program.functions.iter().flat_map(|it| &it.variables);
        let variables = Names::beside(variables.map(|it| &it.name));
        let mut constants = Names::beside(program.constants.iter().map(|it| &it.name));
        Self {
            functions,
            body_of_main: callable.fresh("run"),
            blocked: constants.fresh_beside("BLOCKED", &variables),
            blocked_text: constants.fresh_beside("BLOCKED_TEXT", &variables),
            unused_text: strings(program).fresh("(blocked)"),
            pack: callable.fresh("pack"),
            unpack: callable.fresh("unpack"),
            pack_truth: callable.fresh("pack_truth"),
            constants,
        }
    }

    pub fn name(&self, function: FunctionId) -> &Name {
        &self.functions[function.0 as usize].0
    }

    pub fn get(&self, function: FunctionId) -> Option<Signal> {
        self.functions[function.0 as usize].1
    }

    /// What a blocked call gives.
    pub fn refusal(&self, signal: Signal) -> Text {
        Text::atom(match signal {
            Signal::Flag => "false",
            Signal::Number | Signal::Truth => &self.blocked,
            Signal::Text => &self.blocked_text,
        })
    }

    pub fn is_refusal(&self, signal: Signal, given: Text) -> Text {
        match signal {
            Signal::Flag => given.prefixed('!'),
            _ => given.joined(Operator::Equal, self.refusal(signal)),
        }
    }

    pub fn encode(&self, signal: Signal, result: Text) -> Text {
        match signal {
            Signal::Number => Text::call(&self.pack, &[result], true),
            Signal::Truth => Text::call(&self.pack_truth, &[result], true),
            Signal::Flag | Signal::Text => result,
        }
    }

    pub fn decode(&self, signal: Signal, given: Text) -> Text {
        match signal {
            Signal::Number => Text::call(&self.unpack, &[given], true),
            Signal::Truth => given.joined(Operator::Equal, Text::atom("1")),
            Signal::Flag | Signal::Text => given,
        }
    }

    /// The constants and functions that the signals in use need, as paragraphs.
    pub fn definitions(&self) -> Vec<Vec<Item>> {
        let Self { blocked, blocked_text, pack, unpack, pack_truth, .. } = self;
        let uses = |signal| self.functions.iter().any(|it| it.1 == Some(signal));
        let x = Names::default().fresh_beside("x", &self.constants);
        let helper = |head, condition: String, results: [String; 2]| {
            let [yes, no] = results.map(|result| vec![Item::Simple(format!("return {result}"))]);
            let parts = vec![(format!("if {condition}"), yes), ("else".to_owned(), no)];
            Item::Definition(head, vec![Item::Compound(parts, None)])
        };
        let mut paragraphs = Vec::new();
        let mut constants = Vec::new();
        if uses(Signal::Number) || uses(Signal::Truth) {
            constants.push(Item::Simple(format!("const {blocked} = 0")));
        }
        if uses(Signal::Text) {
            let text = Text::literal(&Value::String(self.unused_text.clone()));
            constants.push(Item::Simple(format!("const {blocked_text} = {text}")));
        }
        paragraphs.push(constants);
        if uses(Signal::Number) {
            let [raised, lowered] = ['+', '-'].map(|sign| [format!("{x} {sign} 1"), x.to_string()]);
            paragraphs.push(vec![
                Item::Comment(format!("Moves a number out of the way of {blocked}, and back.")),
                helper(format!("{pack}({x})"), format!("{x} >= 0"), raised),
                helper(format!("{unpack}({x})"), format!("{x} > 0"), lowered),
            ]);
        }
        if uses(Signal::Truth) {
            let results = ["1", "-1"].map(str::to_owned);
            paragraphs.push(vec![helper(
                format!("{pack_truth}(bool {x})"),
                x.to_string(),
                results,
            )]);
        }
        paragraphs
    }

    /// What a reader must know to call a function with this signal.
    pub fn describe(&self, signal: Signal) -> String {
        let refusal = self.refusal(signal);
        match signal {
            Signal::Flag => "Gives false if it is blocked, or else true.".to_owned(),
            Signal::Number => format!("Gives {refusal}, or else its result, packed."),
            Signal::Truth => format!("Gives {refusal}, or else 1 for true and -1 for false."),
            Signal::Text => format!("Gives {refusal}, or else its result."),
        }
    }
}

fn signal(function: &Function) -> Signal {
    match function.result.filter(|_| function.out.is_some()) {
        None => Signal::Flag,
        Some(Type::Number) => Signal::Number,
        Some(Type::Boolean) => Signal::Truth,
        Some(Type::String) => Signal::Text,
    }
}

/// For each function, whether it leads to an `observe` with no `query` on the way.
fn can_block(program: &Program) -> Vec<bool> {
    let mut callers = vec![Vec::new(); program.functions.len()];
    let mut open = Vec::new();
    for (index, function) in program.functions.iter().enumerate() {
        let mut visit = |statement: &Stmt, in_query: bool| {
            if in_query {
                return;
            }
            open.extend(matches!(statement.kind, StmtKind::Observe { .. }).then_some(index));
            for expression in statement.expressions() {
                expression.walk(&mut |part| {
                    if let ExprKind::Call { callee: Callee::Function(callee), .. } = part.kind {
                        callers[callee.0 as usize].push(index);
                    }
                });
            }
        };
        function.body.iter().for_each(|statement| statement.walk(&mut visit));
    }
    let mut blocks = vec![false; callers.len()];
    while let Some(index) = open.pop() {
        blocks[index] = true;
        open.append(&mut callers[index]);
    }
    blocks
}

fn strings(program: &Program) -> Names {
    let mut expressions: Vec<_> = program.constants.iter().map(|it| &it.value).collect();
    for statement in program.functions.iter().flat_map(|it| &it.body) {
        statement.walk(&mut |inner, _| expressions.extend(inner.expressions()));
    }
    let mut strings = Vec::new();
    for expression in expressions {
        expression.walk(&mut |part| {
            if let ExprKind::Literal(Value::String(text)) = &part.kind {
                strings.push(text);
            }
        });
    }
    Names::beside(strings)
}

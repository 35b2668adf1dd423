//! The text of a generated program. No two statements share a line.

use std::fmt::{self, Display};

use super::tree::{Expr, Form, Function, Kind, Program, Stmt, StmtId, Value};

#[derive(Default)]
pub struct Source {
    pub text: String,
    /// The statement that each line belongs to.
    pub owners: Vec<Option<StmtId>>,
    /// The texts of [`Program::shown`].
    pub shown: Vec<String>,
}

/// As a row shows it.
impl Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Number(number) => number.fmt(f),
            Self::Bool(truth) => truth.fmt(f),
            Self::Text(text) => text.fmt(f),
        }
    }
}

fn literal(value: &Value) -> String {
    match value {
        Value::Text(text) => format!("\"{text}\""),
        _ => value.to_string().replace('/', "//"),
    }
}

fn type_name(kind: Kind) -> &'static str {
    match kind {
        Kind::Int => "int",
        Kind::Small | Kind::Ratio => "rat",
        Kind::Bool => "bool",
        Kind::Text => "string",
    }
}

impl Program {
    pub fn source(&self) -> Source {
        let mut source = Source::default();
        for (index, value) in self.constants.iter().enumerate() {
            source.line(0, None, &format!("const K{index} = {};", literal(value)));
        }
        for (index, function) in self.functions.iter().enumerate().rev() {
            let printer = Printer { program: self, function };
            if index == 0 && self.is_top_level {
                printer.block(&function.body, 0, &mut source);
            } else {
                source.line(0, None, &printer.heading());
                printer.block(&function.body, 1, &mut source);
                source.line(0, None, "}");
            }
        }
        let main = Printer { program: self, function: &self.functions[0] };
        source.shown = self.shown.iter().map(|it| main.expression(it, 0)).collect();
        source
    }
}

impl Source {
    fn line(&mut self, depth: usize, owner: Option<StmtId>, text: &str) {
        self.text.extend(["  ".repeat(depth).as_str(), text, "\n"]);
        self.owners.push(owner);
    }
}

struct Printer<'p> {
    program: &'p Program,
    function: &'p Function,
}

impl Printer<'_> {
    fn heading(&self) -> String {
        let Function { name, arity, variables, out, .. } = self.function;
        let typed = |kind, name: &str| match kind {
            Kind::Small => name.to_owned(),
            _ => format!("{} {name}", type_name(kind)),
        };
        let parameters: Vec<_> = variables[..*arity].iter().map(|it| typed(it.1, &it.0)).collect();
        let result = out.map_or("void", |out| type_name(variables[out].1));
        format!("{result} {name}({}) {{", parameters.join(", "))
    }

    fn block(&self, block: &[Stmt], depth: usize, source: &mut Source) {
        block.iter().for_each(|statement| self.statement(statement, "", depth, source));
    }

    fn statement(&self, statement: &Stmt, prefix: &str, depth: usize, source: &mut Source) {
        let text = |expression| self.expression(expression, 0);
        let line = |source: &mut Source, text: &str| source.line(depth, Some(statement.id), text);
        let opening = match &statement.form {
            Form::Skip => "skip;".to_owned(),
            Form::Abort => "abort;".to_owned(),
            Form::Declare(variable) => {
                let (name, kind) = &self.function.variables[*variable];
                format!("{} {name};", type_name(*kind))
            }
            Form::Assign(variable, value) => match &self.function.variables[*variable] {
                (name, Kind::Int) if *variable >= self.function.arity && name != "out" => {
                    format!("int {name} = {};", text(value))
                }
                (name, _) => format!("{name} := {};", text(value)),
            },
            Form::Observe(condition) => format!("observe {};", text(condition)),
            Form::Return(None) => "return;".to_owned(),
            Form::Return(Some(value)) => format!("return {};", text(value)),
            Form::Call(callee, arguments) => {
                format!("{};", self.call(&self.program.functions[*callee].name, arguments))
            }
            Form::If(condition, ..) => format!("if {} {{", text(condition)),
            Form::While(condition, _) => format!("while {} {{", text(condition)),
            Form::Choice(..) => "{".to_owned(),
            Form::DoWhile(..) => "do {".to_owned(),
            Form::Query(_) => "query {".to_owned(),
        };
        line(source, &format!("{prefix}{opening}"));
        let Some(&first) = statement.blocks().first() else { return };
        self.block(first, depth + 1, source);
        match &statement.form {
            Form::DoWhile(_, condition) => {
                return line(source, &format!("}} while {};", text(condition)));
            }
            Form::If(.., second) => match &second[..] {
                [] => {}
                [only @ Stmt { form: Form::If(..), .. }] => {
                    return self.statement(only, "} else ", depth, source);
                }
                _ => {
                    line(source, "} else {");
                    self.block(second, depth + 1, source);
                }
            },
            Form::Choice(_, chance, second) => {
                line(source, &format!("}} [{}] {{", text(chance)));
                self.block(second, depth + 1, source);
            }
            _ => {}
        }
        line(source, "}");
    }

    fn call(&self, name: &str, arguments: &[Expr]) -> String {
        let arguments: Vec<_> = arguments.iter().map(|it| self.expression(it, 0)).collect();
        format!("{name}({})", arguments.join(", "))
    }

    /// In brackets only if it binds more loosely than `least`.
    fn expression(&self, expression: &Expr, least: u8) -> String {
        const ATOM: u8 = 7;
        let (strength, text) = match expression {
            Expr::Literal(value) => (ATOM, literal(value)),
            Expr::Constant(index) => (ATOM, format!("K{index}")),
            Expr::Variable(index) => (ATOM, self.function.variables[*index].0.clone()),
            Expr::Builtin(name, arguments) => (ATOM, self.call(name, arguments)),
            Expr::Call(callee, arguments) => {
                (ATOM, self.call(&self.program.functions[*callee].name, arguments))
            }
            Expr::Prefix(operator, operand) => {
                (6, format!("{operator}{}", self.expression(operand, 6)))
            }
            Expr::Binary(left, operator, right) => {
                let (own, chains) = match *operator {
                    "||" => (1, true),
                    "&&" => (2, true),
                    "+" | "-" => (4, true),
                    "*" | "/" | "%" => (5, true),
                    _ => (3, false),
                };
                let left = self.expression(left, own + u8::from(!chains));
                (own, format!("{left} {operator} {}", self.expression(right, own + 1)))
            }
            Expr::Choice(parts) => {
                let [first, chance, second] =
                    [(0, 1), (1, 0), (2, 0)].map(|(at, least)| self.expression(&parts[at], least));
                (0, format!("{first} [{chance}] {second}"))
            }
        };
        if strength < least { format!("({text})") } else { text }
    }
}

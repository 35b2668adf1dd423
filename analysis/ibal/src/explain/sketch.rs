//! Expressions and patterns in a few words. The source text is not at hand.

use surmise_core::wording::shorten;

use crate::program::*;
use crate::report::write_symbol;

const LONGEST: usize = 48;

pub fn expr(program: &Program, expr: &Expr) -> String {
    let mut sketch = Sketch { program, text: String::new() };
    sketch.expr(expr);
    shorten(&sketch.text, LONGEST)
}

pub fn pattern(program: &Program, pattern: &Pattern) -> String {
    let mut sketch = Sketch { program, text: String::new() };
    sketch.pattern(pattern);
    shorten(&sketch.text, LONGEST)
}

/// The chance of `true`, if the expression is a `flip`. Its branches have no places of their own.
pub fn flip(expr: &Expr) -> Option<f64> {
    match &expr.kind {
        ExprKind::Dist(branches) => match &branches[..] {
            [(chance, Expr { at, kind: ExprKind::Literal(Literal::Bool(true)) }), _]
                if *at == expr.at =>
            {
                Some(chance.0.to_f64())
            }
            _ => None,
        },
        _ => None,
    }
}

struct Sketch<'s> {
    program: &'s Program,
    text: String,
}

impl Sketch<'_> {
    fn say(&mut self, words: &str) {
        self.text += words;
    }

    fn literal(&mut self, literal: &Literal) {
        match literal {
            Literal::Bool(truth) => self.say(&truth.to_string()),
            Literal::Int(number) => self.say(&number.to_string()),
            Literal::Symbol(name) => _ = write_symbol(&mut self.text, name),
        }
    }

    fn shape<T>(&mut self, shape: &Shape, parts: &[T], part: fn(&mut Self, &T)) {
        match shape {
            Shape::Constructor(id) => {
                self.say(&self.program.constructors[id.0 as usize]);
                if !parts.is_empty() {
                    self.list(["(", ")"], &[], parts, part);
                }
            }
            Shape::Record(fields) => self.list(["<", ">"], fields, parts, part),
            Shape::Tuple => self.list(["<", ">"], &[], parts, part),
        }
    }

    fn list<T>(
        &mut self,
        [open, close]: [&str; 2],
        fields: &[surmise_core::Name],
        parts: &[T],
        part: fn(&mut Self, &T),
    ) {
        self.say(open);
        for (index, it) in parts.iter().enumerate().take(LONGEST) {
            self.say(if index > 0 { ", " } else { "" });
            fields.get(index).into_iter().for_each(|name| self.text.extend([name, ": "]));
            part(self, it);
        }
        self.say(close);
    }

    fn pattern(&mut self, pattern: &Pattern) {
        match pattern {
            _ if self.text.chars().count() > LONGEST => {}
            Pattern::Any => self.say("_"),
            Pattern::Bind(variable) => self.say(&self.program[*variable].name),
            Pattern::Literal(literal) => self.literal(literal),
            Pattern::Shape(shape, parts) => self.shape(shape, parts, Self::pattern),
        }
    }

    fn operand(&mut self, before: &str, expr: &Expr) {
        let [open, close] =
            if matches!(expr.kind, ExprKind::Chain(..)) { ["(", ")"] } else { ["", ""] };
        self.text.extend([before, open]);
        self.expr(expr);
        self.say(close);
    }

    fn expr(&mut self, expr: &Expr) {
        match &expr.kind {
            _ if self.text.chars().count() > LONGEST => {}
            ExprKind::Literal(literal) => self.literal(literal),
            ExprKind::Variable(variable) => self.say(&self.program[*variable].name),
            ExprKind::Error(_) => self.say("error"),
            ExprKind::Build(shape, parts) => self.shape(shape, parts, Self::expr),
            ExprKind::Field(record, name) => {
                self.operand("", record);
                self.text.extend([".", name]);
            }
            ExprKind::Call(callee, arguments) => {
                self.operand("", callee);
                self.list(["(", ")"], &[], arguments, Self::expr);
            }
            ExprKind::Not(operand) => self.operand("~", operand),
            ExprKind::Negate(operand) => self.operand("-", operand),
            ExprKind::Uniform(operand) => self.operand("uniform ", operand),
            ExprKind::Chain(first, steps) => {
                self.operand("", first);
                steps
                    .iter()
                    .take(LONGEST)
                    .for_each(|it| self.operand(sign(it.operator), &it.operand));
            }
            ExprKind::Dist(_) => match flip(expr) {
                Some(chance) if chance < 1e-4 => self.say(&format!("flip {:e}", chance as f32)),
                Some(chance) => self.say(&format!("flip {}", (chance * 1e12).round() / 1e12)),
                None => self.say("dist […]"),
            },
            ExprKind::Pdist(parameter, _) => {
                self.text.extend(["pdist ", &self.program[*parameter].name, " […]"])
            }
            ExprKind::Discount(_, inner) => self.expr(inner),
            ExprKind::Function(_) => self.say("fun …"),
            ExprKind::If(..) => self.say("if …"),
            ExprKind::Case(..) => self.say("case …"),
            ExprKind::Block(..) => self.say("{…}"),
        }
    }
}

fn sign(operator: Operator) -> &'static str {
    match operator {
        Operator::Or => " | ",
        Operator::And => " & ",
        Operator::Equal => " == ",
        Operator::NotEqual => " != ",
        Operator::Less => " < ",
        Operator::LessEqual => " <= ",
        Operator::Greater => " > ",
        Operator::GreaterEqual => " >= ",
        Operator::Add => " + ",
        Operator::Subtract => " - ",
        Operator::Multiply => " * ",
        Operator::Divide => " / ",
        Operator::Remainder => " % ",
    }
}

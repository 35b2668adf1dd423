//! Prints a program as IBAL.

use super::tree::{Atom, Declaration, Expr, Form, Pattern, Program, Style};

const SHAPE: &str = "data Shape = Dot | Line(Int) | Box(Bool, Int)\n";

impl Program {
    pub fn source(&self) -> String {
        let body = self.text(self.body);
        let uses_shape =
            ["Dot", "Line", "Box"].iter().any(|it| (self.text(self.shown) + &body).contains(it));
        format!("{}{}\n", if uses_shape { SHAPE } else { "" }, body.trim_end())
    }

    /// The `obs` or `pdist` that is the first at or after an offset of the source.
    pub fn site(&self, source: &str, offset: usize) -> Option<Expr> {
        let before = ["obs ", "pdist "].iter().map(|it| source[..offset].matches(it).count()).sum();
        self.sites().get::<usize>(before).copied()
    }

    /// Each `obs` and `pdist`, in the order of the text.
    pub fn sites(&self) -> Vec<Expr> {
        let mut sites = Vec::new();
        self.find_sites(self.body, &mut sites);
        sites
    }

    fn find_sites(&self, expr: Expr, sites: &mut Vec<Expr>) {
        let form = &self.forms[expr];
        match form {
            Form::In(Declaration::Observe(..), ..) | Form::Draw(..) => sites.push(expr),
            Form::Function(_, body) => self.find_sites(*body, sites),
            _ => {}
        }
        form.parts().into_iter().chain(form.branches()).for_each(|it| self.find_sites(it, sites));
    }

    pub fn text(&self, expr: Expr) -> String {
        let closed = |expr: &Expr| self.closed(*expr);
        match &self.forms[expr] {
            Form::Literal(Atom::Error("")) => "error".into(),
            Form::Literal(Atom::Error(text)) => format!("error \"{text}\""),
            Form::Literal(atom) => atom.to_string(),
            Form::Variable(variable) => self.names[*variable].clone(),
            Form::Flip(weight) => format!("flip {weight}"),
            Form::Uniform(limit) => format!("uniform {}", closed(limit)),
            Form::Dist(branches) => {
                format!("dist [{}]", commas(branches, |it| format!("{} : {}", it.0, closed(&it.1))))
            }
            Form::Draw(parameter, branches) => {
                format!("pdist {} [{}]", self.names[*parameter], commas(branches, closed))
            }
            Form::Unary(operator, operand) => format!("{operator} {}", closed(operand)),
            Form::If("if", test, yes, no) => {
                format!("if {} then {} else {}", closed(test), closed(yes), closed(no))
            }
            Form::Binary(operator, left, right)
            | Form::If(operator @ "&", left, right, _)
            | Form::If(operator, left, _, right) => {
                // Without brackets, a chain of one operator is what a user would write.
                let left = match &self.forms[*left] {
                    Form::Binary(inner @ "+", ..) | Form::If(inner, ..) if inner == operator => {
                        self.text(*left)
                    }
                    _ => closed(left),
                };
                format!("{left} {operator} {}", closed(right))
            }
            Form::Case(subject, arms) => self.case(*subject, arms, closed),
            Form::Build(label, parts) => label.around(parts.iter().map(closed)),
            Form::Field(record, field) => format!("{}.{field}", closed(record)),
            Form::Function(arguments, body) => {
                format!("fun ({}) -> {}", self.arguments(arguments), self.text(*body))
            }
            Form::Call(callee, arguments) => {
                format!("{}({})", closed(callee), commas(arguments, closed))
            }
            Form::Discount(factor, inner) => format!("discount {factor} in {}", self.text(*inner)),
            Form::In(declaration, style, scope) => {
                let (declaration, scope) = (self.declare(declaration, *style), self.text(*scope));
                match style {
                    Style::Inline => format!("{declaration} in {scope}"),
                    _ => format!("{declaration}\n{scope}"),
                }
            }
            Form::Block(items) => {
                format!("{{\n  {}\n}}", self.text(*items).trim_end().replace('\n', "\n  "))
            }
            Form::Fields(_) | Form::Answers(_) | Form::Prior(_) | Form::Decision(..) => "".into(),
        }
    }

    fn closed(&self, expr: Expr) -> String {
        match &self.forms[expr] {
            Form::Literal(Atom::Bool(_) | Atom::Int(0..) | Atom::Symbol(_))
            | Form::Variable(_)
            | Form::Dist(_)
            | Form::Draw(..)
            | Form::Build(..)
            | Form::Field(..)
            | Form::Call(..)
            | Form::Block(_) => self.text(expr),
            _ => format!("({})", self.text(expr)),
        }
    }

    fn declare(&self, declaration: &Declaration, style: Style) -> String {
        let (variable, value) = match declaration {
            Declaration::Define(variable, value) => (*variable, *value),
            Declaration::Observe(subject, pattern) => {
                return format!("obs {} = {}", self.closed(*subject), self.pattern(pattern));
            }
            Declaration::Reward(amount) => return format!("reward {amount}"),
            Declaration::RewardCase(subject, arms) => {
                return format!("reward {}", self.case(*subject, arms, f64::to_string));
            }
        };
        let (name, private) = (&self.names[variable], style == Style::PrivateItem);
        let (private, is_inline) = (if private { "private " } else { "" }, style == Style::Inline);
        let start = if is_inline { "let " } else { private };
        let right = |value| if is_inline { self.closed(value) } else { self.text(value) };
        match &self.forms[value] {
            Form::Prior(weights) => format!("param {name} = [{}]", commas(weights, f64::to_string)),
            Form::Decision(options, given) => {
                let from = match options[..] {
                    [Atom::Bool(false), Atom::Bool(true)] => String::new(),
                    [Atom::Int(0), Atom::Int(1), Atom::Int(2)] => " from 0 .. 2".into(),
                    _ => format!(" from {}", commas(options, Atom::to_string)),
                };
                let given = match &given[..] {
                    [] => String::new(),
                    given => format!(" given [{}]", commas(given, |&it| self.text(it))),
                };
                format!("{private}decide {name}{from}{given}")
            }
            Form::Function(arguments, body) if name.starts_with('f') => {
                format!("{start}{name}({}) = {}", self.arguments(arguments), right(*body))
            }
            _ => format!("{start}{name} = {}", right(value)),
        }
    }

    fn case<T>(&self, subject: Expr, arms: &[(Pattern, T)], text: impl Fn(&T) -> String) -> String {
        let arms = arms.iter().map(|it| format!(" # {} : {}", self.pattern(&it.0), text(&it.1)));
        format!("case {} of{}", self.closed(subject), arms.collect::<String>())
    }

    fn pattern(&self, pattern: &Pattern) -> String {
        match pattern {
            Pattern::Any => "_".into(),
            Pattern::Bind(variable) => self.names[*variable].clone(),
            Pattern::Is(atom) => atom.to_string(),
            Pattern::Built(label, parts) => label.around(parts.iter().map(|it| self.pattern(it))),
        }
    }

    fn arguments(&self, arguments: &[usize]) -> String {
        commas(arguments, |&it| self.names[it].clone())
    }
}

fn commas<T>(items: &[T], text: impl Fn(&T) -> String) -> String {
    items.iter().map(text).collect::<Vec<_>>().join(", ")
}

//! Prints a description, with each law and each item of a query on a line of its own.

use super::tree::{
    Ask, BOUND, Connective, Constant, Form, Formula, Head, Kind, LEVEL, Law, Program, Query,
    Relation, SORTS, Step, Steps, Term, Timed, Use,
};

pub struct Source {
    pub text: String,
    /// The line, counted from 0, where each query starts. Its conditions are the next lines.
    pub query_lines: Vec<usize>,
}

impl Program {
    pub fn source(&self) -> Source {
        let constants = self.constants.iter().filter(|it| it.kind != Kind::Switch);
        let mut lines: Vec<_> = constants.map(|it| self.declaration(it)).collect();
        lines.extend(self.constants.iter().flat_map(tables));
        lines.extend(self.laws.iter().map(|it| self.law(it)));
        let mut query_lines = Vec::new();
        for query in &self.queries {
            query_lines.push(lines.len());
            lines.extend(self.query(query));
        }
        lines.extend(vocabulary(&lines.join("\n")));
        Source { text: lines.join("\n") + "\n", query_lines }
    }

    fn declaration(&self, constant: &Constant) -> String {
        let signature =
            |it: &Constant| format!("{}{}", it.name, if it.is_indexed { "(thing)" } else { "" });
        let (sort, star) = (constant.sort.name, if constant.has_none { "*" } else { "" });
        let domain = if constant.is_boolean() { String::new() } else { format!("({sort}{star})") };
        let kind = match constant.kind {
            Kind::Attribute(of) => format!("attribute({sort}) of {}", signature(self.constant(of))),
            kind => format!("{}{domain}", kind.keyword()),
        };
        format!(":- constants {} :: {kind}.", signature(constant))
    }

    fn law(&self, law: &Law) -> String {
        let braced = |head: &Head| match head.is_choice {
            true => format!("{{{}}}", self.head(head)),
            false => self.head(head),
        };
        let mut text = match &law.form {
            Form::Caused(head) => format!("caused {}", braced(head)),
            Form::CausedAb(head) => format!("caused_ab {}", braced(head)),
            Form::Default(head) => format!("default {}", self.head(head)),
            Form::Exogenous(it) => format!("exogenous {}", it.text()),
            Form::Inertial(it) => format!("inertial {}", it.text()),
            Form::Causes(action, head) => {
                let verb = if head.is_choice { "may cause" } else { "causes" };
                format!("{} {verb} {}", self.formula(action), self.head(head))
            }
            Form::Nonexecutable(it) => format!("nonexecutable {}", self.formula(it)),
            Form::Constraint(it) => format!("constraint {}", self.formula(it)),
            Form::Impossible(it) => format!("impossible {}", self.formula(it)),
            Form::Always(it) => format!("always {}", self.formula(it)),
            Form::Initially(it) => format!("initially {}", self.formula(it)),
            Form::NoConcurrency => "noconcurrency".into(),
        };
        for (word, part) in [("if", &law.condition), ("ifcons", &law.ifcons), ("after", &law.after)]
        {
            text.extend(part.iter().map(|it| format!(" {word} {}", self.formula(it))));
        }
        if let Some((left, relation, right)) = law.guard {
            let sign = if relation == Relation::Before { "@<" } else { relation.sign() };
            text += &format!(" where {left} {sign} {right}");
        }
        text + "."
    }

    fn head(&self, head: &Head) -> String {
        let atoms = head.atoms.iter().map(|(it, value)| self.compare(it, Relation::Equal, value));
        match atoms.collect::<Vec<_>>().join(" & ") {
            text if text.is_empty() => "false".into(),
            text if head.has_minus => text.replace('~', "-"),
            text => text,
        }
    }

    fn compare(&self, left: &Use, relation: Relation, right: &Term) -> String {
        let is_short = relation == Relation::Equal && self.constant(left.name).is_boolean();
        let right = match right {
            Term::Name("true") if is_short => return left.text(),
            Term::Name("false") if is_short => return format!("~{}", left.text()),
            Term::Name(name) => (*name).into(),
            Term::Next(name) => format!("{name} + 1"),
            Term::Constant(it) => it.text(),
        };
        format!("{} {} {right}", left.text(), relation.sign())
    }

    fn formula(&self, formula: &Formula) -> String {
        match formula {
            Formula::Truth(truth) => truth.to_string(),
            Formula::Compare(left, relation, right) => self.compare(left, *relation, right),
            Formula::NoAction => "noaction".into(),
            Formula::Not(it) => match self.operand(it) {
                text if text.starts_with('-') => format!("- {text}"),
                text if text.contains(' ') && !text.starts_with('(') => format!("-({text})"),
                text => format!("-{text}"),
            },
            Formula::Join(connective, both) => {
                let sign = match connective {
                    Connective::And => "&",
                    Connective::Or => "++",
                    Connective::Implies => "->>",
                    Connective::Iff => "<->",
                };
                format!("{} {sign} {}", self.operand(&both[0]), self.operand(&both[1]))
            }
            Formula::Every(it) => format!("[/\\{BOUND} | {}]", self.formula(it)),
            Formula::Any(it) => format!("[\\/{BOUND} | {}]", self.formula(it)),
        }
    }

    fn operand(&self, formula: &Formula) -> String {
        match formula {
            Formula::Join(..) => format!("({})", self.formula(formula)),
            _ => self.formula(formula),
        }
    }

    fn query(&self, query: &Query) -> Vec<String> {
        let mut items = vec![match (query.shortest, query.longest) {
            (shortest, longest) if shortest == longest => format!(":- query maxstep :: {longest}"),
            (shortest, longest) => format!(":- query maxstep :: {shortest}..{longest}"),
        }];
        items.extend(query.conditions.iter().map(|it| format!("  {}", self.timed(it))));
        items.extend(match &query.ask {
            Ask::Nothing => None,
            Ask::History => Some("  history".into()),
            Ask::Diagnosis => Some("  diagnosis".into()),
            Ask::Probability(it) => Some(format!("  probability :: {}", self.timed(it))),
            Ask::Plan(it) => Some(format!("  plan :: {}", self.timed(it))),
            Ask::Distribution(step, constants) => {
                let constants: Vec<_> = constants.iter().map(Use::text).collect();
                Some(format!("  distribution :: {}: {}", step.text(), constants.join(", ")))
            }
        });
        items.extend(query.top.map(|it| format!("  top :: {it}")));
        items.extend(query.threshold.map(|it| format!("  threshold :: {}", decimal(it))));
        (items.join(";\n") + ".").lines().map(String::from).collect()
    }

    fn timed(&self, timed: &Timed) -> String {
        let parts = timed.iter().map(|(at, it)| format!("{}: {}", at.text(), self.formula(it)));
        let text = parts.collect::<Vec<_>>().join(") & (");
        if timed.len() == 1 { text } else { format!("({text})") }
    }
}

fn tables(constant: &Constant) -> Vec<String> {
    let laws = constant.instances().into_iter().zip(&constant.tables).map(|(instance, table)| {
        let entries = constant.values().into_iter().zip(table);
        let entries = entries.rev().map(|(value, &tenths)| format!("{value}: {}", decimal(tenths)));
        format!("caused {} = {{{}}}.", instance.text(), entries.collect::<Vec<_>>().join(", "))
    });
    laws.collect()
}

/// Declares the sorts and variables that `text` needs.
fn vocabulary(text: &str) -> Vec<String> {
    let words: Vec<_> = text.split(|it: char| !it.is_alphanumeric() && it != '_').collect();
    let mut lines = Vec::new();
    for sort in SORTS {
        let mut variables = sort.variables.to_vec();
        variables.retain(|it| words.contains(it));
        let name = sort.name;
        if name != "boolean" && (words.contains(&name) || !variables.is_empty()) {
            let objects = if sort == LEVEL { "8..10".into() } else { sort.objects.join(", ") };
            lines.push(format!(":- sorts {name}. :- objects {objects} :: {name}."));
        }
        if !variables.is_empty() {
            lines.push(format!(":- variables {} :: {name}.", variables.join(", ")));
        }
    }
    lines
}

fn decimal(tenths: u128) -> String {
    (tenths as f64 / 10.0).to_string()
}

impl Kind {
    pub fn keyword(self) -> &'static str {
        match self {
            Self::Simple => "simpleFluent",
            Self::Inertial => "inertialFluent",
            Self::Abnormal => "abnormalFluent",
            Self::Determined | Self::Switch => "sdFluent",
            Self::Rigid => "rigid",
            Self::Action => "action",
            Self::Exogenous => "exogenousAction",
            Self::Attribute(_) => "attribute",
            Self::Pf => "pf",
            Self::InitPf => "initpf",
        }
    }
}

impl Relation {
    fn sign(self) -> &'static str {
        match self {
            Self::Equal => "=",
            Self::Unequal => "\\=",
            Self::Before => "<",
        }
    }
}

impl Use {
    pub fn text(&self) -> String {
        self.argument.map_or(self.name.into(), |it| format!("{}({it})", self.name))
    }
}

impl Step {
    fn text(self) -> String {
        match self {
            Self::At(step) => step.to_string(),
            Self::Back(0) => "maxstep".into(),
            Self::Back(count) => format!("maxstep - {count}"),
        }
    }
}

impl Steps {
    fn text(self) -> String {
        let (first, last) = (self.first.text(), self.last.text());
        match self.stride {
            1 if first == last => first,
            1 => format!("{first}..{last}"),
            stride => format!("{first}..{last} by {stride}"),
        }
    }
}

//! The meaning of a program, found by listing every lazy run with its weight.

mod bodies;
mod runs;
mod text;
mod values;

use std::collections::{BTreeMap, BTreeSet};

use self::bodies::Situation;
use self::runs::Run;
use self::text::Text;
use self::values::{Cell, Frame};
use super::tree::{Atom, Datum, Declaration, Expr, Form, Program};

/// The evaluations of cells after which a program counts as too large to read.
const FUEL: u64 = 25_000;

/// How the top-level parameters are taken.
#[derive(Clone, Copy)]
pub enum Parameters<'p> {
    Integrated,
    /// Each branch has the weight 1, so a run's weight lacks just the powers of the parameters.
    Counted,
    Fitted(&'p [Vec<f64>]),
}

#[derive(Debug, Default)]
pub struct Reading {
    pub illegal: Illegal,
    /// The first observation of the program's body that leaves no run.
    pub impossible: Option<Expr>,
    /// The observations of the program's body that never fail, given the earlier ones.
    pub redundant: BTreeSet<Expr>,
    pub evidence: Option<f64>,
    pub utility: Option<f64>,
    pub distributions: Vec<(String, BTreeMap<Datum, f64>)>,
    /// The rows of each: what is given, and the choice.
    pub policies: Vec<(String, BTreeSet<(String, String)>)>,
    /// The features that made a difference in some run.
    pub tested: BTreeSet<&'static str>,
}

#[derive(Debug, Default)]
pub struct Illegal {
    /// Each `obs` and `pdist` that an `illegal-query` may be at.
    pub places: BTreeSet<Expr>,
    /// Whether there must be one.
    pub is_certain: bool,
}

/// The evidence as a polynomial. A term has a power for each branch of each top-level parameter.
pub type Likelihood = BTreeMap<Vec<Vec<i32>>, f64>;

#[derive(Debug)]
enum Halt {
    /// The value is an error, and so is whatever needs it.
    Error(&'static str),
    /// The run does not count, as after a failed observation.
    Rejected,
    /// The cell of a frame that is given has no value yet.
    Needs(Cell),
    TooLarge,
}

struct Reader<'p> {
    program: &'p Program,
    text: &'p Text,
    parameters: Parameters<'p>,
    /// Those of the top level.
    priors: Vec<Expr>,
    /// Each `obs` and `pdist`, in the order of the text.
    sites: Vec<Expr>,
    frames: Vec<Frame>,
    run: Run,
    /// What is known so far of the policies of the program's body.
    policies: BTreeMap<(Expr, Situation), Atom>,
    illegal: Illegal,
    /// Whether nothing needs what is being evaluated.
    is_optional: bool,
    tested: BTreeSet<&'static str>,
    fuel: u64,
}

/// The default answers. Like the others, it gives nothing if the program has too many runs.
pub fn read(program: &Program, parameters: Parameters<'_>) -> Option<Reading> {
    let last = program.top_level().1;
    let asked = match &program.forms[last] {
        Form::Answers(variables) => variables.iter().map(|&it| (program.text(it), it)).collect(),
        _ => vec![("result".into(), last)],
    };
    Reader::new(program, &Text::new(program), parameters).read(asked, true).ok()
}

pub fn read_shown(program: &Program, shown: Expr, parameters: Parameters<'_>) -> Option<Reading> {
    let longer = program.ending_in(shown);
    let text = Text::new(&longer);
    // What the expression declares is no part of the top level.
    let reader = Reader { priors: program.priors(), ..Reader::new(&longer, &text, parameters) };
    reader.read(vec![(program.text(shown), longer.body)], false).ok()
}

/// One lazy run of the observations, as far as they hold, and then of an expression.
pub struct Story {
    pub failure: Option<Expr>,
    pub value: Datum,
    pub chances: Vec<f64>,
    pub weight: f64,
}

/// With `goes_on`, also the runs that fail. Gives nothing if any run is illegal.
pub fn stories(program: &Program, expr: Expr, goes_on: bool) -> Option<Vec<Story>> {
    let text = Text::new(program);
    let mut reader = Reader::new(program, &text, Parameters::Integrated);
    let runs = reader.runs(|this| {
        let frame = this.enter(program.body, None, &[]);
        match this.first_failure(frame)? {
            Some(_) if !goes_on => Err(Halt::Rejected),
            failure => Ok((failure, this.in_full(frame, expr)?, this.run.chances.clone())),
        }
    });
    let story = |((failure, value, chances), weight)| Story { failure, value, chances, weight };
    reader.illegal.places.is_empty().then_some(runs.ok()?.into_iter().map(story).collect())
}

pub fn likelihood(program: &Program) -> Option<(Likelihood, Illegal)> {
    let text = Text::new(program);
    let mut reader = Reader::new(program, &text, Parameters::Counted);
    let runs = reader.given_evidence(|this, frame| {
        let powers = |&prior: &Expr| {
            let Form::Prior(weights) = &program.forms[prior] else { unreachable!() };
            let draws = &this.frames[frame].draws;
            let power = |branch| draws.iter().filter(|&&it| it == (prior, branch)).count() as i32;
            (0..weights.len()).map(power).collect()
        };
        Ok(this.priors.iter().map(powers).collect())
    });
    Some((merged(runs.ok()?, 1.0), reader.illegal))
}

impl<'p> Reader<'p> {
    fn new(program: &'p Program, text: &'p Text, parameters: Parameters<'p>) -> Self {
        Self {
            program,
            text,
            parameters,
            priors: program.priors(),
            sites: program.sites(),
            frames: Vec::new(),
            run: Run::default(),
            policies: BTreeMap::new(),
            illegal: Illegal::default(),
            is_optional: false,
            tested: BTreeSet::new(),
            fuel: FUEL,
        }
    }

    fn read(mut self, asked: Vec<(String, Expr)>, with_policies: bool) -> Result<Reading, Halt> {
        let (program, mut reading) = (self.program, Reading::default());
        let runs = self.runs(|this| {
            let frame = this.enter(program.body, None, &[]);
            this.first_failure(frame)
        })?;
        let evidence = match self.passing(&runs) {
            Ok(evidence) => evidence,
            Err(impossible) => return Ok(Reading { impossible, illegal: self.illegal, ..reading }),
        };
        reading.evidence = self.text.observes[program.body].then_some(evidence);
        reading.redundant.extend(self.observations_in(program.body));
        reading.redundant.retain(|&it| runs.iter().all(|run| run.0 != Some(it)));
        if self.text.has_reward {
            let runs = self.given_evidence(|this, frame| this.earned(frame, program.body))?;
            reading.utility = Some(expectation(&runs));
        }
        for (name, expr) in asked {
            let runs = self.given_evidence(|this, frame| this.in_full(frame, expr))?;
            reading.distributions.push((name, merged(runs, evidence)));
        }
        for (variable, value) in program.definitions().filter(|_| with_policies) {
            if matches!(program.forms[value], Form::Decision(..)) {
                let name = format!("policy {}", program.names[variable]);
                reading.policies.push((name, self.policy(value)?));
            }
        }
        if self.text.has_reward || !self.policies.is_empty() {
            self.given_evidence(|this, frame| this.solve_all(frame, program.body))?;
        }
        Ok(Reading { illegal: self.illegal, tested: self.tested, ..reading })
    }

    /// The runs of the program's body that pass its observations.
    fn given_evidence<T>(
        &mut self,
        compute: impl Fn(&mut Self, usize) -> Result<T, Halt>,
    ) -> Result<Vec<(T, f64)>, Halt> {
        self.runs(|this| {
            let frame = this.enter(this.program.body, None, &[]);
            this.condition(frame)?;
            compute(this, frame)
        })
    }

    fn policy(&mut self, decision: Expr) -> Result<BTreeSet<(String, String)>, Halt> {
        let program = self.program;
        let name = |expr: Expr| match self.text.parents[expr].map(|it| &program.forms[it]) {
            Some(Form::In(Declaration::Define(variable, _), ..)) => {
                program.names[*variable].clone()
            }
            _ => program.text(expr),
        };
        let names: Vec<_> = self.known(decision).into_iter().map(name).collect();
        let runs = self.given_evidence(|this, frame| {
            Ok((this.situation(frame, decision)?, this.in_full(frame, decision)?))
        })?;
        let row = |(situation, option): (Situation, Datum)| {
            let firsts = (0..names.len()).filter(|&it| !names[..it].contains(&names[it]));
            let given: Vec<_> =
                firsts.map(|it| format!("{} = {}", names[it], situation[it])).collect();
            (given.join(", "), option.to_string())
        };
        Ok(merged(runs, 1.0).into_keys().map(row).collect())
    }

    /// The run goes on, to find the other places that could be blamed.
    fn illegal(&mut self, kind: &'static str, places: impl IntoIterator<Item = Expr>) -> Halt {
        self.illegal.places.extend(places);
        self.illegal.is_certain |= !self.is_optional;
        self.tested.insert(kind);
        Halt::Error("illegal")
    }

    fn note(&mut self, feature: &'static str, is_tested: bool) {
        if is_tested {
            self.tested.insert(feature);
        }
    }
}

/// Catches an error value.
fn or_error<T>(result: Result<T, Halt>) -> Result<Result<T, &'static str>, Halt> {
    match result {
        Err(Halt::Error(text)) => Ok(Err(text)),
        other => other.map(Ok),
    }
}

fn expectation(runs: &[(f64, f64)]) -> f64 {
    runs.iter().map(|it| it.0 * it.1).sum::<f64>() / runs.iter().map(|it| it.1).sum::<f64>()
}

fn merged<T: Ord>(runs: Vec<(T, f64)>, total: f64) -> BTreeMap<T, f64> {
    let mut merged = BTreeMap::new();
    for (outcome, weight) in runs {
        *merged.entry(outcome).or_default() += weight / total;
    }
    merged
}

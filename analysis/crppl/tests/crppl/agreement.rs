//! Holds the engine to a literal reading of the language, on generated programs.

use std::collections::{BTreeMap, BTreeSet};

use dashu::rational::RBig;
use surmise_core::{Answer, Content, Table};

use crate::harness::{Outcome, chance, probability, run, run_with, showing, with_beliefs};
use crate::model::distribution::{Distribution, Event, float};
use crate::model::generator::{Recursion, Shape, generate};
use crate::model::literal::{Reading, read};
use crate::model::seeds;
use crate::model::source::Source;
use crate::model::tree::{Expr, Form, Kind, Program, Stmt, StmtId, Value};

const TOLERANCE: f64 = 1e-9;

/// Each with the statement that it is at. `may-diverge` is at none.
type Diagnostics = BTreeSet<(&'static str, StmtId)>;

struct Trial {
    program: Program,
    source: Source,
    reading: Reading,
    /// What this program has put to the test.
    tested: BTreeSet<&'static str>,
}

/// Shows the program if a check of it fails.
pub struct Witness(pub u64, pub String);

impl Drop for Witness {
    fn drop(&mut self) {
        if std::thread::panicking() {
            eprintln!("seed {}:\n{}", self.0, self.1);
        }
    }
}

/// Each of `least` is a thing, and the percentage of the programs that must put it to the test.
fn hold(shape: Shape, count: u64, least: &[(&str, usize)]) {
    let mut tally = BTreeMap::<_, usize>::new();
    for seed in seeds(count) {
        let program = generate(seed, shape);
        let source = program.source();
        let _witness = Witness(seed, format!("{}showing {:?}", source.text, source.shown));
        let Some(reading) = read(&program) else { continue };
        let mut trial = Trial { program, source, reading, tested: ["read"].into() };
        trial.check();
        trial.tested.iter().for_each(|&thing| *tally.entry(thing).or_default() += 1);
    }
    for (thing, percent) in least {
        let found = tally.get(thing).copied().unwrap_or(0);
        assert!(100 * found >= percent * seeds(count).count(), "too few test {thing}: {tally:?}");
    }
}

impl Trial {
    fn note(&mut self, thing: &'static str, is_tested: bool) {
        self.tested.extend(is_tested.then_some(thing));
    }

    fn check(&mut self) {
        let plain = run(&self.source.text);
        let noted = run_with(&self.source.text, &with_beliefs());
        let shown = run_with(&self.source.text, &showing(&self.source.shown));
        for outcome in [&plain, &noted, &shown] {
            assert_eq!(outcome.evaluation.stop, None);
        }
        let messages = |it: &Outcome| it.evaluation.diagnostics.iter().map(|it| it.at).collect();
        let [before, after]: [Vec<_>; 2] = [&plain, &noted].map(messages);
        assert_eq!(before, after, "beliefs change no diagnostic");
        self.note("unsettled", !self.reading.is_settled);
        if self.reading.is_settled {
            self.note("circular", self.reading.is_circular);
            self.check_diagnostics(&plain, self.expected_diagnostics());
            self.check_diagnostics(&noted, self.expected_diagnostics());
            self.check_diagnostics(&shown, self.reading.shown_errors.clone());
            self.check_beliefs(&noted);
        }
        let main = self.program.functions[0].clone();
        for outcome in [&plain, &noted].into_iter().filter(|it| has_answers(it)) {
            assert_eq!(outcome.evaluation.answers.len(), main.variables.len());
            for (index, (name, kind)) in main.variables.iter().enumerate() {
                let expected = self.reading.end.map(|state| state.variables[index].clone());
                let answer = outcome.answer(name);
                assert_eq!(answer.facts.mean.is_none(), matches!(kind, Kind::Bool | Kind::Text));
                self.check_answer(answer, &expected);
            }
        }
        if has_answers(&shown) {
            assert_eq!(shown.evaluation.answers.len(), self.reading.shown.len());
            for (answer, expected) in
                shown.evaluation.answers.iter().zip(self.reading.shown.clone())
            {
                self.note("shown", expected.values().count() > 1);
                self.check_answer(answer, &expected);
            }
        }
    }

    fn check_answer(&mut self, answer: &Answer, expected: &Distribution<Value>) {
        let (name, table) = (&answer.name, &answer.table);
        let (cut, is_settled) = (expected.chance(&Event::Cut), self.reading.is_settled);
        let room = if is_settled { 0.0 } else { float(&cut) };
        let agrees = |found: f64, least: &RBig| {
            (-TOLERANCE..=room + TOLERANCE).contains(&(found - float(least)))
        };
        assert!(table.complete);
        assert!(agrees(answer.facts.termination.unwrap(), &expected.mass()), "{answer:?}");
        for (value, least) in expected.values() {
            let row = table.rows.iter().find(|row| row.value == value.to_string());
            let found = probability(row.unwrap_or_else(|| panic!("{name} lacks {value}")));
            assert!(agrees(found.value, least), "{name} = {value}: {found:?}, not {least}");
            assert_eq!(found.bounds, None, "{name} = {value}");
            match &found.exact {
                Some(exact) if cut.is_zero() => assert_eq!(*exact, least.to_string(), "{name}"),
                Some(exact) => {
                    let exact: RBig = exact.parse().unwrap();
                    assert!(*least <= exact && exact <= least + &cut, "{name} = {value}: {exact}");
                }
                None => {}
            }
            self.note("fraction", found.exact.as_ref().is_some_and(|it| it.contains('/')));
            self.note("float", found.exact.is_none());
        }
        let figures: Vec<_> = table.rows.iter().map(|row| probability(row).value).collect();
        assert!(figures.is_sorted_by(|a, b| a + TOLERANCE >= *b), "{answer:?}");
        if is_settled {
            assert_eq!(table.rows.len(), expected.values().count(), "{answer:?}");
            let terms = expected.values().filter_map(|(value, chance)| match value {
                Value::Number(number) => Some(float(&(number * chance))),
                _ => None,
            });
            let (mean, size) =
                terms.fold((0.0, 1.0), |(sum, size), it| (sum + it, size + it.abs()));
            let found = answer.facts.mean.unwrap_or(0.0);
            assert!((found - mean).abs() <= TOLERANCE * size, "{answer:?} has the mean {mean}");
        }
        let is_conditioned = !self.reading.findings.blocking.is_empty();
        self.note("conditioned", is_conditioned && table.rows.len() > 1);
    }

    fn check_diagnostics(&mut self, outcome: &Outcome, expected: Diagnostics) {
        let found = outcome.evaluation.diagnostics.iter().map(|it| match it.code {
            "may-diverge" => (it.code, 0),
            _ => (it.code, self.source.owners[outcome.line(it.at)].unwrap()),
        });
        let found: Diagnostics = found.collect();
        let lines = |these: &Diagnostics, those| {
            let line = |id| self.source.owners.iter().position(|&it| it == Some(id));
            these.difference(those).map(|&(code, id)| (code, line(id))).collect::<Vec<_>>()
        };
        let (extra, missing) = (lines(&found, &expected), lines(&expected, &found));
        assert!(found == expected, "extra {extra:?}, missing {missing:?}");
        self.tested.extend(expected.iter().map(|it| it.0));
    }

    fn expected_diagnostics(&self) -> Diagnostics {
        let findings = &self.reading.findings;
        let mut expected = findings.errors.clone();
        if expected.is_empty() {
            for &function in &findings.called {
                self.warn(&self.program.functions[function].body, &mut expected);
            }
            expected.extend(self.reading.may_diverge().then_some(("may-diverge", 0)));
        }
        expected
    }

    fn warn(&self, block: &[Stmt], warnings: &mut Diagnostics) {
        let findings = &self.reading.findings;
        for statement in block {
            if !findings.reached.contains(&statement.id) {
                warnings.insert(("unreachable-code", statement.id));
                return;
            }
            if matches!(statement.form, Form::Observe(_))
                && !findings.blocking.contains(&statement.id)
            {
                warnings.insert(("redundant-observation", statement.id));
            }
            written_blocks(statement).into_iter().for_each(|inner| self.warn(inner, warnings));
        }
    }

    /// The belief at an outermost assignment is the distribution of the runs that get past it.
    fn check_beliefs(&mut self, outcome: &Outcome) {
        let main = &self.program.functions[0];
        if main.body.iter().any(calls_main) {
            return;
        }
        for (statement, after) in main.body.iter().zip(&self.reading.after) {
            let Form::Assign(variable, _) = statement.form else { continue };
            let values = after.then(|state| match state.has_returned {
                true => Distribution::default(),
                false => Distribution::sure(state.variables[variable].clone()),
            });
            let table = self.first_table(outcome, statement, &main.variables[variable].0);
            assert_eq!(table.map_or(0, |it| it.rows.len()), values.values().count());
            for (value, weight) in values.values() {
                let expected = float(&(weight / values.mass()));
                let found = chance(table.unwrap(), &value.to_string());
                assert!((found - expected).abs() <= TOLERANCE, "{table:?}: {value} is {expected}");
            }
            self.tested.extend((values.values().count() > 1).then_some("belief"));
        }
    }

    /// The table at the variable that a statement sets.
    fn first_table<'o>(
        &self,
        outcome: &'o Outcome,
        statement: &Stmt,
        name: &str,
    ) -> Option<&'o Table> {
        outcome.evaluation.beliefs.iter().find_map(|belief| {
            let rest = &self.source.text[outcome.file.span(belief.at).end..];
            let is_there = self.source.owners[outcome.line(belief.at)] == Some(statement.id);
            let before = &self.source.text[..outcome.file.span(belief.at).start];
            let is_set = rest.starts_with(" :=") || before.ends_with("int ");
            match &*belief.content {
                Content::Table(table) if is_there && is_set && belief.subject == name => {
                    Some(table)
                }
                _ => None,
            }
        })
    }
}

fn has_answers(outcome: &Outcome) -> bool {
    let has_error = outcome.evaluation.diagnostics.iter().any(|it| it.is_error());
    assert_eq!(outcome.evaluation.answers.is_empty(), has_error);
    !has_error
}

/// An `else if` stands in no block of its own.
pub fn written_blocks(statement: &Stmt) -> Vec<&[Stmt]> {
    match (&statement.form, &statement.blocks()[..]) {
        (Form::If(..), &[first, [only @ Stmt { form: Form::If(..), .. }]]) => {
            [vec![first], written_blocks(only)].concat()
        }
        (_, blocks) => blocks.to_vec(),
    }
}

fn calls_main(statement: &Stmt) -> bool {
    matches!(statement.form, Form::Call(0, _) | Form::Assign(_, Expr::Call(0, _)))
        || statement.blocks().into_iter().flatten().any(calls_main)
}

/// What programs without faults put to the test, whatever their recursion.
const USUAL: [(&str, usize); 9] = [
    ("read", 95),
    ("fraction", 45),
    ("conditioned", 18),
    ("shown", 35),
    ("belief", 30),
    ("illegal-query", 8),
    ("may-diverge", 8),
    ("unreachable-code", 25),
    ("redundant-observation", 8),
];

#[test]
fn programs_without_recursion_agree() {
    hold(Shape { recursion: Recursion::None, has_faults: false }, 250, &USUAL);
}

#[test]
fn programs_with_bounded_recursion_agree() {
    hold(Shape { recursion: Recursion::Bounded, has_faults: false }, 200, &USUAL);
}

#[test]
fn programs_with_unbounded_recursion_agree() {
    let least = [&USUAL[..], &[("circular", 45), ("float", 10), ("unsettled", 10)]].concat();
    hold(Shape { recursion: Recursion::Unbounded, has_faults: false }, 60, &least);
}

#[test]
fn programs_with_faults_agree() {
    let least = [("runtime-error", 20), ("invalid-probability", 20), ("fraction", 20)];
    hold(Shape { recursion: Recursion::Bounded, has_faults: true }, 200, &least);
}

//! Holds what the editor shows to literal readings of the language, on generated programs.

use std::collections::{BTreeMap, BTreeSet};

use surmise_core::{Cost, Explanation, Place, Request, StepKind, Verdict, Weight};

use crate::agreement::{Witness, written_blocks};
use crate::harness::{
    Outcome, budget, chance, figure, question, run, run_with, subject, table, with_beliefs,
};
use crate::model::distribution::{Event, float};
use crate::model::generator::{Recursion, Shape, generate};
use crate::model::literal::{Reading, State, read};
use crate::model::runs::{Bundle, Mark, Runs, Trace, follow};
use crate::model::seeds;
use crate::model::source::Source;
use crate::model::tree::{Expr, Form, Kind, Program, Stmt, StmtId, Value, binary, number};

const TOLERANCE: f64 = 1e-7;
/// An unrolled loop or recursion says too little about what is rarer.
const RAREST: f64 = 1e-3;

struct Trial {
    program: Program,
    source: Source,
    outcome: Outcome,
    /// What this program has put to the test.
    tested: BTreeSet<&'static str>,
}

/// Each of `least` is a thing, and the percentage of the programs that must put it to the test.
fn hold(count: u64, least: &[(&str, usize)], check: impl Fn(&mut Trial)) {
    let mut tally = BTreeMap::<_, usize>::new();
    for seed in seeds(count) {
        let recursion =
            [Recursion::None, Recursion::Bounded, Recursion::Unbounded][seed as usize % 3];
        let program = conditioned(generate(seed, Shape { recursion, has_faults: false }), seed);
        let source = program.source();
        let _witness = Witness(seed, source.text.clone());
        let outcome = run_with(&source.text, &with_beliefs());
        if !outcome.evaluation.answers.is_empty() {
            let mut trial = Trial { program, source, outcome, tested: BTreeSet::new() };
            check(&mut trial);
            trial.tested.iter().for_each(|&thing| *tally.entry(thing).or_default() += 1);
        }
    }
    for (thing, percent) in least {
        let found = tally.get(thing).copied().unwrap_or(0);
        assert!(100 * found >= percent * seeds(count).count(), "too few test {thing}: {tally:?}");
    }
}

/// Puts `main` in a query that disfavours or rules out one value of an uncertain variable, so that
/// an observation bears on much of the program.
fn conditioned(mut program: Program, seed: u64) -> Program {
    const UNUSED_ID: StmtId = 1 << 20;
    let outcome = run(&program.source().text);
    let main = &mut program.functions[0];
    let is_uncertain = |(name, kind): &(String, Kind)| {
        let chance = chance(&outcome.answer(name).table, &kind.initial().to_string());
        (0.05..0.95).contains(&chance)
    };
    let has_answers = !outcome.evaluation.answers.is_empty();
    if let Some(index) = main.variables.iter().rposition(|it| has_answers && is_uncertain(it)) {
        let differs =
            binary(Expr::Variable(index), "!=", Expr::Literal(main.variables[index].1.initial()));
        let condition =
            binary(differs, "||", Expr::Builtin("flip", vec![number(seed as i64 % 2, 4)]));
        main.body.push(Stmt { id: UNUSED_ID, form: Form::Observe(condition) });
        main.body =
            vec![Stmt { id: UNUSED_ID + 1, form: Form::Query(std::mem::take(&mut main.body)) }];
    }
    program
}

impl Trial {
    fn note(&mut self, thing: &'static str, is_tested: bool) {
        self.tested.extend(is_tested.then_some(thing));
    }

    fn owner(&self, place: Place) -> Option<StmtId> {
        self.source.owners[self.outcome.line(place)]
    }

    fn check_hindsight(&mut self, runs: &Runs<State>) {
        let mut stores = BTreeMap::<StmtId, BTreeMap<&Value, f64>>::new();
        for ((statement, value), weight) in runs.0.values().flat_map(|it| &it.stores) {
            *stores.entry(*statement).or_default().entry(value).or_default() += weight;
        }
        let mut tested = BTreeSet::new();
        for belief in &self.outcome.evaluation.beliefs {
            let (span, text) = (self.outcome.file.span(belief.at), &self.source.text);
            let is_set = text[span.end..].starts_with(" :=") || &text[span] == "return";
            let Some(statement) =
                self.owner(belief.at).filter(|_| is_set && !belief.subject.is_empty())
            else {
                continue;
            };
            let expected = stores.get(&statement).cloned().unwrap_or_default();
            let total: f64 = expected.values().sum();
            let Some(found) = belief.in_the_end.as_deref().map(table) else {
                assert!(
                    total == 0.0 || self.may_recurse_freely(),
                    "statement {statement} has none"
                );
                continue;
            };
            assert!(
                total > 0.0 || found.rows.is_empty() || runs.0.contains_key(&Event::Cut),
                "{belief:?}"
            );
            for (value, weight) in expected.iter().filter(|_| total > RAREST) {
                let [here, end] =
                    [table(&belief.content), found].map(|it| chance(it, &value.to_string()));
                assert!(
                    (end - weight / total).abs() <= TOLERANCE,
                    "{belief:?} is not {expected:?}"
                );
                if (end - here).abs() > 1e-3 {
                    tested.extend(["shift", belief.scope.unwrap_or("shift")]);
                    tested.extend(
                        (belief.scope.is_some() && self.may_recurse_freely())
                            .then_some("recursion"),
                    );
                }
            }
        }
        self.tested.extend(tested);
    }

    fn may_recurse_freely(&self) -> bool {
        self.program.functions.len() > 1 && !self.source.text.contains("depth")
    }

    fn check_explanations(&mut self, observed: &Runs<State>, unobserved: &Runs<State>) {
        let variables = self.program.functions[0].variables.clone();
        for (index, (name, _)) in variables.iter().enumerate().rev().take(2) {
            let [possible, conceivable] =
                [observed, unobserved].map(|it| it.map(|state| state.variables[index].clone()));
            for (event, bundle) in conceivable.0.iter().filter(|it| it.1.best > RAREST).take(3) {
                let Event::Value(value) = event else { continue };
                let asked = question(name, &literal(value));
                let explained =
                    self.outcome.file.explain(&asked, &Request::default(), &budget(1024));
                let explanation = explained.unwrap().explanation.unwrap();
                assert!(explanation.complete);
                match (&explanation.verdict, possible.0.get(event)) {
                    (Verdict::Possible { run: Weight::Probability(run), .. }, Some(best)) => {
                        assert!(
                            (run.value - best.best).abs() <= TOLERANCE,
                            "{explanation:?} is not {best:?}"
                        );
                        let product = self.check_steps(&explanation, best);
                        self.note("divided", run.value > product * 1.001);
                    }
                    (Verdict::RuledOut, None) => {
                        assert!(explanation.steps.iter().any(|it| it.kind == StepKind::Violation));
                        assert!(
                            (self.check_steps(&explanation, bundle) - bundle.best).abs()
                                <= TOLERANCE
                        );
                        self.note("ruled out", true);
                    }
                    other => panic!("{name} = {value}: {other:?}"),
                }
            }
        }
    }

    /// The steps are those of one of the best runs. Gives the product of their costs.
    fn check_steps(&mut self, explanation: &Explanation<Place>, expected: &Bundle) -> f64 {
        let (mut trace, mut product) = (Trace::new(), 1.0);
        for step in &explanation.steps {
            let mark = match (step.kind, &step.cost) {
                (StepKind::Choice, Some(Cost::Probability(chance))) => {
                    product *= chance.value;
                    Mark::choice(chance.value)
                }
                _ if step.text.contains("the observation") => {
                    Mark::Observed(step.kind != StepKind::Violation)
                }
                _ => continue,
            };
            trace.push((self.owner(step.at).unwrap(), mark));
        }
        if let Some(traces) = &expected.traces {
            assert!(
                traces.iter().any(|it| are_alike(it, &trace)),
                "{explanation:?} is none of {traces:?}"
            );
            self.note("traced", trace.len() > 3);
        }
        product
    }

    fn check_reach(&mut self, reading: &Reading) {
        let mut expected = BTreeSet::new();
        let mut open: Vec<_> = self.program.functions.iter().map(|it| &it.body[..]).collect();
        while let Some(block) = open.pop() {
            for statement @ Stmt { id, .. } in block {
                match reading.findings.reached.contains(id) {
                    true => open.extend(written_blocks(statement)),
                    false => _ = expected.insert(*id),
                }
            }
        }
        let starts_line = |&&place: &&Place| {
            let before = &self.source.text[..self.outcome.file.span(place).start];
            before.trim_end_matches(' ').ends_with('\n')
        };
        let statements = self.outcome.evaluation.unreached.iter().filter(starts_line);
        assert_eq!(
            statements.map(|&it| self.owner(it).unwrap()).collect::<BTreeSet<_>>(),
            expected
        );
        self.note("unreached", !expected.is_empty());
    }

    fn check_measures(&mut self, reading: &Reading) {
        let names = &self.program.functions[0].variables;
        let mut expected = Vec::new();
        for (state, _) in reading.end.values().take(3) {
            for pair in [[0, names.len() - 1], [names.len() / 2; 2]] {
                let parts =
                    pair.map(|it| format!("{} == {}", names[it].0, literal(&state.variables[it])));
                let holds = reading
                    .end
                    .map(|other| pair.iter().all(|&it| other.variables[it] == state.variables[it]));
                expected.push((subject(&parts.join(" && ")), holds.chance(&Event::Value(true))));
            }
        }
        for (text, values) in
            self.source.shown.iter().zip(&reading.shown).filter(|_| reading.shown_errors.is_empty())
        {
            if let Some((value, chance)) = values.values().next() {
                expected
                    .push((subject(&format!("({text}) == {}", literal(value))), chance.clone()));
            }
        }
        let pinned = self.outcome.evaluation.pins.iter().flat_map(|pin| &pin.figures);
        let pinned = pinned.map(|(subject, it)| (subject.clone(), figure(it).value));
        let expected = expected.into_iter().map(|(subject, chance)| (subject, float(&chance)));
        let (subjects, chances): (Vec<_>, Vec<_>) = expected.chain(pinned).unzip();
        let measures = self.outcome.file.measure(&subjects, &budget(1024));
        for ((subject, chance), measure) in subjects.iter().zip(&chances).zip(&measures) {
            assert!(
                (figure(measure).value - chance).abs() <= 1e-9,
                "{subject:?}: {measure:?} is not {chance}"
            );
        }
        self.note("measured", chances.iter().any(|it| (0.01..0.99).contains(it)));
    }
}

fn literal(value: &Value) -> String {
    if let Value::Text(text) = value { format!("\"{text}\"") } else { value.to_string() }
}

/// The options of one choice are one step, so choices that follow each other in a statement add up.
fn are_alike(one: &Trace, other: &Trace) -> bool {
    let joined = |trace: &Trace| {
        let mut trace = trace.clone();
        trace.dedup_by(|next, earlier| match (*next, earlier) {
            ((at, Mark::Choice(bits)), (same, Mark::Choice(sum))) if at == *same => {
                *sum += bits;
                true
            }
            _ => false,
        });
        trace
    };
    let (one, other) = (joined(one), joined(other));
    let is_near = |pair: (&(StmtId, Mark), &(StmtId, Mark))| match pair {
        ((at, Mark::Choice(bits)), (same, Mark::Choice(others))) => {
            at == same && bits.abs_diff(*others) < 20
        }
        (one, other) => one == other,
    };
    one.len() == other.len() && one.iter().zip(&other).all(is_near)
}

#[test]
fn in_the_end_is_what_the_kept_runs_store() {
    let least = [("shift", 20), ("over all calls", 3), ("over all rounds", 1), ("recursion", 1)];
    hold(90, &least, |trial| {
        if let Some(runs) = follow(&trial.program, true) {
            trial.check_hindsight(&runs);
        }
    });
}

#[test]
fn an_explanation_is_one_of_the_best_runs() {
    hold(60, &[("traced", 25), ("divided", 20), ("ruled out", 4)], |trial| {
        let runs =
            follow(&trial.program, true).and_then(|it| Some((it, follow(&trial.program, false)?)));
        if let Some((observed, unobserved)) = runs {
            trial.check_explanations(&observed, &unobserved);
        }
    });
}

#[test]
fn measures_pins_and_unreached_statements_agree() {
    hold(60, &[("measured", 40), ("unreached", 25)], |trial| {
        if let Some(reading) = read(&trial.program).filter(|it| it.is_settled) {
            trial.check_reach(&reading);
            trial.check_measures(&reading);
        }
    });
}

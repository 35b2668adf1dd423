//! Random queries. Most of their conditions are made to hold in some run.

use super::answers::{Reader, Reading};
use super::dice::Dice;
use super::formulas::{Scope, Writer};
use super::generator::Shape;
use super::runs::Model;
use super::tree::{Ask, Connective, Formula, Kind, Program, Query, Step, Steps, Timed};

struct Asker<'a> {
    writer: Writer<'a>,
    reader: Reader<'a>,
    horizon: usize,
    /// The run that conditions should hold in.
    witness: Option<&'a [u8]>,
}

pub fn query(dice: &mut Dice, program: &Program, model: &Model, shape: Shape) -> Query {
    let longest = model.histories.len() - 1;
    let horizon = if dice.one_in(3) { dice.below(longest + 1) } else { longest };
    let runs: Vec<_> = model.histories[horizon].keys().map(|it| &it[..]).collect();
    let witness = (!runs.is_empty()).then(|| dice.pick(&runs));
    let (writer, reader) = (Writer { dice, program }, Reader { program, model });
    let mut asker = Asker { writer, reader, horizon, witness };
    let ask = if shape == Shape::Planning { asker.goal() } else { asker.ask() };
    asker.query(ask)
}

impl Asker<'_> {
    fn ask(&mut self) -> Ask {
        let has_faults = self.writer.has(|it| it == Kind::Abnormal);
        match self.writer.dice.below(13) {
            0 => Ask::Nothing,
            1 | 2 => Ask::History,
            3..5 => Ask::Probability(self.telling()),
            5..7 => self.distribution(),
            7..10 if has_faults => Ask::Diagnosis,
            7 => Ask::Probability(self.telling()),
            8 => self.distribution(),
            _ => Ask::Plan(self.telling()),
        }
    }

    /// A goal for the last step that, if such is soon found, some plans reach more often than others.
    fn goal(&mut self) -> Ask {
        let (shortest, longest) = (self.horizon, self.horizon);
        let mut query = Query {
            shortest,
            longest,
            conditions: vec![],
            ask: Ask::Nothing,
            top: None,
            threshold: None,
        };
        for _ in 0..6 {
            let goal = self.writer.formula(Kind::is_regular, 1);
            query.ask = Ask::Plan(vec![(Steps::only(Step::Back(0)), goal)]);
            let Reading { rows, rest, .. } = self.reader.read(&query);
            if rest.last().is_some_and(|it| !it.ties_with(&rows[0])) {
                break;
            }
        }
        query.ask
    }

    fn query(&mut self, ask: Ask) -> Query {
        let is_plan = matches!(ask, Ask::Plan(_));
        let mut conditions = Vec::new();
        if !is_plan && self.writer.dice.one_in(3) {
            conditions.extend(self.narrative());
        }
        for _ in 0..self.writer.dice.pick(if is_plan { &[0, 0, 1, 2] } else { &[0, 1, 1, 3] }) {
            let is_wild = self.writer.dice.one_in(6);
            conditions.push(if is_wild { self.timed() } else { self.telling() });
        }
        let (dice, longest) = (&mut *self.writer.dice, self.horizon);
        let has_top =
            !matches!(ask, Ask::Probability(_) | Ask::Distribution(..)) && !dice.one_in(4);
        Query {
            shortest: if dice.one_in(3) { dice.below(longest / 2 + 1) } else { longest },
            longest,
            conditions: dice.shuffled(conditions),
            ask,
            top: has_top.then(|| dice.pick(&[1, 2, 3, 5, 12, 40])),
            threshold: (is_plan && dice.one_in(3)).then(|| dice.pick(&[1, 3, 5, 7, 9, 10])),
        }
    }

    fn step(&mut self, step: usize) -> Step {
        let back = self.horizon - step;
        if back <= 1 && !self.writer.dice.one_in(3) { Step::Back(back) } else { Step::At(step) }
    }

    /// What may be mentioned, and the last step at which it exists. One in `count` has actions.
    fn scope(&mut self, count: usize) -> (Scope, usize) {
        match self.horizon > 0 && self.writer.has(Kind::is_action) && self.writer.dice.one_in(count)
        {
            true => (|it| !it.is_chance(), self.horizon - 1),
            false => (Kind::is_fluent, self.horizon),
        }
    }

    fn distribution(&mut self) -> Ask {
        let (scope, last) = self.scope(2);
        let fitting = self.reader.program.constants.iter().filter(|it| scope(it.kind));
        let mut constants =
            self.writer.dice.shuffled(fitting.flat_map(|it| it.instances()).collect());
        constants.truncate(self.writer.dice.pick(&[1, 1, 2, 3]));
        let step = self.writer.dice.below(last + 1);
        Ask::Distribution(self.step(step), constants)
    }

    fn timed(&mut self) -> Timed {
        let parts = (0..self.writer.dice.pick(&[1, 1, 1, 1, 2])).map(|_| {
            let (scope, end) = self.scope(3);
            let [first, last] = [(); 2].map(|()| self.writer.dice.below(end + 1));
            let steps = match self.writer.dice.below(6) {
                0 | 1 => Steps::only(self.step(end)),
                2 => {
                    let (last, stride) =
                        (self.step(last.max(end / 2)), self.writer.dice.pick(&[1, 1, 2]));
                    Steps { first: Step::At(first / 2), last, stride }
                }
                _ => Steps::only(self.step(first)),
            };
            let is_idle = scope(Kind::Action) && self.writer.dice.one_in(6);
            (steps, if is_idle { Formula::NoAction } else { self.writer.formula(scope, 1) })
        });
        parts.collect()
    }

    /// Something that holds in the witness and, if such is soon found, not in every run.
    fn telling(&mut self) -> Timed {
        let mut best = None;
        for _ in 0..8 {
            let timed = self.timed();
            let claims = self.reader.claims(&timed, self.horizon).expect("steps that exist");
            if self.witness.is_none_or(|it| self.reader.meets(it, &claims)) {
                let mut runs = self.reader.model.histories[self.horizon].keys();
                if runs.any(|it| !self.reader.meets(it, &claims)) {
                    return timed;
                }
                best = Some(timed);
            }
        }
        best.unwrap_or_else(|| self.timed())
    }

    /// Every action of the witness.
    fn narrative(&self) -> Vec<Timed> {
        let model = self.reader.model;
        let steps = (0..self.horizon).filter_map(|step| {
            let values = model.signature().0.iter().zip(model.frame(self.witness?, step));
            let atoms = values.filter(|it| it.0.kind.is_action()).map(|(action, &value)| {
                Formula::is(action.instance.clone(), action.values[usize::from(value)])
            });
            let all = atoms.reduce(|all, atom| all.join(Connective::And, atom))?;
            Some(vec![(Steps::only(Step::At(step)), all)])
        });
        steps.collect()
    }
}

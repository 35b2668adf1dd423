//! Random descriptions, small enough to go through all their interpretations.

use super::dice::Dice;
use super::formulas::Writer;
use super::queries::query;
use super::runs::Model;
use super::tree::{BOOLEAN, Constant, HUE, Kind, LEVEL, Name, PACE, Program, Sort};

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Shape {
    /// Effects and defined fluents, which often meet the paper's assumptions.
    Orderly,
    /// Many effects that depend on draws, and only plan queries.
    Planning,
    /// Every form of law.
    Unruly,
    /// That, and fluents that cause each other.
    FluentLoops,
    ActionLoops,
    /// Every form of law over so few constants that whole histories can be checked.
    Tiny,
}

/// The names sort differently with and without their values, and around `noaction` and `true`.
const FLUENTS: [Name; 6] = ["p", "p1", "Q", "q_", "up", "tr"];
const ACTIONS: [Name; 5] = ["a", "a1", "Go", "no", "open"];

const QUERIES: usize = 4;

/// Nine in ten descriptions are thrown again, a few times at most, until they are telling.
pub fn generate(seed: u64, shape: Shape) -> (Program, Model) {
    let dice = &mut Dice::seeded(seed);
    let mut retries = if dice.one_in(10) { 0 } else { 8 };
    loop {
        let mut program = describe(dice, shape);
        let model = Model::new(&program);
        if retries == 0 || is_telling(&model, shape) {
            program.queries = (0..QUERIES).map(|_| query(dice, &program, &model, shape)).collect();
            return (program, model);
        }
        retries -= 1;
    }
}

fn is_telling(model: &Model, shape: Shape) -> bool {
    let has_runs = model.histories.last().is_some_and(|it| it.len() > 3);
    has_runs
        && match shape {
            Shape::FluentLoops => model.features.contains("unfounded fluents"),
            Shape::ActionLoops => model.features.contains("unfounded actions"),
            Shape::Tiny => model.transitions.len() > 1,
            Shape::Orderly | Shape::Unruly => model.transitions.len() > 2,
            Shape::Planning => model.transitions.len() > 3 && model.histories.len() > 3,
        }
}

fn describe(dice: &mut Dice, shape: Shape) -> Program {
    let mut constants = [fluents(dice, shape), actions(dice, shape), draws(dice, shape)].concat();
    if constants.iter().any(|it| it.kind == Kind::Abnormal) {
        constants.push(plain("ab", Kind::Switch));
    }
    let program = Program { constants: dice.shuffled(constants), ..Program::default() };
    let laws = Writer { dice, program: &program }.laws(shape);
    Program { laws, ..program }
}

fn plain(name: Name, kind: Kind) -> Constant {
    Constant { name, kind, is_indexed: false, sort: BOOLEAN, has_none: false, tables: Vec::new() }
}

fn varied(dice: &mut Dice, name: Name, kind: Kind, sorts: &[Sort]) -> Constant {
    let sort = if dice.one_in(3) { dice.pick(sorts) } else { BOOLEAN };
    let has_none = sort == PACE && (kind.is_action() || dice.one_in(2));
    Constant { is_indexed: dice.one_in(4), sort, has_none, ..plain(name, kind) }
}

/// Keeps each constant that leaves no more than `most` ways to give all of them values.
fn within(most: usize, constants: Vec<Constant>) -> Vec<Constant> {
    let mut product = 1;
    let fitting = constants.into_iter().filter(|it| {
        let larger = product * it.values().len().pow(it.instances().len() as u32);
        product = if larger <= most { larger } else { product };
        larger <= most
    });
    fitting.collect()
}

fn fluents(dice: &mut Dice, shape: Shape) -> Vec<Constant> {
    use Kind::{Abnormal, Determined, Inertial, Rigid, Simple};
    let names = dice.shuffled(FLUENTS.into());
    let first = dice.pick(&[Inertial, Inertial, Inertial, Simple]);
    let mut all = vec![varied(dice, names[0], first, &[HUE, LEVEL, PACE])];
    all[0].is_indexed &= shape != Shape::Tiny;
    for &name in &names[1..2 + dice.below(4)] {
        let usual = if shape == Shape::FluentLoops { Determined } else { Abnormal };
        all.push(match dice.pick(&[Inertial, Simple, Determined, Rigid, Abnormal, usual, usual]) {
            Abnormal => varied(dice, name, Abnormal, &[BOOLEAN]),
            kind => varied(dice, name, kind, &[HUE, LEVEL, PACE]),
        });
    }
    within(if shape == Shape::Tiny { 4 } else { 64 }, all)
}

fn actions(dice: &mut Dice, shape: Shape) -> Vec<Constant> {
    let (names, mut all) = (dice.shuffled(ACTIONS.into()), Vec::new());
    let count = match shape {
        Shape::ActionLoops => 4,
        Shape::Planning => 1 + dice.below(3),
        _ => dice.pick(&[0, 1, 1, 2, 2, 2, 3, 3]),
    };
    for &name in &names[..count] {
        let is_caused = match shape {
            Shape::Orderly | Shape::Planning => false,
            Shape::ActionLoops => !dice.one_in(6),
            _ => dice.one_in(4),
        };
        all.push(varied(
            dice,
            name,
            if is_caused { Kind::Action } else { Kind::Exogenous },
            &[PACE],
        ));
    }
    let mut all = within(if shape == Shape::Tiny { 3 } else { 18 }, all);
    if let Some(action) = all.first().filter(|_| shape != Shape::Tiny && dice.one_in(4)) {
        let sort = dice.pick(&[PACE, PACE, PACE, BOOLEAN]);
        let attribute = plain(names[4], Kind::Attribute(action.name));
        all.push(Constant { is_indexed: action.is_indexed, sort, has_none: true, ..attribute });
    }
    within(54, all)
}

fn draws(dice: &mut Dice, shape: Shape) -> Vec<Constant> {
    let mut all = Vec::new();
    for (kind, names, most) in [(Kind::Pf, ["luck", "k"], 8), (Kind::InitPf, ["seed", "i"], 4)] {
        let count =
            dice.pick(if kind == Kind::Pf { &[0, 1, 1, 1, 2, 2] } else { &[0, 0, 0, 1, 1, 2] });
        let count = count.max((shape == Shape::Planning).into());
        let some = names[..count].iter().map(|name| varied(dice, name, kind, &[HUE, LEVEL]));
        all.extend(within(if shape == Shape::Tiny { 2 } else { most }, some.collect()));
    }
    for constant in &mut all {
        let size = constant.values().len();
        constant.tables = constant.instances().iter().map(|_| table(dice, size)).collect();
    }
    all
}

/// Even shares are common, since they make ties.
fn table(dice: &mut Dice, size: usize) -> Vec<u128> {
    let tables: &[&[u128]] = match size {
        2 => &[&[5, 5], &[5, 5], &[1, 9], &[2, 8], &[3, 7], &[4, 6], &[3, 7], &[0, 10]],
        _ => &[&[2, 3, 5], &[1, 2, 7], &[4, 4, 2], &[0, 5, 5], &[0, 3, 7], &[1, 3, 6]],
    };
    let table = dice.pick(tables).to_vec();
    dice.shuffled(table)
}

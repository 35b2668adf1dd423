//! The top level as a product of tables: one for each shared value and each check. All questions
//! are then answered by one calibration.

mod best;
mod filtering;
mod redundancy;
mod variables;

use std::cell::RefCell;
use std::rc::Rc;

use surmise_core::{Budget, Stop};
use surmise_solve::junction::{Calibration, Factor, JunctionTree, hardest};
use surmise_solve::{Scalar, Wide};

pub use self::best::{Best, Run};
use self::variables::{Conditional, Variables};
use crate::head::{Head, ObservationId};
use crate::posterior::{Distribution, Evidence, Posterior, Problem};
use crate::reducer::{Depth, Frame, Quit, Reducer, Ref, Slot, Weight};

pub type Hard = Rc<RefCell<Vec<Slot>>>;

pub struct Network<'n> {
    budget: &'n Budget,
    /// Is told the cells whose joint table does not fit, if there are any.
    hard: Hard,
    roots: Vec<Slot>,
    is_part: Vec<bool>,
    sizes: Vec<u32>,
    variables: Vec<Conditional>,
    /// Each with the head of each of its values.
    checks: Vec<(Conditional, Vec<Head>)>,
    questions: Vec<Conditional>,
}

/// Which runs a check lets through.
#[derive(Clone, Copy, PartialEq)]
enum Admits {
    Passing,
    /// Also those that are not unfolded, or illegal.
    NotFailing,
}

struct Given {
    total: Wide,
    tables: Vec<Vec<Wide>>,
    /// The posteriors of the further factors that were asked.
    further: Vec<Vec<Wide>>,
}

/// Factors with weights that may depend on the parameters.
#[derive(Default)]
pub struct Product {
    pub factors: Vec<Factor>,
    /// For each factor that has values.
    pub weights: Vec<Vec<Weight>>,
}

impl<'n> Network<'n> {
    pub fn new(
        reducer: &mut Reducer<'n>,
        frame: Frame,
        checks: &[Ref],
        questions: &[Ref],
        depth: Depth,
        hard: Hard,
    ) -> Result<Self, Quit> {
        let mut variables = Variables::new(reducer, frame, depth);
        let mut all = |terms: &[Ref]| {
            terms.iter().map(|&it| variables.tabulate(it, depth)).collect::<Result<Vec<_>, _>>()
        };
        let tables = all(checks).and_then(|checks| Ok((checks, all(questions)?)));
        let Variables { tables: variables, roots, is_part, too_many, .. } = variables;
        hard.borrow_mut().extend(too_many.iter().map(|&it| roots[it as usize]));
        let (checks, questions) = tables?;
        let with_heads = |check: Conditional| {
            let heads = check.values.iter().map(|it| reducer.terms.head(it.term)).collect();
            (check, heads)
        };
        let sizes = variables.iter().map(|it| it.values.len() as u32).collect();
        Ok(Self {
            budget: reducer.budget,
            hard,
            roots,
            is_part,
            sizes,
            checks: checks.into_iter().map(with_heads).collect(),
            variables,
            questions,
        })
    }

    /// With `finds_failing`, it also tells which observations can fail.
    pub fn posterior(&self, finds_failing: bool) -> Result<Posterior, Quit> {
        let all = self.checks.len();
        if let Some(problem) = self.illegal_check()? {
            return Ok(Posterior::failed(problem));
        }
        let questions: Vec<_> = self.questions.iter().collect();
        let witnesses = if finds_failing { self.witness_questions() } else { Vec::new() };
        let Given { total: passing, mut tables, further } =
            self.given_with(all, Admits::Passing, &questions, &witnesses)?;
        let mut evidence = Evidence { passing, unknown: Wide::ZERO };
        let doubtful: Vec<_> =
            self.checks.iter().filter(|it| it.1.contains(&Head::Unknown)).collect();
        let mut unknown_share = Wide::ZERO;
        if !doubtful.is_empty() {
            let (total, share) = self.unknown_share(&doubtful)?;
            (evidence.unknown, unknown_share) = (total * share, share);
            let scale = if total.is_zero() { Wide::ZERO } else { passing / total };
            tables.iter_mut().flatten().for_each(|it| *it = *it * scale);
        }
        if evidence.total().is_zero() {
            return Ok(Posterior::failed(Problem::Impossible(self.first_impossible()?)));
        }
        let distribution = |(question, weights)| distribution(question, weights, unknown_share);
        let tables = self.questions.iter().zip(tables).map(distribution).collect();
        let can_fail = (finds_failing && evidence.unknown.is_zero())
            .then(|| self.can_fail((&witnesses, &further)));
        Ok(Posterior { evidence, tables, can_fail: can_fail.transpose()?, ..Posterior::default() })
    }

    /// The weight of the runs that do not fail, and at least the share of those that is in doubt.
    fn unknown_share(&self, doubtful: &[&(Conditional, Vec<Head>)]) -> Result<(Wide, Wide), Quit> {
        let mut product = self.product(self.checks.len(), Admits::NotFailing, &[]);
        let first = product.factors.len();
        product.factors.extend(doubtful.iter().map(|(check, _)| asking(check)));
        let Calibration { total, posteriors } = self.calibrate(&product.factors)?;
        let mut share = Wide::ZERO;
        for (((check, heads), factor), posteriors) in
            doubtful.iter().copied().zip(&product.factors[first..]).zip(&posteriors[first..])
        {
            let admitted = by_assignment(check, &factor.indices, |value| {
                !matches!(heads[value], Head::Failed(_))
            });
            let unknown =
                by_assignment(check, &factor.indices, |value| heads[value] == Head::Unknown);
            let parts = posteriors
                .iter()
                .zip(unknown)
                .zip(admitted)
                .filter(|(_, admitted)| !admitted.is_zero());
            share +=
                parts.map(|((&posterior, unknown), admitted)| posterior * unknown / admitted).sum();
        }
        Ok((total, if share > Wide::ONE { Wide::ONE } else { share }))
    }

    /// A check counts only in the runs that pass those before it.
    pub fn illegal_check(&self) -> Result<Option<Problem>, Quit> {
        for (index, (check, heads)) in self.checks.iter().enumerate() {
            if heads.iter().any(|it| matches!(it, Head::Illegal(_))) {
                for (head, weight) in
                    heads.iter().zip(&self.given(index, Admits::Passing, &[check])?.1[0])
                {
                    if let (Head::Illegal(illegal), false) = (head, weight.is_zero()) {
                        return Ok(Some(Problem::Illegal(*illegal)));
                    }
                }
            }
        }
        Ok(None)
    }

    fn first_impossible(&self) -> Result<ObservationId, Quit> {
        let (mut possible, mut impossible) = (0, self.checks.len());
        while impossible - possible > 1 {
            let middle = (possible + impossible) / 2;
            *(if self.given(middle, Admits::NotFailing, &[])?.0.is_zero() {
                &mut impossible
            } else {
                &mut possible
            }) = middle;
        }
        Ok(self.failures(possible, Admits::NotFailing)?.into_iter().max().unwrap_or(0))
    }

    /// The observations of a check that fail in some run that passes the earlier checks.
    fn failures(&self, index: usize, admits: Admits) -> Result<Vec<ObservationId>, Quit> {
        let (check, heads) = &self.checks[index];
        let weights = self.given(index, admits, &[check])?.1.swap_remove(0);
        let failure = |(head, weight): (&Head, Wide)| {
            if let (Head::Failed(id), false) = (head, weight.is_zero()) { Some(*id) } else { None }
        };
        Ok(heads.iter().zip(weights).filter_map(failure).collect())
    }

    /// The weight of the first checks, and for each question the posterior of each of its values.
    fn given(
        &self,
        checks: usize,
        admits: Admits,
        questions: &[&Conditional],
    ) -> Result<(Wide, Vec<Vec<Wide>>), Quit> {
        self.given_with(checks, admits, questions, &[]).map(|it| (it.total, it.tables))
    }

    fn given_with(
        &self,
        checks: usize,
        admits: Admits,
        questions: &[&Conditional],
        further: &[Factor],
    ) -> Result<Given, Quit> {
        let mut factors = self.product(checks, admits, questions).factors;
        let first = factors.len();
        factors.extend(questions.iter().map(|it| asking(it)).chain(further.iter().cloned()));
        let Calibration { total, mut posteriors } = self.calibrate(&factors)?;
        let further = posteriors.split_off(first + questions.len());
        let asked = questions.iter().zip(&factors[first..]).zip(&posteriors[first..]);
        let tables =
            asked.map(|((question, factor), found)| by_value(question, factor, found)).collect();
        Ok(Given { total, tables, further })
    }

    fn calibrate(&self, factors: &[Factor]) -> Result<Calibration, Quit> {
        let calibration =
            self.plan(factors).and_then(|tree| Ok(tree.calibrate(factors, self.budget)?));
        if let Err(Quit::Unsuited | Quit::Stop(Stop::Memory)) = calibration {
            let hardest = hardest(&self.sizes, factors, self.budget)?;
            self.hard.replace(hardest.iter().map(|&it| self.roots[it as usize]).collect());
            return Err(Quit::TooDense);
        }
        calibration
    }

    pub fn plan(&self, factors: &[Factor]) -> Result<JunctionTree, Quit> {
        JunctionTree::plan(&self.sizes, factors, self.budget)?.ok_or(Quit::Unsuited)
    }

    /// The probability of the observations.
    pub fn likelihood(&self) -> Product {
        self.product(self.checks.len(), Admits::Passing, &[])
    }

    /// The first checks, with the variables that they or the questions depend on. The others sum to 1.
    fn product(&self, checks: usize, admits: Admits, questions: &[&Conditional]) -> Product {
        let mut matters = vec![false; self.variables.len()];
        let tables = self.checks[..checks].iter().map(|it| &it.0).chain(questions.iter().copied());
        tables.flat_map(|it| &it.parents).for_each(|&it| matters[it as usize] = true);
        let mut product = Product::default();
        for (variable, table) in self.variables.iter().enumerate().rev() {
            if matters[variable] {
                table.parents.iter().for_each(|&it| matters[it as usize] = true);
                self.push_variable(variable, &mut product);
            }
        }
        (0..checks).for_each(|check| self.push_check(check, admits, &mut product));
        product
    }

    fn push_variable(&self, variable: usize, product: &mut Product) {
        let table = &self.variables[variable];
        let entries = table
            .entries
            .iter()
            .map(|&(index, value, weight)| (index * table.values.len() + value as usize, weight));
        product.push([&table.parents[..], &[variable as u32]].concat(), entries);
    }

    fn push_check(&self, check: usize, admits: Admits, product: &mut Product) {
        let (check, heads) = &self.checks[check];
        let is_admitted = |head: Head| {
            !head.spreads() || admits == Admits::NotFailing && !matches!(head, Head::Failed(_))
        };
        let admitted = check.entries.iter().filter(|it| is_admitted(heads[it.1 as usize]));
        product.push(check.parents.clone(), admitted.map(|&(index, _, weight)| (index, weight)));
    }
}

impl Product {
    pub fn push(&mut self, scope: Vec<u32>, entries: impl Iterator<Item = (usize, Weight)>) {
        let (indices, weights): (_, Vec<Weight>) = entries.unzip();
        self.factors.push(Factor {
            scope,
            indices,
            values: Some(weights.iter().map(|it| it.value).collect()),
            is_asked: false,
        });
        self.weights.push(weights);
    }
}

/// Asks for the posterior of each assignment of a table's parents.
fn asking(table: &Conditional) -> Factor {
    let mut indices: Vec<_> = table.entries.iter().map(|it| it.0).collect();
    indices.sort_unstable();
    indices.dedup();
    Factor { scope: table.parents.clone(), indices, values: None, is_asked: true }
}

/// The posterior of each value of a table, from that of the factor that asked for it.
fn by_value(table: &Conditional, asked: &Factor, posteriors: &[Wide]) -> Vec<Wide> {
    let mut weights = vec![Wide::ZERO; table.values.len()];
    for (index, value, weight) in &table.entries {
        weights[*value as usize] += posteriors[place(&asked.indices, *index)] * weight.value;
    }
    weights
}

fn distribution(table: &Conditional, weights: Vec<Wide>, unknown: Wide) -> Distribution {
    let rows = table.values.iter().map(|it| it.term).zip(weights);
    Distribution { rows: rows.filter(|it| !it.1.is_zero()).collect(), unknown }
}

fn place(indices: &[usize], index: usize) -> usize {
    indices.partition_point(|&it| it < index)
}

/// For each of these assignments: the weight of the values that count.
fn by_assignment(
    table: &Conditional,
    indices: &[usize],
    counts: impl Fn(usize) -> bool,
) -> Vec<Wide> {
    let mut sums = vec![Wide::ZERO; indices.len()];
    for (index, _, weight) in table.entries.iter().filter(|it| counts(it.1 as usize)) {
        sums[place(indices, *index)] += weight.value;
    }
    sums
}

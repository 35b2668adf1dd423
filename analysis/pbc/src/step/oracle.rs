//! A SAT solver that learns, for the steps where propagation keeps running into dead ends.

use batsat::{Callbacks, Lit, Solver, SolverInterface, SolverOpts, Var, lbool};
use surmise_core::{Budget, Stop};

use super::circuit::{Circuit, Literal};

/// The steps of the budget that one round of the solver's propagation counts as.
const STEPS_PER_ROUND: usize = 16;

struct Budgeted<'b>(&'b Budget);

impl Callbacks for Budgeted<'_> {
    fn stop(&self) -> bool {
        self.0.spend(STEPS_PER_ROUND).is_err()
    }
}

pub struct Oracle<'b> {
    solver: Solver<Budgeted<'b>>,
    budget: &'b Budget,
    variables: Vec<Var>,
    /// For each variable, in the last model that was found.
    model: Vec<bool>,
}

impl<'b> Oracle<'b> {
    pub fn new(circuit: &Circuit, budget: &'b Budget) -> Result<Self, Stop> {
        let mut solver = Solver::new(SolverOpts::default(), Budgeted(budget));
        let variables = (0..circuit.inputs.len()).map(|_| solver.new_var_default()).collect();
        let mut oracle = Self { solver, budget, variables, model: Vec::new() };
        for clause in circuit.clauses.iter() {
            oracle.require(clause.iter().map(|&it| oracle.lit(it)).collect())?;
        }
        for exclusion in circuit.exclusions.iter() {
            let mut earlier = !oracle.lit(Literal::TRUE);
            for &literal in exclusion {
                let (this, so_far) =
                    (oracle.lit(literal), Lit::new(oracle.solver.new_var_default(), true));
                for clause in [[!earlier, !this], [!earlier, so_far], [!this, so_far]] {
                    oracle.require(clause.into())?;
                }
                earlier = so_far;
            }
        }
        Ok(oracle)
    }

    fn lit(&self, literal: Literal) -> Lit {
        Lit::new(self.variables[literal.variable()], !literal.is_negated())
    }

    fn require(&mut self, mut clause: Vec<Lit>) -> Result<(), Stop> {
        self.solver.add_clause_reuse(&mut clause);
        self.budget.step()
    }

    /// Whether the clauses can hold together with these literals.
    pub fn allows(&mut self, literals: &[Literal]) -> Result<bool, Stop> {
        let is_in_model = |it: &Literal| self.model.get(it.variable()) == Some(&!it.is_negated());
        if !self.model.is_empty() && literals.iter().all(is_in_model) {
            return Ok(true);
        }
        let assumed: Vec<_> = literals.iter().map(|&it| self.lit(it)).collect();
        let verdict = self.solver.solve_limited(&assumed);
        // The solver gives no verdict only when the budget is spent.
        self.budget.spend(self.variables.len() / 8)?;
        if verdict == lbool::TRUE {
            self.model =
                self.variables.iter().map(|&it| self.solver.value_var(it) == lbool::TRUE).collect();
        }
        Ok(verdict != lbool::FALSE)
    }
}

//! Arms as a tree of switches. It evaluates just what trying the arms in order would, and in the
//! same order, but tests no part twice.

use indexmap::IndexMap;
use rustc_hash::{FxBuildHasher, FxHashMap};
use surmise_core::Stop;

use super::Compiler;
use crate::code::{CodeId, Variable};
use crate::head::Head;
use crate::program::{Pattern, Shape};

/// A part of the subject, and the head that it must have. Any tuple or record has the right one.
type Test = (Variable, Option<Head>);

#[derive(Clone, PartialEq, Eq, Hash)]
struct Row {
    /// Those that are left, the next one last.
    tests: Vec<Test>,
    /// None if a later test is known to fail.
    result: Option<CodeId>,
}

#[derive(Default)]
struct Tree {
    /// The parts of a value that passes a test, by the steps that select them.
    parts: FxHashMap<Test, IndexMap<Head, Variable, FxBuildHasher>>,
    known: FxHashMap<Vec<Row>, CodeId>,
    no_match: CodeId,
}

impl Compiler<'_> {
    pub(super) fn case<'p>(
        &mut self,
        subject: CodeId,
        arms: impl Iterator<Item = (&'p Pattern, CodeId)>,
        no_match: CodeId,
    ) -> Result<CodeId, Stop> {
        let (whole, mut tree) = (self.codes.fresh(false), Tree { no_match, ..Tree::default() });
        let mut rows = Vec::new();
        for (pattern, result) in arms {
            let (mut tests, mut names) = (Vec::new(), Vec::new());
            self.flatten(pattern, whole, &mut tree, &mut tests, &mut names);
            tests.reverse();
            rows.push(Row { tests, result: Some(self.codes.bind(&names, result)) });
        }
        let switches = self.switches(rows, &mut tree)?;
        Ok(self.codes.bind(&[(whole, subject)], switches))
    }

    fn flatten(
        &mut self,
        pattern: &Pattern,
        of: Variable,
        tree: &mut Tree,
        tests: &mut Vec<Test>,
        names: &mut Vec<(Variable, CodeId)>,
    ) {
        match pattern {
            Pattern::Any => {}
            Pattern::Bind(name) => names.push((name.0, self.codes.variable(of))),
            Pattern::Literal(literal) => tests.push((of, Some(self.literal(literal)))),
            Pattern::Shape(shape, parts) => {
                let (id, order) = self.shape(shape, parts.len());
                let test = (of, matches!(shape, Shape::Constructor(_)).then_some(Head::Build(id)));
                tests.push(test);
                for index in order {
                    let step = match shape {
                        Shape::Record(fields) => Head::Field(self.codes.name(&fields[index])),
                        _ => Head::Part(index as u32),
                    };
                    let part = *tree
                        .parts
                        .entry(test)
                        .or_default()
                        .entry(step)
                        .or_insert_with(|| self.codes.fresh(false));
                    self.flatten(&parts[index], part, tree, tests, names);
                }
            }
        }
    }

    fn switches(&mut self, rows: Vec<Row>, tree: &mut Tree) -> Result<CodeId, Stop> {
        let Some(first) = rows.first() else { return Ok(tree.no_match) };
        let Some(&(subject, head)) = first.tests.last() else {
            return Ok(first.result.unwrap_or(tree.no_match));
        };
        if let Some(&code) = tree.known.get(&rows) {
            return Ok(code);
        }
        self.budget.spend(rows.iter().map(|row| row.tests.len()).sum())?;
        // The outcomes of the test, each with the rows that are then left. None is any other head.
        let mut outcomes = IndexMap::<_, Vec<Row>, FxBuildHasher>::default();
        let tested = rows.iter().flat_map(|row| &row.tests).filter(|test| test.0 == subject);
        outcomes.extend(tested.map(|test| test.1).chain([None]).map(|head| (head, Vec::new())));
        for row in &rows {
            match row.tests.last() {
                Some(&(next, head)) if next == subject => {
                    outcomes[&head].extend(row.after(subject, head))
                }
                _ => {
                    self.budget.spend(outcomes.len())?;
                    outcomes
                        .iter_mut()
                        .for_each(|(&head, rows)| rows.extend(row.after(subject, head)));
                }
            }
        }
        let (mut cases, mut otherwise) = (Vec::new(), tree.no_match);
        for (outcome, rows) in outcomes {
            let rest = self.budget.descend(|| self.switches(rows, tree))?;
            let parts =
                tree.parts.get(&(subject, outcome)).filter(|_| outcome.is_some() || head.is_none());
            let select = |(&step, &part): (&Head, &Variable)| {
                let whole = self.codes.variable(subject);
                (part, self.codes.node(step, [whole]))
            };
            let parts: Vec<_> = parts.into_iter().flatten().map(select).collect();
            let rest = self.codes.bind(&parts, rest);
            match outcome {
                Some(head) => cases.push((head, rest)),
                None => otherwise = rest,
            }
        }
        let on = self.codes.variable(subject);
        let code = self.codes.switch(on, cases, otherwise);
        tree.known.insert(rows, code);
        Ok(code)
    }
}

impl Row {
    /// What is left of the row once a part is known to have this head.
    fn after(&self, subject: Variable, head: Option<Head>) -> Option<Self> {
        let Some(index) = self.tests.iter().rposition(|test| test.0 == subject) else {
            return Some(self.clone());
        };
        let (later, earlier) = (&self.tests[..index], &self.tests[index + 1..]);
        let row = match self.tests[index].1 == head {
            true => Self { tests: [later, earlier].concat(), result: self.result },
            // The tests before that one are still made, since they can meet an error.
            false => Self { tests: earlier.to_vec(), result: None },
        };
        (row.result.is_some() || !row.tests.is_empty()).then_some(row)
    }
}

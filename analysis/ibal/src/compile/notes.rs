//! What the editor needs to know of the text, gathered while it is compiled.

use rustc_hash::FxHashSet;
use surmise_core::NodeId;

use super::items::bound_names;
use super::{Branch, Compiler, Watched};
use crate::code::{Code, CodeId, Model, TUPLE};
use crate::head::{Head, ObservationId};
use crate::program::{Function, Pattern, VariableId};

#[derive(Default)]
pub struct Notes {
    /// In the order of the text. Arguments and the names in patterns are among them.
    pub definitions: Vec<Sighting>,
    /// Those that have a name.
    pub functions: Vec<VariableId>,
    /// Those outside all functions.
    pub reads: Vec<Sighting>,
    /// Each with the form that it is a branch of, and its own place if it has one.
    branches: Vec<(NodeId, Option<NodeId>)>,
}

/// A place that names a variable.
#[derive(Clone, Copy)]
pub struct Sighting {
    pub variable: VariableId,
    pub at: NodeId,
    pub is_in_function: bool,
    /// Whether a decision comes before it. A decision knows the later observations too.
    pub is_decided: bool,
    last_observation: Option<ObservationId>,
}

impl Notes {
    /// The branches that were not entered, of forms that took some other.
    pub fn passed_over(&self, entered: &FxHashSet<u32>) -> Vec<NodeId> {
        let forms: FxHashSet<_> = entered.iter().map(|&it| self.branches[it as usize].0).collect();
        let left = (0..).zip(&self.branches).filter(|(index, _)| !entered.contains(index));
        left.filter(|(_, it)| forms.contains(&it.0)).filter_map(|(_, it)| it.1).collect()
    }
}

impl Model {
    /// How many checks hold just the observations above a place. One check may have some on each side.
    pub fn checks_above(&self, sighting: Sighting) -> Option<usize> {
        let last_of = |&check: &CodeId| match self.codes.all[check as usize] {
            Code::Node { head: Head::Verdict(id) | Head::Catch(id), .. } => id,
            _ => unreachable!("a check is a verdict or a catch"),
        };
        match sighting.last_observation {
            _ if sighting.is_in_function => None,
            None => Some(0),
            Some(last) => self.checks.binary_search_by_key(&last, last_of).ok().map(|it| it + 1),
        }
    }
}

impl Compiler<'_> {
    pub(super) fn note_definition(&mut self, variable: VariableId) {
        if self.aim.takes_notes {
            self.notes.definitions.push(self.sighting(variable, self.program[variable].at));
        }
        if let Ok(index) = self.aim.watched.binary_search(&Watched::Variable(variable)) {
            let value = self.read(variable);
            let count = self.count(index, value);
            self.region.rewards.push(count);
        }
    }

    pub(super) fn note_pattern(&mut self, pattern: &Pattern) {
        let mut names = Vec::new();
        bound_names(pattern, &mut names);
        names.into_iter().for_each(|name| self.note_definition(VariableId(name)));
    }

    /// Gives what is to stand for `value`, that of the function's body.
    pub(super) fn note_call(
        &mut self,
        name: VariableId,
        function: &Function,
        value: CodeId,
    ) -> CodeId {
        if self.aim.takes_notes {
            self.notes.functions.push(name);
        }
        let Ok(index) = self.aim.watched.binary_search(&Watched::Calls(name)) else { return value };
        let shared = self.name(value, false);
        let arguments: Vec<_> = function.arguments.iter().map(|&it| self.read(it)).collect();
        let pair = [self.codes.node(Head::Build(TUPLE), arguments), self.codes.variable(shared)];
        let call = self.codes.node(Head::Build(TUPLE), pair);
        let count = self.count(index, call);
        self.region.rewards.push(count);
        pair[1]
    }

    fn count(&mut self, index: usize, value: CodeId) -> CodeId {
        self.codes.discounts_watched |= self.body.is_function || self.discounts > 0;
        let pair =
            [self.codes.constant(Head::Int(index as i64)), self.codes.node(Head::Deep, [value])];
        self.codes.node(Head::Gather(TUPLE), pair)
    }

    pub(super) fn note_read(&mut self, variable: VariableId, at: NodeId) {
        if self.aim.takes_notes && !self.body.is_function {
            self.notes.reads.push(self.sighting(variable, at));
        }
    }

    fn sighting(&self, variable: VariableId, at: NodeId) -> Sighting {
        Sighting {
            variable,
            at,
            is_in_function: self.body.is_function,
            is_decided: !self.body.known.is_empty() || !self.body.decisions.is_empty(),
            last_observation: self.body.observations.last().copied(),
        }
    }

    /// The branches of a `flip` have the place of their form, and so none of their own.
    pub(super) fn note_branch(&mut self, mut branch: Branch, form: NodeId, at: NodeId) -> Branch {
        if let Ok(index) = self.aim.watched.binary_search(&Watched::Branch(at))
            && at != form
        {
            let taken = self.codes.constant(Head::TRUE);
            branch.region.rewards.push(self.count(index, taken));
        }
        if !self.aim.takes_notes {
            return branch;
        }
        let value = self.codes.branch(self.notes.branches.len() as u32, branch.value);
        self.notes.branches.push((form, (at != form).then_some(at)));
        Branch { value, ..branch }
    }
}

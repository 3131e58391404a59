//! One inference problem: the unknowns of a call and of all that is nested in it, and the lambdas
//! that wait for the types of their parameters.

use super::Checker;
use super::function::Waiting;
use crate::calculus::{Side, UnknownId};
use crate::fault::Failure;
use rustc_hash::FxHashSet;

#[derive(Clone, Default)]
pub(super) struct Problem {
    pub unknowns: Vec<UnknownId>,
    pub waiting: Vec<Waiting>,
    /// An argument fits only by unchecked conversion.
    pub is_unchecked: bool,
    /// The results for which `Object` is expected. The solver keeps no such bound.
    pub expected_as_object: Vec<UnknownId>,
}

impl Problem {
    /// Takes in the problem of a nested call.
    pub fn join(&mut self, inner: &Problem) {
        self.unknowns.extend_from_slice(&inner.unknowns);
        self.waiting.extend_from_slice(&inner.waiting);
        self.expected_as_object.extend_from_slice(&inner.expected_as_object);
    }
}

impl Checker<'_> {
    /// Checks the waiting lambdas, each once its parameters are known, and then chooses all unknowns.
    pub(super) fn solve(&mut self, mut problem: Problem) -> Result<(), Failure> {
        while !problem.waiting.is_empty() {
            let next = self.next_ready(&problem.waiting);
            let waiting = problem.waiting.remove(next);
            self.resume_with_inputs(&waiting, &mut problem)?;
        }
        self.unknowns.solver.solve(&mut self.decls.types, &problem.unknowns)?;
        self.decls.renew_budget();
        Ok(())
    }

    /// Checks the lambdas whose parameters are known already. As in javac, what they return then
    /// takes part in choosing among the overloads of an enclosing call.
    pub(super) fn advance(&mut self, problem: &mut Problem) -> Result<(), Failure> {
        while let Some(next) = problem.waiting.iter().position(|one| one.inputs.is_empty()) {
            let waiting = problem.waiting.remove(next);
            self.resume_function(&waiting, problem)?;
        }
        Ok(())
    }

    /// The first lambda whose parameters are known; else the first whose parameters no other can
    /// still add to; else the first.
    fn next_ready(&self, waiting: &[Waiting]) -> usize {
        let is_known = |one: &Waiting| one.inputs.iter().all(|&input| self.unknowns.solver.value(input).is_some());
        if waiting.len() == 1 {
            return 0;
        }
        let is_independent = |index: usize, sides| {
            let sources = self.sources_of(&waiting[index].inputs, sides);
            let mut others = waiting[..index].iter().chain(&waiting[index + 1..]);
            !others.any(|other| other.outputs.iter().any(|output| sources.contains(output)))
        };
        let first_independent = |sides| (0..waiting.len()).find(|&index| is_independent(index, sides));
        // Java chooses an unknown together with all that its bounds mention.
        let in_java = || self.is_java().then(|| first_independent(&[Side::Lower, Side::Upper][..]))?;
        waiting.iter().position(is_known).or_else(in_java).or_else(|| first_independent(&[Side::Lower])).unwrap_or(0)
    }

    /// These unknowns, and all whose values flow into them through bounds on these sides.
    fn sources_of(&self, unknowns: &[UnknownId], sides: &[Side]) -> FxHashSet<UnknownId> {
        let mut sources = FxHashSet::default();
        let mut unseen = unknowns.to_vec();
        while let Some(next) = unseen.pop() {
            let (lowers, uppers) =
                (self.unknowns.solver.bounds(next, Side::Lower), self.unknowns.solver.bounds(next, Side::Upper));
            let is_pinned = uppers
                .iter()
                .any(|upper| self.decls.types.is_proper(upper.ty) && lowers.iter().any(|lower| lower.ty == upper.ty));
            if self.unknowns.solver.value(next).is_none() && !is_pinned && sources.insert(next) {
                let bounds = sides.iter().flat_map(|&side| self.unknowns.solver.bounds(next, side));
                unseen.extend(bounds.flat_map(|bound| self.unknowns.solver.unsolved_in(&self.decls.types, bound.ty)));
            }
        }
        sources
    }
}

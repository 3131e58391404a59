//! A second chance for a lambda whose parameter has a lower-bounded type, or the type of its own result.
//!
//! In `Pet pet = cats.reduce(cat, (a, b) -> dog)` the parameters' type `S` must be fixed before the body
//! is read. Its lower bound comes first, as Java callers expect; if the body then fails, its upper bound.
//! The same goes for the accumulator of a fold that starts from the empty list.

use super::function::Waiting;
use super::problem::Problem;
use super::{Checker, Purpose};
use crate::calculus::{Side, TypeId, TypeList, UnknownId};
use crate::fault::Failure;

impl Checker<'_> {
    /// Gives values to the unknowns that a lambda waits for, and checks it.
    pub(super) fn resume_with_inputs(&mut self, waiting: &Waiting, problem: &mut Problem) -> Result<(), Failure> {
        let wider = if waiting.has_target() { self.wider_choices(waiting, problem) } else { Vec::new() };
        if !wider.is_empty() && !self.can_resume(waiting, problem, &[]) && self.can_resume(waiting, problem, &wider) {
            return self.resume_with(waiting, problem, &wider);
        }
        self.resume_with(waiting, problem, &[])
    }

    /// The proper upper bound of each input that may widen, where that is not the choice anyway.
    fn wider_choices(&mut self, waiting: &Waiting, problem: &Problem) -> Vec<(UnknownId, TypeId)> {
        let mut choices: Vec<(UnknownId, TypeId)> = Vec::new();
        for &input in &waiting.inputs {
            let is_open =
                self.unknowns.solver.value(input).is_none() && choices.iter().all(|&(known, _)| known != input);
            let is_lower_bounded = self.decls.types.lower(self.unknowns.solver.param(input)) != TypeId::NULL;
            if self.purpose == Purpose::Probe || !is_open || !(is_lower_bounded || waiting.outputs.contains(&input)) {
                continue;
            }
            let [lowers, uppers] = [Side::Lower, Side::Upper].map(|side| {
                let bounds = self.unknowns.solver.bounds(input, side).iter().map(|bound| bound.ty);
                bounds.filter(|&bound| self.decls.types.is_proper(bound)).collect::<TypeList>()
            });
            let (lower, upper) = (self.decls.types.union(lowers), self.decls.types.meet(&uppers));
            let is_expected = !uppers.is_empty() || problem.expected_as_object.contains(&input);
            if is_expected && !self.decls.types.is_subtype(upper, lower) {
                choices.push((input, upper));
            }
        }
        choices
    }

    /// Whether a copy of the lambda checks with these values.
    fn can_resume(&mut self, waiting: &Waiting, problem: &Problem, choices: &[(UnknownId, TypeId)]) -> bool {
        self.trial(Purpose::Probe, |checker| {
            checker.resume_with(&waiting.copy(), &mut problem.clone(), choices).is_ok() && checker.holes() == 0
        })
    }

    fn resume_with(
        &mut self,
        waiting: &Waiting,
        problem: &mut Problem,
        choices: &[(UnknownId, TypeId)],
    ) -> Result<(), Failure> {
        for &(unknown, value) in choices {
            self.unknowns.solver.assign(&mut self.decls.types, unknown, value)?;
        }
        self.unknowns.solver.solve_some(&mut self.decls.types, &waiting.inputs, &problem.unknowns)?;
        self.resume_function(waiting, problem)
    }
}

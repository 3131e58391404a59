//! A second chance for a lambda whose parameter has a lower-bounded type.
//!
//! In `Pet pet = cats.reduce(cat, (a, b) -> dog)` the parameters' type `S` must be fixed before the body
//! is read. Its lower bound comes first, as Java callers expect; if the body then fails, its upper bound.

use super::function::Waiting;
use super::poly::Failure;
use super::problem::Problem;
use crate::Program;
use crate::calculus::{Side, TypeId, TypeList, UnknownId};

impl Program {
    /// Gives values to the unknowns that a lambda waits for, and checks it.
    pub(super) fn resume_with_inputs(&mut self, waiting: &Waiting, problem: &mut Problem) -> Result<(), Failure> {
        let wider = if waiting.has_target() { self.wider_choices(&waiting.inputs) } else { Vec::new() };
        if !wider.is_empty() && !self.can_resume(waiting, problem, &[]) && self.can_resume(waiting, problem, &wider) {
            return self.resume_with(waiting, problem, &wider);
        }
        self.resume_with(waiting, problem, &[])
    }

    /// The proper upper bound of each input whose parameter has a lower bound, where that is not the choice anyway.
    fn wider_choices(&mut self, inputs: &[UnknownId]) -> Vec<(UnknownId, TypeId)> {
        let mut choices: Vec<(UnknownId, TypeId)> = Vec::new();
        for &input in inputs {
            let is_open = self.solver.value(input).is_none() && choices.iter().all(|&(known, _)| known != input);
            if self.is_probing || !is_open || self.types.lower(self.solver.param(input)) == TypeId::NULL {
                continue;
            }
            let [lowers, uppers] = [Side::Lower, Side::Upper].map(|side| {
                let bounds = self.solver.bounds(input, side).iter().map(|bound| bound.ty);
                bounds.filter(|&bound| self.types.is_proper(bound)).collect::<TypeList>()
            });
            let (lower, upper) = (self.types.union(lowers), self.types.meet(&uppers));
            if !uppers.is_empty() && !self.types.is_subtype(upper, lower) {
                choices.push((input, upper));
            }
        }
        choices
    }

    /// Checks the lambda and takes it all back. Probes do not nest, so that they cannot multiply.
    fn can_resume(&mut self, waiting: &Waiting, problem: &Problem, choices: &[(UnknownId, TypeId)]) -> bool {
        let (snapshot, errors) = (self.solver.snapshot(), self.error_count);
        let (records, captures) = (self.oversight.records.take(), self.captures.clone());
        let class_counts = self.local_class_counts.clone();
        self.is_probing = true;
        let succeeds = self.silently(|program| {
            program.resume_with(waiting, &mut problem.clone(), choices).is_ok() && program.error_count == errors
        });
        self.is_probing = false;
        (self.oversight.records, self.captures, self.local_class_counts) = (records, captures, class_counts);
        waiting.forget_body();
        self.solver.roll_back(snapshot);
        succeeds
    }

    fn resume_with(
        &mut self,
        waiting: &Waiting,
        problem: &mut Problem,
        choices: &[(UnknownId, TypeId)],
    ) -> Result<(), Failure> {
        for &(unknown, value) in choices {
            self.solver.assign(&mut self.types, unknown, value)?;
        }
        self.solver.solve_some(&mut self.types, &waiting.inputs, &problem.unknowns)?;
        self.resume_function(waiting, problem)
    }
}

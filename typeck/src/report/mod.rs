//! Puts faults into words. Each report says what is wrong, why, and what to try.
//!
//! Invariant: one mistake gives one error. Whatever has an error in it already fits everywhere, and a
//! place gets each code once.

mod bounds;
mod budget;
mod calls;
mod classes;
mod conversions;
mod cures;
mod functions;
mod inference;
mod jdk;
mod members;
mod mismatch;
mod names;
mod narrower;
mod provenance;
mod spelling;
mod step;
mod writer;

pub(crate) use provenance::{CallSite, Provenance};
pub(crate) use writer::Explanation;

use crate::Program;
use jl5_lang::Diagnostic;

impl Program {
    pub fn report(&mut self, mut diagnostic: Diagnostic) {
        self.credit_strategy(&mut diagnostic);
        if diagnostic.is_error() {
            self.error_count += 1;
        }
        // Once the budget is gone all answers are wrong, and `with_budget` says why.
        if !self.types.is_exhausted() && self.reported.insert((diagnostic.primary.span, diagnostic.code)) {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Runs `work`, and takes back what it reports.
    pub(crate) fn silently<T>(&mut self, work: impl FnOnce(&mut Program) -> T) -> T {
        let (count, errors) = (self.diagnostics.len(), self.error_count);
        let result = work(self);
        for diagnostic in self.diagnostics.drain(count..) {
            self.reported.remove(&(diagnostic.primary.span, diagnostic.code));
        }
        self.error_count = errors;
        result
    }
}

//! The limit on work for one statement or declaration, and its error.

use crate::Program;
use crate::calculus::{MAX_TYPE_DEPTH, MAX_TYPE_SIZE, WORK_BUDGET};
use jl5_lang::{Code, Diagnostic, Span};

impl Program {
    /// Runs `work` on a fresh budget, and reports at `span` if that runs out.
    pub(crate) fn with_budget<T>(&mut self, span: Span, work: impl FnOnce(&mut Program) -> T) -> T {
        if self.types.is_exhausted() {
            return work(self);
        }
        self.renew_budget();
        let result = work(self);
        if self.types.is_exhausted() {
            self.exhaustions += 1;
            self.types.refuel(self.budget());
            let diagnostic = Diagnostic::new(Code::TooComplex, span, "the types here are too complex to check")
                .note(format!("a type may have {MAX_TYPE_SIZE} parts on {MAX_TYPE_DEPTH} levels, and one inference may take {WORK_BUDGET} steps"))
                .help("write some of the type arguments, or split this up with variables of declared type");
            self.report(diagnostic);
        }
        result
    }

    /// Starts the budget anew after a piece of work has ended within it.
    pub fn renew_budget(&mut self) {
        if !self.types.is_exhausted() {
            self.types.refuel(self.budget());
        }
    }

    /// Halves each time it runs out, so that a program full of such places is still refused promptly.
    fn budget(&self) -> u32 {
        WORK_BUDGET >> self.exhaustions.min(9)
    }
}

//! The limit on work for one statement or declaration, and its error.

use crate::Declarations;
use crate::calculus::{MAX_TYPE_DEPTH, MAX_TYPE_SIZE, WORK_BUDGET};
use jl5_lang::{Code, Diagnostic, Span};

/// Stands for a budget that had steps left when it began.
pub(crate) struct Budget;

impl Declarations {
    /// Runs `work` on a fresh budget, and reports at `span` if that runs out.
    pub(crate) fn with_budget<T>(&mut self, span: Span, work: impl FnOnce(&mut Self) -> T) -> T {
        let budget = self.begin_budget();
        let result = work(self);
        self.end_budget(budget, span);
        result
    }

    /// Nothing if an outer budget is gone already, which is then the one to report.
    pub(crate) fn begin_budget(&mut self) -> Option<Budget> {
        self.renew_budget();
        (!self.types.is_exhausted()).then_some(Budget)
    }

    pub(crate) fn end_budget(&mut self, budget: Option<Budget>, span: Span) {
        if budget.is_some() && self.types.is_exhausted() {
            self.exhaustions += 1;
            self.types.refuel(self.budget());
            let diagnostic = Diagnostic::new(Code::TooComplex, span, "the types here are too complex to check")
                .note(format!("a type may have {MAX_TYPE_SIZE} parts on {MAX_TYPE_DEPTH} levels, and one inference may take {WORK_BUDGET} steps"))
                .help("write some of the type arguments, or split this up with variables of declared type");
            self.report(diagnostic);
        }
    }

    /// Runs `work`, on which no verdict depends, so that running out of budget is no fault.
    pub(crate) fn on_spare_budget<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let budget = self.begin_budget();
        let result = work(self);
        if budget.is_some() {
            self.types.refuel(self.budget());
        }
        result
    }

    pub(crate) fn has_run_out(&self) -> bool {
        self.exhaustions > 0
    }

    /// Grants the full number of errors and of budgets anew.
    pub(crate) fn renew_limits(&mut self) {
        self.exhaustions = 0;
        self.log.renew_limit();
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

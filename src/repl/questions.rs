//! `:type`, `:subtype` and `:explain`.
//!
//! Invariant: a question runs nothing and defines nothing.

use super::{Progress, Turn};
use crate::inference::Call;
use crate::types::{Queries, Truth};
use crate::{Code, Diagnostic, Span};
use jl5_lang::ast::Snippet;
use jl5_typeck::calculus::WORK_BUDGET;
use std::cell::RefCell;
use std::rc::Rc;

/// A failed search can be very long, and its start says the most.
const MAX_STEPS: usize = 60;

impl Turn<'_> {
    pub(super) fn show_type(&mut self, span: Span) -> Progress {
        let snippet = self.expression(span)?;
        let checked = self.session.check(&snippet, span);
        self.report_checker()?;
        self.say(&self.session.program.types.show_list(checked.result.as_slice()));
        Ok(())
    }

    pub(super) fn subtype(&mut self, span: Span) -> Progress {
        let parsed = jl5_lang::parse_constraint(span.file, &self.isolated(span));
        let (sub, sup) = parsed.map_err(|diagnostics| self.refuse(&diagnostics))?;
        let types = self.session.program.resolve_at_prompt(&self.session.scope, [&sub, &sup], span);
        self.report_checker()?;
        let calculus = &mut self.session.program.types;
        let holds = calculus.is_subtype(types[0], types[1]);
        if calculus.refuel(WORK_BUDGET) {
            return Err(self.fail("these types are too complex to compare"));
        }
        let lender = RefCell::new(&mut self.session.program);
        let [sub, sup] = types.map(|ty| Queries::new(&lender).ty(ty));
        let mut text = if holds {
            format!("yes: {sub} is a subtype of {sup}")
        } else {
            format!("no: {sub} is not a subtype of {sup}")
        };
        // Tracing does without the cache, so it can run out of budget where the question did not.
        let derivation = Some(sub.derive(sup)).filter(|derivation| (derivation.truth() == Truth::Holds) == holds);
        let steps = derivation.map_or_else(|| "…".to_owned(), |derivation| derivation.without_dead_ends().to_string());
        text.extend(steps.lines().take(MAX_STEPS).map(|step| format!("\n  {step}")));
        text.extend(steps.lines().nth(MAX_STEPS).map(|_| "\n  …"));
        self.say(&text);
        Ok(())
    }

    pub(super) fn explain(&mut self, span: Span) -> Progress {
        let snippet = self.expression(span)?;
        self.session.program.record_calls();
        let checked = self.session.check(&snippet, span);
        let (records, diagnostics) = (self.session.program.take_calls(), self.session.program.take_diagnostics());
        let lender = RefCell::new(&mut self.session.program);
        let calls = records.into_iter().map(|record| Call::new(Queries::new(&lender), Rc::new(record)));
        let texts: Vec<String> = calls.filter_map(|call| Some(call.inference()?.to_string())).collect();
        if !texts.is_empty() {
            self.say(&texts.join("\n"));
        }
        self.report(&diagnostics)?;
        if texts.is_empty() {
            let ty = self.session.program.types.show_list(checked.result.as_slice());
            self.say(&format!("no call here infers type arguments; the type is {ty}"));
        }
        Ok(())
    }

    fn expression(&mut self, span: Span) -> Progress<Snippet> {
        match jl5_lang::parse_snippet(span.file, &self.isolated(span)) {
            Ok(snippet) if snippet.items.is_empty() && snippet.result.is_some() => Ok(snippet),
            Ok(_) => Err(self.refuse(&[Diagnostic::new(Code::Syntax, span, "this command needs one expression")])),
            Err(error) => Err(self.refuse(&error.diagnostics)),
        }
    }
}

//! Puts faults into words and edits. Each report says what is wrong, why, and what to try.
//!
//! Invariant: a report reads declarations, faults and syntax nodes, and never source text; nothing that it does
//! changes a verdict. One mistake gives one error: whatever has an error in it fits everywhere, and a place
//! gets each code once.

mod bounds;
mod calls;
mod classes;
mod conversions;
mod creation;
mod cures;
mod draft;
mod exprs;
mod functions;
mod idioms;
mod inference;
mod jdk;
mod members;
mod mending;
mod mismatch;
mod names;
mod narrower;
mod operators;
mod patterns;
mod provenance;
mod renaming;
mod signature;
mod spelling;
mod step;
mod stmts;
mod unchecked;
mod unsound;
mod writable;
mod writer;

pub(crate) use draft::Draft;

use crate::Declarations;
use crate::env::{Env, UnitId};
use crate::fault::{Context, Earlier, Fault, Log, Logged, Provenance, Refusal, StrategyChoice, Unknowns};
use crate::limits::MAX_REPORTS;
use crate::syntax::Syntax;
use jl5_lang::{Code, Severity, Span};
use rustc_hash::FxHashSet;
use writer::{Explanation, Names};

/// What all reports on one program read.
#[derive(Clone, Copy)]
pub(crate) struct Evidence<'a> {
    pub provenance: &'a Provenance,
    pub syntax: Syntax<'a>,
}

/// Words one fault. It has the declarations for itself only because a question may intern a type or load a class.
struct Reporter<'a> {
    decls: &'a mut Declarations,
    provenance: &'a Provenance,
    syntax: Syntax<'a>,
    /// Where the fault is, and what is in scope there.
    span: Span,
    env: Env,
    unknowns: Unknowns,
    earlier: Earlier,
    out: Explanation,
    names: Names,
}

/// Takes the faults out of the log, and words those that are not echoes of others, in source order.
pub(crate) fn word_faults(decls: &mut Declarations, evidence: Evidence<'_>) -> Vec<Draft> {
    let (faults, mut earlier) = decls.log_mut().take_faults();
    let mut seen = FxHashSet::default();
    let mut drafts = Vec::new();
    for Logged { span, fault, mut context } in faults {
        let (is_error, choice) = (fault.is_error(), context.as_mut().and_then(|context| context.choice.take()));
        let draft = with_reporter(decls, evidence, span, context, |reporter| {
            reporter.earlier = earlier;
            let draft = reporter.word(fault)?;
            Some(reporter.credit(draft, choice))
        });
        drafts.extend(draft.filter(|draft| seen.insert((draft.span(), draft.code()))));
        earlier = if is_error { Earlier::Errors } else { earlier };
    }
    drafts.sort_by_key(|draft| (draft.span().file, draft.span().start));
    let mut counts = [0, 0];
    drafts.retain(|draft| {
        let count = &mut counts[usize::from(draft.code().severity() == Severity::Error)];
        *count += 1;
        *count <= MAX_REPORTS
    });
    drafts
}

/// Why the call at `span` was refused, in one line.
pub(crate) fn word_refusal(decls: &mut Declarations, evidence: Evidence<'_>, span: Span, refusal: Refusal) -> String {
    match refusal {
        Refusal::Ambiguous => "another overload fits equally well".to_owned(),
        Refusal::Misfit(failure, context) => {
            with_reporter(decls, evidence, span, Some(context), |reporter| reporter.explain(failure, None).headline)
        }
    }
}

/// Runs `work` on a budget and a log of its own.
fn with_reporter<T>(
    decls: &mut Declarations,
    Evidence { provenance, syntax }: Evidence<'_>,
    span: Span,
    context: Option<Box<Context>>,
    work: impl FnOnce(&mut Reporter<'_>) -> T,
) -> T {
    let (env, unknowns) = match context {
        Some(context) => (context.scope, context.unknowns),
        None => (decls.env_at(span).unwrap_or(Env::new(UnitId(0), true)), Unknowns::default()),
    };
    let report = |decls: &mut Declarations| {
        let (out, names, earlier) = (Explanation::new(Code::Mismatch), Names::default(), Earlier::Errors);
        decls.on_spare_budget(|decls| {
            work(&mut Reporter { decls, provenance, syntax, span, env, unknowns, earlier, out, names })
        })
    };
    decls.with_log(Log::default(), report).0
}

impl Reporter<'_> {
    /// Nothing if the fault only follows from another.
    fn word(&mut self, fault: Fault) -> Option<Draft> {
        let draft = match fault {
            Fault::Worded(worded) => {
                let cures: Vec<_> = worded.cures.into_iter().filter_map(|cure| self.mend(cure)).collect();
                return Some(Draft::from(worded.diagnostic).with_first(cures));
            }
            Fault::Unchecked(fault) => return Some(self.unchecked(fault)),
            Fault::MixedBoxes(fault) => return Some(self.mixed_boxes(fault)),
            Fault::Unsound(fault) => return Some(self.unsound(fault)),
            Fault::Name(fault) => self.name_fault(fault)?,
            Fault::Value(fault) => self.value_fault(fault)?,
            Fault::Call(fault) => self.call_fault(fault)?,
            Fault::Expr(fault) => self.expr_fault(fault),
            Fault::Creation(fault) => self.creation_fault(fault),
            Fault::Pattern(fault) => self.pattern_fault(fault),
            Fault::Stmt(fault) => self.stmt_fault(fault),
        };
        Some(draft.with_first(self.cure_fold()))
    }

    /// Adds to a type error within a call which type arguments a strategy chose for it, as nobody wrote them.
    fn credit(&self, draft: Draft, choice: Option<StrategyChoice>) -> Draft {
        let is_within = |choice: &StrategyChoice| choice.call.contains(draft.span());
        let Some(choice) =
            choice.filter(is_within).filter(|_| matches!(draft.code(), Code::Mismatch | Code::OutOfBounds))
        else {
            return draft;
        };
        let types = &self.decls.types;
        let show = |&(param, value): &_| format!("`{} = {}`", types.var_def(param).name, types.show(value));
        let values: Vec<String> = choice.values.iter().map(show).collect();
        draft.note(format!("inference by `{}` chose {}", choice.strategy, values.join(", ")))
    }

    /// Starts a report at the fault's own place.
    fn draft(&self, code: Code, message: impl Into<String>) -> Draft {
        Draft::new(code, self.span, message)
    }
}

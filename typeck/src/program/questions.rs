//! Answers the questions of hosts that need a check.
//!
//! Invariant: each is a check that is dropped, so a question leaves the program as it was.

use super::Program;
use crate::calculus::{ClassId, TypeId};
use crate::check::{self, Batch, Findings, Oversight};
use crate::fault::{Log, Provenance};
use crate::report::{self, Draft, Evidence};
use crate::symbols::MethodId;
use crate::syntax::Syntax;
use crate::{CallRecord, Declarations, Tables};
use jl5_lang::{Diagnostic, Origin};

/// What a check of some code says about it. Flow is not followed, and no fix is tried.
pub struct Inspection {
    pub tables: Tables,
    pub diagnostics: Vec<Diagnostic>,
}

/// Reads a type as if it stood at the top of the user's first file.
pub fn read_type(decls: &mut Declarations, text: &str) -> Result<TypeId, Vec<Diagnostic>> {
    let file = decls.sources.add("type", text.to_owned(), Origin::Library);
    let written = jl5_lang::parse_type(file, text)?;
    let env = decls.host_env().ok_or_else(Vec::new)?;
    let read = |decls: &mut Declarations| {
        let ty = decls.with_budget(written.span, |decls| decls.resolve_value_type(&written, &env));
        let evidence = Evidence { provenance: &Provenance::default(), syntax: Syntax::Files(&[]) };
        if decls.has_errors() { Err(untried(report::word_faults(decls, evidence))) } else { Ok(ty) }
    };
    decls.with_log(Log::default(), read).0
}

impl Program {
    /// What would be inferred for `method` on arguments of these types, in an assignment to `expected`.
    pub fn ask_call(&mut self, method: MethodId, args: &[TypeId], expected: Option<TypeId>) -> Option<CallRecord> {
        let record = check::ask_call(&mut self.decls, &mut self.oversight, method, args, expected)?;
        Some(self.word_record(record))
    }

    pub fn inspect_method(&mut self, method: MethodId) -> Inspection {
        self.decls.signature(method);
        self.inspect(|batch| batch.check_method(method))
    }

    pub fn inspect_initializers(&mut self, class: ClassId) -> Inspection {
        self.decls.resolve_members(class);
        self.inspect(|batch| batch.check_initializers(class))
    }

    fn inspect(&mut self, work: impl FnOnce(&mut Batch<'_>)) -> Inspection {
        let (drafts, mut log) = self.decls.with_log(Log::with_tables(), |decls| {
            let mut found = Findings::default();
            work(&mut Batch::new(decls, &mut Oversight::default(), &mut found));
            report::word_faults(decls, Evidence { provenance: &found.provenance, syntax: Syntax::Files(&self.files) })
        });
        Inspection { tables: log.tables().map(std::mem::take).unwrap_or_default(), diagnostics: untried(drafts) }
    }
}

fn untried(drafts: Vec<Draft>) -> Vec<Diagnostic> {
    drafts.into_iter().map(|draft| draft.finish(|_| false)).collect()
}

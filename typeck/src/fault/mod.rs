//! What is wrong with a program, as data. Declarations and the body checker log faults, and `report` words them.

mod inference;
mod kinds;
mod patterns;
mod provenance;
mod worded;

pub(crate) use inference::*;
pub use inference::{Origin, Role};
pub(crate) use kinds::*;
pub(crate) use provenance::{InferredUnion, Provenance};
pub(crate) use worded::{Cure, WithCures, Worded};

use crate::env::Env;
use crate::limits::MAX_REPORTS;
use crate::tables::{Meant, Tables};
use jl5_lang::Span;
pub(crate) use patterns::{Missing, PatternFault, Values};

/// A fault and its place.
pub(crate) struct Logged {
    pub span: Span,
    pub fault: Fault,
    /// Present for an error in a body.
    pub context: Option<Box<Context>>,
}

/// What the checker knew when it met a fault.
pub(crate) struct Context {
    pub scope: Env,
    pub unknowns: Unknowns,
    pub choice: Option<StrategyChoice>,
}

/// The faults of one piece of work, and its tables if those were asked for.
#[derive(Default)]
pub(crate) struct Log {
    faults: Vec<Logged>,
    /// Of all errors, also those that have been taken.
    error_places: Vec<Span>,
    /// How often an error, logged here or not, has left a part out of the tree.
    holes: usize,
    /// The holes that count towards the limit, also those of the logs around this one.
    spent: usize,
    tables: Option<Box<Tables>>,
}

impl Log {
    pub fn with_tables() -> Log {
        Log { tables: Some(Box::default()), ..Log::default() }
    }

    /// An empty log for a part of this one's work.
    pub fn branch(&self) -> Log {
        Log { spent: self.spent, tables: self.tables.as_ref().map(|_| Box::default()), ..Log::default() }
    }

    /// Keeps what a branch has logged.
    pub fn merge(&mut self, mut branch: Log) {
        self.faults.append(&mut branch.faults);
        self.error_places.append(&mut branch.error_places);
        self.holes += branch.holes;
        self.spent += branch.holes;
        if let Some((tables, more)) = self.tables.as_mut().zip(branch.tables) {
            tables.append(*more);
        }
    }

    pub fn add(&mut self, span: Span, fault: Fault, context: Option<Box<Context>>) {
        if fault.is_error() {
            self.error_places.push(span);
        }
        if fault.leaves_hole() {
            self.add_hole();
        }
        self.faults.push(Logged { span, fault, context });
    }

    /// Notes a part that could not be checked because of an error that is logged elsewhere.
    pub fn add_hole(&mut self) {
        self.holes += 1;
        self.spent += 1;
    }

    pub fn holes(&self) -> usize {
        self.holes
    }

    pub fn has_errors(&self) -> bool {
        self.holes > 0 || !self.error_places.is_empty()
    }

    pub fn error_count(&self) -> usize {
        self.error_places.len()
    }

    pub fn has_error_within(&self, span: Span) -> bool {
        self.error_places.iter().any(|&place| span.contains(place))
    }

    pub fn is_full(&self) -> bool {
        self.spent >= MAX_REPORTS
    }

    pub fn renew_limit(&mut self) {
        self.spent = 0;
    }

    /// Also tells whether an error came before them.
    pub fn take_faults(&mut self) -> (Vec<Logged>, Earlier) {
        let faults = std::mem::take(&mut self.faults);
        let own = faults.iter().filter(|logged| logged.fault.is_error()).count();
        (faults, if self.error_places.len() > own { Earlier::Errors } else { Earlier::Nothing })
    }

    pub fn tables(&mut self) -> Option<&mut Tables> {
        self.tables.as_deref_mut()
    }

    pub fn mention(&mut self, name: Span, meant: Meant) {
        if let Some(tables) = self.tables() {
            tables.add_definition(name, meant);
        }
    }
}

/// What was reported before some faults.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Earlier {
    Nothing,
    Errors,
}

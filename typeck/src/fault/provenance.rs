//! Where the captures and inferred unions of a body come from.
//!
//! Invariant: only reports read this, so no verdict depends on it.

use super::CallSite;
use crate::calculus::TypeList;
use jl5_lang::Span;
use smallvec::SmallVec;

#[derive(Default)]
pub(crate) struct Provenance {
    /// For an expression whose type was captured: the written types that may hold the wildcard.
    pub captures: Vec<(Span, SmallVec<[Span; 2]>)>,
    pub unions: Vec<InferredUnion>,
    /// The calls with a type argument that no value bounded.
    pub unguided: Vec<CallSite>,
}

impl Provenance {
    pub fn append(&mut self, mut other: Provenance) {
        self.captures.append(&mut other.captures);
        self.unions.append(&mut other.unions);
        self.unguided.append(&mut other.unguided);
    }
}

#[derive(Clone)]
pub(crate) struct InferredUnion {
    pub call: CallSite,
    pub type_args: TypeList,
    pub index: usize,
    /// What any other choice would have had to lie below.
    pub limits: TypeList,
}

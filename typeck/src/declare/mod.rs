//! Turns declarations into symbols, a step at a time and only on demand: a class is declared, then
//! linked to its parents, then given its bounds and supertypes; its members and their types come later.
//!
//! Invariant: the calculus is asked nothing while a header is half resolved. Checks that need it wait
//! in [`Deferred`].

mod classes;
mod deferred;
mod downcast;
mod header;
mod members;
mod overlap;
mod signatures;

pub(crate) use deferred::{Deferred, Obligation};
pub(crate) use downcast::FalseDowncast;
pub(crate) use signatures::suppresses_unchecked;

//! What both back ends need to know beyond the typed tree, decided once.
//!
//! The checker has already erased types, found the method that implements each call, and planned each match.
//!
//! Invariant: nothing here knows the IR or a class file.

mod captures;
mod concat;
mod lambdas;
mod switches;
mod types;

pub(crate) use captures::{Capture, Captures, KeepsOuter};
pub(crate) use concat::{Part, concatenation};
pub(crate) use lambdas::{LambdaNumbers, lambda_interfaces, lambda_name};
pub(crate) use switches::{by_hash, number_labels, string_labels};
pub(crate) use types::{Variables, argument_check, array_view, is_below, reify};

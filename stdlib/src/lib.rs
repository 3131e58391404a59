//! The class library of jl5, embedded as source text.
//!
//! Invariant: each file declares exactly one top-level class, named as the file is.

/// The source of one top-level library class.
#[derive(Debug)]
pub struct File {
    /// The dotted package name.
    pub package: &'static str,
    /// The simple name of the class.
    pub class: &'static str,
    /// The source text.
    pub text: &'static str,
}

/// Every file, sorted by package and then by class.
pub static FILES: &[File] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

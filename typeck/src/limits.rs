//! Limits on declarations and on reports. Those on types and on inference belong to the calculus.

/// How many classes and interfaces may lie on one path from a class up to `Object`.
pub(crate) const MAX_INHERITANCE_DEPTH: u32 = 1_000;

/// How many methods of one name, or constructors, a class may declare. Each call tries them all.
pub(crate) const MAX_OVERLOADS: usize = 1_000;

/// How many parameters a method or constructor may have, or components a record. The same as in Java.
pub(crate) const MAX_PARAMETERS: usize = 255;

/// Checking stops after this many errors, and further warnings are dropped after this many of those.
pub(crate) const MAX_REPORTS: usize = 500;

/// Checking stops once the work budget has run out this often.
pub(crate) const MAX_EXHAUSTIONS: u32 = 10;

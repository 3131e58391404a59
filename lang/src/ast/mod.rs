//! The syntax tree: what was written, with nothing resolved or desugared.
//!
//! Declarations sit behind `Arc` so that the checker can keep them and read their bodies later.

mod annotation;
mod decl;
mod drop;
mod expr;
mod module;
mod pattern;
mod snippet;
mod stmt;
mod ty;
mod walk;

pub use annotation::*;
pub use decl::*;
pub use expr::*;
pub use module::*;
pub use pattern::*;
pub use snippet::*;
pub use stmt::*;
pub use ty::*;
pub use walk::Node;

use crate::Span;

/// The text of an identifier, with Unicode escapes decoded.
pub type Name = smol_str::SmolStr;

/// An identifier and its place.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ident {
    pub name: Name,
    pub span: Span,
}

impl Ident {
    /// Whether this stands for a name that was left out after `.` or `::`, which has been reported.
    /// Its text is empty, and so is its span, which lies just after that sign.
    pub fn is_missing(&self) -> bool {
        self.span.start == self.span.end
    }

    /// Whether this is `_`, which declares a variable that cannot be used.
    pub fn is_unnamed(&self) -> bool {
        self.name == "_"
    }
}

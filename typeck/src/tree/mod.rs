//! The typed tree: every name resolved, every call chosen, every change of representation spelled out.
//!
//! Invariant: an operand has the type that its place wants, up to subtyping. Boxing, unboxing and
//! primitive conversions are [`ExprKind::Convert`] nodes; a reference that widens gets no node.

mod code;
mod constant;
mod expr;
mod stmt;
mod walk;

pub(crate) use code::Code;
pub use constant::Constant;
pub use expr::*;
pub use jl5_lang::ast::{BinaryOp, UnaryOp};
pub use stmt::*;
pub use walk::Node;

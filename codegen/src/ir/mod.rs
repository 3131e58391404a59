//! The erased IR: a typed control-flow graph in SSA form, with block parameters.
//!
//! Invariant: nothing is checked implicitly. Every null, bounds, cast, store, divisor and class
//! initialisation check is an instruction of its own, and [`verify`] checks the types.
//!
//! A [`Program`] only grows: ids stay valid, and a class's fields and a function's body never change
//! once they have run.

mod builder;
mod code;
mod graph;
mod ids;
pub mod kernel;
mod known;
mod native;
mod op;
mod print;
mod program;
mod ssa;
mod types;
mod verify;

pub use builder::{Builder, Var};
pub use code::{BasicBlock, Code, Edge, Inst, Site, Terminator};
pub use graph::Graph;
pub use ids::{Block, ClassId, FieldId, FuncId, Id, Pos, SelectorId, StaticId, StringId, Table, Value};
pub use known::{Fault, Known, KnownClass, KnownField};
pub use native::{Intrinsic, Native, NativeError};
pub use op::{BinaryOp, Comparison, Constant, Op};
pub use program::{Body, Class, ClassFlags, Field, Function, Program, Selector, Signature, Static};
pub(crate) use ssa::Variables;
pub use types::{Type, TypeKind};
pub use verify::{VerifyError, verify, verify_code};

//! The type calculus of Smith and Cartwright, *Java Type Inference Is Broken: Can We Fix It?*, §3.
//!
//! Knows no syntax tree and no source positions, and can be used alone. Section numbers are the
//! paper's; "the thesis" is Smith's *Completing the Java Type System*.

mod capture;
mod choose;
mod display;
mod erase;
mod formula;
pub mod java;
pub mod java5;
mod join;
mod journal;
mod lattice;
mod project;
mod rule;
mod solver;
mod subst;
mod subtype;
mod table;
mod termination;
mod types;
pub mod unify;
mod unite;
mod wellformed;

pub use formula::{Bound, Formula, Side};
pub use jl5_lang::ast::{Name, Primitive};
pub use journal::{Fork, Requirement};
pub use rule::{Outcome, Rule, Step};
pub use solver::{Conflict, Fact, Snapshot, Solver};
pub use subst::Subst;
pub use table::{ClassDef, ClassId, VarDef, VarId};
pub use types::{List, MAX_TYPE_DEPTH, MAX_TYPE_SIZE, System, Type, TypeId, TypeList, Types, UnknownId, WORK_BUDGET};
pub use unite::ThroughUnion;
pub use wellformed::IllFormed;

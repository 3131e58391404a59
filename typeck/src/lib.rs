//! The type calculus of jl5, and the checker that turns syntax trees into typed trees with it.

pub mod calculus;
mod check;
mod constraints;
mod declare;
mod env;
mod flow;
mod inherit;
mod known;
mod limits;
mod program;
mod query;
mod report;
mod resolve;
mod rules;
pub mod symbols;
pub mod tree;

pub use check::prompt::{CheckedSnippet, Definition, PromptScope, PromptStep, Shown};
pub use check::{CallRecord, Origin, Role, Strategy, StrategyProblem, Trace, Verdict};
pub use constraints::Constraints;
pub use known::Known;
pub use program::{LibraryFile, Program};

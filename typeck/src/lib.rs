//! The type calculus of jl5, and the checker that turns syntax trees into typed trees with it.
//!
//! `docs/architecture.md` says what each part may touch.

pub mod annotation;
pub mod calculus;
mod check;
mod declare;
pub mod description;
mod env;
mod fault;
mod flow;
mod library;
mod limits;
mod program;
mod report;
mod rules;
mod syntax;
mod tables;
pub mod tree;

pub use check::{CallRecord, PromptStep, Shown, Strategy, StrategyProblem, Trace, Verdict};
pub use declare::{Constraints, Declarations, Definition, Known, Launch, PromptScope, SourcePath, symbols};

pub use fault::{Origin, Role};
pub use library::{Library, LibraryFile, Module};
pub use program::{CheckedSnippet, Inspection, Program, read_type};
pub use tables::{Meant, Tables};

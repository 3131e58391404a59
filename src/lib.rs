//! jl5 is Java with the type system finished: lower-bounded type parameters, first-class
//! intersections and unions, a null type, and sound inference.
//!
//! ```
//! use jl5::{Compiler, RunOptions, Streams};
//!
//! let text = r#"class Main {
//!     static <T super Integer> T answer() { return 42; }
//!     public static void main(String[] args) { System.out.print(Main.<Number>answer()); }
//! }"#;
//! let program = Compiler::new().source("Main.jl5", text).check().compile(None).unwrap();
//! let (streams, output, _) = Streams::captured(Vec::new());
//! assert_eq!(program.run(&RunOptions::default(), streams).status(), 0);
//! assert_eq!(output.take(), b"42");
//! ```
//!
//! | To | Start at |
//! |---|---|
//! | Check, run or build a program | [`Compiler`] |
//! | Write a jar, or run on the JVM | [`Checked::compile_classes`] |
//! | Watch, rewrite or refuse a program as it is compiled | [`Plugin`] |
//! | Infer type arguments in another way | [`inference::Strategy`] |
//! | Change source files, all or none | [`Rewrite`] |
//! | Ask whether `S <: T`, or what is inferred | [`Calculus`] |
//! | Ask which types could stand somewhere | [`Unification`] |

#![deny(missing_docs)]

mod calculus;
mod checked;
mod class_path;
mod classes;
mod compiler;
mod guide;
pub mod inference;
mod inputs;
mod parsing;
pub mod plugin;
#[cfg(native)]
mod program;
#[cfg(native)]
mod repl;
mod rewrite;
pub mod types;
mod unify;

pub use calculus::Calculus;
pub use checked::{Checked, CompileError};
pub use class_path::ClassPath;
pub use classes::{ClassOptions, Classes, JavaCommand, Main, installed_release};
pub use compiler::Compiler;
pub use guide::CodeGuide;
pub use inputs::{InputFile, ReadError};
#[cfg(native)]
pub use jl5_codegen::Optimization;
pub use jl5_codegen::destination::BuildError;
pub use jl5_codegen::jvm::ClassFile;
pub use jl5_lang::{
    Code, Diagnostic, Edit, Encoding, FileId, Fix, Format, Label, Position, Severity, SourceFile, Sources, Span,
    Unencodable, printable,
};
#[cfg(native)]
pub use jl5_runtime::{Capture, Frame, Outcome, Streams, Uncaught};
pub use jl5_typeck::calculus::System;
pub use plugin::Plugin;
#[cfg(native)]
pub use program::{Program, RunOptions};
#[cfg(native)]
pub use repl::{Repl, Reply};
pub use rewrite::{Rewrite, WriteError};
pub use unify::{Unification, Unifier, Unifiers, UnifyError, UnifyErrorKind};

/// Has the manual's examples run as tests.
#[cfg(doctest)]
#[doc = include_str!("../docs/plugins.md")]
struct Manual;

const DEEP_STACK: usize = 256 << 20;

/// Runs `work` on a stack that is deep enough for the deepest tree that the parser lets through.
/// Only the part that is used gets memory.
fn on_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(DEEP_STACK - (16 << 20), DEEP_STACK, work)
}

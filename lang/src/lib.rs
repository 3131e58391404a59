//! Sources, syntax and diagnostics of jl5. Knows nothing of types.

pub mod ast;
mod code;
mod diagnostic;
mod parse;
mod source;

pub use code::Code;
pub use diagnostic::{Diagnostic, Label, Severity};
pub use parse::{Bodies, parse_block, parse_file};
pub use source::{FileId, Origin, Position, SourceFile, Sources, Span};

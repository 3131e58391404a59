//! Sources, syntax and diagnostics of jl5. Knows nothing of types.

pub mod ast;
mod code;
mod diagnostic;
mod encoding;
mod fix;
mod grammar;
mod lexer;
pub mod limits;
mod mend;
mod parse;
mod render;
mod source;

pub use code::Code;
pub use diagnostic::{Diagnostic, Label, Severity};
pub use encoding::{Encoding, Unencodable};
pub use fix::{Edit, Fix};
pub use parse::{Bodies, SnippetError, parse_block, parse_constraint, parse_file, parse_snippet, parse_type};
pub use render::{Format, printable};
pub use source::{FileId, Origin, Position, SourceFile, Sources, Span};

//! Limits on source text. Past one, the parser reports [`Code::TooLarge`]
//! and yields an empty tree, so later phases may rely on them.

use crate::{Code, Diagnostic, Span};

/// The size of one file, in bytes of UTF-8.
pub const MAX_FILE_BYTES: usize = 64 << 20;

/// The number of tokens in one file.
pub const MAX_TOKENS: usize = 10_000_000;

/// How many brackets may be open at once, and how deep a written type may be.
pub const MAX_NESTING: usize = 1_000;

/// The depth of the syntax tree. Each operator, call or `else if` of a chain adds one level.
pub const MAX_DEPTH: usize = 10_000;

/// How many tokens a file's declarations such as `T a, b` may repeat, counting `T` once for each later name.
pub const MAX_REPEATED_TOKENS: usize = 1_000_000;

/// After this many syntax errors the rest of a file is not read.
pub const MAX_SYNTAX_ERRORS: usize = 100;

pub(crate) fn file_too_large(span: Span) -> Diagnostic {
    Diagnostic::new(Code::TooLarge, span, format!("this file is larger than {} MiB", MAX_FILE_BYTES >> 20))
        .help("split it into several files")
}

//! Entry points of the parser.

use crate::{Diagnostic, FileId, Span, ast};

/// Whether method and constructor bodies are parsed now or left for [`parse_block`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bodies {
    Parse,
    Skip,
}

/// Parses a whole file. Syntax errors leave a partial tree.
pub fn parse_file(file: FileId, text: &str, bodies: Bodies) -> (ast::File, Vec<Diagnostic>) {
    unimplemented!("{file:?} {text} {bodies:?}")
}

/// Parses a body that [`Bodies::Skip`] left out. `text` is the whole file.
pub fn parse_block(span: Span, text: &str) -> (ast::Block, Vec<Diagnostic>) {
    unimplemented!("{span:?} {text}")
}

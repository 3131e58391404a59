//! Entry points of the parser. Each gives its diagnostics in source order.

use crate::grammar::{self, Entry, Outcome};
use crate::{Diagnostic, FileId, Span, ast, mend};

/// Whether method and constructor bodies are parsed now or left for [`parse_block`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bodies {
    /// Parses everything.
    Parse,
    /// Leaves out the bodies in top-level and member classes, but not those within initialisers and enum constants.
    Skip,
}

/// Parses a whole file. Syntax errors leave a partial tree.
pub fn parse_file(file: FileId, text: &str, bodies: Bodies) -> (ast::File, Vec<Diagnostic>) {
    let outcome = run(text, whole(file, text), bodies, |grammar| &grammar.file);
    (outcome.tree.unwrap_or_else(|| ast::File::empty(file)), outcome.diagnostics)
}

/// Parses a body that [`Bodies::Skip`] left out. `text` is the whole file.
pub fn parse_block(span: Span, text: &str) -> (ast::Block, Vec<Diagnostic>) {
    let body = text.get(span.start as usize..span.end as usize).unwrap_or_default();
    let outcome = run(body, span, Bodies::Parse, |grammar| &grammar.block);
    (outcome.tree.unwrap_or(ast::Block { stmts: Vec::new(), span }), outcome.diagnostics)
}

/// Parses a text that is one type, such as `List<? super T> | null`.
pub fn parse_type(file: FileId, text: &str) -> Result<ast::Type, Vec<Diagnostic>> {
    flawless(parse_all(file, text, |grammar| &grammar.ty))
}

/// Parses `S <: T` into `S` and `T`. Either may be a wildcard.
pub fn parse_constraint(file: FileId, text: &str) -> Result<(ast::Type, ast::Type), Vec<Diagnostic>> {
    flawless(parse_all(file, text, |grammar| &grammar.constraint))
}

/// Why [`parse_snippet`] gave no tree.
#[derive(Clone, Debug)]
pub struct SnippetError {
    /// Whether the next line belongs to the text: it could complete it, or a brace is still open, so that
    /// the rest of a faulty body is not taken for new input. If none comes, the diagnostics say what is missing.
    pub is_incomplete: bool,
    /// Never empty.
    pub diagnostics: Vec<Diagnostic>,
}

/// Parses what was typed at an interactive prompt. The last semicolon is optional.
pub fn parse_snippet(file: FileId, text: &str) -> Result<ast::Snippet, SnippetError> {
    let outcome = parse_all(file, text, |grammar| &grammar.snippet);
    let is_incomplete = outcome.is_cut_short;
    flawless(outcome).map_err(|diagnostics| SnippetError { is_incomplete, diagnostics })
}

fn whole(file: FileId, text: &str) -> Span {
    Span { file, start: 0, end: text.len() as u32 }
}

fn parse_all<T>(file: FileId, text: &str, rule: Entry<T>) -> Outcome<T> {
    run(text, whole(file, text), Bodies::Parse, rule)
}

fn run<T>(text: &str, origin: Span, bodies: Bodies, rule: Entry<T>) -> Outcome<T> {
    let parse = |text: &str| grammar::run(text, origin, bodies, rule);
    let mut outcome = parse(text);
    mend::confirm(&mut outcome.diagnostics, text, origin, |edited| parse(edited).diagnostics);
    outcome
}

fn flawless<T>(outcome: Outcome<T>) -> Result<T, Vec<Diagnostic>> {
    outcome.tree.filter(|_| outcome.diagnostics.is_empty()).ok_or(outcome.diagnostics)
}

//! Tests of the parser, the decoder and the reports, through the crate's public interface.

mod encodings;
mod errors;
mod fixes;
mod limits;
mod literals;
mod recovery;
mod reports;
mod samples;
mod shape;
mod snippets;
mod trees;

use jl5_lang::ast::{Expr, File, Snippet};
use jl5_lang::{Bodies, Code, Diagnostic, Origin, SnippetError, Sources, parse_file, parse_snippet};

fn parse(text: &str) -> (Sources, File, Vec<Diagnostic>) {
    let mut sources = Sources::default();
    let id = sources.add("T.jl5", text.to_owned(), Origin::User);
    let (file, diagnostics) = parse_file(id, text, Bodies::Parse);
    (sources, file, diagnostics)
}

/// The line and code of each diagnostic.
fn faults(text: &str) -> Vec<(u32, Code)> {
    let (sources, _, diagnostics) = parse(text);
    diagnostics.iter().map(|fault| (sources.position(fault.primary.span).line, fault.code)).collect()
}

/// A program whose third line starts with `statements`, and which goes on properly.
fn in_method(statements: &str) -> String {
    format!("class A {{\n  void f() {{\n    {statements}\n    int next = 1;\n  }}\n  void g() {{\n  }}\n}}\n")
}

fn snippet(text: &str) -> Result<Snippet, SnippetError> {
    parse_snippet(Sources::default().add("input", "", Origin::User), text)
}

fn expression(text: &str) -> Expr {
    snippet(text).unwrap_or_else(|error| panic!("{text}: {error:?}")).result.expect(text)
}

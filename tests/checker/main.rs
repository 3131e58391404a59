//! The parts of the checker, as their clients within jl5 use them.

mod inspection;

use jl5_lang::{Bodies, Format, Origin, Sources, Span};
use jl5_typeck::Program;
use jl5_typeck::calculus::System;

/// A program with one file, which may have syntax errors, and the span of that file.
fn declare(text: &str) -> (Program, Span) {
    let mut sources = Sources::default();
    let file = sources.add("Main.jl5", text.to_owned(), Origin::User);
    let mut program = Program::new(sources, jl5_stdlib::library(), System::Union);
    program.add_file(&jl5_lang::parse_file(file, text, Bodies::Parse).0);
    (program, Span { file, start: 0, end: text.len() as u32 })
}

fn check(program: &mut Program) -> String {
    program.check_files();
    program.take_diagnostics().iter().map(|one| one.render(&program.sources, Format::Short)).collect()
}

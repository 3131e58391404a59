//! A run checks only the library code that it reaches, so this checks all of it.

use jl5_lang::{Format, Sources};
use jl5_typeck::calculus::System;
use jl5_typeck::{LibraryFile, Program};

#[test]
fn the_whole_library_checks() {
    let files =
        jl5_stdlib::FILES.iter().map(|file| LibraryFile { package: file.package, class: file.class, text: file.text });
    let mut program = Program::new(Sources::default(), files.collect(), System::Union);
    program.check_library();
    let reports: String =
        program.take_diagnostics().iter().map(|one| one.render(&program.sources, Format::Short)).collect();
    assert!(reports.is_empty() && !program.has_errors(), "\n{reports}");
}

//! Parses and checks any bytes, and renders the reports.
//!
//! Invariant: nothing panics, and no control character of the input reaches a report.

#![no_main]

mod mutate;

use jl5_lang::{Bodies, Diagnostic, Format, Sources};
use jl5_typeck::calculus::System;
use jl5_typeck::Program;
use libfuzzer_sys::{fuzz_crossover, fuzz_mutator, fuzz_target};

/// The same as the `jl5` crate gives the checker.
const STACK: usize = 256 << 20;

fuzz_target!(|bytes: &[u8]| stacker::grow(STACK, || check(bytes)));

fuzz_mutator!(|bytes: &mut [u8], size: usize, max_size: usize, seed: u32| {
    let mutant = std::str::from_utf8(&bytes[..size]).ok().and_then(|text| mutate::mutate(text, seed));
    match mutant.filter(|mutant| mutant.len() <= max_size) {
        Some(mutant) => store(&mutant, bytes),
        None => libfuzzer_sys::fuzzer_mutate(bytes, size, max_size),
    }
});

fuzz_crossover!(|host: &[u8], donor: &[u8], out: &mut [u8], seed: u32| {
    store(&mutate::graft(&String::from_utf8_lossy(host), &String::from_utf8_lossy(donor), seed), out)
});

fn store(text: &str, out: &mut [u8]) -> usize {
    let size = text.len().min(out.len());
    out[..size].copy_from_slice(&text.as_bytes()[..size]);
    size
}

fn check(bytes: &[u8]) {
    let mut sources = Sources::default();
    let (id, decoded) = sources.add_bytes("Main.jl5", bytes, None);
    if let Err(diagnostic) = decoded {
        return render(&[*diagnostic], &sources);
    }
    let (file, diagnostics) = jl5_lang::parse_file(id, sources.file(id).text(), Bodies::Parse);
    if diagnostics.iter().any(Diagnostic::is_error) {
        return render(&diagnostics, &sources);
    }
    let system = [System::Union, System::Java, System::Join, System::Java5][bytes.len() % 4];
    let mut program = Program::new(sources, jl5_stdlib::library(), system);
    program.add_file(&file);
    program.check_files();
    let diagnostics = program.take_diagnostics();
    assert!(!program.has_errors() || diagnostics.iter().any(Diagnostic::is_error), "an error went unreported");
    render(&diagnostics, &program.sources);
}

fn render(diagnostics: &[Diagnostic], sources: &Sources) {
    // Drawing is slow, and the first few reports are as varied as all.
    for diagnostic in diagnostics.iter().take(3) {
        for format in [Format::Human, Format::Short, Format::Json] {
            let report = diagnostic.render(sources, format);
            assert!(!report.chars().any(|c| c.is_control() && c != '\n'), "a control character in {report:?}");
        }
    }
}

//! A case that is cut off inside a class gives an error that can be shown, wherever the cut is.
//!
//! `JL5_ALL_CUTS=1` tries every cut, and otherwise one in [`SAMPLE`] is tried.

use jl5::{Compiler, Format, Sources};
use jl5_lang::{Bodies, Origin};
use std::path::{Path, PathBuf};
use std::{env, fs};

const SAMPLE: usize = 211;

#[test]
fn every_case_cut_off() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let files = [sources_in(&root.join("tests/cases")), sources_in(&root.join("examples"))].concat();
    let step = if env::var_os("JL5_ALL_CUTS").is_some() { 1 } else { SAMPLE };
    let mut count = 0;
    for (index, file) in files.iter().enumerate() {
        let text = String::from_utf8_lossy(&fs::read(file).unwrap()).into_owned();
        let classes = class_ranges(&text);
        for cut in cuts(&text).skip(index % step).step_by(step) {
            let checked = Compiler::new().source("Cut.jl5", &text[..cut]).check();
            let is_inside = classes.iter().any(|&(start, end)| start < cut && cut < end);
            assert!(checked.has_errors() || !is_inside, "{} passes when cut at byte {cut}", file.display());
            assert_eq!(checked.render(Format::Human).is_empty(), checked.diagnostics().is_empty());
            count += 1;
        }
    }
    eprintln!("{count} cuts of {} files", files.len());
    assert!(count > files.len() / 2);
}

/// After every word and every sign, which includes the end of every token.
fn cuts(text: &str) -> impl Iterator<Item = usize> {
    let pairs = text.chars().zip(text.char_indices().skip(1));
    pairs.filter_map(|(last, (at, next))| {
        (!(last.is_whitespace() || (last.is_alphanumeric() && next.is_alphanumeric()))).then_some(at)
    })
}

/// Nothing for a file with syntax errors, which a cut may remove.
fn class_ranges(text: &str) -> Vec<(usize, usize)> {
    let id = Sources::default().add("Whole.jl5", text.to_owned(), Origin::User);
    let (file, faults) = jl5_lang::parse_file(id, text, Bodies::Parse);
    let spans = file.classes.iter().map(|class| class.span).filter(|_| faults.is_empty());
    spans.map(|span| (span.start as usize, span.end as usize)).collect()
}

fn sources_in(folder: &Path) -> Vec<PathBuf> {
    let mut entries: Vec<PathBuf> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    entries.sort();
    let expand = |entry: PathBuf| if entry.is_dir() { sources_in(&entry) } else { vec![entry] };
    entries.into_iter().flat_map(expand).filter(|file| file.extension().is_some_and(|end| end == "jl5")).collect()
}

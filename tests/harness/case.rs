//! Reads a case: its sources, header comments and expected result.
//!
//! Invariant: an expectation that would never be compared stops the harness.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::entries;

pub struct Case {
    /// `FOLDER/NAME`.
    pub name: String,
    /// A source file, or a folder of them.
    pub path: PathBuf,
    pub flags: Vec<String>,
    pub expectation: Expectation,
}

pub enum Expectation {
    /// `jl5 check` reports errors on exactly these lines, which may be none.
    Errors(BTreeSet<Line>),
    Runs(Run),
}

pub struct Run {
    pub input: Vec<u8>,
    pub output: Vec<u8>,
    pub status: i32,
    pub bears_stress: bool,
    /// Texts that standard error must contain.
    pub error_texts: Vec<String>,
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Line {
    pub file_name: String,
    pub number: usize,
}

impl Case {
    pub fn all_in(folder: &Path) -> Vec<Case> {
        let paths = entries(folder);
        let cases: Vec<_> = paths.iter().filter(|path| is_case(path)).map(|path| Case::read(folder, path)).collect();
        for path in paths.iter().filter(|path| has_extension(path, &["in", "out"])) {
            let is_used = cases.iter().any(|case| case.path.file_stem() == path.file_stem());
            assert!(is_used, "{} belongs to no case", path.display());
        }
        cases
    }

    fn read(folder: &Path, path: &Path) -> Case {
        let stem = path.file_stem().expect("a named case").to_string_lossy();
        let name = format!("{}/{stem}", file_name(folder));
        let sources = sources(path);
        let header = |key: &str| -> Vec<String> {
            let prefix = format!("// {key}: ");
            let lines = sources.iter().flat_map(|source| source.text.lines());
            lines.filter_map(|line| line.strip_prefix(&prefix)).map(str::to_owned).collect()
        };
        let marked: BTreeSet<_> = sources.iter().flat_map(Source::marked_lines).collect();
        let expectation = match fs::read(path.with_extension("out")) {
            Ok(output) => {
                assert!(marked.is_empty(), "{name} expects both errors and output");
                Expectation::Runs(Run {
                    input: fs::read(path.with_extension("in")).unwrap_or_default(),
                    output,
                    status: header("exit").first().map_or(0, |text| text.parse().expect("an exit status")),
                    bears_stress: header("no-stress").is_empty(),
                    error_texts: header("stderr"),
                })
            }
            Err(_) => {
                assert!(header("exit").is_empty(), "{name} has an exit status but no .out file");
                Expectation::Errors(marked)
            }
        };
        let flags = header("flags").join(" ").split_whitespace().map(str::to_owned).collect();
        Case { name, path: path.to_owned(), flags, expectation }
    }
}

struct Source {
    file_name: String,
    text: String,
}

impl Source {
    fn marked_lines(&self) -> impl Iterator<Item = Line> {
        let marked = (1..).zip(self.text.lines()).filter(|(_, line)| line.trim_end().ends_with("// error"));
        marked.map(|(number, _)| Line { file_name: self.file_name.clone(), number })
    }
}

fn sources(path: &Path) -> Vec<Source> {
    if path.is_dir() {
        return entries(path).iter().flat_map(|entry| sources(entry)).collect();
    }
    if !has_extension(path, &["jl5", "java"]) {
        return Vec::new();
    }
    let bytes = fs::read(path).expect("a readable source");
    vec![Source { file_name: file_name(path), text: String::from_utf8_lossy(&bytes).into_owned() }]
}

fn is_case(path: &Path) -> bool {
    !sources(path).is_empty()
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|extension| found == *extension))
}

pub fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

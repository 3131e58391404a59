//! Reads a case: its sources, header comments and expected result.
//!
//! Invariant: an expectation that would never be compared stops the harness.

use std::fs;
use std::path::{Path, PathBuf};

use super::marker::Report;
use super::{entries, file_name};

pub struct Case {
    /// `FOLDER/NAME`.
    pub name: String,
    /// A source file, or a folder of them.
    pub path: PathBuf,
    pub flags: Vec<String>,
    /// All that jl5 reports, which may be nothing.
    pub reports: Vec<Report>,
    pub run: Option<Run>,
}

pub struct Run {
    pub input: Vec<u8>,
    pub output: Vec<u8>,
    pub status: i32,
    pub bears_stress: bool,
    pub jvm: OnJvm,
    /// Texts that standard error must contain.
    pub error_texts: Vec<String>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnJvm {
    Runs,
    RunsOnJava25,
    /// The JVM cannot represent it.
    Refused,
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
        let reports: Vec<_> = sources.iter().flat_map(|source| Report::marked_in(&source.path, &source.text)).collect();
        let run = fs::read(path.with_extension("out")).ok().map(|output| Run {
            input: fs::read(path.with_extension("in")).unwrap_or_default(),
            output,
            status: header("exit").first().map_or(0, |text| text.parse().expect("an exit status")),
            bears_stress: header("no-stress").is_empty(),
            jvm: match header("jvm").first().map(String::as_str) {
                None => OnJvm::Runs,
                Some("25") => OnJvm::RunsOnJava25,
                Some("refused") => OnJvm::Refused,

                Some(other) => panic!("{name} has the unknown header `jvm: {other}`"),
            },
            error_texts: header("stderr"),
        });
        assert!(run.is_none() || !reports.iter().any(Report::is_error), "{name} expects both errors and output");
        assert!(run.is_some() || header("exit").is_empty(), "{name} has an exit status but no .out file");
        let flags = header("flags").join(" ").split_whitespace().map(str::to_owned).collect();
        Case { name, path: path.to_owned(), flags, reports, run }
    }
}

struct Source {
    path: PathBuf,
    text: String,
}

fn sources(path: &Path) -> Vec<Source> {
    if path.is_dir() {
        return entries(path).iter().flat_map(|entry| sources(entry)).collect();
    }
    if !has_extension(path, &["jl5", "java"]) {
        return Vec::new();
    }
    let bytes = fs::read(path).expect("a readable source");
    vec![Source { path: path.to_owned(), text: String::from_utf8_lossy(&bytes).into_owned() }]
}

fn is_case(path: &Path) -> bool {
    !sources(path).is_empty()
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|extension| found == *extension))
}

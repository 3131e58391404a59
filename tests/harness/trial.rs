//! Runs one case in one mode and says how the result differs from the expected one.
//!
//! Invariant: each trial has a fresh working folder, so programs that write files do not meet.

use std::collections::BTreeSet;
use std::ffi::OsString;
use std::path::Path;
use std::process::{self, Command, Output};
use std::{env, fs};

use super::case::{Case, Expectation, Line, Run, file_name};
use super::process::finish;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Mode {
    Check,
    Default,
    Unoptimized,
    Profiled,
    Optimized,
    Stress,
    Built,
}

impl Mode {
    pub fn name(self) -> &'static str {
        match self {
            Mode::Check => "check",
            Mode::Default => "default",
            Mode::Unoptimized => "unoptimized",
            Mode::Profiled => "profiled",
            Mode::Optimized => "optimized",
            Mode::Stress => "stress",
            Mode::Built => "built",
        }
    }

    fn arguments(self) -> &'static [&'static str] {
        match self {
            Mode::Check => &["check", "--message-format", "short"],
            Mode::Default => &["run", "--verify"],
            Mode::Unoptimized => &["run", "--verify", "--optimize", "never"],
            Mode::Profiled => &["run", "--verify", "--optimize", "early"],
            Mode::Optimized => &["run", "--verify", "--optimize", "always"],
            Mode::Stress => &["run", "--gc-stress"],
            Mode::Built => &["build", "--verify", "-o", "program"],
        }
    }
}

pub fn run(case: &Case, mode: Mode) -> Result<(), String> {
    let name = format!("{}-{}-{}", case.name.replace('/', "-"), mode.name(), process::id());
    let scratch = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&scratch).map_err(|error| error.to_string())?;
    let result = run_in(&scratch, case, mode);
    fs::remove_dir_all(&scratch).map_err(|error| error.to_string())?;
    result
}

fn run_in(scratch: &Path, case: &Case, mode: Mode) -> Result<(), String> {
    let binary = env::var_os("JL5").unwrap_or_else(|| OsString::from(env!("CARGO_BIN_EXE_jl5")));
    let mut jl5 = Command::new(binary);
    jl5.args(mode.arguments()).args(&case.flags).arg(&case.path).current_dir(scratch);
    match &case.expectation {
        Expectation::Errors(marked) => compare_errors(marked, &finish(&mut jl5, b"")?),
        Expectation::Runs(run) if mode == Mode::Built => {
            compare_status(0, &finish(&mut jl5, b"")?)?;
            let mut program = Command::new(scratch.join("program"));
            compare_run(run, &finish(program.current_dir(scratch), &run.input)?)
        }
        Expectation::Runs(run) => compare_run(run, &finish(&mut jl5, &run.input)?),
    }
}

fn compare_errors(marked: &BTreeSet<Line>, done: &Output) -> Result<(), String> {
    let report = String::from_utf8_lossy(&done.stderr);
    let reported: BTreeSet<_> = report.lines().filter_map(error_line).collect();
    if reported != *marked {
        let list = |lines: &BTreeSet<Line>, except: &BTreeSet<Line>| -> Vec<String> {
            lines.difference(except).map(|line| format!("{}:{}", line.file_name, line.number)).collect()
        };
        let (missing, unexpected) = (list(marked, &reported), list(&reported, marked));
        return Err(format!("missing errors: {missing:?}\nunexpected errors: {unexpected:?}\n{report}"));
    }
    compare_status(i32::from(!marked.is_empty()), done)
}

/// Reads `PATH:LINE:COL: error[...`.
fn error_line(text: &str) -> Option<Line> {
    let (place, _) = text.split_once(": error[")?;
    let mut parts = place.rsplitn(3, ':').skip(1);
    let number = parts.next()?.parse().ok()?;
    Some(Line { file_name: file_name(Path::new(parts.next()?)), number })
}

fn compare_run(run: &Run, done: &Output) -> Result<(), String> {
    compare_status(run.status, done)?;
    if done.stdout != run.output {
        return Err(first_difference(&run.output, &done.stdout));
    }
    let errors = String::from_utf8_lossy(&done.stderr);
    match run.error_texts.iter().find(|text| !errors.contains(text.as_str())) {
        Some(text) => Err(format!("standard error lacks {text:?}:\n{errors}")),
        None => Ok(()),
    }
}

fn compare_status(expected: i32, done: &Output) -> Result<(), String> {
    if done.status.code() == Some(expected) {
        return Ok(());
    }
    Err(format!("expected status {expected}, got {}\n{}", done.status, String::from_utf8_lossy(&done.stderr)))
}

fn first_difference(expected: &[u8], found: &[u8]) -> String {
    let lines = |bytes: &[u8]| -> Vec<String> {
        let lines = bytes.split_inclusive(|&byte| byte == b'\n');
        lines.map(|line| String::from_utf8_lossy(line).into_owned()).collect()
    };
    let (expected, found) = (lines(expected), lines(found));
    let same = expected.iter().zip(&found).take_while(|(left, right)| left == right).count();
    format!("output line {}\nexpected: {:?}\n   found: {:?}", same + 1, expected.get(same), found.get(same))
}

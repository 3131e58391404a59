//! Runs one case in one mode and says how the result differs from the expected one.
//!
//! Invariant: each trial has a fresh working folder, so programs that write files do not meet.

use std::ffi::OsString;
use std::path::Path;
use std::process::{self, Command, Output};
use std::{env, fs};

use super::case::{Case, Run};
use super::marker::Report;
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
            Mode::Check => &["check"],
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
    jl5.args(mode.arguments()).args(["--message-format", "short"]).args(&case.flags);
    let input = case.run.as_ref().map_or(&[][..], |run| &run.input);
    let done = finish(jl5.arg(&case.path).current_dir(scratch), input)?;
    compare_reports(&case.reports, &done)?;
    match &case.run {
        None => compare_status(i32::from(case.reports.iter().any(Report::is_error)), &done),
        Some(run) if mode == Mode::Built => {
            compare_status(0, &done)?;
            let mut program = Command::new(scratch.join("program"));
            compare_run(run, &finish(program.current_dir(scratch), input)?)
        }
        Some(run) => compare_run(run, &done),
    }
}

fn compare_reports(marked: &[Report], done: &Output) -> Result<(), String> {
    let printed = String::from_utf8_lossy(&done.stderr);
    let (mut missing, mut unexpected) = (marked.to_vec(), Vec::new());
    for report in printed.lines().filter_map(Report::printed_as) {
        match missing.iter().position(|expected| *expected == report) {
            Some(index) => drop(missing.remove(index)),
            None => unexpected.push(report),
        }
    }
    if !missing.is_empty() || !unexpected.is_empty() {
        let list = |reports: &[Report]| reports.iter().map(Report::to_string).collect::<Vec<_>>().join(", ");
        return Err(format!("missing: [{}]\nunexpected: [{}]\n{printed}", list(&missing), list(&unexpected)));
    }
    Ok(())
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

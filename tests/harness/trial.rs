//! Runs one case in one mode and says how the result differs from the expected one.
//!
//! Invariant: each trial has a fresh working folder, so programs that write files do not meet.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::{self, Command, Output};
use std::{env, fs};

use jl5::Code;

use super::case::{Case, OnJvm, Run};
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
    Jvm,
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
            Mode::Jvm => "jvm",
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
            Mode::Jvm => &["run", "--target", "jvm"],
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
    let on_jvm = case.run.as_ref().map(|run| run.jvm).filter(|_| mode == Mode::Jvm);
    if on_jvm.is_some() {
        // With its optimising compiler, what the JVM puts into a trace or fits on a stack depends on timing.
        jl5.env("JDK_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -Xss8m");
    }
    if on_jvm == Some(OnJvm::RunsOnJava25) {
        jl5.envs(java_25().map(|home| ("JAVA_HOME", home)));
    }

    let done = finish(jl5.arg(&case.path).current_dir(scratch), input)?;
    if on_jvm == Some(OnJvm::Refused) {
        return compare_refusal(&done);
    }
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

/// The home of a JDK 25: the one that `JL5_JAVA_25` names, or one in the usual folder.
pub fn java_25() -> Option<PathBuf> {
    let is_25 =
        |home: &PathBuf| fs::read_to_string(home.join("release")).is_ok_and(|it| it.contains("JAVA_VERSION=\"25"));
    let installed = || fs::read_dir("/usr/lib/jvm").ok()?.flatten().map(|entry| entry.path()).find(is_25);
    env::var_os("JL5_JAVA_25").map(PathBuf::from).or_else(installed)
}

fn compare_refusal(done: &Output) -> Result<(), String> {
    compare_status(1, done)?;
    let printed = String::from_utf8_lossy(&done.stderr);
    let mut errors = printed.lines().filter(|line| line.contains(": error[")).peekable();
    let is_refused = errors.peek().is_some() && errors.all(|line| line.contains(Code::NotOnJvm.as_str()));
    if is_refused { Ok(()) } else { Err(format!("expected only {}, got\n{printed}", Code::NotOnJvm)) }
}

//! Random programs that are well typed by construction must be accepted, and run alike in every mode.
//!
//! | Variable | Sets |
//! |---|---|
//! | `JL5_PROGRAMS` | How many programs to try |
//! | `JL5_FIRST_SEED` | Where to start |
//! | `JL5_WRITE_JAVA` | A folder for the plain Java programs, to give to `scripts/differential` |

mod exprs;
mod model;
mod planted;
mod program;
mod stmts;
mod types;

use jl5::{Checked, Compiler, Format, Optimization, Outcome, Program, RunOptions, Streams};
use program::Generator;
use std::ops::Range;
use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;
use std::{env, fs, thread};

/// Catches hangs; it is no measure of speed.
const PATIENCE: Duration = Duration::from_secs(180);

#[test]
fn programs_with_the_added_forms() {
    try_all(true, 16);
}

#[test]
fn plain_java_programs() {
    try_all(false, 4);
}

/// Under these seeds the optimiser has treated an intersection or union of arrays as an array.
#[test]
fn compound_arrays_survive_the_optimiser() {
    for seed in [219, 690, 4943] {
        runs_alike(&Generator::write(seed, true).text(), seed).unwrap();
    }
}

/// Its nested calls have unknowns that bound each other, below a union.
#[test]
fn an_early_choice_leaves_no_disjunction_open() {
    runs_alike(&Generator::write(5433, true).text(), 5433).unwrap();
}

/// Guards against a change that leaves the generator with nothing to say.
#[test]
fn the_programs_use_every_form() {
    let text: String = (0..50).map(|seed| Generator::write(seed, true).lines).flat_map(without_library).collect();
    let forms = [
        " super ",
        " & ",
        " | ",
        "<null>",
        ")[] {",
        ">, Tagged<",
        ".push(",
        ".or(",
        "new Wide<",
        "<>(",
        "Main.m",
        "() ->",
        "::get",
        ".map(",
        "instanceof (",
        "finally",
        "for (int v",
        ".tag()",
        ".rate(",
    ];
    for form in forms {
        assert!(text.contains(form), "no program has `{form}`");
    }
}

fn without_library(lines: Vec<String>) -> impl Iterator<Item = String> {
    lines.into_iter().filter(|line| !line.contains('\n'))
}

fn seeds(default_count: u64) -> Range<u64> {
    let number = |name, default| env::var(name).map_or(default, |text| text.parse().expect("a whole number"));
    let first = number("JL5_FIRST_SEED", 0);
    first..first + number("JL5_PROGRAMS", default_count)
}

fn try_all(has_added_forms: bool, default_count: u64) {
    let (mut failures, mut calls, mut cut_short) = (0, 0, 0);
    for seed in seeds(default_count) {
        let mut generator = Generator::write(seed, has_added_forms);
        let right = generator.text();
        let wrong_line = generator.plant_error();
        let wrong = generator.text();
        if let Some(folder) = env::var_os("JL5_WRITE_JAVA").filter(|_| !has_added_forms) {
            save(folder.as_ref(), &format!("Right{seed}.java"), &right);
            save(folder.as_ref(), &format!("Wrong{seed}.java"), &wrong);
        }
        let (sender, receiver) = mpsc::channel();
        let subject = right.clone();
        thread::spawn(move || {
            let outcome = runs_alike(&subject, seed)
                .map_err(|fault| (fault, subject))
                .and_then(|output| is_refused_at(&wrong, wrong_line).map(|()| output).map_err(|fault| (fault, wrong)));
            sender.send(outcome).ok();
        });
        match receiver.recv_timeout(PATIENCE).unwrap_or_else(|_| Err(("jl5 panicked or hangs".to_owned(), right))) {
            Ok(output) => {
                let hashes = output.lines().filter(|line| line.parse::<i32>().is_ok()).count();
                (calls, cut_short) = (calls + hashes, cut_short + output.lines().count() - hashes);
            }
            Err((fault, text)) => {
                let name = format!("seed{seed}.{}", if has_added_forms { "jl5" } else { "java" });
                let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated");
                save(&folder, &name, &text);
                eprintln!("{}: {fault}", folder.join(name).display());
                failures += 1;
            }
        }
    }
    eprintln!("{calls} calls from `main`, of which {cut_short} ended in an expected exception");
    assert_eq!(failures, 0, "programs failed");
}

fn save(folder: &Path, name: &str, text: &str) {
    fs::create_dir_all(folder).and_then(|()| fs::write(folder.join(name), text)).expect("a writable folder");
}

fn check(text: &str) -> Checked {
    Compiler::new().source("Main.jl5", text).check()
}

fn runs_alike(text: &str, seed: u64) -> Result<String, String> {
    let mut checked = check(text);
    let program = checked.compile(None).map_err(|_| format!("refused:\n{}", checked.render(Format::Short)))?;
    let expected = run(&program, Optimization::Off, false)?;
    // Changing tiers compiles everything twice, so only some programs do that.
    let tiered = seed.is_multiple_of(4).then_some((Optimization::WhenHot(2), seed.is_multiple_of(8)));
    for (optimization, stress) in [(Optimization::Always, true)].into_iter().chain(tiered) {
        let output = run(&program, optimization, stress)?;
        if output != expected {
            return Err(format!("{optimization:?}, stress {stress}, printed\n{output}and not\n{expected}"));
        }
    }
    Ok(expected)
}

fn run(program: &Program, optimization: Optimization, stress: bool) -> Result<String, String> {
    let mut options = RunOptions::default();
    (options.optimization, options.stress, options.verify) = (optimization, stress, true);
    options.max_heap = Some(16 << 20);
    let (streams, output, _) = Streams::captured(Vec::new());
    match program.run(&options, streams) {
        Outcome::Returned => Ok(String::from_utf8_lossy(&output.take()).into_owned()),
        outcome => Err(format!("{optimization:?}, stress {stress}: {outcome:?}")),
    }
}

fn is_refused_at(text: &str, line: usize) -> Result<(), String> {
    let report = check(text).render(Format::Short);
    let errors: Vec<&str> = report.lines().filter(|line| line.contains(": error[")).collect();
    let place = format!("Main.jl5:{line}:");
    match errors[..] {
        // The codes from E0200 to E0399 are about types.
        [only] if only.starts_with(&place) && (only.contains("[E02") || only.contains("[E03")) => Ok(()),
        _ => Err(format!("expected one type error, on line {line}, but got:\n{report}")),
    }
}

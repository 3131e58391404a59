//! Random programs that are well typed by construction must be accepted, and run alike in every mode.
//! Those with doubtful operations must be reported, or else keep the promise of their types.
//! Each must also print the same on the JVM, whose verifier judges erasure independently.
//! Pattern switches must be judged, and must choose, as a model that lists their values does.
//!
//! | Variable | Sets |
//! |---|---|
//! | `JL5_PROGRAMS` | How many programs to try |
//! | `JL5_FIRST_SEED` | Where to start |
//! | `JL5_WRITE_JAVA` | A folder for the plain Java programs, to give to `scripts/differential` |

mod doubtful;
mod exprs;
#[path = "../harness/jdk.rs"]
mod jdk;
mod jvm;
mod model;
mod planted;
mod program;
mod stmts;
mod switches;
mod types;
mod wrappers;

use doubtful::{BROKEN, Doubtful, HELD};
use jl5::{Checked, Code, Compiler, Diagnostic, Fix, Format, Optimization, Outcome, Program, RunOptions, Streams};
use program::Generator;
use std::ops::Range;
use std::path::Path;
use std::sync::mpsc;
use std::time::Duration;
use std::{env, fs, thread};
use switches::{Coverage, Switches};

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

#[test]
fn programs_on_both_targets() {
    if !jdk::has_java() {
        return;
    }
    let trial = |seed| {
        let text = Generator::write_for_jvm(seed).text();
        judge(format!("jvm{seed}.jl5"), text.clone(), move || {
            let verdict =
                runs_plainly(&text).and_then(|(_, on_jvm)| on_jvm.then_some(()).ok_or("refused for the JVM".into()));
            verdict.map_err(|fault| Failure { fault, text })
        })
    };
    assert_eq!(seeds(24).filter(|&seed| trial(seed).is_none()).collect::<Vec<_>>(), [0; 0], "programs failed");
}

#[test]
fn programs_with_doubtful_operations() {
    let (mut failures, mut written, mut kept, mut held) = (0, 0, 0, 0);
    for seed in seeds(20) {
        let program = Doubtful::write(seed);
        written += program.operations();
        match judge(format!("doubtful{seed}.jl5"), program.text(), move || keeps_its_promise(program, seed)) {
            Some((operations, output)) => (kept, held) = (kept + operations, held + output.matches(HELD).count()),
            None => failures += 1,
        }
    }
    eprintln!("{written} operations, of which {kept} were accepted and {held} gave a value that was examined");
    assert_eq!(failures, 0, "programs failed");
    assert!(held * 10 > written, "too few operations get as far as a value");
}

#[test]
fn programs_with_pattern_switches() {
    let (mut failures, mut calls, mut verdicts) = (0, 0, Vec::new());
    for seed in seeds(6) {
        let program = Switches::write(seed);
        calls += program.output.lines().count();
        match judge(format!("switches{seed}.jl5"), program.text.clone(), move || agrees_with_the_model(program, seed)) {
            Some(each) => verdicts.extend(each),
            None => failures += 1,
        }
    }
    let [accepted, incomplete, open] = [Coverage::Complete, Coverage::Incomplete, Coverage::CompleteSoFar]
        .map(|wanted| verdicts.iter().filter(|&&verdict| verdict == wanted).count());
    eprintln!("{calls} calls; {accepted} switches accepted, {incomplete} incomplete, {open} complete but refused");
    assert_eq!(failures, 0, "programs failed");
    assert!(accepted > 0 && incomplete > 0, "one of the verdicts never came up");
}

/// In these programs the optimiser has treated an intersection or union of arrays as an array.
#[test]
fn compound_arrays_survive_the_optimiser() {
    run_kept(include_str!("kept/compound_arrays_1.jl5"));
    run_kept(include_str!("kept/compound_arrays_2.jl5"));
    run_kept(include_str!("kept/compound_arrays_3.jl5"));
}

/// Its nested calls have unknowns that bound each other, below a union.
#[test]
fn an_early_choice_leaves_no_disjunction_open() {
    run_kept(include_str!("kept/early_choice.jl5"));
}

/// Guards against a change that leaves the generator with nothing to say.
#[test]
fn the_programs_use_every_form() {
    let text: String = (0..50).flat_map(|seed| Generator::write(seed, true).lines).collect();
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
        "> | Seq<",
        "Predicted.same(",
    ];
    for form in forms {
        assert!(text.contains(form), "no program has `{form}`");
    }
}

#[test]
fn the_switches_use_every_form() {
    let text: String = (0..50).map(|seed| Switches::write(seed).text).collect();
    let forms =
        ["non-sealed", "enum", " when ", "case null", ".E0 ->", "default", "(), ", "(_", "break;", ") & ", "<V>"];
    for form in forms {
        assert!(text.contains(form), "no program has `{form}`");
    }
}

/// Runs a program that is kept as text, since what a seed gives changes with the generator.
fn run_kept(text: &str) {
    runs_alike(&[text, include_str!("common.jl5"), include_str!("added.jl5")].concat(), 1).unwrap();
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
        let name = format!("seed{seed}.{}", if has_added_forms { "jl5" } else { "java" });
        let outcome = judge(name, right.clone(), move || {
            let output = runs_alike(&right, seed).map_err(|fault| Failure { fault, text: right })?;
            is_refused_at(&wrong, wrong_line).map(|()| output).map_err(|fault| Failure { fault, text: wrong })
        });
        match outcome {
            Some(output) => {
                let hashes = output.lines().filter(|line| line.parse::<i32>().is_ok()).count();
                (calls, cut_short) = (calls + hashes, cut_short + output.lines().count() - hashes);
            }
            None => failures += 1,
        }
    }
    eprintln!("{calls} calls from `main`, of which {cut_short} ended in an expected exception");
    assert_eq!(failures, 0, "programs failed");
}

struct Failure {
    fault: String,
    /// The program that shows it.
    text: String,
}

/// Runs a trial of the program `text`. If it fails, saves the program under `name` and says why.
fn judge<T: Send + 'static>(
    name: String,
    text: String,
    trial: impl FnOnce() -> Result<T, Failure> + Send + 'static,
) -> Option<T> {
    let (sender, receiver) = mpsc::channel();
    thread::spawn(move || sender.send(trial()).ok());
    let lost = |_| Err(Failure { fault: "jl5 panicked or hangs".to_owned(), text });
    let report = |Failure { fault, text }: &Failure| {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("generated");
        save(&folder, &name, text);
        eprintln!("{}: {fault}", folder.join(&name).display());
    };
    receiver.recv_timeout(PATIENCE).unwrap_or_else(lost).inspect_err(report).ok()
}

/// Gives the number of operations that jl5 accepts, and what they print.
fn keeps_its_promise(mut program: Doubtful, seed: u64) -> Result<(usize, String), Failure> {
    let text = program.text();
    let checked = check(&text);
    let place = |report: &Diagnostic| (checked.sources().position(report.primary.span).line as usize, report.code);
    let reports: Vec<_> = checked.diagnostics().iter().map(place).collect();
    let explain = |fault| Failure { fault: format!("{fault}:\n{}", checked.render(Format::Short)), text };
    program.withdraw(&reports).map_err(explain)?;
    let text = program.text();
    // The checker is on trial here, so only some programs pay for the optimiser.
    let output = match seed % 8 {
        1 => runs_alike(&text, seed),
        _ => runs_plainly(&text).map(|(output, _)| output),
    };
    let verdict = output.and_then(|output| {
        let broken: Vec<&str> = output.lines().filter(|line| line.ends_with(BROKEN)).collect();
        if broken.is_empty() { Ok((program.operations(), output)) } else { Err(broken.join(", ")) }
    });
    verdict.map_err(|fault| Failure { fault, text })
}

/// Gives the coverage of each switch, where one that jl5 accepts counts as complete.
fn agrees_with_the_model(program: Switches, seed: u64) -> Result<Vec<Coverage>, Failure> {
    let checked = check(&program.text);
    let fail =
        |fault| Failure { fault: format!("{fault}:\n{}", checked.render(Format::Short)), text: program.text.clone() };
    let (mut verdicts, mut edits) = (vec![Coverage::Complete; program.coverage.len()], Vec::new());
    for report in checked.diagnostics() {
        let index = checked.sources().position(report.primary.span).line as usize - 1;
        match (report.code, program.coverage.get(index), report.fixes.first()) {
            (Code::NotExhaustive, Some(&coverage), Some(fix)) if coverage != Coverage::Complete => {
                verdicts[index] = coverage;
                edits.extend(fix.edits.iter().cloned());
            }
            (Code::NotExhaustive, _, None) => return Err(fail(format!("the report on line {} has no fix", index + 1))),
            _ => return Err(fail(format!("the report on line {} is a false alarm", index + 1))),
        }
    }
    let is_missed =
        |&index: &usize| program.coverage[index] == Coverage::Incomplete && verdicts[index] == Coverage::Complete;
    if let Some(index) = (0..verdicts.len()).find(is_missed) {
        return Err(fail(format!("the switch on line {} misses a value, and is accepted", index + 1)));
    }
    let text = match edits.first().map(|edit| edit.span.file) {
        Some(file) => Fix::new("add every case", edits).apply(file, &program.text),
        None => program.text,
    };
    let fault = match runs_alike(&text, seed) {
        Ok(output) if output == program.output => return Ok(verdicts),
        Ok(output) => format!("printed\n{output}and not\n{}", program.output),
        Err(fault) => fault,
    };
    Err(Failure { fault, text })
}

fn save(folder: &Path, name: &str, text: &str) {
    fs::create_dir_all(folder).and_then(|()| fs::write(folder.join(name), text)).expect("a writable folder");
}

fn check(text: &str) -> Checked {
    Compiler::new().source("Main.jl5", text).check()
}

fn compile(text: &str) -> Result<Program, String> {
    let mut checked = check(text);
    let program = checked.compile(None).ok().filter(|_| checked.diagnostics().is_empty());
    program.ok_or_else(|| format!("reported:\n{}", checked.render(Format::Short)))
}

fn runs_alike(text: &str, seed: u64) -> Result<String, String> {
    let program = compile(text)?;
    let expected = run(&program, Optimization::Off, false)?;
    jvm::prints(text, &expected)?;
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

/// Gives the output without the optimiser, and whether the JVM has confirmed it.
fn runs_plainly(text: &str) -> Result<(String, bool), String> {
    let output = run(&compile(text)?, Optimization::Off, false)?;
    jvm::prints(text, &output).map(|on_jvm| (output, on_jvm))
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

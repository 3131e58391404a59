//! Runs every case in `tests/cases` and every program in `examples` through the `jl5` binary.
//!
//! Invariant: a case passes only if errors, warnings, output and exit status are exactly as it says, in every
//! mode. `tests/cases/README.md` describes the format.

mod harness;

use std::env;
use std::path::Path;
use std::process::ExitCode;
use std::sync::Arc;

use harness::case::{Case, OnJvm};
use harness::trial::{self, Mode};
use libtest_mimic::{Arguments, Trial};

/// Linking is slow, so only these become executables unless `JL5_BUILD_ALL` is set.
const ALWAYS_BUILT: &[&str] = &[
    "examples/lower_bounds",
    "core/uncaught_exception_from_iterator",
    "library/string_format_conversions",
    "runtime/deep_and_endless_recursion",
    "runtime/full_heap",
    "runtime/traces_through_tiers",
];

fn main() -> ExitCode {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let mut cases = Case::all_in(&root.join("examples"));
    // A folder among the examples holds input for other commands.
    cases.retain(|case| case.path.is_file());
    for example in &cases {
        assert!(example.run.is_some(), "{} has no .out file", example.name);
    }
    for folder in harness::entries(&root.join("tests/cases")) {
        if folder.is_dir() {
            cases.extend(Case::all_in(&folder));
        }
    }
    for name in ALWAYS_BUILT {
        assert!(cases.iter().any(|case| case.name == *name), "there is no case {name}");
    }
    let javas = Javas { any: harness::jdk::has_java(), latest: trial::java_25().is_some() };
    let trials = cases.into_iter().flat_map(|case| trials(case, javas)).collect();
    libtest_mimic::run(&Arguments::from_args(), trials).exit_code()
}

/// Which JDKs the machine has.
#[derive(Clone, Copy)]
struct Javas {
    any: bool,
    latest: bool,
}

fn trials(case: Case, javas: Javas) -> Vec<Trial> {
    let modes = modes(&case);
    let lacks_java = match case.run.as_ref().map(|run| run.jvm) {
        Some(OnJvm::Runs) => !javas.any,
        Some(OnJvm::RunsOnJava25) => !javas.latest && !harness::jdk::is_required(),
        _ => false,
    };
    let case = Arc::new(case);
    let trial = |mode: Mode| {
        let case = Arc::clone(&case);
        Trial::test(format!("{}::{}", case.name, mode.name()), move || Ok(trial::run(&case, mode)?))
            .with_ignored_flag(mode == Mode::Jvm && lacks_java)
    };
    modes.into_iter().map(trial).collect()
}

fn modes(case: &Case) -> Vec<Mode> {
    let Some(run) = &case.run else {
        return vec![Mode::Check];
    };
    let mut modes = vec![Mode::Default, Mode::Unoptimized, Mode::Profiled, Mode::Optimized, Mode::Jvm];

    if run.bears_stress {
        modes.push(Mode::Stress);
    }
    if env::var_os("JL5_BUILD_ALL").is_some() || ALWAYS_BUILT.contains(&case.name.as_str()) {
        modes.push(Mode::Built);
    }
    modes
}

//! Runs and builds for the JVM.

use super::{Compile, child};
use crate::cli::{Output, Status, USAGE};
use jl5::{ClassOptions, Classes, Main};
use std::ffi::OsString;
use std::io::ErrorKind;
use std::path::Path;

pub(super) fn run(flags: &Compile, args: &[OsString], output: &Output) -> Status {
    let classes = classes(flags, Main::First, output)?;
    let mut java = classes.java(&java_flags(flags)).map_err(|error| output.fail(&error, USAGE))?;
    child::run(java.args(args)).map_err(|error| {
        let message = match error.kind() {
            ErrorKind::NotFound => "the JVM target needs `java`, and there is none in JAVA_HOME or on the PATH; \
                                    install Java 17 or later"
                .to_owned(),
            _ => format!("cannot run {}: {error}", jl5::printable(&java.get_program().to_string_lossy())),
        };
        output.fail(&message, USAGE)
    })
}

pub(super) fn build(flags: &Compile, path: &Path, output: &Output) -> Status {
    let classes = classes(flags, if is_jar(path) { Main::IfAny } else { Main::None }, output)?;
    let written = if is_jar(path) { classes.write_jar(path) } else { classes.write_folder(path) };
    written.map_err(|error| output.fail(&error, USAGE))?;
    let lost = java_flags(flags).join(" ");
    if !lost.is_empty() {
        output.say("note", &format!("class files cannot keep all flags; start them with `java {lost}`"));
    }
    Ok(0)
}

/// `main` is the choice if the flags make none.
fn classes(flags: &Compile, main: Main, output: &Output) -> Result<Classes, i32> {
    let mut options = ClassOptions::default();
    options.release = flags.release.unwrap_or(options.release);
    options.main = flags.main.clone().map_or(main, Main::Named);
    flags.compiled(output, |checked| checked.compile_classes(&options))
}

fn java_flags(flags: &Compile) -> Vec<String> {
    let heap = flags.max_heap.map(|bytes| format!("-Xmx{}m", bytes >> 20));
    heap.into_iter().chain(flags.enable_assertions.then(|| "-ea".to_owned())).collect()
}

fn is_jar(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("jar"))
}

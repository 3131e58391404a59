//! `jl5 run` and `jl5 build`: their flags, and the choice of a target.

mod child;
mod jvm;
#[cfg(native)]
mod native;

use super::{Input, Output, Status, USAGE};
use clap::{Args, ValueEnum};
use jl5::{Checked, ClassOptions, CompileError};
use std::ffi::OsString;
use std::path::PathBuf;

#[derive(Args)]
pub struct Run {
    #[command(flatten)]
    compile: Compile,
    /// Arguments for the program, after `--`
    #[arg(last = true, value_name = "ARGS")]
    args: Vec<OsString>,
}

#[derive(Args)]
pub struct Build {
    #[command(flatten)]
    compile: Compile,
    /// Where to write the executable; for the JVM, NAME.jar or a folder
    #[arg(short, long, value_name = "PATH", required_unless_present = "emit")]
    output: Option<PathBuf>,
}

#[derive(Args)]
struct Compile {
    #[command(flatten)]
    input: Input,
    /// What to compile for
    #[arg(long, value_enum, default_value = if cfg!(native) { "native" } else { "jvm" })]
    target: Target,
    /// The version of Java to write for, from 17 to 25 [default: the API of the installed `java`, in classes for 17]
    #[arg(long, value_name = "N", value_parser = parse_release)]
    release: Option<u8>,
    /// The class whose `main` runs [default: the first that has one]
    #[arg(long, value_name = "CLASS")]
    main: Option<String>,
    /// The most memory that objects may take, such as 64m or 2g [default: a quarter of the memory, as in Java]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_heap: Option<u64>,
    /// Run `assert` statements
    #[arg(short, long)]
    enable_assertions: bool,
    /// When to optimise [default: hot]
    #[arg(long, value_enum, value_name = "WHEN")]
    optimize: Option<Optimize>,
    /// Print generated code instead of running or linking it
    #[arg(long, value_enum, value_name = "FORM")]
    emit: Option<Emit>,
    /// Collect garbage at every allocation, to test the collector
    #[arg(long)]
    gc_stress: bool,
    /// Verify all generated code, to test the compiler
    #[arg(long)]
    verify: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Target {
    /// Machine code, which needs no JDK; only on x86-64 Linux
    Native,
    /// Class files, which can use all of the JDK and the class path
    Jvm,
}

#[derive(Clone, Copy, ValueEnum)]
enum Optimize {
    Never,
    /// Code that has run often; in an executable, all code
    Hot,
    /// Code that has run a few times, to test the compiler on poor profiles
    Early,
    Always,
}

#[derive(Clone, Copy, ValueEnum)]
enum Emit {
    /// jl5's typed intermediate form
    Erased,
    /// Cranelift's input
    Clif,
}

impl Run {
    pub fn execute(self, output: &Output) -> Status {
        match self.compile.target(output)? {
            #[cfg(native)]
            Target::Native => native::run(&self.compile, &self.args, output),
            _ => jvm::run(&self.compile, &self.args, output),
        }
    }
}

impl Build {
    pub fn execute(self, output: &Output) -> Status {
        // Only `--emit` goes without a path, and that writes nothing.
        let path = self.output.unwrap_or_default();
        match self.compile.target(output)? {
            #[cfg(native)]
            Target::Native => native::build(&self.compile, &path, output),
            _ => jvm::build(&self.compile, &path, output),
        }
    }
}

impl Compile {
    /// The target, if this jl5 has it and the flags suit it.
    fn target(&self, output: &Output) -> Result<Target, i32> {
        if self.target == Target::Native && !cfg!(native) {
            return Err(
                output.fail(&"this jl5 has no native target, which needs x86-64 Linux; use `--target jvm`", USAGE)
            );
        }
        let flags = [
            (self.release.is_some(), "--release", Target::Jvm),
            (self.optimize.is_some(), "--optimize", Target::Native),
            (self.emit.is_some(), "--emit", Target::Native),
            (self.gc_stress, "--gc-stress", Target::Native),
        ];
        match flags.into_iter().find(|&(is_given, _, target)| is_given && target != self.target) {
            Some((_, flag, Target::Jvm)) => Err(output.fail(&format!("`{flag}` needs `--target jvm`"), USAGE)),
            Some((_, flag, Target::Native)) => Err(output.fail(&format!("`{flag}` needs `--target native`"), USAGE)),
            None => Ok(self.target),
        }
    }

    /// Checks the program, hands it to a back end, and prints the diagnostics of both.
    fn compiled<T>(
        &self,
        output: &Output,
        back_end: impl FnOnce(&mut Checked) -> Result<T, CompileError>,
    ) -> Result<T, i32> {
        let release = || self.release.or_else(jl5::installed_release).unwrap_or(*ClassOptions::RELEASES.end());
        let mut checked = self.input.check_for((self.target == Target::Jvm).then(release), output)?;
        let compiled = back_end(&mut checked);
        let status = output.diagnostics(&checked);
        compiled.map_err(|error| if error == CompileError::Refused { status } else { output.fail(&error, USAGE) })
    }
}

fn parse_release(text: &str) -> Result<u8, String> {
    let (oldest, newest) = ClassOptions::RELEASES.into_inner();
    let release = text.parse().ok().filter(|release| ClassOptions::RELEASES.contains(release));
    release.ok_or(format!("jl5 writes classes for Java {oldest} to {newest}"))
}

pub fn parse_size(text: &str) -> Result<u64, String> {
    const SMALLEST: u64 = 1 << 20;
    let lower = text.to_ascii_lowercase();
    let (digits, unit) = lower.split_at(lower.find(|c: char| !c.is_ascii_digit()).unwrap_or(lower.len()));
    let shift =
        ["", "k", "m", "g", "t"].iter().position(|&known| known == unit.trim_end_matches("ib").trim_end_matches('b'));
    match digits.parse::<u64>().ok().zip(shift).and_then(|(count, shift)| count.checked_mul(1 << (10 * shift))) {
        Some(bytes) if bytes >= SMALLEST => Ok(bytes),
        Some(_) => Err("a heap needs at least 1m".to_owned()),
        None => Err("write a whole number and k, m or g, such as 64m".to_owned()),
    }
}

//! `jl5 run` and `jl5 build`.

use super::{Input, Output, REFUSED, Status, USAGE};
use clap::{Args, ValueEnum};
use jl5::{Checked, CompileError, Optimization, Outcome, Program, RunOptions, Streams};
use std::ffi::OsString;
use std::mem::ManuallyDrop;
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
    /// Where to write the executable
    #[arg(short, long, value_name = "EXE", required_unless_present = "emit")]
    output: Option<PathBuf>,
}

#[derive(Args)]
struct Compile {
    #[command(flatten)]
    input: Input,
    /// The class whose `main` runs [default: the first that has one]
    #[arg(long, value_name = "CLASS")]
    main: Option<String>,
    /// The most memory that objects may take, such as 64m or 2g [default: a quarter of the memory, as in Java]
    #[arg(long, value_name = "SIZE", value_parser = parse_size)]
    max_heap: Option<u64>,
    /// Run `assert` statements
    #[arg(short, long)]
    enable_assertions: bool,
    /// When to optimise
    #[arg(long, value_enum, default_value = "hot", value_name = "WHEN")]
    optimize: Optimize,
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
        let (program, mut options) = self.compile.prepare(output)?;
        options.args = self.args.iter().map(|word| word.to_string_lossy().into_owned()).collect();
        match program.run(&options, Streams::inherited().owning_process(|| ())) {
            Outcome::Failed(reason) => Err(output.fail(&reason, REFUSED)),
            outcome => Ok(outcome.status()),
        }
    }
}

impl Build {
    pub fn execute(self, output: &Output) -> Status {
        let (program, options) = self.compile.prepare(output)?;
        self.output.map_or(Ok(()), |path| program.build(&options, path)).map_err(|error| output.fail(&error, USAGE))?;
        Ok(0)
    }
}

impl Compile {
    /// Gives an exit status instead if the command ends here, which after `--emit` is 0.
    fn prepare(&self, output: &Output) -> Result<(ManuallyDrop<Program>, RunOptions), i32> {
        let mut checked = self.input.check(output)?;
        let compile = if self.enable_assertions { Checked::compile_with_assertions } else { Checked::compile };
        let compiled = compile(&mut checked, self.main.as_deref());
        let status = output.diagnostics(&checked);
        let program = compiled
            .map_err(|error| if error == CompileError::Refused { status } else { output.fail(&error, USAGE) })?;
        let mut options = RunOptions::default();
        (options.max_heap, options.stress, options.verify) = (self.max_heap, self.gc_stress, self.verify);
        options.optimization = match self.optimize {
            Optimize::Never => Optimization::Off,
            Optimize::Hot => Optimization::default(),
            Optimize::Early => Optimization::WhenHot(3),
            Optimize::Always => Optimization::Always,
        };
        output.result(&match self.emit {
            None => return Ok((ManuallyDrop::new(program), options)),
            Some(Emit::Erased) => program.erased_text(),
            Some(Emit::Clif) => program.clif_text(&options).map_err(|reason| output.fail(&reason, REFUSED))?,
        });
        Err(0)
    }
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

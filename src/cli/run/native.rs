//! Runs and builds for the native target.

use super::{Compile, Emit, Optimize};
use crate::cli::{Output, REFUSED, Status, USAGE};
use jl5::{Checked, Optimization, Outcome, Program, RunOptions, Streams};
use std::ffi::OsString;
use std::mem::ManuallyDrop;
use std::path::Path;

pub(super) fn run(flags: &Compile, args: &[OsString], output: &Output) -> Status {
    let (program, mut options) = prepare(flags, output)?;
    options.args = args.iter().map(|word| word.to_string_lossy().into_owned()).collect();
    match program.run(&options, Streams::inherited().owning_process(|| ())) {
        Outcome::Failed(reason) => Err(output.fail(&reason, REFUSED)),
        outcome => Ok(outcome.status()),
    }
}

pub(super) fn build(flags: &Compile, path: &Path, output: &Output) -> Status {
    let (program, options) = prepare(flags, output)?;
    program.build(&options, path).map(|()| 0).map_err(|error| output.fail(&error, USAGE))
}

/// Gives an exit status instead if the command ends here, which after `--emit` is 0.
fn prepare(flags: &Compile, output: &Output) -> Result<(ManuallyDrop<Program>, RunOptions), i32> {
    let compile = if flags.enable_assertions { Checked::compile_with_assertions } else { Checked::compile };
    let program = flags.compiled(output, |checked| compile(checked, flags.main.as_deref()))?;
    let mut options = RunOptions::default();
    (options.max_heap, options.stress, options.verify) = (flags.max_heap, flags.gc_stress, flags.verify);
    options.optimization = match flags.optimize {
        Some(Optimize::Never) => Optimization::Off,
        Some(Optimize::Hot) | None => Optimization::default(),
        Some(Optimize::Early) => Optimization::WhenHot(3),
        Some(Optimize::Always) => Optimization::Always,
    };
    output.result(&match flags.emit {
        None => return Ok((ManuallyDrop::new(program), options)),
        Some(Emit::Erased) => program.erased_text(),
        Some(Emit::Clif) => program.clif_text(&options).map_err(|reason| output.fail(&reason, REFUSED))?,
    });
    Err(0)
}

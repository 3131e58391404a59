//! An erased program, ready to run or to be written out.

use crate::{BuildError, InputFile, Optimization, Outcome, Streams, on_deep_stack};
use jl5_codegen::jit::Machine;
use jl5_codegen::{Options, ir};
use std::path::{Path, PathBuf};

/// The result of [`crate::Checked::compile`]. It can run many times, and on several threads at once.
pub struct Program {
    erased: ir::Program,
    entry: ir::FuncId,
    sources: Vec<PathBuf>,
}

/// How to run or build a program.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RunOptions {
    /// What `main` is given.
    pub args: Vec<String>,
    /// In bytes. The default is Java's: mostly a quarter of the machine's or the container's memory.
    pub max_heap: Option<u64>,
    /// When the optimiser runs.
    pub optimization: Optimization,
    /// Collects garbage at every allocation, to test the collector.
    pub stress: bool,
    /// Verifies the erased program and each function that is compiled, to test the compiler.
    pub verify: bool,
}

impl RunOptions {
    pub(crate) fn backend(&self) -> Options {
        Options { optimization: self.optimization, max_heap: self.max_heap, stress: self.stress, verify: self.verify }
    }
}

impl Program {
    pub(crate) fn new(erased: ir::Program, entry: ir::FuncId, inputs: &[InputFile]) -> Self {
        Program { erased, entry, sources: inputs.iter().map(|input| input.path.clone()).collect() }
    }

    /// Runs `main` to its end. `System.exit` ends only the program.
    pub fn run(&self, options: &RunOptions, streams: Streams) -> Outcome {
        if options.verify
            && let Err(error) = ir::verify(&self.erased)
        {
            return Outcome::Failed(format!("the erased program is not well typed: {error}"));
        }
        match Machine::new(options.backend(), streams) {
            Ok(mut machine) => machine.run(&self.erased, self.entry, &options.args),
            Err(reason) => Outcome::Failed(reason),
        }
    }

    /// Writes a stand-alone executable. Needs a C compiler to link it.
    ///
    /// It appears whole or not at all, and never in the place of a source file.
    pub fn build(&self, options: &RunOptions, path: impl AsRef<Path>) -> Result<(), BuildError> {
        jl5_codegen::destination::spare_sources(path.as_ref(), &self.sources)?;
        on_deep_stack(|| jl5_codegen::object::build(&self.erased, self.entry, &options.backend(), path.as_ref()))
    }

    /// The erased program as text, for reading. Its form may change.
    pub fn erased_text(&self) -> String {
        self.erased.to_string()
    }

    /// Cranelift's input as text, for reading, or why there is none. Its form may change.
    pub fn clif_text(&self, options: &RunOptions) -> Result<String, String> {
        on_deep_stack(|| jl5_codegen::lower::clif_text(&self.erased, &options.backend()))
    }
}

//! Runs a program, compiling each function when it is first called, and again when it is hot.
//!
//! Invariant: a machine shares nothing with any other, and frees everything when it is dropped.

mod compiler;
mod facts;
mod units;
mod variant;

use jl5_runtime::{Outcome, Runtime, Streams};

use self::compiler::{Compiler, Session};
use crate::Options;
use crate::ir::{FuncId, Program, StaticId};
use crate::lower::number;

/// A heap, and the code that has been compiled for one program.
pub struct Machine {
    // Before the compiler, so that it is dropped before the code is.
    runtime: Runtime,
    compiler: Compiler,
}

impl Machine {
    /// Fails only if the system has no address space to give, or Cranelift does not know the processor.
    pub fn new(options: Options, streams: Streams) -> Result<Self, String> {
        let compiler = Compiler::new(options)?;
        let runtime = Runtime::new(options.settings(), streams, compiler.code_range())
            .map_err(|error| format!("cannot reserve the heap: {error}"))?;
        Ok(Self { runtime, compiler })
    }

    /// Calls `entry`, which takes a `String[]` or nothing.
    ///
    /// `program` must be well typed, with every access behind its checks. In a later run it must be the same
    /// program, which may have grown unless its world is closed; statics and the heap are then as they were left.
    pub fn run(&mut self, program: &Program, entry: FuncId, arguments: &[String]) -> Outcome {
        match self.compiler.load(program, &mut self.runtime, entry) {
            Err(reason) => Outcome::Failed(reason),
            Ok(entry) => {
                let mut session = Session { compiler: &mut self.compiler, program };
                // SAFETY: the compiler keeps to the runtime's ABI, and describes each function as it places it.
                unsafe { self.runtime.run(entry, arguments, Some(&mut session)) }
            }
        }
    }

    /// The value that the last run left in a static of type `String`, unless that is null.
    pub fn static_text(&self, id: StaticId) -> Option<String> {
        self.runtime.static_text(number(id))
    }
}

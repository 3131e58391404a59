//! Writes a stand-alone executable: the program's code, its description and the runtime.
//!
//! Invariant: the code comes from the same lowering as the JIT's, and runs on any x86-64-v2 processor.

mod elf;
mod link;

use std::path::Path;

use jl5_runtime::Executable;
use rustc_hash::FxHashMap;

use crate::destination::BuildError;
use crate::ir::{FuncId, Program};
use crate::lower::{Backend, Job, Layout, Linker, NoFacts, Target, Tier, jump_to};
use crate::opt::Optimizer;
use crate::{Optimization, Options};

/// Writes an executable that calls `entry`, which takes a `String[]` or nothing.
pub fn build(program: &Program, entry: FuncId, options: &Options, path: &Path) -> Result<(), BuildError> {
    let runtime = link::RUNTIME.ok_or(BuildError::NoRuntime)?;
    let (code, executable) = compile(program, entry, options).map_err(BuildError::Compile)?;
    let object = elf::object_file(&code, executable.to_bytes()).map_err(BuildError::Compile)?;
    link::link(&object, runtime, path)
}

/// Compiles what the runtime can call, and whatever that still calls once it is optimised.
fn compile(program: &Program, entry: FuncId, options: &Options) -> Result<(Vec<u8>, Executable), String> {
    let mut backend = Backend::new(Target::Portable, options.verify)?;
    let mut optimizer = (options.optimization != Optimization::Off).then(|| Optimizer::new(options.verify));
    let mut layout = Layout::default();
    layout.update(program)?;
    let mut pending = vec![entry];
    layout.image(program, 0, &mut |function| {
        pending.push(function);
        Linker::UNREACHABLE
    })?;

    let (mut linker, mut bytes) = Linker::new();
    let mut entries = FxHashMap::default();
    let mut calls = Vec::new();
    while let Some(function) = pending.pop() {
        let Some(body) = program.functions[function].code().filter(|_| !entries.contains_key(&function)) else {
            continue;
        };
        let optimized = optimizer.as_mut().map(|optimizer| optimizer.optimize(program, function, body, &NoFacts));
        let optimized = optimized.transpose()?;
        let tier = if optimized.is_some() { Tier::Optimized } else { Tier::Baseline(None) };
        let code = optimized.as_ref().unwrap_or(body);
        let compiled = backend.compile(Job { program, layout: &mut layout, facts: &NoFacts, function, code, tier })?;
        let placed = linker.place(program, code, compiled, None);
        bytes.resize(placed.start as usize, 0);
        bytes.extend(placed.bytes);
        entries.insert(function, placed.entry);
        pending.extend(placed.relocations.iter().map(|call| call.unit.function()));
        calls.extend(placed.relocations);
    }

    let mut entry_of = |function| entries.get(&function).copied().unwrap_or(Linker::UNREACHABLE);
    for call in calls {
        bytes[call.offset as usize..][..4].copy_from_slice(&jump_to(entry_of(call.unit.function()), call.offset));
    }
    let image = layout.image(program, 0, &mut entry_of)?;
    let tables = jl5_runtime::image::CodeTables { tests: layout.new_tests, ..linker.tables };
    let code_size = bytes.len() as u32;
    Ok((bytes, Executable { settings: options.settings(), image, tables, entry: entry_of(entry), code_size }))
}

//! Translates the IR to machine code through Cranelift, for the JIT and for executables alike.
//!
//! Invariant: the code holds no address. It reaches data through the pinned register, as
//! [`jl5_runtime::abi`] lays it out, and other code through relative calls.

mod arithmetic;
mod calls;
mod checks;
mod function;
mod layout;
mod link;
mod liveness;
mod objects;
mod profile;
mod roots;
mod switch;
mod values;
mod vectors;

use cranelift_codegen::Context;
use cranelift_codegen::control::ControlPlane;
use cranelift_codegen::isa::OwnedTargetIsa;
use cranelift_codegen::settings::{self, Configurable};
use cranelift_frontend::FunctionBuilderContext;

pub(crate) use layout::{Layout, number};
pub(crate) use link::{Compiled, Linker, jump_to, request_stub};
pub(crate) use liveness::LiveValues;
pub(crate) use profile::{Counting, LoopHead, Profile};

use crate::ir::{Block, Code, FuncId, Program, verify_code};
use crate::opt::{Facts, Optimizer};
use crate::{Optimization, Options};

/// The single-pass register allocator takes quadratic time in the number of loops.
const SINGLE_PASS_LOOPS: usize = 200;

/// A piece of code that can be called.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Unit {
    Function(FuncId),
    /// The rest of a call of the function, optimised, from the head of one of its loops.
    Loop(FuncId, Block),
    /// The rest of a call of the function, unoptimised, from where an optimised loop has ended.
    Rest(FuncId, Block),
}

impl Unit {
    pub fn function(self) -> FuncId {
        let (Self::Function(function) | Self::Loop(function, _) | Self::Rest(function, _)) = self;
        function
    }
}

/// Which processors the code must run on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Target {
    ThisMachine,
    Portable,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Effort {
    /// Gives slow code with large frames, so it suits only code that is replaced when it matters.
    Least,
    Modest,
    Most,
}

pub(crate) enum Tier<'a> {
    /// Quick to compile. It may count its iterations and receivers.
    Baseline(Option<Counting<'a>>),
    Optimized,
}

pub(crate) struct Job<'a> {
    pub program: &'a Program,
    pub layout: &'a mut Layout,
    pub facts: &'a dyn Facts,
    pub function: FuncId,
    pub code: &'a Code,
    pub tier: Tier<'a>,
}

/// What is known of a program that has not started.
pub(crate) struct NoFacts;

impl Facts for NoFacts {}

pub(crate) struct Backend {
    /// By effort.
    isas: [OwnedTargetIsa; 3],
    verify: bool,
    context: Context,
    frontend: FunctionBuilderContext,
}

impl Backend {
    pub fn new(target: Target, verify: bool) -> Result<Self, String> {
        let isa = |effort| isa(target, effort, verify, false);
        Ok(Self {
            isas: [isa(Effort::Least)?, isa(Effort::Modest)?, isa(Effort::Most)?],
            verify,
            context: Context::new(),
            frontend: FunctionBuilderContext::new(),
        })
    }

    pub fn compile(&mut self, job: Job<'_>) -> Result<Compiled, String> {
        let (program, function) = (job.program, job.function);
        let effort = match &job.tier {
            Tier::Baseline(Some(counting)) if counting.loops.len() <= SINGLE_PASS_LOOPS => Effort::Least,
            Tier::Baseline(_) => Effort::Modest,
            Tier::Optimized => Effort::Most,
        };
        let callees = self.translate(job)?;
        let isa = &*self.isas[effort as usize];
        let fail = |why: String| format!("internal error: cannot compile {}: {why}", program.function_name(function));
        let compiled = self.context.compile(isa, &mut ControlPlane::default());
        Compiled::new(compiled.map_err(|error| fail(format!("{:?}", error.inner)))?, &callees).map_err(fail)
    }

    /// Leaves the function's CLIF in the context, and returns its callees by the number of their names.
    fn translate(&mut self, job: Job<'_>) -> Result<Vec<calls::Callee>, String> {
        if self.verify {
            verify_code(job.program, job.function, job.code).map_err(|error| format!("internal error: {error}"))?;
        }
        self.context.clear();
        Ok(function::translate(job, &mut self.context.func, &mut self.frontend, self.isas[0].frontend_config()))
    }
}

pub(crate) fn isa(target: Target, effort: Effort, verify: bool, is_pic: bool) -> Result<OwnedTargetIsa, String> {
    let mut flags = settings::builder();
    let choices = [
        ("opt_level", if effort == Effort::Most { "speed" } else { "none" }),
        ("enable_verifier", if verify { "true" } else { "false" }),
        ("is_pic", if is_pic { "true" } else { "false" }),
        ("enable_pinned_reg", "true"),
        ("preserve_frame_pointers", "true"),
        ("unwind_info", "false"),
        ("regalloc_algorithm", if effort == Effort::Least { "single_pass" } else { "backtracking" }),
    ];
    choices.into_iter().try_for_each(|(name, value)| flags.set(name, value)).map_err(|error| error.to_string())?;
    let mut isa = cranelift_native::builder_with_options(target == Target::ThisMachine)?;
    if target == Target::Portable {
        isa.enable("x86-64-v2").map_err(|error| error.to_string())?;
    }
    isa.finish(settings::Flags::new(flags)).map_err(|error| error.to_string())
}

/// The CLIF of every function, as an executable would get it, before Cranelift's own passes.
pub fn clif_text(program: &Program, options: &Options) -> Result<String, String> {
    let mut backend = Backend::new(Target::Portable, options.verify)?;
    let mut layout = Layout::default();
    layout.update(program)?;
    let mut optimizer = Optimizer::new(options.verify);
    let mut text = String::new();
    for (function, code) in program.functions.iter().filter_map(|(id, function)| Some((id, function.code()?))) {
        let optimize = options.optimization != Optimization::Off;
        let optimized = optimize.then(|| optimizer.optimize(program, function, code, &NoFacts)).transpose()?;
        let tier = if optimize { Tier::Optimized } else { Tier::Baseline(None) };
        let code = optimized.as_ref().unwrap_or(code);
        let callees = backend.translate(Job { program, layout: &mut layout, facts: &NoFacts, function, code, tier })?;
        text += &format!("; {}\n", program.function_name(function));
        for (index, callee) in callees.into_iter().enumerate() {
            text += &format!(";   fn{index} is {}\n", callee.describe(program));
        }
        text += &format!("{}\n", backend.context.func.display());
    }
    Ok(text)
}

//! Answers the running program's requests for code, and chooses the tier.

use std::borrow::Cow;
use std::ops::Range;

use jl5_runtime::{Host, Runtime};

use super::facts::RunFacts;
use super::units::{Stage, Units};
use super::variant::{Body, Variant, loop_heads};
use crate::ir::{Block, Code, FuncId, Program};
use crate::lower::{Backend, Compiled, Counting, Job, Layout, Profile, Target, Tier, Unit, number};
use crate::opt::{Optimizer, with_odds};
use crate::{Optimization, Options};

pub(super) struct Compiler {
    optimization: Optimization,
    backend: Backend,
    optimizer: Optimizer,
    layout: Layout,
    known_strings: usize,
    units: Units,
    profile: Option<Profile>,
}

/// The IR that was compiled, and its machine code.
type Translation<'a> = Result<(Cow<'a, Code>, Compiled), String>;

/// The compiler, during one run.
pub(super) struct Session<'a> {
    pub compiler: &'a mut Compiler,
    pub program: &'a Program,
}

impl Host for Session<'_> {
    fn compile(&mut self, runtime: &mut Runtime, request: u32) -> Result<u32, String> {
        self.compiler.compile(self.program, runtime, request)
    }
}

impl Compiler {
    pub fn new(options: Options) -> Result<Self, String> {
        Ok(Self {
            optimization: options.optimization,
            backend: Backend::new(Target::ThisMachine, options.verify)?,
            optimizer: Optimizer::new(options.verify),
            layout: Layout::default(),
            known_strings: 0,
            units: Units::new()?,
            profile: match options.optimization {
                Optimization::WhenHot(threshold) => Some(Profile::new(threshold)),
                Optimization::Off | Optimization::Always => None,
            },
        })
    }

    pub fn code_range(&self) -> Range<usize> {
        self.units.range()
    }

    /// Brings the runtime up to date with the program, and returns where `entry` can be called.
    pub fn load(&mut self, program: &Program, runtime: &mut Runtime, entry: FuncId) -> Result<u32, String> {
        self.optimizer.forget();
        self.layout.update(program)?;
        let known_strings = std::mem::replace(&mut self.known_strings, program.strings.len());
        let image = self
            .layout
            .image(program, known_strings, &mut |function| self.units.state(Unit::Function(function)).entry)?;
        self.units.forget_slots();
        for class in program.classes.ids() {
            for (slot, function) in self.layout.methods(program, class) {
                self.units.note_slot(Unit::Function(function), number(program.class_type(class)), slot);
            }
        }
        let entry = self.units.state(Unit::Function(entry)).entry;
        self.units.check_room()?;
        // SAFETY: the layout that made the image is the one that lowering uses.
        unsafe { runtime.load(image) }.map(|()| entry)
    }

    fn compile(&mut self, program: &Program, runtime: &mut Runtime, request: u32) -> Result<u32, String> {
        let state = &self.units.states[request as usize];
        let (unit, function) = (state.unit, state.unit.function());
        let missing = || format!("internal error: {} has no body", program.function_name(function));
        let body = program.functions[function].code().ok_or_else(missing)?;
        let is_hot = state.stage > Stage::Stub || matches!(unit, Unit::Loop(..));
        let (stage, (code, compiled)) = if is_hot || self.optimization == Optimization::Always {
            (Stage::Optimized, self.optimize(program, runtime, unit, body)?)
        } else {
            (Stage::Baseline, self.translate(program, runtime, unit, body)?)
        };

        let counts_calls = stage == Stage::Baseline && unit == Unit::Function(function);
        let counter = self.profile.as_mut().filter(|_| counts_calls).and_then(|profile| profile.call_counter(function));
        let placed = self.units.linker.place(program, &code, compiled, counter.map(|counter| (counter, request)));
        self.units.write(placed.start, &placed.bytes);
        placed.relocations.iter().for_each(|call| self.units.link_call(call.offset, call.unit));
        self.units.check_room()?;
        self.describe(runtime);
        self.units.redirect(request, placed.entry, stage, runtime);
        // Otherwise an outer loop could go back and forth between the tiers, and fill the stack.
        if let Unit::Rest(..) = unit {
            self.units.discard_loops(function);
        }
        Ok(placed.entry)
    }

    fn translate<'a>(&mut self, program: &Program, runtime: &Runtime, unit: Unit, body: &'a Code) -> Translation<'a> {
        let function = unit.function();
        let (code, loops, origins) = match unit {
            Unit::Rest(_, start) => {
                let result = program.functions[function].signature.result;
                let Variant { code, loops, origins } = Body::new(body).variant(start, result, &|_| false);
                (Cow::Owned(code), loops, Some(origins))
            }
            _ => (Cow::Borrowed(body), self.profile.as_ref().map(|_| loop_heads(body)).unwrap_or_default(), None),
        };
        let origins = origins.as_ref();
        let tier = Tier::Baseline(self.profile.as_mut().map(|profile| Counting { profile, loops: &loops, origins }));
        let facts = &RunFacts::new(program, runtime);
        let compiled =
            self.backend.compile(Job { program, layout: &mut self.layout, facts, function, code: &code, tier });
        Ok((code, compiled?))
    }

    fn optimize(&mut self, program: &Program, runtime: &Runtime, unit: Unit, body: &Code) -> Translation<'static> {
        let function = unit.function();
        let mut facts = RunFacts::new(program, runtime);
        self.profile.iter().for_each(|profile| facts.add_profile(profile, &self.units));
        let body = &with_odds(function, body, &facts);
        let code = match (unit, &self.profile) {
            // Nothing is known yet of what follows the loops around this one, nor of loops that have not run.
            (Unit::Loop(_, header), Some(profile)) => {
                let body = Body::new(body);
                let inside = body.leading_to(header);
                let is_new = |at: Block| body.graph.is_loop_header(at) && !profile.has_run(runtime, function, at);
                let result = program.functions[function].signature.result;
                let variant = body.variant(header, result, &|block| !inside[block] || is_new(block));
                self.optimizer.optimize(program, function, &variant.code, &facts)?
            }
            _ => self.optimizer.optimize(program, function, body, &facts)?,
        };
        let (layout, tier) = (&mut self.layout, Tier::Optimized);
        let compiled = self.backend.compile(Job { program, layout, facts: &facts, function, code: &code, tier })?;
        Ok((Cow::Owned(code), compiled))
    }

    fn describe(&mut self, runtime: &mut Runtime) {
        let mut tables = std::mem::take(&mut self.units.linker.tables);
        tables.tests = std::mem::take(&mut self.layout.new_tests);
        // SAFETY: the linker made the tables from the code that has just been written.
        unsafe { runtime.describe_code(tables) };
        if let Some(profile) = &mut self.profile {
            profile.set_counters(runtime);
        }
    }
}

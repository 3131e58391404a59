//! One loaded program: its heap, its types and its code, and the way into that code.
//!
//! Invariant: Rust keeps a reference across an allocation or a call only by putting it in `held`.

use std::io;
use std::ops::Range;
use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::abi;
use crate::encoding::encoded;
use crate::frames::Frames;
use crate::heap::{Heap, Roots, Urgency};
use crate::image::{CodeTables, Image};
use crate::initialize::Initializations;
use crate::interned::Interned;
use crate::memory::{Memory, Ref};
use crate::natives::Env;
use crate::strings::Literals;
use crate::throw::{Abort, Attempt, describe_panic};
use crate::types::Types;
use crate::{Console, Outcome, Streams, Uncaught, stubs};

const JAVA_STACK: usize = 8 << 20;
/// Under stress each allocation walks the stack, so endless recursion must end sooner.
const STRESSED_JAVA_STACK: usize = 1 << 20;
/// Below the limit: for the last frame, the services and the compiler.
const RESERVED_STACK: usize = 16 << 20;

encoded! {
    #[derive(Copy)]
    pub struct Settings {
        /// In bytes. The default is a share of the machine's or container's memory.
        pub max_heap: Option<u64>,
        /// Collects at every allocation.
        pub stress: bool,
    }
}

/// Supplies code on demand.
pub trait Host {
    /// Returns the offset of the code that `request` stands for, having described it to `runtime`.
    fn compile(&mut self, runtime: &mut Runtime, request: u32) -> Result<u32, String>;
}

pub struct Runtime {
    pub(crate) memory: Memory,
    pub(crate) types: Types,
    pub(crate) literals: Literals,
    pub(crate) roots: RootSet,
    pub(crate) heap: Heap,
    pub(crate) env: Env,
    pub(crate) initializations: Initializations,
    pub(crate) urgency: Urgency,
    pub(crate) hash_state: u32,
    /// Why generated code is being left, while it is.
    pub(crate) abort: Option<Abort>,
    pub(crate) uncaught_message: Option<String>,
    pub(crate) host: Option<*mut dyn Host>,
    stack_size: usize,
}

// SAFETY: its pointers lead to memory that it owns, or are set only while `run` has it borrowed.
unsafe impl Send for Runtime {}

pub(crate) struct RootSet {
    memory: Memory,
    statics: Vec<u32>,
    stack_start: usize,
    pub frames: Frames,
    pub held: Vec<Ref>,
    pub interned: Interned,
}

impl Roots for RootSet {
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Ref)) {
        for &index in &self.statics {
            let offset = abi::STATICS.offset(index) as usize;
            let mut root = self.memory.read(offset);
            visitor(&mut root);
            self.memory.write(offset, root);
        }
        self.frames.visit_roots(visitor);
        self.held.iter_mut().for_each(&mut *visitor);
        self.interned.visit(visitor);
    }

    fn sweep(&mut self, new_place: &dyn Fn(Ref) -> Option<Ref>) {
        self.interned.sweep(new_place);
    }

    fn stack_words(&self) -> usize {
        if self.frames.exit == 0 { 0 } else { (self.stack_start - self.frames.exit) / 8 }
    }
}

impl Runtime {
    /// `code` is the range of addresses in which the program's code lies, or will.
    pub fn new(settings: Settings, streams: Streams, code: Range<usize>) -> io::Result<Self> {
        let heap = Heap::new(settings.max_heap, settings.stress)?;
        let memory = heap.memory();
        let context = memory.context();
        context.service = stubs::service as *const () as usize;
        context.preserving_service = stubs::preserving_service as *const () as usize;
        context.overflow = stubs::overflow as *const () as usize;
        context.compile = stubs::compile as *const () as usize;
        context.copy_bytes = libc::memmove as *const () as usize;
        let (statics, held, interned) = Default::default();
        Ok(Self {
            memory,
            types: Types::new(memory),
            literals: Literals::default(),
            roots: RootSet { memory, statics, stack_start: 0, frames: Frames::new(code), held, interned },
            heap,
            env: Env::new(Console::new(streams)),
            initializations: Initializations::default(),
            urgency: Urgency::Normal,
            hash_state: 0x2545_F491,
            abort: None,
            uncaught_message: None,
            host: None,
            stack_size: if settings.stress { STRESSED_JAVA_STACK } else { JAVA_STACK },
        })
    }

    /// Loads a program, or the program that the loaded one has grown into.
    ///
    /// # Safety
    /// The image must be true of the program's code, and must fit the regions of [`abi`].
    pub unsafe fn load(&mut self, image: Image) -> Result<(), String> {
        self.types.define(image.types, image.known, self.roots.frames.code.start);
        self.roots.statics = image.static_roots;
        image.new_strings.iter().try_for_each(|text| self.add_literal(text))
    }

    /// # Safety
    /// The tables must be true of the code.
    pub unsafe fn describe_code(&mut self, mut tables: CodeTables) {
        self.types.add_tests(std::mem::take(&mut tables.tests));
        self.roots.frames.extend(tables);
    }

    /// # Safety
    /// The code must do what the slot's old code did.
    pub unsafe fn set_method(&mut self, ty: u32, slot: u32, code: u32) {
        self.types.set_method(ty, slot, self.roots.frames.code.start + code as usize);
    }

    /// The bits of a static field.
    pub fn static_bits(&self, index: u32) -> u64 {
        assert!(index < abi::STATICS.capacity);
        self.memory.read(abi::STATICS.offset(index) as usize)
    }

    /// The value of a static of type `String`, unless that is null.
    pub fn static_text(&self, index: u32) -> Option<String> {
        self.text(Ref(self.static_bits(index) as u32))
    }

    /// The type of what a static of reference type refers to, and its length if it is an array.
    pub fn static_object(&self, index: u32) -> Option<(u32, Option<i32>)> {
        let object = Some(Ref(self.static_bits(index) as u32)).filter(|object| !object.is_null())?;
        let ty = self.memory.type_of(object);
        Some((ty, self.types.component(ty).map(|_| self.memory.length(object) as i32)))
    }

    pub fn counter(&self, index: u32) -> u64 {
        assert!(index < abi::COUNTERS.capacity);
        self.memory.read(abi::COUNTERS.offset(index) as usize)
    }

    pub fn set_counter(&mut self, index: u32, value: u64) {
        assert!(index < abi::COUNTERS.capacity);
        self.memory.write(abi::COUNTERS.offset(index) as usize, value);
    }

    /// Runs the function at `entry`, which takes a `String[]` or nothing, on a stack of its own.
    ///
    /// # Safety
    /// All code, the host's too, must keep to [`abi`] and be described before it runs.
    pub unsafe fn run(&mut self, entry: u32, arguments: &[String], host: Option<&mut dyn Host>) -> Outcome {
        // SAFETY: only the lifetime changes, and the pointer is withdrawn below.
        self.host = host.map(|host| unsafe { std::mem::transmute::<*mut (dyn Host + '_), *mut dyn Host>(host) });
        let stack_size = self.stack_size;
        let on_new_stack = || {
            let marker = 0u8;
            let (context, start) = (self.memory.context(), &raw const marker as usize);
            (context.stack_limit, context.deep_stack) = (start - stack_size, start - stack_size / 4);
            self.roots.stack_start = start;
            self.run_main(entry, arguments)
        };
        let outcome = catch_unwind(AssertUnwindSafe(|| stacker::grow(stack_size + RESERVED_STACK, on_new_stack)));
        self.host = None;
        self.roots.held.clear();
        self.env.console.flush();
        outcome.unwrap_or_else(|panic| Outcome::Failed(describe_panic(&*panic)))
    }

    fn run_main(&mut self, entry: u32, arguments: &[String]) -> Outcome {
        let ended = self.new_string_array(arguments).and_then(|array| self.call(entry, array));
        match ended {
            Ok(_) => Outcome::Returned,
            Err(Abort::Exit(status)) => Outcome::Exited(status),
            Err(Abort::Fail(reason)) => Outcome::Failed(reason.into()),
            Err(Abort::Throw(thrown)) => self.report(thrown),
        }
    }

    fn report(&mut self, thrown: Ref) -> Outcome {
        let known = &self.types.known;
        let class = self.types.binary_name(self.memory.type_of(thrown));
        let trace = self.decode_trace(self.memory.read(thrown.field(known.throwable_trace)));
        let trace = trace.into_iter().map(|position| self.frame(position)).collect();
        let reporter = known.report_uncaught;
        self.uncaught_message = self.text(self.memory.read(thrown.field(known.throwable_message)));
        // The heap may be full of what the statics hold.
        self.urgency = Urgency::Fault;
        let reported = reporter.map(|reporter| self.call(reporter, thrown));
        self.urgency = Urgency::Normal;
        match reported {
            Some(Err(Abort::Exit(status))) if status != 0 => Outcome::Exited(status),
            Some(Err(Abort::Fail(reason))) => Outcome::Failed(reason.into()),
            _ => Outcome::Uncaught(Uncaught { class, message: self.uncaught_message.take(), trace }),
        }
    }

    /// Calls generated code that takes one reference or nothing.
    pub(crate) fn call(&mut self, function: u32, argument: Ref) -> Attempt<u64> {
        let frames = &mut self.roots.frames;
        let address = frames.code.start + function as usize;
        frames.outer_exits.push(frames.exit);
        let context = self.memory.pointer::<abi::Context>(0);
        let outer = std::mem::replace(&mut self.memory.context().runtime, self);
        // SAFETY: `run`'s caller vouches for the code. Services reborrow `self` through the context.
        let result = unsafe { stubs::enter(argument.0.into(), address, context) };
        self.memory.context().runtime = outer;
        self.roots.frames.exit = self.roots.frames.outer_exits.pop().unwrap_or(0);
        self.abort.take().map_or(Ok(result), Err)
    }

    /// Runs `work`, and returns where `object` is afterwards.
    #[inline]
    pub(crate) fn holding<T>(&mut self, object: Ref, work: impl FnOnce(&mut Self) -> Attempt<T>) -> Attempt<(Ref, T)> {
        self.roots.held.push(object);
        let result = work(self);
        Ok((self.roots.held.pop().unwrap_or(Ref::NULL), result?))
    }

    /// An object of `words` words, all zero but for its header.
    #[inline]
    pub(crate) fn allocate(&mut self, ty: u32, words: usize) -> Attempt<Ref> {
        let Some(object) = self.heap.allocate(words, self.urgency, &mut self.roots) else {
            return Err(self.out_of_memory());
        };
        self.memory.write(object.offset(), abi::TYPES.offset(ty));
        Ok(object)
    }

    pub(crate) fn new_object(&mut self, ty: u32) -> Attempt<Ref> {
        self.allocate(ty, self.memory.record(ty).words as usize)
    }
}

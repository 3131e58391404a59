//! Carries out a [`Service`] for generated code.
//!
//! Invariant: a panic never reaches generated code; it ends the run with an internal error.

use std::panic::{AssertUnwindSafe, catch_unwind};

use crate::abi::{self, Context};
use crate::arrays::Place;
use crate::image::KnownLayout;
use crate::memory::{Memory, Ref};
use crate::names::NameForm;
use crate::natives::{Arguments, Leaf};
use crate::remainder::remainder;
use crate::throw::{Abort, Attempt, describe_panic};
use crate::types::{mirror, mirrored};
use crate::{Fault, Runtime, Service};

#[repr(C)]
pub(crate) struct Reply {
    /// The result, or what a handler has caught.
    value: u64,
    /// Nonzero to go on at the context's `resume` instead of returning.
    resumes: u64,
}

/// # Safety
/// Only a stub may call this, with its own frame pointer and the running program's context.
pub(crate) unsafe extern "C" fn dispatch(number: u32, context: *mut Context, fp: usize) -> Reply {
    // SAFETY: `Runtime::call` lent the runtime to the context, and does not use it until code returns.
    let runtime = unsafe { &mut *(*context).runtime };
    runtime.roots.frames.exit = fp;
    let serve = || match runtime.serve(number) {
        Ok(value) => Reply { value, resumes: 0 },
        Err(abort) => runtime.unwind(abort),
    };
    catch_unwind(AssertUnwindSafe(serve))
        .unwrap_or_else(|panic| runtime.unwind(Abort::Fail(describe_panic(&*panic).into())))
}

/// One word at a time: a wider load would wait for the stub's stores to finish.
#[inline(always)]
fn argument(memory: Memory, index: usize) -> u64 {
    // SAFETY: the pointer comes from a reference.
    unsafe { std::ptr::from_ref(&memory.context().arguments[index]).read_volatile() }
}

impl Runtime {
    #[cold]
    fn unwind(&mut self, abort: Abort) -> Reply {
        let (resume, caught) = self.roots.frames.unwind(matches!(abort, Abort::Throw(_)));
        self.memory.context().resume = resume;
        match abort {
            Abort::Throw(thrown) if caught => return Reply { value: thrown.0.into(), resumes: 1 },
            abort => self.abort = Some(abort),
        }
        Reply { value: 0, resumes: 1 }
    }

    /// The frequent services come first, so that they need no large frame.
    #[inline(always)]
    fn serve(&mut self, number: u32) -> Attempt<u64> {
        let memory = self.memory;
        let word = |index: usize| argument(memory, index);
        let place = |index: usize| Place { array: Ref(word(index) as u32), index: word(index + 1) as i32 };
        match Service::ALL[number as u8 as usize] {
            Service::ArrayCopy => self.array_copy(place(0), place(2), word(4) as i32).map(|()| 0),
            Service::Leaf => {
                let arguments = LeafArguments { memory, known: &self.types.known };
                let result = (Leaf::from_number((number >> 8) as u16).native().call)(&mut self.env, &arguments);
                if self.env.console.is_closed() { Err(Abort::Exit(0)) } else { Ok(result) }
            }
            service => self.serve_rare(service),
        }
    }

    #[inline(never)]
    fn serve_rare(&mut self, service: Service) -> Attempt<u64> {
        let memory = self.memory;
        let words = [0, 1, 2].map(|index| argument(memory, index));
        let [a, b, c] = words.map(|word| Ref(word as u32));
        let [first, second, third] = words.map(|word| word as u32);
        let reference = |object: Ref| u64::from(object.0);
        let class = |ty: Option<u32>| reference(ty.map_or(Ref::NULL, mirror));
        Ok(match service {
            Service::ArrayCopy | Service::Leaf => unreachable!("served already"),
            Service::New => reference(self.new_object(first)?),
            Service::NewArray => reference(self.new_array(first, second as i32)?),
            Service::Throw => return Err(Abort::Throw(a)),
            Service::NullPointer => return Err(self.fault(Fault::NullPointer, self.text(a).as_deref())),
            Service::OutOfBounds => {
                let message = format!("Index {} out of bounds for length {second}", first as i32);
                return Err(self.fault(Fault::ArrayIndex, Some(&message)));
            }
            Service::DivideByZero => return Err(self.fault(Fault::Arithmetic, Some("/ by zero"))),
            Service::StackOverflow => return Err(self.fault(Fault::StackOverflow, None)),
            Service::Unreachable => return Err(Abort::Fail("internal error: unreachable code was reached".into())),
            Service::CheckCast if self.types.is_subtype(memory.type_of(a), second) => 0,
            Service::CheckCast => {
                let message = self.types.cast_message(memory.type_of(a), second);
                return Err(self.fault(Fault::ClassCast, Some(&message)));
            }
            Service::CheckStore if self.types.admits(memory.type_of(a), b) => 0,
            Service::CheckStore => {
                return Err(self.fault(Fault::ArrayStore, Some(&self.types.binary_name(memory.type_of(b)))));
            }
            Service::IsInstance => (!a.is_null() && self.types.is_subtype(memory.type_of(a), second)).into(),
            Service::Initialize => self.initialize(first).map(|()| 0)?,
            Service::Remainder => remainder(f64::from_bits(words[0]), f64::from_bits(words[1])).to_bits(),
            Service::Compile => self.compile(first)? as u64,
            Service::IdentityHash => self.identity_hash(a).into(),
            Service::ShallowCopy => reference(self.shallow_copy(a)?),
            Service::NewArrayLike => reference(self.new_array(memory.type_of(a), second as i32)?),
            Service::NewArrayOf => {
                let ty = mirrored(self.require(a)?);
                reference(self.new_array(ty, second as i32)?)
            }
            Service::Intern => reference(self.intern(a)),
            Service::Exit => return Err(Abort::Exit(first as i32)),
            Service::CollectGarbage => {
                self.heap.collect(&mut self.roots);
                0
            }
            Service::MakeRoom if self.heap.make_room(words[0].div_ceil(8) as usize, &mut self.roots) => 0,
            Service::MakeRoom => return Err(self.out_of_memory()),
            Service::MaxMemory => self.heap.max_bytes() as u64,
            Service::TotalMemory => self.heap.total_bytes() as u64,
            Service::FreeMemory => self.heap.free_bytes() as u64,
            Service::ClassName => reference(self.class_name(mirrored(a), NameForm::ALL[second as usize])?),
            Service::ClassFlags => self.types.flags(mirrored(a)).into(),
            Service::Superclass => class(self.types.superclass(mirrored(a))),
            Service::Interface => class(self.types.interfaces(mirrored(a)).get(second as usize).copied()),
            Service::ComponentType => class(self.types.component(mirrored(a))),
            Service::IsSubtype => self.types.is_subtype(mirrored(a), mirrored(b)).into(),
            Service::EnumValues => self.enum_values(mirrored(a))?,
            Service::Describe => {
                reference(self.new_string(&format!("{}@{second:x}", self.types.binary_name(memory.type_of(a))))?)
            }
            Service::CaptureTrace => reference(self.capture_trace(memory.type_of(a))?),
            Service::TraceDepth => self.decode_trace(a).len() as u64,
            Service::FrameName => {
                let frame = self.frame_at(a, second as usize);
                reference(self.new_string(&[frame.class, frame.method, frame.file][third as usize])?)
            }
            Service::FrameLine => self.frame_at(a, second as usize).line.into(),
            Service::TraceText => {
                reference(self.new_string(&self.trace_text(a, b, &self.text(c).unwrap_or_default()))?)
            }
            Service::RecordUncaught => {
                self.uncaught_message = self.text(a);
                0
            }
        })
    }

    fn compile(&mut self, request: u32) -> Attempt<usize> {
        let host = self.host.ok_or_else(|| Abort::Fail("internal error: there is no compiler".into()))?;
        // SAFETY: `run` holds the host's borrow, and compiling runs no generated code, so this is not re-entered.
        let offset = unsafe { &mut *host }.compile(self, request).map_err(|reason| Abort::Fail(reason.into()))?;
        Ok(self.roots.frames.code.start + offset as usize)
    }

    fn enum_values(&mut self, ty: u32) -> Attempt<u64> {
        let Some(values) = self.types.class(ty).and_then(|class| class.enum_values) else { return Ok(0) };
        self.initialize(ty)?;
        self.call(values, Ref::NULL)
    }

    fn identity_hash(&mut self, object: Ref) -> u32 {
        let field = object.field(abi::HASH_OFFSET);
        while !object.is_null() && self.memory.read::<u32>(field) == 0 {
            // Marsaglia's xorshift.
            self.hash_state ^= self.hash_state << 13;
            self.hash_state ^= self.hash_state >> 17;
            self.hash_state ^= self.hash_state << 5;
            self.memory.write(field, self.hash_state >> 1);
        }
        self.memory.read(field)
    }
}

struct LeafArguments<'a> {
    memory: Memory,
    known: &'a KnownLayout,
}

impl LeafArguments<'_> {
    fn array(&self, array: Ref) -> (*mut u8, usize) {
        if array.is_null() {
            return (std::ptr::dangling_mut::<u64>().cast(), 0);
        }
        (self.memory.pointer(self.memory.elements(array)), self.memory.length(array))
    }
}

// SAFETY: the compiler checks a leaf's declaration against its signature, and a leaf cannot collect.
unsafe impl Arguments for LeafArguments<'_> {
    fn word(&self, index: usize) -> u64 {
        self.memory.context().arguments[index]
    }

    fn elements(&self, index: usize) -> (*mut u8, usize) {
        self.array(Ref(self.word(index) as u32))
    }

    fn characters(&self, index: usize) -> (*const u8, usize, bool) {
        let string = Ref(self.word(index) as u32);
        let value = if string.is_null() { Ref::NULL } else { self.memory.read(string.field(self.known.string_value)) };
        let (start, bytes) = self.array(value);
        (start, bytes, bytes > 0 && self.memory.read::<u8>(string.field(self.known.string_coder)) != 0)
    }
}

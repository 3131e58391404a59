//! The ways in which a service can fail, and the making of the runtime's own exceptions.

use std::any::Any;

use crate::heap::Urgency;
use crate::memory::Ref;
use crate::{Fault, Runtime};

pub(crate) enum Abort {
    /// The reference is no root: nothing may allocate until it is caught or held.
    Throw(Ref),
    Exit(i32),
    Fail(Box<str>),
}

pub(crate) type Attempt<T> = Result<T, Abort>;

impl Runtime {
    #[cold]
    pub(crate) fn fault(&mut self, fault: Fault, message: Option<&str>) -> Abort {
        self.fault_with_cause(fault, message, Ref::NULL)
    }

    pub(crate) fn fault_with_cause(&mut self, fault: Fault, message: Option<&str>, cause: Ref) -> Abort {
        // A loop that only faults must still collect, so only the report of a full heap is urgent.
        let urgency = if fault == Fault::OutOfMemory { Urgency::Fault } else { self.urgency };
        let outer = std::mem::replace(&mut self.urgency, urgency);
        let made = self.new_fault(fault, message, cause);
        self.urgency = outer;
        made.map_or_else(|abort| abort, Abort::Throw)
    }

    pub(crate) fn new_fault(&mut self, fault: Fault, message: Option<&str>, cause: Ref) -> Attempt<Ref> {
        let ty = self.types.known.faults[fault as usize];
        let (cause, thrown) = self.holding(cause, |runtime| runtime.new_object(ty))?;
        self.memory.write_field(thrown, self.types.known.throwable_cause, cause);
        let (thrown, trace) = self.holding(thrown, |runtime| runtime.capture_trace(ty))?;
        self.memory.write_field(thrown, self.types.known.throwable_trace, trace);
        let Some(message) = message else { return Ok(thrown) };
        let (thrown, message) = self.holding(thrown, |runtime| runtime.new_string(message))?;
        self.memory.write_field(thrown, self.types.known.throwable_message, message);
        Ok(thrown)
    }

    #[cold]
    pub(crate) fn out_of_memory(&mut self) -> Abort {
        match self.urgency {
            Urgency::Normal => self.fault(Fault::OutOfMemory, Some("Java heap space")),
            Urgency::Fault => Abort::Fail("java.lang.OutOfMemoryError: the heap is too full to go on".into()),
        }
    }
}

pub(crate) fn describe_panic(panic: &(dyn Any + Send)) -> String {
    let text = panic.downcast_ref::<String>().map(String::as_str).or_else(|| panic.downcast_ref::<&str>().copied());
    format!("internal error: {}", text.unwrap_or("the runtime panicked"))
}

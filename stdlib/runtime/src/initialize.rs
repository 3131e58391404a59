//! Class initialisation, after JLS §12.4.2 with one thread.

use rustc_hash::{FxHashMap, FxHashSet};

use crate::image::flags;
use crate::memory::Ref;
use crate::throw::{Abort, Attempt};
use crate::{Fault, Runtime};

enum State {
    Begun,
    Done,
    /// With a description of what was thrown.
    Failed(String),
}

#[derive(Default)]
pub(crate) struct Initializations(FxHashMap<u32, State>);

impl Runtime {
    /// Whether the class's initialisation has run to its end.
    pub fn is_initialized(&self, ty: u32) -> bool {
        matches!(self.initializations.0.get(&ty), Some(State::Done))
    }

    pub(crate) fn initialize(&mut self, ty: u32) -> Attempt<()> {
        match self.initializations.0.get(&ty) {
            None => {}
            Some(State::Begun | State::Done) => return Ok(()),
            Some(State::Failed(reason)) => {
                let reason = format!("Exception {reason} [in thread \"main\"]");
                let cause = self.new_fault(Fault::Initializer, Some(&reason), Ref::NULL)?;
                let message = format!("Could not initialize class {}", self.types.binary_name(ty));
                return Err(self.fault_with_cause(Fault::NoClassDefFound, Some(&message), cause));
            }
        }
        // An initialiser that calls nothing does not test the stack itself, yet it can start another.
        if (&raw const ty as usize) < self.memory.context().stack_limit {
            return Err(self.fault(Fault::StackOverflow, None));
        }
        self.set_state(ty, State::Begun);
        match self.run_initializers(ty) {
            Ok(()) => {
                self.set_state(ty, State::Done);
                Ok(())
            }
            // The library sets its fields on first use, where stack or heap may have run out. It can try again.
            Err(abort) if self.types.flags(ty) & flags::LIBRARY != 0 => {
                self.memory.record(ty).ready = false;
                self.initializations.0.remove(&ty);
                Err(abort)
            }
            Err(Abort::Throw(thrown)) => Err(self.fail_initialization(ty, thrown)),
            Err(abort) => Err(abort),
        }
    }

    fn set_state(&mut self, ty: u32, state: State) {
        self.memory.record(ty).ready = !matches!(state, State::Failed(_));
        self.initializations.0.insert(ty, state);
    }

    fn run_initializers(&mut self, ty: u32) -> Attempt<()> {
        if self.types.flags(ty) & flags::INTERFACE == 0 {
            self.types.superclass(ty).map_or(Ok(()), |parent| self.initialize(parent))?;
            self.initialize_interfaces(ty, &mut FxHashSet::default())?;
        }
        match self.types.class(ty).and_then(|class| class.initializer) {
            Some(initializer) => self.call(initializer, Ref::NULL).map(|_| ()),
            None => Ok(()),
        }
    }

    fn initialize_interfaces(&mut self, ty: u32, seen: &mut FxHashSet<u32>) -> Attempt<()> {
        for index in 0..self.types.interfaces(ty).len() {
            let interface = self.types.interfaces(ty)[index];
            if !seen.insert(interface) {
                continue;
            }
            self.initialize_interfaces(interface, seen)?;
            if self.types.flags(interface) & flags::DEFAULT_METHODS != 0 {
                self.initialize(interface)?;
            }
        }
        Ok(())
    }

    fn fail_initialization(&mut self, ty: u32, thrown: Ref) -> Abort {
        let class = self.memory.type_of(thrown);
        let mut reason = self.types.binary_name(class);
        if let Some(message) = self.text(self.memory.read(thrown.field(self.types.known.throwable_message))) {
            reason = format!("{reason}: {message}");
        }
        self.set_state(ty, State::Failed(reason));
        if self.types.is_subtype(class, self.types.known.error) {
            Abort::Throw(thrown)
        } else {
            self.fault_with_cause(Fault::Initializer, None, thrown)
        }
    }
}

//! The JIT's code memory, and where each unit can be called.
//!
//! Invariant: a unit starts as a stub that asks for its code. Every call and table slot that leads to it
//! is on record, and is patched whenever it gets new code.

use std::ops::Range;

use jl5_runtime::{Mapping, Runtime};
use rustc_hash::FxHashMap;

use crate::ir::FuncId;
use crate::lower::{Linker, Unit, jump_to, request_stub};

const CODE_CAPACITY: usize = 128 << 20;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Stage {
    Stub,
    Baseline,
    Optimized,
}

pub(super) struct UnitState {
    pub unit: Unit,
    pub stage: Stage,
    pub entry: u32,
    stub: u32,
    calls: Vec<u32>,
    /// Types and slots.
    slots: Vec<(u32, u32)>,
}

pub(super) struct Units {
    code: Mapping,
    pub linker: Linker,
    /// By request.
    pub states: Vec<UnitState>,
    requests: FxHashMap<Unit, u32>,
    is_full: bool,
}

impl Units {
    pub fn new() -> Result<Self, String> {
        let mut code =
            Mapping::code(CODE_CAPACITY).map_err(|error| format!("cannot reserve room for code: {error}"))?;
        let (linker, prelude) = Linker::new();
        code.write(0, &prelude);
        Ok(Self { code, linker, states: Vec::new(), requests: FxHashMap::default(), is_full: false })
    }

    pub fn range(&self) -> Range<usize> {
        self.code.address()..self.code.address() + CODE_CAPACITY
    }

    pub fn find(&self, unit: Unit) -> Option<&UnitState> {
        self.requests.get(&unit).map(|&request| &self.states[request as usize])
    }

    pub fn state(&mut self, unit: Unit) -> &mut UnitState {
        let next = self.states.len() as u32;
        let request = *self.requests.entry(unit).or_insert(next);
        if request == next {
            let bytes = request_stub(request);
            let stub = self.linker.reserve(bytes.len());
            self.write(stub, &bytes);
            let (calls, slots) = Default::default();
            self.states.push(UnitState { unit, stage: Stage::Stub, entry: stub, stub, calls, slots });
        }
        &mut self.states[request as usize]
    }

    pub fn write(&mut self, offset: u32, bytes: &[u8]) {
        self.is_full |= self.linker.size() as usize > CODE_CAPACITY;
        if !self.is_full {
            self.code.write(offset as usize, bytes);
        }
    }

    /// To be asked before running what has been written.
    pub fn check_room(&self) -> Result<(), String> {
        if self.is_full {
            Err(format!("the program's code takes more than {} MB", CODE_CAPACITY >> 20))
        } else {
            Ok(())
        }
    }

    pub fn link_call(&mut self, offset: u32, unit: Unit) {
        let state = self.state(unit);
        state.calls.push(offset);
        let entry = state.entry;
        self.write(offset, &jump_to(entry, offset));
    }

    pub fn forget_slots(&mut self) {
        self.states.iter_mut().for_each(|state| state.slots.clear());
    }

    pub fn note_slot(&mut self, unit: Unit, ty: u32, slot: u32) {
        self.state(unit).slots.push((ty, slot));
    }

    /// Has the function's hot loops compiled again when they are next entered.
    pub fn discard_loops(&mut self, function: FuncId) {
        for (request, state) in self.states.iter_mut().enumerate() {
            if matches!(state.unit, Unit::Loop(owner, _) if owner == function) {
                (state.entry, state.stage) = (state.stub, Stage::Stub);
                self.code.write(state.stub as usize, &request_stub(request as u32));
                state.calls.iter().for_each(|&offset| self.code.write(offset as usize, &jump_to(state.stub, offset)));
            }
        }
    }

    /// Sends every later call of a unit to `entry`.
    pub fn redirect(&mut self, request: u32, entry: u32, stage: Stage, runtime: &mut Runtime) {
        let state = &mut self.states[request as usize];
        (state.entry, state.stage) = (entry, stage);
        // The runtime itself calls initialisers through their stubs.
        self.code.write(state.stub as usize, &[0xE9]);
        for offset in state.calls.iter().copied().chain([state.stub + 1]) {
            self.code.write(offset as usize, &jump_to(entry, offset));
        }
        for &(ty, slot) in &state.slots {
            // SAFETY: the new code is a translation of the same function.
            unsafe { runtime.set_method(ty, slot, entry) };
        }
    }
}

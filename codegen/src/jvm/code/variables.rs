//! Local variables: their slots, which of them hold a value, and where a debugger can see them.
//!
//! Invariant: a variable keeps one type, and its number is never used again even though its slot is.

use jl5_typeck::calculus::{ClassId, TypeId};
use ristretto_classfile::attributes::Instruction;
use smallvec::SmallVec;

use super::{Assembler, Family, Value};
use crate::plan::Capture;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::jvm) struct Var(usize);

/// The variables that hold a value on every path to some place.
#[derive(Clone, Default)]
pub(in crate::jvm) struct Assigned(SmallVec<[u64; 2]>);

/// A stretch of code in which a variable of the source holds a value.
pub(in crate::jvm) struct Lifetime {
    pub name: Capture,
    pub ty: TypeId,
    pub slot: u16,
    pub start: u16,
    pub end: u16,
}

struct Variable {
    value: Value,
    slot: usize,
    name: Option<Capture>,
    /// Where its current lifetime began.
    since: Option<u16>,
}

#[derive(Default)]
pub(super) struct Variables {
    all: Vec<Variable>,
    /// By slot.
    in_scope: Vec<Var>,
    assigned: Assigned,
    next_slot: usize,
    max_slots: usize,
    /// Those with a current lifetime.
    visible: Vec<Var>,
    /// Those that have got a value since the last instruction.
    newly_assigned: Vec<Var>,
    /// A scope has ended or paths have met since then.
    has_changed: bool,
    lifetimes: Vec<Lifetime>,
    this: Option<TypeId>,
}

impl Assigned {
    pub(super) fn intersect(&mut self, other: &Assigned) {
        self.0.truncate(other.0.len());
        self.0.iter_mut().zip(&other.0).for_each(|(mine, theirs)| *mine &= theirs);
    }

    fn has(&self, Var(index): Var) -> bool {
        self.0.get(index / 64).is_some_and(|word| word >> (index % 64) & 1 == 1)
    }

    fn add(&mut self, Var(index): Var) {
        self.0.resize(self.0.len().max(index / 64 + 1), 0);
        self.0[index / 64] |= 1 << (index % 64);
    }
}

impl Variables {
    pub(super) fn assigned(&self) -> &Assigned {
        &self.assigned
    }

    pub(super) fn set_assigned(&mut self, assigned: Assigned) {
        (self.assigned, self.has_changed) = (assigned, true);
    }

    pub(super) fn max_slots(&self) -> usize {
        self.max_slots
    }

    pub(super) fn initialize_this(&mut self, ty: TypeId) {
        self.all[0].value = Value::Of(ty);
    }

    /// As a stack map lists them.
    pub(super) fn frame(&self) -> Vec<Value> {
        let used = self.in_scope.iter().rposition(|&var| self.assigned.has(var)).map_or(0, |last| last + 1);
        let mut locals = Vec::with_capacity(used);
        for &var in &self.in_scope[..used] {
            match self.all[var.0].value {
                value if self.assigned.has(var) => locals.push(value),
                value => locals.extend(std::iter::repeat_n(Value::Unusable, value.family().slots())),
            }
        }
        locals
    }

    pub(super) fn note_lifetimes(&mut self, offset: u16) {
        if std::mem::take(&mut self.has_changed) {
            for var in std::mem::take(&mut self.visible) {
                let is_visible =
                    self.assigned.has(var) && self.in_scope.binary_search_by_key(&var.0, |it| it.0).is_ok();
                if is_visible { self.visible.push(var) } else { self.end_lifetime(var, offset) }
            }
            self.newly_assigned.clear();
            self.newly_assigned.extend(self.in_scope.iter().filter(|&&var| self.assigned.has(var)));
        }
        for var in self.newly_assigned.drain(..) {
            let variable = &mut self.all[var.0];
            if variable.name.is_some() && variable.since.is_none() {
                variable.since = Some(offset);
                self.visible.push(var);
            }
        }
    }

    pub(super) fn finish(mut self, end: u16) -> Vec<Lifetime> {
        std::mem::take(&mut self.visible).into_iter().for_each(|var| self.end_lifetime(var, end));
        self.lifetimes
    }

    fn end_lifetime(&mut self, var: Var, end: u16) {
        let variable = &mut self.all[var.0];
        let ty = if let Value::Of(ty) = variable.value { Some(ty) } else { self.this };
        if let (Some(name), Some(start), Some(ty)) = (variable.name, variable.since.take(), ty) {
            self.lifetimes.push(Lifetime { name, ty, slot: variable.slot as u16, start, end });
        }
    }

    fn declare(&mut self, value: Value, name: Option<Capture>) -> Var {
        let var = Var(self.all.len());
        self.all.push(Variable { value, slot: self.next_slot, name, since: None });
        self.in_scope.push(var);
        self.next_slot += value.family().slots();
        self.max_slots = self.max_slots.max(self.next_slot);
        var
    }

    fn assign(&mut self, var: Var) {
        self.newly_assigned.push(var);
        self.assigned.add(var);
    }
}

impl Assembler {
    /// `name` is what a debugger shows it as.
    pub fn declare(&mut self, ty: TypeId, name: Option<Capture>) -> Var {
        self.variables.declare(Value::Of(ty), name)
    }

    pub fn parameter(&mut self, ty: TypeId, name: Option<Capture>) -> Var {
        let var = self.declare(ty, name);
        self.variables.assign(var);
        var
    }

    /// The `this` of a constructor.
    pub fn fresh_this(&mut self, class: ClassId, ty: TypeId) -> Var {
        let var = self.variables.declare(Value::FreshThis, Some(Capture::This(class)));
        self.variables.assign(var);
        self.variables.this = Some(ty);
        var
    }

    /// The null type for an object that is not constructed yet.
    pub fn type_of(&self, var: Var) -> TypeId {
        if let Value::Of(ty) = self.variables.all[var.0].value { ty } else { TypeId::NULL }
    }

    pub fn assigned(&self) -> Assigned {
        self.variables.assigned.clone()
    }

    /// A mark for [`Assembler::end_scope`].
    pub fn scope(&self) -> usize {
        self.variables.in_scope.len()
    }

    pub fn end_scope(&mut self, mark: usize) {
        let variables = &mut self.variables;
        if let Some(first) = variables.in_scope.get(mark) {
            (variables.next_slot, variables.has_changed) = (variables.all[first.0].slot, true);
            variables.in_scope.truncate(mark);
        }
    }

    pub fn load(&mut self, var: Var) {
        let Variable { value, slot, .. } = self.variables.all[var.0];
        self.write(&load(value.family(), slot as u16));
        self.push(value);
    }

    pub fn store(&mut self, var: Var) {
        let Variable { value, slot, .. } = self.variables.all[var.0];
        self.op(store(value.family(), slot as u16), 1, TypeId::VOID);
        self.variables.assign(var);
    }

    /// Moves the top operand to a new variable.
    pub fn set_aside(&mut self) -> Var {
        let var = self.variables.declare(self.stack.last().copied().unwrap_or(Value::Unusable), None);
        self.store(var);
        var
    }

    pub fn increment(&mut self, var: Var, amount: i16) {
        let slot = self.variables.all[var.0].slot as u16;
        self.write(&match (u8::try_from(slot), i8::try_from(amount)) {
            (Ok(slot), Ok(amount)) => Instruction::Iinc(slot, amount),
            _ => Instruction::Iinc_w(slot, amount),
        });
    }
}

fn load(family: Family, slot: u16) -> Instruction {
    use Instruction::*;
    match u8::try_from(slot) {
        Ok(0) => family.pick([Iload_0, Lload_0, Fload_0, Dload_0, Aload_0]),
        Ok(1) => family.pick([Iload_1, Lload_1, Fload_1, Dload_1, Aload_1]),
        Ok(2) => family.pick([Iload_2, Lload_2, Fload_2, Dload_2, Aload_2]),
        Ok(3) => family.pick([Iload_3, Lload_3, Fload_3, Dload_3, Aload_3]),
        Ok(slot) => family.pick([Iload, Lload, Fload, Dload, Aload])(slot),
        Err(_) => family.pick([Iload_w, Lload_w, Fload_w, Dload_w, Aload_w])(slot),
    }
}

fn store(family: Family, slot: u16) -> Instruction {
    use Instruction::*;
    match u8::try_from(slot) {
        Ok(0) => family.pick([Istore_0, Lstore_0, Fstore_0, Dstore_0, Astore_0]),
        Ok(1) => family.pick([Istore_1, Lstore_1, Fstore_1, Dstore_1, Astore_1]),
        Ok(2) => family.pick([Istore_2, Lstore_2, Fstore_2, Dstore_2, Astore_2]),
        Ok(3) => family.pick([Istore_3, Lstore_3, Fstore_3, Dstore_3, Astore_3]),
        Ok(slot) => family.pick([Istore, Lstore, Fstore, Dstore, Astore])(slot),
        Err(_) => family.pick([Istore_w, Lstore_w, Fstore_w, Dstore_w, Astore_w])(slot),
    }
}

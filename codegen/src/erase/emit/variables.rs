//! Local variables and enclosing instances, the function's own and captured ones.

use jl5_typeck::calculus::ClassId;
use jl5_typeck::symbols::LocalId;

use super::{Emitter, Slot};
use crate::erase::EraseError;
use crate::ir::{Op, Type, Value};
use crate::plan::Capture;

impl Emitter<'_, '_> {
    /// A variable of this function. No captured variable is ever assigned.
    pub(super) fn local(&mut self, local: LocalId) -> Slot {
        if let Some(&slot) = self.locals.get(&local) {
            return slot;
        }
        let ty = self.cx.erase(self.cx.source.local(local).ty);
        let slot = self.slot(ty);
        self.locals.insert(local, slot);
        slot
    }

    pub(super) fn set_local(&mut self, local: LocalId, value: Value) -> Value {
        let slot = self.local(local);
        self.set(slot, value)
    }

    pub(super) fn this(&mut self) -> Value {
        self.read(Capture::This(self.class))
    }

    pub(super) fn read(&mut self, wanted: Capture) -> Value {
        if let Capture::Local(local) = wanted
            && let Some(slot) = self.locals.get(&local)
        {
            return self.code.get(slot.var);
        }
        let at_hand = |wanted: Capture| self.instances.iter().find(|&&(class, _)| Capture::This(class) == wanted);
        if let Some(&(_, instance)) = at_hand(wanted) {
            return instance;
        }
        let this = at_hand(Capture::This(self.class)).copied();
        this.and_then(|(class, object)| self.read_through(class, object, wanted)).unwrap_or_else(|| {
            let (class, name) = (self.cx.source.class(self.class).binary_name.clone(), self.cx.capture_name(wanted));
            self.cx.fail(EraseError::OutOfReach { class, name });
            self.zero(Type::NULL)
        })
    }

    /// Follows outer instances until one has captured what is wanted.
    fn read_through(&mut self, mut class: ClassId, mut object: Value, wanted: Capture) -> Option<Value> {
        loop {
            let fields = self.cx.capture_fields(class);
            if let Some(&(_, field)) = fields.iter().find(|&&(capture, _)| capture == wanted) {
                return Some(self.value(Op::GetField(object, field)));
            }
            let symbol = self.cx.source.class(class);
            class = symbol.enclosing.filter(|_| symbol.is_inner_member())?;
            object = self.value(Op::GetField(object, fields[0].1));
        }
    }
}

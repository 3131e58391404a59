//! Variables, fields and array elements as things to read and assign.
//!
//! Invariant: as in Java, a plain assignment makes its null, bounds and store checks, and initialises
//! a class, after its value is computed. A compound one makes them before.

use crate::erase::lacks::Part;
use jl5_typeck::symbols::FieldId;
use jl5_typeck::tree::{Expr, ExprKind};

use super::null_checks::Use;
use super::{Emitter, Slot};
use crate::erase::EraseError;
use crate::erase::statics::StaticSlot;
use crate::ir::{self, Op, Type, Value};

/// A place whose operands are evaluated, but not checked.
#[derive(Clone, Copy)]
enum Place<'e> {
    Local(Slot),
    Static(StaticSlot),
    Field { object: Value, field: ir::FieldId, source: &'e Expr },
    Element { array: Value, index: Value, component: Type, source: &'e Expr },
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Access {
    Read,
    Write,
}

impl Emitter<'_, '_> {
    pub(super) fn load(&mut self, expr: &Expr) -> Value {
        if let ExprKind::Field { target, field, .. } = &expr.kind
            && self.cx.source.field(*field).flags.is_final()
            && let Some(constant) = self.cx.source.field_constant(*field)
        {
            if let Some(target) = target {
                let object = self.expr(target);
                if !self.cx.source.field(*field).flags.is_static() {
                    self.null_check(object, target, Use::Unexplained);
                }
            }
            return self.constant(&constant);
        }
        let place = self.place(expr);
        self.check(place, Access::Read);
        self.get(place)
    }

    pub(super) fn assign(&mut self, target: &Expr, value: &Expr) -> Value {
        let place = self.place(target);
        let ty = self.place_type(place);
        let value = self.expr_as(value, ty);
        self.check(place, Access::Write);
        self.put(place, value);
        value
    }

    pub(super) fn update(&mut self, target: &Expr, value: &Expr, yields_old: bool) -> Value {
        let place = self.place(target);
        self.check(place, Access::Read);
        let old = self.get(place);
        if !matches!(value.kind, ExprKind::Concat(_)) {
            self.check_unboxed_target(old, target);
        }
        let new = self.with_operand(old, value);
        let ty = self.place_type(place);
        let new = self.coerce(new, ty);
        self.put(place, new);
        if yields_old { old } else { new }
    }

    pub(super) fn init_field(&mut self, field: FieldId, value: &Expr) {
        let ty = self.cx.field_type(field);
        let value = self.expr_as(value, ty);
        let op = match self.cx.source.field(field).flags.is_static() {
            true => Op::SetStatic(self.cx.static_slot(field).id, value),
            false => Op::SetField { object: self.this(), field: self.cx.field(field), value },
        };
        self.emit(op);
    }

    fn place<'e>(&mut self, expr: &'e Expr) -> Place<'e> {
        if let ExprKind::Field { field, .. } = expr.kind
            && self.cx.lacks_field(field)
        {
            self.span = expr.span;
            self.lack(Part::Field(field));
        }
        match &expr.kind {
            ExprKind::Local(local) => Place::Local(self.local(*local)),
            ExprKind::Field { target: Some(target), field, .. } if !self.cx.source.field(*field).flags.is_static() => {
                let (object, field) = (self.subject(target), self.cx.field(*field));
                let object = self.coerce(object, self.cx.ir.class_type(self.cx.ir.fields[field].class));
                Place::Field { object, field, source: target }
            }
            ExprKind::Field { target, field, .. } => {
                if let Some(dropped) = target {
                    // Like any other use of the value, this is where a polluted one fails its cast.
                    let ty = self.cx.erase(dropped.ty);
                    self.expr_as(dropped, ty);
                }
                Place::Static(self.cx.static_slot(*field))
            }
            ExprKind::Index { array: source, index } => {
                let ((array, component), index) = (self.array(source), self.expr(index));
                Place::Element { array, index, component, source }
            }
            _ => {
                self.cx.fail(EraseError::Unchecked);
                Place::Local(self.slot(Type::NULL))
            }
        }
    }

    fn place_type(&self, place: Place<'_>) -> Type {
        match place {
            Place::Local(slot) => slot.ty,
            Place::Static(slot) => self.cx.ir.statics[slot.id].ty,
            Place::Field { field, .. } => self.cx.ir.fields[field].ty,
            Place::Element { component, .. } => component,
        }
    }

    fn check(&mut self, place: Place<'_>, access: Access) {
        match place {
            Place::Local(_) => {}
            Place::Static(slot) => self.initialize(slot.holder),
            Place::Field { object, field, source } => self.null_check(object, source, Use::Field(access, field)),
            Place::Element { array, index, component, source } => {
                self.null_check(array, source, Use::Element(access, component));
                let length = self.value(Op::ArrayLength(array));
                self.emit(Op::BoundsCheck { index, length });
            }
        }
    }

    fn get(&mut self, place: Place<'_>) -> Value {
        match place {
            Place::Local(slot) => self.code.get(slot.var),
            Place::Static(slot) => self.value(Op::GetStatic(slot.id)),
            Place::Field { object, field, .. } => self.value(Op::GetField(object, field)),
            Place::Element { array, index, .. } => self.value(Op::GetElement { array, index }),
        }
    }

    fn put(&mut self, place: Place<'_>, value: Value) {
        match place {
            Place::Local(slot) => _ = self.set(slot, value),
            Place::Static(slot) => self.emit(Op::SetStatic(slot.id, value)),
            Place::Field { object, field, .. } => self.emit(Op::SetField { object, field, value }),
            Place::Element { array, index, component, .. } => {
                // Even a `String[]` needs the check: it may be an array of the null type.
                if component.is_reference() && self.code.type_of(value) != Type::NULL {
                    self.emit(Op::StoreCheck { array, value });
                }
                self.emit(Op::SetElement { array, index, value });
            }
        }
    }
}

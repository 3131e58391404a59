//! The implicit parts of an enum: names, ordinals, `values` and `valueOf`.

use jl5_typeck::Known;
use jl5_typeck::symbols::FieldId;

use super::Emitter;
use crate::erase::helpers::Helper;
use crate::ir::{Op, Value};

impl Emitter<'_, '_> {
    pub(super) fn name_enum_constant(&mut self, object: Value, constant: FieldId, ordinal: u32) {
        let name: Vec<u16> = self.cx.source.field(constant).name.encode_utf16().collect();
        for (field, value) in [("name", self.string(&name)), ("ordinal", self.int(ordinal as i32))] {
            let field = self.cx.library_field(Known::Enum, field);
            self.emit(Op::SetField { object, field, value });
        }
    }

    pub(super) fn enum_values(&mut self) {
        let constants = self.cx.source.members(self.class).enum_constants.clone();
        let slots: Vec<_> = constants.into_iter().map(|constant| self.cx.static_slot(constant)).collect();
        if let Some(last) = slots.last() {
            // The runtime calls this too, without initialising the class.
            self.initialized = None;
            self.initialize(last.holder);
            // As in Java, there is no array to copy until the last constant exists.
            let last = self.value(Op::GetStatic(last.id));
            self.emit(Op::NullCheck(last, None));
        }
        let component = self.cx.class_type(self.class);
        let ty = self.cx.ir.array_of(component);
        let array = self.array_with_length(ty, slots.len());
        for (ordinal, slot) in slots.into_iter().enumerate() {
            let constant = self.value(Op::GetStatic(slot.id));
            self.fill(array, ordinal, constant);
        }
        self.return_value(Some(array));
    }

    pub(super) fn enum_value_of(&mut self, name: Value) {
        let ty = self.cx.class_type(self.class);
        let class = self.class_literal(ty);
        let constant = self.call_helper(Helper::EnumValueOf, &[class, name]);
        self.return_value(Some(constant));
    }
}

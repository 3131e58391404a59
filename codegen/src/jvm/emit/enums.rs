//! The implicit parts of an enum: the array of its constants, `values` and `valueOf`.

use jl5_typeck::calculus::TypeId;
use ristretto_classfile::attributes::Instruction;

use super::{Emitter, add_helper};
use crate::jvm::class::ClassWriter;
use crate::jvm::code::Var;
use crate::jvm::context::Shape;
use crate::jvm::pool::HandleKind;

pub(in crate::jvm) const ENUM_VALUES: &str = "$VALUES";
const MAKE_VALUES: &str = "$values";

/// A method of its own fills the array, which leaves room for more constants in the static initialiser.
pub(in crate::jvm) fn enum_array(out: &mut ClassWriter<'_, '_>) {
    let (own, members) = (out.cx.class_type(out.class), out.cx.source.members(out.class));
    let array = out.cx.source.types.array(own);
    add_helper(out, MAKE_VALUES, &Shape::plain([], array), |this, _| {
        this.fill_array(array, &members.enum_constants, |this, &constant| this.get_field(this.class, constant));
        this.return_top();
    });
}

impl Emitter<'_, '_, '_> {
    pub(super) fn note_enum_values(&mut self) {
        let (field, array) = self.values_field();
        let callee = self.helper(MAKE_VALUES, &Shape::plain([], array));
        self.at(self.out.place);
        self.invoke(callee, 0, array);
        self.code.op(Instruction::Putstatic(field), 1, TypeId::VOID);
    }

    pub(super) fn enum_values(&mut self) {
        let (field, array) = self.values_field();
        self.code.op(Instruction::Getstatic(field), 0, array);
        self.clone_top(array);
    }

    pub(super) fn enum_value_of(&mut self, name: Var) {
        let own = self.own_type();
        self.class_constant(own);
        self.code.load(name);
        let method = ("java/lang/Enum", "valueOf", "(Ljava/lang/Class;Ljava/lang/String;)Ljava/lang/Enum;");
        self.invoke_named(HandleKind::Static, method, 2, TypeId::OBJECT);
    }

    fn values_field(&mut self) -> (u16, TypeId) {
        let own = self.own_type();
        let array = self.out.cx.source.types.array(own);
        (self.synthetic_field(ENUM_VALUES, array), array)
    }
}

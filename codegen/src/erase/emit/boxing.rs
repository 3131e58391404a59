//! Boxing and unboxing.

use jl5_typeck::Known;
use jl5_typeck::calculus::{Primitive, TypeId};
use jl5_typeck::tree::Expr;

use super::Emitter;
use super::null_checks::Use;
use crate::erase::helpers::Helper;
use crate::ir::{Op, Value};

impl Emitter<'_, '_> {
    pub(super) fn box_value(&mut self, value: Value, source: &Expr) -> Value {
        let Some(primitive) = source.ty.as_primitive() else { return value };
        self.at(source.span);
        self.call_helper(Helper::Box(primitive), &[value])
    }

    /// Checks the old value of `target++` before it is unboxed, while a message can still name it.
    pub(super) fn check_unboxed_target(&mut self, old: Value, target: &Expr) {
        let Some(class) = self.cx.source.types.class_of(target.ty) else { return };
        let mut wrappers = Primitive::ALL.map(Known::Wrapper).into_iter();
        if let Some(wrapper) = wrappers.find(|&wrapper| self.cx.source.is_known(class, wrapper)) {
            let field = self.cx.library_field(wrapper, "value");
            self.null_check(old, target, Use::Unbox(field));
        }
    }

    pub(super) fn unbox(&mut self, boxed: Value, source: &Expr, to: TypeId) -> Value {
        let Some(primitive) = to.as_primitive() else { return boxed };
        let field = self.cx.library_field(Known::Wrapper(primitive), "value");
        let wrapper = self.cx.ir.class_type(self.cx.ir.fields[field].class);
        let boxed = self.coerce(boxed, wrapper);
        self.at(source.span);
        self.null_check(boxed, source, Use::Unbox(field));
        self.value(Op::GetField(boxed, field))
    }
}

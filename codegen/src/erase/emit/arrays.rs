//! Creates, measures and copies arrays.
//!
//! Invariant: a new array keeps its whole component type, so an `(A & B)[]` is an `A[]` and a `B[]`.

use jl5_typeck::calculus::TypeId;
use jl5_typeck::tree::Expr;
use smallvec::SmallVec;

use super::Emitter;
use super::null_checks::Use;
use crate::erase::helpers::Helper;
use crate::ir::{BinaryOp, Block, Comparison, Op, Type, Value};
use crate::plan::Variables;

/// Up to this many elements are computed before their array exists, so that the stores need no barrier.
const FEW_ELEMENTS: usize = 8;

impl Emitter<'_, '_> {
    /// The value at an array type, and the erasure of its component.
    pub(super) fn array(&mut self, expr: &Expr) -> (Value, Type) {
        let (value, ty) = (self.expr(expr), self.cx.array_view(expr.ty));
        let array = match self.code.type_of(value) {
            // Without a component, an element would have no type.
            Type::NULL => self.value(Op::Refine(value, ty)),
            _ => self.coerce_plainly(value, ty),
        };
        (array, self.component(ty))
    }

    fn component(&self, array: Type) -> Type {
        self.cx.ir.component(array).unwrap_or(Type::NULL)
    }

    pub(super) fn array_length(&mut self, source: &Expr) -> Value {
        let (array, _) = self.array(source);
        self.null_check(array, source, Use::Length);
        self.value(Op::ArrayLength(array))
    }

    pub(super) fn array_clone(&mut self, source: &Expr) -> Value {
        let (array, _) = self.array(source);
        let ty = self.code.type_of(array);
        self.null_check(array, source, Use::Clone(ty));
        let copy = self.call_helper(Helper::ShallowCopy, &[array]);
        self.value(Op::Refine(copy, ty))
    }

    pub(super) fn new_array(&mut self, ty: TypeId, lengths: &[Expr]) -> Value {
        let ty = self.cx.reify(ty, Variables::WholeBound);
        let values: SmallVec<[Value; 2]> = lengths.iter().map(|length| self.expr(length)).collect();
        if values.len() > 1 {
            values.iter().for_each(|&length| self.reject_negative(ty, length));
        }
        self.nested_arrays(ty, &values)
    }

    /// Java refuses a negative length even below a dimension that is empty.
    fn reject_negative(&mut self, ty: Type, length: Value) {
        let (zero, fine) = (self.int(0), self.code.block());
        let is_negative = self.value(Op::Compare(Comparison::Lt, length, zero));
        self.require(is_negative, fine);
        self.emit(Op::NewArray(ty, length));
        self.fall_into(fine);
    }

    fn nested_arrays(&mut self, ty: Type, lengths: &[Value]) -> Value {
        let array = self.value(Op::NewArray(ty, lengths[0]));
        if lengths.len() > 1 {
            let done = self.code.block();
            self.count_up(lengths[0], done, |this, index| {
                let value = this.nested_arrays(this.component(ty), &lengths[1..]);
                this.emit(Op::SetElement { array, index, value });
            });
            self.enter(done);
        }
        array
    }

    /// Runs `body` for each index below `limit`, then jumps to `done`.
    pub(super) fn count_up(&mut self, limit: Value, done: Block, body: impl FnOnce(&mut Self, Value)) {
        let (counter, head, zero) = (self.slot(Type::INT), self.code.block(), self.int(0));
        self.set(counter, zero);
        self.fall_into(head);
        let index = self.code.get(counter.var);
        let has_more = self.value(Op::Compare(Comparison::Lt, index, limit));
        self.require(has_more, done);
        body(self, index);
        let one = self.int(1);
        let next = self.value(Op::Binary(BinaryOp::Add, index, one));
        self.set(counter, next);
        self.code.jump(head);
    }

    pub(super) fn array_of(&mut self, ty: TypeId, elements: &[Expr]) -> Value {
        let ty = self.cx.reify(ty, Variables::WholeBound);
        let component = self.component(ty);
        let (early, late) = elements.split_at(if elements.len() <= FEW_ELEMENTS { elements.len() } else { 0 });
        let values: SmallVec<[Value; FEW_ELEMENTS]> = early.iter().map(|it| self.expr_as(it, component)).collect();
        let array = self.array_with_length(ty, elements.len());
        for (index, value) in values.into_iter().enumerate() {
            self.fill(array, index, value);
        }
        for (index, element) in late.iter().enumerate() {
            let value = self.expr_as(element, component);
            self.fill(array, index, value);
        }
        array
    }

    pub(super) fn array_with_length(&mut self, ty: Type, length: usize) -> Value {
        let length = self.int(length as i32);
        self.value(Op::NewArray(ty, length))
    }

    /// Stores into an array whose length and exact type are known to fit.
    pub(super) fn fill(&mut self, array: Value, index: usize, value: Value) {
        let index = self.int(index as i32);
        self.emit(Op::SetElement { array, index, value });
    }
}

//! The implicit `toString`, `hashCode` and `equals` of a record.

use jl5_typeck::calculus::Primitive;

use super::Emitter;
use super::concat::Piece;
use crate::erase::helpers::Helper;
use crate::erase::types::primitive_of;
use crate::ir::{self, BinaryOp, Block, Comparison, Op, Type, Value};

impl Emitter<'_, '_> {
    fn components(&mut self) -> Vec<ir::FieldId> {
        let mut fields = self.cx.source.members(self.class).fields.clone();
        fields.retain(|&field| !self.cx.source.field(field).flags.is_static());
        fields.into_iter().map(|field| self.cx.field(field)).collect()
    }

    fn component_of(&mut self, record: Value, field: ir::FieldId) -> (Value, Type) {
        (self.value(Op::GetField(record, field)), self.cx.ir.fields[field].ty)
    }

    pub(super) fn record_to_string(&mut self) {
        let (this, mut pieces) = (self.this(), Vec::new());
        let mut text = format!("{}[", self.cx.source.class(self.class).name);
        for (index, field) in self.components().into_iter().enumerate() {
            text.extend([if index == 0 { "" } else { ", " }, &self.cx.ir.fields[field].name, "="]);
            pieces.push(Piece::Text(std::mem::take(&mut text).encode_utf16().collect()));
            let (value, ty) = self.component_of(this, field);
            pieces.push(Piece::Value(value, ty));
        }
        pieces.push(Piece::Text((text + "]").encode_utf16().collect()));
        let joined = self.join(&pieces);
        self.return_value(Some(joined));
    }

    pub(super) fn record_hash_code(&mut self) {
        let (this, factor, mut sum) = (self.this(), self.int(31), self.int(0));
        for field in self.components() {
            let (value, ty) = self.component_of(this, field);
            let hash = match primitive_of(ty) {
                Some(Primitive::Byte | Primitive::Short | Primitive::Char | Primitive::Int) => value,
                Some(primitive) => self.call_helper(Helper::Hash(primitive), &[value]),
                None => self.unless_null(value, Type::INT, |this| this.send(ty, Helper::HashCode, &[value])),
            };
            let scaled = self.value(Op::Binary(BinaryOp::Mul, sum, factor));
            sum = self.value(Op::Binary(BinaryOp::Add, scaled, hash));
        }
        self.return_value(Some(sum));
    }

    pub(super) fn record_equals(&mut self, other: Value) {
        let (this, ty, unequal) = (self.this(), self.cx.class_type(self.class), self.code.block());
        let is_same_class = self.value(Op::InstanceOf(other, ty));
        self.require(is_same_class, unequal);
        let other = self.value(Op::Refine(other, ty));
        // Java 17 starts with the last component, which a component's own `equals` can observe.
        for field in self.components().into_iter().rev() {
            let ((mine, ty), (theirs, _)) = (self.component_of(this, field), self.component_of(other, field));
            self.require_equal(mine, theirs, ty, unequal);
        }
        let yes = self.int(1);
        self.return_value(Some(yes));
        self.enter(unequal);
        let no = self.int(0);
        self.return_value(Some(no));
    }

    fn require_equal(&mut self, mine: Value, theirs: Value, ty: Type, unequal: Block) {
        let (a, b) = match primitive_of(ty).filter(|_| ty.is_floating()) {
            Some(primitive) => (self.call_helper(Helper::Compare(primitive), &[mine, theirs]), self.int(0)),
            None => (mine, theirs),
        };
        let differs = self.value(Op::Compare(Comparison::Ne, a, b));
        let equal = self.code.block();
        if ty.is_reference() {
            self.require(differs, equal);
            let is_present = self.is_not_null(mine);
            self.require(is_present, unequal);
            let is_equal = self.send(ty, Helper::Equals, &[mine, theirs]);
            self.code.branch(is_equal, equal, unequal);
        } else {
            self.code.branch(differs, unequal, equal);
        }
        self.enter(equal);
    }
}

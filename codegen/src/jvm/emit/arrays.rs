//! Creates, measures, copies and indexes arrays.

use jl5_typeck::calculus::{Primitive, TypeId};
use jl5_typeck::tree::Expr;
use ristretto_classfile::attributes::ArrayType;
use ristretto_classfile::attributes::Instruction::{self, *};

use super::Emitter;
use crate::jvm::class::Callee;
use crate::jvm::code::Family;
use crate::jvm::pool::{HandleKind, MemberKind};
use crate::plan::{self, Variables};

impl Emitter<'_, '_, '_> {
    /// Pushes the value at an array type, and gives that type and its component.
    pub(super) fn array(&mut self, expr: &Expr) -> (TypeId, TypeId) {
        let types = &mut self.out.cx.source.types;
        let ty = plan::array_view(types, expr.ty).unwrap_or_else(|| types.array(TypeId::OBJECT));
        let ty = self.erase(ty);
        self.expr_as(expr, ty);
        (ty, self.out.cx.component(ty).unwrap_or(TypeId::OBJECT))
    }

    pub(super) fn array_length(&mut self, source: &Expr) {
        self.array(source);
        self.code.op(Arraylength, 1, TypeId::INT);
    }

    pub(super) fn array_clone(&mut self, source: &Expr) {
        let (ty, _) = self.array(source);
        let ty = self.out.cx.nameable(self.class, ty);
        self.clone_top(ty);
    }

    pub(super) fn clone_top(&mut self, ty: TypeId) {
        let class = self.out.type_index(ty);
        let member = self.out.pool.member(MemberKind::Method, class, "clone", "()Ljava/lang/Object;");
        self.invoke(Callee { kind: HandleKind::Virtual, member }, 1, TypeId::OBJECT);
        self.coerce(ty);
    }

    /// The type of an array that the source creates.
    pub(super) fn array_type(&mut self, creation: &Expr) -> TypeId {
        self.whole_type(creation.ty, Variables::WholeBound, creation.span);
        self.erase(creation.ty)
    }

    pub(super) fn new_array(&mut self, lengths: &[Expr], whole: &Expr) {
        let ty = self.array_type(whole);
        lengths.iter().for_each(|length| self.expr(length));
        match lengths.len() {
            1 => self.allocate(ty),
            count => self.code.op(Multianewarray(self.out.type_index(ty), count as u8), count, ty),
        }
    }

    pub(super) fn array_of(&mut self, ty: TypeId, elements: &[Expr]) {
        let component = self.out.cx.component(ty).unwrap_or(TypeId::OBJECT);
        self.fill_array(ty, elements, |this, element| this.expr_as(element, component));
    }

    /// Makes an array of the values that `push` gives.
    pub(super) fn fill_array<T>(&mut self, ty: TypeId, elements: &[T], mut push: impl FnMut(&mut Self, &T)) {
        let component = self.out.cx.component(ty).unwrap_or(TypeId::OBJECT);
        self.int(elements.len() as i32);
        self.allocate(ty);
        for (index, element) in (0..).zip(elements) {
            self.code.dup();
            self.int(index);
            push(self, element);
            self.put_element(component);
        }
    }

    pub(super) fn get_element(&mut self, component: TypeId) {
        let instruction = for_component(component, [Baload, Saload, Caload], [Iaload, Laload, Faload, Daload, Aaload]);
        self.code.op(instruction, 2, component);
    }

    pub(super) fn put_element(&mut self, component: TypeId) {
        let wide = [Iastore, Lastore, Fastore, Dastore, Aastore];
        self.code.op(for_component(component, [Bastore, Sastore, Castore], wide), 3, TypeId::VOID);
    }

    /// The length is on the stack.
    fn allocate(&mut self, ty: TypeId) {
        let component = self.out.cx.component(ty).unwrap_or(TypeId::OBJECT);
        let instruction = match component.as_primitive() {
            None => {
                // This finds a dimension too many.
                self.out.descriptor(ty);
                Anewarray(self.out.type_index(component))
            }
            Some(Primitive::Boolean) => Newarray(ArrayType::Boolean),
            Some(Primitive::Byte) => Newarray(ArrayType::Byte),
            Some(Primitive::Short) => Newarray(ArrayType::Short),
            Some(Primitive::Char) => Newarray(ArrayType::Char),
            Some(Primitive::Int) => Newarray(ArrayType::Int),
            Some(Primitive::Long) => Newarray(ArrayType::Long),
            Some(Primitive::Float) => Newarray(ArrayType::Float),
            Some(Primitive::Double) => Newarray(ArrayType::Double),
        };
        self.code.op(instruction, 1, ty);
    }
}

fn for_component(component: TypeId, [byte, short, char]: [Instruction; 3], others: [Instruction; 5]) -> Instruction {
    match component.as_primitive() {
        Some(Primitive::Boolean | Primitive::Byte) => byte,
        Some(Primitive::Short) => short,
        Some(Primitive::Char) => char,
        _ => Family::of(component).pick(others),
    }
}

//! Maps source types to IR types.
//!
//! Invariant: variables, fields and signatures have plain erasures. Only casts, tests and the
//! components of new arrays keep the parts of an intersection or union.

use jl5_typeck::calculus::{ClassId, Primitive, Type as Source, TypeId};

use super::Context;
use crate::ir::Type;
use crate::plan::{self, Variables};

const PRIMITIVES: [(Primitive, Type); 8] = [
    (Primitive::Boolean, Type::BOOLEAN),
    (Primitive::Byte, Type::BYTE),
    (Primitive::Short, Type::SHORT),
    (Primitive::Char, Type::CHAR),
    (Primitive::Int, Type::INT),
    (Primitive::Long, Type::LONG),
    (Primitive::Float, Type::FLOAT),
    (Primitive::Double, Type::DOUBLE),
];

pub(super) fn primitive_of(ty: Type) -> Option<Primitive> {
    PRIMITIVES.iter().find(|&&(_, erased)| erased == ty).map(|&(primitive, _)| primitive)
}

impl Context<'_> {
    pub(super) fn erase(&mut self, ty: TypeId) -> Type {
        if let Some(primitive) = ty.as_primitive() {
            return PRIMITIVES[primitive as usize].1;
        }
        if let Some(&erased) = self.tables.types.get(&ty) {
            return erased;
        }
        let erased = match self.source.types.kind(ty) {
            Source::Void => Type::VOID,
            Source::Null => Type::NULL,
            Source::Error => self.class_type(ClassId::OBJECT),
            Source::Class(class, _) | Source::Raw(class) => self.class_type(class),
            Source::Array(component) => {
                let component = self.erase(component);
                self.ir.array_of(component)
            }
            _ => {
                let plain = self.source.types.erase(ty);
                self.erase(plain)
            }
        };
        self.tables.types.insert(ty, erased);
        erased
    }

    /// `None` for `void`.
    pub(super) fn erase_result(&mut self, ty: TypeId) -> Option<Type> {
        (ty != TypeId::VOID).then(|| self.erase(ty))
    }

    pub(super) fn class_type(&mut self, class: ClassId) -> Type {
        let class = self.class(class);
        self.ir.class_type(class)
    }

    pub(super) fn reify(&mut self, ty: TypeId, variables: Variables) -> Type {
        let whole = plan::reify(&mut self.source.types, ty, variables);
        self.keep_whole(whole)
    }

    fn keep_whole(&mut self, ty: TypeId) -> Type {
        match self.source.types.kind(ty) {
            Source::Array(component) => {
                let component = self.keep_whole(component);
                self.ir.array_of(component)
            }
            kind @ (Source::Intersection(list) | Source::Union(list)) => {
                let parts: Vec<Type> = self.source.types.list(list).into_iter().map(|it| self.keep_whole(it)).collect();
                if matches!(kind, Source::Union(_)) { self.ir.union(parts) } else { self.ir.intersection(parts) }
            }
            _ => self.erase(ty),
        }
    }

    pub(super) fn array_view(&mut self, ty: TypeId) -> Type {
        plan::array_view(&mut self.source.types, ty).map_or(Type::NULL, |array| self.erase(array))
    }
}

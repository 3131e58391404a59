//! Maps source types to IR types.
//!
//! Invariant: variables, fields and signatures have plain erasures. Only casts, tests and the
//! components of new arrays keep the parts of an intersection or union.

use jl5_typeck::calculus::{ClassId, Primitive, Type as Source, TypeId};

use super::Context;
use crate::ir::Type;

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

/// What a type variable stands for in a type that is kept whole.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Variables {
    /// As in Java, where a cast to a variable tests only its first bound.
    Erasure,
    /// An array must be usable at each bound of its component.
    WholeBound,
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

    /// All of `ty` that exists at run time: its erasure, but with every part of an intersection or union.
    pub(super) fn reify(&mut self, ty: TypeId, variables: Variables) -> Type {
        self.reify_within(ty, variables, &mut Vec::new())
    }

    /// `open` holds the variables being unfolded, since capture can close a cycle of bounds.
    fn reify_within(&mut self, ty: TypeId, variables: Variables, open: &mut Vec<TypeId>) -> Type {
        match self.source.types.kind(ty) {
            Source::Array(component) => {
                let component = self.reify_within(component, variables, open);
                self.ir.array_of(component)
            }
            Source::Var(var) if variables == Variables::WholeBound && !open.contains(&ty) => {
                open.push(ty);
                let bound = self.reify_within(self.source.types.upper(var), variables, open);
                open.pop();
                bound
            }
            kind @ (Source::Intersection(list) | Source::Union(list)) => {
                let is_union = matches!(kind, Source::Union(_));
                let mut kept: Vec<Type> = Vec::new();
                for part in self.source.types.list(list) {
                    let part = self.reify_within(part, variables, open);
                    let absorbs = |a, b| if is_union { self.ir.is_subtype(b, a) } else { self.ir.is_subtype(a, b) };
                    if !kept.iter().any(|&other| absorbs(other, part)) {
                        kept.retain(|&other| !absorbs(part, other));
                        kept.push(part);
                    }
                }
                if is_union { self.ir.union(kept) } else { self.ir.intersection(kept) }
            }
            _ => self.erase(ty),
        }
    }

    /// The array type at which a value of `ty` is indexed. It need not be the first part of an intersection.
    pub(super) fn array_view(&mut self, ty: TypeId) -> Type {
        let erased = self.erase(ty);
        if self.ir.component(erased).is_some() {
            return erased;
        }
        let parts = self.source.types.member_types(ty);
        let array = parts.into_iter().find(|&part| matches!(self.source.types.kind(part), Source::Array(_)));
        array.map_or(Type::NULL, |array| self.erase(array))
    }
}

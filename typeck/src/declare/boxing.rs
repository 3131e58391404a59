//! Primitives and their wrappers.

use super::{Declarations, Known};
use crate::calculus::{Primitive, Type, TypeId};

impl Declarations {
    /// A primitive's wrapper; any other type as it is.
    pub fn boxed(&mut self, ty: TypeId) -> TypeId {
        ty.as_primitive().map_or(ty, |primitive| self.known_type(Known::Wrapper(primitive)))
    }

    /// The primitive that `ty` is, or unboxes to. Any subtype of a wrapper unboxes.
    pub fn unboxed(&self, ty: TypeId) -> Option<Primitive> {
        self.unboxed_within(ty, 64)
    }

    /// The primitives that the members of a union of wrappers unbox to, each once. None if some member does not.
    pub(crate) fn wrapped_primitives(&mut self, ty: TypeId) -> Vec<Primitive> {
        let members = self.types.alternatives(ty);
        let mut all: Vec<Primitive> =
            members.iter().map(|&it| self.unboxed(it)).collect::<Option<_>>().unwrap_or_default();
        all.sort();
        all.dedup();
        all
    }

    /// The narrowest primitive to which every value of `ty` converts.
    pub(crate) fn operand_primitive(&mut self, ty: TypeId) -> Option<Primitive> {
        self.unboxed(ty).or_else(|| {
            let all = self.wrapped_primitives(ty);
            let mut candidates = all.last().copied().into_iter().flat_map(|widest| [widest, Primitive::Int]);
            candidates.find(|&to| all.iter().all(|from| from.widens_to(to)))
        })
    }

    pub(crate) fn is_string(&mut self, ty: TypeId) -> bool {
        match self.types.kind(ty) {
            Type::Var(_) | Type::Intersection(_) | Type::Union(_) => {
                let string = self.known_type(Known::String);
                self.types.is_subtype(ty, string)
            }
            _ => self.is_string_class(ty),
        }
    }

    pub(crate) fn can_be_constant(&self, ty: TypeId) -> bool {
        ty.as_primitive().is_some() || self.is_string_class(ty)
    }

    /// The primitive whose values fit `ty`: the type itself, or the one that it wraps.
    pub(crate) fn primitive_for(&self, ty: TypeId) -> Option<Primitive> {
        ty.as_primitive().or_else(|| self.wrapped(self.types.class_of(ty)?))
    }

    fn is_string_class(&self, ty: TypeId) -> bool {
        self.types.class_of(ty).is_some_and(|class| self.is_known(class, Known::String))
    }

    fn unboxed_within(&self, ty: TypeId, depth: u32) -> Option<Primitive> {
        let within = |&inner: &TypeId| self.unboxed_within(inner, depth.checked_sub(1)?);
        match self.types.kind(ty) {
            Type::Primitive(primitive) => Some(primitive),
            Type::Class(class, _) => self.wrapped(class),
            Type::Var(var) => within(&self.types.upper(var)),
            Type::Intersection(parts) => self.types.slice(parts).iter().find_map(within),
            Type::Union(members) => self.types.slice(members).iter().map(within).reduce(|a, b| a.filter(|_| a == b))?,
            _ => None,
        }
    }
}

//! Erasure of types.

use super::{ClassId, Type, TypeId, Types};

impl Types {
    /// `|T|`: a primitive, `void`, `null`, a class without arguments, or an array of these.
    /// An intersection erases to its first part and a union to its nearest common superclass.
    pub fn erase(&mut self, ty: TypeId) -> TypeId {
        match self.kind(ty) {
            Type::Class(_, args) if args.is_empty() => ty,
            Type::Class(class, _) => self.raw(class),
            Type::Array(_) => self.map_components(ty, Types::erase),
            Type::Var(var) => self.nested(|types| types.erase(types.upper(var))).unwrap_or(TypeId::OBJECT),
            Type::Intersection(parts) => self.erase(self.slice(parts)[0]),
            Type::Union(members) => self.list(members).into_iter().fold(TypeId::NULL, |common, member| {
                let member = self.erase(member);
                self.common_superclass(common, member)
            }),
            Type::Wildcard { upper, .. } => self.erase(upper),
            Type::Unknown(_) | Type::WildcardRef(_) => TypeId::OBJECT,
            Type::Error | Type::Null | Type::Void | Type::Primitive(_) | Type::Raw(_) => ty,
        }
    }

    /// Whether a run-time test can decide membership of this type in full.
    pub fn is_reifiable(&self, ty: TypeId) -> bool {
        match self.kind(ty) {
            Type::Class(_, args) => self.slice(args).iter().all(|&arg| arg == TypeId::UNBOUNDED),
            Type::Var(_) | Type::Unknown(_) => false,
            _ => self.components(ty).iter().all(|&component| self.is_reifiable(component)),
        }
    }

    fn common_superclass(&mut self, a: TypeId, b: TypeId) -> TypeId {
        match (self.kind(a), self.kind(b)) {
            _ if self.is_subtype(a, b) => b,
            _ if self.is_subtype(b, a) => a,
            (Type::Array(a), Type::Array(b)) if a.is_reference() && b.is_reference() => {
                let component = self.common_superclass(a, b);
                self.array(component)
            }
            (Type::Class(left, _) | Type::Raw(left), Type::Class(right, _) | Type::Raw(right)) => {
                let ancestors = self.ancestors(left);
                let common = ancestors
                    .iter()
                    .find(|&&class| !self.class_def(class).is_interface && self.is_subclass(right, class));
                self.raw(common.copied().unwrap_or(ClassId::OBJECT))
            }
            _ => TypeId::OBJECT,
        }
    }
}

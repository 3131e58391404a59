//! Erased types and their subtyping.
//!
//! Invariant: types are interned, so equal ids mean the same run-time class. As in the JVM, `boolean`,
//! `byte`, `char` and `short` matter only in storage: such a value is an `int` that lies in range.

use super::ids::ids;
use super::{ClassId, KnownClass, Program};

ids! {
    /// An interned type; see [`Program::kind`].
    Type "type";
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    Primitive,
    /// Below every reference type; its one value is `null`.
    Null,
    Class(ClassId),
    Array(Type),
    /// For array components, what is loaded from such arrays, and the targets of casts and tests.
    Intersection(Box<[Type]>),
    /// Stands where an intersection may.
    Union(Box<[Type]>),
}

impl Type {
    pub const BOOLEAN: Type = Type(0);
    pub const BYTE: Type = Type(1);
    pub const CHAR: Type = Type(2);
    pub const SHORT: Type = Type(3);
    pub const INT: Type = Type(4);
    pub const LONG: Type = Type(5);
    pub const FLOAT: Type = Type(6);
    pub const DOUBLE: Type = Type(7);
    /// Only for `void.class`; a function without a result has `None`.
    pub const VOID: Type = Type(8);
    pub const NULL: Type = Type(9);

    pub(crate) const PRIMITIVE_NAMES: [&str; 9] =
        ["boolean", "byte", "char", "short", "int", "long", "float", "double", "void"];

    pub fn is_reference(self) -> bool {
        self >= Type::NULL
    }

    /// Whether values of this type are computed as `int`.
    pub fn is_int(self) -> bool {
        self <= Type::INT
    }

    pub fn is_floating(self) -> bool {
        self == Type::FLOAT || self == Type::DOUBLE
    }

    /// `int` for the types narrower than it; otherwise the type itself.
    pub fn promoted(self) -> Type {
        self.max(Type::INT)
    }
}

impl Program {
    pub fn kind(&self, ty: Type) -> &TypeKind {
        &self.types[ty]
    }

    pub fn class_type(&self, class: ClassId) -> Type {
        self.class_types[class]
    }

    pub fn array_of(&mut self, component: Type) -> Type {
        self.intern(TypeKind::Array(component))
    }

    /// [`Program::array_of`], if the program already has that type.
    pub fn find_array_of(&self, component: Type) -> Option<Type> {
        self.type_ids.get(&TypeKind::Array(component)).copied()
    }

    pub fn intersection(&mut self, parts: impl IntoIterator<Item = Type>) -> Type {
        self.compound(parts.into_iter().collect(), TypeKind::Intersection)
    }

    pub fn union(&mut self, parts: impl IntoIterator<Item = Type>) -> Type {
        self.compound(parts.into_iter().collect(), TypeKind::Union)
    }

    fn compound(&mut self, mut parts: Vec<Type>, kind: fn(Box<[Type]>) -> TypeKind) -> Type {
        parts.sort_unstable();
        parts.dedup();
        if let [only] = parts[..] { only } else { self.intern(kind(parts.into())) }
    }

    pub(super) fn intern(&mut self, kind: TypeKind) -> Type {
        *self.type_ids.entry(kind).or_insert_with_key(|kind| self.types.push(kind.clone()))
    }

    pub fn class_of(&self, ty: Type) -> Option<ClassId> {
        if let TypeKind::Class(class) = self.kind(ty) { Some(*class) } else { None }
    }

    /// The component of an array type.
    pub fn component(&self, ty: Type) -> Option<Type> {
        if let TypeKind::Array(component) = self.kind(ty) { Some(*component) } else { None }
    }

    pub fn is_subclass(&self, sub: ClassId, sup: ClassId) -> bool {
        if sub == sup || self.known.class(KnownClass::Object) == Some(sup) {
            return true;
        }
        let mut superclasses = std::iter::successors(Some(sub), |&class| self.classes[class].superclass);
        if !self.classes[sup].flags.is_interface {
            return superclasses.any(|class| class == sup);
        }
        // Once each, since diamonds double the paths.
        let mut above: smallvec::SmallVec<[ClassId; 16]> = superclasses.collect();
        let mut next = 0;
        while let Some(&class) = above.get(next) {
            for &parent in &self.classes[class].interfaces {
                if parent == sup {
                    return true;
                }
                if !self.classes[parent].interfaces.is_empty() && !above.contains(&parent) {
                    above.push(parent);
                }
            }
            next += 1;
        }
        false
    }

    /// Subtyping of references; a primitive type is below itself alone.
    pub fn is_subtype(&self, sub: Type, sup: Type) -> bool {
        use TypeKind::*;
        sub == sup
            || match (self.kind(sub), self.kind(sup)) {
                (Primitive, _) | (_, Primitive) => false,
                (Null, _) => true,
                (Union(parts), _) => parts.iter().all(|&part| self.is_subtype(part, sup)),
                (_, Intersection(parts)) => parts.iter().all(|&part| self.is_subtype(sub, part)),
                (_, Union(parts)) if parts.iter().any(|&part| self.is_subtype(sub, part)) => true,
                (Intersection(parts), _) => parts.iter().any(|&part| self.is_subtype(part, sup)),
                (Class(sub), Class(sup)) => self.is_subclass(*sub, *sup),
                (Array(sub), Array(sup)) => self.is_subtype(*sub, *sup),
                (Array(_), Class(sup)) => KnownClass::ABOVE_ARRAYS.iter().any(|&k| self.known.class(k) == Some(*sup)),
                _ => false,
            }
    }

    /// Whether a value of type `from` may be used, unconverted, where `to` is expected.
    pub fn is_assignable(&self, from: Type, to: Type) -> bool {
        // An intersection or union of arrays has no one component type, so it cannot stand in for an array.
        let is_compound = matches!(self.kind(from), TypeKind::Intersection(_) | TypeKind::Union(_));
        from.is_int() && to.is_int() || self.is_subtype(from, to) && !(is_compound && self.component(to).is_some())
    }
}

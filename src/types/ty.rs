//! The view of one type.

use super::{Class, Derivation, Queries, TypeParameter};
use jl5_typeck::calculus::{Type as Kind, TypeId};
use std::fmt;

/// A type, or a wildcard. It prints as a programmer would write it.
///
/// `==` compares spellings, so `A & B` differs from `B & A`; see [`Type::is_equivalent_to`].
#[derive(Clone, Copy)]
pub struct Type<'a> {
    pub(super) queries: Queries<'a>,
    pub(super) id: TypeId,
}

/// What a [`Type`] is made of.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum TypeKind<'a> {
    /// The type of `null`.
    Null,
    /// The result of a method that gives none.
    Void,
    /// `int`, `boolean` and the like.
    Primitive,
    /// A class and its arguments, those of an outer class first. A raw type has none.
    Class(Class<'a>, Vec<Type<'a>>),
    /// An array of this component.
    Array(Type<'a>),
    /// A type parameter.
    Variable(TypeParameter<'a>),
    /// The unknown type that this wildcard stands for in one expression.
    Capture(Type<'a>),
    /// A wildcard's upper and lower bound. The upper bound of a join's wildcard may hold the wildcard again.
    Wildcard(Type<'a>, Type<'a>),
    /// `A & B`.
    Intersection(Vec<Type<'a>>),
    /// `A | B`.
    Union(Vec<Type<'a>>),
    /// The type of something that has an error. It is above and below every other.
    Error,
}

impl<'a> Type<'a> {
    /// Takes the type apart.
    pub fn kind(self) -> TypeKind<'a> {
        let queries = self.queries;
        let (kind, components) = queries.with(|decls| (decls.types.kind(self.id), decls.types.components(self.id)));
        let components = components.into_iter().map(|id| queries.ty(id)).collect();
        match kind {
            Kind::Null => TypeKind::Null,
            Kind::Void => TypeKind::Void,
            Kind::Primitive(_) => TypeKind::Primitive,
            Kind::Class(id, _) | Kind::Raw(id) => TypeKind::Class(Class { queries, id }, components),
            Kind::Array(component) => TypeKind::Array(queries.ty(component)),
            Kind::Var(id) => match queries.with(|decls| decls.types.var_def(id).source) {
                Some((wildcard, _)) => TypeKind::Capture(queries.ty(wildcard)),
                None => TypeKind::Variable(TypeParameter { queries, id }),
            },
            Kind::Wildcard { lower, .. } => {
                let upper = queries.with(|decls| decls.types.unrolled_upper(self.id));
                TypeKind::Wildcard(queries.ty(upper), queries.ty(lower))
            }
            Kind::Intersection(_) => TypeKind::Intersection(components),
            Kind::Union(_) => TypeKind::Union(components),
            Kind::Error | Kind::Unknown(_) | Kind::WildcardRef(_) => TypeKind::Error,
        }
    }

    /// `self <: other`. A question that outgrows the checker's budget is answered with false.
    pub fn is_subtype_of(self, other: Type<'a>) -> bool {
        let other = self.queries.id_of(other);
        self.queries.with(|decls| decls.types.is_subtype(self.id, other) && !decls.types.is_exhausted())
    }

    /// Whether each is a subtype of the other.
    pub fn is_equivalent_to(self, other: Type<'a>) -> bool {
        self.is_subtype_of(other) && other.is_subtype_of(self)
    }

    /// The rules that prove or refute `self <: other`.
    pub fn derive(self, other: Type<'a>) -> Derivation<'a> {
        let other = self.queries.id_of(other);
        let (formula, steps) = self.queries.with(|decls| decls.types.derive(self.id, other));
        Derivation::new(&formula, &steps, |ty| self.queries.ty(ty))
    }

    /// The type that stands for this one at run time.
    #[must_use]
    pub fn erasure(self) -> Type<'a> {
        self.queries.ty(self.queries.with(|decls| decls.types.erase(self.id)))
    }

    /// The type itself if a program can write it. Otherwise a supertype without captures, anonymous
    /// classes and wildcards that refer to themselves.
    #[must_use]
    pub fn writable(self) -> Type<'a> {
        self.queries.ty(self.queries.with(|decls| decls.writable_supertype(self.id)))
    }

    /// The spelling with each class's package and outer classes, at any length.
    pub fn qualified(self) -> String {
        self.queries.with(|decls| {
            decls.types.show_in_full(self.id, &|kind| match kind {
                // The printer writes the outer class of an inner class of a generic class by itself.
                Kind::Raw(class) if decls.types.class_def(class).outer.is_none() => {
                    Some(decls.qualified_name(class)).filter(|name| !name.is_empty())
                }
                _ => None,
            })
        })
    }
}

impl PartialEq for Type<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id && self.queries.is(other.queries)
    }
}

impl Eq for Type<'_> {}

impl fmt::Display for Type<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.queries.with(|decls| decls.types.show(self.id)))
    }
}

impl fmt::Debug for Type<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "`{self}`")
    }
}

//! Types as written. Parentheses and type annotations leave no trace.

use super::Ident;
use crate::Span;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Primitive {
    Boolean,
    Byte,
    Short,
    Char,
    Int,
    Long,
    Float,
    Double,
}

impl Primitive {
    pub const ALL: [Primitive; 8] =
        [Self::Boolean, Self::Byte, Self::Short, Self::Char, Self::Int, Self::Long, Self::Float, Self::Double];

    pub fn keyword(self) -> &'static str {
        ["boolean", "byte", "short", "char", "int", "long", "float", "double"][self as usize]
    }

    /// Whether this is `to`, or widens to it.
    pub fn widens_to(self, to: Primitive) -> bool {
        self == to || (self != Primitive::Boolean && self < to && to != Primitive::Char)
    }
}

#[derive(Clone, Debug)]
pub struct Type {
    pub kind: TypeKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum TypeKind {
    Primitive(Primitive),
    Void,
    Null,
    /// The bare name `var`, wherever it stands.
    Var,
    /// `a.b.C<D>.E`; never empty.
    Named(Vec<Segment>),
    /// Also holds the brackets written after a declared name.
    Array(Box<Type>),
    Intersection(Vec<Type>),
    Union(Vec<Type>),
    /// Only as a type argument.
    Wildcard(Bounds),
}

#[derive(Clone, Debug)]
pub struct Segment {
    pub name: Ident,
    /// `Some` of nothing is a diamond.
    pub args: Option<Vec<Type>>,
}

/// `extends upper super lower`.
#[derive(Clone, Debug, Default)]
pub struct Bounds {
    pub upper: Option<Box<Type>>,
    pub lower: Option<Box<Type>>,
}

#[derive(Clone, Debug)]
pub struct TypeParam {
    pub name: Ident,
    pub bounds: Bounds,
    pub span: Span,
}

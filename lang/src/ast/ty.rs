//! Types as written. Parentheses leave no trace.

use super::{Annotation, Ident};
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
    /// Those before its first word, outside `span`; for an array, those before its last `[]` or `...`.
    /// Those that start a declaration are among its modifiers.
    pub annotations: Vec<Annotation>,
    pub span: Span,
}

impl Type {
    pub fn new(kind: TypeKind, span: Span) -> Type {
        Type { kind, annotations: Vec::new(), span }
    }

    /// The type with this dotted name.
    pub fn named(path: &[Ident], span: Span) -> Type {
        Type::new(TypeKind::Named(path.iter().cloned().map(Segment::bare).collect()), span)
    }

    /// Whether it has annotations, apart from those of the types within it.
    pub fn is_annotated(&self) -> bool {
        !self.annotations.is_empty()
            || matches!(&self.kind, TypeKind::Named(path) if path.iter().any(|it| !it.annotations.is_empty()))
    }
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
    /// Those after the dot before it.
    pub annotations: Vec<Annotation>,
    pub name: Ident,
    /// `Some` of nothing is a diamond.
    pub args: Option<Vec<Type>>,
}

impl Segment {
    pub fn bare(name: Ident) -> Segment {
        Segment { annotations: Vec::new(), name, args: None }
    }
}

/// `extends upper super lower`.
#[derive(Clone, Debug, Default)]
pub struct Bounds {
    pub upper: Option<Box<Type>>,
    pub lower: Option<Box<Type>>,
}

#[derive(Clone, Debug)]
pub struct TypeParam {
    pub annotations: Vec<Annotation>,
    pub name: Ident,
    pub bounds: Bounds,
    pub span: Span,
}

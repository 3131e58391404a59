//! A class given as data, the way a class file gives it: names are resolved and nothing is implicit.

use crate::calculus::{Name, Primitive};
use crate::symbols::Flags;
use crate::tree::Constant;
use jl5_lang::ast::ClassKind;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct ClassDescription {
    /// The simple name.
    pub name: Name,
    pub kind: ClassKind,
    pub flags: Flags,
    pub type_params: Vec<ParameterDescription>,
    /// The superclass first, unless that is `Object`.
    pub supertypes: Vec<TypeDescription>,
    pub fields: Vec<Arc<FieldDescription>>,
    pub methods: Vec<Arc<MethodDescription>>,
    pub nested: Vec<Arc<ClassDescription>>,
}

#[derive(Clone, Debug)]
pub struct FieldDescription {
    pub name: Name,
    pub flags: Flags,
    pub ty: TypeDescription,
    pub value: FieldValue,
}

#[derive(Clone, Debug)]
pub enum FieldValue {
    Unknown,
    Constant(Constant),
    /// Ordinals follow the order of the fields.
    EnumConstant,
}

#[derive(Clone, Debug)]
pub struct MethodDescription {
    /// Nothing for a constructor.
    pub name: Option<Name>,
    pub flags: Flags,
    pub type_params: Vec<ParameterDescription>,
    pub params: Vec<TypeDescription>,
    pub is_varargs: bool,
    pub result: TypeDescription,
    pub throws: Vec<TypeDescription>,
}

/// A type parameter.
#[derive(Clone, Debug)]
pub struct ParameterDescription {
    pub name: Name,
    pub bounds: BoundsDescription,
}

#[derive(Clone, Debug, Default)]
pub struct BoundsDescription {
    pub upper: Option<Box<TypeDescription>>,
    pub lower: Option<Box<TypeDescription>>,
}

#[derive(Clone, Debug)]
pub enum TypeDescription {
    Primitive(Primitive),
    Void,
    Null,
    /// `path` is a top-level class and then member classes. `args` is empty for a raw type, and for an
    /// inner class starts with the arguments of the classes around it.
    Class {
        package: Name,
        path: Vec<Name>,
        args: Vec<TypeDescription>,
    },
    Parameter(Name),
    Array(Box<TypeDescription>),
    Intersection(Vec<TypeDescription>),
    Union(Vec<TypeDescription>),
    Wildcard(BoundsDescription),
}

//! A class given as data, the way a class file gives it: names are resolved and nothing is implicit.
//!
//! Classes go by their names in class files here: `java/util/Map$Entry`.

pub mod notation;

use crate::annotation::Usage;
use crate::calculus::{Name, Primitive};
use crate::symbols::Flags;
use crate::tree::Constant;
use jl5_lang::ast::ClassKind;
use std::fmt;
use std::sync::{Arc, LazyLock};

/// The oldest release whose classes jl5 knows.
pub const FIRST_RELEASE: u8 = 8;

/// What came after this release yields to a program's own; what went before it is known only on request.
pub const BASELINE: u8 = 17;

/// The newest release whose classes jl5 knows and reads.
pub const LAST_RELEASE: u8 = 25;

/// Describes classes when they are asked for. Each question has the same answer every time.
pub trait ClassFinder: Send + Sync {
    fn find(&self, name: &str) -> Option<Result<Arc<ClassDescription>, Unreadable>>;

    /// Whether some class lies in the package `a/b`, or in one below it.
    fn has_package(&self, package: &str) -> bool;

    /// The classes that a report may suggest. Member classes may be among them.
    fn names(&self) -> Vec<Name>;
}

/// A class that exists but cannot be described.
#[derive(Clone, Debug)]
pub struct Unreadable {
    /// The file, or the jar and its entry.
    pub place: Name,
    pub cause: String,
}

#[derive(Debug)]
pub struct ClassDescription {
    pub name: Name,
    /// Where it was found.
    pub place: Name,
    /// For a member class, its simple name.
    pub member_name: Option<Name>,
    pub kind: ClassKind,
    pub flags: Flags,
    pub header: HeaderDescription,
    /// The simple names of its member classes.
    pub member_classes: Vec<Name>,
    pub permits: Vec<Name>,
    /// The components of a record. Each has a field.
    pub components: Vec<Name>,
    /// Present for an annotation interface.
    pub usage: Option<Usage<Name>>,
    /// The release that added it to the JDK, or [`FIRST_RELEASE`]. A member has a later one only if it is newer.
    pub since: u8,
    pub members: LazyMembers,
}

impl ClassDescription {
    pub fn simple_name(&self) -> Name {
        self.member_name.clone().unwrap_or_else(|| split_name(&self.name).1.into())
    }
}

/// The package, with slashes, and the rest.
pub fn split_name(name: &str) -> (&str, &str) {
    name.rsplit_once('/').unwrap_or(("", name))
}

#[derive(Clone, Debug, Default)]
pub struct HeaderDescription {
    pub type_params: Vec<ParameterDescription>,
    /// Only `Object` has none.
    pub superclass: Option<TypeDescription>,
    pub interfaces: Vec<TypeDescription>,
}

#[derive(Debug, Default)]
pub struct MemberDescriptions {
    pub fields: Vec<Arc<FieldDescription>>,
    pub methods: Vec<Arc<MethodDescription>>,
}

/// Members that are worked out on first use, since most classes are only ever named.
pub struct LazyMembers(LazyLock<MemberDescriptions, Box<dyn FnOnce() -> MemberDescriptions + Send>>);

impl LazyMembers {
    pub fn new(describe: impl FnOnce() -> MemberDescriptions + Send + 'static) -> LazyMembers {
        LazyMembers(LazyLock::new(Box::new(describe)))
    }

    pub fn get(&self) -> &MemberDescriptions {
        &self.0
    }
}

impl fmt::Debug for LazyMembers {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Clone, Debug)]
pub struct FieldDescription {
    pub name: Name,
    pub flags: Flags,
    pub ty: TypeDescription,
    /// Nothing if it is the erasure of the type.
    pub descriptor: Option<Name>,
    pub value: FieldValue,
    pub since: u8,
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
    /// That of a constructor leaves out the outer instance.
    pub signature: SignatureDescription,
    /// Nothing if it is the erasure of the signature.
    pub descriptor: Option<Name>,
    pub is_varargs: bool,
    /// It bears `@SafeVarargs`.
    pub is_safe: bool,
    /// It is signature polymorphic (JLS §15.12.3).
    pub is_polymorphic: bool,
    pub since: u8,
}

#[derive(Clone, Debug)]
pub struct SignatureDescription {
    pub type_params: Vec<ParameterDescription>,
    pub params: Vec<TypeDescription>,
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
    /// `args` is empty for a raw type, and for an inner class starts with the arguments of the classes around it.
    Class {
        name: Name,
        args: Vec<TypeDescription>,
    },
    Parameter(Name),
    Array(Box<TypeDescription>),
    Intersection(Vec<TypeDescription>),
    Union(Vec<TypeDescription>),
    Wildcard(BoundsDescription),
}

impl TypeDescription {
    pub fn raw(name: impl Into<Name>) -> TypeDescription {
        TypeDescription::Class { name: name.into(), args: Vec::new() }
    }

    pub fn class_name(&self) -> Option<&Name> {
        if let TypeDescription::Class { name, .. } = self { Some(name) } else { None }
    }
}

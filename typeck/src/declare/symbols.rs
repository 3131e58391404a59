//! Classes, methods, fields and local variables, as the checker knows them.
//!
//! Types and signatures are worked out on first use, so ask [`crate::Declarations`] for those.

use super::described::Described;
use crate::calculus::{ClassId, Name, TypeId, VarId};
use crate::description::{ClassDescription, FieldDescription, MethodDescription, Unreadable};
use crate::env::{Env, Instance};
use crate::tree::Constant;
use jl5_lang::Span;
use jl5_lang::ast::{self, ClassKind, Modifier};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;
use std::sync::Arc;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct MethodId(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct FieldId(pub u32);

/// Unique in the whole program.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct LocalId(pub u32);

/// The modifiers that hold, written or implied.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Flags(u16);

/// From least to most visible.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Access {
    Private,
    Package,
    Protected,
    Public,
}

impl Flags {
    pub fn of(modifiers: impl IntoIterator<Item = Modifier>) -> Flags {
        modifiers.into_iter().fold(Flags::default(), Flags::with)
    }

    pub fn written(modifiers: &ast::Modifiers) -> Flags {
        Flags::of(modifiers.keywords.iter().map(|&(modifier, _)| modifier))
    }

    #[must_use]
    pub fn with(self, modifier: Modifier) -> Flags {
        Flags(self.0 | 1 << modifier as u16)
    }

    #[must_use]
    pub fn with_if(self, condition: bool, modifier: Modifier) -> Flags {
        if condition { self.with(modifier) } else { self }
    }

    #[must_use]
    pub fn without(self, modifier: Modifier) -> Flags {
        Flags(self.0 & !(1 << modifier as u16))
    }

    pub fn has(self, modifier: Modifier) -> bool {
        self.0 & 1 << modifier as u16 != 0
    }

    pub fn is_static(self) -> bool {
        self.has(Modifier::Static)
    }

    pub fn is_final(self) -> bool {
        self.has(Modifier::Final)
    }

    pub fn is_abstract(self) -> bool {
        self.has(Modifier::Abstract)
    }

    pub fn access(self) -> Access {
        match () {
            () if self.has(Modifier::Public) => Access::Public,
            () if self.has(Modifier::Protected) => Access::Protected,
            () if self.has(Modifier::Private) => Access::Private,
            () => Access::Package,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Nesting {
    TopLevel,
    Member,
    Local,
    /// Also the body of an enum constant.
    Anonymous,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Progress {
    Declared,
    Linking,
    /// The classes it inherits from are known.
    Linked,
    /// Its bounds and supertypes are resolved, or about to be.
    Complete,
}

/// Where a class comes from.
#[derive(Clone, Debug)]
pub enum ClassSource {
    Written(Arc<ast::Class>),
    /// The span stands for all of it.
    Described(Arc<ClassDescription>, Span),
}

/// Why a described class, and each that inherits from it, cannot be used.
pub(crate) struct Flaw {
    pub class: ClassId,
    pub cause: Cause,
}

pub(crate) enum Cause {
    /// A description names it, but nobody has it.
    Absent,
    Unreadable(Unreadable),
    Cyclic,
    TooDeep,
    /// This parent is a class where an interface was, or the reverse.
    ChangedParent(ClassId),
}

pub struct Class {
    /// The simple name; empty for an anonymous class.
    pub name: Name,
    /// What `Class.getName` returns: `a.b.Outer$Inner`, `Outer$1`, `Outer$1Local`. A class within a body has
    /// none until that body is kept.
    pub binary_name: String,
    pub package: Name,
    pub kind: ClassKind,
    pub flags: Flags,
    pub nesting: Nesting,
    pub enclosing: Option<ClassId>,
    /// `Object` for an interface; none for `Object`.
    pub superclass: Option<ClassId>,
    pub interfaces: Vec<ClassId>,
    pub is_library: bool,
    /// It holds the members of a compact file.
    pub is_implicit: bool,
    pub source: ClassSource,
    /// For a written class of the library, what only the JDK's has.
    pub(super) described: Option<Described>,
    pub(super) flaw: Option<Arc<Flaw>>,
    pub(super) progress: Progress,
    /// The length of the longest path to `Object`, once the class is linked.
    pub(super) depth: u32,
    pub(super) is_broken: bool,
    pub(super) outside: Env,
    pub(super) members: Option<Arc<Members>>,
    pub(super) nested: Option<Arc<[ClassId]>>,
}

impl Class {
    pub fn is_interface(&self) -> bool {
        matches!(self.kind, ClassKind::Interface | ClassKind::Annotation)
    }

    /// Whether it is a member class that is given an outer instance on creation. Local and anonymous
    /// classes are given none: they capture enclosing instances as they capture variables.
    pub fn is_inner_member(&self) -> bool {
        self.nesting == Nesting::Member && !self.flags.is_static()
    }

    /// The class of the instance in whose presence it is declared, if there is one.
    pub fn outer_instance(&self) -> Option<ClassId> {
        let (outer, instance) = self.outside.classes().next()?;
        (instance == Instance::Present && !self.flags.is_static()).then_some(outer)
    }

    /// The place of its name.
    pub fn span(&self) -> Span {
        match &self.source {
            ClassSource::Written(decl) => decl.name.span,
            ClassSource::Described(_, span) => *span,
        }
    }

    pub fn decl(&self) -> Option<&Arc<ast::Class>> {
        match &self.source {
            ClassSource::Written(decl) => Some(decl),
            ClassSource::Described(..) => None,
        }
    }

    /// Its members as written; none if it was not.
    pub fn written_members(&self) -> &[ast::Member] {
        self.decl().map_or(&[], |decl| &decl.members)
    }

    /// A supertype could not be resolved, so a member that seems missing may well exist.
    pub(crate) fn is_broken(&self) -> bool {
        self.is_broken
    }

    /// Its own flaw or, once it is linked, that of an ancestor. The user's classes inherit none.
    pub(crate) fn flaw(&self) -> Option<&Flaw> {
        self.flaw.as_deref()
    }

    /// `id` is that of this class.
    pub(crate) fn own_flaw(&self, id: ClassId) -> Option<&Cause> {
        self.flaw().filter(|flaw| flaw.class == id).map(|flaw| &flaw.cause)
    }

    /// What is in scope around the declaration.
    pub(crate) fn outside(&self) -> &Env {
        &self.outside
    }
}

/// What a class itself declares, explicitly or not, in source order.
#[derive(Clone, Debug, Default)]
pub struct Members {
    pub fields: Vec<FieldId>,
    pub methods: Vec<MethodId>,
    pub constructors: Vec<MethodId>,
    /// By ordinal. They are among `fields` too.
    pub enum_constants: Vec<FieldId>,
    pub(super) fields_by_name: FxHashMap<Name, FieldId>,
    pub(super) methods_by_name: FxHashMap<Name, SmallVec<[MethodId; 2]>>,
}

impl Members {
    pub fn field(&self, name: &str) -> Option<FieldId> {
        self.fields_by_name.get(name).copied()
    }

    pub fn methods_named(&self, name: &str) -> &[MethodId] {
        self.methods_by_name.get(name).map_or(&[], |methods| methods)
    }
}

/// Where a method comes from.
#[derive(Clone, Debug)]
pub enum MethodSource {
    Written(Arc<ast::Method>),
    Described(Arc<MethodDescription>),
    // The checker gives these five a body.
    /// A statement typed at a prompt.
    Step,
    DefaultConstructor,
    AnonymousConstructor,
    RecordConstructor,
    RecordAccessor(FieldId),
    // These five have none: erasure supplies their code.
    RecordToString,
    RecordHashCode,
    RecordEquals,
    EnumValues,
    EnumValueOf,
}

pub struct Method {
    /// For a constructor, the name of its class.
    pub name: Name,
    pub owner: ClassId,
    pub flags: Flags,
    pub is_constructor: bool,
    pub arity: usize,
    pub is_varargs: bool,
    pub source: MethodSource,
    /// The place of its name.
    pub span: Span,
    pub(super) signature: Option<Arc<Signature>>,
    pub(super) is_clashing: bool,
}

impl Method {
    /// Whether it was refused for repeating another.
    pub(crate) fn is_clashing(&self) -> bool {
        self.is_clashing
    }

    /// Whether it has a body that only the JVM can run.
    pub fn lacks_native_code(&self) -> bool {
        matches!(self.source, MethodSource::Described(_)) && !self.flags.is_abstract()
    }

    /// Whether each call gives it a descriptor of its own, as `MethodHandle.invoke` has.
    pub fn is_polymorphic(&self) -> bool {
        matches!(&self.source, MethodSource::Described(description) if description.is_polymorphic)
    }

    /// Where its result type is written.
    pub(crate) fn result_span(&self) -> Option<Span> {
        if let ast::MethodKind::Method(result) = &self.decl()?.kind { Some(result.span) } else { None }
    }

    pub fn decl(&self) -> Option<&Arc<ast::Method>> {
        match &self.source {
            MethodSource::Written(decl) => Some(decl),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Signature {
    pub type_params: Vec<VarId>,
    /// The last is an array type if the method has variable arity.
    pub params: Vec<TypeId>,
    /// `void` for a constructor.
    pub result: TypeId,
    pub throws: Vec<TypeId>,
}

#[derive(Clone, Debug)]
pub enum FieldSource {
    Written(Arc<ast::Variable>),
    Described(Arc<FieldDescription>),
    EnumConstant { ordinal: u32, decl: Arc<ast::EnumConstant> },
    RecordComponent(usize),
}

#[derive(Clone, Debug, Default)]
pub(crate) enum Folding {
    #[default]
    NotTried,
    /// Also while the initialiser is being folded, so that a cycle is no constant.
    NotConstant,
    Constant(Constant),
}

pub struct Field {
    pub name: Name,
    pub owner: ClassId,
    pub flags: Flags,
    pub source: FieldSource,
    /// The place of its name.
    pub span: Span,
    pub(super) ty: Option<TypeId>,
    pub(super) folding: Folding,
}

impl Field {
    /// Whether only the JVM has a place for it.
    pub fn lacks_native_code(&self) -> bool {
        matches!(self.source, FieldSource::Described(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LocalKind {
    Variable,
    /// Of a method, constructor or lambda.
    Parameter,
    Catch,
    MultiCatch,
    Resource,
    ForEach,
    Binding,
    /// Made by the checker; has no name in the source.
    Hidden,
}

#[derive(Clone, Debug)]
pub struct Local {
    pub name: Name,
    pub ty: TypeId,
    pub kind: LocalKind,
    /// Declared `final`, or implicitly so.
    pub is_final: bool,
    pub constant: Option<Constant>,
    pub span: Span,
    /// Where its type is written, if it is.
    pub type_span: Option<Span>,
}

impl Local {
    /// Whether code can refer to it.
    pub(crate) fn is_named(&self) -> bool {
        self.kind != LocalKind::Hidden && self.name != "_"
    }
}

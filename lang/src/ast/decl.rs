//! Files, classes and their members.

use super::{Annotation, Block, ElementValue, Expr, Ident, Module, Type, TypeParam};
use crate::{FileId, Span};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct File {
    pub id: FileId,
    /// Empty in the unnamed package.
    pub package: Vec<Ident>,
    /// Those of the `package` line or of the module.
    pub annotations: Vec<Annotation>,
    pub imports: Vec<Import>,
    pub module: Option<Module>,
    pub classes: Vec<Arc<Class>>,
    /// It has a field or method outside any class. Then one class without a name holds all that it declares.
    pub is_compact: bool,
}

impl File {
    pub(crate) fn empty(id: FileId) -> File {
        File {
            id,
            package: Vec::new(),
            annotations: Vec::new(),
            module: None,
            imports: Vec::new(),
            classes: Vec::new(),
            is_compact: false,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Import {
    pub kind: ImportKind,
    pub path: Vec<Ident>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImportKind {
    /// `import a.B;`
    Class,
    /// `import a.*;`
    AllClasses,
    /// `import static a.B.c;`
    Static,
    /// `import static a.B.*;`
    AllStatic,
    /// `import module a.b;`
    Module,
}

impl Import {
    /// The one name that it brings in, if it does.
    pub fn name(&self) -> Option<&Ident> {
        self.path.last().filter(|_| matches!(self.kind, ImportKind::Class | ImportKind::Static))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Modifier {
    Public,
    Protected,
    Private,
    Static,
    Final,
    Abstract,
    Default,
    Sealed,
    NonSealed,
    Native,
    Synchronized,
    Transient,
    Volatile,
    Strictfp,
}

impl Modifier {
    pub fn keyword(self) -> &'static str {
        match self {
            Modifier::Public => "public",
            Modifier::Protected => "protected",
            Modifier::Private => "private",
            Modifier::Static => "static",
            Modifier::Final => "final",
            Modifier::Abstract => "abstract",
            Modifier::Default => "default",
            Modifier::Sealed => "sealed",
            Modifier::NonSealed => "non-sealed",
            Modifier::Native => "native",
            Modifier::Synchronized => "synchronized",
            Modifier::Transient => "transient",
            Modifier::Volatile => "volatile",
            Modifier::Strictfp => "strictfp",
        }
    }
}

/// As written: repeated and misplaced ones are left for the checker.
#[derive(Clone, Debug, Default)]
pub struct Modifiers {
    pub keywords: Vec<(Modifier, Span)>,
    pub annotations: Vec<Annotation>,
}

impl Modifiers {
    pub fn has(&self, wanted: Modifier) -> bool {
        self.keywords.iter().any(|&(keyword, _)| keyword == wanted)
    }

    /// Finds an annotation by the last part of its name.
    pub fn annotation(&self, name: &str) -> Option<&Annotation> {
        self.annotations.iter().find(|annotation| annotation.is_spelled(name))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ClassKind {
    Class,
    Interface,
    Enum,
    Record,
    Annotation,
}

/// A class, interface, enum or record. The body of an anonymous class or enum constant is a
/// `Class` with an empty name whose span is that of the type or constant.
#[derive(Clone, Debug)]
pub struct Class {
    pub kind: ClassKind,
    pub modifiers: Modifiers,
    pub name: Ident,
    pub type_params: Vec<TypeParam>,
    pub extends: Vec<Type>,
    pub implements: Vec<Type>,
    pub permits: Vec<Type>,
    pub components: Vec<Param>,
    /// In source order; an enum's constants come first.
    pub members: Vec<Member>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Member {
    Constant(Arc<EnumConstant>),
    /// One for each declared name.
    Field(Arc<Variable>),
    Method(Arc<Method>),
    Initializer(Arc<Initializer>),
    Class(Arc<Class>),
}

impl Member {
    /// Nothing for an initialiser block.
    pub fn name(&self) -> Option<&Ident> {
        match self {
            Member::Constant(it) => Some(&it.name),
            Member::Field(it) => Some(&it.name),
            Member::Method(it) => Some(&it.name),
            Member::Class(it) => Some(&it.name),
            Member::Initializer(_) => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct EnumConstant {
    pub annotations: Vec<Annotation>,
    pub name: Ident,
    pub args: Vec<Expr>,
    pub body: Option<Arc<Class>>,
    pub span: Span,
}

/// One field or local variable. `int a, b[];` gives two, which share the spans of modifiers and type.
#[derive(Clone, Debug)]
pub struct Variable {
    pub modifiers: Modifiers,
    pub ty: Type,
    pub name: Ident,
    pub init: Option<Expr>,
}

#[derive(Clone, Debug)]
pub struct Initializer {
    pub is_static: bool,
    pub block: Block,
}

#[derive(Clone, Debug)]
pub enum MethodKind {
    /// Holds the result type.
    Method(Type),
    /// Any declaration without a result type, whatever its name.
    Constructor,
    CompactConstructor,
}

#[derive(Clone, Debug)]
pub struct Method {
    pub kind: MethodKind,
    pub modifiers: Modifiers,
    pub type_params: Vec<TypeParam>,
    pub name: Ident,
    pub receiver: Option<Box<Receiver>>,
    pub params: Vec<Param>,
    pub throws: Vec<Type>,
    /// What follows `default`.
    pub default: Option<Box<ElementValue>>,
    pub body: Body,
    pub span: Span,
}

/// `T this` or `T Outer.this` before the parameters, which only carries annotations.
#[derive(Clone, Debug)]
pub struct Receiver {
    pub ty: Type,
    pub qualifier: Vec<Ident>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Body {
    Absent,
    Parsed(Block),
    /// From brace to brace; see [`crate::parse_block`].
    Skipped(Span),
}

#[derive(Clone, Debug)]
pub struct Param {
    pub modifiers: Modifiers,
    /// For `T... name` this is `T[]`.
    pub ty: Type,
    pub is_varargs: bool,
    pub name: Ident,
}

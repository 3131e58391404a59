//! What an annotation interface says about its own use.

use jl5_lang::ast::Name;

/// How long an annotation is kept.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Retention {
    Source,
    #[default]
    Class,
    Runtime,
}

impl Retention {
    /// From the name of a constant of `RetentionPolicy`.
    pub fn named(name: &str) -> Option<Retention> {
        match name {
            "SOURCE" => Some(Retention::Source),
            "CLASS" => Some(Retention::Class),
            "RUNTIME" => Some(Retention::Runtime),
            _ => None,
        }
    }
}

/// A kind of place where an annotation can stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Target {
    Type,
    Field,
    Method,
    Parameter,
    Constructor,
    LocalVariable,
    AnnotationType,
    Package,
    TypeParameter,
    TypeUse,
    Module,
    RecordComponent,
}

impl Target {
    pub const ALL: [Target; 12] = [
        Target::Type,
        Target::Field,
        Target::Method,
        Target::Parameter,
        Target::Constructor,
        Target::LocalVariable,
        Target::AnnotationType,
        Target::Package,
        Target::TypeParameter,
        Target::TypeUse,
        Target::Module,
        Target::RecordComponent,
    ];

    /// The name of its constant in `ElementType`.
    pub fn name(self) -> &'static str {
        match self {
            Target::Type => "TYPE",
            Target::Field => "FIELD",
            Target::Method => "METHOD",
            Target::Parameter => "PARAMETER",
            Target::Constructor => "CONSTRUCTOR",
            Target::LocalVariable => "LOCAL_VARIABLE",
            Target::AnnotationType => "ANNOTATION_TYPE",
            Target::Package => "PACKAGE",
            Target::TypeParameter => "TYPE_PARAMETER",
            Target::TypeUse => "TYPE_USE",
            Target::Module => "MODULE",
            Target::RecordComponent => "RECORD_COMPONENT",
        }
    }

    pub fn named(name: &str) -> Option<Target> {
        Target::ALL.into_iter().find(|target| target.name() == name)
    }
}

/// What an annotation interface says about its own use. `C` is how it names a class.
#[derive(Clone, Debug)]
pub struct Usage<C> {
    pub retention: Retention,
    /// Nothing without `@Target`.
    pub targets: Option<Vec<Target>>,
    /// The argument of `@Repeatable`.
    pub container: Option<C>,
    pub is_documented: bool,
    pub is_inherited: bool,
    /// The elements that have a default.
    pub optional: Vec<Name>,
}

impl<C> Default for Usage<C> {
    fn default() -> Self {
        Usage {
            retention: Retention::default(),
            targets: None,
            container: None,
            is_documented: false,
            is_inherited: false,
            optional: Vec::new(),
        }
    }
}

impl<C> Usage<C> {
    /// Whether its `@Target` lists this.
    pub(crate) fn names(&self, target: Target) -> bool {
        self.targets.as_ref().is_some_and(|targets| targets.contains(&target))
    }
}

//! The parts of the class library that the back end and the runtime rely on.
//!
//! Erasure resolves all of these before it builds any function. The runtime makes strings, `Class`
//! objects and faults directly and runs none of their constructors, so no body becomes reachable.

pub use jl5_runtime::Fault;
use rustc_hash::FxHashMap;

use super::{ClassId, FieldId, FuncId, Program, Type};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum KnownClass {
    Object,
    String,
    Class,
    Throwable,
    Error,
    Cloneable,
    Serializable,
    Fault(Fault),
}

impl KnownClass {
    pub const ABOVE_ARRAYS: [Self; 3] = [Self::Object, Self::Cloneable, Self::Serializable];

    pub fn all() -> impl Iterator<Item = Self> {
        [Self::Object, Self::String, Self::Class, Self::Throwable, Self::Error, Self::Cloneable, Self::Serializable]
            .into_iter()
            .chain(Fault::ALL.map(Self::Fault))
    }

    /// Its package and simple name.
    pub fn name(self) -> (&'static str, &'static str) {
        let simple = match self {
            Self::Object => "Object",
            Self::String => "String",
            Self::Class => "Class",
            Self::Throwable => "Throwable",
            Self::Error => "Error",
            Self::Cloneable => "Cloneable",
            Self::Serializable => return ("java.io", "Serializable"),
            Self::Fault(fault) => fault.class_name(),
        };
        ("java.lang", simple)
    }

    /// Whether the runtime makes instances, so that reachability must count the class as instantiated.
    pub fn is_instantiated(self) -> bool {
        matches!(self, Self::Object | Self::String | Self::Class | Self::Fault(_))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum KnownField {
    StringValue,
    StringCoder,
    ThrowableMessage,
    ThrowableCause,
    ThrowableTrace,
}

impl KnownField {
    pub fn name(self) -> (KnownClass, &'static str) {
        match self {
            Self::StringValue => (KnownClass::String, "value"),
            Self::StringCoder => (KnownClass::String, "coder"),
            Self::ThrowableMessage => (KnownClass::Throwable, "message"),
            Self::ThrowableCause => (KnownClass::Throwable, "cause"),
            Self::ThrowableTrace => (KnownClass::Throwable, "trace"),
        }
    }
}

#[derive(Clone, Debug, Default)]
pub struct Known {
    classes: FxHashMap<KnownClass, ClassId>,
    /// The static method [`Known::REPORT_UNCAUGHT`], `(Throwable) -> void`, which must be reachable.
    pub report_uncaught: Option<FuncId>,
}

impl Known {
    /// Package, class and method.
    pub const REPORT_UNCAUGHT: (&str, &str, &str) = ("jl5.internal", "Launcher", "reportUncaught");

    pub fn set_class(&mut self, known: KnownClass, class: ClassId) {
        self.classes.insert(known, class);
    }

    pub fn class(&self, known: KnownClass) -> Option<ClassId> {
        self.classes.get(&known).copied()
    }
}

impl Program {
    /// # Panics
    /// If erasure has not resolved the class.
    pub fn known_type(&self, known: KnownClass) -> Type {
        self.class_type(self.known.class(known).unwrap_or_else(|| panic!("{known:?} is not resolved")))
    }

    /// Found by name, so erasure need only declare every instance field of the class.
    pub fn known_field(&self, known: KnownField) -> Option<FieldId> {
        let (class, name) = known.name();
        self.classes[self.known.class(class)?].fields.iter().copied().find(|&field| self.fields[field].name == name)
    }
}

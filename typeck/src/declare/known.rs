//! The library classes that the language itself refers to.

use crate::Declarations;
use crate::calculus::{ClassId, Primitive, TypeId};

/// A class of `java.lang`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Known {
    String,
    Class,
    Enum,
    Record,
    Iterable,
    AutoCloseable,
    Throwable,
    Exception,
    RuntimeException,
    Error,
    Void,
    Wrapper(Primitive),
}

const WRAPPERS: [&str; 8] = ["Boolean", "Byte", "Short", "Character", "Integer", "Long", "Float", "Double"];

impl Known {
    fn name(self) -> &'static str {
        match self {
            Known::String => "String",
            Known::Class => "Class",
            Known::Enum => "Enum",
            Known::Record => "Record",
            Known::Iterable => "Iterable",
            Known::AutoCloseable => "AutoCloseable",
            Known::Throwable => "Throwable",
            Known::Exception => "Exception",
            Known::RuntimeException => "RuntimeException",
            Known::Error => "Error",
            Known::Void => "Void",
            Known::Wrapper(primitive) => WRAPPERS[primitive as usize],
        }
    }
}

impl Declarations {
    pub fn known(&mut self, known: Known) -> ClassId {
        if let Some(&class) = self.known.get(&known) {
            return class;
        }
        let class = self.find_class("java.lang", known.name()).expect("the library has all of java.lang's core");
        self.known.insert(known, class);
        class
    }

    /// The type of a known class; raw if it is generic.
    pub fn known_type(&mut self, known: Known) -> TypeId {
        let class = self.known(known);
        self.types.raw(class)
    }

    /// Whether `class` is the known one. Loads nothing.
    pub fn is_known(&self, class: ClassId, known: Known) -> bool {
        let class = self.class(class);
        class.is_library && class.name == known.name() && class.package == "java.lang" && class.enclosing.is_none()
    }

    /// The primitive that `class` wraps.
    pub(crate) fn wrapped(&self, class: ClassId) -> Option<Primitive> {
        Primitive::ALL.into_iter().find(|&primitive| self.is_known(class, Known::Wrapper(primitive)))
    }

    /// Whether a method that may throw `ty` has to say so.
    pub fn is_checked_exception(&mut self, ty: TypeId) -> bool {
        let unchecked = [self.known_type(Known::RuntimeException), self.known_type(Known::Error)];
        let unchecked = self.types.union(unchecked);
        !self.types.is_subtype(ty, unchecked)
    }
}

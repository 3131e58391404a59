//! The library members that desugared code uses.
//!
//! Invariant: the embedded library has each of them, so a missing one is our own fault.

use jl5_typeck::Known;
use jl5_typeck::calculus::{ClassId, Primitive, TypeId};
use jl5_typeck::symbols::MethodId;

use super::Context;
use crate::ir::{self, FuncId};

pub(super) const CONSTRUCTOR: &str = "<init>";

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Helper {
    ReportUncaught,
    ShallowCopy,
    /// Throws, for want of native code.
    Unlinked,
    ToString,
    HashCode,
    Equals,
    Iterator,
    HasNext,
    Next,
    AddSuppressed,
    EnumValueOf,
    /// Joins two or three strings, or with one parameter an array of them.
    Concat(usize),
    Box(Primitive),
    Print(Primitive),
    Hash(Primitive),
    Compare(Primitive),
    /// A constructor.
    AssertionError(Detail),
}

/// What a failed assertion says.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Detail {
    Absent,
    Primitive(Primitive),
    Object,
}

impl Context<'_> {
    pub(super) fn helper_function(&mut self, helper: Helper) -> FuncId {
        let method = self.helper(helper);
        self.function(method)
    }

    pub(super) fn helper(&mut self, helper: Helper) -> MethodId {
        if let Some(&method) = self.tables.helpers.get(&helper) {
            return method;
        }
        let (class, name, arity) = self.locate(helper);
        let first = match helper {
            Helper::Box(primitive)
            | Helper::Print(primitive)
            | Helper::AssertionError(Detail::Primitive(primitive)) => Some(TypeId::primitive(primitive)),
            Helper::AssertionError(Detail::Object) => Some(TypeId::OBJECT),
            _ => None,
        };
        let members = self.source.members(class);
        let candidates = if name == CONSTRUCTOR { &members.constructors[..] } else { members.methods_named(name) };
        let found = candidates.iter().copied().find(|&method| {
            self.source.method(method).arity == arity
                && first.is_none_or(|first| self.source.signature(method).params[0] == first)
        });
        let method = found.unwrap_or_else(|| panic!("the library lacks {helper:?}"));
        self.tables.helpers.insert(helper, method);
        method
    }

    /// The helper's class, name and number of parameters.
    fn locate(&mut self, helper: Helper) -> (ClassId, &'static str, usize) {
        match helper {
            Helper::ReportUncaught => {
                let (package, class, name) = ir::Known::REPORT_UNCAUGHT;
                (self.library_class((package, class)), name, 1)
            }
            Helper::ShallowCopy => (self.library_class(("jl5.internal", "Vm")), "shallowCopy", 1),
            Helper::Unlinked => (self.library_class(("jl5.internal", "Vm")), "unlinked", 1),
            Helper::ToString => (ClassId::OBJECT, "toString", 0),
            Helper::HashCode => (ClassId::OBJECT, "hashCode", 0),
            Helper::Equals => (ClassId::OBJECT, "equals", 1),
            Helper::Iterator => (self.source.known(Known::Iterable), "iterator", 0),
            Helper::HasNext => (self.library_class(("java.util", "Iterator")), "hasNext", 0),
            Helper::Next => (self.library_class(("java.util", "Iterator")), "next", 0),
            Helper::AddSuppressed => (self.source.known(Known::Throwable), "addSuppressed", 1),
            Helper::EnumValueOf => (self.source.known(Known::Enum), "valueOf", 2),
            Helper::Concat(arity) => (self.library_class(("java.lang", "Concat")), "of", arity),
            Helper::Box(primitive) => (self.source.known(Known::Wrapper(primitive)), "valueOf", 1),
            Helper::Print(_) => (self.source.known(Known::String), "valueOf", 1),
            Helper::Hash(primitive) => (self.source.known(Known::Wrapper(primitive)), "hashCode", 1),
            Helper::Compare(primitive) => (self.source.known(Known::Wrapper(primitive)), "compare", 2),
            Helper::AssertionError(detail) => {
                (self.library_class(("java.lang", "AssertionError")), CONSTRUCTOR, (detail != Detail::Absent).into())
            }
        }
    }

    pub(super) fn library_class(&mut self, (package, name): (&str, &str)) -> ClassId {
        self.source.find_class(package, name).unwrap_or_else(|| panic!("the library lacks {package}.{name}"))
    }

    pub(super) fn library_field(&mut self, class: Known, name: &str) -> ir::FieldId {
        let owner = self.source.known(class);
        let field = self.source.members(owner).field(name);
        self.field(field.unwrap_or_else(|| panic!("the library lacks {class:?}.{name}")))
    }
}

//! The views of classes, methods and type parameters.

use super::{Queries, Type};
use crate::Span;
use jl5_typeck::calculus::{ClassId, VarId};
use jl5_typeck::symbols::{Access, MethodId};
use std::fmt;

/// A class, interface, enum or record. It prints as its qualified name.
#[derive(Clone, Copy)]
pub struct Class<'a> {
    pub(crate) queries: Queries<'a>,
    pub(crate) id: ClassId,
}

/// A method or constructor. It prints as its signature: `<S super T> S orElse(S)`.
#[derive(Clone, Copy)]
pub struct Method<'a> {
    pub(crate) queries: Queries<'a>,
    pub(crate) id: MethodId,
}

/// A type parameter of a class, method or constructor. It prints as its name.
#[derive(Clone, Copy)]
pub struct TypeParameter<'a> {
    pub(crate) queries: Queries<'a>,
    pub(crate) id: VarId,
}

impl<'a> Class<'a> {
    /// The simple name; empty for an anonymous class.
    pub fn name(self) -> String {
        self.queries.with(|decls| decls.class(self.id).name.to_string())
    }

    /// The place of its name.
    pub fn span(self) -> Span {
        self.queries.with(|decls| decls.class(self.id).span())
    }

    /// Whether the class library declares it.
    pub fn is_library(self) -> bool {
        self.queries.with(|decls| decls.class(self.id).is_library)
    }

    /// Whether no class may extend it.
    pub fn is_final(self) -> bool {
        self.queries.with(|decls| decls.class(self.id).flags.is_final())
    }

    /// The class in whose body it is declared.
    pub fn enclosing(self) -> Option<Class<'a>> {
        self.queries.with(|decls| decls.class(self.id).enclosing).map(|id| Class { id, ..self })
    }

    /// The parameters that the class itself declares.
    pub fn type_parameters(self) -> Vec<TypeParameter<'a>> {
        parameters(self.queries, self.queries.with(|decls| decls.types.own_params(self.id).to_vec()))
    }

    /// The class applied to its own parameters: the type of `this`.
    pub fn ty(self) -> Type<'a> {
        self.queries.ty(self.queries.with(|decls| decls.types.declared_type(self.id)))
    }

    /// The direct supertypes of [`Class::ty`], the superclass first.
    pub fn supertypes(self) -> Vec<Type<'a>> {
        let this = self.ty().id;
        let direct = self.queries.with(|decls| decls.types.direct_supertypes(this));
        direct.into_iter().map(|id| self.queries.ty(id)).collect()
    }

    /// The constructors and then the methods that it declares, implicit ones too.
    pub fn methods(self) -> Vec<Method<'a>> {
        let members = self.queries.with(|decls| decls.members(self.id));
        members.constructors.iter().chain(&members.methods).map(|&id| Method { queries: self.queries, id }).collect()
    }

    /// The first method of this name that it declares.
    pub fn method(self, name: &str) -> Option<Method<'a>> {
        let members = self.queries.with(|decls| decls.members(self.id));
        members.methods_named(name).first().map(|&id| Method { queries: self.queries, id })
    }
}

impl<'a> Method<'a> {
    /// For a constructor, the name of its class.
    pub fn name(self) -> String {
        self.queries.with(|decls| decls.method(self.id).name.to_string())
    }

    /// The place of its name.
    pub fn span(self) -> Span {
        self.queries.with(|decls| decls.method(self.id).span)
    }

    /// The class that declares it.
    pub fn owner(self) -> Class<'a> {
        Class { queries: self.queries, id: self.queries.with(|decls| decls.method(self.id).owner) }
    }

    /// Whether it is called without an instance.
    pub fn is_static(self) -> bool {
        self.queries.with(|decls| decls.method(self.id).flags.is_static())
    }

    /// Whether a call of it runs the receiver's own implementation.
    pub fn is_virtual(self) -> bool {
        self.queries.with(|decls| {
            let method = decls.method(self.id);
            !method.is_constructor && !method.flags.is_static() && method.flags.access() != Access::Private
        })
    }

    /// Whether it is a constructor.
    pub fn is_constructor(self) -> bool {
        self.queries.with(|decls| decls.method(self.id).is_constructor)
    }

    /// The parameters that the method itself declares.
    pub fn type_parameters(self) -> Vec<TypeParameter<'a>> {
        parameters(self.queries, self.queries.with(|decls| decls.signature(self.id).type_params.clone()))
    }

    /// The declared types of its parameters; `T...` is `T[]`.
    pub fn parameters(self) -> Vec<Type<'a>> {
        let signature = self.queries.with(|decls| decls.signature(self.id));
        signature.params.iter().map(|&id| self.queries.ty(id)).collect()
    }

    /// The declared result; `void` for a constructor.
    pub fn result(self) -> Type<'a> {
        self.queries.ty(self.queries.with(|decls| decls.signature(self.id).result))
    }

    /// The methods that it overrides, directly or not.
    pub fn overridden(self) -> Vec<Method<'a>> {
        let all = self.queries.with(|decls| decls.overridden_methods(self.id));
        all.into_iter().map(|id| Method { id, ..self }).collect()
    }
}

impl<'a> TypeParameter<'a> {
    /// The name.
    pub fn name(self) -> String {
        self.queries.with(|decls| decls.types.var_def(self.id).name.to_string())
    }

    /// Where it is declared; nothing for the primed stand-in of another call's parameter.
    pub fn span(self) -> Option<Span> {
        self.queries.with(|decls| decls.var_span(self.id))
    }

    /// The parameter as a type.
    pub fn ty(self) -> Type<'a> {
        self.queries.ty(self.queries.with(|decls| decls.types.var(self.id)))
    }

    /// The bound after `extends`, or `Object`.
    pub fn upper(self) -> Type<'a> {
        self.queries.ty(self.queries.with(|decls| decls.types.upper(self.id)))
    }

    /// The bound after `super`, or `null`.
    pub fn lower(self) -> Type<'a> {
        self.queries.ty(self.queries.with(|decls| decls.types.lower(self.id)))
    }
}

fn parameters(queries: Queries<'_>, ids: Vec<VarId>) -> Vec<TypeParameter<'_>> {
    ids.into_iter().map(|id| TypeParameter { queries, id }).collect()
}

/// Gives a view `==`, and one spelling for `Display` and `Debug`.
macro_rules! identified_and_shown {
    ($view:ident, $spell:expr) => {
        impl PartialEq for $view<'_> {
            fn eq(&self, other: &Self) -> bool {
                self.id == other.id && self.queries.is(other.queries)
            }
        }

        impl Eq for $view<'_> {}

        impl fmt::Display for $view<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                let spell: fn(&mut jl5_typeck::Declarations, _) -> String = $spell;
                f.pad(&self.queries.with(|decls| spell(decls, self.id)))
            }
        }

        impl fmt::Debug for $view<'_> {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                write!(f, "`{self}`")
            }
        }
    };
}

identified_and_shown!(Class, |decls, id| decls.qualified_name(id));
identified_and_shown!(Method, |decls, id| decls.describe_signature(id));
identified_and_shown!(TypeParameter, |decls, id| decls.types.var_def(id).name.to_string());

//! Answers the questions of hosts and plugins.

use crate::Declarations;
use crate::calculus::{ClassId, Type, TypeId};
use crate::env::{Env, UnitId};
use crate::symbols::{MethodId, Nesting};
use jl5_lang::Span;

impl Declarations {
    /// The methods that `method` overrides, directly or not.
    pub fn overridden_methods(&mut self, method: MethodId) -> Vec<MethodId> {
        let (owner, name) = (self.method(method).owner, self.method(method).name.clone());
        if self.method(method).flags.is_static() || self.method(method).is_constructor {
            return Vec::new();
        }
        let mut all = self.methods_named(owner, &name);
        all.retain(|&other| self.method(other).owner != owner && self.overrides(method, other, owner));
        all
    }

    /// The name with its package and outer classes; the simple name of a local class.
    pub fn qualified_name(&self, class: ClassId) -> String {
        let symbol = self.class(class);
        match symbol.enclosing {
            Some(outer) if symbol.nesting == Nesting::Member => {
                format!("{}.{}", self.qualified_name(outer), symbol.name)
            }
            None if !symbol.package.is_empty() => format!("{}.{}", symbol.package, symbol.name),
            _ => symbol.name.to_string(),
        }
    }

    /// Whether an error has left it unknown what `ty` is a subtype of.
    pub(crate) fn is_in_doubt(&self, ty: TypeId) -> bool {
        self.types.has_error(ty) || self.types.class_of(ty).is_some_and(|class| self.class(class).is_broken)
    }

    /// The class of `ty`, if it or an ancestor is absent or unreadable.
    pub(crate) fn flawed_class(&self, ty: TypeId) -> Option<ClassId> {
        self.types.class_of(ty).filter(|&class| self.class(class).flaw().is_some())
    }

    /// A supertype of `ty` that can be written down: one without captures, anonymous classes or
    /// wildcards that refer to themselves.
    pub fn writable_supertype(&mut self, ty: TypeId) -> TypeId {
        let ty = self.types.without_captures(ty);
        self.widen_unwritable(ty)
    }

    fn widen_unwritable(&mut self, ty: TypeId) -> TypeId {
        match self.types.kind(ty) {
            Type::Class(class, _) if self.class(class).nesting == Nesting::Anonymous => {
                let above = self.types.direct_supertypes(ty);
                let above = self.types.meet(&above);
                self.writable_supertype(above)
            }
            Type::Class(class, args) => {
                let args: Vec<TypeId> = self.types.list(args).into_iter().map(|arg| self.widen_argument(arg)).collect();
                self.types.class(class, &args)
            }
            _ => {
                let widened: Vec<_> =
                    self.types.components(ty).into_iter().map(|one| self.widen_unwritable(one)).collect();
                let mut widened = widened.into_iter();
                self.types.map_components(ty, |_, old| widened.next().unwrap_or(old))
            }
        }
    }

    fn widen_argument(&mut self, arg: TypeId) -> TypeId {
        let (upper, lower) = match self.types.kind(arg) {
            Type::WildcardRef(_) => return TypeId::UNBOUNDED,
            Type::Wildcard { upper, lower } => (upper, lower),
            _ => (arg, arg),
        };
        let (widened, is_lower_writable) = (self.widen_unwritable(upper), self.widen_unwritable(lower) == lower);
        if widened == upper && is_lower_writable {
            return arg;
        }
        self.types.wildcard(widened, if is_lower_writable { lower } else { TypeId::NULL })
    }

    /// The scope of the user's first file.
    pub(crate) fn host_env(&self) -> Option<Env> {
        self.units.iter().position(|unit| !unit.is_library).map(|unit| Env::new(UnitId(unit as u32), true))
    }

    /// The scope in the innermost top-level or member class of the user's that holds `span`.
    pub(crate) fn env_at(&mut self, span: Span) -> Option<Env> {
        let holds =
            |decls: &Self, class: ClassId| decls.class(class).decl().is_some_and(|decl| decl.span.contains(span));
        let mut class = self.user_classes.iter().copied().find(|&class| holds(self, class))?;
        while let Some(inner) = self.nested_classes(class).iter().copied().find(|&inner| holds(self, inner)) {
            class = inner;
        }
        Some(self.class_env(class))
    }
}

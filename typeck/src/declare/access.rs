//! Java's rules of access.

use crate::Declarations;
use crate::calculus::{ClassId, Type, TypeId};
use crate::env::Env;
use crate::symbols::{Access, Flags, Nesting};

/// The package that holds the library's own machinery.
const INTERNAL_PACKAGE: &str = "jl5.internal";

impl Declarations {
    pub(crate) fn can_access_class(&mut self, class: ClassId, env: &Env) -> bool {
        let (symbol, unit) = (self.class(class), self.unit(env.unit));
        if symbol.own_flaw(class).is_some() || (symbol.package == INTERNAL_PACKAGE && !unit.is_library) {
            return false;
        }
        match (symbol.nesting, symbol.enclosing) {
            (Nesting::Member, Some(outer)) => self.can_access(symbol.flags, outer, None, env),
            (Nesting::TopLevel, _) => symbol.flags.access() == Access::Public || symbol.package == unit.package,
            _ => true,
        }
    }

    /// Whether code at `env` may use a member of `owner`. `receiver` is the type through which an
    /// instance member is reached, unless that is `super`.
    pub(crate) fn can_access(&mut self, flags: Flags, owner: ClassId, receiver: Option<TypeId>, env: &Env) -> bool {
        match flags.access() {
            Access::Public => true,
            // Private members are not inherited, so a type parameter has none of its bound's.
            Access::Private if receiver.is_some_and(|ty| self.is_type_parameter(ty)) => false,
            Access::Private => env.class.is_some_and(|class| self.outermost(class) == self.outermost(owner)),
            _ if self.class(owner).package == self.unit(env.unit).package => true,
            Access::Package => false,
            Access::Protected => {
                let around: Vec<ClassId> =
                    std::iter::successors(env.class, |&class| self.class(class).enclosing).collect();
                around.into_iter().any(|class| {
                    let is_own_kind = |decls: &mut Declarations, receiver| {
                        let raw = decls.types.raw(class);
                        flags.is_static() || decls.types.is_subtype(receiver, raw)
                    };
                    self.extends(class, owner) && receiver.is_none_or(|receiver| is_own_kind(self, receiver))
                })
            }
        }
    }

    /// Whether `class` inherits a member of `owner`, one of its ancestors, with these flags.
    pub(crate) fn is_inherited(&self, flags: Flags, owner: ClassId, class: ClassId) -> bool {
        match flags.access() {
            Access::Public | Access::Protected => true,
            Access::Private => class == owner,
            Access::Package => self
                .superclasses(class)
                .take_while(|&step| step != owner)
                .all(|step| self.class(step).package == self.class(owner).package),
        }
    }

    /// The class and then its superclasses, up to `Object`.
    pub fn superclasses(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self.class(class).superclass)
    }

    fn is_type_parameter(&self, ty: TypeId) -> bool {
        matches!(self.types.kind(ty), Type::Var(var) if self.types.var_def(var).source.is_none())
    }

    /// Subclassing by parents alone, since headers may be unresolved. Interfaces have no protected members.
    fn extends(&self, class: ClassId, ancestor: ClassId) -> bool {
        !self.class(class).is_interface() && self.superclasses(class).any(|step| step == ancestor)
    }
}

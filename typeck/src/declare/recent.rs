//! The parts of the library that Java 17 lacks. A program may have its own of the same name, and they yield to it.

use crate::Declarations;
use crate::calculus::{ClassId, TypeId};
use crate::symbols::{Access, FieldId, FieldSource, MethodId};
use jl5_lang::ast::Modifiers;

impl Declarations {
    pub(crate) fn is_recent_class(&self, class: ClassId) -> bool {
        self.class(class).is_library && self.class(class).decl().is_some_and(|decl| is_marked(&decl.modifiers))
    }

    pub(crate) fn is_recent(&self, method: MethodId) -> bool {
        let method = self.method(method);
        self.class(method.owner).is_library
            && (method.decl().is_some_and(|decl| is_marked(&decl.modifiers)) || self.is_recent_class(method.owner))
    }

    pub(crate) fn is_recent_field(&self, field: FieldId) -> bool {
        let field = self.field(field);
        self.class(field.owner).is_library
            && matches!(&field.source, FieldSource::Written(decl) if is_marked(&decl.modifiers))
    }

    pub(crate) fn is_users(&self, method: MethodId) -> bool {
        !self.class(self.method(method).owner).is_library
    }

    /// Whether `own` has the parameters of the recent `other` but could not stand in for it in `class`.
    /// The two are then unrelated, as they were before `other` was added.
    pub(super) fn is_at_odds(&mut self, own: MethodId, other: MethodId, class: ClassId) -> bool {
        let (flags, demanded) = (self.method(own).flags, self.method(other).flags);
        if flags.is_static() != demanded.is_static() || flags.access() != Access::Public || demanded.is_final() {
            return true;
        }
        let site = self.types.declared_type(class);
        let (mine, theirs) =
            (self.member_signatures(own, site).remove(0), self.member_signatures(other, site).remove(0));
        let wanted = self.adapt(&theirs, &mine).unwrap_or_else(|| self.erase_signature(&theirs.signature));
        let mut is_below = |sub: TypeId, sup: TypeId| {
            sub == sup || self.types.is_subtype(sub, sup) || self.types.is_unchecked_subtype(sub, sup)
        };
        let mut undeclared = mine.signature.throws.clone();
        undeclared.retain(|&thrown| !wanted.throws.iter().any(|&allowed| is_below(thrown, allowed)));
        !is_below(mine.signature.result, wanted.result)
            || undeclared.into_iter().any(|it| self.is_checked_exception(it))
    }

    /// Drops each recent method whose erased parameters one of the user's among `methods` has too.
    pub(super) fn drop_displaced(&mut self, methods: &mut Vec<MethodId>) {
        if !methods.iter().any(|&method| self.is_recent(method)) {
            return;
        }
        let erased = |decls: &mut Self, method| {
            let signature = decls.signature(method);
            decls.erase_signature(&signature).params
        };
        let mut own = methods.clone();
        own.retain(|&method| self.is_users(method));
        let own: Vec<_> = own.into_iter().map(|method| erased(self, method)).collect();
        methods.retain(|&method| !self.is_recent(method) || !own.contains(&erased(self, method)));
    }
}

fn is_marked(modifiers: &Modifiers) -> bool {
    modifiers.annotation("Since").is_some()
}

//! The parts of the library that Java 17 lacks. A program may have its own of the same name, and they yield to it.
//!
//! The JDK's signatures say which they are. Written classes repeat that in `@Since`, and a test compares the two.

use crate::Declarations;
use crate::calculus::{ClassId, TypeId};
use crate::description::{BASELINE, ClassDescription, FIRST_RELEASE};
use crate::symbols::{Access, ClassSource, FieldId, FieldSource, MethodId, MethodSource};
use jl5_lang::ast::{self, Modifiers};

impl Declarations {
    pub(crate) fn is_recent_class(&self, class: ClassId) -> bool {
        match &self.class(class).source {
            ClassSource::Written(decl) => self.class(class).is_library && is_marked(&decl.modifiers),
            ClassSource::Described(description, _) => description.since > BASELINE,
        }
    }

    pub(crate) fn is_recent(&self, method: MethodId) -> bool {
        let method = self.method(method);
        let is_newer_than_class = || match &method.source {
            MethodSource::Described(description) => description.since > BASELINE,
            _ => method.decl().is_some_and(|decl| is_marked(&decl.modifiers)),
        };
        self.class(method.owner).is_library && (is_newer_than_class() || self.is_recent_class(method.owner))
    }

    pub(crate) fn is_recent_field(&self, field: FieldId) -> bool {
        let field = self.field(field);
        match &field.source {
            FieldSource::Written(decl) => self.class(field.owner).is_library && is_marked(&decl.modifiers),
            FieldSource::Described(description) => description.since > BASELINE,
            _ => false,
        }
    }

    /// Whether the library writes a method that the chosen release lacks.
    pub(super) fn is_after_release(&self, class: ClassId, method: &ast::Method) -> bool {
        let is_declared = |jdk: &ClassDescription| {
            let mut namesakes =
                jdk.members.get().methods.iter().filter(|it| it.name.as_ref() == Some(&method.name.name));
            namesakes.any(|it| it.signature.params.len() == method.params.len())
        };
        self.library.release.is_some()
            && matches!(method.kind, ast::MethodKind::Method(_))
            && self.jdk_counterpart(class).is_some_and(|jdk| !is_declared(&jdk))
    }

    /// Those of the class path count too: they may have been written for Java 17.
    pub(crate) fn is_users(&self, method: MethodId) -> bool {
        let owner = self.class(self.method(method).owner);
        !owner.is_library || (owner.decl().is_none() && self.library.module_of(&owner.package).is_none())
    }

    /// Whether `method` is a default that the JDK gained after Java 8, which a program of that time could not
    /// know to be in the way of its `own`.
    pub(crate) fn is_later_default(&self, method: MethodId, own: MethodId) -> bool {
        let symbol = self.method(method);
        let (name, owner, arity) = (Some(symbol.name.clone()), symbol.owner, symbol.arity);
        let is_later = |jdk: &ClassDescription| {
            let mut methods = jdk.members.get().methods.iter();
            methods.any(|it| it.name == name && it.signature.params.len() == arity && it.since > FIRST_RELEASE)
        };
        symbol.flags.has(ast::Modifier::Default)
            && self.is_users(own)
            && self.jdk_counterpart(owner).or_else(|| self.description(owner)).is_some_and(|jdk| is_later(&jdk))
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

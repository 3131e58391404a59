//! Which modifiers each kind of declaration may have, and which exclude each other.

use super::{Rules, Verdict, refuse};
use crate::symbols::Nesting;
use crate::syntax::edits;
use jl5_lang::ast::Modifier::{
    Abstract, Default, Final, Native, NonSealed, Private, Protected, Public, Sealed, Static, Strictfp, Synchronized,
    Transient, Volatile,
};
use jl5_lang::ast::{self, ClassKind, MethodKind, Modifier};
use jl5_lang::{Code, Diagnostic, Span};

/// Modifiers that exclude each other, and why.
type Conflict = (Modifier, &'static [Modifier], &'static str);

const ONE_ACCESS: &str = "a declaration has one level of access";
const CONFLICTS: &[Conflict] = &[
    (Public, &[Protected, Private], ONE_ACCESS),
    (Protected, &[Private], ONE_ACCESS),
    (Abstract, &[Final], "what is abstract needs a subclass to complete it, which `final` forbids"),
    (Final, &[Volatile], "`volatile` is for fields that change"),
    (Final, &[Sealed, NonSealed], "a final class has no subclasses at all"),
    (Sealed, &[NonSealed], "each says the opposite of the other"),
];
const METHOD_CONFLICTS: &[Conflict] = &[
    (Abstract, &[Private, Static], "an abstract method has to be overridden, and this one could not be"),
    (Abstract, &[Default, Native, Synchronized, Strictfp], "an abstract method has no code"),
    (Default, &[Private, Static], "`default` marks a method that implementing classes inherit"),
];

impl Rules<'_> {
    pub(super) fn class_modifiers(&mut self) -> Verdict {
        let (symbol, written) = (self.symbol(), Written(&self.decl.modifiers, self.decl.name.span));
        let in_interface = symbol.enclosing.is_some_and(|outer| self.decls.class(outer).is_interface());
        let mut around =
            std::iter::successors(Some(symbol), |inner| inner.enclosing.map(|outer| self.decls.class(outer)));
        if symbol.kind == ClassKind::Annotation
            && around.any(|class| matches!(class.nesting, Nesting::Local | Nesting::Anonymous))
        {
            return refuse(local_annotation(written.1));
        }
        match symbol.nesting {
            Nesting::TopLevel => written.forbid(&[Private, Protected, Static], "a top-level class")?,
            Nesting::Member if in_interface => written.forbid(&[Private, Protected], "a class within an interface")?,
            Nesting::Member | Nesting::Anonymous => {}

            Nesting::Local => {
                written.forbid(&[Public, Protected, Private, Static, Sealed, NonSealed], "a local class")?
            }
        }
        match symbol.kind {
            ClassKind::Class => {}
            ClassKind::Interface => written.forbid(&[Final], "an interface")?,
            ClassKind::Annotation => written.forbid(&[Final, Sealed, NonSealed], "an annotation interface")?,
            ClassKind::Enum => written.forbid(&[Abstract, Final, Sealed, NonSealed], "an enum")?,
            ClassKind::Record => written.forbid(&[Abstract, Sealed, NonSealed], "a record")?,
        }
        written.forbid(&[Default, Native, Synchronized, Transient, Volatile], "a class")?;
        written.exclude(CONFLICTS)
    }

    pub(super) fn field_modifiers(&mut self, field: &ast::Variable) -> Verdict {
        let written = Written(&field.modifiers, field.name.span);
        written.allow(&[Public, Protected, Private, Static, Final, Transient, Volatile], "a field")?;
        if self.symbol().is_interface() {
            written.allow(&[Public, Static, Final], "a field of an interface")?;
        }
        written.exclude(CONFLICTS)
    }

    pub(super) fn method_modifiers(&mut self, method: &ast::Method) -> Verdict {
        let written = Written(&method.modifiers, method.name.span);
        written.forbid(&[Sealed, NonSealed, Transient, Volatile], "a method")?;
        match (&method.kind, self.decl.kind) {
            (MethodKind::Method(_), ClassKind::Annotation) => {
                written.allow(&[Public, Abstract], "an annotation's element")?
            }
            (MethodKind::Method(_), ClassKind::Interface) => {
                written.forbid(&[Protected, Final, Native, Synchronized], "a method of an interface")?;
            }
            (MethodKind::Method(_), _) => written.forbid(&[Default], "a method of a class")?,
            (_, ClassKind::Enum) => written.allow(&[Private], "the constructor of an enum")?,
            _ => written.allow(&[Public, Protected, Private], "a constructor")?,
        }
        written.exclude(CONFLICTS)?;
        written.exclude(METHOD_CONFLICTS)
    }
}

/// A declaration's modifiers, and the place of its name.
#[derive(Clone, Copy)]
struct Written<'a>(&'a ast::Modifiers, Span);

impl Written<'_> {
    fn allow(self, allowed: &[Modifier], what: &str) -> Verdict {
        self.find(|modifier| !allowed.contains(&modifier))
            .map_or(Ok(()), |found| refuse(misplaced(found, what, self.1)))
    }

    fn forbid(self, forbidden: &[Modifier], what: &str) -> Verdict {
        self.find(|modifier| forbidden.contains(&modifier))
            .map_or(Ok(()), |found| refuse(misplaced(found, what, self.1)))
    }

    fn exclude(self, conflicts: &[Conflict]) -> Verdict {
        for &(one, others, why) in conflicts {
            if let (Some(one), Some(other)) = (self.find(|it| it == one), self.find(|it| others.contains(&it))) {
                return refuse(conflicting(one, other, why, self.1));
            }
        }
        Ok(())
    }

    fn find(self, test: impl Fn(Modifier) -> bool) -> Option<(Modifier, Span)> {
        self.0.keywords.iter().copied().find(|&(modifier, _)| test(modifier))
    }
}

fn misplaced((modifier, span): (Modifier, Span), what: &str, name: Span) -> Diagnostic {
    let keyword = modifier.keyword();
    Diagnostic::new(Code::BadModifier, name, format!("{what} cannot be marked `{keyword}`"))
        .here("in this declaration")
        .label(span, "not allowed")
        .fix(format!("remove `{keyword}`"), edits::remove(span))
}

fn local_annotation(name: Span) -> Diagnostic {
    Diagnostic::new(Code::NotAllowed, name, "an annotation interface cannot be declared in a block")
        .help("make it a member of a top-level class")
}

fn conflicting(one: (Modifier, Span), other: (Modifier, Span), why: &str, name: Span) -> Diagnostic {
    Diagnostic::new(
        Code::BadModifier,
        name,
        format!("`{}` and `{}` cannot be combined", one.0.keyword(), other.0.keyword()),
    )
    .here("in this declaration")
    .label(if one.1 < other.1 { one.1.to(other.1) } else { other.1.to(one.1) }, why)
    .fix(format!("remove `{}`", one.0.keyword()), edits::remove(one.1))
    .fix(format!("remove `{}`", other.0.keyword()), edits::remove(other.1))
}

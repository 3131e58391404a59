//! The claims of `@FunctionalInterface` and `@SafeVarargs`. That of `@Override` is tested in `overriding`.

use super::{Rules, Verdict, refuse};
use crate::symbols::Access;
use crate::syntax::edits;
use jl5_lang::ast::{self, ClassKind, MethodKind, Modifier};
use jl5_lang::{Code, Diagnostic, Span};

impl Rules<'_> {
    pub(super) fn annotations(&mut self) {
        let decl = self.decl.clone();
        if let Some(span) = self.standard_annotation(&decl.modifiers, "FunctionalInterface") {
            self.enforce(|rules| match decl.kind {
                ClassKind::Interface => rules.functional_interface(span),
                _ => refuse(misplaced("FunctionalInterface", "an interface", span)),
            });
        }
        for component in &decl.components {
            // An accessor that is not written gets the annotation.
            let is_accessor = |member: &ast::Member| matches!(member, ast::Member::Method(it) if it.name.name == component.name.name && it.params.is_empty());
            if let Some(span) = self.standard_annotation(&component.modifiers, "SafeVarargs")
                && !decl.members.iter().any(is_accessor)
            {
                self.decls.report(misplaced("SafeVarargs", "a method with a `...` parameter", span));
            }
        }
        for member in &decl.members {
            if let ast::Member::Method(method) = member
                && let Some(span) = self.standard_annotation(&method.modifiers, "SafeVarargs")
                && !has_fixed_varargs(method, &decl)
            {
                let home = "a constructor, or a static, final or private method, with a `...` parameter";
                let mut diagnostic = misplaced("SafeVarargs", home, span);
                diagnostic.primary.span = method.name.span;
                self.decls.report(diagnostic);
            }
        }
    }

    /// The place of the annotation `java.lang.name`, if it is among these modifiers.
    pub(super) fn standard_annotation(&mut self, modifiers: &ast::Modifiers, name: &str) -> Option<Span> {
        let (annotation, env) = (modifiers.annotation(name)?, self.decls.class_env(self.class));
        let written = ast::Type::named(&annotation.path, annotation.span);
        // A name that means nothing is reported when the annotation itself is checked.
        let (class, _) =
            self.decls.with_log(self.decls.log().branch(), |decls| decls.resolve_class_name(&written, &env));
        (self.decls.class(class?).package == "java.lang").then_some(annotation.span)
    }

    fn functional_interface(&mut self, span: Span) -> Verdict {
        if self.symbol().is_broken() || self.decls.is_functional_interface(self.class) {
            return Ok(());
        }
        let message =
            format!("`{}` is marked `@FunctionalInterface`, but no lambda could implement it", self.decl.name.name);
        let diagnostic = Diagnostic::new(Code::BadAnnotation, span, message);
        let methods = self.decls.abstract_methods_of_interface(self.class);
        refuse(match methods.len() {
            _ if self.symbol().flags.has(Modifier::Sealed) => diagnostic.here("it is sealed"),
            0 => diagnostic.here("it has no abstract method").note("the public methods of `Object` do not count"),
            _ => methods
                .iter()
                .fold(diagnostic, |diagnostic, &method| {
                    diagnostic.label(self.decls.method(method).span, "this is abstract")
                })
                .here("it has more than one abstract method")
                .help("give all but one a `default` body")
                .fix("remove the annotation", edits::remove(span)),
        })
    }
}

/// Whether the method has variable arity, and no override could replace it.
fn has_fixed_varargs(method: &ast::Method, owner: &ast::Class) -> bool {
    let flags = crate::symbols::Flags::written(&method.modifiers);
    let is_fixed = flags.is_static() || flags.is_final() || flags.access() == Access::Private;
    match method.kind {
        MethodKind::CompactConstructor => owner.components.last().is_some_and(|last| last.is_varargs),
        MethodKind::Method(_) if !is_fixed => false,
        _ => method.params.last().is_some_and(|last| last.is_varargs),
    }
}

fn misplaced(name: &str, home: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::BadAnnotation, span, format!("`@{name}` does not apply to this declaration"))
        .note(format!("it can only mark {home}"))
        .fix("remove it", edits::remove(span))
}

//! Annotations: that each names an annotation interface, and that Java's own stand where they can.
//!
//! Their arguments mean nothing to jl5, and are not looked at.

use super::{Rules, Verdict, refuse};
use crate::calculus::{ClassId, Type, TypeId};
use crate::env::Env;
use crate::symbols::{Access, MethodId};
use crate::syntax::edits;
use crate::{Declarations, Known};
use jl5_lang::ast::{self, Annotation, ClassKind, MethodKind, Modifier, Segment, TypeKind};
use jl5_lang::{Code, Diagnostic, Span};

/// What an annotation stands on.
#[derive(Clone, Copy)]
enum Subject<'a> {
    Class,
    Method(&'a ast::Method),
    Variable,
}

/// Checks the annotations of a local variable or parameter that is declared at `env`.
pub(crate) fn check_variable_annotations(decls: &mut Declarations, modifiers: &ast::Modifiers, env: &Env) {
    if let Some(class) = env.class.filter(|&class| !modifiers.annotations.is_empty() && !decls.class(class).is_library)
        && let Some(mut rules) = Rules::new(decls, class)
    {
        rules.annotated(modifiers, Subject::Variable, env);
    }
}

impl Rules<'_> {
    pub(super) fn annotations(&mut self) {
        let (decl, inside) = (self.decl.clone(), self.decls.class_env(self.class));
        let mut outside = self.symbol().outside().clone();
        outside.class = Some(self.class);
        self.annotated(&decl.modifiers, Subject::Class, &outside);

        for member in &decl.members {
            match member {
                ast::Member::Field(field) => self.annotated(&field.modifiers, Subject::Variable, &inside),
                ast::Member::Method(method) => self.annotated(&method.modifiers, Subject::Method(method), &inside),
                _ => {}
            }
        }
        decl.components.iter().for_each(|param| self.annotated(&param.modifiers, Subject::Variable, &inside));
    }

    /// The place of the annotation `java.lang.name` on a member, if it has that.
    pub(super) fn standard_annotation(&mut self, modifiers: &ast::Modifiers, name: &str) -> Option<Span> {
        let (annotation, env) = (modifiers.annotation(name)?, self.decls.class_env(self.class));
        let class = self.resolve_annotation(annotation, &env)?;
        self.decls.class(class).is_library.then_some(annotation.span)
    }

    pub(super) fn annotation_element(&mut self, method: MethodId, decl: &ast::Method) -> Verdict {
        if !(decl.params.is_empty() && decl.type_params.is_empty() && decl.throws.is_empty()) {
            return refuse(elaborate_element(&decl.name));
        }
        let result = self.decls.signature(method).result;
        let element = if let Type::Array(component) = self.decls.types.kind(result) { component } else { result };
        let is_constant_class = |class| {
            matches!(self.decls.class(class).kind, ClassKind::Enum | ClassKind::Annotation)
                || [Known::String, Known::Class].into_iter().any(|known| self.decls.is_known(class, known))
        };
        match element == TypeId::ERROR
            || element.as_primitive().is_some()
            || self.decls.types.class_of(element).is_some_and(is_constant_class)
        {
            true => Ok(()),
            false => refuse(bad_element_type(&decl.name, &self.decls.types.show(result))),
        }
    }

    fn annotated(&mut self, modifiers: &ast::Modifiers, subject: Subject<'_>, env: &Env) {
        let mut earlier: Vec<(ClassId, Span)> = Vec::new();
        for annotation in &modifiers.annotations {
            let Some(class) = self.resolve_annotation(annotation, env) else { continue };
            self.enforce(|rules| {
                let symbol = rules.decls.class(class);
                match earlier.iter().find(|&&(other, _)| other == class) {
                    _ if symbol.kind != ClassKind::Annotation => {
                        refuse(not_an_annotation(&symbol.name, annotation.span))
                    }
                    Some(&(_, first))
                        if symbol.decl().is_some_and(|decl| decl.modifiers.annotation("Repeatable").is_none()) =>
                    {
                        refuse(repeated(&symbol.name, annotation.span, first))
                    }
                    _ if symbol.is_library => rules.standard_use(&symbol.name.clone(), subject, annotation.span),
                    _ => Ok(()),
                }
            });
            earlier.push((class, annotation.span));
        }
    }

    fn resolve_annotation(&mut self, annotation: &Annotation, env: &Env) -> Option<ClassId> {
        let path = annotation.path.iter().map(|name| Segment { name: name.clone(), args: None }).collect();
        self.decls.resolve_class_name(&ast::Type { kind: TypeKind::Named(path), span: annotation.span }, env)
    }

    fn standard_use(&mut self, name: &str, subject: Subject<'_>, span: Span) -> Verdict {
        match (name, subject) {
            ("Override", Subject::Method(ast::Method { kind: MethodKind::Method(_), .. })) => Ok(()),
            ("Override", _) => refuse(misplaced(name, "a method", span)),
            ("FunctionalInterface", Subject::Class) if self.decl.kind == ClassKind::Interface => {
                self.functional_interface(span)
            }
            ("FunctionalInterface", _) => refuse(misplaced(name, "an interface", span)),
            ("SafeVarargs", Subject::Method(method)) if has_fixed_varargs(method) => Ok(()),
            ("SafeVarargs", _) => {
                let place = if let Subject::Method(method) = subject { method.name.span } else { span };
                let mut diagnostic = misplaced(
                    name,
                    "a constructor, or a static, final or private method, with a `...` parameter",
                    span,
                );
                diagnostic.primary.span = place;
                refuse(diagnostic)
            }
            _ => Ok(()),
        }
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
fn has_fixed_varargs(method: &ast::Method) -> bool {
    let flags = crate::symbols::Flags::written(&method.modifiers);
    let is_fixed = flags.is_static() || flags.is_final() || flags.access() == Access::Private;
    match method.kind {
        MethodKind::CompactConstructor => true,
        MethodKind::Method(_) if !is_fixed => false,
        _ => method.params.last().is_some_and(|last| last.is_varargs),
    }
}

fn not_an_annotation(name: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::BadAnnotation, span, format!("`{name}` is not an annotation"))
        .note("an annotation is declared with `@interface`")
}

fn repeated(name: &str, span: Span, first: Span) -> Diagnostic {
    Diagnostic::new(Code::BadAnnotation, span, format!("`@{name}` cannot be repeated"))
        .label(first, "first written here")
}

fn misplaced(name: &str, home: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::BadAnnotation, span, format!("`@{name}` does not apply to this declaration"))
        .note(format!("it can only mark {home}"))
        .fix("remove it", edits::remove(span))
}

fn elaborate_element(name: &ast::Ident) -> Diagnostic {
    let message =
        format!("element `{}` of an annotation can have no parameters, type parameters or `throws`", name.name);
    Diagnostic::new(Code::BadAnnotation, name.span, message)
}

fn bad_element_type(name: &ast::Ident, shown: &str) -> Diagnostic {
    Diagnostic::new(Code::BadAnnotation, name.span, format!("an annotation cannot hold a value of type `{shown}`"))
        .note("an element is a primitive, a `String`, a `Class`, an enum, an annotation, or an array of one of these")
}

//! Resolves an annotation, and computes the values of its elements (JLS §9.7.1).

use super::names::Use;
use super::{Checked, Checker, Oversight, Purpose};
use crate::annotation::{Annotation, Value};
use crate::calculus::{ClassId, Type, TypeId};
use crate::env::Env;
use crate::fault::{Fault, Target, Worded};
use crate::symbols::MethodId;
use crate::tree::{Constant, ExprKind};
use crate::{Declarations, Known};
use jl5_lang::ast::{self, ClassKind, ElementValue};
use jl5_lang::{Code, Diagnostic, Span};

/// Nothing unless it names an annotation interface. Elements with an error are left out.
pub(crate) fn annotation(decls: &mut Declarations, written: &ast::Annotation, env: &Env) -> Option<Annotation> {
    run(decls, written.span, env, |checker| checker.annotation(written))
}

/// Nothing after an error.
pub(crate) fn element_value(decls: &mut Declarations, written: &ElementValue, ty: TypeId, env: &Env) -> Option<Value> {
    run(decls, written.span(), env, |checker| checker.element_value(written, ty))
}

fn run<T>(decls: &mut Declarations, span: Span, env: &Env, work: impl FnOnce(&mut Checker<'_>) -> T) -> T {
    let work = |checker: &mut Checker<'_>| checker.with_budget(span, work);
    let Checked { value, log, .. } =
        Checker::run(decls, &mut Oversight::default(), (Purpose::Result, Default::default()), env.clone(), work);
    decls.log_mut().merge(log);
    value
}

impl Checker<'_> {
    fn annotation(&mut self, written: &ast::Annotation) -> Option<Annotation> {
        let class = self.decls.resolve_class_name(&ast::Type::named(&written.path, written.span), &self.env)?;
        let name = self.decls.class(class).name.clone();
        if self.decls.class(class).kind != ClassKind::Annotation {
            let diagnostic =
                Diagnostic::new(Code::BadAnnotation, written.span, format!("`{name}` is not an annotation"));
            return self.refuse_value(diagnostic.note("an annotation is declared with `@interface`"));
        }
        let (usage, holes) = (self.decls.usage(class), self.holes());
        let element = |index| {
            let element = self.given_element(class, written, index)?;
            let ty = self.decls.signature(element).result;
            Some((element, self.element_value(&written.elements[index].value, ty)?))
        };
        let elements = (0..written.elements.len()).filter_map(element).collect();
        let members = self.decls.members(class);
        let missing: Vec<String> = (members.methods.iter().map(|&element| self.decls.method(element)))
            .filter(|element| element.flags.is_abstract() && !usage.optional.contains(&element.name))
            .filter(|element| written.elements.iter().all(|given| given.key() != element.name))
            .map(|element| format!("`{}`", element.name))
            .collect();
        if !missing.is_empty() && self.holes() == holes {
            let message = format!("`@{name}` lacks a value for {}", missing.join(", "));
            let diagnostic = Diagnostic::new(Code::BadAnnotation, written.span, message);
            self.decls.report(diagnostic.note("an element needs a value unless it is declared with a `default`"));
        }
        Some(Annotation { class, retention: usage.retention, elements })
    }

    /// The element that the pair at `index` gives a value.
    fn given_element(&mut self, class: ClassId, written: &ast::Annotation, index: usize) -> Option<MethodId> {
        let place = |element: &ast::Element| element.name.as_ref().map_or(element.value.span(), |name| name.span);
        let (given, members) = (&written.elements[index], self.decls.members(class));
        let (key, span) = (given.key(), place(given));
        if let Some(first) = written.elements[..index].iter().find(|other| other.key() == key) {
            let diagnostic = Diagnostic::new(Code::BadAnnotation, span, format!("element `{key}` is given twice"));
            return self.refuse_value(diagnostic.label(place(first), "first given here"));
        }
        if let Some(&element) = members.methods_named(key).first() {
            return Some(element);
        }
        let names: Vec<String> =
            members.methods.iter().map(|&it| format!("`{}`", self.decls.method(it).name)).collect();
        let known = if names.is_empty() { "it has none".to_owned() } else { format!("it has {}", names.join(", ")) };
        let message = format!("`@{}` has no element `{key}`", self.decls.class(class).name);
        self.refuse_value(Diagnostic::new(Code::BadAnnotation, span, message).note(known))
    }

    fn element_value(&mut self, written: &ElementValue, ty: TypeId) -> Option<Value> {
        let Type::Array(component) = self.decls.types.kind(ty) else { return self.single_value(written, ty) };
        let items: Vec<Option<Value>> = written.items().iter().map(|item| self.single_value(item, component)).collect();
        items.into_iter().collect::<Option<_>>().map(Value::Array)
    }

    fn single_value(&mut self, written: &ElementValue, ty: TypeId) -> Option<Value> {
        if ty == TypeId::ERROR {
            return None;
        }
        let class = self.decls.types.class_of(ty);
        let (value, form) = match (class.map(|class| self.decls.class(class).kind), written) {
            (Some(ClassKind::Annotation), ElementValue::Annotation(inner)) => {
                let inner = self.annotation(inner)?;
                ((Some(inner.class) == class).then_some(Value::Annotation(inner)), "an annotation")
            }
            (Some(ClassKind::Annotation), _) => (None, "an annotation"),
            (_, ElementValue::Annotation(_) | ElementValue::Array(..)) => (None, "a single value"),
            (_, ElementValue::Expr(expr)) => return self.constant_value(expr, ty),
        };
        let message = format!("this has to be {form} of type `{}`", self.decls.types.show(ty));
        value.or_else(|| self.refuse_value(Diagnostic::new(Code::BadAnnotation, written.span(), message)))
    }

    fn constant_value(&mut self, written: &ast::Expr, ty: TypeId) -> Option<Value> {
        if let ast::ExprKind::NewArray { .. } = written.kind {
            let diagnostic = Diagnostic::new(Code::NotConstant, written.span, "an annotation cannot use `new`");
            return self.refuse_value(diagnostic.help("write only the braces and the values between them"));
        }
        let (holes, class) = (self.holes(), self.decls.types.class_of(ty));
        let checked = self.check(written, Target::of(ty));
        if self.holes() > holes {
            return None;
        }
        let (value, form) = match (class, &checked.kind) {
            (Some(class), kind) if self.decls.is_known(class, Known::Class) => match (kind, &written.kind) {
                (&ExprKind::ClassLiteral(named), ast::ExprKind::ClassLiteral(_)) => (Some(Value::Class(named)), ""),
                _ => (None, "a class literal, such as `String.class`"),
            },
            (Some(class), _) if self.decls.class(class).kind == ClassKind::Enum => {
                (self.enum_value(written, class), "the name of an enum constant")
            }
            (_, ExprKind::Constant(Constant::String(text))) => (Some(Value::String(text.clone())), ""),
            _ => {
                let pair = ty.as_primitive().zip(checked.constant().cloned());
                (pair.map(|(primitive, constant)| Value::Primitive(primitive, constant)), "a constant expression")
            }
        };
        let message = format!("the value of this element has to be {form}");
        value.or_else(|| self.refuse_value(Diagnostic::new(Code::NotConstant, written.span, message)))
    }

    fn enum_value(&mut self, written: &ast::Expr, class: ClassId) -> Option<Value> {
        if !matches!(written.kind, ast::ExprKind::Name(_) | ast::ExprKind::Field { .. }) {
            return None;
        }
        let ExprKind::Field { target: None, field, .. } = self.variable(written, Use::Read).kind else { return None };
        self.decls.members(class).enum_constants.contains(&field).then_some(Value::Enum(field))
    }

    fn refuse_value<T>(&mut self, diagnostic: Diagnostic) -> Option<T> {
        self.fault(diagnostic.primary.span, Fault::Worded(Box::new(Worded::from(diagnostic))));
        None
    }
}

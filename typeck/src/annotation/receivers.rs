//! Receiver parameters, which exist to carry the annotations of `this` (JLS §8.4).

use super::Declaration;
use crate::Declarations;
use crate::calculus::{ClassId, TypeId};
use crate::env::Instance;
use crate::symbols::MethodId;
use jl5_lang::{Code, Diagnostic, ast};

pub(super) fn check(decls: &mut Declarations, method: MethodId, receiver: &ast::Receiver) {
    let env = Declaration::Method(method).env(decls);
    let Some(class) = receiving_class(decls, method) else {
        let message = "only an instance method or the constructor of an inner class has a receiver";
        return decls.report(Diagnostic::new(Code::NotAllowed, receiver.span, message));
    };
    let (found, wanted) = (decls.resolve_value_type(&receiver.ty, &env), decls.types.declared_type(class));
    if found != wanted && found != TypeId::ERROR {
        let message = format!("the receiver has the type `{}`", decls.spell(wanted));
        let diagnostic = Diagnostic::new(Code::Mismatch, receiver.ty.span, message);
        return decls.report(diagnostic.here(format!("this is `{}`", decls.types.show(found))));
    }
    let named = match &receiver.qualifier[..] {
        [] => Some(decls.method(method).owner),
        path => decls.resolve_class_name(&ast::Type::named(path, receiver.span), &env),
    };
    if named.is_some_and(|named| named != class) {
        let message = format!("the receiver is called `{}.this`", decls.class(class).name);
        decls.report(Diagnostic::new(Code::NotAllowed, receiver.span, message));
    }
}

fn receiving_class(decls: &Declarations, method: MethodId) -> Option<ClassId> {
    let method = decls.method(method);
    if !method.is_constructor {
        return Some(method.owner).filter(|_| !method.flags.is_static());
    }
    let (outer, instance) = decls.class(method.owner).outside().classes().next()?;
    (instance == Instance::Present).then_some(outer)
}

//! Words the faults of exception handling.

use super::{Boundary, Cause, Thrown};
use crate::Declarations;
use crate::calculus::TypeId;
use crate::fault::{Cure, WithCures, Worded};
use crate::symbols::MethodId;
use jl5_lang::{Code, Diagnostic, Span};

pub(super) fn unhandled(decls: &Declarations, thrown: Thrown, types: &[TypeId], boundary: Boundary) -> Worded {
    let list = decls.types.show_list(types);
    let quoted = types.iter().map(|&ty| format!("`{}`", decls.spell(ty))).collect::<Vec<_>>().join(" and ");
    let verb = if types.len() == 1 { "is" } else { "are" };
    let diagnostic =
        Diagnostic::new(Code::UnhandledException, thrown.span, format!("{quoted} {verb} neither caught nor declared"))
            .here(match thrown.cause {
                Cause::Throw => format!("this can throw {quoted}"),
                Cause::Call(method) => format!("{} can throw {quoted}", callee(decls, method)),
                Cause::Close(method) => {
                    format!("{} is called on this resource, and can throw {quoted}", callee(decls, method))
                }
                Cause::ConstructorCall(method) => {
                    format!("{} runs first, and can throw {quoted}", callee(decls, method))
                }
            });
    let catch = "catch it with `try` and `catch`";
    Worded::from(match boundary {
        Boundary::Method(method) if decls.method(method).decl().is_some() => {
            return diagnostic.cures([Cure::Catch(types.to_vec()), Cure::Throws(method, types.to_vec())]);
        }
        Boundary::Method(_) => diagnostic.help(format!("write a constructor with `throws {list}`")),
        Boundary::Lambda(method) => diagnostic
            .note(format!("a lambda may throw only what {} declares", interface_method(decls, method)))
            .help("catch it inside the lambda, and throw an unchecked exception if need be"),
        Boundary::MethodRef(method) => diagnostic
            .note(format!("a method reference may throw only what {} declares", interface_method(decls, method)))
            .help("write a lambda that catches it"),
        Boundary::StaticInitializer => diagnostic
            .note("a static initialiser cannot throw checked exceptions")
            .help(format!("{catch} in a `static` block")),
        Boundary::InstanceInitializer(constructor) => diagnostic
            .label(decls.method(constructor).span, "a constructor runs this initialiser, and does not declare it")
            .help(format!("{catch}, or give every constructor `throws {list}`")),
    })
}

pub(super) fn already_caught(decls: &Declarations, caught: TypeId, span: Span, wider: (TypeId, Span)) -> Diagnostic {
    let (shown, other) = (decls.spell(caught), decls.spell(wider.0));
    let diagnostic = Diagnostic::new(Code::UselessCatch, span, format!("`{shown}` has already been caught"));
    let diagnostic = diagnostic.here("this can never run");
    match caught == wider.0 {
        true => diagnostic.label(wider.1, "caught here first").help("remove one of the two"),
        false => diagnostic
            .label(wider.1, format!("this catches every `{other}`, and so every `{shown}`"))
            .help(format!("put the clause for `{shown}` first")),
    }
}

pub(super) fn never_thrown(decls: &Declarations, caught: TypeId, span: Span) -> Diagnostic {
    Diagnostic::new(Code::UselessCatch, span, format!("nothing in the `try` block throws `{}`", decls.spell(caught)))
        .here("this can never run")
        .note("a checked exception can only come from a `throw`, or from a call that declares it")
        .help("remove it")
}

fn callee(decls: &Declarations, method: MethodId) -> String {
    let method = decls.method(method);
    match (method.is_constructor, method.name.is_empty()) {
        (true, true) => "the constructor".to_owned(),
        (true, false) => format!("the constructor of `{}`", method.name),
        (false, _) => format!("`{}`", method.name),
    }
}

fn interface_method(decls: &Declarations, method: MethodId) -> String {
    let method = decls.method(method);
    format!("`{}.{}`", decls.class(method.owner).name, method.name)
}

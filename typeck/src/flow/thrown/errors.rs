//! Words the faults of exception handling.

use super::{Boundary, Cause, Thrown};
use crate::Program;
use crate::calculus::TypeId;
use crate::symbols::MethodId;
use jl5_lang::{Code, Diagnostic, Span};

pub(super) fn unhandled(program: &Program, thrown: Thrown, types: &[TypeId], boundary: Boundary) -> Diagnostic {
    let list = program.types.show_list(types);
    let quoted = types.iter().map(|&ty| format!("`{}`", program.spell(ty))).collect::<Vec<_>>().join(" and ");
    let verb = if types.len() == 1 { "is" } else { "are" };
    let diagnostic =
        Diagnostic::new(Code::UnhandledException, thrown.span, format!("{quoted} {verb} neither caught nor declared"))
            .here(match thrown.cause {
                Cause::Throw => format!("this can throw {quoted}"),
                Cause::Call(method) => format!("{} can throw {quoted}", callee(program, method)),
                Cause::Close(method) => {
                    format!("{} is called on this resource, and can throw {quoted}", callee(program, method))
                }
                Cause::ConstructorCall(method) => {
                    format!("{} runs first, and can throw {quoted}", callee(program, method))
                }
            });
    let catch = "catch it with `try` and `catch`";
    match boundary {
        Boundary::Method(method) if program.method(method).decl().is_none() => {
            diagnostic.help(format!("write a constructor with `throws {list}`"))
        }
        Boundary::Method(method) => {
            let declare = format!("add `throws {list}` to `{}`", program.method(method).name);
            let can_catch = !matches!(thrown.cause, Cause::ConstructorCall(_));
            diagnostic.help(if can_catch { format!("{catch}, or {declare}") } else { declare })
        }
        Boundary::Lambda(method) => diagnostic
            .note(format!("a lambda may throw only what {} declares", interface_method(program, method)))
            .help("catch it inside the lambda, and throw an unchecked exception if need be"),
        Boundary::MethodRef(method) => diagnostic
            .note(format!("a method reference may throw only what {} declares", interface_method(program, method)))
            .help("write a lambda that catches it"),
        Boundary::StaticInitializer => diagnostic
            .note("a static initialiser cannot throw checked exceptions")
            .help(format!("{catch} in a `static` block")),
        Boundary::InstanceInitializer(constructor) => diagnostic
            .label(program.method(constructor).span, "a constructor runs this initialiser, and does not declare it")
            .help(format!("{catch}, or give every constructor `throws {list}`")),
    }
}

pub(super) fn already_caught(program: &Program, caught: TypeId, span: Span, wider: (TypeId, Span)) -> Diagnostic {
    let (shown, other) = (program.spell(caught), program.spell(wider.0));
    let diagnostic = Diagnostic::new(Code::UselessCatch, span, format!("`{shown}` has already been caught"));
    let diagnostic = diagnostic.here("this can never run");
    match caught == wider.0 {
        true => diagnostic.label(wider.1, "caught here first").help("remove one of the two"),
        false => diagnostic
            .label(wider.1, format!("this catches every `{other}`, and so every `{shown}`"))
            .help(format!("put the clause for `{shown}` first")),
    }
}

pub(super) fn never_thrown(program: &Program, caught: TypeId, span: Span) -> Diagnostic {
    Diagnostic::new(Code::UselessCatch, span, format!("nothing in the `try` block throws `{}`", program.spell(caught)))
        .here("this can never run")
        .note("a checked exception can only come from a `throw`, or from a call that declares it")
        .help("remove it")
}

fn callee(program: &Program, method: MethodId) -> String {
    let method = program.method(method);
    match (method.is_constructor, method.name.is_empty()) {
        (true, true) => "the constructor".to_owned(),
        (true, false) => format!("the constructor of `{}`", method.name),
        (false, _) => format!("`{}`", method.name),
    }
}

fn interface_method(program: &Program, method: MethodId) -> String {
    let method = program.method(method);
    format!("`{}.{}`", program.class(method.owner).name, method.name)
}

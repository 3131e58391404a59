//! Words the faults of definite assignment.

use super::{Captor, Capture, Variable};
use crate::Program;
use crate::calculus::{Primitive, TypeId};
use crate::symbols::FieldId;
use jl5_lang::{Code, Diagnostic, Span};

pub(super) fn unassigned(program: &Program, variable: Variable, span: Span, is_sometimes_set: bool) -> Diagnostic {
    let (name, declared) = name_and_span(program, variable);
    let (message, here) = match is_sometimes_set {
        true => (format!("`{name}` may not have a value yet"), "not every path to this point assigns it"),
        false => (format!("`{name}` has no value yet"), "it is read here before anything has assigned it"),
    };
    let diagnostic = Diagnostic::new(Code::Unassigned, span, message).here(here).label(declared, "declared here");
    diagnostic.help(match variable {
        Variable::Local(local) if !program.local(local).is_final => {
            format!("assign it on every path, or start it off with `= {}`", zero(program.local(local).ty))
        }
        Variable::Local(_) => "assign it on every path".to_owned(),
        Variable::Field(_) => {
            "move this to a constructor or initialiser block, after the field's assignment".to_owned()
        }
    })
}

pub(super) fn assigned_twice(program: &Program, variable: Variable, span: Span, is_by_loop: bool) -> Diagnostic {
    let (name, declared) = name_and_span(program, variable);
    Diagnostic::new(Code::FinalAssigned, span, format!("`{name}` is final, and may already have a value"))
        .here(if is_by_loop {
            "the loop can come back here after it was assigned"
        } else {
            "some path has assigned it before"
        })
        .label(declared, "declared here")
        .help("work the value out in another variable and assign it once, or remove `final`")
}

pub(super) fn left_empty(program: &Program, fields: &[FieldId], end: Span) -> Diagnostic {
    let names = fields.iter().map(|&field| format!("`{}`", program.field(field).name)).collect::<Vec<_>>().join(", ");
    let noun = if fields.len() == 1 { "field" } else { "fields" };
    let diagnostic =
        Diagnostic::new(Code::Unassigned, end, format!("final {noun} {names} may be left without a value"))
            .here("the constructor can end here");
    let labelled = fields
        .iter()
        .fold(diagnostic, |diagnostic, &field| diagnostic.label(program.field(field).span, "declared here"));
    labelled.help(how_to_fill(program, fields[0]))
}

pub(super) fn never_filled(program: &Program, field: FieldId) -> Diagnostic {
    let symbol = program.field(field);
    Diagnostic::new(Code::Unassigned, symbol.span, format!("final field `{}` may be left without a value", symbol.name))
        .here("a final field has no default value")
        .help(how_to_fill(program, field))
}

pub(super) fn not_effectively_final(program: &Program, capture: &Capture, change: Span) -> Diagnostic {
    let name = &program.local(capture.local).name;
    let user = match capture.captor {
        Captor::Lambda => "a lambda",
        Captor::Class => "an inner class",
        Captor::Resource => "`try`",
    };
    let why = match capture.captor {
        Captor::Resource => "a resource has to keep its value, so that the right one is closed".to_owned(),
        _ => format!("{user} gets a copy of each local variable that it uses, so these have to keep their values"),
    };
    if change == capture.span {
        return Diagnostic::new(
            Code::NotEffectivelyFinal,
            change,
            format!("{user} cannot assign the local variable `{name}`"),
        )
        .label(program.local(capture.local).span, "declared outside it")
        .note(why)
        .help("keep the value in a field, or in an array of one element");
    }
    Diagnostic::new(Code::NotEffectivelyFinal, capture.span, format!("{user} cannot use `{name}`, since it changes"))
        .here("it is not effectively final")
        .label(change, "changed here")
        .note(why)
        .help(format!("copy it first, as in `var current = {name};`, and use the copy"))
}

pub(super) fn changeable_resource_field(program: &Program, field: FieldId, span: Span) -> Diagnostic {
    let field = program.field(field);
    Diagnostic::new(
        Code::NotEffectivelyFinal,
        span,
        format!("field `{}` is not final, so it cannot be a resource", field.name),
    )
    .label(field.span, "declared here")
    .help(format!("give it a variable: `try (var resource = {})`", program.sources.text(span)))
}

fn how_to_fill(program: &Program, field: FieldId) -> &'static str {
    match program.field(field).flags.is_static() {
        true => "give a static field its value where it is declared, or in a `static` block",
        false => "assign it on every path through each constructor, or where it is declared",
    }
}

fn name_and_span(program: &Program, variable: Variable) -> (&str, Span) {
    match variable {
        Variable::Local(local) => (&program.local(local).name, program.local(local).span),
        Variable::Field(field) => (&program.field(field).name, program.field(field).span),
    }
}

fn zero(ty: TypeId) -> &'static str {
    match ty.as_primitive() {
        Some(Primitive::Boolean) => "false",
        Some(_) => "0",
        None => "null",
    }
}

//! Words the faults of definite assignment.

use super::{Captor, Capture, Variable};
use crate::Declarations;
use crate::fault::{Cure, WithCures, Worded};
use crate::symbols::FieldId;
use crate::syntax::edits;
use jl5_lang::ast::Modifier;
use jl5_lang::{Code, Diagnostic, Span};

pub(super) fn unassigned(decls: &Declarations, variable: Variable, span: Span, is_sometimes_set: bool) -> Worded {
    let (name, declared) = name_and_span(decls, variable);
    let (message, here) = match is_sometimes_set {
        true => (format!("`{name}` may not have a value yet"), "not every path to this point assigns it"),
        false => (format!("`{name}` has no value yet"), "it is read here before anything has assigned it"),
    };
    let diagnostic = Diagnostic::new(Code::Unassigned, span, message).here(here).label(declared, "declared here");
    match variable {
        Variable::Local(local) => diagnostic.help("assign it on every path").cures([Cure::Initialize(local)]),
        Variable::Field(_) => {
            diagnostic.help("move this to a constructor or initialiser block, after the field's assignment").into()
        }
    }
}

pub(super) fn assigned_twice(decls: &Declarations, variable: Variable, span: Span, is_by_loop: bool) -> Worded {
    let (name, declared) = name_and_span(decls, variable);
    Diagnostic::new(Code::FinalAssigned, span, format!("`{name}` is final, and may already have a value"))
        .here(if is_by_loop {
            "the loop can come back here after it was assigned"
        } else {
            "some path has assigned it before"
        })
        .label(declared, "declared here")
        .help("work the value out in another variable and assign it once")
        .cures([Cure::RemoveModifier(declared, Modifier::Final)])
}

pub(super) fn left_empty(decls: &Declarations, fields: &[FieldId], end: Span) -> Diagnostic {
    let names = fields.iter().map(|&field| format!("`{}`", decls.field(field).name)).collect::<Vec<_>>().join(", ");
    let noun = if fields.len() == 1 { "field" } else { "fields" };
    let diagnostic =
        Diagnostic::new(Code::Unassigned, end, format!("final {noun} {names} may be left without a value"))
            .here("the constructor can end here");
    let labelled =
        fields.iter().fold(diagnostic, |diagnostic, &field| diagnostic.label(decls.field(field).span, "declared here"));
    labelled.help(how_to_fill(decls, fields[0]))
}

pub(super) fn never_filled(decls: &Declarations, field: FieldId) -> Diagnostic {
    let symbol = decls.field(field);
    Diagnostic::new(Code::Unassigned, symbol.span, format!("final field `{}` may be left without a value", symbol.name))
        .here("a final field has no default value")
        .help(how_to_fill(decls, field))
}

pub(super) fn filled_in_guard(decls: &Declarations, field: FieldId, span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::FinalAssigned,
        span,
        format!("a guard cannot assign the final field `{}`", decls.field(field).name),
    )
    .help("assign it in the code of the case")
}

pub(super) fn not_effectively_final(decls: &Declarations, capture: &Capture, change: Span) -> Worded {
    let name = &decls.local(capture.local).name;
    let user = match capture.captor {
        Captor::Lambda => "a lambda",
        Captor::Class => "an inner class",
        Captor::Resource => "`try`",
        Captor::Guard => "a guard",
    };
    let why = match capture.captor {
        Captor::Resource => "a resource has to keep its value, so that the right one is closed".to_owned(),
        Captor::Guard => {
            "a guard only chooses a case, so the local variables that it uses have to keep their values".to_owned()
        }
        _ => format!("{user} gets a copy of each local variable that it uses, so these have to keep their values"),
    };
    if change == capture.span {
        return Diagnostic::new(
            Code::NotEffectivelyFinal,
            change,
            format!("{user} cannot assign the local variable `{name}`"),
        )
        .label(decls.local(capture.local).span, "declared outside it")
        .note(why)
        .help("keep the value in a field, or in an array of one element")
        .into();
    }
    Diagnostic::new(Code::NotEffectivelyFinal, capture.span, format!("{user} cannot use `{name}`, since it changes"))
        .here("it is not effectively final")
        .label(change, "changed here")
        .note(why)
        .cures([Cure::Copy(capture.local)])
}

pub(super) fn changeable_resource_field(decls: &Declarations, field: FieldId, span: Span) -> Diagnostic {
    let field = decls.field(field);
    Diagnostic::new(
        Code::NotEffectivelyFinal,
        span,
        format!("field `{}` is not final, so it cannot be a resource", field.name),
    )
    .label(field.span, "declared here")
    .fix("give it a variable: `try (var resource = …)`", edits::wrap(span, "var resource = ", ""))
}

fn how_to_fill(decls: &Declarations, field: FieldId) -> &'static str {
    match decls.field(field).flags.is_static() {
        true => "give a static field its value where it is declared, or in a `static` block",
        false => "assign it on every path through each constructor, or where it is declared",
    }
}

fn name_and_span(decls: &Declarations, variable: Variable) -> (&str, Span) {
    match variable {
        Variable::Local(local) => (&decls.local(local).name, decls.local(local).span),
        Variable::Field(field) => (&decls.field(field).name, decls.field(field).span),
    }
}

//! Classes, interfaces, enums and records.

use super::expr::arguments;
use super::member::{Owner, member};
use super::modifiers::skip_annotations;
use super::prelude::*;
use super::recovery::{close_brace, or_skip};
use super::types::{ty, type_list, type_name, type_parameters};
use super::variable::{check_varargs, parameter};

/// What follows the modifiers of a class that starts at `start`.
pub fn class(input: &mut Input, start: usize, modifiers: Modifiers) -> Parsed<Arc<Class>> {
    let kind = match input.kind() {
        Kind::Interface => ClassKind::Interface,
        Kind::Enum => ClassKind::Enum,
        Kind::Record => ClassKind::Record,
        Kind::At => ClassKind::Annotation,
        _ => ClassKind::Class,
    };
    input.eat(Kind::At);
    input.take();
    let mut class = Class { modifiers, ..empty(kind, type_name(input)?) };
    if header(input, &mut class).is_err() || input.kind() != Kind::LBrace {
        find_body(input)?;
    }
    class.members = body(input, Owner { kind, name: &class.name.name })?;
    class.span = input.since(start);
    Ok(Arc::new(class))
}

/// The body of an anonymous class or enum constant at `span`, if one comes next.
pub fn anonymous_body(input: &mut Input, span: Span) -> Parsed<Option<Arc<Class>>> {
    if input.kind() != Kind::LBrace {
        return Ok(None);
    }
    let start = input.at();
    let members = body(input, Owner { kind: ClassKind::Class, name: "" })?;
    let name = Ident { name: Name::default(), span };
    Ok(Some(Arc::new(Class { members, span: span.to(input.since(start)), ..empty(ClassKind::Class, name) })))
}

fn empty(kind: ClassKind, name: Ident) -> Class {
    Class {
        kind,
        modifiers: Modifiers::default(),
        span: name.span,
        name,
        type_params: Vec::new(),
        extends: Vec::new(),
        implements: Vec::new(),
        permits: Vec::new(),
        components: Vec::new(),
        members: Vec::new(),
    }
}

fn header(input: &mut Input, class: &mut Class) -> Parsed<()> {
    class.type_params = type_parameters(input)?;
    if class.kind == ClassKind::Record {
        class.components = input.parse(parenthesized_list(custom(component)))?;
        check_varargs(input, class.components.iter());
    }
    let clauses = group((type_list(Kind::Extends), type_list(Kind::Implements), type_list(Kind::Permits)));
    (class.extends, class.implements, class.permits) = input.parse(clauses)?;
    if let Some(report) = misplaced_clause(class) {
        input.report(report);
    }
    Ok(())
}

fn misplaced_clause(class: &Class) -> Option<Diagnostic> {
    use ClassKind::*;
    let at = |types: &[Type], index: usize, message: &str| types.get(index).map(|ty| not_allowed(ty.span, message));
    match class.kind {
        Class => at(&class.extends, 1, "a class can extend only one class")
            .map(|report| report.help("list interfaces after `implements`")),
        Interface | Annotation => at(&class.implements, 0, "an interface cannot implement anything")
            .map(|report| report.help("write `extends`")),
        Enum if !class.type_params.is_empty() => {
            Some(not_allowed(class.type_params[0].span, "an enum cannot have type parameters"))
        }
        Enum | Record => at(&class.extends, 0, "an enum or record cannot extend a class")
            .or_else(|| at(&class.permits, 0, "an enum or record cannot permit subclasses")),
    }
}

fn component(input: &mut Input) -> Parsed<Param> {
    let component = parameter(input, ty)?;
    if let Some(&(_, span)) = component.modifiers.keywords.first() {
        input.report(Diagnostic::new(Code::BadModifier, span, "a record component cannot have modifiers"));
    }
    if component.ty.span.end > component.name.span.end {
        let report = not_allowed(component.name.span, "brackets cannot follow the name of a record component");
        input.report(report.help("put them after the type"));
    }
    Ok(component)
}

/// Reports a broken header, and skips to the `{` if there is one.
#[cold]
fn find_body(input: &mut Input) -> Parsed<()> {
    let state = input.state();
    let report = state.missing("`{`");
    let failed = state.fail(match state.kind(state.at) {
        Kind::Extends | Kind::Implements => {
            report.note("the order is `extends`, `implements`, `permits`, each at most once")
        }
        Kind::LParen => report.note("only a record has parameters after its name"),
        _ => report,
    });
    if state.starts_line(state.at) && !matches!(state.kind(state.at), Kind::Extends | Kind::Implements) {
        // A spare `}` shows that the members follow all the same.
        return if std::mem::take(&mut state.has_extra_brace) { Ok(()) } else { Err(failed) };
    }
    while !matches!(input.kind(), Kind::LBrace | Kind::RBrace | Kind::Semi | Kind::End) {
        input.take();
    }
    if input.kind() == Kind::LBrace { Ok(()) } else { Err(failed) }
}

/// The members between braces. A missing `{` has been reported.
fn body(input: &mut Input, owner: Owner) -> Parsed<Vec<Member>> {
    nested(input, |input| {
        let opener = input.at();
        input.eat(Kind::LBrace);
        let mut members = Vec::new();
        if owner.kind == ClassKind::Enum {
            or_skip(input, |input| constants(input, &mut members))?;
        }
        while !matches!(input.kind(), Kind::RBrace | Kind::End) {
            or_skip(input, |input| member(input, owner, &mut members))?;
        }
        close_brace(input, opener);
        Ok(members)
    })
}

fn constants(input: &mut Input, members: &mut Vec<Member>) -> Parsed<()> {
    let mut has_more = !input.eat(Kind::Comma);
    while has_more && starts_constant(input.state()) {
        members.push(Member::Constant(Arc::new(constant(input)?)));
        has_more = input.eat(Kind::Comma);
        if !has_more && starts_constant(input.state()) {
            input.state().missing_token(Kind::Comma);
            has_more = true;
        }
    }
    if !input.eat(Kind::Semi) && !matches!(input.kind(), Kind::RBrace | Kind::End) {
        let report = input.state().missing("`;`").note("an enum's constants come first, and a `;` ends them");
        let state = input.state();
        let failed = state.fail(report);
        if !state.starts_line(state.at) {
            return Err(failed);
        }
    }
    Ok(())
}

fn starts_constant(state: &State) -> bool {
    let at = state.past_annotations(state.at);
    state.kind(at).is_name()
        && !state.starts_class(at)
        && !state.starts_method(at)
        && !state.past_type(at).is_some_and(|end| state.kind(end).is_name() && state.kind(end + 1) == Kind::Eq)
        || state.kind(at) == Kind::LParen && at > state.at
}

fn constant(input: &mut Input) -> Parsed<EnumConstant> {
    let start = input.at();
    let name = input.parse(custom(skip_annotations).ignore_then(custom(name)))?;
    let args = if input.kind() == Kind::LParen { arguments(input)? } else { Vec::new() };
    let body = anonymous_body(input, name.span)?;
    Ok(EnumConstant { name, args, body, span: input.since(start) })
}

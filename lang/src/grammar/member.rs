//! The members of a class: fields, methods, constructors and initialisers.

use super::class::class;
use super::modifiers::{element_value, modifiers, skip_annotations};
use super::prelude::*;
use super::stmt::{block, statement, statements};
use super::types::{dimensions, ty, type_list, type_parameters};
use super::variable::{Head, check_varargs, declarators, parameter};

/// The class whose members are being read.
#[derive(Clone, Copy)]
pub struct Owner<'a> {
    pub kind: ClassKind,
    /// Empty for an anonymous class.
    pub name: &'a str,
}

/// Reads one declaration, which may add several members or none.
pub fn member(input: &mut Input, owner: Owner, members: &mut Vec<Member>) -> Parsed<()> {
    if input.eat(Kind::Semi) {
        return Ok(());
    }
    if starts_statement(input.state(), owner) {
        return stray_statement(input, owner);
    }
    let start = input.at();
    let modifiers = modifiers(input)?;
    let state = input.state();
    let at = state.at;
    let is_method =
        |end: usize| state.kind(end).is_name() && matches!(state.kind(end + 1), Kind::LParen | Kind::LBrace);
    let member = match (state.kind(at), state.kind(at + 1)) {
        _ if state.starts_class(at) => Member::Class(class(input, start, modifiers)?),
        (Kind::LBrace, _) => Member::Initializer(Arc::new(initializer(input, owner, &modifiers)?)),
        (first, Kind::LBrace | Kind::SkippedBody) if first.is_name() && owner.kind == ClassKind::Record => {
            constructor(input, owner, start, modifiers)?
        }
        (first, Kind::LParen) if first.is_name() => constructor(input, owner, start, modifiers)?,
        (Kind::Lt, _) => constructor(input, owner, start, modifiers)?,
        (Kind::Void, _) if !matches!(state.kind(at + 2), Kind::Semi | Kind::Eq) => {
            Member::Method(Arc::new(method(input, start, modifiers)?))
        }
        _ if state.past_type(at).is_some_and(is_method) => Member::Method(Arc::new(method(input, start, modifiers)?)),
        _ => return fields(input, owner, start, modifiers, members),
    };
    members.push(member);
    Ok(())
}

fn starts_statement(state: &State, owner: Owner) -> bool {
    use Kind::*;
    let at = state.at;
    match state.kind(at) {
        If | For | While | Do | Try | Switch | Return | Throw | Break | Continue | This | Super | New | Else => true,
        first if first.is_name() => state.past_simple_type(at).is_some_and(|end| match state.kind(end) {
            Eq | PlusEq | MinusEq | PlusPlus | MinusMinus => true,
            Comma | Semi => owner.kind == ClassKind::Enum,
            LParen if end > at + 1 => true,
            LParen => {
                state.spelling(at) != owner.name
                    && state.past_group(end).is_some_and(|end| matches!(state.kind(end), Semi | Comma))
            }
            _ => false,
        }),
        _ => false,
    }
}

#[cold]
fn stray_statement(input: &mut Input, owner: Owner) -> Parsed<()> {
    let state = input.state();
    let span = state.span(state.at);
    if owner.kind == ClassKind::Enum && matches!(state.kind(state.at + 1), Kind::Comma | Kind::Semi | Kind::LParen) {
        let report = syntax_error(span, "an enum constant cannot come after the `;` that ends the constants");
        return Err(state.fail(report.help("separate constants with commas")));
    }
    let report =
        syntax_error(span, "a statement cannot stand directly in a class").here("expected a field, method or class");
    state.fail_at_brace(report.help("move it into a method, or look for an extra `}` above"));
    // The statements that follow are part of the same mistake.
    statement(input)?;
    while starts_statement(input.state(), owner) {
        statement(input)?;
    }

    Ok(())
}

fn initializer(input: &mut Input, owner: Owner, modifiers: &Modifiers) -> Parsed<Initializer> {
    let is_static = modifiers.has(Modifier::Static);
    let block = block(input)?;
    let brace = Span { end: block.span.start + 1, ..block.span };
    let others = modifiers.keywords.iter().filter(|(keyword, _)| *keyword != Modifier::Static).map(|&(_, span)| span);
    if let Some(span) = others.chain(modifiers.annotations.iter().map(|annotation| annotation.span)).next() {
        input.report(Diagnostic::new(Code::BadModifier, span, "an initialiser block can only be marked `static`"));
    } else if matches!(owner.kind, ClassKind::Interface | ClassKind::Annotation) {
        input.report(not_allowed(brace, "an interface cannot have an initialiser block"));
    } else if owner.kind == ClassKind::Record && !is_static {
        input.report(
            not_allowed(brace, "a record cannot have an instance initialiser").help("use a compact constructor"),
        );
    }
    Ok(Initializer { is_static, block })
}

fn fields(
    input: &mut Input,
    owner: Owner,
    start: usize,
    modifiers: Modifiers,
    members: &mut Vec<Member>,
) -> Parsed<()> {
    let state = input.state();
    if state.at == start && state.past_type(start).is_none() {
        return Err(state.expected("a field, method or class"));
    }
    let head = Head { start, modifiers, ty: ty(input)? };
    let variables = declarators(input, head)?;
    semicolon(input)?;
    for field in variables {
        if matches!(owner.kind, ClassKind::Interface | ClassKind::Annotation) && field.init.is_none() {
            let report = not_allowed(field.name.span, "a field of an interface needs a value");
            input.report(report.note("such fields are constants").help("add `= value`, or declare a method"));
        } else if owner.kind == ClassKind::Record && !field.modifiers.has(Modifier::Static) {
            let report = not_allowed(field.name.span, "a record cannot declare instance fields");
            input.report(report.help("make it a component in the record's header, or make it `static`"));
        }
        members.push(Member::Field(Arc::new(field)));
    }
    Ok(())
}

/// A declaration that may turn out to have no result type, and must then bear the name of its class.
fn constructor(input: &mut Input, owner: Owner, start: usize, modifiers: Modifiers) -> Parsed<Member> {
    let method = method(input, start, modifiers)?;
    let is_interface = matches!(owner.kind, ClassKind::Interface | ClassKind::Annotation);
    if !matches!(method.kind, MethodKind::Method(_)) && (method.name.name != owner.name || is_interface) {
        let report = not_allowed(method.name.span, format!("the method `{}` has no result type", method.name.name));
        let report = report.help("put a type or `void` before its name");
        input.report(match owner.name {
            _ if is_interface => report.note("an interface has no constructors"),
            "" => report.note("an anonymous class has no constructors"),
            name => report.note(format!("a constructor would be named `{name}`")),
        });
    } else if matches!(method.kind, MethodKind::CompactConstructor) && owner.kind != ClassKind::Record {
        input.report(not_allowed(method.name.span, "only a record's constructor can leave out its parameters"));
    }
    Ok(Member::Method(Arc::new(method)))
}

/// What follows the modifiers of a method or constructor that starts at `start`.
pub fn method(input: &mut Input, start: usize, mut modifiers: Modifiers) -> Parsed<Method> {
    let type_params = type_parameters(input)?;
    if !type_params.is_empty() {
        let late = self::modifiers(input)?;
        if let Some(&(_, span)) = late.keywords.first() {
            input.report(not_allowed(span, "modifiers come before the type parameters").help("move it before the `<`"));
        }
        modifiers.annotations.extend(late.annotations);
    }
    let mut kind = match (input.kind().is_name(), input.ahead(1)) {
        (true, Kind::LParen) => MethodKind::Constructor,
        (true, Kind::LBrace | Kind::SkippedBody) => MethodKind::CompactConstructor,
        _ => MethodKind::Method(ty(input)?),
    };
    let name = name(input)?;
    let params = if matches!(kind, MethodKind::CompactConstructor) { Vec::new() } else { parameters(input)? };
    if let MethodKind::Method(result) = kind {
        kind = MethodKind::Method(dimensions(input, result)?);
    }
    let default = after(Kind::Default, custom(element_value));
    let (throws, body) = input.parse(type_list(Kind::Throws).then_ignore(default).then(custom(body)))?;
    Ok(Method { kind, modifiers, type_params, name, params, throws, body, span: input.since(start) })
}

fn parameters(input: &mut Input) -> Parsed<Vec<Param>> {
    let list = input.parse(parenthesized_list(custom(parameter_or_receiver)))?;
    let params: Vec<Param> = list.into_iter().flatten().collect();
    check_varargs(input, params.iter());
    Ok(params)
}

/// Gives `None` for a receiver parameter, `T this` or `T Outer.this`, which only carries annotations.
fn parameter_or_receiver(input: &mut Input) -> Parsed<Option<Param>> {
    let state = input.state();
    let is_receiver =
        |end| state.kind(end) == Kind::This || state.kind(end + 1) == Kind::Dot && state.kind(end + 2) == Kind::This;
    if state.kind(state.at - 1) != Kind::LParen || !state.past_type(state.at).is_some_and(is_receiver) {
        return parameter(input, ty).map(Some);
    }
    let outer = unless(Kind::This, custom(name).then(expect(Kind::Dot)));
    input.parse(group((custom(skip_annotations), custom(ty), outer, expect(Kind::This)))).map(|_| None)
}

fn body(input: &mut Input) -> Parsed<Body> {
    match input.kind() {
        Kind::LBrace => block(input).map(Body::Parsed),
        Kind::SkippedBody => Ok(Body::Skipped(input.take())),
        Kind::Semi => semicolon(input).map(|()| Body::Absent),
        _ => missing_body(input),
    }
}

#[cold]
fn missing_body(input: &mut Input) -> Parsed<Body> {
    let state = input.state();
    let report = state.missing("`{` or `;`");
    let failed = state.fail(if state.kind(state.at) == Kind::Throw { report.help("write `throws`") } else { report });

    // Statements show that the `{` was forgotten; anything else, the `;`.
    if state.has_extra_brace && state.modifier(state.at).is_none() {
        state.has_extra_brace = false;
        statements(input)?;
        input.eat(Kind::RBrace);
    } else if !state.starts_line(state.at) {
        return Err(failed);
    }
    Ok(Body::Absent)
}

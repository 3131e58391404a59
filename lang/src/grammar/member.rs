//! The members of a class, other than enum constants.

use super::prelude::*;
use super::variable::{Declarators, declarators};
use super::{class, method};

/// What follows the modifiers.
enum Rest {
    Class(Class),
    Initializer(Block),
    Method(Method),
    Fields(Declarators),
}

/// One declaration, which may give several members or none.
pub fn member(
    terms: &Terms,
    statement: &Rule<Stmt>,
    block: &Rule<Block>,
    method: &Rule<Method>,
    class: &Rule<Class>,
) -> Rule<Vec<Member>> {
    let rest = choice((
        when(State::starts_class).ignore_then(class.clone()).map(Rest::Class),
        when_within(starts_method).ignore_then(method.clone()).checked(check_constructor).map(Rest::Method),
        block.clone().map(Rest::Initializer),
        declarators(terms.ty.clone(), terms).then_ignore(semicolon()).map(Rest::Fields),
    ));
    // Only a type in parentheses starts with one.
    let declaration = when(|state, at| state.kind(at) != Kind::LParen || state.past_type(at).is_some())
        .ignore_then(terms.modifiers.clone().then(rest));
    // The statements that follow a stray one are part of the same mistake.
    let statements = when_within(starts_statement).then(statement.clone()).repeated();
    let stray = when_within(is_late_constant).ignore_then(refuse(late_constant)).or(complain(stray_statement));
    choice((
        just(Kind::Semi).map(|_| Vec::new()),
        when_within(starts_statement).then(stray).then(statements).map(|_| Vec::new()),
        declaration.map_with(|(modifiers, rest), read| declare(modifiers, rest, read)),
    ))
    .labelled(Expected::Member)
    .boxed()
}

fn declare(modifiers: Modifiers, rest: Rest, read: &mut Match) -> Vec<Member> {
    match rest {
        Rest::Class(class) => vec![Member::Class(class::with_modifiers(class, modifiers, read))],
        Rest::Method(method) => vec![Member::Method(method::with_modifiers(method, modifiers, read))],
        Rest::Initializer(block) => {
            let initializer = Initializer { is_static: modifiers.has(Modifier::Static), block };
            check_initializer(&initializer, &modifiers, read);
            vec![Member::Initializer(Arc::new(initializer))]
        }
        Rest::Fields(declarators) => {
            let fields = declarators.declare(modifiers, read);
            fields.iter().for_each(|field| check_field(field, read));
            fields.into_iter().map(|field| Member::Field(Arc::new(field))).collect()
        }
    }
}

/// Whether a method or constructor starts at `at`, after its modifiers.
fn starts_method(state: &State, at: usize, Context { owner, .. }: Context) -> bool {
    use Kind::*;
    match (state.kind(at), state.kind(at + 1)) {
        (first, LBrace | SkippedBody) if first.is_name() => owner.kind == ClassKind::Record,
        (first, LParen) if first.is_name() => true,
        (Lt, _) => true,
        (Void, _) if !matches!(state.kind(at + 2), Semi | Eq) => true,
        _ => state
            .past_type(at)
            .is_some_and(|end| state.kind(end).is_name() && matches!(state.kind(end + 1), LParen | LBrace)),
    }
}

fn starts_statement(state: &State, at: usize, Context { owner, .. }: Context) -> bool {
    use Kind::*;
    match state.kind(at) {
        If | For | While | Do | Try | Switch | Return | Throw | Break | Continue | This | Super | New | Else => true,
        first if first.is_name() => state.past_simple_type(at).is_some_and(|end| match state.kind(end) {
            Eq | PlusEq | MinusEq | PlusPlus | MinusMinus => true,
            Comma | Semi => owner.kind == ClassKind::Enum,
            LParen if end > at + 1 => true,
            LParen => {
                owner.name.is_none_or(|name| state.ident(at).name != state.ident(name).name)
                    && state.past_group(end).is_some_and(|end| matches!(state.kind(end), Semi | Comma))
            }
            _ => false,
        }),
        _ => false,
    }
}

fn stray_statement(state: &State, at: usize) -> Diagnostic {
    syntax_error(state.span(at), "a statement cannot stand directly in a class")
        .here("expected a field, method or class")
        .help("move it into a method, or look for an extra `}` above")
}

fn is_late_constant(state: &State, at: usize, Context { owner, .. }: Context) -> bool {
    owner.kind == ClassKind::Enum && matches!(state.kind(at + 1), Kind::Comma | Kind::Semi | Kind::LParen)
}

fn late_constant(state: &State, at: usize) -> Diagnostic {
    syntax_error(state.span(at), "an enum constant cannot come after the `;` that ends the constants")
        .help("separate constants with commas")
}

fn is_interface(owner: Owner) -> bool {
    matches!(owner.kind, ClassKind::Interface | ClassKind::Annotation)
}

fn check_initializer(Initializer { is_static, block }: &Initializer, modifiers: &Modifiers, read: &mut Match) {
    let owner = read.ctx().owner;
    let brace = Span { end: block.span.start + 1, ..block.span };
    let others = modifiers.keywords.iter().filter(|(keyword, _)| *keyword != Modifier::Static).map(|&(_, span)| span);
    if let Some(span) = others.chain(modifiers.annotations.iter().map(|annotation| annotation.span)).next() {
        read.report(Diagnostic::new(Code::BadModifier, span, "an initialiser block can only be marked `static`"));
    } else if is_interface(owner) {
        read.report(not_allowed(brace, "an interface cannot have an initialiser block"));
    } else if owner.kind == ClassKind::Record && !is_static {
        let report = not_allowed(brace, "a record cannot have an instance initialiser");
        read.report(report.help("use a compact constructor"));
    }
}

fn check_field(field: &Variable, read: &mut Match) {
    if field.init.is_some() {
        require_name(&field.name, read);
    }
    let owner = read.ctx().owner;
    if is_interface(owner) && field.init.is_none() {
        let report = not_allowed(field.name.span, "a field of an interface needs a value");
        read.report(report.note("such fields are constants").help("add `= value`, or declare a method"));
    } else if owner.kind == ClassKind::Record && !field.modifiers.has(Modifier::Static) {
        let report = not_allowed(field.name.span, "a record cannot declare instance fields");
        read.report(report.help("make it a component in the record's header, or make it `static`"));
    }
}

/// A declaration with no result type must bear the name of its class.
fn check_constructor(method: &Method, read: &mut Match) {
    if matches!(method.kind, MethodKind::Method(_)) {
        return;
    }
    let owner = read.ctx().owner;
    let class = owner.name.map(|name| read.state().ident(name).name);
    if class.as_ref() != Some(&method.name.name) || is_interface(owner) {
        let report = not_allowed(method.name.span, format!("the method `{}` has no result type", method.name.name));
        let report = report.help("put a type or `void` before its name");
        read.report(match class {
            _ if is_interface(owner) => report.note("an interface has no constructors"),
            None => report.note("an anonymous class has no constructors"),
            Some(name) => report.note(format!("a constructor would be named `{name}`")),
        });
    } else if matches!(method.kind, MethodKind::CompactConstructor) && owner.kind != ClassKind::Record {
        read.report(not_allowed(method.name.span, "only a record's constructor can leave out its parameters"));
    }
}

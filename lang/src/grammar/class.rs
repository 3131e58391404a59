//! Classes, interfaces, enums and records.

use super::prelude::*;
use super::types::{clause, type_name, type_parameters};
use super::variable::{check_varargs, parameter};

/// `body` reads the members of the class that its context names.
pub fn class(terms: &Terms, body: &Rule<Vec<Member>>) -> Rule<Class> {
    let kind = choice((
        select! {
            Kind::Class => ClassKind::Class,
            Kind::Interface => ClassKind::Interface,
            Kind::Enum => ClassKind::Enum,
            Kind::Record => ClassKind::Record,
        },
        just(Kind::At).then(just(Kind::Interface)).to(ClassKind::Annotation),
    ));
    let owner = kind.then_ignore(type_name()).map_with(|kind, read| {
        let owner = Owner { kind, name: Some(read.end() - 1) };
        Context { owner, ..*read.ctx() }
    });
    // Also after a failure within the header, whose parts are all optional.
    let header_end =
        before(Kind::LBrace).labelled(Expected::ClassBody).required().recover_with(via_parser(resumed(find_body())));
    let rest = header(terms).then_ignore(header_end).then(body.clone());
    owner.ignore_with_ctx(rest.map(|(header, members)| Class { members, ..header })).boxed()
}

/// Completes a class. `read` is the whole declaration.
pub fn with_modifiers(class: Class, modifiers: Modifiers, read: &mut Match) -> Arc<Class> {
    Arc::new(Class { modifiers, span: read.place(), ..class })
}

/// What follows the name of a class, up to its body.
fn header(terms: &Terms) -> Rule<Class> {
    let components = parenthesized_list(parameter(terms.ty.clone(), terms).checked(check_component).boxed())
        .checked(|components, read| check_varargs(components, read));
    group((
        before(Kind::Lt).ignore_then(type_parameters(terms).required()).or_not(),
        when_within(|_, _, context| context.owner.kind == ClassKind::Record)
            .ignore_then(components.required())
            .or_not(),
        clause(Kind::Extends, terms),
        clause(Kind::Implements, terms),
        clause(Kind::Permits, terms),
    ))
    .map_with(|(type_params, components, extends, implements, permits), read| {
        let (kind, name) = (read.ctx().owner.kind, read.start() - 1);
        let (type_params, components) = (type_params.unwrap_or_default(), components.unwrap_or_default());
        Class { type_params, components, extends, implements, permits, ..bare(kind, read.state().ident(name)) }
    })
    .checked(check_clauses)
    .boxed()
}

/// Skips what is left of a broken header, if a body follows.
fn find_body() -> Rule<()> {
    go_on(|state, at, _| {
        if state.starts_line(at) && !matches!(state.kind(at), Kind::Extends | Kind::Implements) {
            // A spare `}` shows that the members follow all the same.
            return std::mem::take(&mut state.has_extra_brace).then_some(at);
        }
        let ends = |&at: &usize| matches!(state.kind(at), Kind::LBrace | Kind::RBrace | Kind::Semi | Kind::End);
        (at..).find(ends).filter(|&end| state.kind(end) == Kind::LBrace)
    })
}

/// The members between braces. A missing `{` has been reported.
pub fn body(terms: &Terms, member: Rule<Vec<Member>>, body: &Rule<Vec<Member>>) -> Rule<Vec<Member>> {
    let constants =
        when_within(|_, _, context| context.owner.kind == ClassKind::Enum).ignore_then(constants(terms, body));
    let member = when(|state, at| !matches!(state.kind(at), Kind::RBrace | Kind::End)).ignore_then(member.or_skip());
    let members = constants.or_not().map(Option::unwrap_or_default).foldl(member.repeated(), |mut members, more| {
        members.extend(more.into_iter().flatten());
        members
    });
    inside(just(Kind::LBrace).or_not(), members.then_ignore(closing_brace())).nested().boxed()
}

pub fn anonymous_body(body: &Rule<Vec<Member>>) -> Rule<(Vec<Member>, Span)> {
    before(Kind::LBrace)
        .map_with(|(), read| Context { owner: Owner::ANONYMOUS, ..*read.ctx() })
        .ignore_with_ctx(body.clone())
        .placed()
        .boxed()
}

/// The class of the `new` or enum constant whose type or name is at `span`.
pub fn anonymous(span: Span, (members, braces): (Vec<Member>, Span)) -> Arc<Class> {
    let name = Ident { name: Name::default(), span };
    Arc::new(Class { members, span: span.to(braces), ..bare(ClassKind::Class, name) })
}

fn constants(terms: &Terms, body: &Rule<Vec<Member>>) -> Rule<Vec<Member>> {
    let constant =
        group((terms.annotations.clone(), name(), terms.arguments.clone().or_not(), anonymous_body(body).or_not()))
            .map_with(|(annotations, name, args, body), read| {
                let body = body.map(|body| anonymous(name.span, body));
                Member::Constant(Arc::new(EnumConstant {
                    annotations,
                    name,
                    args: args.unwrap_or_default(),
                    body,
                    span: read.place(),
                }))
            });
    let forgotten_comma = when(starts_constant).checked(|(), read| {
        let (at, state) = (read.end(), read.state());
        state.fail(at, state.forgotten(at, Kind::Comma));
    });
    let list = when(starts_constant)
        .ignore_then(constant.required())
        .separated_by(just(Kind::Comma).ignored().or(forgotten_comma))
        .allow_trailing()
        .collect();
    let end = choice((just(Kind::Semi).ignored(), before(Kind::RBrace), before(Kind::End)))
        .labelled(Expected::EndOfConstants)
        .or_resume(when(State::starts_line));
    // Also after a failure within a constant, so that those before it are kept.
    just(Kind::Comma).map(|_| Vec::new()).or(list).then_ignore(end.recover_with(via_parser(skip_statement()))).boxed()
}

fn starts_constant(state: &State, start: usize) -> bool {
    let at = state.past_annotations(start);
    state.kind(at).is_name()
        && !state.starts_class(at)
        && !state.starts_method(at)
        && !state.past_type(at).is_some_and(|end| state.kind(end).is_name() && state.kind(end + 1) == Kind::Eq)
        || state.kind(at) == Kind::LParen && at > start
}

pub fn bare(kind: ClassKind, name: Ident) -> Class {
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

fn check_clauses(class: &Class, read: &mut Match) {
    use ClassKind::*;
    let at = |types: &[Type], index: usize, message: &str| types.get(index).map(|ty| not_allowed(ty.span, message));
    let report = match class.kind {
        Class => at(&class.extends, 1, "a class can extend only one class")
            .map(|report| report.help("list interfaces after `implements`")),
        Interface | Annotation => at(&class.implements, 0, "an interface cannot implement anything").map(|report| {
            let (start, end, state) = (read.start(), read.end(), read.state());
            let keyword = (start..end).filter(|&at| state.kind(at) == Kind::Implements);
            report.fix("write `extends`", keyword.map(|at| Edit::replace(state.span(at), "extends")).collect())
        }),
        Enum if !class.type_params.is_empty() => {
            Some(not_allowed(class.type_params[0].span, "an enum cannot have type parameters"))
        }
        Enum | Record => at(&class.extends, 0, "an enum or record cannot extend a class")
            .or_else(|| at(&class.permits, 0, "an enum or record cannot permit subclasses")),
    };
    if let Some(report) = report {
        read.report(report);
    }
}

fn check_component(component: &Param, read: &mut Match) {
    require_name(&component.name, read);
    if let Some(&(_, span)) = component.modifiers.keywords.first() {
        let report = Diagnostic::new(Code::BadModifier, span, "a record component cannot have modifiers");
        read.report(report.propose("remove it", vec![Edit::replace(span, "")]));
    }
    if component.ty.span.end > component.name.span.end {
        let report = not_allowed(component.name.span, "brackets cannot follow the name of a record component");
        read.report(report.help("put them after the type"));
    }
}

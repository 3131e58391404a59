//! Methods and constructors.

use super::prelude::*;
use super::types::{clause, dimension, type_parameters, with_dimensions};
use super::variable::{check_varargs, parameter};

pub fn method(terms: &Terms, block: &Rule<Block>, statements: &Rule<Vec<Stmt>>) -> Rule<Method> {
    let generic = type_parameters(terms).then(terms.modifiers.clone().checked(check_late_modifiers));
    let parameters = parameters(terms);
    let dimensions = dimension(&terms.annotations).repeated().collect();
    let signature = choice((
        when(|state, at| state.kind(at + 1) == Kind::LParen)
            .ignore_then(word().then(parameters.clone()))
            .map(|(name, params)| (MethodKind::Constructor, name, params)),
        when(|state, at| matches!(state.kind(at + 1), Kind::LBrace | Kind::SkippedBody))
            .ignore_then(word())
            .map(|name| (MethodKind::CompactConstructor, name, Parameters::default())),
        group((terms.ty.clone(), name(), parameters, dimensions)).map_with(
            |(result, name, params, dimensions), read| {
                (MethodKind::Method(with_dimensions(result, dimensions, read)), name, params)
            },
        ),
    ));
    let default =
        just(Kind::Default).ignore_then(terms.element_value.clone()).checked(check_default).map(Box::new).or_not();
    group((generic.or_not(), signature, clause(Kind::Throws, terms), default, body(block, statements)))
        .map_with(|(generic, (kind, name, Parameters { receiver, params }), throws, default, body), read| {
            let (type_params, late) = generic.unwrap_or_default();
            let modifiers = Modifiers { keywords: Vec::new(), ..late };
            Method { kind, modifiers, type_params, name, receiver, params, throws, default, body, span: read.place() }
        })
        .boxed()
}

/// Completes a method. `read` is the whole declaration.
pub fn with_modifiers(mut method: Method, mut modifiers: Modifiers, read: &mut Match) -> Arc<Method> {
    modifiers.annotations.append(&mut method.modifiers.annotations);
    Arc::new(Method { modifiers, span: read.place(), ..method })
}

#[derive(Default)]
struct Parameters {
    receiver: Option<Box<Receiver>>,
    params: Vec<Param>,
}

enum Parameter {
    Receiver(Box<Receiver>),
    Named(Param),
}

fn parameters(terms: &Terms) -> Rule<Parameters> {
    let qualifier = name().then_ignore(just(Kind::Dot)).unless(Kind::This).repeated().collect();
    let receiver = terms.ty.clone().then(qualifier).then_ignore(just(Kind::This));
    let receiver = receiver.map_with(|(ty, qualifier), read| Box::new(Receiver { ty, qualifier, span: read.place() }));
    let named = parameter(terms.ty.clone(), terms).checked(|param, read| require_name(&param.name, read));
    let parameter =
        when(starts_receiver).ignore_then(receiver.boxed()).map(Parameter::Receiver).or(named.map(Parameter::Named));
    parenthesized_list(parameter.boxed())
        .map(|written| {
            let mut all = Parameters { receiver: None, params: Vec::with_capacity(written.len()) };
            for parameter in written {
                match parameter {
                    Parameter::Receiver(receiver) => all.receiver = Some(receiver),
                    Parameter::Named(param) => all.params.push(param),
                }
            }
            all
        })
        .checked(|all, read| check_varargs(&all.params, read))
        .boxed()
}

fn starts_receiver(state: &State, at: usize) -> bool {
    let is_this = |mut end| {
        while state.kind(end).is_name() && state.kind(end + 1) == Kind::Dot {
            end += 2;
        }
        state.kind(end) == Kind::This
    };
    state.kind(at - 1) == Kind::LParen && state.past_type(at).is_some_and(is_this)
}

fn check_default(value: &ElementValue, read: &mut Match) {
    if read.ctx().owner.kind != ClassKind::Annotation {
        read.report(not_allowed(value.span(), "only an element of an annotation interface can have a default value"));
    }
}

fn body(block: &Rule<Block>, statements: &Rule<Vec<Stmt>>) -> Rule<Body> {
    // A spare `}` and statements show that the `{` was forgotten; anything else on a new line, the `;`.
    let unopened = when(|state, at| state.has_extra_brace && state.modifier(at).is_none())
        .checked(|(), read| read.state().has_extra_brace = false)
        .then(statements.clone())
        .then(just(Kind::RBrace).or_not())
        .ignored();
    choice((
        just(Kind::SkippedBody).map_with(|_, read| Body::Skipped(read.place())),
        just(Kind::Semi).map(|_| Body::Absent),
        block.clone().map(Body::Parsed),
    ))
    .labelled(Expected::MethodBody)
    .or_resume(unopened.or(when(State::starts_line)).map(|()| Body::Absent))
    .boxed()
}

fn check_late_modifiers(late: &Modifiers, read: &mut Match) {
    if let Some(&(_, span)) = late.keywords.first() {
        read.report(not_allowed(span, "modifiers come before the type parameters").help("move it before the `<`"));
    }
}

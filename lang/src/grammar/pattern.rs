//! Patterns. The limit on open brackets bounds their depth.

use super::prelude::*;
use super::types::local_type;

/// A pattern that is no component of another. `ty` reads its type.
pub fn pattern(ty: &Rule<Type>, terms: &Terms) -> Rule<Pattern> {
    let component = recursive(|component| {
        let any = when(|state, at| matches!(state.kind(at + 1), Kind::Comma | Kind::RParen))
            .ignore_then(just(Kind::Underscore))
            .map_with(|_, read| Pattern { kind: PatternKind::Any, span: read.place() });
        any.or(typed(&local_type(terms), component.boxed(), terms)).nested()
    });
    typed(ty, component.boxed(), terms)
}

enum Rest {
    Name(Ident),
    Components(Vec<Pattern>),
}

fn typed(ty: &Rule<Type>, component: Rule<Pattern>, terms: &Terms) -> Rule<Pattern> {
    let rest = parenthesized_list(component).map(Rest::Components).or(variable_name().map(Rest::Name));
    group((terms.modifiers.clone(), ty.clone(), rest))
        .map_with(|(modifiers, ty, rest), read| {
            let kind = match rest {
                Rest::Name(name) => PatternKind::Binding(Box::new(Param { modifiers, ty, is_varargs: false, name })),
                Rest::Components(components) => {
                    if let Some(span) = modifiers.span() {
                        read.report(not_allowed(span, "a record pattern cannot have modifiers or annotations"));
                    }
                    PatternKind::Record { ty, components }
                }
            };
            Pattern { kind, span: read.place() }
        })
        .boxed()
}

/// Whether a pattern rather than a type follows `instanceof` at `at`.
pub fn starts_tested_pattern(state: &State, at: usize) -> bool {
    state.kind(state.past_annotations(at)) == Kind::Final
        || state.past_simple_type(at).is_some_and(|end| state.kind(end).is_name() || state.kind(end) == Kind::LParen)
}

/// Whether `A | B name` follows `instanceof` at `at`. In `A | b < c | d > e`, the signs are operators.
pub fn starts_joined_pattern(state: &State, at: usize) -> bool {
    state.past_type(at).is_some_and(|end| state.kind(end).is_name() && state.kind(end - 1) != Kind::Gt)
}

/// Whether a pattern rather than a constant follows `case` at `at`.
pub fn starts_label_pattern(state: &State, at: usize) -> bool {
    let is_component = |at| {
        matches!(state.kind(at), Kind::RParen | Kind::Underscore | Kind::Final | Kind::At)
            || state.past_type(at).is_some_and(|end| state.kind(end).is_name() || state.kind(end) == Kind::LParen)
    };
    // `(int) X` and `(String) X` are casts of constants.
    let is_cast = |end| state.kind(at) == Kind::LParen && state.past_simple_type(at + 1) == Some(end - 1);
    matches!(state.kind(at), Kind::Final | Kind::At)
        || state.past_type(at).is_some_and(|end| match state.kind(end) {
            Kind::LParen => state.kind(at).is_name() && is_component(end + 1),
            Kind::Underscore => true,
            next => next.is_name() && !is_cast(end) && (!state.starts_line(end) || ends_label(state, end + 1)),
        })
}

fn ends_label(state: &State, at: usize) -> bool {
    matches!(state.kind(at), Kind::Arrow | Kind::Colon) || starts_guard(state, at)
}

pub fn starts_guard(state: &State, at: usize) -> bool {
    state.kind(at) == Kind::Name && state.spelling(at) == "when"
}

//! Fields, local variables and parameters.

use super::creation::initializer;
use super::prelude::*;
use super::types::{Dimension, array_of, dimension, local_type, with_dimensions};
use crate::limits::{MAX_DEPTH, MAX_REPEATED_TOKENS};

/// What follows the modifiers of a declaration of variables: `T a = 1, b[], c`.
pub struct Declarators {
    ty: Type,
    /// The index of the token after the type.
    type_end: usize,
    first: Declarator,
    others: Vec<Declarator>,
}

struct Declarator {
    name: Ident,
    /// Those after the name.
    dimensions: Vec<Dimension>,
    init: Option<Expr>,
}

pub fn declarators(ty: Rule<Type>, terms: &Terms) -> Rule<Declarators> {
    let length = just(Kind::LBracket).ignore_then(just(Kind::RBracket).labelled(Expected::EmptyBrackets));
    let dimensions = dimension(&terms.annotations).repeated().collect().then_ignore(length.or_not());
    let declarator = group((variable_name(), dimensions, just(Kind::Eq).ignore_then(initializer(terms)).or_not()))
        .map(|(name, dimensions, init)| Declarator { name, dimensions, init })
        .boxed();
    let others = just(Kind::Comma).ignore_then(declarator.clone()).repeated().collect();
    group((ty.checked(check_not_void).map_with(|ty, read| (ty, read.end())), declarator, others))
        .map(|((ty, type_end), first, others)| Declarators { ty, type_end, first, others })
        .checked(check_single_var)
        .boxed()
}

/// A declaration of local variables, without its semicolon.
pub fn locals(terms: &Terms) -> Rule<Vec<Variable>> {
    let parts = terms.modifiers.clone().then(declarators(local_type(terms), terms));
    parts.map_with(|(modifiers, declarators), read| declarators.declare(modifiers, read)).boxed()
}

/// One parameter, whose type `ty` reads.
pub fn parameter(ty: Rule<Type>, terms: &Terms) -> Rule<Param> {
    let dots = terms.annotations.clone().then(just(Kind::Ellipsis).map_with(|_, read| read.place()));
    let dots = when(|state, at| state.kind(state.past_annotations(at)) == Kind::Ellipsis)
        .ignore_then(dots.map(|(annotations, span)| Dimension { annotations, span }).boxed());
    let nameless = when(|state, at| matches!(state.kind(at), Kind::Comma | Kind::RParen)).ignore_then(refuse(no_name));

    let head = group((terms.modifiers.clone(), ty, dots.or_not(), nameless.or(variable_name())))
        .map_with(|(modifiers, ty, dots, name), read| match dots {
            Some(dots) => Param { modifiers, ty: array_of(ty, dots, read), is_varargs: true, name },
            None => Param { modifiers, ty, is_varargs: false, name },
        })
        .checked(check_varargs_brackets);
    head.foldl_with(dimension(&terms.annotations).repeated(), |param, last, read| Param {
        ty: array_of(param.ty, last, read),
        ..param
    })
    .boxed()
}

impl Declarators {
    /// One variable for each name. `read` is the whole declaration.
    pub fn declare(self, modifiers: Modifiers, read: &mut Match) -> Vec<Variable> {
        const STACK_PER_TOKEN: usize = 2 << 10;
        let Self { ty, type_end, first: mut last, others } = self;
        let shared_tokens = type_end - read.start();
        let state = read.state();
        state.repeated_tokens += shared_tokens * others.len();
        if state.repeated_tokens > MAX_REPEATED_TOKENS {
            let message =
                format!("declarations of several names repeat more than {MAX_REPEATED_TOKENS} tokens in this file");
            state.stop(Diagnostic::new(Code::TooLarge, ty.span, message));
            return Vec::new();
        }
        let mut variables = Vec::with_capacity(1 + others.len());
        for next in others {
            let stack = shared_tokens.min(MAX_DEPTH) * STACK_PER_TOKEN;
            let (modifiers, ty) = stacker::maybe_grow(stack, 2 * stack, || (modifiers.clone(), ty.clone()));
            variables.push(std::mem::replace(&mut last, next).declare(modifiers, ty, read));
        }
        variables.push(last.declare(modifiers, ty, read));
        variables
    }
}

impl Declarator {
    fn declare(self, modifiers: Modifiers, ty: Type, read: &mut Match) -> Variable {
        if self.name.is_unnamed()
            && (!self.dimensions.is_empty() || (self.init.is_none() && read.next() != Kind::Colon))
        {
            read.report(not_allowed(self.name.span, "`_` has to be followed by `=` and a value"));
        }
        Variable { modifiers, ty: with_dimensions(ty, self.dimensions, read), name: self.name, init: self.init }
    }
}

fn check_not_void(ty: &Type, read: &mut Match) {
    if matches!(ty.kind, TypeKind::Void) {
        let report = not_allowed(ty.span, "a variable cannot have the type `void`");
        read.report(report.note("`void` is only a method's result"));
    }
}

fn check_single_var(declarators: &Declarators, read: &mut Match) {
    if let (TypeKind::Var, [second, ..]) = (&declarators.ty.kind, &declarators.others[..]) {
        let report = not_allowed(second.name.span, "`var` declares only one variable at a time");
        read.report(report.help("give each variable its own declaration"));
    }
}

fn no_name(state: &State, at: usize) -> Diagnostic {
    state.missing(at, "a name").note("a parameter has both a type and a name, as in `int count`")
}

fn check_varargs_brackets(param: &Param, read: &mut Match) {
    if param.is_varargs && read.next() == Kind::LBracket {
        let report = not_allowed(param.name.span, "brackets cannot follow the name of a `...` parameter");
        read.report(report.help("put them before the `...`"));
    }
}

pub fn check_varargs<'p>(params: impl IntoIterator<Item = &'p Param, IntoIter: DoubleEndedIterator>, read: &mut Match) {
    for param in params.into_iter().rev().skip(1).filter(|param| param.is_varargs) {
        let report = not_allowed(param.name.span, "only the last parameter can take `...`");
        read.report(report.here("other parameters follow this one").help("move it to the end, or make it an array"));
    }
}

//! Fields, local variables and parameters.

use super::creation::initializer;
use super::modifiers::{modifiers, skip_annotations};
use super::prelude::*;
use super::types::{array_of, dimensions, local_type};
use crate::limits::{MAX_DEPTH, MAX_REPEATED_TOKENS};

/// What the names of one declaration share.
pub struct Head {
    /// The index of its first token.
    pub start: usize,
    pub modifiers: Modifiers,
    pub ty: Type,
}

/// The modifiers and type of a local variable.
pub fn local_head(input: &mut Input) -> Parsed<Head> {
    let start = input.at();
    input.parse(custom(modifiers).then(custom(local_type)).map(move |(modifiers, ty)| Head { start, modifiers, ty }))
}

/// `a = 1, b[], c`.
pub fn declarators(input: &mut Input, head: Head) -> Parsed<Vec<Variable>> {
    let shared_tokens = input.at() - head.start;
    if matches!(head.ty.kind, TypeKind::Void) {
        input.report(
            not_allowed(head.ty.span, "a variable cannot have the type `void`")
                .note("`void` is only a method's result"),
        );
    }
    let mut variables = Vec::with_capacity(1);
    loop {
        let name = name(input)?;
        if matches!(head.ty.kind, TypeKind::Var) && variables.len() == 1 {
            let report = not_allowed(name.span, "`var` declares only one variable at a time");
            input.report(report.help("give each variable its own declaration"));
        }
        let brackets = brackets(input)?;
        let init = input.parse(after(Kind::Eq, custom(initializer)))?;
        let is_last = !input.eat(Kind::Comma);
        if is_last {
            let ty = with_brackets(input, head.ty, brackets)?;
            variables.push(Variable { modifiers: head.modifiers, ty, name, init });
            return Ok(variables);
        }
        let (modifiers, ty) = repeat(input.state(), &head, shared_tokens)?;
        variables.push(Variable { modifiers, ty: with_brackets(input, ty, brackets)?, name, init });
    }
}

/// The `]` of each `[]` after a declared name.
#[inline]
fn brackets(input: &mut Input) -> Parsed<Vec<Span>> {
    let mut closers = Vec::new();
    loop {
        let state = input.state();
        match state.past_dimension(state.at) {
            Some(end) => {
                closers.push(state.span(end - 1));
                input.skip_to(end);
            }
            None if state.kind(state.at) == Kind::LBracket => {
                input.take();
                let report =
                    input.state().missing("`]`").help("the length goes after `new`, as in `int[] a = new int[10]`");
                return Err(input.state().fail(report));
            }
            None => return Ok(closers),
        }
    }
}

#[inline]
fn with_brackets(input: &mut Input, ty: Type, closers: Vec<Span>) -> Parsed<Type> {
    closers.into_iter().try_fold(ty, |ty, closer| array_of(input, ty, closer))
}

/// Copies a declaration's head for one more name.
fn repeat(state: &mut State, head: &Head, tokens: usize) -> Parsed<(Modifiers, Type)> {
    const STACK_PER_TOKEN: usize = 2 << 10;
    state.repeated_tokens += tokens;
    if state.repeated_tokens > MAX_REPEATED_TOKENS {
        let message =
            format!("declarations of several names repeat more than {MAX_REPEATED_TOKENS} tokens in this file");
        return Err(state.stop(Diagnostic::new(Code::TooLarge, head.ty.span, message)));
    }
    let stack = tokens.min(MAX_DEPTH) * STACK_PER_TOKEN;
    Ok(stacker::maybe_grow(stack, 2 * stack, || (head.modifiers.clone(), head.ty.clone())))
}

/// One parameter, whose type `ty` reads.
pub fn parameter(input: &mut Input, ty: fn(&mut Input) -> Parsed<Type>) -> Parsed<Param> {
    let (modifiers, mut ty) = input.parse(custom(modifiers).then(custom(ty)).then_ignore(custom(skip_annotations)))?;
    let is_varargs = input.kind() == Kind::Ellipsis;
    if is_varargs {
        let dots = input.take();
        ty = array_of(input, ty, dots)?;
    }
    if matches!(input.kind(), Kind::Comma | Kind::RParen) {
        let report = input.state().missing("a name").note("a parameter has both a type and a name, as in `int count`");
        return Err(input.state().fail(report));
    }
    let name = name(input)?;
    if is_varargs && input.kind() == Kind::LBracket {
        input.report(
            not_allowed(name.span, "brackets cannot follow the name of a `...` parameter")
                .help("put them before the `...`"),
        );
    }
    Ok(Param { modifiers, ty: dimensions(input, ty)?, is_varargs, name })
}

pub fn check_varargs<'p>(input: &mut Input, params: impl DoubleEndedIterator<Item = &'p Param>) {
    for param in params.rev().skip(1).filter(|param| param.is_varargs) {
        let report = not_allowed(param.name.span, "only the last parameter can take `...`");
        input.report(report.here("other parameters follow this one").help("move it to the end, or make it an array"));
    }
}

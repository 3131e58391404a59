//! Types, type arguments and type parameters. `&` binds tighter than `|`, and `[]` tighter than both.

use super::modifiers::skip_annotations;
use super::prelude::*;
use crate::limits::MAX_NESTING;

pub fn ty(input: &mut Input) -> Parsed<Type> {
    measured(input, union)
}

/// A type with no `&` or `|` outside brackets, for places where those would be operators.
pub fn simple_type(input: &mut Input) -> Parsed<Type> {
    measured(input, array_type)
}

/// The type after `new`: without brackets, and perhaps with a diamond.
pub fn created_type(input: &mut Input) -> Parsed<Type> {
    measured(input, |input| element_type(input, Diamond::Allowed))
}

/// The type of a local variable or lambda parameter, which may be `var`.
pub fn local_type(input: &mut Input) -> Parsed<Type> {
    if input.kind() == Kind::Var && !matches!(input.ahead(1), Kind::Dot | Kind::Lt | Kind::Amp | Kind::Bar) {
        let var = Type { kind: TypeKind::Var, span: input.take() };
        dimensions(input, var)
    } else {
        ty(input)
    }
}

/// `S <: T`, where either side may be a wildcard.
pub fn constraint(input: &mut Input) -> Parsed<(Type, Type)> {
    let is_below = custom(|input: &mut Input| {
        if input.eat(Kind::Lt) && input.eat(Kind::Colon) { Ok(()) } else { Err(input.state().expected("`<:`")) }
    });
    input.parse(custom(type_argument).then_ignore(is_below).then(custom(type_argument)))
}

/// Runs a rule within the limit on the depth of types.
#[inline]
fn measured(input: &mut Input, rule: impl FnOnce(&mut Input) -> Parsed<Type>) -> Parsed<Type> {
    nested(input, |input| {
        let ty = rule(input)?;
        if input.state().height > MAX_NESTING { Err(too_nested(input.state(), ty.span)) } else { Ok(ty) }
    })
}

#[cold]
fn too_nested(state: &mut State, span: Span) -> Failed {
    let message = format!("this type is nested more than {MAX_NESTING} deep");
    state.stop(Diagnostic::new(Code::TooLarge, span, message))
}

fn union(input: &mut Input) -> Parsed<Type> {
    joined(input, intersection, Kind::Bar, TypeKind::Union)
}

fn intersection(input: &mut Input) -> Parsed<Type> {
    joined(input, array_type, Kind::Amp, TypeKind::Intersection)
}

#[inline]
fn joined(
    input: &mut Input,
    part: impl Fn(&mut Input) -> Parsed<Type>,
    operator: Kind,
    join: fn(Vec<Type>) -> TypeKind,
) -> Parsed<Type> {
    let start = input.at();
    let first = part(input);
    if input.kind() != operator {
        return first;
    }
    let mut parts = vec![first?];
    while input.eat(operator) {
        parts.push(part(input)?);
    }
    Ok(Type { kind: join(parts), span: input.since(start) })
}

fn array_type(input: &mut Input) -> Parsed<Type> {
    let siblings = std::mem::take(&mut input.state().height);
    let element = element_type(input, Diamond::Refused)?;
    let start = input.at();
    let ty = dimensions(input, element);
    // Each pair of brackets is a level.
    let state = input.state();
    state.height = siblings.max(state.height + (state.at - start) / 2);
    ty
}

/// Wraps `ty` in an array for each `[]` that comes next.
#[inline]
pub fn dimensions(input: &mut Input, mut ty: Type) -> Parsed<Type> {
    loop {
        let state = input.state();
        let Some(end) = state.past_dimension(state.at) else { return Ok(ty) };
        input.skip_to(end);
        let last = input.state().span(end - 1);
        ty = array_of(input, ty, last)?;
    }
}

/// The array type that ends with the token at `last`.
pub fn array_of(input: &mut Input, element: Type, last: Span) -> Parsed<Type> {
    const MAX_DIMENSIONS: usize = 255;
    let span = element.span.to(last);
    let layers = std::iter::successors(Some(&element), |ty| match &ty.kind {
        TypeKind::Array(inner) => Some(inner),
        _ => None,
    });
    if layers.count() > MAX_DIMENSIONS {
        let message = format!("an array type has at most {MAX_DIMENSIONS} dimensions");
        return Err(input.state().stop(Diagnostic::new(Code::TooLarge, span, message)));
    }
    if matches!(element.kind, TypeKind::Var) {
        input.report(not_allowed(span, "`var` cannot be the element type of an array").help("leave out the brackets"));
        return Ok(element);
    }
    Ok(Type { kind: TypeKind::Array(Box::new(element)), span })
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Diamond {
    Allowed,
    Refused,
}

fn element_type(input: &mut Input, diamond: Diamond) -> Parsed<Type> {
    skip_annotations(input)?;
    let kind = match input.kind() {
        kind if kind.is_name() => return named_type(input, diamond),
        Kind::LParen => {
            let start = input.at();
            let inner = input.parse(custom(ty).delimited_by(expect(Kind::LParen), expect(Kind::RParen)))?;
            return Ok(Type { span: input.since(start), ..inner });
        }
        Kind::Null => TypeKind::Null,
        Kind::Void => TypeKind::Void,
        Kind::Question => {
            let report =
                input.state().unexpected("a type").note("a wildcard can only be a type argument, as in `List<?>`");
            return Err(input.state().fail(report));
        }
        kind => TypeKind::Primitive(kind.primitive().ok_or_else(|| input.state().expected("a type"))?),
    };
    Ok(Type { kind, span: input.take() })
}

fn named_type(input: &mut Input, diamond: Diamond) -> Parsed<Type> {
    let (start, first) = (input.at(), input.kind());
    let mut segments = vec![segment(input, diamond)?];
    while let Some(next) = {
        let state = input.state();
        state.next_segment(state.at)
    } {
        input.skip_to(next);
        segments.push(segment(input, diamond)?);
    }
    let span = input.since(start);
    if first.is_restricted() && segments.len() == 1 {
        let report = not_allowed(span, format!("`{}` is not allowed as a type here", first.spelling()));
        input.report(match first {
            Kind::Var => {
                report.note("`var` is only for local variables and lambda parameters").help("write the type out")
            }
            _ => report.note("this word cannot name a type"),
        });
    }
    let is_var = first == Kind::Var && input.at() == start + 1;
    Ok(Type {
        kind: if is_var && input.kind() != Kind::LBracket { TypeKind::Var } else { TypeKind::Named(segments) },
        span,
    })
}

#[inline]
fn segment(input: &mut Input, diamond: Diamond) -> Parsed<Segment> {
    let name = name(input)?;
    let args = match (input.kind(), input.ahead(1)) {
        (Kind::Lt, Kind::Gt) => {
            let span = input.take().to(input.take());
            if diamond == Diamond::Refused {
                input
                    .report(not_allowed(span, "`<>` is only allowed after `new`").help("write the type arguments out"));
            }
            Some(Vec::new())
        }
        // `<:` belongs to a constraint.
        (Kind::Lt, next) if next != Kind::Colon => Some(type_arguments(input)?),
        _ => None,
    };
    Ok(Segment { name, args })
}

fn type_arguments(input: &mut Input) -> Parsed<Vec<Type>> {
    input.parse(separated(custom(type_argument), Kind::Comma).delimited_by(expect(Kind::Lt), expect(Kind::Gt)))
}

/// The type arguments of a call, if any come next.
#[inline]
pub fn explicit_type_arguments(input: &mut Input) -> Parsed<Vec<Type>> {
    if input.kind() != Kind::Lt {
        return Ok(Vec::new());
    }
    input.parse(separated(custom(ty), Kind::Comma).delimited_by(expect(Kind::Lt), expect(Kind::Gt)))
}

fn type_argument(input: &mut Input) -> Parsed<Type> {
    skip_annotations(input)?;
    let start = input.at();
    if !input.eat(Kind::Question) {
        return ty(input);
    }
    Ok(Type { kind: TypeKind::Wildcard(bounds(input)?), span: input.since(start) })
}

fn bounds(input: &mut Input) -> Parsed<Bounds> {
    let bound = |keyword| after(keyword, custom(ty).map(Box::new));
    let mut bounds =
        input.parse(bound(Kind::Extends).then(bound(Kind::Super)).map(|(upper, lower)| Bounds { upper, lower }))?;
    if input.kind() == Kind::Extends && bounds.upper.is_none() {
        let span = input.take();
        input.report(
            not_allowed(span, "the upper bound comes before the lower bound").help("write `extends Upper super Lower`"),
        );
        bounds.upper = Some(Box::new(ty(input)?));
    }
    Ok(bounds)
}

/// The type parameters of a declaration, if any come next.
pub fn type_parameters(input: &mut Input) -> Parsed<Vec<TypeParam>> {
    let parameter = custom(skip_annotations).ignore_then(custom(type_name)).then(custom(bounds)).map_with(
        |(name, bounds), extra| {
            let first = extra.span().start;
            TypeParam { name, bounds, span: extra.state().span_from(first) }
        },
    );
    let list = separated(parameter, Kind::Comma).then_ignore(expect(Kind::Gt));
    input.parse(after(Kind::Lt, list).map(Option::unwrap_or_default))
}

/// The name that a class or type parameter declares.
pub fn type_name(input: &mut Input) -> Parsed<Ident> {
    let kind = input.kind();
    let name = name(input)?;
    if kind.is_restricted() {
        input.report(not_allowed(name.span, format!("`{}` cannot name a type", name.name)).help("choose another name"));
    }
    Ok(name)
}

/// The types after `keyword`, if that comes next.
pub fn type_list<'a>(keyword: Kind) -> impl Rule<'a, Vec<Type>> {
    after(keyword, separated(custom(ty), Kind::Comma)).map(Option::unwrap_or_default)
}

//! `new`, for objects and arrays, and array initialisers.

use super::class::anonymous_body;
use super::expr::{arguments, broken, expression};
use super::modifiers::skip_annotations;
use super::prelude::*;
use super::types::{array_of, created_type, dimensions, explicit_type_arguments};

pub fn creation(input: &mut Input) -> Parsed<ExprKind> {
    let head = expect(Kind::New).ignore_then(custom(explicit_type_arguments)).then(custom(created_type));
    let (type_args, ty) = input.parse(head)?;
    skip_annotations(input)?;
    if input.kind() != Kind::LBracket && !matches!(ty.kind, TypeKind::Primitive(_)) {
        return object(input, None, type_args, ty);
    }
    if let Some(first) = type_args.first() {
        input.report(not_allowed(first.span, "an array has no constructor to take type arguments"));
    }
    array(input, ty)
}

/// What follows `outer.new`.
pub fn instance_creation(input: &mut Input, outer: Expr) -> Parsed<ExprKind> {
    let (type_args, ty) = input.parse(custom(explicit_type_arguments).then(custom(created_type)))?;
    if !matches!(&ty.kind, TypeKind::Named(segments) if segments.len() == 1) {
        input.report(not_allowed(ty.span, "only the simple name of an inner class can follow `.new`"));
    }
    object(input, Some(outer), type_args, ty)
}

fn object(input: &mut Input, outer: Option<Expr>, type_args: Vec<Type>, ty: Type) -> Parsed<ExprKind> {
    if input.kind() != Kind::LParen {
        let report = input.state().missing("`(`").note("`new` needs an argument list, even an empty one: `()`");
        return Err(input.state().fail(report));
    }
    let args = arguments(input)?;
    let body = anonymous_body(input, ty.span)?;
    Ok(ExprKind::New(Box::new(New { outer, type_args, ty, args, body })))
}

fn array(input: &mut Input, mut ty: Type) -> Parsed<ExprKind> {
    if matches!(&ty.kind, TypeKind::Named(segments) if segments.iter().any(|s| s.args.as_ref().is_some_and(Vec::is_empty)))
    {
        input.report(
            not_allowed(ty.span, "an array cannot be created with `<>`").help("leave out `<>`, or write `<?>`"),
        );
    }
    if input.kind() != Kind::LBracket {
        return Err(input.state().missing_token(Kind::LBracket));
    }
    let mut lengths = Vec::new();
    while input.kind() == Kind::LBracket && input.ahead(1) != Kind::RBracket {
        let start = input.at();
        lengths.push(input.parse(enclosed(Kind::LBracket, custom(expression), broken))?);
        let brackets = input.since(start);
        ty = array_of(input, ty, brackets)?;
        skip_annotations(input)?;
    }
    let ty = Box::new(dimensions(input, ty)?);
    let init = if input.kind() == Kind::LBrace { Some(Box::new(initializer(input)?)) } else { None };
    let report = match (lengths.first(), &init) {
        (Some(length), Some(init)) => not_allowed(init.span, "a new array has either a length or elements, not both")
            .here("the elements")
            .label(length.span, "the length")
            .help("leave out the length"),
        (None, None) => {
            not_allowed(ty.span, "a new array needs a length or elements").help("write `[10]` or `[] {a, b}`")
        }
        (Some(_), None) if input.kind() == Kind::LBracket => {
            let report = input.state().unexpected("`[]`").note("no length can follow an empty pair of brackets");
            return Err(input.state().fail(report));
        }
        _ => return Ok(ExprKind::NewArray { ty, lengths, init }),
    };
    input.report(report);
    Ok(ExprKind::Error)
}

/// An expression, or elements in braces.
pub fn initializer(input: &mut Input) -> Parsed<Expr> {
    if input.kind() != Kind::LBrace {
        return expression(input);
    }
    let start = input.at();
    let elements = nested(input, |input| input.parse(braced_list(custom(initializer))))?;
    Ok(Expr { kind: ExprKind::ArrayInit(elements), span: input.since(start) })
}

//! Operands, and the selections, calls and indices that follow them.

use super::creation::{creation, instance_creation};
use super::expr::{arguments, broken, condition, expression, step};
use super::prelude::*;
use super::switch::{Position, switch};
use super::types::{explicit_type_arguments, simple_type};
use crate::lexer::{number, quoted};

pub fn postfix(input: &mut Input) -> Parsed<Expr> {
    let start = input.at();
    let mut expr = Expr { kind: primary(input)?, span: input.since(start) };
    loop {
        let at = input.at();
        let kind = match input.kind() {
            // The statement reads `outer.super(...)`.
            Kind::Dot if input.state().starts_constructor_call(at + 1) => return Ok(expr),
            Kind::Dot => selection(input, expr)?,
            Kind::LBracket => {
                let index = input.parse(enclosed(Kind::LBracket, custom(expression), broken))?;
                ExprKind::Index { array: Box::new(expr), index: Box::new(index) }
            }
            Kind::ColonColon => method_reference(input, expr)?,
            token @ (Kind::PlusPlus | Kind::MinusMinus) => {
                input.take();
                ExprKind::Step { op: step(token), is_prefix: false, target: Box::new(expr) }
            }
            _ => return Ok(expr),
        };
        expr = Expr { kind, span: input.since(start) };
        deepen(input)?;
    }
}

fn primary(input: &mut Input) -> Parsed<ExprKind> {
    match (input.kind(), input.ahead(1)) {
        (first, Kind::LParen) if first.is_name() => {
            let name = name(input)?;
            if first == Kind::Yield {
                let report = not_allowed(name.span, "a method named `yield` cannot be called by its bare name");
                input.report(report.help("write `this.yield(...)`, or put the class name before it"));
            }
            call(input, None, Vec::new(), name)
        }
        (first, Kind::Dot | Kind::Lt | Kind::LBracket) if first.is_name() && input.state().starts_type_operand() => {
            type_operand(input)
        }
        (first, _) if first.is_name() => name(input).map(ExprKind::Name),
        (Kind::LParen | Kind::Null, _) if input.state().starts_type_operand() => type_operand(input),
        (Kind::LParen, _) => Ok(ExprKind::Parenthesized(Box::new(condition(input)?))),
        (Kind::Number | Kind::CharLiteral | Kind::StringLiteral | Kind::TextBlock, _) => Ok(literal(input)),
        (Kind::Null | Kind::True | Kind::False | Kind::Invalid, _) => Ok(literal(input)),
        (Kind::This | Kind::Super, Kind::LParen) => misplaced_constructor_call(input),
        (Kind::This, _) => input.require(Kind::This).map(|()| ExprKind::This(None)),
        (Kind::Super, _) => super_keyword(input, None),
        (Kind::New, _) => creation(input),
        (Kind::Switch, _) => Ok(ExprKind::Switch(switch(input, Position::Expression)?)),
        (first, _) if (first.primitive().is_some() || first == Kind::Void) && input.state().starts_type_operand() => {
            type_operand(input)
        }
        _ => Err(no_expression(input.state())),
    }
}

#[cold]
fn no_expression(state: &mut State) -> Failed {
    let report = state.unexpected("an expression");
    let previous = state.kind(state.at.saturating_sub(1));
    state.fail(match (previous, state.kind(state.at)) {
        (Kind::Eq, Kind::Gt) => report.help("a lambda's arrow is `->`, and \"at least\" is `>=`"),
        (Kind::EqEq | Kind::BangEq, Kind::Eq) => report.help("compare with `==` or `!=`"),
        (Kind::Comma, Kind::RParen) => report.help("remove the last comma"),
        (Kind::LBracket, Kind::RBracket) => report.note("an index or length goes between the brackets"),
        (_, Kind::LBrace) => {
            report.note("`{...}` alone only makes an array in a declaration; elsewhere write `new T[] {...}`")
        }
        (_, Kind::LBracket) => report.note("an array is written with braces, as in `new int[] {1, 2}`"),
        (_, next) if next.primitive().is_some() => report.note("this is a type, and a value is needed"),
        _ => report,
    })
}

fn literal(input: &mut Input) -> ExprKind {
    let at = input.at();
    let span = input.take();
    let state = input.state();
    let value = match state.kind(at) {
        Kind::Invalid => return ExprKind::Error,
        Kind::Null => Ok(Literal::Null),
        kind @ (Kind::True | Kind::False) => Ok(Literal::Boolean(kind == Kind::True)),
        Kind::Number => number::value(state.spelling(at), state.negated == Some(at), span),
        _ => quoted::value(state.tokens[at], state.text),
    };
    value.map(ExprKind::Literal).unwrap_or_else(|report| {
        state.report(*report);
        ExprKind::Error
    })
}

/// `T.class`, `T.this`, `T.super`, or the `T` of `T::name`.
fn type_operand(input: &mut Input) -> Parsed<ExprKind> {
    let start = input.at();
    let ty = Box::new(simple_type(input)?);
    if !input.eat(Kind::Dot) {
        return Ok(ExprKind::Type(ty));
    }
    let state = input.state();
    if (start..state.at).any(|at| state.kind(at) == Kind::Lt) {
        let message = format!("a type before `.{}` cannot have type arguments", state.spelling(state.at));
        state.report(not_allowed(ty.span, message).help("remove the type arguments"));
    }
    match input.kind() {
        Kind::This => input.require(Kind::This).map(|()| ExprKind::This(Some(ty))),
        Kind::Super => super_keyword(input, Some(ty)),
        _ => input.require(Kind::Class).map(|()| ExprKind::ClassLiteral(ty)),
    }
}

fn super_keyword(input: &mut Input, qualifier: Option<Box<Type>>) -> Parsed<ExprKind> {
    input.take();
    if matches!((input.kind(), input.ahead(1)), (Kind::Dot, next) if next != Kind::New)
        || input.kind() == Kind::ColonColon
    {
        return Ok(ExprKind::Super(qualifier));
    }
    let report = input.state().missing("`.` and a member").note("`super` is not a value by itself");
    Err(input.state().fail(report))
}

#[cold]
fn misplaced_constructor_call(input: &mut Input) -> Parsed<ExprKind> {
    let keyword = input.kind().spelling();
    let span = input.take();
    let message = format!("`{keyword}(...)` can only be the first statement of a constructor");
    input.report(Diagnostic::new(Code::BadConstructorCall, span, message));
    arguments(input).map(|_| ExprKind::Error)
}

/// `.field`, `.method(...)` or `.new Inner(...)`.
fn selection(input: &mut Input, target: Expr) -> Parsed<ExprKind> {
    input.require(Kind::Dot)?;
    if input.eat(Kind::New) {
        return instance_creation(input, target);
    }
    let (type_args, name) = input.parse(custom(explicit_type_arguments).then(custom(member_name)))?;
    if input.kind() == Kind::LParen && !name.is_missing() || !type_args.is_empty() {
        call(input, Some(target), type_args, name)
    } else {
        Ok(ExprKind::Field { target: Box::new(target), name })
    }
}

fn member_name(input: &mut Input) -> Parsed<Ident> {
    name(input).or_else(|_| {
        let at = input.at();
        let sign = input.state().span(at - 1);
        Ok(Ident { name: Name::default(), span: Span { start: sign.end, ..sign } })
    })
}

#[inline]
fn call(input: &mut Input, target: Option<Expr>, type_args: Vec<Type>, name: Ident) -> Parsed<ExprKind> {
    let args = arguments(input)?;
    Ok(ExprKind::Call(Box::new(Call { target, type_args, name, args })))
}

fn method_reference(input: &mut Input, target: Expr) -> Parsed<ExprKind> {
    let type_args = input.parse(expect(Kind::ColonColon).ignore_then(custom(explicit_type_arguments)))?;
    let name = if input.eat(Kind::New) { None } else { Some(member_name(input)?) };
    Ok(ExprKind::MethodRef(Box::new(MethodRef { target, type_args, name })))
}

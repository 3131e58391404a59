//! Operands, and the selections, calls and indices that follow them.

use super::creation::{creation, inner_creation};
use super::expr::{broken, node, step};
use super::prelude::*;
use super::switch::{Position, switch};
use super::types::explicit_type_arguments;
use crate::lexer::number::{self, Wanted};
use crate::lexer::quoted;

/// What can follow an operand. It holds all of the new node but the operand.
enum Suffix {
    Field(Ident),
    Call(Vec<Type>, Ident, Vec<Expr>),
    New(Box<New>),
    Index(Expr),
    MethodRef(Vec<Type>, Option<Ident>),
    Step(BinaryOp),
}

pub fn postfix_expression(terms: &Terms, blocks: &Blocks) -> Rule<Expr> {
    primary(terms, blocks).foldl_with(suffix(terms, blocks).repeated(), attach).boxed()
}

fn primary(terms: &Terms, blocks: &Blocks) -> Rule<Expr> {
    let name_or_call = word().checked(check_bare_yield).then(terms.arguments.clone().or_not());
    let name_or_call = name_or_call.map(|(name, args)| match args {
        Some(args) => ExprKind::Call(Box::new(Call { target: None, type_args: Vec::new(), name, args })),
        None => ExprKind::Name(name),
    });
    let literal = select! {
        Kind::Null => ExprKind::Literal(Literal::Null),
        Kind::True => ExprKind::Literal(Literal::Boolean(true)),
        Kind::False => ExprKind::Literal(Literal::Boolean(false)),
        Kind::Number | Kind::CharLiteral | Kind::StringLiteral | Kind::TextBlock = read => literal(read),
        Kind::Invalid => ExprKind::Error,
    };
    let constructor_call = when(|state, at| state.kind(at) != Kind::Lt && state.starts_constructor_call(at))
        .then(any().checked(misplaced_constructor_call))
        .ignore_then(terms.arguments.clone());
    choice((
        when(State::starts_type_operand).ignore_then(type_operand(terms)),
        name_or_call,
        literal,
        terms.condition.clone().map(|inner| ExprKind::Parenthesized(Box::new(inner))),
        creation(terms, blocks),
        constructor_call.map(|_| ExprKind::Error),
        just(Kind::This).map(|_| ExprKind::This(None)),
        super_keyword().map(|()| ExprKind::Super(None)),
        switch(Position::Expression, terms, blocks).map(ExprKind::Switch),
    ))
    .labelled(Expected::Expression)
    .map_with(node)
    .boxed()
}

/// `T.class`, `T.this`, `T.super`, or the `T` of `T::name`.
fn type_operand(terms: &Terms) -> Rule<ExprKind> {
    type Qualified = fn(Box<Type>) -> ExprKind;
    let keyword = choice((
        just(Kind::This).to::<Qualified>(|ty| ExprKind::This(Some(ty))),
        super_keyword().to::<Qualified>(|ty| ExprKind::Super(Some(ty))),
        just(Kind::Class).to::<Qualified>(ExprKind::ClassLiteral),
    ));
    let ty = terms.simple_type.clone().checked(check_qualifier).map(Box::new);
    ty.then(just(Kind::Dot).ignore_then(keyword).or_not())
        .map(|(ty, qualified)| qualified.unwrap_or(ExprKind::Type)(ty))
        .boxed()
}

fn super_keyword() -> impl Syntax<()> {
    let member = when(|state, at| match state.kind(at) {
        Kind::Dot => state.kind(at + 1) != Kind::New,
        next => next == Kind::ColonColon,
    });
    just(Kind::Super).ignore_then(member.labelled(Expected::MemberOfSuper))
}

fn suffix(terms: &Terms, blocks: &Blocks) -> Rule<Suffix> {
    let type_args = explicit_type_arguments(terms);
    let member = when(State::may_name_member).ignore_then(name());
    let selection = choice((
        inner_creation(terms, blocks).map(Suffix::New),
        member.clone().then(terms.arguments.clone().or_not()).map(|(name, args)| match args {
            Some(args) => Suffix::Call(Vec::new(), name, args),
            None => Suffix::Field(name),
        }),
        group((type_args.clone(), name(), terms.arguments.clone()))
            .map(|(type_args, name, args)| Suffix::Call(type_args, name, args)),
    ))
    .recover_with(via_parser(missing_name().map(Suffix::Field)));
    let referred = just(Kind::New).to(None).or(member.recover_with(via_parser(missing_name())).map(Some));
    let reference = type_args.or_not().map(Option::unwrap_or_default).then(referred);
    // The statement reads `outer.super(...)`.
    let dot = when(|state, at| state.kind(at) == Kind::Dot && !state.starts_constructor_call(at + 1)).then(any());
    choice((
        dot.ignore_then(selection),
        before(Kind::LBracket).ignore_then(index(terms)).map(Suffix::Index),
        just(Kind::ColonColon).ignore_then(reference).map(|(type_args, name)| Suffix::MethodRef(type_args, name)),
        step().map(Suffix::Step),
    ))
    .boxed()
}

/// `[expression]`.
pub fn index(terms: &Terms) -> Rule<Expr> {
    enclosed(Kind::LBracket, terms.expression.clone(), broken)
}

fn attach(target: Expr, suffix: Suffix, read: &mut Match) -> Expr {
    read.deepen();
    let kind = match suffix {
        Suffix::Field(name) => ExprKind::Field { target: Box::new(target), name },
        Suffix::Call(type_args, name, args) => {
            ExprKind::Call(Box::new(Call { target: Some(target), type_args, name, args }))
        }
        Suffix::New(mut new) => {
            new.outer = Some(target);
            ExprKind::New(new)
        }
        Suffix::Index(index) => ExprKind::Index { array: Box::new(target), index: Box::new(index) },
        Suffix::MethodRef(type_args, name) => ExprKind::MethodRef(Box::new(MethodRef { target, type_args, name })),
        Suffix::Step(op) => ExprKind::Step { op, is_prefix: false, target: Box::new(target) },
    };
    node(kind, read)
}

fn literal(read: &mut Match) -> ExprKind {
    let (at, span, state) = (read.start(), read.place(), read.state());
    let is_negated = state.negated == Some(at);
    let value = match state.kind(at) {
        Kind::Number => number::value(state.spelling(at), is_negated).map_err(|fault| {
            let wanted =
                if initializes_long(state, at - usize::from(is_negated), at) { Wanted::Long } else { Wanted::Unknown };
            Box::new(fault.report(state.spelling(at), span, wanted))
        }),
        _ => quoted::value(state.token(at), &state.text),
    };
    value.map(ExprKind::Literal).unwrap_or_else(|report| {
        state.report(*report);
        ExprKind::Error
    })
}

/// Whether the tokens from `first` to `last` are the whole value in `long name = value;`.
fn initializes_long(state: &State, first: usize, last: usize) -> bool {
    first >= 3
        && (state.kind(first - 3), state.kind(first - 1)) == (Kind::Long, Kind::Eq)
        && matches!(state.kind(last + 1), Kind::Semi | Kind::Comma)
}

fn check_bare_yield(name: &Ident, read: &mut Match) {
    let at = read.start();
    if read.state().kind(at) == Kind::Yield && read.next() == Kind::LParen {
        let report = not_allowed(name.span, "a method named `yield` cannot be called by its bare name");
        read.report(report.help("write `this.yield(...)`, or put the class name before it"));
    }
}

fn check_qualifier(ty: &Type, read: &mut Match) {
    let (start, end, state) = (read.start(), read.end(), read.state());
    if state.kind(end) == Kind::Dot
        && let Some(angle) = (start..end).find(|&at| state.kind(at) == Kind::Lt)
    {
        let message = format!("a type before `.{}` cannot have type arguments", state.spelling(end + 1));
        let edits = vec![Edit::replace(state.span_of(angle..state.past_group(angle).unwrap_or(angle)), "")];
        state.report(not_allowed(ty.span, message).fix("remove the type arguments", edits));
    } else if state.kind(end) == Kind::Dot
        && let Some(at) = (start..end).find(|&at| state.kind(at) == Kind::At)
    {
        let message = format!("a type before `.{}` cannot have annotations", state.spelling(end + 1));
        state.report(not_allowed(state.span(at), message));
    }
}

fn misplaced_constructor_call(keyword: &Kind, read: &mut Match) {
    let message = format!("`{}(...)` can only be the first statement of a constructor", keyword.spelling());
    let report = Diagnostic::new(Code::BadConstructorCall, read.place(), message);
    read.report(report);
}

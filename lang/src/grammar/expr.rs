//! Operators, by precedence climbing.

use super::errors::newer_java;
use super::lambda::lambda;
use super::modifiers::modifiers;
use super::prelude::*;
use super::primary::postfix;
use super::types::{simple_type, ty};

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Level {
    Assignment,
    Conditional,
    Or,
    And,
    BitOr,
    BitXor,
    BitAnd,
    Equality,
    Relation,
    Shift,
    Sum,
    Product,
    Prefix,
}

#[derive(Clone, Copy)]
enum Infix {
    Assign(Option<BinaryOp>),
    Conditional,
    InstanceOf,
    Binary(BinaryOp),
}

pub fn expression(input: &mut Input) -> Parsed<Expr> {
    climb(input, Level::Assignment)
}

/// `(expression)`, without a node for the parentheses.
pub fn condition(input: &mut Input) -> Parsed<Expr> {
    input.parse(enclosed(Kind::LParen, custom(expression), broken))
}

pub fn arguments(input: &mut Input) -> Parsed<Vec<Expr>> {
    input.parse(parenthesized_list(custom(expression)))
}

pub fn broken(span: Span) -> Expr {
    Expr { kind: ExprKind::Error, span }
}

/// Parses an expression whose operators bind at least as tightly as `least`.
fn climb(input: &mut Input, least: Level) -> Parsed<Expr> {
    nested(input, |input| {
        let start = input.at();
        let mut left = prefixed(input)?;
        while let Some((operator, tokens)) = infix(input.state()).filter(|(operator, _)| operator.levels().0 >= least) {
            let at = input.at();
            input.skip_to(at + tokens);
            let op_span = input.since(at);
            deepen(input)?;
            let kind = operation(input, left, operator, op_span)?;
            left = Expr { kind, span: input.since(start) };
        }
        Ok(left)
    })
}

/// Parses what follows an infix operator.
fn operation(input: &mut Input, left: Expr, operator: Infix, op_span: Span) -> Parsed<ExprKind> {
    let right = custom(move |input: &mut Input| climb(input, operator.levels().1)).map(Box::new);
    Ok(match operator {
        Infix::Binary(op) => ExprKind::Binary { op, op_span, left: Box::new(left), right: input.parse(right)? },
        Infix::Assign(op) => ExprKind::Assign { op, target: Box::new(left), value: input.parse(right)? },
        Infix::Conditional => {
            let (then, otherwise) =
                input.parse(custom(expression).map(Box::new).then_ignore(expect(Kind::Colon)).then(right))?;
            ExprKind::Conditional { condition: Box::new(left), then, otherwise }
        }
        Infix::InstanceOf => instance_of(input, left)?,
    })
}

fn instance_of(input: &mut Input, operand: Expr) -> Parsed<ExprKind> {
    let (modifiers, ty) = input.parse(custom(modifiers).then(custom(simple_type)))?;
    let at = input.at();
    if input.kind() == Kind::LParen
        && let Some(end) = input.state().past_group(at)
    {
        input.skip_to(end);
        let span = ty.span.to(input.since(at));
        input.report(newer_java(span, "record patterns").help("bind the record to a name, and call its accessors"));
    }
    let binding = if input.kind().is_name() || !modifiers.keywords.is_empty() { Some(name(input)?) } else { None };
    Ok(ExprKind::InstanceOf(Box::new(InstanceOf { operand, modifiers, ty, binding })))
}

fn prefixed(input: &mut Input) -> Parsed<Expr> {
    let start = input.at();
    let operand = custom(|input: &mut Input| climb(input, Level::Prefix)).map(Box::new);
    let kind = match input.kind() {
        token @ (Kind::Plus | Kind::Minus | Kind::Bang | Kind::Tilde) => {
            let op = match token {
                Kind::Plus => UnaryOp::Plus,
                Kind::Minus => UnaryOp::Minus,
                Kind::Bang => UnaryOp::Not,
                _ => UnaryOp::Complement,
            };
            input.state().negated = (op == UnaryOp::Minus).then_some(start + 1);
            ExprKind::Unary { op, operand: input.parse(expect(token).ignore_then(operand))? }
        }
        token @ (Kind::PlusPlus | Kind::MinusMinus) => ExprKind::Step {
            op: step(token),
            is_prefix: true,
            target: input.parse(expect(token).ignore_then(operand))?,
        },
        token if (token.is_name() || token == Kind::LParen) && input.state().starts_lambda() => lambda(input)?,
        Kind::LParen if input.state().starts_cast() => {
            let target = custom(ty).map(Box::new).delimited_by(expect(Kind::LParen), expect(Kind::RParen));
            input.parse(target.then(operand).map(|(ty, operand)| ExprKind::Cast { ty, operand }))?
        }
        _ => return postfix(input),
    };
    Ok(Expr { kind, span: input.since(start) })
}

/// What `++` or `--` does.
pub fn step(token: Kind) -> BinaryOp {
    if token == Kind::PlusPlus { BinaryOp::Add } else { BinaryOp::Sub }
}

/// The operator that comes next, and how many tokens it takes.
#[inline]
fn infix(state: &State) -> Option<(Infix, usize)> {
    use BinaryOp::*;
    let operator = match state.kind(state.at) {
        Kind::Gt => return Some(closing_angles(state)),
        Kind::Question => Infix::Conditional,
        Kind::Instanceof => Infix::InstanceOf,
        Kind::Eq => Infix::Assign(None),
        Kind::PlusEq => Infix::Assign(Some(Add)),
        Kind::MinusEq => Infix::Assign(Some(Sub)),
        Kind::StarEq => Infix::Assign(Some(Mul)),
        Kind::SlashEq => Infix::Assign(Some(Div)),
        Kind::PercentEq => Infix::Assign(Some(Rem)),
        Kind::AmpEq => Infix::Assign(Some(BitAnd)),
        Kind::BarEq => Infix::Assign(Some(BitOr)),
        Kind::CaretEq => Infix::Assign(Some(BitXor)),
        Kind::ShlEq => Infix::Assign(Some(Shl)),
        Kind::Plus => Infix::Binary(Add),
        Kind::Minus => Infix::Binary(Sub),
        Kind::Star => Infix::Binary(Mul),
        Kind::Slash => Infix::Binary(Div),
        Kind::Percent => Infix::Binary(Rem),
        Kind::Shl => Infix::Binary(Shl),
        Kind::Lt => Infix::Binary(Lt),
        Kind::LtEq => Infix::Binary(Le),
        Kind::EqEq => Infix::Binary(Eq),
        Kind::BangEq => Infix::Binary(Ne),
        Kind::Amp => Infix::Binary(BitAnd),
        Kind::Caret => Infix::Binary(BitXor),
        Kind::Bar => Infix::Binary(BitOr),
        Kind::AmpAmp => Infix::Binary(And),
        Kind::BarBar => Infix::Binary(Or),
        _ => return None,
    };
    Some((operator, 1))
}

/// Joins `>` with the `>` and `=` that touch it.
fn closing_angles(state: &State) -> (Infix, usize) {
    let touches = |offset: usize, kind| state.kind(state.at + offset) == kind && state.is_joined(state.at + offset);
    let angles = 1 + (1..3).take_while(|&offset| touches(offset, Kind::Gt)).count();
    let op = [BinaryOp::Gt, BinaryOp::Shr, BinaryOp::UShr][angles - 1];
    match (touches(angles, Kind::Eq), op) {
        (false, _) => (Infix::Binary(op), angles),
        (true, BinaryOp::Gt) => (Infix::Binary(BinaryOp::Ge), 2),
        (true, _) => (Infix::Assign(Some(op)), angles + 1),
    }
}

impl Infix {
    /// The operator's own level, and the loosest that its right operand may have.
    fn levels(self) -> (Level, Level) {
        use BinaryOp::*;
        match self {
            Infix::Assign(_) => (Level::Assignment, Level::Assignment),
            Infix::Conditional => (Level::Conditional, Level::Conditional),
            Infix::Binary(Or) => (Level::Or, Level::And),
            Infix::Binary(And) => (Level::And, Level::BitOr),
            Infix::Binary(BitOr) => (Level::BitOr, Level::BitXor),
            Infix::Binary(BitXor) => (Level::BitXor, Level::BitAnd),
            Infix::Binary(BitAnd) => (Level::BitAnd, Level::Equality),
            Infix::Binary(Eq | Ne) => (Level::Equality, Level::Relation),
            Infix::Binary(Lt | Le | Gt | Ge) | Infix::InstanceOf => (Level::Relation, Level::Shift),
            Infix::Binary(Shl | Shr | UShr) => (Level::Shift, Level::Sum),
            Infix::Binary(Add | Sub) => (Level::Sum, Level::Product),
            Infix::Binary(Mul | Div | Rem) => (Level::Product, Level::Prefix),
        }
    }
}

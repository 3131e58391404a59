//! Operators, casts and `instanceof`.

use super::lambda::lambda;
use super::pattern::{pattern, starts_joined_pattern, starts_tested_pattern};
use super::prelude::*;
use super::primary::postfix_expression;
use crate::limits::MAX_DEPTH;
use BinaryOp::*;
use chumsky::pratt::{Operator, infix, left, postfix};

/// Operators carry the height of their operands along, for the limit on depth.
type Operand = Measured<Expr>;

pub fn expression(terms: &Terms, blocks: &Blocks) -> Rule<Expr> {
    let operand = postfix_expression(terms, blocks);
    let conditional = recursive(|conditional| {
        let otherwise = just(Kind::Colon).ignore_then(conditional.map(|operand: Operand| operand.tree));
        let otherwise = otherwise.or(after_gap().map_with(|(), read| broken(read.place())));
        let branches = just(Kind::Question).ignore_then(terms.expression.clone().measured()).then(otherwise.measured());
        unary(&operand, terms, blocks).pratt((
            binary(10, select! { Kind::Star => Mul, Kind::Slash => Div, Kind::Percent => Rem }),
            binary(9, select! { Kind::Plus => Add, Kind::Minus => Sub }),
            binary(8, just(Kind::Shl).to(Shl).or(angles(&[(">>", Shr), (">>>", UShr)]))),
            binary(7, select! { Kind::Lt => Lt, Kind::LtEq => Le }.or(angles(&[(">", Gt), (">=", Ge)]))),
            // A postfix operator binds more tightly than an infix one with the same number.
            postfix(6, just(Kind::Instanceof).ignore_then(tested(terms)), instance_of),
            binary(6, select! { Kind::EqEq => Eq, Kind::BangEq => Ne }),
            binary(5, just(Kind::Amp).to(BitAnd)),
            binary(4, just(Kind::Caret).to(BitXor)),
            binary(3, just(Kind::Bar).to(BitOr)),
            binary(2, just(Kind::AmpAmp).to(And)),
            binary(1, just(Kind::BarBar).to(Or)),
            postfix(0, branches, choose),
        ))
    });
    let compound = select! {
        Kind::PlusEq => Add, Kind::MinusEq => Sub, Kind::StarEq => Mul, Kind::SlashEq => Div, Kind::PercentEq => Rem,
        Kind::AmpEq => BitAnd, Kind::BarEq => BitOr, Kind::CaretEq => BitXor, Kind::ShlEq => Shl,
    };
    let assigns = just(Kind::Eq).to(None).or(compound.or(angles(&[(">>=", Shr), (">>>=", UShr)])).map(Some));
    let assignment = assigns.then(terms.expression.clone().measured());
    let any_form = conditional.foldl_with(assignment.or_not(), assign).map(|operand| operand.tree);
    // A short cut: most expressions have no operator, and `pratt` would try each in turn.
    when(State::is_lone_operand).ignore_then(operand.nested()).or(any_form).boxed()
}

/// Prefix operators recurse here rather than in `pratt`, which would not count their depth.
fn unary(postfix: &Rule<Expr>, terms: &Terms, blocks: &Blocks) -> impl Syntax<Operand> + use<> {
    recursive(|unary| {
        let operand = unary.map(|operand: Operand| Box::new(operand.tree));
        let sign = select! {
            Kind::Plus => UnaryOp::Plus,
            Kind::Minus = read => negate(read),
            Kind::Bang => UnaryOp::Not,
            Kind::Tilde => UnaryOp::Complement,
        };
        let cast = when(State::starts_cast)
            .ignore_then(terms.ty.clone().map(Box::new).delimited_by(just(Kind::LParen), just(Kind::RParen)));
        let prefixed = choice((
            sign.then(operand.clone()).map(|(op, operand)| ExprKind::Unary { op, operand }),
            step().then(operand.clone()).map(|(op, target)| ExprKind::Step { op, is_prefix: true, target }),
            cast.then(operand).map(|(ty, operand)| ExprKind::Cast { ty, operand }),
            lambda(terms, blocks),
        ));
        prefixed.map_with(node).or(postfix.clone()).measured()
    })
}

/// `++` or `--`.
pub fn step() -> impl Syntax<BinaryOp> {
    select! { Kind::PlusPlus => Add, Kind::MinusMinus => Sub }
}

/// One of these operators, which are made of `>` and the `>` and `=` that touch it.
fn angles(operators: &'static [(&str, BinaryOp)]) -> impl Syntax<BinaryOp> {
    joined_signs(move |state, at| {
        let written = state.joined_angles(at)?;
        operators.iter().find(|&&(spelling, _)| spelling == written).map(|&(_, op)| (op, written.len()))
    })
}

fn tested(terms: &Terms) -> Rule<Tested> {
    let pattern = choice((
        when(starts_tested_pattern).ignore_then(pattern(&terms.simple_type, terms)),
        when(starts_joined_pattern).ignore_then(pattern(&terms.ty, terms)),
    ));
    pattern.map(Tested::Pattern).or(terms.simple_type.clone().map(Tested::Type)).boxed()
}

fn binary(precedence: u16, operator: impl Syntax<BinaryOp>) -> impl Operator<'static, Input, Operand, Extra> + Clone {
    infix(left(precedence), operator.placed(), combine)
}

fn combine(mut left: Operand, (op, op_span): (BinaryOp, Span), right: Operand, read: &mut Match) -> Operand {
    if op == Add && left.height >= MAX_DEPTH / 2 && append_text(&mut left.tree, &right.tree) {
        return left;
    }
    let kind = ExprKind::Binary { op, op_span, left: Box::new(left.tree), right: Box::new(right.tree) };
    above(left.height.max(right.height), kind, read)
}

/// Turns `sum + "a"` and `"b"` into `sum + "ab"`, so that a generated text of very many pieces does not get too deep.
fn append_text(sum: &mut Expr, piece: &Expr) -> bool {
    const LONGEST: usize = 1 << 12;
    let ExprKind::Binary { op: Add, right: last, .. } = &mut sum.kind else { return false };
    let (ExprKind::Literal(Literal::String(text)), ExprKind::Literal(Literal::String(more))) =
        (&mut last.kind, &piece.kind)
    else {
        return false;
    };
    if text.len() > LONGEST {
        return false;
    }
    *text = text.iter().chain(more.iter()).copied().collect();
    (last.span.end, sum.span.end) = (piece.span.end, piece.span.end);
    true
}

fn instance_of(operand: Operand, tested: Tested, read: &mut Match) -> Operand {
    let test = InstanceOf { operand: operand.tree, tested };
    above(operand.height, ExprKind::InstanceOf(Box::new(test)), read)
}

fn choose(condition: Operand, (then, otherwise): (Operand, Operand), read: &mut Match) -> Operand {
    // A branch was measured with this node's level.
    let height = condition.height.max(then.height.max(otherwise.height) - 1);
    let [condition, then, otherwise] = [condition, then, otherwise].map(|operand| Box::new(operand.tree));
    above(height, ExprKind::Conditional { condition, then, otherwise }, read)
}

fn assign(target: Operand, (op, value): (Option<BinaryOp>, Operand), read: &mut Match) -> Operand {
    let kind = ExprKind::Assign { op, target: Box::new(target.tree), value: Box::new(value.tree) };
    above(target.height.max(value.height - 1), kind, read)
}

/// A node whose tallest child has this height.
fn above(height: usize, kind: ExprKind, read: &mut Match) -> Operand {
    let end = read.end();
    read.state().grow(height + 1, end);
    Measured { tree: node(kind, read), height: height + 1 }
}

/// The least `int` and `long` can only be written straight after a minus.
fn negate(read: &mut Match) -> UnaryOp {
    read.state().negated = Some(read.end());
    UnaryOp::Minus
}

pub fn node(kind: ExprKind, read: &mut Match) -> Expr {
    Expr { kind, span: read.place() }
}

pub fn broken(span: Span) -> Expr {
    Expr { kind: ExprKind::Error, span }
}

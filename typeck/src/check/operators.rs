//! Unary and binary operators, with numeric promotion and constant folding.

use super::Checker;
use crate::Known;
use crate::calculus::{Primitive, TypeId};
use crate::fault::ValueFault;
use crate::tree::{BinaryOp, Constant, Expr, ExprKind, UnaryOp};
use jl5_lang::{Span, ast};

fn is_numeric(primitive: Primitive) -> bool {
    primitive != Primitive::Boolean
}

fn is_integral(primitive: Primitive) -> bool {
    is_numeric(primitive) && primitive <= Primitive::Long
}

fn promoted(primitive: Primitive) -> Primitive {
    if is_numeric(primitive) { primitive.max(Primitive::Int) } else { primitive }
}

impl Checker<'_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: &ast::Expr, span: Span) -> Expr {
        let operand = self.value(operand);
        let applies = |&primitive: &Primitive| match op {
            UnaryOp::Not => !is_numeric(primitive),
            UnaryOp::Complement => is_integral(primitive),
            UnaryOp::Plus | UnaryOp::Minus => is_numeric(primitive),
        };
        let Some(primitive) = self.decls.operand_primitive(operand.ty).filter(applies).map(promoted) else {
            return self.refuse_operands(op.symbol(), span, &[&operand]);
        };
        let operand = Box::new(self.converted(operand, primitive));
        let folded = operand.constant().and_then(|constant| constant.unary(op));
        Expr::new(
            folded.map_or(ExprKind::Unary { op, operand }, ExprKind::Constant),
            TypeId::primitive(primitive),
            span,
        )
    }

    pub(super) fn binary(
        &mut self,
        op: BinaryOp,
        op_span: Span,
        left: &ast::Expr,
        right: &ast::Expr,
        span: Span,
    ) -> Expr {
        let left = self.value(left);
        let right = match op {
            BinaryOp::And | BinaryOp::Or => self.assuming(&left, op == BinaryOp::And, |checker| checker.value(right)),
            _ => self.value(right),
        };
        if matches!(op, BinaryOp::And | BinaryOp::Or) {
            self.refuse_rival_bindings(&left, &right, op == BinaryOp::Or);
        }
        Expr { span, ..self.apply_operator(op, op_span, left, right) }
    }

    pub(super) fn apply_operator(&mut self, op: BinaryOp, op_span: Span, left: Expr, right: Expr) -> Expr {
        use BinaryOp::{
            Add, And, BitAnd, BitOr, BitXor, Div, Eq, Ge, Gt, Le, Lt, Mul, Ne, Or, Rem, Shl, Shr, Sub, UShr,
        };
        if op == Add && (self.decls.is_string(left.ty) || self.decls.is_string(right.ty)) {
            return self.concatenate(left, right);
        }
        if matches!(op, Eq | Ne) && left.ty.is_reference() && right.ty.is_reference() {
            if !self.decls.can_overlap(left.ty, right.ty) {
                self.fault(op_span, ValueFault::NeverSame([(left.span, left.ty), (right.span, right.ty)]));
            }
            return fold(op, left, right, TypeId::BOOLEAN);
        }
        let operands = self.decls.operand_primitive(left.ty).zip(self.decls.operand_primitive(right.ty)).filter(
            |&(a, b)| match op {
                Add | Sub | Mul | Div | Rem | Lt | Le | Gt | Ge => is_numeric(a) && is_numeric(b),
                Shl | Shr | UShr => is_integral(a) && is_integral(b),
                Eq | Ne => is_numeric(a) == is_numeric(b),
                BitAnd | BitOr | BitXor => (is_integral(a) && is_integral(b)) || !(is_numeric(a) || is_numeric(b)),
                And | Or => !is_numeric(a) && !is_numeric(b),
            },
        );
        let is_test = matches!(op, Lt | Le | Gt | Ge | Eq | Ne | And | Or);
        let Some((a, b)) = operands.map(|(a, b)| (promoted(a), promoted(b))) else {
            self.refuse_operands(op.symbol(), op_span, &[&left, &right]);
            // Keeping the operands keeps their pattern variables in scope.
            return fold(op, left, right, TypeId::ERROR);
        };
        let (a, b) = if matches!(op, Shl | Shr | UShr) { (a, b) } else { (a.max(b), a.max(b)) };
        let (left, right) = (self.converted(left, a), self.converted(right, b));
        fold(op, left, right, if is_test { TypeId::BOOLEAN } else { TypeId::primitive(a) })
    }

    pub(super) fn refuse_operands(&mut self, symbol: &'static str, span: Span, operands: &[&Expr]) -> Expr {
        if operands.iter().any(|operand| operand.ty == TypeId::ERROR) {
            self.leave_hole();
            return Expr::error(span);
        }
        let operands = operands.iter().map(|operand| (operand.span, operand.ty)).collect();
        self.refuse_expr(span, ValueFault::Operands { symbol, operands })
    }

    fn concatenate(&mut self, left: Expr, right: Expr) -> Expr {
        let (ty, span) = (self.decls.known_type(Known::String), left.span.to(right.span));
        let text = |operand: &Expr| Some(operand.constant()?.text(operand.ty == TypeId::primitive(Primitive::Char)));
        let kind = match (right.constant().and_then(|_| text(&left)), left) {
            (Some(start), _) if start.len() < MAX_CONSTANT_LENGTH => ExprKind::Constant(Constant::String(
                start.into_iter().chain(text(&right).unwrap_or_default()).collect(),
            )),
            (_, Expr { kind: ExprKind::Concat(mut parts), .. }) => {
                parts.push(right);
                ExprKind::Concat(parts)
            }
            (_, left) => ExprKind::Concat(vec![left, right]),
        };
        Expr::new(kind, ty, span)
    }
}

/// Longer strings are joined at run time, so that constants that double each other cannot fill the
/// compiler's memory. Java allows a constant far less.
const MAX_CONSTANT_LENGTH: usize = 1 << 17;

fn fold(op: BinaryOp, left: Expr, right: Expr, ty: TypeId) -> Expr {
    let span = left.span.to(right.span);
    let folded =
        left.constant().zip(right.constant()).filter(|_| ty != TypeId::ERROR).and_then(|(a, b)| a.binary(op, b));
    Expr::new(
        folded
            .map_or_else(|| ExprKind::Binary { op, left: Box::new(left), right: Box::new(right) }, ExprKind::Constant),
        ty,
        span,
    )
}

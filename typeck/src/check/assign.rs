//! Assignment, compound assignment, `++` and `--`.

use super::Checker;
use super::names::Use;
use crate::calculus::{Primitive, TypeId};
use crate::fault::{ExprFault, Target, Unchecked, ValueFault};
use crate::tree::{BinaryOp, Constant, Expr, ExprKind};
use jl5_lang::{Span, ast};

impl Checker<'_> {
    pub(super) fn assign(&mut self, target: &ast::Expr, value: &ast::Expr, span: Span) -> Expr {
        let target = self.assignee(target, Use::Write);
        let declared_at = match target.kind {
            ExprKind::Local(local) => Some(self.decls.local(local).span),
            ExprKind::Field { field, .. } => self.decls.field_type_span(field),
            _ => None,
        };
        let value = self.check(value, Target { ty: target.ty, declared_at });
        let ty = self.capture_at(span, target.ty);
        Expr::new(ExprKind::Assign { target: Box::new(target), value: Box::new(value) }, ty, span)
    }

    pub(super) fn compound_assign(&mut self, op: BinaryOp, target: &ast::Expr, value: &ast::Expr, span: Span) -> Expr {
        let (target, value) = (self.assignee(target, Use::Read), self.value(value));
        let (old, value_span) = (Expr::new(ExprKind::Operand, target.ty, target.span), value.span);
        let result = self.apply_operator(op, span, old, value);
        let (found, ty) = (result.ty, target.ty);
        match self.cast_value(result, target.ty) {
            Ok(result) => {
                let is_narrowed = found.is_reference() && !self.decls.types.is_subtype(found, target.ty);
                if is_narrowed && !self.env.is_quiet {
                    self.fault(span, Unchecked::Store { found, wanted: target.ty });
                }
                Expr::new(
                    ExprKind::Update { value: Box::new(result), yields_old: false, target: Box::new(target) },
                    ty,
                    span,
                )
            }
            Err(_) => {
                self.fault(value_span, ValueFault::Update { found, wanted: target.ty });
                Expr::error(span)
            }
        }
    }

    pub(super) fn step(&mut self, op: BinaryOp, is_prefix: bool, target: &ast::Expr, span: Span) -> Expr {
        let target = self.assignee(target, Use::Read);
        let Some(primitive) = self.decls.unboxed(target.ty).filter(|&primitive| primitive != Primitive::Boolean) else {
            return self.refuse_operands(if op == BinaryOp::Add { "++" } else { "--" }, span, &[&target]);
        };
        let old = Expr::new(ExprKind::Operand, target.ty, target.span);
        let result =
            self.apply_operator(op, span, old, Expr::new(ExprKind::Constant(Constant::Int(1)), TypeId::INT, span));
        let result = self.to_primitive(result, primitive);
        let result = if target.ty.is_reference() { self.box_value(result) } else { result };
        let (ty, value) = (target.ty, Box::new(result));
        Expr::new(ExprKind::Update { target: Box::new(target), value, yields_old: !is_prefix }, ty, span)
    }

    fn assignee(&mut self, target: &ast::Expr, usage: Use) -> Expr {
        let variable = self.variable(target, usage);
        match variable.kind {
            ExprKind::Local(_) | ExprKind::Field { .. } | ExprKind::Index { .. } => variable,
            _ if variable.ty == TypeId::ERROR => variable,
            ExprKind::ArrayLength(_) => self.refuse_expr(variable.span, ExprFault::LengthAssigned),
            _ => self.refuse_expr(variable.span, ExprFault::ValueAssigned),
        }
    }
}

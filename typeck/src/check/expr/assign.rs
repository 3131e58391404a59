//! Assignment, compound assignment, `++` and `--`.

use crate::Program;
use crate::calculus::{Primitive, TypeId};
use crate::check::poly::Target;
use crate::symbols::FieldSource;
use crate::tree::{BinaryOp, Constant, Expr, ExprKind};
use jl5_lang::{Code, Diagnostic, Span, ast};

impl Program {
    pub(super) fn assign(&mut self, target: &ast::Expr, value: &ast::Expr, span: Span) -> Expr {
        let target = self.assignee(target, true);
        let declared_at = match target.kind {
            ExprKind::Local(local) => Some(self.local(local).span),
            ExprKind::Field { field, .. } => match &self.field(field).source {
                FieldSource::Written(decl) => Some(decl.ty.span),
                _ => None,
            },
            _ => None,
        };
        let value = self.check(value, Target { ty: target.ty, declared_at });
        let ty = self.capture_at(span, target.ty);
        Expr::new(ExprKind::Assign { target: Box::new(target), value: Box::new(value) }, ty, span)
    }

    pub(super) fn compound_assign(&mut self, op: BinaryOp, target: &ast::Expr, value: &ast::Expr, span: Span) -> Expr {
        let (target, value) = (self.assignee(target, false), self.value(value));
        let (old, value_span) = (Expr::new(ExprKind::Operand, target.ty, target.span), value.span);
        let result = self.apply_operator(op, span, old, value);
        let found = result.ty;
        match self.cast_value(result, target.ty) {
            Ok(result) => {
                let is_narrowed = found.is_reference() && !self.types.is_subtype(found, target.ty);
                if is_narrowed && !self.env.is_quiet {
                    let (found, wanted) = (self.spell(found), self.spell(target.ty));
                    let message = format!("unchecked store of a `{found}` in a variable of type `{wanted}`");
                    let diagnostic = Diagnostic::new(Code::Unchecked, span, message)
                        .here("this casts its result, and nothing can test that cast")
                        .note("`=` would refuse to store the same value");
                    self.report(diagnostic);
                }
                update(target, result, false, span)
            }
            Err(_) => {
                self.report_update_mismatch(value_span, found, Target::of(target.ty));
                Expr::error(span)
            }
        }
    }

    pub(super) fn step(&mut self, op: BinaryOp, is_prefix: bool, target: &ast::Expr, span: Span) -> Expr {
        let target = self.assignee(target, false);
        let Some(primitive) = self.unboxed(target.ty).filter(|&primitive| primitive != Primitive::Boolean) else {
            return self.refuse_operands(if op == BinaryOp::Add { "++" } else { "--" }, span, &[&target]);
        };
        let old = Expr::new(ExprKind::Operand, target.ty, target.span);
        let result =
            self.apply_operator(op, span, old, Expr::new(ExprKind::Constant(Constant::Int(1)), TypeId::INT, span));
        let result = self.to_primitive(result, primitive);
        let result = if target.ty.is_reference() { self.box_value(result) } else { result };
        update(target, result, !is_prefix, span)
    }

    fn assignee(&mut self, target: &ast::Expr, is_assigned_only: bool) -> Expr {
        let variable = self.variable(target, is_assigned_only);
        let why = match variable.kind {
            ExprKind::Local(_) | ExprKind::Field { .. } | ExprKind::Index { .. } => return variable,
            _ if variable.ty == TypeId::ERROR => return variable,
            ExprKind::ArrayLength(_) => "the length of an array is fixed",
            _ => "this is a value, not a variable",
        };
        self.refuse_expr(Diagnostic::new(Code::NotAssignable, variable.span, "this cannot be assigned to").here(why))
    }
}

fn update(target: Expr, value: Expr, yields_old: bool, span: Span) -> Expr {
    let ty = target.ty;
    Expr::new(ExprKind::Update { target: Box::new(target), value: Box::new(value), yields_old }, ty, span)
}

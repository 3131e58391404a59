//! Assignment, compound assignment, `++` and `--`.

use super::names::Use;
use super::place::unparenthesized;
use super::{Checker, Returns};
use crate::calculus::{Primitive, TypeId};
use crate::env::Entry;
use crate::fault::{ExprFault, Target, Unchecked, ValueFault};
use crate::symbols::FieldSource;
use crate::tables::Meant;
use crate::tree::{BinaryOp, Constant, Expr, ExprKind};
use jl5_lang::{Span, ast};

impl Checker<'_> {
    pub(super) fn assign(&mut self, target: &ast::Expr, value: &ast::Expr, span: Span) -> Expr {
        let target = self.early_field(target).unwrap_or_else(|| self.assignee(target, Use::Write));
        let declared_at = match target.kind {
            ExprKind::Local(local) => Some(self.decls.local(local).span),
            ExprKind::Field { field, .. } => self.decls.field_type_span(field),
            _ => None,
        };
        self.assigned.extend(declared_at.filter(|_| matches!(target.kind, ExprKind::Local(_))));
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
        let result = self.converted(result, primitive);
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

    /// The field that `name` or `this.name` means, if a constructor may assign it before its object exists.
    fn early_field(&mut self, target: &ast::Expr) -> Option<Expr> {
        let class = self.env.class.filter(|_| matches!(self.frame.returns, Returns::InPrologue))?;
        let name = match &target.kind {
            ast::ExprKind::Parenthesized(inner) => return self.early_field(inner),
            ast::ExprKind::Name(name) => {
                let is_local = |entry: &Entry| matches!(entry, Entry::Local(declared, _) if *declared == name.name);
                Some(name).filter(|_| !self.env.entries_in_class(&name.name).any(is_local))?
            }
            ast::ExprKind::Field { target, name } => {
                let ast::ExprKind::This(qualifier) = &unparenthesized(target).kind else { return None };
                let named = qualifier.as_ref().map_or(Some(class), |it| self.decls.resolve_class_name(it, &self.env));
                Some(name).filter(|_| named == Some(class))?
            }
            _ => return None,
        };
        let field = self.decls.members(class).field(&name.name).filter(|&field| {
            let field = self.decls.field(field);
            !field.flags.is_static() && matches!(&field.source, FieldSource::Written(decl) if decl.init.is_none())
        })?;
        self.note_meaning(name.span, Meant::Field(field));
        let kind = ExprKind::Field { target: Some(Box::new(self.this(class, name.span))), field, is_simple: true };
        Some(Expr::new(kind, self.decls.field_type(field), target.span))
    }
}

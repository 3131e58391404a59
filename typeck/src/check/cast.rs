//! Casts and type tests: which can succeed, and which erasure leaves unchecked.

use super::Checker;
use super::convert::{convert, widens};
use super::poly::Poly;
use crate::calculus::{Primitive, TypeId};
use crate::fault::{Target, Unchecked, ValueFault};
use crate::symbols::LocalKind;
use crate::tree::{Conversion, Expr, ExprKind};
use jl5_lang::{Span, ast};

impl Checker<'_> {
    pub(super) fn cast(&mut self, written: &ast::Type, operand: &ast::Expr, span: Span) -> Expr {
        let ty = self.decls.resolve_value_type(written, &self.env);
        let poly = self.poly(operand);
        let target = has_function(&poly).then_some(Target::declared(ty, written.span));
        let operand = self.settle(poly, target);
        let operand = self.require_value(operand);
        let found = operand.ty;
        let cast = self.cast_value(operand, ty).unwrap_or_else(|operand| {
            self.fault(operand.span, ValueFault::ImpossibleCast { found, wanted: ty });
            Expr::new(ExprKind::Error, ty, span)
        });
        if !self.env.is_quiet
            && matches!(cast.kind, ExprKind::Convert { conversion: Conversion::Cast, .. })
            && !self.decls.is_checked_cast(found, ty)
        {
            self.fault(span, Unchecked::Cast { found, wanted: ty });
        }
        Expr::new(cast.kind, self.capture_at(span, ty), span)
    }

    pub(super) fn instance_of(&mut self, test: &ast::InstanceOf, span: Span) -> Expr {
        let operand = self.value(&test.operand);
        let tested = self.decls.resolve_reference(&test.ty, &self.env);
        let (found, is_broken) =
            (operand.ty, self.decls.types.has_error(operand.ty) || self.decls.types.has_error(tested));
        if !found.is_reference() {
            self.fault(operand.span, ValueFault::PrimitiveTested(found));
        } else if !self.decls.can_overlap(found, tested) {
            self.fault(operand.span, ValueFault::ImpossibleTest { found, wanted: tested });
        } else if !is_broken && !self.decls.is_checked_cast(found, tested) {
            self.fault(operand.span, ValueFault::Untestable { found, tested, written: test.ty.span });
        } else if !is_broken
            && test.binding.is_some()
            && found != TypeId::NULL
            && self.decls.types.is_subtype(found, tested)
        {
            self.fault(span, ValueFault::NeedlessPattern(tested));
        }
        self.frame.has_patterns |= test.binding.is_some();
        let binding = test.binding.as_ref().map(|name| {
            self.in_scope(|checker| {
                checker.declare_local(name, &test.modifiers, (tested, Some(test.ty.span)), LocalKind::Binding)
            })
        });
        Expr::new(ExprKind::InstanceOf { operand: Box::new(operand), tested, binding }, TypeId::BOOLEAN, span)
    }

    /// Casts a value, or hands it back if no cast exists.
    pub(super) fn cast_value(&mut self, operand: Expr, to: TypeId) -> Result<Expr, Box<Expr>> {
        let from = operand.ty;
        let is_allowed = match (from.as_primitive(), to.as_primitive()) {
            _ if from == TypeId::ERROR || to == TypeId::ERROR => {
                return Ok(Expr::new(ExprKind::Error, to, operand.span));
            }
            (Some(from), Some(to)) => (from == Primitive::Boolean) == (to == Primitive::Boolean),
            (None, Some(primitive)) => match self.decls.unboxed(from) {
                Some(unboxed) if widens(unboxed, primitive) => return Ok(self.to_primitive(operand, primitive)),
                Some(_) => false,
                None => {
                    let wrapper = self.decls.boxed(to);
                    if from != TypeId::NULL && self.decls.can_overlap(from, wrapper) {
                        return Ok(self.to_primitive(convert(Conversion::Cast, operand, wrapper), primitive));
                    }
                    false
                }
            },
            (Some(_), None) => {
                let wrapper = self.decls.boxed(from);
                self.decls.types.is_subtype(wrapper, to)
            }
            (None, None) if from == to && operand.constant().is_some() => return Ok(operand),
            (None, None) => self.decls.can_overlap(from, to),
        };
        match is_allowed {
            false => Err(Box::new(operand)),
            true if to.is_reference() => Ok(convert(Conversion::Cast, self.box_value(operand), to)),
            true => Ok(convert(Conversion::Primitive, operand, to)),
        }
    }
}

/// A cast is a target for lambdas and method references only.
fn has_function(poly: &Poly) -> bool {
    match poly {
        Poly::Function(_) => true,
        Poly::Choice(choice) => choice.results.iter().any(has_function),
        Poly::Done(_) | Poly::Call(_) => false,
    }
}

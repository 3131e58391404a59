//! Casts: which can succeed, and which erasure leaves unchecked.

use super::Checker;
use super::convert::convert;
use super::poly::Poly;
use crate::calculus::{Primitive, TypeId};
use crate::fault::{Target, Unchecked, ValueFault};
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

    /// Casts a value, or hands it back if no cast exists.
    pub(super) fn cast_value(&mut self, operand: Expr, to: TypeId) -> Result<Expr, Box<Expr>> {
        let from = operand.ty;
        let is_allowed = match (from.as_primitive(), to.as_primitive()) {
            _ if from == TypeId::ERROR || to == TypeId::ERROR => {
                return Ok(Expr::new(ExprKind::Error, to, operand.span));
            }
            (Some(from), Some(to)) => (from == Primitive::Boolean) == (to == Primitive::Boolean),
            (None, Some(to)) if self.decls.operand_primitive(from).is_some_and(|from| from.widens_to(to)) => {
                return Ok(self.converted(operand, to));
            }
            (None, Some(primitive)) => match self.decls.unboxed(from) {
                Some(_) => false,
                None => {
                    let wrapper = self.decls.boxed(to);
                    if from != TypeId::NULL && self.decls.can_overlap(from, wrapper) {
                        return Ok(self.converted(convert(Conversion::Cast, operand, wrapper), primitive));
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

//! Casts and type tests: which can succeed, and which erasure leaves unchecked.

use super::convert::{convert, widens};
use super::poly::{Poly, Target};
use crate::Program;
use crate::calculus::{Primitive, TypeId};
use crate::symbols::LocalKind;
use crate::tree::{Conversion, Expr, ExprKind};
use jl5_lang::{Code, Diagnostic, Span, ast};

impl Program {
    pub(super) fn cast(&mut self, written: &ast::Type, operand: &ast::Expr, span: Span) -> Expr {
        let ty = self.resolve_value_type(written, &self.env.clone());
        let poly = self.poly(operand);
        let target = has_function(&poly).then_some(Target::declared(ty, written.span));
        let operand = self.settle(poly, target);
        let operand = self.require_value(operand);
        let found = operand.ty;
        let cast = self.cast_value(operand, ty).unwrap_or_else(|operand| {
            self.report_impossible(operand.span, found, ty, "cast to");
            Expr::new(ExprKind::Error, ty, span)
        });
        if !self.env.is_quiet
            && matches!(cast.kind, ExprKind::Convert { conversion: Conversion::Cast, .. })
            && !self.is_checked_cast(found, ty)
        {
            let message = format!("unchecked cast from `{}` to `{}`", self.spell(found), self.spell(ty));
            self.report(
                Diagnostic::new(Code::Unchecked, span, message)
                    .here("type arguments are erased, so they cannot be tested"),
            );
        }
        Expr::new(cast.kind, self.capture_at(span, ty), span)
    }

    pub(super) fn instance_of(&mut self, test: &ast::InstanceOf, span: Span) -> Expr {
        let operand = self.value(&test.operand);
        let tested = self.resolve_reference(&test.ty, &self.env.clone());
        let (found, is_broken) = (operand.ty, self.types.has_error(operand.ty) || self.types.has_error(tested));
        if !found.is_reference() {
            let message = format!("`instanceof` needs a reference, but this is `{}`", self.spell(found));
            self.report(Diagnostic::new(Code::BadOperand, operand.span, message));
        } else if !self.can_overlap(found, tested) {
            self.report_impossible(operand.span, found, tested, "an instance of");
        } else if !is_broken && !self.is_checked_cast(found, tested) {
            let erased = self.types.map_components(tested, |types, arg| {
                if types.class_of(tested).is_some() { TypeId::UNBOUNDED } else { arg }
            });
            let message = format!("`{}` cannot be tested at run time", self.spell(tested));
            let diagnostic = Diagnostic::new(Code::NotReifiable, operand.span, message)
                .label(test.ty.span, "type arguments are erased");
            let diagnostic = match self.confused_member(found, tested) {
                Some(member) => diagnostic.note(format!("a `{}` would pass this test too", self.spell(member))),
                None => diagnostic,
            };
            self.report(if self.types.is_reifiable(erased) {
                diagnostic.help(format!("test for `{}`", self.spell(erased)))
            } else {
                diagnostic
            });
        } else if !is_broken && test.binding.is_some() && found != TypeId::NULL && self.types.is_subtype(found, tested)
        {
            let message = format!("this is `{}` already, so the pattern tests nothing", self.spell(tested));
            self.report(Diagnostic::new(Code::BadCast, span, message).help("compare it with `null` instead"));
        }
        self.frame.has_patterns |= test.binding.is_some();
        let binding = test.binding.as_ref().map(|name| {
            self.in_scope(|program| program.declare_local(name, &test.modifiers, tested, LocalKind::Binding))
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
            (None, Some(primitive)) => match self.unboxed(from) {
                Some(unboxed) if widens(unboxed, primitive) => return Ok(self.to_primitive(operand, primitive)),
                Some(_) => false,
                None => {
                    let wrapper = self.boxed(to);
                    if from != TypeId::NULL && self.can_overlap(from, wrapper) {
                        return Ok(self.to_primitive(convert(Conversion::Cast, operand, wrapper), primitive));
                    }
                    false
                }
            },
            (Some(_), None) => {
                let wrapper = self.boxed(from);
                self.types.is_subtype(wrapper, to)
            }
            (None, None) if from == to && operand.constant().is_some() => return Ok(operand),
            (None, None) => self.can_overlap(from, to),
        };
        match is_allowed {
            false => Err(Box::new(operand)),
            true if to.is_reference() => Ok(convert(Conversion::Cast, self.box_value(operand), to)),
            true => Ok(convert(Conversion::Primitive, operand, to)),
        }
    }

    fn report_impossible(&mut self, span: Span, found: TypeId, wanted: TypeId, relation: &str) {
        self.report_about(&[found, wanted], |shown| {
            Diagnostic::new(Code::BadCast, span, format!("`{}` can never be {relation} `{}`", shown[0], shown[1]))
                .here(format!("this is `{}`", shown[0]))
                .note("no object can belong to both types")
        });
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

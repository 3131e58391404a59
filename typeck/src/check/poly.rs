//! Expressions that wait for their target type.
//!
//! A [`Poly`] goes through two steps. [`Checker::constrain`] says what a target would require of it,
//! and may be tried for many targets. Once all unknowns have values, [`Checker::finish`] builds the
//! typed expression, and verifies it by plain subtyping.

use super::Checker;
use super::applicable::Instance;
use super::call::{PendingCall, Site};
use super::choice::Choice;
use super::convert::Context;
use super::function::Function;
use super::problem::Problem;
use crate::calculus::{Side, Type, TypeId, TypeList};
use crate::fault::{CallFault, Failure, Origin, Role, Target};
use crate::tree::Expr;
use jl5_lang::{Span, ast};
use std::rc::Rc;

pub(super) enum Poly {
    /// Its type is the same for every target.
    Done(Expr),
    /// A generic call or a diamond whose result mentions unknowns.
    Call(Box<PendingCall>),
    /// A conditional or switch expression.
    Choice(Box<Choice>),
    /// A lambda or method reference.
    Function(Rc<Function>),
}

impl Poly {
    pub fn span(&self) -> Span {
        match self {
            Poly::Done(expr) => expr.span,
            Poly::Call(call) => call.site.span,
            Poly::Choice(choice) => choice.span,
            Poly::Function(function) => function.span,
        }
    }

    pub fn error(span: Span) -> Poly {
        Poly::Done(Expr::error(span))
    }
}

impl Checker<'_> {
    /// Checks an expression in an assignment context.
    pub(super) fn check(&mut self, expr: &ast::Expr, target: Target) -> Expr {
        if let ast::ExprKind::ArrayInit(items) = &expr.kind {
            return self.array_initializer(items, target, expr.span);
        }
        self.in_own_problem(|checker| {
            let poly = checker.assigned_poly(expr, target);
            checker.settle(poly, Some(target))
        })
    }

    /// Checks an expression that has no target. Its type may be `void`.
    pub(super) fn expr(&mut self, expr: &ast::Expr) -> Expr {
        self.in_own_problem(|checker| {
            let poly = checker.poly(expr);
            checker.settle(poly, None)
        })
    }

    /// A finished expression needs its unknowns no more, and each fault keeps a copy of those that remain.
    fn in_own_problem(&mut self, work: impl FnOnce(&mut Self) -> Expr) -> Expr {
        let start = self.unknowns.solver.snapshot();
        let expr = work(self);
        self.unknowns.solver.roll_back(start);
        expr
    }

    /// Checks an expression that has no target, and must have a value.
    pub(super) fn value(&mut self, expr: &ast::Expr) -> Expr {
        let checked = self.expr(expr);
        self.require_value(checked)
    }

    /// Completes an expression by itself, against a target that has no unknowns.
    pub(super) fn settle(&mut self, poly: Poly, target: Option<Target>) -> Expr {
        match (poly, target) {
            (Poly::Done(expr), None) => expr,
            (Poly::Done(expr), Some(target)) => self.coerce(expr, target),
            (poly, Some(Target { ty: TypeId::ERROR, .. })) => self.discard(poly),
            (Poly::Choice(choice), _) => {
                let expr = self.settle_choice(*choice, target);
                self.note_type(&expr);
                expr
            }
            (Poly::Function(function), None) => {
                self.fault(function.span, CallFault::FunctionWithoutTarget(function.kind()));
                self.discard(Poly::Function(function))
            }
            (Poly::Call(call), None) => match self.solve(call.instance.problem.clone()) {
                Ok(()) => self.finish_call(*call, None),
                Err(failure) => self.refuse(Poly::Call(call), failure, None),
            },
            (poly, Some(target)) => {
                let mut problem = Problem::default();
                let origin = Origin { span: target.declared_at.unwrap_or(poly.span()), role: Role::Expected };
                let attempt = self.constrain(&poly, target.ty, Context::Assignment, origin, &mut problem);
                match attempt.and_then(|()| self.solve(problem)) {
                    Ok(()) => self.finish(poly, target),
                    Err(failure) => self.refuse(poly, failure, Some(target)),
                }
            }
        }
    }

    /// Adds what `poly` needs in order to fit `target`. After a failure, roll the solver back.
    pub(super) fn constrain(
        &mut self,
        poly: &Poly,
        target: TypeId,
        context: Context,
        origin: Origin,
        problem: &mut Problem,
    ) -> Result<(), Failure> {
        let target = self.unknowns.solver.apply(&mut self.decls.types, target);
        match poly {
            Poly::Done(expr) if context == Context::Assignment && self.narrowed_constant(expr, target).is_some() => {
                Ok(())
            }
            Poly::Done(expr) => self.constrain_type((expr.ty, expr.span), target, context, origin, problem),
            Poly::Call(call) => self.constrain_result(call, target, context, origin, problem),
            Poly::Choice(choice) => choice.results.iter().try_for_each(|result| {
                self.constrain(result, target, context, origin.narrowed_to(result.span()), problem)
            }),
            Poly::Function(function) => self.constrain_function(function, target, origin, problem),
        }
    }

    /// Builds the expression, now that its unknowns have values. `target` is the one it was constrained by.
    pub(super) fn finish(&mut self, poly: Poly, target: Target) -> Expr {
        let expr = match poly {
            Poly::Done(expr) => expr,
            Poly::Call(call) => self.finish_call(*call, Some(target.ty)),
            Poly::Choice(choice) => choice.build(target.ty, |result| self.finish(result, target)),
            Poly::Function(function) => self.finish_function(&function),
        };
        self.note_type(&expr);
        self.coerce(expr, target)
    }

    /// Checks the bodies of lambdas whose parameter types are written, so that they can decide an overload.
    pub(super) fn prepare(&mut self, poly: &Poly) {
        match poly {
            Poly::Done(_) | Poly::Call(_) => {}
            Poly::Choice(choice) => choice.results.iter().for_each(|result| self.prepare(result)),
            Poly::Function(function) => self.prepare_function(function),
        }
    }

    /// Gives up on an expression after an error, but still looks for mistakes inside its lambdas.
    pub(super) fn discard(&mut self, poly: Poly) -> Expr {
        let span = poly.span();
        self.leave_hole();
        match poly {
            Poly::Done(_) => {}
            Poly::Call(call) => {
                self.record_call(&call, Err(None));
                self.discard_all(call.site.args)
            }
            Poly::Choice(choice) => self.discard_all(choice.results),
            Poly::Function(function) => self.discard_function(&function),
        }
        Expr::error(span)
    }

    pub(super) fn discard_all(&mut self, polys: Vec<Poly>) {
        for poly in polys {
            self.discard(poly);
        }
    }

    /// The capture of the type of the expression at `span`; the same one each time it is asked for.
    pub(super) fn capture_at(&mut self, span: Span, ty: TypeId) -> TypeId {
        if !self.decls.types.has_wildcards(ty) {
            return ty;
        }
        if let Some(&known) = self.captures.get(&(span, ty)) {
            return known;
        }
        let captured = self.decls.types.capture(ty);
        for (written, arg) in self.decls.types.args(ty).into_iter().zip(self.decls.types.args(captured)) {
            if let Type::Var(var) = self.decls.types.kind(arg)
                && written != arg
            {
                self.decls.place_var(var, span);
            }
        }
        self.captures.insert((span, ty), captured);
        captured
    }

    pub(super) fn refuse(&mut self, poly: Poly, failure: Failure, target: Option<Target>) -> Expr {
        if let Poly::Call(call) = &poly {
            self.record_call(call, Err(Some(failure)));
        }
        match &poly {
            Poly::Call(call) => self.refuse_inference(failure, &call.instance, &call.site, target),
            _ => self.fault(poly.span(), CallFault::Function { failure, target }),
        }
        self.discard(poly)
    }

    pub(super) fn refuse_inference(
        &mut self,
        failure: Failure,
        instance: &Instance,
        site: &Site,
        target: Option<Target>,
    ) {
        let callee = Box::new(instance.candidate.clone());
        self.fault(site.anchor(), CallFault::Inference { failure, callee, name: site.name_span, target });
    }

    /// The expected type's part in inference (§3.2.5), with the special cases of §3.2.7.
    fn constrain_result(
        &mut self,
        call: &PendingCall,
        target: TypeId,
        context: Context,
        origin: Origin,
        problem: &mut Problem,
    ) -> Result<(), Failure> {
        let inner = &call.instance.problem;
        problem.join(inner);
        let (span, mut result) =
            (call.site.span, self.unknowns.solver.apply(&mut self.decls.types, call.instance.result));
        if let Type::Unknown(unknown) = self.decls.types.kind(result) {
            problem.expected_as_object.extend((target == TypeId::OBJECT).then_some(unknown));
            let bounds = |checker: &Self, side| {
                checker.unknowns.solver.bounds(unknown, side).iter().map(|bound| bound.ty).collect::<Vec<_>>()
            };
            // A conversion that subtyping cannot express needs the value first: unboxing, or capture.
            let needs_value = match self.decls.types.kind(target) {
                Type::Primitive(_) if context == Context::Strict => false,
                Type::Primitive(_) => [bounds(self, Side::Lower), bounds(self, Side::Upper)]
                    .concat()
                    .into_iter()
                    .any(|bound| self.decls.operand_primitive(bound).is_some()),
                Type::Class(..) if self.is_java() && self.converts_in_java(&bounds(self, Side::Lower), target) => true,
                Type::Class(..) if !self.decls.types.is_proper(target) && !self.decls.types.has_wildcards(target) => {
                    bounds(self, Side::Lower).into_iter().any(|bound| self.decls.types.has_wildcards(bound))
                }
                _ => false,
            };
            if needs_value {
                self.unknowns.solver.solve_some(&mut self.decls.types, &[unknown], &inner.unknowns)?;
                result = self.unknowns.solver.apply(&mut self.decls.types, result);
                result = self.capture_at(span, result);
            } else if target.as_primitive().is_some() && context != Context::Strict {
                let wrapper = self.decls.boxed(target);
                return Ok(self.unknowns.solver.constrain(&mut self.decls.types, result, wrapper, origin)?);
            }
        }
        self.constrain_type((result, span), target, context, origin, problem)
    }

    /// Whether a result above `lowers` can reach `target` only unchecked, or by a capture of their `lub` (JLS §18.5.2.1).
    fn converts_in_java(&mut self, lowers: &[TypeId], target: TypeId) -> bool {
        let types = &mut self.decls.types;
        let proper: TypeList = lowers.iter().copied().filter(|&lower| types.is_proper(lower)).collect();
        if !types.is_reifiable(target) && proper.iter().any(|&lower| types.is_unchecked_subtype(lower, target)) {
            return true;
        }
        proper.len() > 1 && !types.is_proper(target) && !types.has_wildcards(target) && {
            let joined = types.least_upper_bound(&proper);
            types
                .conjuncts(joined)
                .into_iter()
                .any(|part| types.has_wildcards(part) && types.class_of(part) == types.class_of(target))
        }
    }
}

//! Tells a strategy where a call stands, which the solver never needs to know in advance.
//!
//! Java 5 types an expression alone, except that a call may see the type that it is assigned to.
//! Invariant: within a form that Java 5 does not have, a call is left to the solver.

use super::Checker;
use super::call_lookup::Receiver;
use super::poly::Poly;
use super::strategy::Calls;
use crate::calculus::{System, TypeId};
use crate::fault::Target;
use jl5_lang::{Span, ast};

#[derive(Clone, Default)]
pub(super) enum Place {
    #[default]
    Elsewhere,
    /// The expression at this span is assigned or returned.
    Assigned(Span, Target),
    /// The expressions at these spans are inferred together with what is around them.
    Joint(Vec<Span>),
}

/// How the arguments of a call are inferred under Java 5.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Inferred {
    Alone,
    /// With the solver, together with what is around them.
    Jointly,
}

impl Calls {
    /// Says that the call at `span` is the one that a method reference stands for.
    pub(super) fn mark_reference(&mut self, span: Span) {
        self.last_reference = Some(span);
    }

    pub(super) fn is_joint(&self, span: Span) -> bool {
        self.last_reference == Some(span)
            || matches!(&self.place, Place::Joint(spans) if spans.binary_search(&span).is_ok())
    }

    pub(super) fn target_of(&self, span: Span) -> Option<Target> {
        match self.place {
            Place::Assigned(assigned, target) if assigned == span && target.ty != TypeId::VOID => Some(target),
            _ => None,
        }
    }
}

impl Checker<'_> {
    /// [`Checker::poly`] for an expression that is to be converted to `target`.
    pub(super) fn assigned_poly(&mut self, expr: &ast::Expr, target: Target) -> Poly {
        // A condition or an index has a primitive target that nobody declared, and is no assignment.
        if !self.has_strategy() || (target.declared_at.is_none() && !target.ty.is_reference()) {
            return self.poly(expr);
        }
        self.in_assignment(unparenthesized(expr).span, Some(target), |checker| checker.poly(expr))
    }

    /// Runs `work`, in which the expression at `span` is assigned to `target`.
    pub(super) fn in_assignment(
        &mut self,
        span: Span,
        target: Option<Target>,
        work: impl FnOnce(&mut Self) -> Poly,
    ) -> Poly {
        self.in_place(target.map_or(Place::Elsewhere, |target| Place::Assigned(span, target)), work)
    }

    /// [`Checker::poly`] for a result of a lambda or switch expression.
    pub(super) fn result_poly(&mut self, expr: &ast::Expr) -> Poly {
        self.with_arguments(Inferred::Jointly, std::slice::from_ref(expr), |checker| checker.poly(expr))
    }

    /// Runs `work`, which checks `args`.
    pub(super) fn with_arguments<T>(
        &mut self,
        inferred: Inferred,
        args: &[ast::Expr],
        work: impl FnOnce(&mut Self) -> T,
    ) -> T {
        if inferred == Inferred::Alone || self.decls.types.system != System::Java5 {
            return work(self);
        }
        let (mut spans, mut unseen) = (Vec::new(), Vec::from_iter(args));
        while let Some(next) = unseen.pop().map(unparenthesized) {
            spans.push(next.span);
            if let ast::ExprKind::Conditional { then, otherwise, .. } = &next.kind {
                unseen.extend([&**then, &**otherwise]);
            }
        }
        spans.sort();
        self.in_place(Place::Joint(spans), work)
    }

    /// Whether this is a generic call that `--system java5` leaves to the solver, arguments and all.
    pub(super) fn has_no_java5_rule(&mut self, receiver: &Receiver, call: &ast::Call, span: Span) -> bool {
        if self.decls.types.system != System::Java5 || !call.type_args.is_empty() {
            return false;
        }
        let is_function =
            |arg| matches!(unparenthesized(arg).kind, ast::ExprKind::Lambda(_) | ast::ExprKind::MethodRef(_));
        let is_later = self.calls.is_joint(span) || call.args.iter().any(is_function);
        let sites = self.sites(receiver, call.name.span);
        let candidates = self.candidates(receiver, &sites, &call.name.name, Some(call.args.len()));
        let mut params = candidates.iter().flat_map(|candidate| &candidate.signature.type_params);
        params.any(|&param| is_later || self.decls.types.lower(param) != TypeId::NULL)
    }

    /// Whether a conditional takes its type from its branches alone, as it always did in Java 5.
    pub(super) fn is_java5_conditional(&self, branches: &[Poly], span: Span) -> bool {
        self.decls.types.system == System::Java5
            && branches.iter().all(|branch| matches!(branch, Poly::Done(_)))
            && !self.calls.is_joint(span)
    }

    fn in_place<T>(&mut self, place: Place, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.calls.place, place);
        let result = work(self);
        self.calls.place = outer;
        result
    }
}

pub(super) fn unparenthesized(mut expr: &ast::Expr) -> &ast::Expr {
    while let ast::ExprKind::Parenthesized(inner) = &expr.kind {
        expr = inner;
    }
    expr
}

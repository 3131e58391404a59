//! Calls of methods and constructors: find the candidates, choose one, instantiate it, build the call.

use super::Checker;
use super::applicable::Instance;
use super::creation::Creation;
use super::poly::Poly;
use crate::calculus::{TypeId, TypeList};
use crate::tables::Meant;
use crate::tree::{Dispatch, Expr};
use jl5_lang::{Span, ast};

/// What was written at a call.
pub(super) struct Site {
    pub span: Span,
    pub name_span: Span,
    pub type_args: TypeList,
    pub args: Vec<Poly>,
}

impl Site {
    /// From the name to the closing parenthesis.
    pub fn anchor(&self) -> Span {
        self.name_span.to(self.span)
    }
}

pub(super) enum Callee {
    Method { receiver: Option<Expr>, dispatch: Dispatch },
    Constructor(Box<Creation>),
}

/// A call whose method is chosen, but whose type arguments are not yet.
pub(super) struct PendingCall {
    pub(super) site: Site,
    pub(super) instance: Instance,
    pub(super) callee: Callee,
}

impl Checker<'_> {
    pub(super) fn call_site(
        &mut self,
        span: Span,
        name_span: Span,
        type_args: &[ast::Type],
        args: &[ast::Expr],
    ) -> Site {
        let type_args = self.decls.resolve_references(type_args, &self.env);
        let argument = |arg| {
            let poly = self.poly(arg);
            self.prepare(&poly);
            poly
        };
        Site { span, name_span, type_args, args: args.iter().map(argument).collect() }
    }

    /// Leaves the call waiting if a target could still matter to it.
    pub(super) fn begin_call(&mut self, site: Site, mut instance: Instance, callee: Callee) -> Poly {
        self.note_meaning(site.name_span, Meant::Method(instance.method));
        if !self.decls.types.is_proper(instance.result) {
            instance.result = self.capture_at(site.span, instance.result);
            let attempt = self.advance(&mut instance.problem);
            let is_unchecked = instance.problem.is_unchecked;
            let call = Poly::Call(Box::new(PendingCall { site, instance, callee }));
            return match attempt {
                // Its result is erased, so no target can guide it.
                Ok(()) if is_unchecked => Poly::Done(self.settle(call, None)),
                Ok(()) => call,
                Err(failure) => Poly::Done(self.refuse(call, failure, None)),
            };
        }
        let is_solved = instance.problem.unknowns.is_empty() && instance.problem.waiting.is_empty();
        let call = PendingCall { site, instance, callee };
        Poly::Done(if is_solved { self.finish_call(call, None) } else { self.settle(Poly::Call(Box::new(call)), None) })
    }

    pub(super) fn abandon_call(&mut self, site: Site, result: TypeId) -> Poly {
        self.leave_hole();
        self.discard_all(site.args);
        Poly::Done(Expr { ty: result, ..Expr::error(site.span) })
    }
}

impl PendingCall {
    /// The object that the method is called on, or the outer instance of a creation.
    pub(super) fn receiver(&self) -> Option<&Expr> {
        match &self.callee {
            Callee::Method { receiver, .. } => receiver.as_ref(),
            Callee::Constructor(creation) => creation.outer.as_ref(),
        }
    }
}

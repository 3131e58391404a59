//! Calls of methods and constructors: find the candidates, choose one, instantiate it, build the call.

mod applicable;
mod asked;
mod creation;
mod finish;
mod lookup;
mod overload;
mod place;
mod record;
mod rejection;
mod strategy;

pub(super) use applicable::{Instance, Phase};
pub(super) use creation::{Constructed, Creation};
pub(super) use lookup::Receiver;
pub use record::{CallRecord, Trace, Verdict};
pub(crate) use rejection::Rejection;
pub(crate) use strategy::Oversight;
pub use strategy::{Strategy, StrategyProblem};

use super::poly::Poly;
use crate::Program;
use crate::calculus::{Subst, TypeId, TypeList};
use crate::symbols::{MethodId, Signature};
use crate::tree::{Dispatch, Expr};
use jl5_lang::{Span, ast};
use std::sync::Arc;

/// A method or constructor as a member of one type.
#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub method: MethodId,
    /// As declared, or erased for a member of a raw type. A diamond adds the class's parameters.
    pub signature: Arc<Signature>,
    /// Gives the class's parameters their arguments. It is applied together with the method's own
    /// arguments, since those of the class may name the method's parameters in a recursive call.
    pub context: Subst,
    pub is_erased: bool,
}

/// What was written at a call.
pub(crate) struct Site {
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
pub(crate) struct PendingCall {
    pub(super) site: Site,
    pub(super) instance: Instance,
    callee: Callee,
}

impl Program {
    fn call_site(&mut self, span: Span, name_span: Span, type_args: &[ast::Type], args: &[ast::Expr]) -> Site {
        let type_args = self.resolve_references(type_args, &self.env.clone());
        let argument = |arg| {
            let poly = self.poly(arg);
            self.prepare(&poly);
            poly
        };
        Site { span, name_span, type_args, args: args.iter().map(argument).collect() }
    }

    /// Leaves the call waiting if a target could still matter to it.
    fn begin_call(&mut self, site: Site, mut instance: Instance, callee: Callee) -> Poly {
        if !self.types.is_proper(instance.result) {
            instance.result = self.capture_at(site.span, instance.result);
            let attempt = self.advance(&mut instance.problem);
            let call = Poly::Call(Box::new(PendingCall { site, instance, callee }));
            return match attempt {
                Ok(()) => call,
                Err(failure) => Poly::Done(self.refuse(call, failure, None)),
            };
        }
        let is_solved = instance.problem.unknowns.is_empty() && instance.problem.waiting.is_empty();
        let call = PendingCall { site, instance, callee };
        Poly::Done(if is_solved { self.finish_call(call) } else { self.settle(Poly::Call(Box::new(call)), None) })
    }

    fn abandon_call(&mut self, site: Site, result: TypeId) -> Poly {
        self.error_count += 1;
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

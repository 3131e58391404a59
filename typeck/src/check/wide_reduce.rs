//! Keeps `Stream.reduce(S, BinaryOperator<S>)` sound, although a class may override it for `T` alone.
//!
//! Invariant: that method is called only where `S` is `T`. For a wider `S` the call goes to
//! `reduce(identity, operator, operator)`, which means the same and which every stream has for any type.

use super::Checker;
use super::patterns::bind;
use crate::declare::Candidate;
use crate::tree::{Call, Expr, ExprKind};

impl Checker<'_> {
    pub(super) fn redirect_wide_reduce(&mut self, call: &mut Call, candidate: &Candidate) {
        let (method, decls) = (candidate.method, &mut *self.decls);
        let (&[param], &[wide], [_, _], Some(stream)) = (
            &candidate.signature.type_params[..],
            &call.invocation.type_args[..],
            &call.invocation.args[..],
            &call.receiver,
        ) else {
            return;
        };
        if !decls.method(method).flags.is_abstract() || !decls.is_widened(method) {
            return;
        }
        let element = decls.types.subst(decls.types.lower(param), &candidate.context);
        if decls.types.is_subtype(wide, element) && decls.types.disjuncts(stream.ty).len() == 1 {
            return;
        }
        let members = decls.members(decls.method(method).owner);
        let mut namesakes = members.methods_named(&decls.method(method).name).iter();
        let Some(&general) = namesakes.find(|&&other| decls.method(other).arity == 3) else { return };
        let operator = call.invocation.args.remove(1);
        let (ty, span) = (operator.ty, operator.span);
        let local = self.hidden_local(ty, span);
        let again = || Expr::new(ExprKind::Local(local), ty, span);
        let [condition, then, otherwise] = [bind(local, operator), again(), again()].map(Box::new);
        call.invocation
            .args
            .extend([Expr::new(ExprKind::Conditional { condition, then, otherwise }, ty, span), again()]);
        call.invocation.method = general;
    }
}

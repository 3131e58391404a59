//! Builds a call once its unknowns have values, and verifies those values by plain subtyping.

use super::Checker;
use super::applicable::{Instance, Phase};
use super::call::{Callee, PendingCall};
use crate::calculus::{IllFormed, Side, TypeId, TypeList};
use crate::declare::Candidate;
use crate::fault::{Failure, Target, Unchecked};
use crate::symbols::{MethodId, MethodSource};
use crate::tree::{Call, Expr, ExprKind, Invocation};
use jl5_lang::Span;

impl Checker<'_> {
    /// `target` is the type that the result is converted to.
    pub(super) fn finish_call(&mut self, call: PendingCall, target: Option<TypeId>) -> Expr {
        self.record_call(&call, Ok(()));
        let PendingCall { site, instance, callee } = call;
        let [type_args, params, mut throws] = [&instance.type_args, &instance.params, &instance.throws].map(|types| {
            types.iter().map(|&ty| self.unknowns.solver.apply(&mut self.decls.types, ty)).collect::<TypeList>()
        });
        if let Err(fault) = self.verify_bounds(&type_args, &instance.candidate) {
            self.refuse_inference(Failure::TypeArgument(fault), &instance, &site, None);
        }
        self.note_choice(&instance.type_args, &type_args);
        self.warn_raw_call(&instance, site.name_span);
        let mut args: Vec<Expr> = Vec::with_capacity(site.args.len());
        for (index, arg) in site.args.into_iter().enumerate() {
            args.push(self.finish(arg, Target::of(self.param_at(&params, index, instance.phase))));
        }
        if let (Phase::Varargs, Some(&array)) = (instance.phase, params.last()) {
            self.warn_generic_array(instance.method, array, site.name_span);
            self.require_access_to(array, site.name_span);
            let packed = args.split_off(params.len() - 1);
            args.push(Expr::new(ExprKind::ArrayOf(packed), array, site.name_span));
        }
        if site.type_args.is_empty() && target.is_none_or(|target| target == TypeId::OBJECT) {
            self.warn_mixed_boxes(&instance, &type_args, &args, site.name_span.to(site.span));
        }
        let mut result = self.unknowns.solver.apply(&mut self.decls.types, instance.result);
        if self.is_unchecked_call(&instance, &args, target.is_some())
            || target.is_some_and(|target| self.fits_only_erased(result, target))
        {
            let declared = &instance.candidate.signature;
            result = self.erased_in_call(&instance, declared.result, result);
            for (thrown, &declared) in throws.iter_mut().zip(&declared.throws) {
                *thrown = self.erased_in_call(&instance, declared, *thrown);
            }
        }
        let (type_args, throws) = (type_args.into_vec(), throws.into_vec());
        let invocation = Invocation { method: instance.method, type_args, args, throws, name_span: site.name_span };

        let expr = match callee {
            Callee::Method { receiver, dispatch } => {
                let declared_throws = instance.declared_throws.into_vec();
                let mut call = Call { receiver, dispatch, invocation, declared_throws };
                self.redirect_wide_reduce(&mut call, &instance.candidate);
                let call = Expr::new(ExprKind::Call(Box::new(call)), result, site.span);
                self.note_capture(&call);
                Expr { ty: self.capture_at(site.span, result), ..call }
            }
            Callee::Constructor(creation) => self.finish_creation(*creation, invocation, &params, result, site.span),
        };
        self.note_type(&expr);
        expr
    }

    /// `inBounds`, where a raw type may meet an upper bound by unchecked conversion, as in Java.
    pub(super) fn verify_bounds(&mut self, type_args: &[TypeId], candidate: &Candidate) -> Result<(), IllFormed> {
        if type_args.is_empty() {
            return Ok(());
        }
        match self.decls.types.check_bounds(type_args, &candidate.signature.type_params, &candidate.context) {
            Err(IllFormed::OutOfBounds { arg, side: Side::Upper, bound, .. })
                if self.decls.types.is_unchecked_subtype(arg, bound) =>
            {
                Ok(())
            }
            verdict => verdict,
        }
    }

    /// The methods of jl5's library, and those marked `@SafeVarargs`, do not let the array escape.
    fn warn_generic_array(&mut self, method: MethodId, array: TypeId, span: Span) {
        let symbol = self.decls.method(method);
        let is_safe = match &symbol.source {
            MethodSource::Described(description) => description.is_safe,
            _ => {
                self.decls.class(symbol.owner).is_library
                    || symbol.decl().is_some_and(|decl| decl.modifiers.annotation("SafeVarargs").is_some())
            }
        };
        if !is_safe && !self.env.is_quiet && !self.decls.types.is_reifiable(array) {
            self.fault(span, Unchecked::VarargsArray { method, array });
        }
    }

    fn warn_raw_call(&mut self, instance: &Instance, span: Span) {
        let candidate = &instance.candidate;
        if candidate.is_erased && !self.env.is_quiet {
            let declared = self.decls.signature(instance.method);
            if !declared.params.iter().all(|&param| self.decls.types.is_reifiable(param)) {
                self.fault(span, Unchecked::RawCall(instance.method));
            }
        }
    }
}

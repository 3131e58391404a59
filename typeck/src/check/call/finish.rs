//! Builds a call once its unknowns have values, and verifies those values by plain subtyping.

use super::{Callee, Candidate, Instance, PendingCall, Phase};
use crate::Program;
use crate::calculus::{IllFormed, Side, TypeId, TypeList};
use crate::check::poly::{Failure, Target};
use crate::symbols::MethodId;
use crate::tree::{Call, Expr, ExprKind, Invocation};
use jl5_lang::{Code, Diagnostic, Span};

impl Program {
    pub(in crate::check) fn finish_call(&mut self, call: PendingCall) -> Expr {
        self.record_call(&call, Ok(()));
        let PendingCall { site, instance, callee } = call;
        let [type_args, params, throws] = [&instance.type_args, &instance.params, &instance.throws]
            .map(|types| types.iter().map(|&ty| self.solver.apply(&mut self.types, ty)).collect::<TypeList>());
        if let Err(fault) = self.verify_bounds(&type_args, &instance.candidate) {
            self.report_inference(Failure::TypeArgument(fault), &instance.candidate, site.anchor(), None);
        }
        self.note_choice(&instance.type_args, &type_args);
        self.warn_raw_call(&instance, site.name_span);
        let mut args: Vec<Expr> = Vec::with_capacity(site.args.len());
        for (index, arg) in site.args.into_iter().enumerate() {
            args.push(self.finish(arg, Target::of(self.param_at(&params, index, instance.phase))));
        }
        if let (Phase::Varargs, Some(&array)) = (instance.phase, params.last()) {
            self.warn_generic_array(instance.method, array, site.name_span);
            let packed = args.split_off(params.len() - 1);
            args.push(Expr::new(ExprKind::ArrayOf(packed), array, site.name_span));
        }
        let (type_args, throws) = (type_args.into_vec(), throws.into_vec());
        let invocation = Invocation { method: instance.method, type_args, args, throws, name_span: site.name_span };
        let result = self.solver.apply(&mut self.types, instance.result);
        match callee {
            Callee::Method { receiver, dispatch } => {
                let kind = ExprKind::Call(Box::new(Call { receiver, dispatch, invocation }));
                let call = Expr::new(kind, result, site.span);
                self.note_capture(&call);
                Expr { ty: self.capture_at(site.span, result), ..call }
            }
            Callee::Constructor(creation) => self.finish_creation(*creation, invocation, &params, result, site.span),
        }
    }

    /// `inBounds`, where a raw type may meet an upper bound by unchecked conversion, as in Java.
    pub(super) fn verify_bounds(&mut self, type_args: &[TypeId], candidate: &Candidate) -> Result<(), IllFormed> {
        if type_args.is_empty() {
            return Ok(());
        }
        match self.types.check_bounds(type_args, &candidate.signature.type_params, &candidate.context) {
            Err(IllFormed::OutOfBounds { arg, side: Side::Upper, bound, .. })
                if self.types.is_unchecked_subtype(arg, bound) =>
            {
                Ok(())
            }
            verdict => verdict,
        }
    }

    /// The library's methods, and those marked `@SafeVarargs`, do not let the array escape.
    fn warn_generic_array(&mut self, method: MethodId, array: TypeId, span: Span) {
        let method = self.method(method);
        let is_safe = self.class(method.owner).is_library
            || method.decl().is_some_and(|decl| decl.modifiers.annotation("SafeVarargs").is_some());
        if !is_safe && !self.env.is_quiet && !self.types.is_reifiable(array) {
            let message = format!("unchecked creation of a `{}` for these arguments", self.spell(array));
            let diagnostic = Diagnostic::new(Code::Unchecked, span, message)
                .here("type arguments are erased, so the array's own type is wider")
                .help("if the method only reads the array, mark it `@SafeVarargs`");
            self.report(diagnostic);
        }
    }

    fn warn_raw_call(&mut self, instance: &Instance, span: Span) {
        let candidate = &instance.candidate;
        if candidate.is_erased && !self.env.is_quiet {
            let declared = self.signature(instance.method);
            if !declared.params.iter().all(|&param| self.types.is_reifiable(param)) {
                let owner = self.class(self.method(instance.method).owner).name.clone();
                let message =
                    format!("unchecked call of `{}` on the raw type `{owner}`", self.describe_method(instance.method));
                self.report(Diagnostic::new(Code::Unchecked, span, message).here("nothing checks these arguments"));
            }
        }
    }
}

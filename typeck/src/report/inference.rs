//! Words each kind of failure to fit a call or a function to its place.

use super::calls::Mention;
use super::step::Cause;
use super::writer::{Explanation, counted};
use super::{Draft, Reporter};
use crate::calculus::{Conflict, IllFormed, Side, TypeId, VarId};
use crate::declare::Candidate;
use crate::fault::{Failure, Origin, Role, Target};
use crate::symbols::MethodId;
use jl5_lang::ast::TypeKind;
use jl5_lang::{Code, Span};

impl Reporter<'_> {
    /// A generic call that has no answer, with its method or class named at `name`.
    pub(super) fn failed_inference(
        &mut self,
        failure: Failure,
        callee: &Candidate,
        name: Span,
        target: Option<Target>,
    ) -> Option<Draft> {
        let mut explanation = self.explain(failure, target);
        if explanation.code == Code::InferenceFailed {
            self.note_callee(&mut explanation, callee, Mention::Always);
        }
        // A name is place enough, and leaves the arguments free for their own labels.
        let (call, name) = (self.span, self.own_name(callee.method, name).unwrap_or(self.span));
        let span = explanation.culprit.map_or(name, |culprit| if call.contains(culprit) { culprit } else { call });
        self.deliver_at(in_this_call(explanation, span), span)
    }

    /// Where a call spells the name of `method`, if that is what it starts with at `name`.
    fn own_name(&self, method: MethodId, name: Span) -> Option<Span> {
        match self.syntax.declared_type(name).map(|ty| &ty.kind) {
            Some(TypeKind::Named(path)) => path.first().filter(|_| path.len() == 1).map(|only| only.name.span),
            _ => Some(name).filter(|_| !self.decls.method(method).is_constructor),
        }
    }

    /// A lambda or method reference that does not fit its target.
    pub(super) fn failed_function(&mut self, failure: Failure, target: Option<Target>) -> Option<Draft> {
        if target.is_some_and(|target| self.decls.types.has_error(target.ty)) {
            return None;
        }
        let explanation = self.explain(failure, target);
        let span = explanation.culprit.unwrap_or(self.span);
        self.deliver_at(explanation, span)
    }

    /// `target` is what the whole expression was to fit.
    pub(super) fn explain(&mut self, failure: Failure, target: Option<Target>) -> Explanation {
        self.begin(Code::InferenceFailed, &[]);
        match failure {
            Failure::Mismatch { span, found, wanted } => {
                self.out.code = Code::Mismatch;
                [found, wanted].into_iter().for_each(|ty| self.meet(ty));
                self.mismatch(span, span, found, wanted);
            }
            Failure::Function { span, target, fault } => {
                self.out.code = Code::BadLambda;
                self.meet(target);
                self.function(span, target, fault);
            }
            Failure::ArgumentCount => {
                (self.out.code, self.out.headline) =
                    (Code::NoApplicableMethod, "the number of arguments differs".into());
            }
            Failure::TypeArgumentCount { wanted } => {
                (self.out.code, self.out.headline) =
                    (Code::TypeArity, format!("this method takes {}", counted(wanted, "type argument")));
            }
            Failure::TypeArgument(IllFormed::OutOfBounds { param, arg, side, bound, .. }) => {
                self.out_of_bounds(param, arg, side, bound);
            }
            Failure::TypeArgument(IllFormed::Crossed { param, .. })
            | Failure::Conflict(Conflict::NoChoice { param }) => self.no_choice(param),
            Failure::Conflict(Conflict::Impossible { sub, sup, origin: Origin { span, role } }) => {
                [sub, sup].into_iter().for_each(|ty| self.meet(ty));
                let label = match role {
                    Role::Argument | Role::Result => {
                        format!("expected {}, found {}", self.show(sup), self.show(sub))
                    }
                    Role::Expected => format!("this asks for {}, and the call gives {}", self.a(sup), self.a(sub)),
                    _ => format!("{} needs {} to be {}", super::bounds::subject(role), self.a(sub), self.a(sup)),
                };
                self.out.culprit = Some(span).filter(|_| matches!(role, Role::Argument | Role::Result));
                self.label(span, label);
                self.compare(span, sub, sup);
                // What the expected type refuses is the whole call.
                let value = if role == Role::Expected {
                    self.syntax.exprs_around(self.span).next()
                } else {
                    self.out.culprit.and_then(|culprit| self.syntax.expr_at(culprit))
                };
                if let Some(value) = value {
                    self.cure_object(sub, sup, value);
                }
            }
            Failure::Conflict(Conflict::Bounds { param, lower, upper }) => self.conflict(param, lower, upper, target),
        }
        let is_about_target = match failure {
            Failure::Mismatch { wanted: ty, .. } | Failure::Function { target: ty, .. } => {
                target.is_some_and(|target| target.ty == ty)
            }
            _ => false,
        };
        if let Some(target) = target.filter(|_| is_about_target) {
            self.label_target(target);
        }
        self.finish()
    }

    pub(super) fn out_of_bounds(&mut self, param: VarId, arg: TypeId, side: Side, bound: TypeId) {
        [arg, bound].into_iter().for_each(|ty| self.meet(ty));
        let name = self.decls.types.var_def(param).name.clone();
        let (relation, extent) = if side == Side::Upper { ("subtype", "most") } else { ("supertype", "least") };
        self.out.code = Code::OutOfBounds;
        self.headline(|writer| {
            format!("`{name}` cannot be {}, which is not a {relation} of {}", writer.show(arg), writer.show(bound))
        });
        self.label(self.decls.param_span(param), format!("this makes `{name}` at {extent} {}", self.show(bound)));
        let goal = if side == Side::Upper { (arg, bound) } else { (bound, arg) };
        if let cause @ (Cause::NotAbove { .. } | Cause::NotBelow { .. }) = self.why_not(goal.0, goal.1) {
            self.cure_cause(cause, goal, self.decls.param_span(param));
        }
    }
}

/// Gives the primary span a remark, if no bound has one there.
pub(super) fn in_this_call(mut explanation: Explanation, span: Span) -> Explanation {
    if explanation.labels.iter().chain(&explanation.legend).all(|&(place, _)| place != span) {
        explanation.labels.push((span, "in this call".to_owned()));
    }
    explanation
}

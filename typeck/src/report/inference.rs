//! Words each kind of failure to fit a call or a function to its place.

use super::step::Cause;
use super::writer::{Explanation, Writer, counted};
use crate::Program;
use crate::calculus::{Conflict, IllFormed, Side, TypeId, VarId};
use crate::check::{Candidate, Failure, Origin, Role, Target};
use jl5_lang::{Code, Span};

impl Program {
    /// A generic call that has no answer. `span` runs from its name to its end.
    pub(crate) fn report_inference(
        &mut self,
        failure: Failure,
        callee: &Candidate,
        span: Span,
        target: Option<Target>,
    ) {
        let mut explanation = self.explain(failure, target);
        let method = callee.method;
        if explanation.code == Code::InferenceFailed {
            self.note_callee(&mut explanation, callee, true);
        }
        // A method's name is place enough, and leaves the arguments free for their own labels.
        let name = Some(&self.method(method).name).filter(|name| self.sources.text(span).starts_with(name.as_str()));
        let name = name.map_or(span, |name| Span { end: span.start + name.len() as u32, ..span });
        let span = explanation.culprit.map_or(name, |culprit| if span.contains(culprit) { culprit } else { span });
        self.deliver(in_this_call(explanation, span), span);
    }

    /// A lambda or method reference that does not fit its target.
    pub(crate) fn report_failure(&mut self, failure: Failure, span: Span, target: Option<Target>) {
        if target.is_some_and(|target| self.types.has_error(target.ty)) {
            return;
        }
        let explanation = self.explain(failure, target);
        let span = explanation.culprit.unwrap_or(span);
        self.deliver(explanation, span);
    }

    /// The type argument written at `span` does not respect a bound of `param`.
    pub(crate) fn report_out_of_bounds(
        &mut self,
        param: VarId,
        arg: TypeId,
        (side, bound): (Side, TypeId),
        span: Span,
    ) {
        let mut writer = self.writer(Code::OutOfBounds, &[]);
        writer.out_of_bounds(param, arg, side, bound);
        writer.label(span, "this is outside the bound");
        writer.deliver(span);
    }

    /// `target` is what the whole expression was to fit.
    pub(crate) fn explain(&mut self, failure: Failure, target: Option<Target>) -> Explanation {
        let mut writer = self.writer(Code::InferenceFailed, &[]);
        match failure {
            Failure::Mismatch { span, found, wanted } => {
                writer.out.code = Code::Mismatch;
                [found, wanted].into_iter().for_each(|ty| writer.meet(ty));
                writer.mismatch(span, found, wanted);
            }
            Failure::Function { span, target, fault } => {
                writer.out.code = Code::BadLambda;
                writer.meet(target);
                writer.function(span, target, fault);
            }
            Failure::ArgumentCount => {
                (writer.out.code, writer.out.headline) =
                    (Code::NoApplicableMethod, "the number of arguments differs".into());
            }
            Failure::TypeArgumentCount { wanted } => {
                (writer.out.code, writer.out.headline) =
                    (Code::TypeArity, format!("this method takes {}", counted(wanted, "type argument")));
            }
            Failure::TypeArgument(IllFormed::OutOfBounds { param, arg, side, bound, .. }) => {
                writer.out_of_bounds(param, arg, side, bound);
            }
            Failure::TypeArgument(IllFormed::Crossed { param, .. })
            | Failure::Conflict(Conflict::NoChoice { param }) => writer.no_choice(param),
            Failure::Conflict(Conflict::Impossible { sub, sup, origin: Origin { span, role } }) => {
                [sub, sup].into_iter().for_each(|ty| writer.meet(ty));
                let label = match role {
                    Role::Argument | Role::Result => {
                        format!("expected {}, found {}", writer.show(sup), writer.show(sub))
                    }
                    Role::Expected => format!("this asks for {}, and the call gives {}", writer.a(sup), writer.a(sub)),
                    _ => format!("{} needs {} to be {}", super::bounds::subject(role), writer.a(sub), writer.a(sup)),
                };
                writer.out.culprit = Some(span).filter(|_| matches!(role, Role::Argument | Role::Result));
                writer.label(span, label);
                writer.compare(span, sub, sup);
                if writer.out.culprit.is_some() || role == Role::Expected {
                    writer.cure_object(sub, sup);
                }
            }
            Failure::Conflict(Conflict::Bounds { param, lower, upper }) => writer.conflict(param, lower, upper, target),
        }
        let is_about_target = match failure {
            Failure::Mismatch { wanted: ty, .. } | Failure::Function { target: ty, .. } => {
                target.is_some_and(|target| target.ty == ty)
            }
            _ => false,
        };
        if let Some(target) = target.filter(|_| is_about_target) {
            writer.label_target(target);
        }
        writer.finish()
    }
}

impl Writer<'_> {
    fn out_of_bounds(&mut self, param: VarId, arg: TypeId, side: Side, bound: TypeId) {
        [arg, bound].into_iter().for_each(|ty| self.meet(ty));
        let name = self.program.types.var_def(param).name.clone();
        let (relation, extent) = if side == Side::Upper { ("subtype", "most") } else { ("supertype", "least") };
        self.out.code = Code::OutOfBounds;
        self.headline(|writer| {
            format!("`{name}` cannot be {}, which is not a {relation} of {}", writer.show(arg), writer.show(bound))
        });
        self.label(self.program.var_spans[&param], format!("this makes `{name}` at {extent} {}", self.show(bound)));
        let goal = if side == Side::Upper { (arg, bound) } else { (bound, arg) };
        if let cause @ (Cause::NotAbove { .. } | Cause::NotBelow { .. }) = self.why_not(goal.0, goal.1) {
            self.cure_cause(cause, goal, self.program.var_spans[&param]);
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

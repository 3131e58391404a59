//! Words a failed inference from the origins of its bounds.

use crate::Program;
use crate::calculus::{Conflict, Fact, IllFormed, Side, TypeId};
use crate::check::{Failure, FunctionFault, Origin, Role, Target};
use crate::symbols::MethodId;
use jl5_lang::{Code, Diagnostic, Span};

/// A failure in words, which outlives the solver's state.
pub(crate) struct Explanation {
    /// The one expression to blame, if there is one.
    pub culprit: Option<Span>,
    pub code: Code,
    pub headline: String,
    pub labels: Vec<(Span, String)>,
    pub notes: Vec<String>,
    pub help: Vec<String>,
}

impl Explanation {
    pub(super) fn new(culprit: Option<Span>, headline: String) -> Explanation {
        Explanation { culprit, code: Code::Mismatch, headline, labels: Vec::new(), notes: Vec::new(), help: Vec::new() }
    }

    pub(super) fn into_diagnostic(self, code: Code, span: Span) -> Diagnostic {
        let mut diagnostic = Diagnostic::new(code, span, self.headline);
        for (place, text) in self.labels {
            diagnostic = if place == span && diagnostic.primary.message.is_empty() {
                diagnostic.here(text)
            } else {
                diagnostic.label(place, text)
            };
        }
        (diagnostic.notes, diagnostic.help) = (self.notes, self.help);
        diagnostic
    }
}

impl Program {
    /// A generic call that has no answer. `span` runs from its name to its end.
    pub(crate) fn report_inference(&mut self, failure: Failure, method: MethodId, span: Span, target: Option<Target>) {
        let mut explanation = self.explain(failure);
        if explanation.code == Code::InferenceFailed {
            explanation.notes.push(format!("the call is to `{}`", self.describe_signature(method)));
        }
        if let Some(Target { ty, declared_at: Some(place) }) = target
            && explanation.labels.iter().all(|&(labelled, _)| labelled != place)
            && explanation.culprit.is_none()
        {
            explanation.labels.push((place, format!("this expects `{}`", self.types.show(ty))));
        }
        let (code, span) =
            (explanation.code, explanation.culprit.filter(|culprit| span.contains(*culprit)).unwrap_or(span));
        self.report(explanation.into_diagnostic(code, span));
    }

    /// A lambda or method reference that does not fit its target.
    pub(crate) fn report_failure(&mut self, failure: Failure, span: Span, target: Option<Target>) {
        if target.is_some_and(|target| self.types.has_error(target.ty)) {
            return;
        }
        let explanation = self.explain(failure);
        let (code, span) = (explanation.code, explanation.culprit.unwrap_or(span));
        self.report(explanation.into_diagnostic(code, span));
    }

    pub(crate) fn explain(&mut self, failure: Failure) -> Explanation {
        let inference = |headline| Explanation { code: Code::InferenceFailed, ..Explanation::new(None, headline) };
        match failure {
            Failure::Mismatch { span, found, wanted } => self.explain_mismatch(span, found, wanted),
            Failure::Function { span, target, fault } => self.explain_function(span, target, fault),
            Failure::ArgumentCount => Explanation::new(None, "the number of arguments differs".into()),
            Failure::TypeArgumentCount { wanted } => Explanation {
                code: Code::TypeArity,
                ..Explanation::new(None, format!("it takes {wanted} type arguments"))
            },
            Failure::TypeArgument(IllFormed::OutOfBounds { param, arg, side, bound, .. }) => {
                let (name, relation) =
                    (&self.types.var_def(param).name, if side == Side::Upper { "subtype" } else { "supertype" });
                let headline = format!(
                    "`{name}` cannot be `{}`, which is not a {relation} of `{}`",
                    self.types.show(arg),
                    self.types.show(bound)
                );
                let labels = vec![(self.var_spans[&param], format!("the bounds of `{name}` are declared here"))];
                Explanation { code: Code::OutOfBounds, labels, ..Explanation::new(None, headline) }
            }
            Failure::TypeArgument(IllFormed::Crossed { param, .. })
            | Failure::Conflict(Conflict::NoChoice { param }) => {
                inference(format!("no type meets all the bounds of `{}`", self.types.var_def(param).name))
            }
            Failure::Conflict(Conflict::Impossible { sub, sup, origin }) => {
                let (sub, sup) = (self.show_in_declared_terms(sub), self.show_in_declared_terms(sup));
                let culprit = Some(origin.span).filter(|_| matches!(origin.role, Role::Argument | Role::Result));
                let labels =
                    vec![(origin.span, format!("{} needs `{sub}` to be a subtype of `{sup}`", subject(origin.role)))];
                Explanation {
                    culprit,
                    labels,
                    ..inference(format!("no type arguments make `{sub}` a subtype of `{sup}`"))
                }
            }
            Failure::Conflict(Conflict::Bounds { param, lower, upper }) => {
                let name = self.types.var_def(param).name.clone();
                let (least, most) = (self.show_in_declared_terms(lower.ty), self.show_in_declared_terms(upper.ty));
                let label = |bound: Fact<Origin>, text: String| {
                    (bound.origin.span, format!("{} makes `{name}` {text}", subject(bound.origin.role)))
                };
                let labels =
                    vec![label(lower, format!("at least `{least}`")), label(upper, format!("at most `{most}`"))];
                Explanation {
                    labels,
                    ..inference(format!("no type fits `{name}`: `{least}` is not a subtype of `{most}`"))
                }
            }
        }
    }

    pub(super) fn show_in_declared_terms(&mut self, ty: TypeId) -> String {
        let ty = self.solver.in_declared_terms(&mut self.types, ty);
        self.types.show(ty)
    }

    fn explain_function(&mut self, span: Span, target: TypeId, fault: FunctionFault) -> Explanation {
        let target = self.show_in_declared_terms(target);
        let headline = match fault {
            FunctionFault::NotFunctional => {
                format!("`{target}` is not a functional interface, so no lambda or method reference fits it")
            }
            FunctionFault::GenericMethod => format!("the method of `{target}` is generic, and a lambda cannot be"),
            FunctionFault::Arity { wanted } => format!(
                "`{target}` passes {wanted} argument{}, which this does not take",
                if wanted == 1 { "" } else { "s" }
            ),
            FunctionFault::Parameter { declared, wanted } => {
                format!(
                    "this parameter is declared `{}`, but `{target}` passes `{}`",
                    self.types.show(declared),
                    self.show_in_declared_terms(wanted)
                )
            }
            FunctionFault::ReturnsValue => format!("this gives a value, but the method of `{target}` returns nothing"),
            FunctionFault::ReturnsNothing { wanted } => {
                format!("this gives no value, but `{target}` needs a `{}`", self.show_in_declared_terms(wanted))
            }
        };
        Explanation { code: Code::BadLambda, ..Explanation::new(Some(span), headline) }
    }
}

fn subject(role: Role) -> &'static str {
    match role {
        Role::Argument => "this argument",
        Role::Declared => "this declaration",
        Role::Expected => "the expected type",
        Role::Parameter => "this function's parameter",
        Role::Result => "this result",
        Role::Thrown => "what this throws",
    }
}

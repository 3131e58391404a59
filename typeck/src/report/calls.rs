//! Reports on calls that no overload fits, or that two do.

use crate::Program;
use crate::calculus::{Type, TypeId};
use crate::check::{Candidate, Poly, Rejection};
use crate::symbols::{MethodId, Signature};
use jl5_lang::{Code, Diagnostic, Span};

/// More candidates than this are counted, not listed.
const MAX_LISTED: usize = 6;

impl Program {
    /// Like `add(int, E)`.
    pub fn describe_method(&mut self, method: MethodId) -> String {
        let signature = self.signature(method);
        self.describe_with(method, &signature)
    }

    /// Like `<S super T> S orElse(S)`.
    pub fn describe_signature(&mut self, method: MethodId) -> String {
        let signature = self.signature(method);
        let declare = |&param| {
            let def = self.types.var_def(param);
            let bounds = [(" extends ", def.upper, TypeId::OBJECT), (" super ", def.lower, TypeId::NULL)];
            let written = bounds.into_iter().filter(|(_, bound, default)| bound != default);
            written.fold(def.name.to_string(), |text, (word, bound, _)| text + word + &self.types.show(bound))
        };
        let params: Vec<String> = signature.type_params.iter().map(declare).collect();
        let params = if params.is_empty() { String::new() } else { format!("<{}> ", params.join(", ")) };
        let result =
            if self.method(method).is_constructor { String::new() } else { self.types.show(signature.result) + " " };
        format!("{params}{result}{}", self.describe_with(method, &signature))
    }

    pub(crate) fn report_ambiguous_call(&mut self, rivals: &[Candidate; 2], span: Span) {
        let [first, second] = rivals.each_ref().map(|rival| self.describe_candidate(rival));
        let diagnostic = Diagnostic::new(
            Code::AmbiguousCall,
            span,
            format!("both `{first}` and `{second}` fit, and neither fits better"),
        )
        .label(self.method(rivals[0].method).span, "one candidate")
        .label(self.method(rivals[1].method).span, "the other")
        .help("cast an argument to say which is meant");
        self.report(diagnostic);
    }

    pub(crate) fn report_rejections(&mut self, mut rejections: Vec<Rejection>, args: &[Poly], span: Span) {
        let is_broken = |arg: &Poly| matches!(arg, Poly::Done(arg) if self.types.has_error(arg.ty) || self.is_of_broken_class(arg.ty));
        let Some(first) =
            rejections.first().map(|first| first.candidate.method).filter(|_| !args.iter().any(is_broken))
        else {
            self.error_count += 1;
            return;
        };
        let name = self.method(first).name.clone();
        if rejections.iter().any(|one| !one.has_wrong_count) {
            rejections.retain(|one| !one.has_wrong_count);
        }
        let count = format!("{} argument{}", args.len(), if args.len() == 1 { "" } else { "s" });
        if rejections.len() == 1 {
            let Rejection { candidate, mut explanation, has_wrong_count } = rejections.remove(0);
            let (described, declared) = (self.describe_candidate(&candidate), self.method(candidate.method).span);
            if has_wrong_count {
                (explanation.code, explanation.headline) =
                    (Code::NoApplicableMethod, format!("`{described}` does not take {count}"));
                explanation.labels.push((declared, "declared here".into()));
            } else {
                explanation.notes.push(format!("the call is to `{described}`"));
            }
            let (code, span) = (explanation.code, explanation.culprit.unwrap_or(span));
            return self.report(explanation.into_diagnostic(code, span));
        }
        let which = if rejections[0].has_wrong_count { count } else { "these arguments".into() };
        let mut diagnostic =
            Diagnostic::new(Code::NoApplicableMethod, span, format!("no overload of `{name}` takes {which}"));
        for rejection in rejections.iter().take(MAX_LISTED) {
            diagnostic = diagnostic.note(format!(
                "`{}`: {}",
                self.describe_candidate(&rejection.candidate),
                rejection.explanation.headline
            ));
        }
        diagnostic
            .notes
            .extend((rejections.len() > MAX_LISTED).then(|| format!("and {} more", rejections.len() - MAX_LISTED)));
        self.report(diagnostic);
    }

    fn describe_candidate(&mut self, candidate: &Candidate) -> String {
        let signature = self.subst_signature(&candidate.signature, &candidate.context);
        self.describe_with(candidate.method, &signature)
    }

    fn describe_with(&self, method: MethodId, signature: &Signature) -> String {
        let mut params: Vec<String> = signature.params.iter().map(|&param| self.types.show(param)).collect();
        if let (true, Some(Type::Array(component)), Some(last)) = (
            self.method(method).is_varargs,
            signature.params.last().map(|&last| self.types.kind(last)),
            params.last_mut(),
        ) {
            *last = self.types.show(component) + "...";
        }
        format!("{}({})", self.method(method).name, params.join(", "))
    }
}

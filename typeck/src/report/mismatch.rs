//! Reports that a value does not have the expected type.

use crate::Program;
use crate::calculus::TypeId;
use crate::check::Target;
use jl5_lang::{Code, Diagnostic, Span};

impl Program {
    pub(crate) fn report_mismatch(&mut self, span: Span, found: TypeId, target: Target) {
        if self.types.has_error(found) || self.types.has_error(target.ty) || self.is_of_broken_class(found) {
            self.error_count += 1;
            return;
        }
        let explanation = self.explain_mismatch(span, found, target.ty);
        let wanted = self.types.show(target.ty);
        let diagnostic = explanation.into_diagnostic(Code::Mismatch, span);
        self.report(
            target
                .declared_at
                .into_iter()
                .fold(diagnostic, |diagnostic, span| diagnostic.label(span, format!("this expects `{wanted}`"))),
        );
    }

    pub(crate) fn report_function_without_target(&mut self, span: Span, noun: &str) {
        let diagnostic =
            Diagnostic::new(Code::BadLambda, span, format!("a {noun} needs a functional interface as its target"));
        self.report(
            diagnostic.here("nothing here says which").help("assign it to a variable of declared type, or cast it"),
        );
    }

    /// A class whose supertype is unknown might be a subtype of anything.
    pub(super) fn is_of_broken_class(&self, ty: TypeId) -> bool {
        self.types.class_of(ty).is_some_and(|class| self.class(class).is_broken)
    }

    pub(super) fn explain_mismatch(&mut self, span: Span, found: TypeId, wanted: TypeId) -> super::Explanation {
        let (from, to) = (self.show_in_declared_terms(found), self.show_in_declared_terms(wanted));
        let mut explanation = super::Explanation::new(Some(span), format!("`{from}` is not a subtype of `{to}`"));
        explanation.labels.push((span, format!("expected `{to}`, found `{from}`")));
        match (self.unboxed(found), wanted.as_primitive()) {
            _ if found == TypeId::VOID => {
                explanation.headline = format!("this returns nothing, but `{to}` is expected")
            }
            (Some(_), Some(_)) if !found.is_reference() && found != TypeId::BOOLEAN && wanted != TypeId::BOOLEAN => {
                explanation.headline = format!("`{from}` does not fit in `{to}`");
                explanation.help.push(format!("cast it with `({to})` if the loss is intended"));
            }
            _ if !found.is_reference() || !wanted.is_reference() => {
                explanation.headline = format!("`{from}` cannot be converted to `{to}`")
            }
            _ => {}
        }
        explanation
    }
}

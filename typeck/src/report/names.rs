//! Reports on names: ambiguous, repeated or out of reach.

use crate::Program;
use crate::calculus::ClassId;
use crate::symbols::{Access, FieldId, Flags};
use jl5_lang::ast::Ident;
use jl5_lang::{Code, Diagnostic, Span};

impl Program {
    pub(crate) fn report_duplicate(&mut self, what: &str, name: &Ident, first: Span) {
        let diagnostic =
            Diagnostic::new(Code::Duplicate, name.span, format!("{what} `{}` is declared twice", name.name));
        self.report(diagnostic.here("declared again here").label(first, "first declared here"));
    }

    pub(crate) fn report_ambiguous_class(&mut self, name: &Ident, first: ClassId, second: ClassId) {
        let [first, second] = [first, second].map(|class| self.class(class).binary_name.replace('$', "."));
        let diagnostic = Diagnostic::new(
            Code::AmbiguousName,
            name.span,
            format!("`{}` could mean `{first}` or `{second}`", name.name),
        );
        self.report(diagnostic.help("write the full name"));
    }

    pub(crate) fn report_type_arity(&mut self, class: ClassId, given: usize, span: Span) {
        let (name, wanted) = (&self.class(class).name, self.types.own_params(class).len());
        let message = match wanted {
            0 => format!("`{name}` takes no type arguments"),
            1 => format!("`{name}` takes 1 type argument, not {given}"),
            _ => format!("`{name}` takes {wanted} type arguments, not {given}"),
        };
        let given = super::writer::counted(given, "type argument");
        self.report(
            Diagnostic::new(Code::TypeArity, span, message)
                .here(format!("written with {given}"))
                .label(self.class(class).span(), "declared here"),
        );
    }

    pub(crate) fn report_inaccessible_class(&mut self, class: ClassId, span: Span) {
        let symbol = self.class(class);
        let (what, owner) = (format!("class `{}`", symbol.name), symbol.enclosing.unwrap_or(class));
        self.report_inaccessible(&what, (symbol.flags, owner, symbol.span()), span);
    }

    pub(crate) fn report_inaccessible_field(&mut self, field: FieldId, span: Span) {
        let symbol = self.field(field);
        self.report_inaccessible(&format!("field `{}`", symbol.name), (symbol.flags, symbol.owner, symbol.span), span);
    }

    pub(crate) fn report_inaccessible(
        &mut self,
        what: &str,
        (flags, owner, declared): (Flags, ClassId, Span),
        span: Span,
    ) {
        let owner = self.class(owner);
        let message = match flags.access() {
            Access::Private => format!("{what} is private to `{}`", owner.name),
            Access::Protected => format!("{what} is protected in `{}`", owner.name),
            Access::Package => format!("{what} is not public, and belongs to another package"),
            Access::Public => format!("{what} belongs to the library's own machinery"),
        };
        self.report(
            Diagnostic::new(Code::Inaccessible, span, message).here("used here").label(declared, "declared here"),
        );
    }
}

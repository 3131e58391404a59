//! The rules that only enums have (JLS §8.9).

use super::{Rules, Verdict, refuse};
use crate::symbols::MethodId;
use crate::syntax::edits;
use jl5_lang::{Code, Diagnostic, Span, ast};

impl Rules<'_> {
    pub(super) fn enum_method(&mut self, method: MethodId, decl: &ast::Method) -> Verdict {
        let is_constructor = self.decls.method(method).is_constructor;
        match constructor_call(decl) {
            Some((call, span)) if is_constructor && call.is_super => refuse(super_in_enum(span)),
            _ => no_finalizer(decl),
        }
    }

    /// Some constants have bodies, and the enum leaves `missing` to them. So the others need one too.
    pub(super) fn require_constant_bodies(&mut self, missing: MethodId) {
        let (title, declared) = (self.method_title(missing), self.decls.method(missing).span);
        for member in &self.decl.members {
            if let ast::Member::Constant(constant) = member
                && constant.body.is_none()
            {
                self.decls.report(constant_without_body(&constant.name, &title, declared));
            }
        }
    }
}

/// The `this(…)` or `super(…)` that a constructor is written with.
pub(super) fn constructor_call(decl: &ast::Method) -> Option<(&ast::ConstructorCall, Span)> {
    let ast::Body::Parsed(block) = &decl.body else { return None };
    block.constructor_call().map(|(index, call)| (call, block.stmts[index].span))
}

pub(super) fn no_finalizer(decl: &ast::Method) -> Verdict {
    if decl.name.name == "finalize" && decl.params.is_empty() { refuse(finalizer(decl.name.span)) } else { Ok(()) }
}

fn super_in_enum(span: Span) -> Diagnostic {
    Diagnostic::new(Code::BadConstructorCall, span, "the constructor of an enum cannot call `super`")
        .note("each constant gets its name and ordinal by itself")
        .fix("remove the call", edits::remove(span))
}

fn finalizer(span: Span) -> Diagnostic {
    Diagnostic::new(Code::BadOverride, span, "an enum cannot declare `finalize()`")
        .note("its constants are never collected")
}

fn constant_without_body(name: &ast::Ident, method: &str, declared: Span) -> Diagnostic {
    Diagnostic::new(Code::Unimplemented, name.span, format!("constant `{}` does not implement {method}", name.name))
        .label(declared, "every constant needs a body for this")
        .help(format!("give it one: `{} {{ … }}`", name.name))
}

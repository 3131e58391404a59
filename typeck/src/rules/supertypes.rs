//! Which classes may be extended, and what a class may be called.

use super::{Rules, Verdict, refuse};
use crate::Known;
use crate::calculus::ClassId;
use crate::env::Entry;
use crate::symbols::Nesting;
use jl5_lang::ast::{self, ClassKind, TypeKind};
use jl5_lang::{Code, Diagnostic, Span};

impl Rules<'_> {
    pub(super) fn supertypes(&mut self) -> Verdict {
        let Some(parent) = self.symbol().superclass else { return Ok(()) };
        if self.decl.kind == ClassKind::Class && !self.is_constant_body() {
            self.superclass(parent)?;
        }
        if self.decl.kind == ClassKind::Annotation
            && !(self.decl.extends.is_empty() && self.decl.type_params.is_empty())
        {
            return refuse(elaborate_annotation(self.symbol().span()));
        }
        self.enforce(Rules::sealed_parents);
        Ok(())
    }

    pub(super) fn own_name(&mut self) -> Verdict {
        let symbol = self.symbol();
        let mut around = std::iter::successors(symbol.enclosing, |&outer| self.decls.class(outer).enclosing);
        match around.find(|&outer| !symbol.name.is_empty() && self.decls.class(outer).name == symbol.name) {
            Some(outer) => refuse(named_like_outer(&self.decl.name, self.decls.class(outer).span())),
            None => Ok(()),
        }
    }

    /// A `$` in a name can give a class the binary name of a member class.
    pub(super) fn binary_name(&mut self) -> Verdict {
        let name = self.symbol().binary_name.clone();
        if name.is_empty() || !self.symbol().name.contains('$') {
            return Ok(());
        }
        let all = self.decls.named_user_classes();
        let is_twin = |&other: &ClassId| other != self.class && self.decls.class(other).binary_name == name;
        let Some(twin) = all.into_iter().find(is_twin) else { return Ok(()) };
        let diagnostic =
            Diagnostic::new(Code::Duplicate, self.span(), format!("two classes have the binary name `{name}`"));
        refuse(diagnostic.label(self.decls.class(twin).span(), "the other one").help("rename one of the two"))
    }

    /// Where `parent` is named in this class's header.
    pub(super) fn mention(&self, parent: ClassId) -> Span {
        let name = &self.decls.class(parent).name;
        let names_it = |written: &&ast::Type| matches!(&written.kind, TypeKind::Named(path) if path.last().is_some_and(|last| last.name.name == *name));
        self.decl
            .extends
            .iter()
            .chain(&self.decl.implements)
            .find(names_it)
            .map_or(self.symbol().span(), |written| written.span)
    }

    pub(super) fn is_constant_body(&self) -> bool {
        let Some(outer) = self.symbol().enclosing.filter(|_| self.symbol().nesting == Nesting::Anonymous) else {
            return false;
        };
        let mut constants = self.decls.class(outer).written_members().iter().map_while(|member| match member {
            ast::Member::Constant(constant) => Some(constant),
            _ => None,
        });
        constants.any(|constant| constant.name.span == self.symbol().span())
    }

    fn superclass(&mut self, parent: ClassId) -> Verdict {
        let (symbol, span) = (self.decls.class(parent), self.mention(parent));
        if symbol.flags.is_final() || symbol.kind == ClassKind::Enum {
            return refuse(final_parent(&symbol.name, symbol.kind, span, symbol.span()));
        }
        for (known, keyword) in [(Known::Enum, "enum"), (Known::Record, "record")] {
            if self.decls.is_known(parent, known) {
                return refuse(reserved_parent(&symbol.name, keyword, self.symbol().span()));
            }
        }
        if self.is_generic() && self.decls.superclasses(parent).any(|step| self.decls.is_known(step, Known::Throwable))
        {
            return refuse(generic_throwable(&self.title(), span, !self.decl.type_params.is_empty()));
        }
        Ok(())
    }

    /// Whether the class has type parameters, or an enclosing instance that has.
    fn is_generic(&self) -> bool {
        let has_params = |class| !self.decls.types.class_def(class).params.is_empty();
        let mut around = self.symbol().outside().entries().take_while(|entry| !matches!(entry, Entry::Static));
        has_params(self.class) || around.any(|entry| matches!(entry, &Entry::Class(outer) if has_params(outer)))
    }
}

fn final_parent(name: &str, kind: ClassKind, span: Span, declared: Span) -> Diagnostic {
    let why = match kind {
        ClassKind::Enum => "an enum has no instances but its constants",
        ClassKind::Record => "a record is always final",
        _ => "declared `final` here",
    };
    Diagnostic::new(Code::BadSupertype, span, format!("`{name}` cannot be extended"))
        .label(declared, why)
        .help(format!("keep a `{name}` in a field instead"))
}

fn reserved_parent(name: &str, keyword: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::BadSupertype, span, format!("a class cannot extend `{name}` directly"))
        .help(format!("declare it with `{keyword}` in place of `class`"))
}

fn generic_throwable(title: &str, span: Span, has_own_params: bool) -> Diagnostic {
    let what = if has_own_params { "is generic" } else { "is an inner class of a generic class" };
    Diagnostic::new(Code::BadSupertype, span, format!("{title} {what}, so it cannot be an exception"))
        .note("type arguments are erased, so a `catch` could not tell its instantiations apart")
        .help(if has_own_params { "remove the type parameters" } else { "make it a `static` member class" })
}

fn elaborate_annotation(span: Span) -> Diagnostic {
    Diagnostic::new(
        Code::BadAnnotation,
        span,
        "an annotation interface can have neither supertypes nor type parameters",
    )
}

fn named_like_outer(name: &ast::Ident, outer: Span) -> Diagnostic {
    Diagnostic::new(Code::Duplicate, name.span, format!("`{}` has the name of a class around it", name.name))
        .label(outer, "the enclosing class")
        .help("rename one of the two")
}

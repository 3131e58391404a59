//! Rules for a method or constructor by itself, and among the others of its class.

use super::{Rules, Verdict, refuse};
use crate::Known;
use crate::calculus::{Name, Type, TypeId};
use crate::fault::{Cure, WithCures, Worded};
use crate::symbols::{Members, MethodId};
use crate::syntax::edits;
use jl5_lang::ast::{self, ClassKind, Modifier};
use jl5_lang::{Code, Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

impl Rules<'_> {
    pub(super) fn method(&mut self, method: MethodId, decl: &ast::Method) -> Verdict {
        let (signature, throwable) = (self.decls.signature(method), self.decls.known_type(Known::Throwable));
        for (&thrown, written) in signature.throws.iter().zip(&decl.throws) {
            if !self.decls.types.is_subtype(thrown, throwable) {
                self.decls.report(not_throwable(&self.decls.types.show(thrown), written.span));
            }
        }
        self.method_modifiers(decl)?;
        self.body_presence(method, decl)?;
        match self.decl.kind {
            ClassKind::Class if self.is_constant_body() => super::enums::no_finalizer(decl),
            ClassKind::Class | ClassKind::Interface | ClassKind::Annotation => Ok(()),
            ClassKind::Enum => self.enum_method(method, decl),
            ClassKind::Record => self.record_method(method, decl),
        }
    }

    /// Reports the methods and constructors that repeat an earlier one, and gives them.
    pub(super) fn duplicates(&mut self, members: &Members) -> FxHashSet<MethodId> {
        let mut all: Vec<MethodId> = members.constructors.iter().chain(&members.methods).copied().collect();
        // Where one of the two is implicit, the written one is at fault.
        all.sort_by_key(|&method| self.decls.method(method).decl().is_some());
        let mut overloads: FxHashMap<(bool, Name, usize), Vec<MethodId>> = FxHashMap::default();
        let mut duplicates = FxHashSet::default();
        for method in all {
            let symbol = self.decls.method(method);
            let earlier = overloads.entry((symbol.is_constructor, symbol.name.clone(), symbol.arity)).or_default();
            if self.has_unresolved_params(method) {
                continue;
            }
            if self.enforce(|rules| earlier.iter().try_for_each(|&first| rules.distinct(method, first))) {
                earlier.push(method);
            } else {
                self.decls.mark_clashing(method);
                duplicates.insert(method);
            }
        }
        duplicates
    }

    /// Whether either has a subsignature of the other, as members of this class.
    pub(super) fn is_override_equivalent(&mut self, one: MethodId, other: MethodId) -> bool {
        if self.decls.differs_in_a_class(one, other) {
            return false;
        }
        let (ones, others) = (self.views(one), self.views(other));
        ones.iter().any(|one| {
            others.iter().any(|other| self.decls.is_subsignature(one, other) || self.decls.is_subsignature(other, one))
        })
    }

    /// Whether two methods of one arity are declared with parameters that erase alike.
    pub(super) fn has_same_erasure(&mut self, one: MethodId, other: MethodId) -> bool {
        let (one, other) = (self.decls.signature(one), self.decls.signature(other));
        one.params
            .iter()
            .zip(&other.params)
            .all(|(&one, &other)| self.decls.types.erase(one) == self.decls.types.erase(other))
    }

    /// Explains why two signatures that look different are not.
    pub(super) fn erasure_note(&mut self, method: MethodId, other: MethodId) -> String {
        let (mine, theirs) = (self.decls.signature(method), self.decls.signature(other));
        let differing = mine.params.iter().zip(&theirs.params).filter(|(mine, theirs)| mine != theirs);
        let reason = differing.flat_map(|(&mine, &theirs)| [mine, theirs]).find_map(|ty| self.how_erased(ty));
        let erased: Vec<TypeId> = mine.params.iter().map(|&param| self.decls.types.erase(param)).collect();
        let (reason, erased) = (reason.unwrap_or("type arguments are erased"), self.decls.types.show_list(&erased));
        format!("{reason}, which leaves `{}({erased})` for both", self.decls.method(method).name)
    }

    fn how_erased(&self, ty: TypeId) -> Option<&'static str> {
        match self.decls.types.kind(ty) {
            Type::Union(_) => Some("a union erases to the nearest class above its members"),
            Type::Intersection(_) => Some("an intersection erases to its first part"),
            Type::Var(_) => Some("a type parameter erases to its upper bound"),
            Type::Array(component) => self.how_erased(component),
            _ => None,
        }
    }

    fn distinct(&mut self, method: MethodId, first: MethodId) -> Verdict {
        if self.decls.differs_in_a_class(method, first) {
            return Ok(());
        }
        let (mine, theirs) = (self.views(method), self.views(first));
        if self.decls.is_subsignature(&mine[0], &theirs[0]) && self.decls.is_subsignature(&theirs[0], &mine[0]) {
            return refuse(self.declared_twice(method, first));
        }
        if self.has_same_erasure(method, first) {
            return refuse(self.erased_alike(method, first));
        }
        Ok(())
    }

    fn body_presence(&self, method: MethodId, decl: &ast::Method) -> Verdict {
        let (symbol, name) = (self.decls.method(method), &decl.name);
        match (&decl.body, symbol.flags.is_abstract()) {
            (ast::Body::Absent, _) if symbol.flags.has(Modifier::Native) => Ok(()),
            _ if symbol.flags.has(Modifier::Native) => refuse(native_with_body(name)),
            (ast::Body::Parsed(ast::Block { span, .. }) | ast::Body::Skipped(span), true) => {
                refuse(abstract_with_body(name, *span, self.symbol().is_interface()))
            }
            (ast::Body::Absent, false) => refuse(missing_body(name)),
            _ => Ok(()),
        }
    }

    fn declared_twice(&mut self, method: MethodId, first: MethodId) -> Diagnostic {
        let described = self.decls.describe_method(method);
        let (symbol, first) = (self.decls.method(method), self.decls.method(first));
        let what = if symbol.is_constructor { "constructor" } else { "method" };
        Diagnostic::new(Code::Duplicate, symbol.span, format!("{what} `{described}` is declared twice"))
            .here("declared again here")
            .label(
                first.span,
                if first.decl().is_some() { "first declared here" } else { "this declares it implicitly" },
            )
            .note("overloads have to differ in the types of their parameters; other differences do not count")
    }

    fn erased_alike(&mut self, method: MethodId, first: MethodId) -> Diagnostic {
        let (mine, theirs) = (self.decls.describe_method(method), self.decls.describe_method(first));
        let symbol = self.decls.method(method);
        let help = if symbol.is_constructor {
            "replace one by a static method with a name of its own"
        } else {
            "rename one of the two"
        };
        Diagnostic::new(Code::ErasureClash, symbol.span, format!("`{mine}` and `{theirs}` are the same after erasure"))
            .label(self.decls.method(first).span, "the other one")
            .note(self.erasure_note(method, first))
            .help(help)
    }
}

fn not_throwable(shown: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::Mismatch, span, format!("`{shown}` cannot be thrown"))
        .here("this is not a subtype of `Throwable`")
        .help("let it extend `Exception`")
}

fn native_with_body(name: &ast::Ident) -> Worded {
    Diagnostic::new(Code::BadBody, name.span, format!("`{}` is native, so it cannot have a body", name.name))
        .cures([Cure::RemoveModifier(name.span, Modifier::Native)])
}

fn abstract_with_body(name: &ast::Ident, body: Span, in_interface: bool) -> Worded {
    let diagnostic =
        Diagnostic::new(Code::BadBody, name.span, format!("`{}` is abstract, so it cannot have a body", name.name))
            .fix("replace the body by `;`", edits::replace(body, ";"));
    match in_interface {
        true => diagnostic
            .note("a method of an interface is abstract unless it is `default`, `static` or `private`")
            .cures([Cure::AddModifier(name.span, Modifier::Default)]),
        false => diagnostic.cures([Cure::RemoveModifier(name.span, Modifier::Abstract)]),
    }
}

fn missing_body(name: &ast::Ident) -> Worded {
    Diagnostic::new(Code::BadBody, name.span, format!("`{}` has no body", name.name))
        .help("replace the `;` by a body")
        .cures([Cure::AddModifier(name.span, Modifier::Abstract)])
}

//! Rules for a method or constructor by itself, and among the others of its class.

use super::{Rules, Verdict, refuse};
use crate::Known;
use crate::calculus::{Name, TypeId};
use crate::symbols::{Members, MethodId};
use jl5_lang::ast::{self, ClassKind, Modifier};
use jl5_lang::{Code, Diagnostic, Span};
use rustc_hash::{FxHashMap, FxHashSet};

impl Rules<'_> {
    pub(super) fn method(&mut self, method: MethodId, decl: &ast::Method) -> Verdict {
        let (signature, throwable) = (self.program.signature(method), self.program.known_type(Known::Throwable));
        for (&thrown, written) in signature.throws.iter().zip(&decl.throws) {
            if !self.program.types.is_subtype(thrown, throwable) {
                self.program.report(not_throwable(&self.program.types.show(thrown), written.span));
            }
        }
        self.method_modifiers(decl)?;
        self.body_presence(method, decl)?;
        match self.decl.kind {
            ClassKind::Class | ClassKind::Interface => Ok(()),
            ClassKind::Enum => self.enum_method(method, decl),
            ClassKind::Record => self.record_method(method, decl),
            ClassKind::Annotation => self.annotation_element(method, decl),
        }
    }

    /// Reports the methods and constructors that repeat an earlier one, and gives them.
    pub(super) fn duplicates(&mut self, members: &Members) -> FxHashSet<MethodId> {
        let mut all: Vec<MethodId> = members.constructors.iter().chain(&members.methods).copied().collect();
        // Where one of the two is implicit, the written one is at fault.
        all.sort_by_key(|&method| self.program.method(method).decl().is_some());
        let mut overloads: FxHashMap<(bool, Name, usize), Vec<MethodId>> = FxHashMap::default();
        let mut duplicates = FxHashSet::default();
        for method in all {
            let symbol = self.program.method(method);
            let earlier = overloads.entry((symbol.is_constructor, symbol.name.clone(), symbol.arity)).or_default();
            if self.has_unresolved_params(method) {
                continue;
            }
            if self.enforce(|rules| earlier.iter().try_for_each(|&first| rules.distinct(method, first))) {
                earlier.push(method);
            } else {
                duplicates.insert(method);
            }
        }
        duplicates
    }

    /// Whether either has a subsignature of the other, as members of this class.
    pub(super) fn is_override_equivalent(&mut self, one: MethodId, other: MethodId) -> bool {
        if self.program.differs_in_a_class(one, other) {
            return false;
        }
        let (ones, others) = (self.views(one), self.views(other));
        ones.iter().any(|one| {
            others
                .iter()
                .any(|other| self.program.is_subsignature(one, other) || self.program.is_subsignature(other, one))
        })
    }

    /// Whether two methods of one arity are declared with parameters that erase alike.
    pub(super) fn has_same_erasure(&mut self, one: MethodId, other: MethodId) -> bool {
        let (one, other) = (self.program.signature(one), self.program.signature(other));
        one.params
            .iter()
            .zip(&other.params)
            .all(|(&one, &other)| self.program.types.erase(one) == self.program.types.erase(other))
    }

    /// Explains why two signatures that look different are not.
    pub(super) fn erasure_note(&mut self, method: MethodId) -> String {
        let signature = self.program.signature(method);
        let erased: Vec<TypeId> = signature.params.iter().map(|&param| self.program.types.erase(param)).collect();
        let erased = self.program.types.show_list(&erased);
        format!("type arguments are erased, which leaves `{}({erased})` for both", self.program.method(method).name)
    }

    fn distinct(&mut self, method: MethodId, first: MethodId) -> Verdict {
        if self.program.differs_in_a_class(method, first) {
            return Ok(());
        }
        let (mine, theirs) = (self.views(method), self.views(first));
        if self.program.is_subsignature(&mine[0], &theirs[0]) && self.program.is_subsignature(&theirs[0], &mine[0]) {
            return refuse(self.declared_twice(method, first));
        }
        if self.has_same_erasure(method, first) {
            return refuse(self.erased_alike(method, first));
        }
        Ok(())
    }

    fn body_presence(&self, method: MethodId, decl: &ast::Method) -> Verdict {
        let (symbol, name) = (self.program.method(method), &decl.name);
        let (has_body, in_interface) = (!matches!(decl.body, ast::Body::Absent), self.symbol().is_interface());
        match symbol.flags.is_abstract() {
            _ if symbol.flags.has(Modifier::Native) && self.symbol().is_library => Ok(()),
            _ if symbol.flags.has(Modifier::Native) => refuse(native_method(name)),
            true if has_body => refuse(abstract_with_body(name, in_interface)),
            false if !has_body => {
                refuse(missing_body(name, !in_interface && !symbol.is_constructor && !symbol.flags.is_static()))
            }
            _ => Ok(()),
        }
    }

    fn declared_twice(&mut self, method: MethodId, first: MethodId) -> Diagnostic {
        let described = self.program.describe_method(method);
        let (symbol, first) = (self.program.method(method), self.program.method(first));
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
        let (mine, theirs) = (self.program.describe_method(method), self.program.describe_method(first));
        let symbol = self.program.method(method);
        let help = if symbol.is_constructor {
            "replace one by a static method with a name of its own"
        } else {
            "rename one of the two"
        };
        Diagnostic::new(Code::ErasureClash, symbol.span, format!("`{mine}` and `{theirs}` are the same after erasure"))
            .label(self.program.method(first).span, "the other one")
            .note(self.erasure_note(method))
            .help(help)
    }
}

fn not_throwable(shown: &str, span: Span) -> Diagnostic {
    Diagnostic::new(Code::Mismatch, span, format!("`{shown}` cannot be thrown"))
        .here("this is not a subtype of `Throwable`")
        .help("let it extend `Exception`")
}

fn native_method(name: &ast::Ident) -> Diagnostic {
    Diagnostic::new(Code::NotProvided, name.span, "jl5 does not provide native methods")
        .help(format!("remove `native`, and give `{}` a body", name.name))
}

fn abstract_with_body(name: &ast::Ident, in_interface: bool) -> Diagnostic {
    let diagnostic =
        Diagnostic::new(Code::BadBody, name.span, format!("`{}` is abstract, so it cannot have a body", name.name));
    match in_interface {
        true => diagnostic
            .note("a method of an interface is abstract unless it is `default`, `static` or `private`")
            .help("mark it `default`, or replace the body by `;`"),
        false => diagnostic.help("remove `abstract`, or replace the body by `;`"),
    }
}

fn missing_body(name: &ast::Ident, could_be_abstract: bool) -> Diagnostic {
    Diagnostic::new(Code::BadBody, name.span, format!("`{}` has no body", name.name)).help(if could_be_abstract {
        "replace the `;` by a body, or mark it `abstract`"
    } else {
        "replace the `;` by a body"
    })
}

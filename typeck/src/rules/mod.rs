//! Java's rules for declarations: modifiers, duplicates, inheritance and overriding.
//!
//! Invariant: a declaration gets at most one error from here, and none that could stem from a type
//! that failed to resolve.

mod annotations;

mod enums;
mod inherited;
mod methods;
mod modifiers;
mod overriding;
mod records;
mod sealed;
mod supertypes;

use crate::Declarations;
use crate::calculus::{ClassId, TypeId};
use crate::declare::MemberSignature;
use crate::fault::{Unchecked, Worded};
use crate::symbols::{Class, MethodId, Nesting};
use jl5_lang::ast::{self, ClassKind};
use jl5_lang::{Code, Diagnostic, Span};
use smallvec::SmallVec;
use std::sync::Arc;

/// The first rule that a declaration breaks.
type Verdict = Result<(), Box<Worded>>;

fn refuse(worded: impl Into<Worded>) -> Verdict {
    Err(Box::new(worded.into()))
}

/// Checks one class of the user's, whose members' signatures are resolved. Local classes come here too.
pub(crate) fn check_class(decls: &mut Declarations, class: ClassId) {
    let members = decls.members(class);
    let Some(mut rules) = Rules::new(decls, class) else { return };
    let decl = rules.decl.clone();
    rules.annotations();
    rules.enforce(Rules::class_modifiers);
    rules.enforce(Rules::own_name);
    rules.enforce(Rules::binary_name);
    rules.enforce(Rules::permits_clause);
    rules.enforce(Rules::main_method);
    // What a class inherits from a parent that it cannot have is beside the point.
    let has_parents = rules.enforce(Rules::supertypes);
    for member in &decl.members {
        if let ast::Member::Field(field) = member {
            rules.enforce(|rules| rules.field_modifiers(field));
        }
    }
    if decl.kind == ClassKind::Record {
        rules.record_components();
    }
    let duplicates = rules.duplicates(&members);
    for &method in members.constructors.iter().chain(&members.methods).filter(|method| !duplicates.contains(method)) {
        if let Some(written) = rules.decls.method(method).decl().cloned() {
            rules.enforce(|rules| {
                rules.method(method, &written)?;
                if has_parents { rules.overriding(method, &written) } else { Ok(()) }
            });
        } else if has_parents && rules.is_implicit_overrider(method) {
            rules.enforce(|rules| rules.overridden_by(method).map(drop));
        }
    }
    let supertypes = rules.decls.types.class_def(class).supertypes.clone();
    if has_parents && !rules.symbol().is_broken() && !supertypes.iter().any(|&ty| rules.decls.types.has_error(ty)) {
        rules.enforce(Rules::inherited);
        if !rules.symbol().outside().is_quiet
            && let Some(downcast) = rules.decls.false_downcast(&supertypes)
        {
            rules.decls.fault(rules.span(), Unchecked::Inheritance(downcast));
        }
    }
}

/// The class whose declaration is being checked.
struct Rules<'p> {
    decls: &'p mut Declarations,
    class: ClassId,
    decl: Arc<ast::Class>,
    /// The type of its `this`.
    site: TypeId,
}

impl<'p> Rules<'p> {
    /// Nothing for a class that is not written.
    fn new(decls: &'p mut Declarations, class: ClassId) -> Option<Self> {
        Some(Rules { decl: decls.class(class).decl()?.clone(), site: decls.types.declared_type(class), decls, class })
    }

    /// Reports what `rule` finds, and tells whether that was nothing.
    fn enforce(&mut self, rule: impl FnOnce(&mut Self) -> Verdict) -> bool {
        self.decls.renew_budget();
        rule(self).map_err(|worded| self.decls.report(*worded)).is_ok()
    }

    /// A compact file is a program, since no other code can name its class.
    fn main_method(&mut self) -> Verdict {
        if !self.symbol().is_implicit || self.decls.main_method(self.class).is_some() {
            return Ok(());
        }
        let message = "this file has fields or methods outside any class, but no `main` method";
        let diagnostic = Diagnostic::new(Code::NoMain, self.symbol().span(), message).here("this is outside any class");
        refuse(diagnostic.help("declare `void main()`, or move this into a class"))
    }

    /// Whether an implicit member could fail to override, for a reason that has no report of its own.
    fn is_implicit_overrider(&self, method: MethodId) -> bool {
        let method = self.decls.method(method);
        !method.is_constructor && !records::is_reserved(&method.name)
    }

    fn symbol(&self) -> &Class {
        self.decls.class(self.class)
    }

    fn parents(&self) -> Vec<ClassId> {
        self.symbol().superclass.iter().chain(&self.symbol().interfaces).copied().collect()
    }

    /// The method as a member of this class, once for each instantiation of its own.
    fn views(&mut self, method: MethodId) -> SmallVec<[MemberSignature; 1]> {
        self.decls.member_signatures(method, self.site)
    }

    fn has_unresolved_params(&mut self, method: MethodId) -> bool {
        self.views(method)
            .iter()
            .any(|view| view.signature.params.iter().any(|&param| self.decls.types.has_error(param)))
    }

    /// Where faults of the class as a whole are reported: at its name, or at the brace that opens an
    /// anonymous class if that has a line of its own.
    fn span(&self) -> Span {
        let name = self.decl.name.span;
        let inside = match self.decl.members.first() {
            _ if self.symbol().nesting != Nesting::Anonymous => return name,
            Some(ast::Member::Field(field)) => field.name.span.start,
            Some(ast::Member::Method(method)) => method.span.start,
            Some(ast::Member::Initializer(initializer)) => initializer.block.span.start,
            Some(ast::Member::Class(class)) => class.span.start,
            Some(ast::Member::Constant(_)) | None => self.decl.span.end,
        };
        let head = self.decls.sources.text(Span { end: inside, ..name });
        let brace = head.rfind('{').filter(|&brace| head[..brace].contains('\n'));
        brace.map_or(name, |brace| Span {
            start: name.start + brace as u32,
            end: name.start + brace as u32 + 1,
            ..name
        })
    }

    /// How a sentence names this class.
    fn title(&self) -> String {
        match self.symbol().nesting {
            Nesting::Anonymous => "this anonymous class".to_owned(),
            _ => format!("`{}`", self.symbol().name),
        }
    }

    /// Like ``"`add(int, E)` of `List`"``.
    fn method_title(&mut self, method: MethodId) -> String {
        let described = self.decls.describe_method(method);
        format!("`{described}` of `{}`", self.decls.types.class_def(self.decls.method(method).owner).name)
    }

    /// Like `add(int, String)`, with the types that this class passes on.
    fn describe_view(&self, view: &MemberSignature) -> String {
        format!("{}({})", self.decls.method(view.method).name, self.decls.types.show_list(&view.signature.params))
    }
}

//! Java's rules for declarations: modifiers, duplicates, inheritance and overriding.
//!
//! Invariant: a declaration gets at most one error from here, and none that could stem from a type
//! that failed to resolve.

mod annotations;
mod constructors;
mod enums;
mod inherited;
mod methods;
mod modifiers;
mod overriding;
mod records;
mod sealed;
mod supertypes;

use crate::Program;
use crate::calculus::{ClassId, TypeId};
use crate::inherit::MemberSignature;
use crate::symbols::{Class, MethodId, Nesting};
use jl5_lang::ast::{self, ClassKind};
use jl5_lang::{Diagnostic, Span};
use smallvec::SmallVec;
use std::sync::Arc;

pub(crate) use annotations::check_variable_annotations;
pub(crate) use constructors::check_constructor_cycles;

/// The first rule that a declaration breaks.
type Verdict = Result<(), Box<Diagnostic>>;

fn refuse(diagnostic: Diagnostic) -> Verdict {
    Err(Box::new(diagnostic))
}

/// Checks one class of the user's, whose members' signatures are resolved. Local classes come here too.
pub(crate) fn check_class(program: &mut Program, class: ClassId) {
    let (decl, members) = (program.class(class).decl.clone(), program.members(class));
    let mut rules = Rules::new(program, class);
    rules.annotations();
    rules.enforce(Rules::class_modifiers);
    rules.enforce(Rules::own_name);
    rules.enforce(Rules::permits_clause);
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
        if let Some(written) = rules.program.method(method).decl().cloned() {
            rules.enforce(|rules| {
                rules.method(method, &written)?;
                if has_parents { rules.overriding(method, &written) } else { Ok(()) }
            });
        } else if has_parents && rules.is_implicit_overrider(method) {
            rules.enforce(|rules| rules.overridden_by(method).map(drop));
        }
    }
    let supertypes = rules.program.types.class_def(class).supertypes.clone();
    if has_parents && !rules.symbol().is_broken && !supertypes.iter().any(|&ty| rules.program.types.has_error(ty)) {
        rules.enforce(Rules::inherited);
        if !rules.symbol().outside.is_quiet
            && let Some(downcast) = rules.program.false_downcast(&supertypes)
        {
            rules.program.report_false_downcast(downcast, rules.span());
        }
    }
}

/// The class whose declaration is being checked.
struct Rules<'p> {
    program: &'p mut Program,
    class: ClassId,
    decl: Arc<ast::Class>,
    /// The type of its `this`.
    site: TypeId,
}

impl<'p> Rules<'p> {
    fn new(program: &'p mut Program, class: ClassId) -> Self {
        Rules { decl: program.class(class).decl.clone(), site: program.types.declared_type(class), program, class }
    }

    /// Reports what `rule` finds, and tells whether that was nothing.
    fn enforce(&mut self, rule: impl FnOnce(&mut Self) -> Verdict) -> bool {
        self.program.renew_budget();
        rule(self).map_err(|diagnostic| self.program.report(*diagnostic)).is_ok()
    }

    /// Whether an implicit member could fail to override, for a reason that has no report of its own.
    fn is_implicit_overrider(&self, method: MethodId) -> bool {
        let method = self.program.method(method);
        !method.is_constructor && !records::is_reserved(&method.name)
    }

    fn symbol(&self) -> &Class {
        self.program.class(self.class)
    }

    fn parents(&self) -> Vec<ClassId> {
        self.symbol().superclass.iter().chain(&self.symbol().interfaces).copied().collect()
    }

    /// The method as a member of this class, once for each instantiation of its own.
    fn views(&mut self, method: MethodId) -> SmallVec<[MemberSignature; 1]> {
        self.program.member_signatures(method, self.site)
    }

    fn has_unresolved_params(&mut self, method: MethodId) -> bool {
        self.views(method)
            .iter()
            .any(|view| view.signature.params.iter().any(|&param| self.program.types.has_error(param)))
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
        let head = self.program.sources.text(Span { end: inside, ..name });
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
        let described = self.program.describe_method(method);
        format!("`{described}` of `{}`", self.program.types.class_def(self.program.method(method).owner).name)
    }

    /// Like `add(int, String)`, with the types that this class passes on.
    fn describe_view(&self, view: &MemberSignature) -> String {
        format!("{}({})", self.program.method(view.method).name, self.program.types.show_list(&view.signature.params))
    }
}

//! Resolves a class's supertypes and the bounds of type parameters, and refuses cycles in both.

use super::Obligation;
use crate::calculus::{ClassId, Side, System, Type, TypeId, VarId};
use crate::env::{Entry, Env};
use crate::fault::{NameFault, Symbol};
use crate::limits::MAX_INHERITANCE_DEPTH;
use crate::symbols::{ClassSource, Progress};
use crate::{Declarations, Known};
use jl5_lang::ast::{self, ClassKind};
use jl5_lang::{Code, Diagnostic, Edit, Span};

/// A header that is named under so many others waits its turn, since a chain of them can outgrow the stack.
const MAX_OPEN_HEADERS: u32 = 200;

impl Declarations {
    /// Finds the classes that `class` inherits from, which is all that name lookup needs.
    pub(crate) fn link(&mut self, class: ClassId) {
        if self.class(class).progress >= Progress::Linking {
            return;
        }
        self.classes[class.index()].progress = Progress::Linking;
        let (decl, env) = match self.class(class).source.clone() {
            ClassSource::Written(decl) => (decl, self.header_env(class)),
            ClassSource::Described(description, _) => return self.link_described(class, &description),
        };
        let mut superclass = match decl.kind {
            ClassKind::Enum => self.load_class("java.lang", "Enum"),
            ClassKind::Record => self.load_class("java.lang", "Record"),
            _ => Some(ClassId::OBJECT).filter(|&object| object != class),
        };
        let mut interfaces = Vec::from_iter(self.annotation_root(&decl));
        self.deferred.open_links += 1;
        for (written, wants_interface) in written_supertypes(&decl) {
            match self.link_parent(class, written, wants_interface, &env) {
                Some(parent) if interfaces.contains(&parent) => {}
                Some(parent) if wants_interface => interfaces.push(parent),
                Some(parent) => superclass = Some(parent),
                None => self.classes[class.index()].is_broken = true,
            }
        }
        self.deferred.open_links -= 1;
        self.link_described_interfaces(class, &mut interfaces);
        self.set_parents(class, superclass, interfaces);
    }

    /// The interface that every annotation interface extends, if `decl` is one.
    fn annotation_root(&mut self, decl: &ast::Class) -> Option<ClassId> {
        let root =
            (decl.kind == ClassKind::Annotation).then(|| self.load_class("java.lang.annotation", "Annotation"))??;
        self.link(root);
        Some(root)
    }

    /// Resolves the class's header, and those of all classes that it names.
    pub fn complete(&mut self, class: ClassId) {
        if self.class(class).progress == Progress::Complete {
            return;
        }
        self.deferring(|decls| {
            decls.link(class);
            match decls.class(class).progress {
                Progress::Linked if decls.deferred.depth < MAX_OPEN_HEADERS => decls.resolve_header(class),
                // Or named while its own parents were being looked for.
                Progress::Linked | Progress::Linking => decls.deferred.push(Obligation::Complete(class)),
                Progress::Declared | Progress::Complete => {}
            }
        });
    }

    /// Completes classes that may name each other, and checks their headers only afterwards.
    pub(crate) fn complete_all(&mut self, classes: &[ClassId]) {
        self.deferring(|decls| classes.iter().for_each(|&class| decls.complete(class)));
    }

    /// Gives an anonymous class the one supertype named at its creation.
    pub(crate) fn extend_anonymous(&mut self, class: ClassId, supertype: TypeId, parent: ClassId) {
        match self.class(parent).is_interface() {
            true => self.set_parents(class, Some(ClassId::OBJECT), vec![parent]),
            false => self.set_parents(class, Some(parent), Vec::new()),
        }
        self.types.set_supertypes(class, &[supertype]);
        self.classes[class.index()].progress = Progress::Complete;
    }

    /// Resolves the bounds of `vars`, which `env` already holds.
    pub(crate) fn resolve_bounds(&mut self, vars: &[VarId], params: &[ast::TypeParam], env: &Env) {
        self.deferring(|decls| {
            for (&var, param) in vars.iter().zip(params) {
                let (upper, lower) = decls.resolve_bound_pair(&param.bounds, env);
                decls.types.set_bounds(var, upper, lower);
            }
            if decls.unit(env.unit).is_library {
                return;
            }
            for (&var, param) in vars.iter().zip(params) {
                match decls.cyclic_bound(var, param) {
                    Some(diagnostic) => {
                        decls.report(diagnostic);
                        decls.types.set_bounds(var, TypeId::ERROR, TypeId::ERROR);
                    }
                    None => decls.deferred.push(Obligation::OrderedBounds(var)),
                }
            }
        });
    }

    fn cyclic_bound(&self, var: VarId, param: &ast::TypeParam) -> Option<Diagnostic> {
        let name = &param.name.name;
        if [Side::Upper, Side::Lower].into_iter().any(|side| self.types.is_bounded_by_itself(var, side)) {
            let diagnostic = Diagnostic::new(Code::CyclicBound, param.span, format!("`{name}` is bounded by itself"));
            return Some(diagnostic.here(format!("following this bound leads back to `{name}`")).note(format!(
                "a parameter may appear inside its bound, as in `{name} extends Comparable<{name}>`, but cannot be that bound"
            )));
        }
        (self.system() == System::Join && self.types.is_reachable_from_lower_bound(var)).then(|| {
            Diagnostic::new(Code::NotInSystem, param.span, format!("`{name}` appears in its own lower bound"))
                .note("the join-based system forbids this, since capture would need the bound in order to compute it")
                .help("use `--system union`")
        })
    }

    /// Type parameters are in scope in a header, but members are not.
    pub(crate) fn header_env(&self, class: ClassId) -> Env {
        let mut env = self.class(class).outside.clone();
        for &param in self.types.own_params(class) {
            env.push(Entry::TypeVar(self.types.var_def(param).name.clone(), param));
        }
        env.class = Some(class);
        env
    }

    pub(super) fn set_parents(&mut self, class: ClassId, superclass: Option<ClassId>, interfaces: Vec<ClassId>) {
        let is_broken = superclass.iter().chain(&interfaces).any(|&parent| self.class(parent).is_broken);
        let depth = superclass.iter().chain(&interfaces).map(|&parent| self.class(parent).depth + 1).max();
        let flaw = superclass.iter().chain(&interfaces).find_map(|&parent| self.class(parent).flaw.clone());
        let linked = &mut self.classes[class.index()];
        linked.flaw = linked.flaw.take().or(flaw.filter(|_| linked.is_library));
        linked.depth = depth.unwrap_or(0);
        (linked.superclass, linked.interfaces, linked.progress) = (superclass, interfaces, Progress::Linked);
        linked.is_broken |= is_broken;
    }

    fn link_parent(
        &mut self,
        class: ClassId,
        written: &ast::Type,
        wants_interface: bool,
        env: &Env,
    ) -> Option<ClassId> {
        if self.deferred.open_links > MAX_INHERITANCE_DEPTH {
            self.report(too_many_ancestors(written.span));
            return None;
        }
        let parent = self.resolve_class_name(written, env)?;
        let mut around = std::iter::successors(Some(parent), |&outer| self.class(outer).enclosing);
        let is_own_member = around.any(|outer| outer == class);
        if is_own_member || self.class(parent).progress == Progress::Linking {
            let message = format!("`{}` inherits from itself", self.class(class).name);
            let diagnostic = Diagnostic::new(Code::CyclicInheritance, written.span, message);
            // Like javac, blame the first class of the cycle.
            let first = if is_own_member { class } else { parent };
            let first_name = format!("`{}` inherits from itself", self.class(first).name);
            self.report(match first == class {
                true => diagnostic.here("this closes the cycle"),
                false => Diagnostic::new(Code::CyclicInheritance, self.class(first).span(), first_name)
                    .label(written.span, "this closes the cycle"),
            });
            return None;
        }
        self.link(parent);
        if self.class(parent).flaw.is_some() {
            self.fault(written.span, NameFault::Inaccessible(Symbol::Class(parent)));
            return None;
        }
        if self.class(parent).depth >= MAX_INHERITANCE_DEPTH {
            self.report(too_many_ancestors(written.span));
            return None;
        }
        if self.class(parent).is_interface() != wants_interface {
            self.report(self.wrong_kind_of_parent(class, parent, written.span));
            return None;
        }
        Some(parent)
    }

    fn wrong_kind_of_parent(&self, class: ClassId, parent: ClassId, span: Span) -> Diagnostic {
        let name = &self.class(parent).name;
        let keyword = Span { start: span.start.saturating_sub("extends ".len() as u32), end: span.start, ..span };
        match (self.class(parent).is_interface(), self.class(class).is_interface()) {
            (true, _) => Diagnostic::new(
                Code::BadSupertype,
                span,
                format!("`{name}` is an interface, and a class cannot extend one"),
            )
            .fix(format!("write `implements {name}`"), vec![Edit::replace(keyword, "implements ")]),
            (false, true) => Diagnostic::new(
                Code::BadSupertype,
                span,
                format!("`{name}` is a class, and an interface cannot extend one"),
            ),
            (false, false) => Diagnostic::new(
                Code::BadSupertype,
                span,
                format!("`{name}` is a class, and only an interface can be implemented"),
            ),
        }
    }

    fn resolve_header(&mut self, class: ClassId) {
        self.classes[class.index()].progress = Progress::Complete;
        if let Some(outer) = self.class(class).enclosing.filter(|_| self.class(class).is_inner_member()) {
            self.complete(outer);
        }
        let (decl, env) = match self.class(class).source.clone() {
            ClassSource::Written(decl) => (decl, self.header_env(class)),
            ClassSource::Described(description, _) => return self.complete_described(class, &description),
        };
        let params = self.types.own_params(class).to_vec();
        self.resolve_bounds(&params, &decl.type_params, &env);
        let mut supertypes = Vec::new();
        match decl.kind {
            ClassKind::Enum => {
                let (base, this) = (self.known(Known::Enum), self.types.declared_type(class));
                supertypes.push(self.types.class(base, &[this]));
            }
            ClassKind::Record => supertypes.push(self.known_type(Known::Record)),
            _ => supertypes.extend(self.annotation_root(&decl).map(|root| {
                self.complete(root);
                self.types.raw(root)
            })),
        }
        for (written, _) in written_supertypes(&decl) {
            let is_parent = |decls: &Declarations, parent| {
                decls.class(class).superclass == Some(parent) || decls.class(class).interfaces.contains(&parent)
            };
            let Some(parent) = self.resolve_class_name(written, &env).filter(|&parent| is_parent(self, parent)) else {
                continue;
            };
            let supertype = self.resolve_supertype(written, parent, &env);
            if supertypes.contains(&supertype) && !self.types.has_error(supertype) {
                let message = format!("`{}` is listed twice", self.spell(supertype));
                self.report(Diagnostic::new(Code::Duplicate, written.span, message));
                continue;
            }
            supertypes.push(supertype);
        }
        if let Some(gaps) = self.description(class) {
            self.add_described_supertypes(class, gaps.header.interfaces.iter(), &mut supertypes);
        }
        self.types.set_supertypes(class, &supertypes);
        // Java allows this, and the budget ends a subtype test that would not.
        if !self.class(class).is_library && self.system_of(env.unit) != System::Java {
            self.deferred.push(Obligation::NotExpansive(class));
        }
    }

    fn resolve_supertype(&mut self, written: &ast::Type, parent: ClassId, env: &Env) -> TypeId {
        let supertype = self.resolve_type(written, env);
        if self.types.has_wildcards(supertype) {
            let diagnostic =
                Diagnostic::new(Code::BadSupertype, written.span, "a supertype cannot have a wildcard argument");
            self.report(diagnostic.help("name a type, or add a type parameter and pass that on"));
        } else if matches!(self.types.kind(supertype), Type::Class(..) | Type::Raw(_)) {
            return supertype;
        }
        let unknown = vec![TypeId::ERROR; self.types.class_def(parent).params.len()];
        self.types.class(parent, &unknown)
    }
}

fn too_many_ancestors(span: Span) -> Diagnostic {
    Diagnostic::new(Code::TooLarge, span, format!("inheritance is more than {MAX_INHERITANCE_DEPTH} levels deep here"))
}

/// Each written supertype, and whether it has to be an interface.
fn written_supertypes(decl: &ast::Class) -> impl Iterator<Item = (&ast::Type, bool)> {
    let extends = decl.extends.iter().map(|written| (written, decl.kind != ClassKind::Class));
    extends.chain(decl.implements.iter().map(|written| (written, true)))
}

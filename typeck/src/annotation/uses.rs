//! Checks each annotation that is written: its values, its place, and whether it may be repeated.

use super::places::{Place, closest, depths, noun};
use super::{Declaration, Target, Usage, interfaces, receivers};
use crate::calculus::ClassId;
use crate::declare::Annotated;
use crate::env::Env;
use crate::symbols::MethodId;
use crate::syntax::edits;
use crate::{Declarations, check};
use jl5_lang::ast::{self, ClassKind, TypeKind};
use jl5_lang::{Code, Diagnostic, Span};
use rustc_hash::FxHashSet;

/// Checks the annotations of these classes and their members, and all that were met on types and in bodies.
pub(crate) fn check_classes(decls: &mut Declarations, classes: &[ClassId]) {
    let mut uses = Uses { decls, seen: FxHashSet::default() };
    classes.iter().for_each(|&class| uses.class(class));
    uses.noted();
}

/// Checks the annotations of a `package` line.
pub(crate) fn check_package(decls: &mut Declarations, file: &ast::File, env: &Env) {
    let Some(first) = file.annotations.first() else { return };
    let name = std::path::Path::new(decls.sources.file(file.id).name());
    if name.file_stem().is_none_or(|stem| stem != "package-info") {
        return decls.report(outside_package_info(first.span));
    }
    Uses { decls, seen: FxHashSet::default() }.check(&file.annotations, Place::of(Target::Package), env);
}

struct Uses<'a> {
    decls: &'a mut Declarations,
    /// Code may be checked twice, and variables that are declared together share their annotations.
    seen: FxHashSet<Span>,
}

impl Uses<'_> {
    fn class(&mut self, class: ClassId) {
        let Some(decl) = self.decls.class(class).decl().cloned() else { return };
        self.declaration(Declaration::Class(class));
        self.type_parameters(&decl.type_params, Declaration::Class(class));
        (0..decl.components.len()).for_each(|index| self.declaration(Declaration::Component(class, index)));
        let members = self.decls.members(class);
        // The class of a prompt's input also lists what earlier inputs have declared.
        for &field in &members.fields {
            if self.decls.field(field).owner == class {
                self.declaration(Declaration::Field(field));
            }
        }
        for &method in members.constructors.iter().chain(&members.methods) {
            if self.decls.method(method).owner == class {
                self.method(method);
            }
        }
        if decl.kind == ClassKind::Annotation {
            self.decls.with_budget(decl.name.span, |decls| interfaces::check(decls, class, &decl));
        }
    }

    fn method(&mut self, method: MethodId) {
        let Some(decl) = self.decls.method(method).decl().cloned() else { return };
        self.declaration(Declaration::Method(method));
        self.type_parameters(&decl.type_params, Declaration::Method(method));
        (0..decl.params.len()).for_each(|index| self.declaration(Declaration::Parameter(method, index)));
        if let Some(receiver) = &decl.receiver {
            receivers::check(self.decls, method, receiver);
        }
    }

    fn declaration(&mut self, declaration: Declaration) {
        if let Some(written) = declaration.written(self.decls).filter(|written| !written.annotations().is_empty()) {
            let env = declaration.env(self.decls);
            self.check(written.annotations(), written.place(), &env);
        }
    }

    fn type_parameters(&mut self, params: &[ast::TypeParam], owner: Declaration) {
        for param in params.iter().filter(|param| !param.annotations.is_empty()) {
            let env = owner.env(self.decls);
            self.check(&param.annotations, Place::of(Target::TypeParameter), &env);
        }
    }

    fn noted(&mut self) {
        while let Some((annotated, env)) = self.decls.take_annotated() {
            match &annotated {
                Annotated::Variable { annotations, target, ty } => {
                    self.check(annotations, Place { target: *target, ty: Some(ty) }, &env)
                }
                Annotated::Type(ty) => self.written_type(ty, &env),
            }
        }
    }

    fn written_type(&mut self, ty: &ast::Type, env: &Env) {
        let place = Place::of(Target::TypeUse);
        let TypeKind::Named(segments) = &ty.kind else { return self.check(&ty.annotations, place, env) };
        for (index, depth) in depths(self.decls, segments, env).into_iter().enumerate() {
            let annotations = if index == 0 { &ty.annotations } else { &segments[index].annotations };
            match (annotations.first(), depth) {
                (Some(first), None) if self.seen.insert(first.span) => self.decls.report(on_qualifier(first, segments)),
                _ => self.check(annotations, place, env),
            }
        }
    }

    /// Checks the annotations that stand together in one place.
    fn check(&mut self, annotations: &[ast::Annotation], place: Place<'_>, env: &Env) {
        if self.decls.has_given_up() || !annotations.first().is_some_and(|first| self.seen.insert(first.span)) {
            return;
        }
        let resolve = |written| Some((check::annotation(self.decls, written, env)?.class, written));
        let resolved: Vec<(ClassId, &ast::Annotation)> = annotations.iter().filter_map(resolve).collect();
        for (index, &(class, written)) in resolved.iter().enumerate() {
            let mut earlier = resolved[..index].iter().filter(|&&(other, _)| other == class);
            let fault = match (earlier.next(), earlier.next()) {
                (None, _) => self.misplacement(class, written, place, env),
                (Some((_, first)), None) => self.repetition(class, [first, written], &resolved, place),
                _ => None,
            };
            fault.into_iter().for_each(|fault| self.decls.report(fault));
        }
    }

    fn misplacement(
        &mut self,
        class: ClassId,
        written: &ast::Annotation,
        place: Place<'_>,
        env: &Env,
    ) -> Option<Diagnostic> {
        let usage = self.decls.usage(class);
        if place.is_target_of(&usage) || place.reaches_member(&usage) {
            return None;
        }
        if !place.passes_on(&usage) {
            return Some(misplaced(&self.decls.class(class).name, &usage, place, written.span));
        }
        let TypeKind::Named(segments) = &closest(place.ty?).kind else { return None };
        depths(self.decls, segments, env)[0].is_none().then(|| on_qualifier(written, segments))
    }

    fn repetition(
        &mut self,
        class: ClassId,
        [first, second]: [&ast::Annotation; 2],
        all: &[(ClassId, &ast::Annotation)],
        place: Place<'_>,
    ) -> Option<Diagnostic> {
        let name = self.decls.class(class).name.clone();
        let refusal = |message: &str| {
            Diagnostic::new(Code::BadAnnotation, second.span, format!("`@{name}` cannot be repeated{message}"))
                .label(first.span, "first written here")
        };
        let Some(container) = self.decls.usage(class).container else {
            return Some(refusal("").note("its declaration is not marked `@Repeatable`"));
        };
        let (usage, container_name) = (self.decls.usage(container), &self.decls.class(container).name);
        if let Some((_, written)) = all.iter().find(|&&(other, _)| other == container) {
            return Some(refusal(" beside its container").label(written.span, "the container"));
        }
        (!place.is_target_of(&usage) && !place.passes_on(&usage)).then(|| {
            refusal(" here").note(format!("its container `@{container_name}` does not apply to {}", noun(place.target)))
        })
    }
}

fn misplaced(name: &str, usage: &Usage<ClassId>, place: Place<'_>, span: Span) -> Diagnostic {
    let homes = match usage.targets.as_deref() {
        None => "without `@Target(ElementType.TYPE_USE)` it can only mark a declaration".to_owned(),
        Some([]) => "it can only be the value of another annotation".to_owned(),
        Some(targets) => {
            format!("it can only mark {}", targets.iter().map(|&it| noun(it)).collect::<Vec<_>>().join(", or "))
        }
    };
    let what = if place.target == Target::TypeUse { "a type" } else { "this declaration" };
    Diagnostic::new(Code::BadAnnotation, span, format!("`@{name}` does not apply to {what}"))
        .note(homes)
        .fix("remove it", edits::remove(span))
}

fn on_qualifier(written: &ast::Annotation, segments: &[ast::Segment]) -> Diagnostic {
    let last = segments.last().map_or("", |last| &last.name.name);
    Diagnostic::new(Code::BadAnnotation, written.span, "this annotation stands on a name that only qualifies a type")
        .help(format!("move it directly before `{last}`"))
}

fn outside_package_info(span: Span) -> Diagnostic {
    Diagnostic::new(Code::BadAnnotation, span, "a package can only be annotated in its file `package-info.java`")
}

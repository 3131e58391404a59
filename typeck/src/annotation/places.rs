//! Which annotations may stand where (JLS §9.6.4.1, §9.7.4).

use super::{Target, Usage};
use crate::Declarations;
use crate::calculus::ClassId;
use crate::declare::TypeName;
use crate::env::Env;
use jl5_lang::ast::{self, Segment, TypeKind};

/// What a run of annotations stands on.
#[derive(Clone, Copy)]
pub(super) struct Place<'a> {
    pub target: Target,
    /// The type that a declaration is written with.
    pub ty: Option<&'a ast::Type>,
}

impl Place<'_> {
    pub fn of(target: Target) -> Place<'static> {
        Place { target, ty: None }
    }

    /// Whether an annotation with this usage says something about the declaration or type itself.
    pub fn is_target_of(self, usage: &Usage<ClassId>) -> bool {
        let Some(targets) = &usage.targets else { return self.target != Target::TypeUse };
        targets.iter().any(|&allowed| covers(allowed, self.target))
    }

    /// Whether it may stand here for the sake of the declared type, or of the members made for a record's component.
    pub fn passes_on(self, usage: &Usage<ClassId>) -> bool {
        let has_type = match self.ty {
            Some(ty) => !matches!(ty.kind, TypeKind::Void | TypeKind::Var),
            None => matches!(self.target, Target::Constructor | Target::Field),
        };
        (has_type && usage.names(Target::TypeUse)) || self.reaches_member(usage)
    }

    pub fn reaches_member(self, usage: &Usage<ClassId>) -> bool {
        self.target == Target::RecordComponent
            && [Target::Field, Target::Method, Target::Parameter].into_iter().any(|target| usage.names(target))
    }
}

/// Whether naming `allowed` in `@Target` lets an annotation stand on a `target`.
pub(super) fn covers(allowed: Target, target: Target) -> bool {
    allowed == target
        || matches!(
            (allowed, target),
            (Target::Type, Target::AnnotationType)
                | (Target::TypeUse, Target::Type | Target::AnnotationType | Target::TypeParameter)
        )
}

/// The type within any array brackets, or the first of a multi-catch: the one next to a declaration's modifiers.
pub(super) fn closest(mut ty: &ast::Type) -> &ast::Type {
    loop {
        match &ty.kind {
            TypeKind::Array(component) => ty = component,
            TypeKind::Union(parts) | TypeKind::Intersection(parts) if !parts.is_empty() => ty = &parts[0],
            _ => return ty,
        }
    }
}

/// For each part of a dotted name, how many outer instances lie around it. Nothing for a package or class that
/// only serves to find the next part, and so cannot be annotated.
pub(super) fn depths(decls: &mut Declarations, segments: &[Segment], env: &Env) -> Vec<Option<usize>> {
    let mut depths = vec![None; segments.len()];
    let ((head, used), _) = decls.with_log(decls.log().branch(), |decls| decls.resolve_head(segments, env));
    let (TypeName::Class(mut class) | TypeName::Member { mut class, .. }) = head else {
        return vec![Some(0); segments.len()];
    };
    for index in used - 1..segments.len() {
        if index >= used {
            let Some(member) = decls.member_class(class, &segments[index].name) else {
                return vec![Some(0); segments.len()];
            };
            class = member;
        }
        let depth = inner_depth(decls, class);
        if depth == 0 {
            depths.fill(None);
        }
        depths[index] = Some(depth);
    }
    depths
}

pub(super) fn inner_depth(decls: &Declarations, class: ClassId) -> usize {
    let outer = |&class: &ClassId| decls.class(class).enclosing.filter(|_| decls.class(class).is_inner_member());
    std::iter::successors(Some(class), outer).count() - 1
}

/// How a sentence names a place of this kind.
pub(super) fn noun(target: Target) -> &'static str {
    match target {
        Target::Type => "a class or interface",
        Target::Field => "a field",
        Target::Method => "a method",
        Target::Parameter => "a parameter",
        Target::Constructor => "a constructor",
        Target::LocalVariable => "a local variable",
        Target::AnnotationType => "an annotation interface",
        Target::Package => "a package",
        Target::TypeParameter => "a type parameter",
        Target::TypeUse => "a type",
        Target::Module => "a module",
        Target::RecordComponent => "a record's component",
    }
}

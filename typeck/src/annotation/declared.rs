//! The annotations of declarations.

use super::places::Place;
use super::{Annotation, Target, Usage, Value};
use crate::calculus::ClassId;
use crate::env::Env;
use crate::symbols::{FieldId, FieldSource, MethodId, MethodSource};
use crate::{Declarations, check};
use jl5_lang::ast::{self, ClassKind, MethodKind};
use std::sync::Arc;

/// Something that can be annotated, and that a class file lists.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Declaration {
    Class(ClassId),
    Field(FieldId),
    Method(MethodId),
    Parameter(MethodId, usize),
    Component(ClassId, usize),
}

/// The syntax whose annotations a declaration has. Members that are made for a record's component have its.
pub(super) enum Written {
    Class(Arc<ast::Class>),
    Constant(Arc<ast::EnumConstant>),
    Field(Arc<ast::Variable>),
    Method(Arc<ast::Method>),
    Parameter(Arc<ast::Method>, usize),
    Component(Arc<ast::Class>, usize),
}

impl Written {
    pub fn annotations(&self) -> &[ast::Annotation] {
        match self {
            Written::Class(decl) => &decl.modifiers.annotations,
            Written::Constant(decl) => &decl.annotations,
            Written::Field(decl) => &decl.modifiers.annotations,
            Written::Method(decl) => &decl.modifiers.annotations,
            Written::Parameter(decl, index) => &decl.params[*index].modifiers.annotations,
            Written::Component(decl, index) => &decl.components[*index].modifiers.annotations,
        }
    }

    pub fn name(&self) -> &ast::Ident {
        match self {
            Written::Class(decl) => &decl.name,
            Written::Constant(decl) => &decl.name,
            Written::Field(decl) => &decl.name,
            Written::Method(decl) => &decl.name,
            Written::Parameter(decl, index) => &decl.params[*index].name,
            Written::Component(decl, index) => &decl.components[*index].name,
        }
    }

    pub fn place(&self) -> Place<'_> {
        let (target, ty) = match self {
            Written::Class(decl) if decl.kind == ClassKind::Annotation => (Target::AnnotationType, None),
            Written::Class(_) => (Target::Type, None),
            Written::Constant(_) => (Target::Field, None),
            Written::Field(decl) => (Target::Field, Some(&decl.ty)),
            Written::Method(decl) => match &decl.kind {
                MethodKind::Method(result) => (Target::Method, Some(result)),
                MethodKind::Constructor | MethodKind::CompactConstructor => (Target::Constructor, None),
            },
            Written::Parameter(decl, index) => (Target::Parameter, Some(&decl.params[*index].ty)),
            Written::Component(decl, index) => (Target::RecordComponent, Some(&decl.components[*index].ty)),
        };
        Place { target, ty }
    }
}

impl Declaration {
    pub(super) fn written(self, decls: &Declarations) -> Option<Written> {
        let component = |class, index| {
            let record = decls.class(class).decl().filter(|record| index < record.components.len())?;
            Some(Written::Component(record.clone(), index))
        };
        match self {
            Declaration::Class(class) => decls.class(class).decl().cloned().map(Written::Class),
            Declaration::Component(class, index) => component(class, index),
            Declaration::Field(field) => match &decls.field(field).source {
                FieldSource::Written(decl) => Some(Written::Field(decl.clone())),
                FieldSource::EnumConstant { decl, .. } => Some(Written::Constant(decl.clone())),
                &FieldSource::RecordComponent(index) => component(decls.field(field).owner, index),
                FieldSource::Described(_) => None,
            },
            Declaration::Method(method) => match &decls.method(method).source {
                MethodSource::Written(decl) => Some(Written::Method(decl.clone())),
                &MethodSource::RecordAccessor(field) => Declaration::Field(field).written(decls),
                _ => None,
            },
            Declaration::Parameter(method, index) => match &decls.method(method).source {
                MethodSource::Written(decl) if !matches!(decl.kind, MethodKind::CompactConstructor) => {
                    (index < decl.params.len()).then(|| Written::Parameter(decl.clone(), index))
                }
                MethodSource::Written(_) | MethodSource::RecordConstructor => {
                    component(decls.method(method).owner, index)
                }
                _ => None,
            },
        }
    }

    /// What is in scope in its annotations.
    pub(super) fn env(self, decls: &mut Declarations) -> Env {
        match self {
            Declaration::Class(class) => decls.header_env(class),
            Declaration::Component(class, _) => decls.class_env(class),
            Declaration::Field(field) => decls.class_env(decls.field(field).owner),
            Declaration::Method(method) | Declaration::Parameter(method, _) => {
                let signature = decls.signature(method);
                decls.method_env(method, &signature.type_params)
            }
        }
    }
}

/// Those that say something about the declaration itself, and not only about its type.
pub(crate) fn applied_to(decls: &mut Declarations, declaration: Declaration) -> Vec<Annotation> {
    let Some(written) = declaration.written(decls).filter(|it| !it.annotations().is_empty()) else { return Vec::new() };
    let place = match (declaration, &written) {
        (Declaration::Field(_), Written::Component(..)) => Place::of(Target::Field),
        (Declaration::Method(_), Written::Component(..)) => Place::of(Target::Method),
        (Declaration::Parameter(..), Written::Component(..)) => Place::of(Target::Parameter),
        _ => written.place(),
    };
    let env = declaration.env(decls);
    gather(decls, written.annotations(), &env, |usage| place.is_target_of(usage))
}

pub(crate) fn applied_to_package(decls: &mut Declarations, file: &ast::File, env: &Env) -> Vec<Annotation> {
    gather(decls, &file.annotations, env, |_| true)
}

pub(crate) fn element_default(decls: &mut Declarations, element: MethodId) -> Option<Value> {
    let decl = decls.method(element).decl()?.clone();
    let (ty, env) = (decls.signature(element).result, decls.class_env(decls.method(element).owner));
    check::element_value(decls, decl.default.as_deref()?, ty, &env)
}

/// Resolves those that are `wanted`, and puts repeated ones into their container.
pub(super) fn gather(
    decls: &mut Declarations,
    written: &[ast::Annotation],
    env: &Env,
    wanted: impl Fn(&Usage<ClassId>) -> bool,
) -> Vec<Annotation> {
    let mut groups: Vec<Vec<Annotation>> = Vec::new();
    for annotation in written {
        let Some(annotation) = check::annotation(decls, annotation, env) else { continue };
        match groups.iter_mut().find(|group| group[0].class == annotation.class) {
            Some(group) => group.push(annotation),
            None => groups.push(vec![annotation]),
        }
    }
    let mut all: Vec<Annotation> = groups.into_iter().filter_map(|group| contain(decls, group)).collect();
    all.retain(|annotation| wanted(&decls.usage(annotation.class)));
    all
}

fn contain(decls: &mut Declarations, mut group: Vec<Annotation>) -> Option<Annotation> {
    if group.len() == 1 {
        return group.pop();
    }
    let class = decls.usage(group[0].class).container?;
    let value = *decls.members(class).methods_named("value").first()?;
    let elements = vec![(value, Value::Array(group.into_iter().map(Value::Annotation).collect()))];
    Some(Annotation { class, retention: decls.usage(class).retention, elements })
}

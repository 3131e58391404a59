//! The annotations on the types in a signature, located the way a class file does it (JVMS §4.7.20).

use super::declared::{Written, gather};
use super::places::{closest, depths, inner_depth};
use super::{Annotation, Declaration, Target};
use crate::Declarations;
use crate::env::Env;
use jl5_lang::ast::{self, ClassKind, TypeKind};

#[derive(Clone, Debug)]
pub struct TypeAnnotation {
    pub position: Position,
    /// From the whole type at that position to the annotated part.
    pub path: Vec<Step>,
    pub annotation: Annotation,
}

/// One of the types of a declaration.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Position {
    TypeParameter(usize),
    /// Index 0 is kept for a bound that is no interface.
    Bound {
        param: usize,
        index: usize,
    },
    Superclass,
    Interface(usize),
    /// That of a field or of a record's component.
    Variable,
    /// Also what a constructor makes.
    Result,
    Receiver,
    Parameter(usize),
    Throws(usize),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Step {
    Component,
    Inner,
    WildcardBound,
    Argument(usize),
}

/// Those of a method include its parameters'.
pub(crate) fn in_signature(decls: &mut Declarations, declaration: Declaration) -> Vec<TypeAnnotation> {
    let env = declaration.env(decls);
    let mut walk = Walk { decls, env, position: Position::Variable, path: Vec::new(), found: Vec::new() };
    match (declaration, declaration.written(walk.decls)) {
        (Declaration::Class(_), Some(Written::Class(decl))) => walk.header(&decl),
        (Declaration::Method(method), written) => {
            if let Some(Written::Method(decl)) = written {
                walk.method(&decl);
            }
            walk.declared(Position::Result, declaration);
            for index in 0..walk.decls.method(method).arity {
                walk.declared(Position::Parameter(index), Declaration::Parameter(method, index));
            }
        }
        (Declaration::Field(_) | Declaration::Component(..), _) => walk.declared(Position::Variable, declaration),
        (Declaration::Class(_) | Declaration::Parameter(..), _) => {}
    }
    walk.found
}

struct Walk<'a> {
    decls: &'a mut Declarations,
    env: Env,
    position: Position,
    path: Vec<Step>,
    found: Vec<TypeAnnotation>,
}

impl Walk<'_> {
    fn header(&mut self, decl: &ast::Class) {
        self.type_parameters(&decl.type_params);
        let (superclass, interfaces) = match decl.kind {
            ClassKind::Interface => (None, &decl.extends),
            _ => (decl.extends.first(), &decl.implements),
        };
        superclass.into_iter().for_each(|ty| self.whole(Position::Superclass, ty));
        interfaces.iter().enumerate().for_each(|(index, ty)| self.whole(Position::Interface(index), ty));
    }

    fn method(&mut self, decl: &ast::Method) {
        self.type_parameters(&decl.type_params);
        decl.receiver.iter().for_each(|receiver| self.whole(Position::Receiver, &receiver.ty));
        decl.throws.iter().enumerate().for_each(|(index, ty)| self.whole(Position::Throws(index), ty));
    }

    fn type_parameters(&mut self, params: &[ast::TypeParam]) {
        for (param, written) in params.iter().enumerate() {
            let position = Position::TypeParameter(param);
            let own = gather(self.decls, &written.annotations, &self.env, |_| true);
            self.found.extend(own.into_iter().map(|annotation| TypeAnnotation {
                position,
                path: Vec::new(),
                annotation,
            }));
            let bounds = match written.bounds.upper.as_deref() {
                Some(ast::Type { kind: TypeKind::Intersection(parts), .. }) => &parts[..],
                Some(bound) => std::slice::from_ref(bound),
                None => continue,
            };
            let first = self.decls.resolve_type(&bounds[0], &self.env);
            let is_interface = self.decls.types.class_of(first).is_some_and(|it| self.decls.class(it).is_interface());
            for (index, bound) in (usize::from(is_interface)..).zip(bounds) {
                self.whole(Position::Bound { param, index }, bound);
            }
        }
    }

    /// The type of a declaration, which also gets those of the modifiers that can stand on a type.
    fn declared(&mut self, position: Position, declaration: Declaration) {
        let Some(written) = declaration.written(self.decls) else { return };
        self.position = position;
        match written.place().ty {
            Some(ty) if matches!(ty.kind, TypeKind::Void) => {}
            Some(ty) => self.ty(ty, written.annotations(), written.name().span.start),
            None => {
                let depth = self.env.class.map_or(0, |class| inner_depth(self.decls, class));
                self.under(Step::Inner, depth, |walk| walk.add(written.annotations()));
            }
        }
    }

    fn whole(&mut self, position: Position, ty: &ast::Type) {
        self.position = position;
        self.part(ty);
    }

    fn part(&mut self, ty: &ast::Type) {
        self.ty(ty, &[], u32::MAX);
    }

    /// Brackets count from left to right, but those after the declared name, which starts at `name`, come first.
    fn ty(&mut self, ty: &ast::Type, modifiers: &[ast::Annotation], name: u32) {
        let mut arrays: Vec<&ast::Type> = std::iter::successors(Some(ty), |ty| match &ty.kind {
            TypeKind::Array(component) => Some(component),
            _ => None,
        })
        .collect();
        let element = arrays.pop().unwrap_or(ty);
        arrays.sort_by_key(|array| (array.span.end <= name, array.span.end));
        for (depth, array) in arrays.iter().enumerate() {
            self.under(Step::Component, depth, |walk| walk.add(&array.annotations));
        }
        // A class file shows no union or intersection, so there is nothing for their annotations to stand on.
        if std::ptr::eq(closest(element), element) {
            self.under(Step::Component, arrays.len(), |walk| walk.element(element, modifiers));
        }
    }

    fn element(&mut self, ty: &ast::Type, modifiers: &[ast::Annotation]) {
        let TypeKind::Named(segments) = &ty.kind else {
            self.add(modifiers);
            self.add(&ty.annotations);
            if let TypeKind::Wildcard(bounds) = &ty.kind
                && let Some(bound) = bounds.upper.as_ref().or(bounds.lower.as_ref())
            {
                self.under(Step::WildcardBound, 1, |walk| walk.part(bound));
            }
            return;
        };
        for (index, depth) in depths(self.decls, segments, &self.env).into_iter().enumerate() {
            let Some(depth) = depth else { continue };
            self.under(Step::Inner, depth, |walk| {
                if index == 0 {
                    walk.add(modifiers);
                    walk.add(&ty.annotations);
                }
                walk.add(&segments[index].annotations);
                for (number, arg) in segments[index].args.iter().flatten().enumerate() {
                    walk.under(Step::Argument(number), 1, |walk| walk.part(arg));
                }
            });
        }
    }

    fn under(&mut self, step: Step, times: usize, work: impl FnOnce(&mut Self)) {
        let length = self.path.len();
        self.path.resize(length + times, step);
        work(self);
        self.path.truncate(length);
    }

    fn add(&mut self, written: &[ast::Annotation]) {
        for annotation in gather(self.decls, written, &self.env, |usage| usage.names(Target::TypeUse)) {
            self.found.push(TypeAnnotation { position: self.position, path: self.path.clone(), annotation });
        }
    }
}

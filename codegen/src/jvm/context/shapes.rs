//! The erased parameters of methods, with those that the JVM's constructors take besides the written ones.

use std::rc::Rc;

use jl5_lang::ast::ClassKind;
use jl5_typeck::Known;
use jl5_typeck::calculus::{ClassId, TypeId, TypeList};
use jl5_typeck::symbols::{MethodId, MethodSource, Nesting, Signature};
use jl5_typeck::tree::StmtKind;

use super::Context;
use crate::plan::Capture;

/// A parameter that no source shows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::jvm) enum Hidden {
    EnumName,
    EnumOrdinal,
    Captured(Capture),
}

#[derive(Clone, PartialEq, Eq)]
pub(in crate::jvm) struct Shape {
    pub before: Vec<(Hidden, TypeId)>,
    pub declared: TypeList,
    pub after: Vec<(Hidden, TypeId)>,
    pub result: TypeId,
}

impl Shape {
    pub fn plain(declared: impl IntoIterator<Item = TypeId>, result: TypeId) -> Shape {
        Shape { before: Vec::new(), declared: declared.into_iter().collect(), after: Vec::new(), result }
    }

    pub fn params(&self) -> impl Iterator<Item = TypeId> {
        let (before, after) = (self.before.iter().map(|it| it.1), self.after.iter().map(|it| it.1));
        before.chain(self.declared.iter().copied()).chain(after)
    }

    pub fn count(&self) -> usize {
        self.before.len() + self.declared.len() + self.after.len()
    }
}

impl Context<'_> {
    pub fn shape(&mut self, method: MethodId) -> Rc<Shape> {
        if let Some(known) = self.shapes.get(&method) {
            return known.clone();
        }
        let signature = self.source.signature(method);
        let mut shape = self.erased_shape(&signature);
        if self.source.method(method).is_constructor {
            self.add_hidden(&mut shape, self.source.method(method).owner);
        }
        if let Some(parent) = self.forwarded_to(method) {
            self.suit_superclass(&mut shape, parent);
        }
        self.shapes.entry(method).or_insert(shape.into()).clone()
    }

    pub fn erased_shape(&mut self, signature: &Signature) -> Shape {
        let result = self.erase(signature.result);
        Shape::plain(signature.params.iter().map(|&param| self.erase(param)), result)
    }

    /// The constructor that `method` calls, if it is that of an anonymous class.
    pub fn forwarded_to(&mut self, method: MethodId) -> Option<MethodId> {
        let is_anonymous = matches!(self.source.method(method).source, MethodSource::AnonymousConstructor);
        match &is_anonymous.then(|| self.source.body(method))??.stmts.first()?.kind {
            StmtKind::ConstructorCall { invocation, .. } => Some(invocation.method),
            _ => None,
        }
    }

    /// An enum, or the body of one of its constants.
    pub fn is_enum(&self, class: ClassId) -> bool {
        let class = self.source.class(class);
        let parent = class.superclass.filter(|_| class.nesting == Nesting::Anonymous);
        parent.map_or(class, |parent| self.source.class(parent)).kind == ClassKind::Enum
    }

    pub fn capture_type(&mut self, capture: Capture) -> TypeId {
        match capture {
            Capture::This(class) => self.class_type(class),
            Capture::Local(local) => self.erase(self.source.local(local).ty),
        }
    }

    /// The name of the field in which `class` keeps `capture`.
    pub fn capture_name(&mut self, class: ClassId, capture: Capture) -> String {
        let name = |cx: &Self, capture| match capture {
            Capture::This(outer) => {
                let chain = std::iter::successors(Some(outer), |&class| cx.source.class(class).outer_instance());
                format!("this${}", chain.count() - 1)
            }
            Capture::Local(local) => format!("val${}", cx.source.local(local).name),
        };
        let (all, mut own) = (self.captures.of_class(self.source, class), name(self, capture));
        let namesakes = all.iter().take_while(|&&other| other != capture).filter(|&&other| name(self, other) == own);
        own += &"$".repeat(namesakes.count());
        self.unused_name(class, own)
    }

    fn add_hidden(&mut self, shape: &mut Shape, class: ClassId) {
        if self.is_enum(class) {
            let string = self.source.known_type(Known::String);
            shape.before = vec![(Hidden::EnumName, string), (Hidden::EnumOrdinal, TypeId::INT)];
        }
        let outer = self.source.class(class).outer_instance().map(Capture::This);
        for &capture in self.captures.of_class(self.source, class).iter() {
            let param = (Hidden::Captured(capture), self.capture_type(capture));
            if Some(capture) == outer { &mut shape.before } else { &mut shape.after }.push(param);
        }
    }

    /// A union may erase to less than the parameter that it is passed on to.
    fn suit_superclass(&mut self, shape: &mut Shape, constructor: MethodId) {
        let parent = self.shape(constructor);
        for (own, &wanted) in shape.declared.iter_mut().rev().zip(parent.declared.iter().rev()) {
            if !self.is_below(*own, wanted) {
                *own = wanted;
            }
        }
    }
}

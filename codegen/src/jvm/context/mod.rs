//! What the classes of one compilation share: erased types, hidden parameters, nests and errors.

mod access;
mod shapes;
mod view;

use std::rc::Rc;

use jl5_lang::Diagnostic;
use jl5_typeck::calculus::{ClassId, Type, TypeId};
use jl5_typeck::symbols::MethodId;
use jl5_typeck::{Known, Program};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use access::Accessor;
pub(super) use shapes::{Hidden, Shape};
pub(super) use view::Fit;

use super::{Options, is_bundled};
use crate::plan::{self, Captures, KeepsOuter, LambdaNumbers};

pub(super) struct Context<'a> {
    pub source: &'a mut Program,
    pub options: Options,
    pub captures: Captures,
    pub lambda_numbers: LambdaNumbers,
    shapes: FxHashMap<MethodId, Rc<Shape>>,
    /// What the classes within each class need of it.
    accessors: FxHashMap<ClassId, Vec<Accessor>>,
    /// The classes directly within each class, local and anonymous ones too.
    nests: FxHashMap<ClassId, Vec<ClassId>>,
    /// Top-level classes, and those among them that are not written yet.
    bundled: FxHashSet<ClassId>,
    waiting: Vec<ClassId>,
    errors: Vec<Diagnostic>,
}

impl<'a> Context<'a> {
    pub fn new(source: &'a mut Program, options: Options) -> Self {
        let (lambda_numbers, shapes, accessors, nests, bundled, waiting, errors) = Default::default();
        let captures = Captures::new(KeepsOuter::Always);
        Context { source, options, captures, lambda_numbers, shapes, accessors, nests, bundled, waiting, errors }
    }

    pub fn report(&mut self, error: Diagnostic) {
        self.errors.push(error);
    }

    pub fn finish(mut self) -> Result<(), Vec<Diagnostic>> {
        // Some code is written more than once.
        self.errors.sort_by_key(|error| error.primary.span);
        self.errors.dedup();
        if self.errors.is_empty() { Ok(()) } else { Err(self.errors) }
    }

    /// The type of a variable, field or parameter. The null type becomes `Void`, which has no other value either.
    pub fn erase(&mut self, ty: TypeId) -> TypeId {
        if !ty.is_reference() {
            return ty;
        }
        let erased = self.source.types.erase(ty);
        match self.source.types.kind(erased) {
            Type::Null => self.source.known_type(Known::Void),
            Type::Array(component) => {
                let plain = self.erase(component);
                if plain == component { erased } else { self.source.types.array(plain) }
            }
            _ => erased,
        }
    }

    pub fn class_type(&mut self, class: ClassId) -> TypeId {
        self.source.types.raw(class)
    }

    pub fn is_below(&mut self, sub: TypeId, sup: TypeId) -> bool {
        plan::is_below(&mut self.source.types, sub, sup)
    }

    pub fn component(&self, ty: TypeId) -> Option<TypeId> {
        if let Type::Array(component) = self.source.types.kind(ty) { Some(component) } else { None }
    }

    /// The type itself and its components, from the outside in.
    pub fn components(&self, ty: TypeId) -> impl Iterator<Item = TypeId> {
        std::iter::successors(Some(ty), |&ty| self.component(ty))
    }

    pub fn internal_name(&self, class: ClassId) -> String {
        let mut name = String::new();
        self.push_internal_name(&mut name, class);
        name
    }

    pub fn push_internal_name(&self, text: &mut String, class: ClassId) {
        let class = self.source.class(class);
        let (package, rest) = class.binary_name.split_at(class.package.len() + usize::from(!class.package.is_empty()));
        text.extend(package.chars().map(|it| if it == '.' { '/' } else { it }));
        // A compact file gives its class any name that a file can have.
        text.extend(rest.chars().map(|it| if matches!(it, '.' | ';' | '[' | '<' | '>' | ':') { '_' } else { it }));
    }

    /// The class and those around it.
    pub fn enclosing(&self, class: ClassId) -> impl Iterator<Item = ClassId> {
        std::iter::successors(Some(class), |&class| self.source.class(class).enclosing)
    }

    pub fn depth(&self, class: ClassId) -> usize {
        self.enclosing(class).count()
    }

    pub fn note_nests(&mut self, classes: &[ClassId]) {
        for &class in classes {
            if let Some(outer) = self.source.class(class).enclosing {
                self.nests.entry(outer).or_default().push(class);
            }
        }
    }

    pub fn children(&self, class: ClassId) -> Vec<ClassId> {
        self.nests.get(&class).cloned().unwrap_or_default()
    }

    /// `name`, made longer until no member that `class` declares has it.
    pub fn unused_name(&mut self, class: ClassId, name: impl Into<String>) -> String {
        let (members, mut name) = (self.source.members(class), name.into());
        while members.field(&name).is_some() || !members.methods_named(&name).is_empty() {
            name.push('$');
        }
        name
    }

    /// Notes that a class file names `class`.
    pub fn mention(&mut self, class: ClassId) {
        if is_bundled(self.source, class) && self.bundled.insert(self.source.outermost(class)) {
            self.waiting.push(self.source.outermost(class));
        }
    }

    /// The library's classes that have been mentioned since the last call, and all within them.
    pub fn take_bundled(&mut self) -> Vec<ClassId> {
        std::mem::take(&mut self.waiting).into_iter().flat_map(|class| self.source.check_library_class(class)).collect()
    }
}

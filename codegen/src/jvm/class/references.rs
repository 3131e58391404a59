//! Names classes and members in the constant pool.

use jl5_typeck::calculus::{ClassId, Type, TypeId};
use jl5_typeck::description::notation;
use jl5_typeck::symbols::{FieldId, MethodId};
use ristretto_classfile::attributes::BootstrapMethod;

use super::{CONSTRUCTOR, ClassWriter};
use crate::jvm::code::Family;
use crate::jvm::context::Shape;
use crate::jvm::limits::{Limit, MAX_BYTE};
use crate::jvm::pool::{Entry, HandleKind, MemberKind};

/// What every bootstrap method takes first, but for the type of its last parameter.
const BOOTSTRAP_START: &str = "(Ljava/lang/invoke/MethodHandles$Lookup;Ljava/lang/String;";

/// A method, and the instruction that calls it.
#[derive(Clone, Copy)]
pub(in crate::jvm) struct Callee {
    pub kind: HandleKind,
    pub member: u16,
}

/// A method of the JDK that generated code uses.
#[derive(Clone, Copy)]
pub(in crate::jvm) struct Named<'n> {
    pub kind: HandleKind,
    pub class: &'n str,
    pub name: &'n str,
    pub descriptor: &'n str,
}

impl ClassWriter<'_, '_> {
    pub fn class_index(&mut self, class: ClassId) -> u16 {
        let ty = self.cx.class_type(class);
        self.type_index(ty)
    }

    /// `ty` is an erased class or array type.
    pub fn type_index(&mut self, ty: TypeId) -> u16 {
        if let Some(&index) = self.class_indices.get(&ty) {
            return index;
        }
        let mut name = String::new();
        match self.cx.source.types.class_of(ty) {
            Some(class) => self.push_class_name(&mut name, class),
            None => self.push_descriptor(&mut name, ty),
        }
        *self.class_indices.entry(ty).or_insert(self.pool.class(&name))
    }

    pub fn descriptor(&mut self, ty: TypeId) -> String {
        let mut text = String::new();
        self.push_descriptor(&mut text, ty);
        text
    }

    pub fn method_descriptor(&mut self, shape: &Shape) -> String {
        let mut text = String::with_capacity(64);
        text.push('(');
        shape.params().for_each(|param| self.push_descriptor(&mut text, param));
        text.push(')');
        self.push_descriptor(&mut text, shape.result);
        text
    }

    /// Refuses a method that takes more than the JVM can pass, besides `others` slots.
    pub fn check_parameters(&mut self, shape: &Shape, others: usize) {
        if others + shape.params().map(|param| Family::of(param).slots()).sum::<usize>() > MAX_BYTE {
            self.exceed(Limit::Parameters);
        }
    }

    pub fn method_name(&self, method: MethodId) -> jl5_typeck::calculus::Name {
        let method = self.cx.source.method(method);
        if method.is_constructor { CONSTRUCTOR.into() } else { method.name.clone() }
    }

    /// `kind` is `Virtual` for a method of an interface too.
    pub fn callee(&mut self, kind: HandleKind, class: ClassId, method: MethodId) -> Callee {
        if let Some(&member) = self.method_indices.get(&(method, class, kind)) {
            return Callee { kind: self.kind_in(class, kind), member };
        }
        let shape = self.cx.shape(method);
        // Writing it out also notes the classes that it names.
        let erased = self.method_descriptor(&shape);
        let descriptor = self.cx.source.method_descriptor(method).unwrap_or(erased);
        let callee = self.callee_by_descriptor(kind, class, &self.method_name(method), &descriptor);
        self.method_indices.insert((method, class, kind), callee.member);
        callee
    }

    pub fn callee_by_shape(&mut self, kind: HandleKind, class: ClassId, name: &str, shape: &Shape) -> Callee {
        let descriptor = self.method_descriptor(shape);
        self.callee_by_descriptor(kind, class, name, &descriptor)
    }

    fn callee_by_descriptor(&mut self, kind: HandleKind, class: ClassId, name: &str, descriptor: &str) -> Callee {
        let is_interface = self.cx.source.class(class).is_interface();
        let sort = if is_interface { MemberKind::InterfaceMethod } else { MemberKind::Method };
        let index = self.class_index(class);
        Callee { kind: self.kind_in(class, kind), member: self.pool.member(sort, index, name, descriptor) }
    }

    pub fn named(&mut self, Named { kind, class, name, descriptor }: Named<'_>) -> Callee {
        let sort = if kind == HandleKind::Interface { MemberKind::InterfaceMethod } else { MemberKind::Method };
        let class = self.pool.class(class);
        Callee { kind, member: self.pool.member(sort, class, name, descriptor) }
    }

    pub fn handle(&mut self, Callee { kind, member }: Callee) -> u16 {
        self.pool.add(Entry::Handle { kind, member })
    }

    pub fn field_index(&mut self, class: ClassId, field: FieldId) -> u16 {
        if let Some(&index) = self.field_indices.get(&(field, class)) {
            return index;
        }
        let (name, ty) = (self.cx.source.field(field).name.clone(), self.cx.field_type(field));
        let index = self.field_by_name(class, &name, ty);
        *self.field_indices.entry((field, class)).or_insert(index)
    }

    pub fn field_by_name(&mut self, class: ClassId, name: &str, ty: TypeId) -> u16 {
        let (class, descriptor) = (self.class_index(class), self.descriptor(ty));
        self.pool.member(MemberKind::Field, class, name, &descriptor)
    }

    /// A site for `invokedynamic`. `rest` is what the descriptor of the static method `bootstrap` has after the
    /// lookup and the name.
    pub fn call_site(
        &mut self,
        (class, bootstrap, rest): (&str, &str, &str),
        arguments: Vec<u16>,
        name: &str,
        shape: &Shape,
    ) -> u16 {
        let descriptor = [BOOTSTRAP_START, rest].concat();
        let method = self.named(Named { kind: HandleKind::Static, class, name: bootstrap, descriptor: &descriptor });
        let key = (self.handle(method), arguments);
        let bootstrap = *self.bootstrap_indices.entry(key).or_insert_with_key(|(method, arguments)| {
            self.bootstraps.push(BootstrapMethod { bootstrap_method_ref: *method, arguments: arguments.clone() });
            (self.bootstraps.len() - 1) as u16
        });
        let descriptor = self.method_descriptor(shape);
        let member = self.pool.name_and_type(name, &descriptor);
        self.pool.add(Entry::Dynamic { bootstrap, member })
    }

    pub(super) fn push_class_name(&mut self, text: &mut String, class: ClassId) {
        self.mention(class);
        self.cx.push_internal_name(text, class);
    }

    pub(super) fn mention(&mut self, class: ClassId) {
        self.cx.mention(class);
        if let Some(outer) = self.cx.source.class(class).enclosing
            && self.nested.insert(class)
        {
            self.mention(outer);
        }
    }

    pub(super) fn push_descriptor(&mut self, text: &mut String, mut ty: TypeId) {
        let start = text.len();
        while let Some(component) = self.cx.component(ty) {
            text.push('[');
            ty = component;
        }
        if text.len() - start > MAX_BYTE {
            self.exceed(Limit::Dimensions);
        }
        match self.cx.source.types.kind(ty) {
            Type::Void => text.push('V'),
            Type::Primitive(primitive) => text.push(notation::letter(primitive)),
            _ => {
                text.push('L');
                self.push_class_name(text, self.cx.source.types.class_of(ty).unwrap_or(ClassId::OBJECT));
                text.push(';');
            }
        }
    }

    fn kind_in(&self, class: ClassId, kind: HandleKind) -> HandleKind {
        let is_interface = kind == HandleKind::Virtual && self.cx.source.class(class).is_interface();
        if is_interface { HandleKind::Interface } else { kind }
    }
}

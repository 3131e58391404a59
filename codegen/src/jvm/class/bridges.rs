//! Bridges: the JVM matches methods by descriptor, so a class needs one for each that an override does not have.
//!
//! Which method overrides or implements which is the checker's decision.

use jl5_typeck::calculus::ClassId;
use jl5_typeck::symbols::{Access, MethodId};
use ristretto_classfile::MethodAccessFlags;

use super::ClassWriter;
use crate::jvm::emit;
use crate::jvm::pool::HandleKind;

impl ClassWriter<'_, '_> {
    pub(super) fn write_bridges(&mut self) {
        let (class, span) = (self.class, self.cx.source.class(self.class).span());
        for &own in &self.cx.source.members(class).methods {
            if !self.is_virtual(own) {
                continue;
            }
            self.begin_member(span);
            let name = self.cx.source.method(own).name.clone();
            for other in self.cx.source.methods_named(class, &name) {
                if self.cx.source.method(other).owner != class
                    && self.needs_bridge(own, other)
                    && self.overrides(own, other)
                {
                    self.write_bridge(other, own, HandleKind::Virtual, class);
                }
            }
        }
        if let Some(superclass) = self.cx.source.class(class).superclass.filter(|&parent| parent != ClassId::OBJECT) {
            self.bridge_inherited(superclass);
            self.expose_inherited(superclass);
        }
    }

    fn is_virtual(&self, method: MethodId) -> bool {
        let flags = self.cx.source.method(method).flags;
        !flags.is_static() && flags.access() != Access::Private
    }

    fn needs_bridge(&mut self, target: MethodId, called: MethodId) -> bool {
        self.cx.source.method(target).arity == self.cx.source.method(called).arity
            && self.is_virtual(called)
            && self.cx.shape(target) != self.cx.shape(called)
    }

    fn overrides(&mut self, own: MethodId, other: MethodId) -> bool {
        self.cx.source.overrides(own, other, self.class)
    }

    /// An inherited method may implement another only from this class on: for the sake of a new interface, or of
    /// the type arguments that this class gives.
    fn bridge_inherited(&mut self, superclass: ClassId) {
        let is_abstract = self.cx.source.class(superclass).flags.is_abstract();
        for &ancestor in &self.cx.source.types.ancestors(self.class)[1..] {
            let types = &mut self.cx.source.types;
            let is_new = !types.is_subclass(superclass, ancestor);
            if !is_new && (!is_abstract || types.class_def(ancestor).params.is_empty()) {
                continue;
            }
            for &called in &self.cx.source.members(ancestor).methods {
                if (is_new || self.cx.source.method(called).flags.is_abstract())
                    && let Some(target) = self.unbridged_implementation(superclass, called)
                {
                    self.write_bridge(called, target, HandleKind::Special, superclass);
                }
            }
        }
    }

    fn unbridged_implementation(&mut self, superclass: ClassId, called: MethodId) -> Option<MethodId> {
        self.begin_member(self.place);
        let (name, declarer) = (self.cx.source.method(called).name.clone(), self.cx.source.method(called).owner);
        self.cx.source.methods_named(superclass, &name).into_iter().find(|&other| self.needs_bridge(other, called))?;
        let target = self.cx.source.implementation(self.class, called).filter(|&it| self.needs_bridge(it, called))?;
        let (owner, source) = (self.cx.source.method(target).owner, &mut *self.cx.source);
        let is_bridged =
            owner != declarer && source.types.is_subclass(owner, declarer) && source.overrides(target, called, owner);
        (!is_bridged && source.types.is_subclass(superclass, owner)).then_some(target)
    }

    /// Reflection can call a public method only if the class that has it is public.
    fn expose_inherited(&mut self, superclass: ClassId) {
        let source = &*self.cx.source;
        let is_hidden = |&class: &ClassId| source.class(class).flags.access() != Access::Public;
        let hidden: Vec<ClassId> = source.superclasses(superclass).take_while(is_hidden).collect();
        if is_hidden(&self.class) {
            return;
        }
        for parent in hidden {
            for &method in &self.cx.source.members(parent).methods {
                self.begin_member(self.place);
                let flags = self.cx.source.method(method).flags;
                let signature = self.cx.source.signature(method);
                if flags.access() == Access::Public
                    && !(flags.is_static() || flags.is_final() || flags.is_abstract())
                    && self.cx.fit_of_signature(&signature) == crate::jvm::context::Fit::Exact
                    && self.cx.source.implementation(self.class, method) == Some(method)
                {
                    self.write_bridge(method, method, HandleKind::Special, superclass);
                }
            }
        }
    }

    fn write_bridge(&mut self, called: MethodId, target: MethodId, kind: HandleKind, through: ClassId) {
        let (name, shape) = (self.method_name(called), self.cx.shape(called));
        let descriptor = self.method_descriptor(&shape);
        if self.has_member(&name, &descriptor) {
            return;
        }
        let mut attributes = Vec::from_iter(emit::forwarder(self, &shape, kind, through, target));
        attributes.extend(self.method_attributes(target, Some(called)));
        let kept = MethodAccessFlags::PUBLIC | MethodAccessFlags::PROTECTED | MethodAccessFlags::VARARGS;
        let mut flags = (self.method_flags(target) & kept) | MethodAccessFlags::BRIDGE | MethodAccessFlags::SYNTHETIC;
        if shape.declared.last().is_none_or(|&last| self.cx.component(last).is_none()) {
            flags -= MethodAccessFlags::VARARGS;
        }
        self.add_method(flags, &name, &descriptor, attributes);
    }
}

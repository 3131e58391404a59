//! Declared methods and constructors, and the forwarders that show javac those with extended types.

use jl5_lang::ast::{self, MethodKind, Modifier};
use jl5_typeck::annotation::Declaration;
use jl5_typeck::calculus::Name;
use jl5_typeck::symbols::{Access, Flags, MethodId, MethodSource, Nesting, Signature};
use ristretto_classfile::MethodAccessFlags;
use ristretto_classfile::attributes::{Attribute, MethodParameter};

use super::ClassWriter;
use super::header::common_bits;
use super::signatures::Notation;
use crate::jvm::context::{Fit, Hidden, Shape};
use crate::jvm::emit;
use crate::jvm::pool::HandleKind;

/// A flag of a parameter that the language implies.
const MANDATED: MethodAccessFlags = MethodAccessFlags::from_bits_retain(0x8000);

impl ClassWriter<'_, '_> {
    pub(super) fn write_methods(&mut self) {
        let members = self.cx.source.members(self.class);
        let mut methods = [&members.constructors[..], &members.methods].concat();
        methods.sort_by_key(|&method| self.cx.source.method(method).span.start);
        let mut forwarders = Vec::new();
        for method in methods {
            forwarders.extend(self.write_method(method).into_iter().map(|view| (method, view)));
        }
        forwarders.into_iter().for_each(|(method, view)| self.write_forwarder(method, &view));
    }

    pub(super) fn method_flags(&self, method: MethodId) -> MethodAccessFlags {
        let method = self.cx.source.method(method);
        let mut flags = MethodAccessFlags::from_bits_truncate(common_bits(method.flags));
        flags.set(MethodAccessFlags::SYNCHRONIZED, method.flags.has(Modifier::Synchronized));
        flags.set(MethodAccessFlags::NATIVE, method.flags.has(Modifier::Native));
        flags.set(MethodAccessFlags::VARARGS, method.is_varargs);
        if method.is_constructor && self.cx.is_enum(method.owner) {
            flags |= MethodAccessFlags::PRIVATE;
        }
        if matches!(
            method.source,
            MethodSource::RecordToString | MethodSource::RecordHashCode | MethodSource::RecordEquals
        ) {
            flags |= MethodAccessFlags::FINAL;
        }
        flags
    }

    /// What a method has in common with its forwarders, and with the bridge for `bridged`.
    pub(super) fn method_attributes(&mut self, method: MethodId, bridged: Option<MethodId>) -> Vec<Attribute> {
        let mut attributes = Vec::from_iter(self.exceptions(bridged.unwrap_or(method)));
        attributes.extend(self.parameter_names(method, bridged.is_some()));
        attributes.extend(self.annotations(Declaration::Method(method)));
        attributes.extend(self.parameter_annotations(method));
        attributes
    }

    fn exceptions(&mut self, method: MethodId) -> Option<Attribute> {
        let (signature, mut exception_indexes) = (self.cx.source.signature(method), Vec::new());
        for thrown in self.cx.thrown(&signature.throws) {
            let erased = self.cx.erase(thrown);
            exception_indexes.push(self.type_index(erased));
        }
        (!exception_indexes.is_empty())
            .then(|| Attribute::Exceptions { name_index: self.pool.text("Exceptions"), exception_indexes })
    }

    /// Gives the views that need a method of their own.
    fn write_method(&mut self, method: MethodId) -> Vec<Signature> {
        self.begin_member(self.cx.source.method(method).span);
        let (shape, mut flags) = (self.cx.shape(method), self.method_flags(method));
        self.check_parameters(&shape, usize::from(!flags.contains(MethodAccessFlags::STATIC)));
        let mut attributes = Vec::new();
        if !flags.intersects(MethodAccessFlags::ABSTRACT | MethodAccessFlags::NATIVE) {
            attributes.extend(emit::method(self, method));
        }
        attributes.extend(self.method_attributes(method, None));
        attributes.extend(self.element_default(method));
        let mut forwarders = Vec::new();
        if !matches!(self.cx.source.method(method).source, MethodSource::AnonymousConstructor) {
            forwarders = self.show_method(method, &shape, &mut flags, &mut attributes);
        }
        let descriptor = self.method_descriptor(&shape);
        self.add_method(flags, &self.method_name(method), &descriptor, attributes);
        forwarders
    }

    /// Adds the signatures, and hides a method from javac if no view has its descriptor.
    fn show_method(
        &mut self,
        method: MethodId,
        shape: &Shape,
        flags: &mut MethodAccessFlags,
        attributes: &mut Vec<Attribute>,
    ) -> Vec<Signature> {
        let signature = self.cx.source.signature(method);
        // Java would not keep to the bounds of the class when it makes an object.
        let is_barred = self.cx.source.method(method).is_constructor
            && self.cx.fit_of_params(self.cx.source.types.own_params(self.class)) == Fit::Inexact;
        if !is_barred && self.cx.fit_of_signature(&signature) == Fit::Exact {
            let has_synthetic = !shape.after.is_empty() || shape.before.iter().any(|it| it.0 == Hidden::EnumName);
            if has_synthetic || self.is_generic_method(&signature) {
                attributes.push(self.method_signature(Notation::Java, &signature));
            }
            return Vec::new();
        }
        attributes.push(self.method_signature(Notation::Extended, &signature));
        let mut views = if is_barred { Vec::new() } else { self.cx.views(&signature) };
        let own = views.iter().position(|view| {
            let erased = self.cx.erased_shape(view);
            (&erased.declared, erased.result) == (&shape.declared, shape.result)
        });
        let own = own.map(|index| views.remove(index));
        if let Some(view) = own.as_ref().filter(|view| self.is_generic_method(view)) {
            attributes.push(self.method_signature(Notation::Java, view));
        }
        let is_local = self
            .cx
            .enclosing(self.class)
            .any(|class| matches!(self.cx.source.class(class).nesting, Nesting::Local | Nesting::Anonymous));
        if is_local || flags.contains(MethodAccessFlags::PRIVATE) {
            return Vec::new();
        }
        // A Java class has to see an abstract method to implement it.
        if own.is_none() && !flags.contains(MethodAccessFlags::ABSTRACT) {
            *flags |= MethodAccessFlags::SYNTHETIC;
        } else {
            views.retain(|view| self.cx.erased_shape(view).declared != shape.declared);
        }
        views
    }

    fn write_forwarder(&mut self, method: MethodId, view: &Signature) {
        self.begin_member(self.cx.source.method(method).span);
        let (name, erased) = (self.method_name(method), self.cx.erased_shape(view));
        let shape = Shape { declared: erased.declared, result: erased.result, ..Shape::clone(&self.cx.shape(method)) };
        let descriptor = self.method_descriptor(&shape);
        if self.has_member(&name, &descriptor) || self.would_override(method, &name, &shape) {
            return;
        }
        let symbol = self.cx.source.method(method);
        let kind = match () {
            () if symbol.is_constructor => HandleKind::Special,
            () if symbol.flags.is_static() => HandleKind::Static,
            () => HandleKind::Virtual,
        };
        let mut attributes = Vec::from_iter(emit::forwarder(self, &shape, kind, self.class, method));
        attributes.extend(self.method_attributes(method, None));
        attributes.extend(self.is_generic_method(view).then(|| self.method_signature(Notation::Java, view)));
        attributes.push(self.signature_attribute(Notation::Extended, ""));
        let dropped = MethodAccessFlags::ABSTRACT | MethodAccessFlags::NATIVE | MethodAccessFlags::SYNCHRONIZED;
        let flags = self.method_flags(method) - dropped - MethodAccessFlags::FINAL;
        self.add_method(flags, &name, &descriptor, attributes);
    }

    /// Whether the class has another method that takes these parameters.
    fn would_override(&mut self, method: MethodId, name: &str, shape: &Shape) -> bool {
        self.cx.source.methods_named(self.class, name).into_iter().any(|other| {
            other != method
                && self.cx.source.method(other).flags.access() != Access::Private
                && self.cx.shape(other).declared == shape.declared
                && !self.cx.source.overrides(method, other, self.class)
        })
    }

    /// Reflection finds a record's components among the parameters of its constructor.
    fn parameter_names(&mut self, method: MethodId, is_bridge: bool) -> Option<Attribute> {
        let shape = self.cx.shape(method);
        if shape.count() == 0 || !(self.cx.options.parameters || self.cx.source.is_canonical(method)) {
            return None;
        }
        let mut all: Vec<_> = shape.before.iter().map(|&(hidden, _)| self.hidden_parameter(hidden)).collect();
        let added = if is_bridge { MethodAccessFlags::SYNTHETIC } else { MethodAccessFlags::empty() };
        all.extend(self.declared_parameters(method).into_iter().map(|(name, flags)| (name, flags | added)));
        all.extend(shape.after.iter().map(|&(hidden, _)| self.hidden_parameter(hidden)));
        let parameter =
            |(name, access_flags): (Name, _)| MethodParameter { name_index: self.pool.text(&name), access_flags };
        let parameters = all.into_iter().take(usize::from(u8::MAX)).map(parameter).collect();
        Some(Attribute::MethodParameters { name_index: self.pool.text("MethodParameters"), parameters })
    }

    fn hidden_parameter(&mut self, hidden: Hidden) -> (Name, MethodAccessFlags) {
        match hidden {
            Hidden::EnumName => ("$enum$name".into(), MethodAccessFlags::SYNTHETIC),
            Hidden::EnumOrdinal => ("$enum$ordinal".into(), MethodAccessFlags::SYNTHETIC),
            Hidden::Captured(capture) => {
                let class = self.cx.source.class(self.class);
                let is_mandated = class.outer_instance().map(crate::plan::Capture::This) == Some(capture)
                    && class.flags.access() != Access::Private;
                let flag = if is_mandated { MANDATED } else { MethodAccessFlags::SYNTHETIC };
                (self.cx.capture_name(self.class, capture).into(), flag | MethodAccessFlags::FINAL)
            }
        }
    }

    fn declared_parameters(&mut self, method: MethodId) -> Vec<(Name, MethodAccessFlags)> {
        if let Some(parent) = self
            .cx
            .forwarded_to(method)
            .filter(|&it| self.cx.source.method(it).arity == self.cx.source.method(method).arity)
        {
            return self.declared_parameters(parent);
        }
        let (symbol, none) = (self.cx.source.method(method), MethodAccessFlags::empty());
        let components = self.cx.source.class(symbol.owner).decl().map_or(&[][..], |decl| &decl.components);
        let written = |params: &[ast::Param], implied| {
            let flags = |param: &ast::Param| {
                MethodAccessFlags::from_bits_truncate(common_bits(Flags::written(&param.modifiers)))
            };
            params.iter().map(|param| (param.name.name.clone(), flags(param) | implied)).collect()
        };
        match &symbol.source {
            MethodSource::Written(decl) if matches!(decl.kind, MethodKind::CompactConstructor) => {
                written(components, if self.cx.options.release >= 21 { MANDATED } else { none })
            }
            MethodSource::Written(decl) => written(&decl.params, none),
            MethodSource::RecordConstructor => written(components, none),
            MethodSource::EnumValueOf => vec![("name".into(), MANDATED)],
            MethodSource::RecordEquals => vec![("o".into(), none)],
            _ => (0..symbol.arity).map(|index| (format!("x{index}").into(), none)).collect(),
        }
    }
}

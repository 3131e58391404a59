//! Writes one class file.

mod annotations;
mod bridges;
mod fields;
mod header;
mod methods;
mod references;
mod signatures;
mod synthetic;

use std::collections::BTreeSet;

use jl5_lang::{Origin, Span};
use jl5_typeck::calculus::{ClassId, TypeId, WORK_BUDGET};
use jl5_typeck::symbols::{FieldId, MethodId};
use ristretto_classfile::attributes::{Attribute, BootstrapMethod};
use ristretto_classfile::{ClassAccessFlags, Field, Method, MethodAccessFlags, Version};
use rustc_hash::{FxHashMap, FxHashSet};

pub(super) use references::{Callee, Named};

use super::ClassFile;
use super::context::Context;
use super::emit::Lambdas;
use super::limits::{self, Limit};
use super::pool::{HandleKind, Pool};

/// Added to a release, it gives the major version of its class files.
const VERSION_OFFSET: u16 = 44;

pub(super) const CONSTRUCTOR: &str = "<init>";

pub(super) struct ClassWriter<'c, 'a> {
    pub cx: &'c mut Context<'a>,
    /// The class in whose text the code stands.
    pub class: ClassId,
    pub pool: Pool,
    pub lambdas: Lambdas,
    /// Where a fault is reported.
    pub place: Span,
    pub has_assertions: bool,
    pub has_match_failure: bool,
    fields: Vec<Field>,
    methods: Vec<Method>,
    /// The name and descriptor of each member so far.
    members: FxHashSet<(u16, u16)>,
    bootstraps: Vec<BootstrapMethod>,
    bootstrap_indices: FxHashMap<(u16, Vec<u16>), u16>,
    /// The nested classes that the file names.
    nested: BTreeSet<ClassId>,
    class_indices: FxHashMap<TypeId, u16>,
    field_indices: FxHashMap<(FieldId, ClassId), u16>,
    method_indices: FxHashMap<(MethodId, ClassId, HandleKind), u16>,
    is_full: bool,
}

/// What a class file says before its members.
struct Header {
    name: String,
    flags: ClassAccessFlags,
    superclass: ClassId,
    interfaces: Vec<ClassId>,
}

impl<'c, 'a> ClassWriter<'c, 'a> {
    pub fn declared(cx: &'c mut Context<'a>, class: ClassId) -> ClassFile {
        let span = cx.source.class(class).span();
        let mut out = ClassWriter::new(cx, class, span);
        let header = out.header();
        out.write_fields();
        out.write_methods();
        out.write_bridges();
        out.write_synthetic_members();
        out.move_to(span);
        let attributes = out.class_attributes();
        out.finish(header, attributes)
    }

    fn new(cx: &'c mut Context<'a>, class: ClassId, place: Span) -> Self {
        ClassWriter {
            cx,
            class,
            pool: Pool::default(),
            lambdas: Lambdas::default(),
            place,
            has_assertions: false,
            has_match_failure: false,
            fields: Vec::new(),
            methods: Vec::new(),
            members: FxHashSet::default(),
            bootstraps: Vec::new(),
            bootstrap_indices: FxHashMap::default(),
            nested: BTreeSet::new(),
            class_indices: FxHashMap::default(),
            field_indices: FxHashMap::default(),
            method_indices: FxHashMap::default(),
            is_full: false,
        }
    }

    /// Reports what the pool could not take, and blames later faults on `place`.
    pub fn move_to(&mut self, place: Span) {
        match self.pool.take_excess() {
            Some(Limit::Constants) if !std::mem::replace(&mut self.is_full, true) => {
                self.cx.report(Limit::Constants.exceeded_at(self.cx.source.class(self.class).span()));
            }
            Some(Limit::Constants) | None => {}
            Some(limit) => self.exceed(limit),
        }
        self.place = place;
    }

    pub fn exceed(&mut self, limit: Limit) {
        self.cx.report(limit.exceeded_at(self.place));
    }

    pub fn add_method(&mut self, flags: MethodAccessFlags, name: &str, descriptor: &str, attributes: Vec<Attribute>) {
        let (name_index, descriptor_index) = self.claim(name, descriptor);
        self.methods.push(Method { access_flags: flags, name_index, descriptor_index, attributes });
    }

    /// Each member has a budget of its own for questions about types.
    fn begin_member(&mut self, place: Span) {
        self.cx.source.types.refuel(WORK_BUDGET);
        self.move_to(place);
    }

    fn has_member(&mut self, name: &str, descriptor: &str) -> bool {
        self.members.contains(&(self.pool.text(name), self.pool.text(descriptor)))
    }

    fn claim(&mut self, name: &str, descriptor: &str) -> (u16, u16) {
        let key = (self.pool.text(name), self.pool.text(descriptor));
        if !self.members.insert(key) && key.0 != 0 && key.1 != 0 {
            self.cx.report(limits::same_member(self.place, name, descriptor));
        }
        key
    }

    fn finish(mut self, header: Header, mut attributes: Vec<Attribute>) -> ClassFile {
        let (this_class, super_class) = (self.pool.class(&header.name), self.class_index(header.superclass));
        let interfaces = header.interfaces.iter().map(|&interface| self.class_index(interface)).collect();
        attributes.extend(self.source_file());
        attributes.extend(self.inner_classes());
        if !self.bootstraps.is_empty() {
            let methods = std::mem::take(&mut self.bootstraps);
            attributes.push(Attribute::BootstrapMethods { name_index: self.pool.text("BootstrapMethods"), methods });
        }
        self.move_to(self.place);
        let ClassWriter { cx, pool, fields, methods, place, .. } = self;
        let file = ristretto_classfile::ClassFile {
            version: Version::from(VERSION_OFFSET + u16::from(cx.options.release), 0).expect("a known release"),
            constant_pool: pool.finish(),
            access_flags: header.flags,
            this_class,
            super_class,
            interfaces,
            fields,
            methods,
            attributes,
            code_source_url: None,
        };
        let mut bytes = Vec::new();
        if file.to_bytes(&mut bytes).is_err() {
            cx.report(Limit::Entries.exceeded_at(place));
        }
        let source = Some(place.file).filter(|&file| cx.source.sources.file(file).origin() == Origin::User);
        ClassFile { name: header.name, bytes, source }
    }
}

//! The flags and attributes of the class itself.

use crate::jvm::MODIFIER_BITS;
use jl5_lang::ast::{ClassKind, Modifier};
use jl5_typeck::annotation::Declaration;
use jl5_typeck::calculus::ClassId;
use jl5_typeck::symbols::{Access, FieldSource, Flags, MethodId, Nesting};
use ristretto_classfile::ClassAccessFlags;
use ristretto_classfile::attributes::{Attribute, InnerClass, NestedClassAccessFlags, Record};

use super::{ClassWriter, Header};

/// The bits that classes, fields and methods have in common.
pub(super) fn common_bits(flags: Flags) -> u16 {
    MODIFIER_BITS.into_iter().filter(|&(modifier, _)| flags.has(modifier)).fold(0, |all, (_, bit)| all | bit)
}

impl ClassWriter<'_, '_> {
    pub(super) fn header(&mut self) -> Header {
        let mut flags = ClassAccessFlags::from_bits_truncate(self.source_flags(self.class).bits());
        let class = self.cx.source.class(self.class);
        flags.set(ClassAccessFlags::PUBLIC, class.flags.access() >= Access::Protected);
        flags.set(ClassAccessFlags::SUPER, !class.is_interface());
        let mut interfaces: Vec<ClassId> = Vec::new();
        for &interface in &class.interfaces {
            if !interfaces.contains(&interface) {
                interfaces.push(interface);
            }
        }
        let superclass = class.superclass.unwrap_or(ClassId::OBJECT);
        self.class_index(self.class);
        Header { name: self.cx.internal_name(self.class), flags, superclass, interfaces }
    }

    pub(super) fn class_attributes(&mut self) -> Vec<Attribute> {
        let mut attributes = self.class_signatures();
        attributes.extend(self.annotations(Declaration::Class(self.class)));
        attributes.extend(self.enclosing_method());
        attributes.extend(self.nest());
        attributes.extend(self.record());
        attributes.extend(self.permitted_subclasses());
        attributes
    }

    pub(super) fn source_file(&mut self) -> Option<Attribute> {
        let path = self.cx.options.source_file.then(|| self.cx.source.sources.file(self.place.file).name())?;
        let source_file_index = self.pool.text(path.rsplit(['/', std::path::MAIN_SEPARATOR]).next().unwrap_or(path));
        Some(Attribute::SourceFile { name_index: self.pool.text("SourceFile"), source_file_index })
    }

    pub(super) fn inner_classes(&mut self) -> Option<Attribute> {
        let mut nested: Vec<ClassId> = self.nested.iter().copied().collect();
        // Ids tell when a class was first needed, which other files can change.
        nested.sort_by(|&one, &other| {
            self.cx.source.class(one).binary_name.cmp(&self.cx.source.class(other).binary_name)
        });
        let mut classes: Vec<InnerClass> = nested.into_iter().map(|class| self.inner_class(class)).collect();
        let lookup = self.pool.has_class("java/lang/invoke/MethodHandles$Lookup");
        if !self.bootstraps.is_empty() && !lookup {
            classes.push(InnerClass {
                class_info_index: self.pool.class("java/lang/invoke/MethodHandles$Lookup"),
                outer_class_info_index: self.pool.class("java/lang/invoke/MethodHandles"),
                name_index: self.pool.text("Lookup"),
                access_flags: NestedClassAccessFlags::PUBLIC
                    | NestedClassAccessFlags::STATIC
                    | NestedClassAccessFlags::FINAL,
            });
        }
        (!classes.is_empty()).then(|| Attribute::InnerClasses { name_index: self.pool.text("InnerClasses"), classes })
    }

    fn inner_class(&mut self, class: ClassId) -> InnerClass {
        let symbol = self.cx.source.class(class);
        let (outer, name) = (symbol.enclosing.filter(|_| symbol.nesting == Nesting::Member), symbol.name.clone());
        InnerClass {
            class_info_index: self.class_index(class),
            outer_class_info_index: outer.map_or(0, |outer| self.class_index(outer)),
            name_index: if name.is_empty() { 0 } else { self.pool.text(&name) },
            access_flags: self.source_flags(class),
        }
    }

    /// What `Class.getModifiers` reports.
    fn source_flags(&mut self, class: ClassId) -> NestedClassAccessFlags {
        use NestedClassAccessFlags as Bit;
        let symbol = self.cx.source.class(class);
        let mut flags = Bit::from_bits_truncate(common_bits(symbol.flags));
        flags.set(Bit::INTERFACE, symbol.is_interface());
        flags.set(Bit::ANNOTATION, symbol.kind == ClassKind::Annotation);
        if self.cx.is_enum(class) {
            flags |= Bit::ENUM;
            if symbol.nesting == Nesting::Anonymous {
                flags |= Bit::FINAL;
            } else if !symbol.flags.is_final() && self.has_abstract_method(class) {
                flags |= Bit::ABSTRACT;
            }
        }
        flags
    }

    fn has_abstract_method(&mut self, class: ClassId) -> bool {
        let source = &mut *self.cx.source;
        source.types.ancestors(class).iter().any(|&ancestor| {
            let mut methods = source.members(ancestor).methods.clone().into_iter();
            methods.any(|it| source.method(it).flags.is_abstract() && source.implementation(class, it).is_none())
        })
    }

    fn enclosing_method(&mut self) -> Option<Attribute> {
        let class = self.cx.source.class(self.class);
        let outer = class.enclosing.filter(|_| matches!(class.nesting, Nesting::Local | Nesting::Anonymous))?;
        let (span, members) = (class.span(), self.cx.source.members(outer));
        let holds = |&method: &MethodId| self.cx.source.method(method).decl().is_some_and(|it| it.span.contains(span));
        let method_index =
            members.methods.iter().chain(&members.constructors).copied().find(holds).map_or(0, |method| {
                let shape = self.cx.shape(method);
                let descriptor = self.method_descriptor(&shape);
                self.pool.name_and_type(&self.method_name(method), &descriptor)
            });
        let (name_index, class_index) = (self.pool.text("EnclosingMethod"), self.class_index(outer));
        Some(Attribute::EnclosingMethod { name_index, class_index, method_index })
    }

    fn nest(&mut self) -> Option<Attribute> {
        let (host, mut members) = (self.cx.source.outermost(self.class), self.cx.children(self.class));
        members.iter().for_each(|&child| self.mention(child));
        if host != self.class {
            let (name_index, host_class_index) = (self.pool.text("NestHost"), self.class_index(host));
            return Some(Attribute::NestHost { name_index, host_class_index });
        }
        let mut next = 0;
        while let Some(&member) = members.get(next) {
            members.extend(self.cx.children(member));
            next += 1;
        }
        let class_indexes = self.class_indices(members)?;
        Some(Attribute::NestMembers { name_index: self.pool.text("NestMembers"), class_indexes })
    }

    fn record(&mut self) -> Option<Attribute> {
        if self.cx.source.class(self.class).kind != ClassKind::Record {
            return None;
        }
        let mut records = Vec::new();
        for &field in &self.cx.source.members(self.class).fields {
            let FieldSource::RecordComponent(index) = self.cx.source.field(field).source else { continue };
            let (ty, erased) = (self.cx.source.field_type(field), self.cx.field_type(field));
            let mut attributes: Vec<Attribute> = self
                .variable_signature(ty)
                .iter()
                .map(|text| self.signature_attribute(super::signatures::Notation::Java, text))
                .collect();
            attributes.extend(self.annotations(Declaration::Component(self.class, index)));
            let (name_index, descriptor) = (self.pool.text(&self.cx.source.field(field).name), self.descriptor(erased));
            records.push(Record { name_index, descriptor_index: self.pool.text(&descriptor), attributes });
        }
        Some(Attribute::Record { name_index: self.pool.text("Record"), records })
    }

    fn permitted_subclasses(&mut self) -> Option<Attribute> {
        let class = self.cx.source.class(self.class);
        let children = match class.kind {
            ClassKind::Enum => {
                let mut bodies = self.cx.children(self.class);
                bodies.retain(|&body| self.cx.source.class(body).superclass == Some(self.class));

                bodies
            }
            _ if class.flags.has(Modifier::Sealed) => self.cx.source.permitted_subclasses(self.class),
            _ => return None,
        };
        let class_indexes = self.class_indices(children)?;
        Some(Attribute::PermittedSubclasses { name_index: self.pool.text("PermittedSubclasses"), class_indexes })
    }

    fn class_indices(&mut self, classes: Vec<ClassId>) -> Option<Vec<u16>> {
        (!classes.is_empty()).then(|| classes.into_iter().map(|class| self.class_index(class)).collect())
    }
}

//! Annotations of declarations and of the types in their signatures.

use jl5_lang::{FileId, Span};
use jl5_typeck::annotation::{Annotation, Declaration, Position, Retention, Step, TypeAnnotation, Value};
use jl5_typeck::calculus::{ClassId, Primitive};
use jl5_typeck::symbols::MethodId;
use ristretto_classfile::ClassAccessFlags;
use ristretto_classfile::attributes::{
    self as file, AnnotationElement, AnnotationValuePair, Attribute, ParameterAnnotation, TargetPath, TargetType,
};

use super::{ClassWriter, Header};
use crate::jvm::ClassFile;
use crate::jvm::context::Context;

/// The retentions that reach a class file, and the word for each in the names of attributes.
const KEPT: [(Retention, &str); 2] = [(Retention::Runtime, "Visible"), (Retention::Class, "Invisible")];

impl<'c, 'a> ClassWriter<'c, 'a> {
    pub fn package_info(cx: &'c mut Context<'a>, package: &str, file: FileId, all: &[Annotation]) -> ClassFile {
        let mut out = ClassWriter::new(cx, ClassId::OBJECT, Span { file, start: 0, end: 0 });
        let attributes = out.listed(all);
        let name = format!("{}/package-info", package.replace('.', "/"));
        let flags = ClassAccessFlags::INTERFACE | ClassAccessFlags::ABSTRACT | ClassAccessFlags::SYNTHETIC;
        out.finish(Header { name, flags, superclass: ClassId::OBJECT, interfaces: Vec::new() }, attributes)
    }

    pub(super) fn annotations(&mut self, declaration: Declaration) -> Vec<Attribute> {
        let all = self.cx.source.annotations(declaration);
        let mut attributes = self.listed(&all);
        let is_deprecated = all.iter().any(|it| self.cx.source.class(it.class).binary_name == "java.lang.Deprecated");
        if is_deprecated && !matches!(declaration, Declaration::Component(..)) {
            attributes.push(Attribute::Deprecated { name_index: self.pool.text("Deprecated") });
        }
        let on_types = self.cx.source.type_annotations(declaration);
        for (retention, word) in KEPT {
            let kept = on_types.iter().filter(|it| it.annotation.retention == retention);
            let type_annotations: Vec<_> = kept.map(|it| self.type_annotation(declaration, it)).collect();
            if !type_annotations.is_empty() {
                let name_index = self.pool.text(&format!("Runtime{word}TypeAnnotations"));
                attributes.push(match retention {
                    Retention::Runtime => Attribute::RuntimeVisibleTypeAnnotations { name_index, type_annotations },
                    _ => Attribute::RuntimeInvisibleTypeAnnotations { name_index, type_annotations },
                });
            }
        }
        attributes
    }

    pub(super) fn parameter_annotations(&mut self, method: MethodId) -> Vec<Attribute> {
        let indices = 0..self.cx.source.method(method).arity;
        let all: Vec<_> =
            indices.map(|index| self.cx.source.annotations(Declaration::Parameter(method, index))).collect();
        let is_used = |&(retention, _): &(Retention, &str)| all.iter().flatten().any(|it| it.retention == retention);
        let write = |(retention, word)| {
            let name_index = self.pool.text(&format!("Runtime{word}ParameterAnnotations"));
            let parameter_annotations =
                all.iter().map(|own| ParameterAnnotation { annotations: self.kept(own, retention) }).collect();
            match retention {
                Retention::Runtime => {
                    Attribute::RuntimeVisibleParameterAnnotations { name_index, parameter_annotations }
                }
                _ => Attribute::RuntimeInvisibleParameterAnnotations { name_index, parameter_annotations },
            }
        };
        KEPT.into_iter().filter(is_used).map(write).collect()
    }

    pub(super) fn element_default(&mut self, method: MethodId) -> Option<Attribute> {
        let value = self.cx.source.element_default(method)?;
        Some(Attribute::AnnotationDefault {
            name_index: self.pool.text("AnnotationDefault"),
            element: self.element(&value),
        })
    }

    fn listed(&mut self, all: &[Annotation]) -> Vec<Attribute> {
        let is_used = |&(retention, _): &(Retention, &str)| all.iter().any(|it| it.retention == retention);
        let write = |(retention, word)| {
            let (name_index, annotations) =
                (self.pool.text(&format!("Runtime{word}Annotations")), self.kept(all, retention));
            match retention {
                Retention::Runtime => Attribute::RuntimeVisibleAnnotations { name_index, annotations },
                _ => Attribute::RuntimeInvisibleAnnotations { name_index, annotations },
            }
        };
        KEPT.into_iter().filter(is_used).map(write).collect()
    }

    fn kept(&mut self, all: &[Annotation], retention: Retention) -> Vec<file::Annotation> {
        all.iter().filter(|it| it.retention == retention).map(|it| self.annotation(it)).collect()
    }

    fn annotation(&mut self, annotation: &Annotation) -> file::Annotation {
        let type_index = self.class_descriptor(annotation.class);
        let pair = |(method, value): &(MethodId, Value)| AnnotationValuePair {
            name_index: self.pool.text(&self.cx.source.method(*method).name),
            value: self.element(value),
        };
        file::Annotation { type_index, elements: annotation.elements.iter().map(pair).collect() }
    }

    fn class_descriptor(&mut self, class: ClassId) -> u16 {
        let ty = self.cx.class_type(class);
        let descriptor = self.descriptor(ty);
        self.pool.text(&descriptor)
    }

    fn element(&mut self, value: &Value) -> AnnotationElement {
        match value {
            Value::Primitive(primitive, constant) => {
                let const_value_index = self.constant_index(constant);
                match primitive {
                    Primitive::Boolean => AnnotationElement::Boolean { const_value_index },
                    Primitive::Byte => AnnotationElement::Byte { const_value_index },
                    Primitive::Short => AnnotationElement::Short { const_value_index },
                    Primitive::Char => AnnotationElement::Char { const_value_index },
                    Primitive::Int => AnnotationElement::Int { const_value_index },
                    Primitive::Long => AnnotationElement::Long { const_value_index },
                    Primitive::Float => AnnotationElement::Float { const_value_index },
                    Primitive::Double => AnnotationElement::Double { const_value_index },
                }
            }
            Value::String(units) => AnnotationElement::String { const_value_index: self.pool.units(units) },
            Value::Class(ty) => {
                let erased = self.cx.erase(*ty);
                let descriptor = self.descriptor(erased);
                AnnotationElement::Class { class_info_index: self.pool.text(&descriptor) }
            }
            Value::Enum(field) => AnnotationElement::Enum {
                type_name_index: self.class_descriptor(self.cx.source.field(*field).owner),
                const_name_index: self.pool.text(&self.cx.source.field(*field).name),
            },
            Value::Annotation(inner) => AnnotationElement::Annotation { annotation: self.annotation(inner) },
            Value::Array(values) => {
                AnnotationElement::Array { values: values.iter().map(|it| self.element(it)).collect() }
            }
        }
    }

    /// The numbers are those of JVMS §4.7.20.
    fn type_annotation(&mut self, declaration: Declaration, written: &TypeAnnotation) -> file::TypeAnnotation {
        let of_method = u8::from(matches!(declaration, Declaration::Method(_)));
        let target_type = match written.position {
            Position::TypeParameter(index) => {
                TargetType::TypeParameter { target_type: of_method, type_parameter_index: index as u8 }
            }
            Position::Superclass => TargetType::SuperType { target_type: 0x10, supertype_index: u16::MAX },
            Position::Interface(index) => TargetType::SuperType { target_type: 0x10, supertype_index: index as u16 },
            Position::Bound { param, index } => TargetType::TypeParameterBound {
                target_type: 0x11 + of_method,
                type_parameter_index: param as u8,
                bound_index: index as u8,
            },
            Position::Variable => TargetType::Empty { target_type: 0x13 },
            Position::Result => TargetType::Empty { target_type: 0x14 },
            Position::Receiver => TargetType::Empty { target_type: 0x15 },
            Position::Parameter(index) => {
                TargetType::FormalParameter { target_type: 0x16, formal_parameter_index: index as u8 }
            }
            Position::Throws(index) => TargetType::Throws { target_type: 0x17, throws_type_index: index as u16 },
        };
        let step = |step: &Step| {
            let (type_path_kind, type_argument_index) = match *step {
                Step::Component => (0, 0),
                Step::Inner => (1, 0),
                Step::WildcardBound => (2, 0),
                Step::Argument(index) => (3, index as u8),
            };
            TargetPath { type_path_kind, type_argument_index }
        };
        let file::Annotation { type_index, elements } = self.annotation(&written.annotation);
        file::TypeAnnotation { target_type, type_path: written.path.iter().map(step).collect(), type_index, elements }
    }
}

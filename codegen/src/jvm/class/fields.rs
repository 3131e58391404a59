//! Fields, written and captured.

use jl5_lang::ast::Modifier;
use jl5_typeck::annotation::Declaration;
use jl5_typeck::calculus::TypeId;
use jl5_typeck::symbols::{Access, FieldId, FieldSource};
use jl5_typeck::tree::Constant;
use ristretto_classfile::attributes::Attribute;
use ristretto_classfile::{BaseType, Field, FieldAccessFlags, FieldType};

use super::ClassWriter;
use super::header::common_bits;
use crate::jvm::context::Fit;
use crate::jvm::pool::Entry;

impl ClassWriter<'_, '_> {
    pub(super) fn write_fields(&mut self) {
        for &field in &self.cx.source.members(self.class).fields {
            self.write_field(field);
        }
        for &capture in self.cx.captures.of_class(self.cx.source, self.class).iter() {
            let (name, ty) = (self.cx.capture_name(self.class, capture), self.cx.capture_type(capture));
            self.add_field(FieldAccessFlags::FINAL | FieldAccessFlags::SYNTHETIC, &name, ty, Vec::new());
        }
    }

    pub(super) fn add_field(&mut self, flags: FieldAccessFlags, name: &str, ty: TypeId, attributes: Vec<Attribute>) {
        let descriptor = self.descriptor(ty);
        let (name_index, descriptor_index) = self.claim(name, &descriptor);
        // Only a reader fills this in; the descriptor is what is written.
        let field_type = FieldType::Base(BaseType::Int);
        self.fields.push(Field { access_flags: flags, name_index, descriptor_index, field_type, attributes });
    }

    pub fn constant_index(&mut self, constant: &Constant) -> u16 {
        self.pool.add(match *constant {
            Constant::Boolean(value) => Entry::Int(value.into()),
            Constant::Int(value) => Entry::Int(value),
            Constant::Long(value) => Entry::Long(value),
            // The sign of a computed NaN depends on the processor.
            Constant::Float(value) => Entry::Float { bits: if value.is_nan() { f32::NAN } else { value }.to_bits() },
            Constant::Double(value) => Entry::Double { bits: if value.is_nan() { f64::NAN } else { value }.to_bits() },
            Constant::String(ref units) => return self.pool.string(units),
        })
    }

    fn write_field(&mut self, field: FieldId) {
        self.begin_member(self.cx.source.field(field).span);
        let (ty, erased) = (self.cx.source.field_type(field), self.cx.field_type(field));
        let symbol = self.cx.source.field(field);
        let (name, written) = (symbol.name.clone(), symbol.flags);
        let mut flags = FieldAccessFlags::from_bits_truncate(common_bits(written));
        flags.set(FieldAccessFlags::VOLATILE, written.has(Modifier::Volatile));
        flags.set(FieldAccessFlags::TRANSIENT, written.has(Modifier::Transient));
        flags.set(FieldAccessFlags::ENUM, matches!(symbol.source, FieldSource::EnumConstant { .. }));
        // No one type of Java's is right for both reading and writing it.
        let is_hidden = !written.is_final() && written.access() != Access::Private && self.cx.fit(ty) == Fit::Inexact;
        flags.set(FieldAccessFlags::SYNTHETIC, is_hidden);
        let mut attributes = Vec::new();
        if let Some(constant) = self.cx.source.field_constant(field) {
            let (name_index, constant_value_index) = (self.pool.text("ConstantValue"), self.constant_index(&constant));
            attributes.push(Attribute::ConstantValue { name_index, constant_value_index });
        }
        attributes.extend(self.variable_signatures(ty));
        attributes.extend(self.annotations(Declaration::Field(field)));
        self.add_field(flags, &name, erased, attributes);
    }
}

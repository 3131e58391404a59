//! Allocation, and access to fields, statics and array elements.
//!
//! Invariant: every store of a movable reference into the heap marks a card, unless the object is newborn.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, AliasRegionData, InstBuilder, MemFlagsData, types};
use jl5_runtime::Service;
use jl5_runtime::abi::{self, Context};

use super::function::Lowering;
use super::layout::{number, size_shift};
use super::values::machine_type;
use crate::ir::{ClassId, Constant, FieldId, StaticId, Type, Value};

/// Parts of memory that cannot overlap.
#[derive(Clone, Copy)]
pub(super) enum Area {
    Context,
    Roots,
    Cards,
    Records,
    /// With arrays' lengths.
    Headers,
    Statics,
    Elements(Type),
    /// By offset.
    Fields(u32),
}

/// An address, as a value and a constant offset.
#[derive(Clone, Copy)]
pub(super) struct Place {
    pub area: Area,
    pub address: clif::Value,
    pub offset: u32,
}

pub(super) fn header_of(ty: Type) -> i64 {
    abi::TYPES.offset(number(ty)).into()
}

impl Lowering<'_> {
    pub fn flags(&mut self, area: Area) -> MemFlagsData {
        let (user_id, description) = match area {
            _ if !self.optimized => return MemFlagsData::trusted(),
            Area::Context => (0, "context"),
            Area::Roots => (1, "roots"),
            Area::Cards => (2, "cards"),
            Area::Records => (3, "records"),
            Area::Headers => (4, "headers"),
            Area::Statics => (5, "statics"),
            Area::Elements(ty) => (6 + number(ty.min(Type::NULL)), "elements"),
            Area::Fields(offset) => (16 + offset / 4 % 16, "fields"),
        };
        let region =
            self.out.func.dfg.alias_regions.insert(AliasRegionData { user_id, description: description.into() });
        MemFlagsData::trusted().with_alias_region(Some(region))
    }

    pub fn global(&mut self, area: Area, offset: u32) -> Place {
        Place { area, address: self.base(), offset }
    }

    pub fn context(&mut self, offset: usize) -> Place {
        self.global(Area::Context, offset as u32)
    }

    /// A place at a variable offset from the start of the mapping.
    pub fn indexed(&mut self, area: Area, index: clif::Value, offset: u32) -> Place {
        let base = self.base();
        Place { area, address: self.out.ins().iadd(base, index), offset }
    }

    pub fn inside(&mut self, area: Area, object: clif::Value, offset: u32) -> Place {
        let start = self.out.ins().ishl_imm_u(object, i64::from(abi::REFERENCE_SHIFT));
        self.indexed(area, start, offset)
    }

    pub fn load(&mut self, ty: Type, place: Place) -> clif::Value {
        let (flags, address, offset) = (self.flags(place.area), place.address, place.offset as i32);
        let ins = self.out.ins();
        match ty {
            Type::BOOLEAN => ins.uload8(types::I32, flags, address, offset),
            Type::BYTE => ins.sload8(types::I32, flags, address, offset),
            Type::CHAR => ins.uload16(types::I32, flags, address, offset),
            Type::SHORT => ins.sload16(types::I32, flags, address, offset),
            _ if ty.is_reference() => ins.uload32(flags, address, offset),
            _ => ins.load(machine_type(ty), flags, address, offset),
        }
    }

    pub fn store(&mut self, ty: Type, place: Place, value: clif::Value) {
        let (flags, address, offset) = (self.flags(place.area), place.address, place.offset as i32);
        let ins = self.out.ins();
        match ty {
            Type::BOOLEAN | Type::BYTE => ins.istore8(flags, value, address, offset),
            Type::CHAR | Type::SHORT => ins.istore16(flags, value, address, offset),
            _ if ty.is_reference() => ins.istore32(flags, value, address, offset),
            _ => ins.store(flags, value, address, offset),
        };
    }

    /// The offset of the object's type record, as an `i64`. For `null` it is the null type's.
    pub fn header(&mut self, object: clif::Value) -> clif::Value {
        let place = self.inside(Area::Headers, object, 0);
        self.load(Type::NULL, place)
    }

    pub fn record_field(&mut self, header: clif::Value, ty: Type, offset: usize) -> clif::Value {
        let place = self.indexed(Area::Records, header, offset as u32);
        self.load(ty, place)
    }

    pub fn class_of(&mut self, object: clif::Value) -> clif::Value {
        let header = self.header(object);
        self.out.ins().ushr_imm_u(header, i64::from(abi::REFERENCE_SHIFT))
    }

    pub fn identity_hash(&mut self, object: clif::Value) -> clif::Value {
        let place = self.inside(Area::Headers, object, abi::HASH_OFFSET);
        let hash = self.load(Type::INT, place);
        let assign = |this: &mut Self| {
            this.rare_service(Service::IdentityHash, &[object], None);
            this.rare_result(Type::INT)
        };
        self.either(hash, |_| hash, assign)
    }

    pub fn get_field(&mut self, object: Value, field: FieldId) -> clif::Value {
        let (object, offset) = (self.value(object), self.layout.offset(field));
        let place = self.inside(Area::Fields(offset), object, offset);
        self.load(self.program.fields[field].ty, place)
    }

    pub fn set_field(&mut self, object: Value, field: FieldId, value: Value) {
        let (holder, stored, offset) = (self.value(object), self.value(value), self.layout.offset(field));
        let place = self.inside(Area::Fields(offset), holder, offset);
        self.store(self.program.fields[field].ty, place, stored);
        if self.may_be_young(value) && self.newborn != Some(self.plan.references.origins[object]) {
            let card = self.out.ins().ushr_imm_u(holder, i64::from(abi::CARD_SHIFT));
            self.mark_card(card);
        }
    }

    fn may_be_young(&self, value: Value) -> bool {
        self.code.values[value].is_reference() && self.constant_of(value).is_none()
    }

    fn mark_card(&mut self, card: clif::Value) {
        let (place, one) = (self.indexed(Area::Cards, card, abi::CARDS), self.out.ins().iconst(types::I8, 1));
        self.store(Type::INT, place, one);
    }

    pub fn get_static(&mut self, field: StaticId) -> clif::Value {
        let place = self.global(Area::Statics, abi::STATICS.offset(number(field)));
        self.load(self.program.statics[field].ty, place)
    }

    pub fn set_static(&mut self, field: StaticId, value: Value) {
        let (place, value) = (self.global(Area::Statics, abi::STATICS.offset(number(field))), self.value(value));
        self.store(self.program.statics[field].ty, place, value);
    }

    pub fn array_length(&mut self, array: Value) -> clif::Value {
        let array = self.value(array);
        let place = self.inside(Area::Headers, array, abi::LENGTH_OFFSET);
        self.load(Type::INT, place)
    }

    /// `index` is an `i64`.
    pub fn element(&mut self, component: Type, array: clif::Value, index: clif::Value) -> Place {
        let shift = size_shift(component);
        let start = self.inside(Area::Elements(component), array, abi::elements_offset(shift));
        let scaled = if shift == 0 { index } else { self.out.ins().ishl_imm_u(index, i64::from(shift)) };
        Place { address: self.out.ins().iadd(start.address, scaled), ..start }
    }

    fn wide_index(&mut self, index: Value) -> clif::Value {
        if let Some(Constant::Int(index)) = self.constant_of(index) {
            return self.constant(Constant::Long((index as u32).into()));
        }
        let index = self.value(index);
        self.out.ins().uextend(types::I64, index)
    }

    pub fn get_element(&mut self, array: Value, index: Value, result: Type) -> clif::Value {
        let Some(component) = self.program.component(self.code.values[array]) else {
            return self.constant(Constant::zero(result));
        };
        let (array, index) = (self.value(array), self.wide_index(index));
        let place = self.element(component, array, index);
        self.load(component, place)
    }

    pub fn set_element(&mut self, array: Value, index: Value, value: Value) {
        let Some(component) = self.program.component(self.code.values[array]) else { return };
        let (array, index, stored) = (self.value(array), self.wide_index(index), self.value(value));
        let place = self.element(component, array, index);
        self.store(component, place, stored);
        if self.may_be_young(value) {
            // Counted in elements, which are half words.
            let start = self.out.ins().ishl_imm_u(array, 1);
            let element = self.out.ins().iadd(start, index);
            let element = self.out.ins().iadd_imm_u(element, i64::from(place.offset / 4));
            let card = self.out.ins().ushr_imm_u(element, i64::from(abi::CARD_SHIFT + 1));
            self.mark_card(card);
        }
    }

    /// `arraycopy`. A negative number looks too large, so the runtime reports it.
    pub fn copy_primitives(&mut self, component: Type, args: &[clif::Value]) {
        let count = self.out.ins().uextend(types::I64, args[4]);
        let [from, to] = [(args[0], args[1]), (args[2], args[3])].map(|(array, index)| {
            let (index, length) =
                (self.out.ins().uextend(types::I64, index), self.inside(Area::Headers, array, abi::LENGTH_OFFSET));
            let (end, length) = (self.out.ins().iadd(index, count), self.load(Type::NULL, length));
            let fits = self.out.ins().icmp(IntCC::UnsignedLessThanOrEqual, end, length);
            self.require_or_fail(array, Service::ArrayCopy, args);
            self.require_or_fail(fits, Service::ArrayCopy, args);
            let place = self.element(component, array, index);
            self.out.ins().iadd_imm_u(place.address, i64::from(place.offset))
        });
        let bytes = self.out.ins().ishl_imm_u(count, i64::from(size_shift(component)));
        self.copy_bytes(from, to, bytes);
    }

    pub fn new_object(&mut self, class: ClassId) -> clif::Value {
        let (ty, words) = (self.program.class_type(class), self.layout.words(class));
        self.allocate(ty, None, |this| this.constant(Constant::Long(words.into())))
    }

    pub fn new_array(&mut self, ty: Type, length: Value) -> clif::Value {
        let shift = self.program.component(ty).map_or(0, size_shift);
        let length = self.value(length);
        // A negative length looks too large for the nursery, so the slow path reports it.
        self.allocate(ty, Some(length), |this| {
            let count = this.out.ins().uextend(types::I64, length);
            let bytes = this.out.ins().ishl_imm_u(count, i64::from(shift));
            let padded = this.out.ins().iadd_imm_u(bytes, i64::from(abi::elements_offset(shift) + 7));
            this.out.ins().ushr_imm_u(padded, 3)
        })
    }

    fn allocate(
        &mut self,
        ty: Type,
        length: Option<clif::Value>,
        words: impl FnOnce(&mut Self) -> clif::Value,
    ) -> clif::Value {
        let service = if length.is_some() { Service::NewArray } else { Service::New };
        let args = |this: &mut Self| -> Vec<_> { std::iter::once(this.type_number(ty)).chain(length).collect() };
        if !self.optimized {
            let args = args(self);
            return self.service(service, &args, Some(types::I64)).expect("the call has a result");
        }
        let (top, limit) = (self.context(offset_of!(Context, top)), self.context(offset_of!(Context, limit)));
        let (object, words) = (self.load(Type::LONG, top), words(self));
        let (end, limit) = (self.out.ins().iadd(object, words), self.load(Type::LONG, limit));
        let fits = self.out.ins().icmp(IntCC::UnsignedLessThanOrEqual, end, limit);
        let bump = |this: &mut Self| {
            this.store(Type::LONG, top, end);
            let (start, header) = (this.inside(Area::Headers, object, 0), this.constant(Constant::Long(header_of(ty))));
            this.store(Type::LONG, start, header);
            if let Some(length) = length {
                this.store(Type::INT, Place { offset: abi::LENGTH_OFFSET, ..start }, length);
            }
            object
        };
        self.either(fits, bump, |this| {
            let args = args(this);
            this.collecting_rare_service(service, &args);
            this.rare_result(Type::LONG)
        })
    }
}

//! The table of run-time types, and the records through which code tests and dispatches on them.
//!
//! Invariant: the record of each type that can have instances answers every test in `tests`.

use crate::abi::{self, Shape};
use crate::image::{ClassInfo, KnownLayout, TypeInfo, TypeTest, flags};
use crate::memory::{Memory, Ref};

pub(crate) struct Types {
    memory: Memory,
    infos: Vec<TypeInfo>,
    pub known: KnownLayout,
    tests: Vec<TypeTest>,
    /// What the records point at.
    methods: Vec<Box<[usize]>>,
    wide_maps: Vec<Box<[u32]>>,
    store_bits_used: u32,
}

impl Types {
    pub fn new(memory: Memory) -> Self {
        let (infos, tests, methods, wide_maps) = Default::default();
        Self { memory, infos, known: KnownLayout::default(), tests, methods, wide_maps, store_bits_used: 0 }
    }

    pub fn define(&mut self, infos: Vec<TypeInfo>, known: KnownLayout, code: usize) {
        (self.infos, self.known) = (infos, known);
        let addresses = |class: &ClassInfo| class.methods.iter().map(|&offset| code + offset as usize).collect();
        self.methods = (0..self.count()).map(|ty| self.class(ty).map(addresses).unwrap_or_default()).collect();
        self.wide_maps.clear();
        for ty in 0..self.count() {
            self.write_record(ty);
        }
        self.memory.context().null_header[0] = abi::TYPES.offset(self.known.null);
        self.answer_tests(0);
    }

    fn write_record(&mut self, ty: u32) {
        let record = self.memory.record(ty);
        record.header[0] = abi::TYPES.offset(self.known.class);
        match &self.infos[ty as usize] {
            TypeInfo::Class(class) => {
                record.methods = self.methods[ty as usize].as_ptr();
                record.words = class.size.div_ceil(8);
                let offsets = &class.reference_offsets;
                if offsets.iter().all(|&offset| offset / 4 < u64::BITS) {
                    record.shape = Shape::Object;
                    record.reference_map = offsets.iter().fold(0, |map, offset| map | 1 << (offset / 4));
                } else {
                    self.wide_maps.push([offsets.len() as u32].iter().chain(offsets).copied().collect());
                    record.shape = Shape::WideObject;
                    record.reference_map = self.wide_maps[self.wide_maps.len() - 1].as_ptr() as u64;
                }
            }
            &TypeInfo::Array(component) => {
                record.methods = self.methods[self.known.object as usize].as_ptr();
                (record.shape, record.element_shift) = match self.infos[component as usize] {
                    TypeInfo::Primitive(primitive) => (Shape::Primitives, primitive.shift() as u8),
                    _ => (Shape::References, 2),
                };
            }
            _ => {}
        }
    }

    pub fn add_tests(&mut self, tests: Vec<TypeTest>) {
        let first = self.tests.len();
        self.tests.extend(tests);
        self.answer_tests(first);
    }

    fn answer_tests(&self, first: usize) {
        for (index, test) in self.tests.iter().enumerate().skip(first) {
            for ty in 0..self.count() {
                let passes = match self.info(ty) {
                    TypeInfo::Null => test.admits_null,
                    TypeInfo::Class(class) if class.flags & flags::INSTANTIATED == 0 => false,
                    _ => self.is_subtype(ty, test.target),
                };
                if passes {
                    self.memory.record(ty).tests[index / 8] |= 1 << (index % 8);
                }
            }
        }
    }

    pub fn set_method(&mut self, ty: u32, slot: u32, address: usize) {
        self.methods[ty as usize][slot as usize] = address;
    }

    pub fn count(&self) -> u32 {
        self.infos.len() as u32
    }

    pub fn info(&self, ty: u32) -> &TypeInfo {
        &self.infos[ty as usize]
    }

    pub fn class(&self, ty: u32) -> Option<&ClassInfo> {
        if let TypeInfo::Class(class) = self.info(ty) { Some(class) } else { None }
    }

    pub fn component(&self, ty: u32) -> Option<u32> {
        if let TypeInfo::Array(component) = self.info(ty) { Some(*component) } else { None }
    }

    pub fn flags(&self, ty: u32) -> u32 {
        match self.info(ty) {
            TypeInfo::Class(class) => class.flags,
            TypeInfo::Primitive(_) => flags::PRIMITIVE,
            _ => 0,
        }
    }

    pub fn superclass(&self, ty: u32) -> Option<u32> {
        self.component(ty).map(|_| self.known.object).or_else(|| self.class(ty)?.superclass)
    }

    pub fn interfaces(&self, ty: u32) -> &[u32] {
        match self.info(ty) {
            TypeInfo::Class(class) => &class.interfaces,
            TypeInfo::Array(_) => &self.known.array_interfaces,
            _ => &[],
        }
    }

    pub fn is_subtype(&self, sub: u32, sup: u32) -> bool {
        use TypeInfo::*;
        sub == sup
            || match (self.info(sub), self.info(sup)) {
                (Primitive(_), _) | (_, Primitive(_)) => false,
                (Null, _) => true,
                _ if sup == self.known.object => true,
                (Union(parts), _) => parts.iter().all(|&part| self.is_subtype(part, sup)),
                (_, Intersection(parts)) => parts.iter().all(|&part| self.is_subtype(sub, part)),
                (_, Union(parts)) if parts.iter().any(|&part| self.is_subtype(sub, part)) => true,
                (Intersection(parts), _) => parts.iter().any(|&part| self.is_subtype(part, sup)),
                (Class(class), Class(target)) => {
                    class.superclass.is_some_and(|parent| self.is_subtype(parent, sup))
                        || (target.flags & flags::INTERFACE != 0 && self.names_interface(sub, sup, &mut Vec::new()))
                }
                (Array(sub), Array(sup)) => self.is_subtype(*sub, *sup),
                (Array(_), _) => self.known.array_interfaces.contains(&sup),
                _ => false,
            }
    }

    /// Whether `wanted` is among the type's own interfaces or theirs. Diamonds double the paths, hence `seen`.
    fn names_interface(&self, ty: u32, wanted: u32, seen: &mut Vec<u32>) -> bool {
        self.interfaces(ty).iter().any(|&parent| {
            if parent == wanted || self.interfaces(parent).is_empty() || seen.contains(&parent) {
                return parent == wanted;
            }
            seen.push(parent);
            self.names_interface(parent, wanted, seen)
        })
    }

    /// Whether an array of type `array` may hold `value`. A yes is noted where generated code finds it.
    #[inline]
    pub fn admits(&mut self, array: u32, value: Ref) -> bool {
        self.memory.record(array).store_bit & self.memory.record_of(value).storable != 0
            || self.learn_admission(array, self.memory.type_of(value))
    }

    fn learn_admission(&mut self, array: u32, ty: u32) -> bool {
        if !self.component(array).is_some_and(|component| self.is_subtype(ty, component)) {
            return false;
        }
        if self.memory.record(array).store_bit == 0 && self.store_bits_used < u64::BITS {
            self.memory.record(array).store_bit = 1 << self.store_bits_used;
            self.store_bits_used += 1;
        }
        let bit = self.memory.record(array).store_bit;
        self.memory.record(ty).storable |= bit;
        true
    }
}

/// The `Class` object of a type.
pub(crate) fn mirror(ty: u32) -> Ref {
    Ref::at(abi::TYPES.offset(ty) as usize)
}

pub(crate) fn mirrored(class: Ref) -> u32 {
    (class.offset() as u32 - abi::TYPES.start) / abi::TYPES.stride
}

//! The constant pool of one class, without repeats.
//!
//! Invariant: indices follow the order of first use, so the same input gives the same pool. Past a limit every
//! index is 0, and [`Pool::take_excess`] tells.

use std::borrow::Cow;

use ristretto_classfile::{Constant, ConstantPool, JavaString, ReferenceKind};
use rustc_hash::FxHashMap;

use super::limits::Limit;

/// A constant other than a text.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Entry {
    Int(i32),
    Long(i64),
    Float { bits: u32 },
    Double { bits: u64 },
    Class { name: u16 },
    String { text: u16 },
    NameAndType { name: u16, descriptor: u16 },
    Member { kind: MemberKind, class: u16, member: u16 },
    MethodType { descriptor: u16 },
    Handle { kind: HandleKind, member: u16 },
    Dynamic { bootstrap: u16, member: u16 },
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum MemberKind {
    Field,
    Method,
    InterfaceMethod,
}

/// How a member is used, numbered as in JVMS §5.4.3.5.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum HandleKind {
    GetField = 1,
    Virtual = 5,
    Static = 6,
    Special = 7,
    New = 8,
    Interface = 9,
}

#[derive(Default)]
pub(super) struct Pool {
    constants: ConstantPool<'static>,
    texts: FxHashMap<Box<[u8]>, u16>,
    entries: FxHashMap<Entry, u16>,
    excess: Option<Limit>,
}

impl Pool {
    pub fn text(&mut self, text: &str) -> u16 {
        match text.bytes().all(|byte| (1..0xf0).contains(&byte)) {
            true => self.encoded_text(text.as_bytes()),
            false => self.units(&text.encode_utf16().collect::<Vec<_>>()),
        }
    }

    /// A Java string may hold half a surrogate pair, which no `str` can.
    pub fn units(&mut self, units: &[u16]) -> u16 {
        let mut bytes = Vec::with_capacity(units.len());
        let tail = |bits: u16| 0x80 | (bits & 0x3f) as u8;
        for &unit in units {
            match unit {
                1..0x80 => bytes.push(unit as u8),
                0 | 0x80..0x800 => bytes.extend([0xc0 | (unit >> 6) as u8, tail(unit)]),
                _ => bytes.extend([0xe0 | (unit >> 12) as u8, tail(unit >> 6), tail(unit)]),
            }
        }
        self.encoded_text(&bytes)
    }

    pub fn string(&mut self, units: &[u16]) -> u16 {
        let text = self.units(units);
        self.add(Entry::String { text })
    }

    pub fn class(&mut self, internal_name: &str) -> u16 {
        let name = self.text(internal_name);
        self.add(Entry::Class { name })
    }

    pub fn has_class(&self, internal_name: &str) -> bool {
        self.texts.get(internal_name.as_bytes()).is_some_and(|&name| self.entries.contains_key(&Entry::Class { name }))
    }

    pub fn name_and_type(&mut self, name: &str, descriptor: &str) -> u16 {
        let (name, descriptor) = (self.text(name), self.text(descriptor));
        self.add(Entry::NameAndType { name, descriptor })
    }

    pub fn member(&mut self, kind: MemberKind, class: u16, name: &str, descriptor: &str) -> u16 {
        let member = self.name_and_type(name, descriptor);
        self.add(Entry::Member { kind, class, member })
    }

    pub fn method_type(&mut self, descriptor: &str) -> u16 {
        let descriptor = self.text(descriptor);
        self.add(Entry::MethodType { descriptor })
    }

    pub fn add(&mut self, entry: Entry) -> u16 {
        if let Some(&index) = self.entries.get(&entry) {
            return index;
        }
        let index = self.push(constant(entry));
        self.entries.insert(entry, index);
        index
    }

    /// The limit that has been passed since the last call, if any.
    pub fn take_excess(&mut self) -> Option<Limit> {
        self.excess.take()
    }

    pub fn finish(self) -> ConstantPool<'static> {
        self.constants
    }

    fn encoded_text(&mut self, bytes: &[u8]) -> u16 {
        if let Some(&index) = self.texts.get(bytes) {
            return index;
        }
        let text = JavaString::from_mutf8(bytes.to_vec()).ok().filter(|_| u16::try_from(bytes.len()).is_ok());
        let Some(text) = text else {
            self.excess = Some(Limit::Text);
            return 0;
        };
        let index = self.push(Constant::Utf8(Cow::Owned(text)));
        self.texts.insert(bytes.into(), index);
        index
    }

    fn push(&mut self, constant: Constant<'static>) -> u16 {
        let width = if matches!(constant, Constant::Long(_) | Constant::Double(_)) { 2 } else { 1 };
        let index = self.constants.len() + 1;
        if index + width > usize::from(u16::MAX) {
            self.excess = Some(Limit::Constants);
            return 0;
        }
        self.constants.push(constant);
        index as u16
    }
}

fn constant(entry: Entry) -> Constant<'static> {
    match entry {
        Entry::Int(value) => Constant::Integer(value),
        Entry::Long(value) => Constant::Long(value),
        Entry::Float { bits } => Constant::Float(f32::from_bits(bits)),
        Entry::Double { bits } => Constant::Double(f64::from_bits(bits)),
        Entry::Class { name } => Constant::Class(name),
        Entry::String { text } => Constant::String(text),
        Entry::NameAndType { name, descriptor } => {
            Constant::NameAndType { name_index: name, descriptor_index: descriptor }
        }
        Entry::Member { kind, class: class_index, member: name_and_type_index } => match kind {
            MemberKind::Field => Constant::FieldRef { class_index, name_and_type_index },
            MemberKind::Method => Constant::MethodRef { class_index, name_and_type_index },
            MemberKind::InterfaceMethod => Constant::InterfaceMethodRef { class_index, name_and_type_index },
        },
        Entry::MethodType { descriptor } => Constant::MethodType(descriptor),
        Entry::Handle { kind, member } => {
            let reference_kind = match kind {
                HandleKind::GetField => ReferenceKind::GetField,
                HandleKind::Virtual => ReferenceKind::InvokeVirtual,
                HandleKind::Static => ReferenceKind::InvokeStatic,
                HandleKind::Special => ReferenceKind::InvokeSpecial,
                HandleKind::New => ReferenceKind::NewInvokeSpecial,
                HandleKind::Interface => ReferenceKind::InvokeInterface,
            };
            Constant::MethodHandle { reference_kind, reference_index: member }
        }
        Entry::Dynamic { bootstrap, member } => {
            Constant::InvokeDynamic { bootstrap_method_attr_index: bootstrap, name_and_type_index: member }
        }
    }
}

//! The layout that generated code and the runtime share.
//!
//! A program owns one mapping, whose address stays in the pinned register. Everything is an offset from
//! it, so generated code holds no address. A reference is such an offset divided by 8, in 32 bits.

use std::mem::offset_of;

pub const REFERENCE_SHIFT: u32 = 3;
/// A card covers 512 bytes; this turns a reference into the number of its card.
pub const CARD_SHIFT: u32 = 6;

/// An object starts with the offset of its type's record, then its identity hash or zero.
pub const HASH_OFFSET: u32 = 4;
pub const FIELDS_OFFSET: u32 = 8;
pub const LENGTH_OFFSET: u32 = 8;

/// Where an array's elements start, given the logarithm of their size.
pub const fn elements_offset(shift: u32) -> u32 {
    if shift == 3 { 16 } else { 12 }
}

/// A part of the mapping that holds entries of one size.
#[derive(Clone, Copy)]
pub struct Region {
    pub start: u32,
    pub stride: u32,
    pub capacity: u32,
}

impl Region {
    pub const fn offset(self, index: u32) -> u32 {
        self.start + index * self.stride
    }

    pub const fn end(self) -> u32 {
        self.offset(self.capacity)
    }
}

pub const STATICS: Region = Region { start: 256, stride: 8, capacity: (1 << 18) - 32 };
pub const TYPES: Region = Region { start: STATICS.end(), stride: size_of::<TypeRecord>() as u32, capacity: 1 << 17 };
/// The `String` objects of literals.
pub const STRINGS: Region = Region { start: TYPES.end(), stride: 32, capacity: 1 << 19 };
/// Zeroed words for the compiler's own use.
pub const COUNTERS: Region = Region { start: STRINGS.end(), stride: 8, capacity: 1 << 21 };
/// The characters of literals.
pub(crate) const CHARACTERS: Region = Region { start: COUNTERS.end(), stride: 8, capacity: 1 << 23 };
/// One byte for each card. Storing a reference sets that of the object, or in an array that of the element.
pub const CARDS: u32 = CHARACTERS.end();

/// How many arguments of a service travel in registers, after its number. The rest go to the context.
pub const REGISTER_ARGUMENTS: usize = 5;
/// How many type tests a record has room for.
pub const TEST_CAPACITY: u32 = 640;

/// The start of the mapping, which is also what `null` points at.
#[repr(C)]
pub struct Context {
    /// The header of `null`, so that type tests need not branch on it.
    pub(crate) null_header: [u32; 4],
    pub stack_limit: usize,
    /// A quarter of the way to the limit.
    pub deep_stack: usize,
    /// The next free word of the nursery, as a reference. The words up to `limit` are zero.
    pub top: u64,
    pub limit: u64,
    /// Calls a service, as a function of its number and arguments.
    pub service: usize,
    /// The same, but keeps every register, and leaves the result in `result`.
    pub preserving_service: usize,
    /// Jumped to instead of a function when the stack is full.
    pub overflow: usize,
    /// Jumped to instead of a function, with a request in `r11`; goes on to the code that the host supplies.
    pub compile: usize,
    /// The C library's `memmove`.
    pub copy_bytes: usize,
    pub result: u64,
    pub arguments: [u64; 8],
    pub(crate) runtime: *mut crate::Runtime,
    pub(crate) resume: Resume,
}

const _: () = assert!(size_of::<Context>() <= STATICS.start as usize && offset_of!(Context, null_header) == 0);

#[repr(C)]
#[derive(Clone, Copy)]
pub(crate) struct Resume {
    pub pc: usize,
    pub fp: usize,
    pub sp: usize,
}

/// What code and the collector know of a type. It is also the type's `Class` object.
#[repr(C)]
pub struct TypeRecord {
    pub(crate) header: [u32; 2],
    /// Code addresses, by dispatch slot.
    pub methods: *const usize,
    /// Which 4-byte slots of an instance hold references.
    pub(crate) reference_map: u64,
    /// For an array type: its bit in `storable`, or zero.
    pub store_bit: u64,
    /// The array types that are known to accept instances.
    pub storable: u64,
    pub(crate) words: u32,
    pub(crate) shape: Shape,
    pub(crate) element_shift: u8,
    /// Whether initialisation has begun and not failed.
    pub ready: bool,
    /// The answer to each of the image's type tests, one bit each.
    pub tests: [u8; TEST_CAPACITY as usize / 8],
}

const _: () = assert!(size_of::<TypeRecord>() == 128);

#[repr(u8)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Shape {
    Object,
    /// An object too large for `reference_map`, which instead points at a counted list of offsets.
    WideObject,
    References,
    Primitives,
}

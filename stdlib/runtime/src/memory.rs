//! Mapped memory, and access to a program's mapping by offset.
//!
//! Invariant: every offset given to [`Memory`] comes from [`abi`](crate::abi), from the heap's own bounds,
//! or from a live reference of the right class, which verified code guarantees.

use std::io;

use crate::abi::{self, Context, Shape, TypeRecord};

/// Zeroed pages that cost nothing until they are touched.
pub struct Mapping {
    start: *mut u8,
    length: usize,
}

// SAFETY: a mapping is plain memory with one owner.
unsafe impl Send for Mapping {}

impl Mapping {
    pub(crate) fn data(length: usize) -> io::Result<Self> {
        Self::new(length, libc::PROT_READ | libc::PROT_WRITE)
    }

    /// Memory that can be both patched and run.
    pub fn code(length: usize) -> io::Result<Self> {
        Self::new(length, libc::PROT_READ | libc::PROT_WRITE | libc::PROT_EXEC)
    }

    fn new(length: usize, protection: i32) -> io::Result<Self> {
        let flags = libc::MAP_PRIVATE | libc::MAP_ANONYMOUS | libc::MAP_NORESERVE;
        // SAFETY: a fresh anonymous mapping overlaps nothing.
        let start = unsafe { libc::mmap(std::ptr::null_mut(), length, protection, flags, -1, 0) };
        if start == libc::MAP_FAILED {
            Err(io::Error::last_os_error())
        } else {
            Ok(Self { start: start.cast(), length })
        }
    }

    pub fn address(&self) -> usize {
        self.start as usize
    }

    /// # Panics
    /// If the bytes do not fit.
    pub fn write(&mut self, offset: usize, bytes: &[u8]) {
        assert!(offset <= self.length && bytes.len() <= self.length - offset, "a write outside a mapping");
        // SAFETY: the range was just checked, and no slice of the mapping is ever lent out here.
        unsafe { self.start.add(offset).copy_from_nonoverlapping(bytes.as_ptr(), bytes.len()) }
    }

    pub(crate) fn memory(&self) -> Memory {
        Memory { base: self.start }
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        // SAFETY: this is the whole of a mapping that we own.
        unsafe { libc::munmap(self.start.cast(), self.length) };
    }
}

#[repr(transparent)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Ref(pub u32);

impl Ref {
    pub const NULL: Ref = Ref(0);

    pub fn at(offset: usize) -> Self {
        Self((offset >> abi::REFERENCE_SHIFT) as u32)
    }

    pub fn offset(self) -> usize {
        (self.0 as usize) << abi::REFERENCE_SHIFT
    }

    pub fn field(self, offset: u32) -> usize {
        self.offset() + offset as usize
    }

    pub fn is_null(self) -> bool {
        self == Self::NULL
    }
}

#[derive(Clone, Copy)]
pub(crate) struct Memory {
    base: *mut u8,
}

impl Memory {
    #[inline(always)]
    pub fn pointer<T>(self, offset: usize) -> *mut T {
        self.base.wrapping_add(offset).cast()
    }

    #[inline(always)]
    pub fn read<T: Copy>(self, offset: usize) -> T {
        // SAFETY: by this module's invariant the offset is mapped and aligned, and holds a `T`.
        unsafe { self.pointer::<T>(offset).read() }
    }

    #[inline(always)]
    pub fn write<T: Copy>(self, offset: usize, value: T) {
        // SAFETY: by this module's invariant the offset is mapped and aligned.
        unsafe { self.pointer::<T>(offset).write(value) }
    }

    /// The ranges may overlap.
    #[inline(always)]
    pub fn copy(self, from: usize, to: usize, bytes: usize) {
        // SAFETY: by this module's invariant both ranges are mapped.
        unsafe { self.pointer::<u8>(to).copy_from(self.pointer(from), bytes) }
    }

    #[inline(always)]
    pub fn fill(self, offset: usize, bytes: usize, byte: u8) {
        // SAFETY: by this module's invariant the range is mapped.
        unsafe { self.pointer::<u8>(offset).write_bytes(byte, bytes) }
    }

    /// A hint about whole pages; `MADV_DONTNEED` also zeroes them.
    pub fn advise(self, offset: usize, bytes: usize, advice: i32) -> bool {
        // SAFETY: the range lies in our own mapping, and callers discard only what is dead.
        unsafe { libc::madvise(self.pointer(offset), bytes, advice) == 0 }
    }

    /// The borrow must end before generated code runs, and before the context is borrowed again.
    #[inline(always)]
    pub fn context<'a>(self) -> &'a mut Context {
        // SAFETY: the mapping starts with the context, for which zeros are valid.
        unsafe { &mut *self.pointer(0) }
    }

    /// The borrow must end before generated code runs, and before the record is borrowed again.
    #[inline(always)]
    pub fn record<'a>(self, ty: u32) -> &'a mut TypeRecord {
        // SAFETY: the region holds only records, for which zeros are valid.
        unsafe { &mut *self.pointer(abi::TYPES.offset(ty) as usize) }
    }

    #[inline(always)]
    pub fn record_of<'a>(self, object: Ref) -> &'a TypeRecord {
        // SAFETY: a header is the offset of a record.
        unsafe { &*self.pointer(self.read::<u32>(object.offset()) as usize) }
    }

    #[inline(always)]
    pub fn type_of(self, object: Ref) -> u32 {
        (self.read::<u32>(object.offset()) - abi::TYPES.start) / abi::TYPES.stride
    }

    #[inline(always)]
    pub fn length(self, array: Ref) -> usize {
        self.read::<u32>(array.field(abi::LENGTH_OFFSET)) as usize
    }

    /// The offset of an array's first element.
    #[inline(always)]
    pub fn elements(self, array: Ref) -> usize {
        array.field(abi::elements_offset(self.record_of(array).element_shift.into()))
    }

    /// An object's size in words.
    #[inline(always)]
    pub fn words(self, object: Ref) -> usize {
        let record = self.record_of(object);
        match record.shape {
            Shape::Object | Shape::WideObject => record.words as usize,
            Shape::References | Shape::Primitives => array_words(self.length(object), record.element_shift.into()),
        }
    }

    /// Visits the offset of each of an object's references.
    #[inline(always)]
    pub fn for_each_slot(self, object: Ref, mut visit: impl FnMut(usize)) {
        let record = self.record_of(object);
        match record.shape {
            Shape::Object => {
                let mut map = record.reference_map;
                while map != 0 {
                    visit(object.field(map.trailing_zeros() * 4));
                    map &= map - 1;
                }
            }
            Shape::References => {
                let start = object.field(abi::elements_offset(2));
                (0..self.length(object)).for_each(|index| visit(start + index * 4));
            }
            Shape::WideObject => {
                let list = record.reference_map as *const u32;
                // SAFETY: the type table owns this list, whose first entry counts the others.
                let offsets = unsafe { std::slice::from_raw_parts(list.add(1), list.read() as usize) };
                offsets.iter().for_each(|&offset| visit(object.field(offset)));
            }
            Shape::Primitives => {}
        }
    }

    /// The write barrier, for references stored in a range of offsets.
    pub fn mark_cards(self, offset: usize, bytes: usize) {
        let card = |offset: usize| offset >> (abi::CARD_SHIFT + abi::REFERENCE_SHIFT);
        if bytes > 0 {
            self.fill(abi::CARDS as usize + card(offset), card(offset + bytes - 1) - card(offset) + 1, 1);
        }
    }

    pub fn write_field(self, object: Ref, offset: u32, value: Ref) {
        self.write(object.field(offset), value);
        self.mark_cards(object.offset(), 1);
    }
}

#[inline(always)]
pub(crate) fn array_words(length: usize, shift: u32) -> usize {
    (abi::elements_offset(shift) as usize + (length << shift)).div_ceil(8)
}

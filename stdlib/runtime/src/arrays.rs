//! Makes and copies arrays, with Java's checks and messages.

use crate::abi::{self, Shape};
use crate::image::TypeInfo;
use crate::memory::{Ref, array_words};
use crate::names::NameForm;
use crate::throw::{Abort, Attempt};
use crate::{Fault, Runtime};

const MAX_LENGTH: i32 = i32::MAX - 2;

/// One end of an `arraycopy`.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub array: Ref,
    pub index: i32,
}

impl Runtime {
    /// As in Java, a type that has no component counts as null.
    pub(crate) fn new_array(&mut self, ty: u32, length: i32) -> Attempt<Ref> {
        if !matches!(self.memory.record(ty).shape, Shape::References | Shape::Primitives) {
            return Err(self.fault(Fault::NullPointer, None));
        }
        if length < 0 {
            return Err(self.fault(Fault::NegativeArraySize, Some(&length.to_string())));
        }
        if length > MAX_LENGTH {
            return Err(self.fault(Fault::OutOfMemory, Some("Requested array size exceeds VM limit")));
        }
        let array = self.allocate(ty, array_words(length as usize, self.memory.record(ty).element_shift.into()))?;
        self.memory.write(array.field(abi::LENGTH_OFFSET), length);
        Ok(array)
    }

    pub(crate) fn require(&mut self, object: Ref) -> Attempt<Ref> {
        if object.is_null() { Err(self.fault(Fault::NullPointer, None)) } else { Ok(object) }
    }

    pub(crate) fn shallow_copy(&mut self, original: Ref) -> Attempt<Ref> {
        let original = self.require(original)?;
        let (ty, words) = (self.memory.type_of(original), self.memory.words(original));
        let (original, copy) = self.holding(original, |runtime| runtime.allocate(ty, words))?;
        self.memory.copy(original.field(abi::FIELDS_OFFSET), copy.field(abi::FIELDS_OFFSET), (words - 1) * 8);
        if self.memory.record(ty).shape != Shape::Primitives {
            self.memory.mark_cards(copy.offset(), words * 8);
        }
        Ok(copy)
    }

    #[inline]
    pub(crate) fn array_copy(&mut self, from: Place, to: Place, count: i32) -> Attempt<()> {
        let memory = self.memory;
        let (source, target) = (memory.record_of(from.array), memory.record_of(to.array));
        let same_type = std::ptr::eq(source, target);
        let references = source.shape == Shape::References && target.shape == Shape::References;
        let fits = |place: Place| place.index as usize + count as usize <= memory.length(place.array);
        let kinds_match = references || same_type && source.shape == Shape::Primitives;
        if !(kinds_match && from.index | to.index | count >= 0 && fits(from) && fits(to)) {
            return Err(self.refuse_copy(from, to, count));
        }
        let shift = source.element_shift;
        let start = |place: Place| memory.elements(place.array) + ((place.index as usize) << shift);
        let (count, read, write) = (count as usize, start(from), start(to));
        let allowed = if same_type { count } else { self.count_storable(from.array, to.array, read, count) };
        memory.copy(read, write, allowed << shift);
        if references {
            memory.mark_cards(write, allowed << shift);
        }
        if allowed < count { Err(self.refuse_element(from.array, to.array)) } else { Ok(()) }
    }

    fn count_storable(&mut self, from: Ref, to: Ref, start: usize, count: usize) -> usize {
        let (memory, target) = (self.memory, self.memory.type_of(to));
        if self.types.is_subtype(memory.type_of(from), target) {
            return count;
        }
        (0..count).take_while(|index| self.types.admits(target, memory.read(start + index * 4))).count()
    }

    #[cold]
    fn refuse_element(&mut self, from: Ref, to: Ref) -> Abort {
        let [source, target] = [from, to].map(|array| self.types.component(self.memory.type_of(array)).unwrap_or(0));
        let related = self.types.is_subtype(target, source);
        let [source, target] = [source, target].map(|ty| self.types.binary_name(ty));
        let message = if related {
            format!(
                "arraycopy: element type mismatch: can not cast one of the elements of {source}[] to the type of the \
                 destination array, {target}"
            )
        } else {
            format!("arraycopy: type mismatch: can not copy {source}[] into {target}[]")
        };
        self.fault(Fault::ArrayStore, Some(&message))
    }

    #[cold]
    fn refuse_copy(&mut self, from: Place, to: Place, count: i32) -> Abort {
        if from.array.is_null() || to.array.is_null() {
            return self.fault(Fault::NullPointer, None);
        }
        let (fault, reason) = self.explain_refusal(from, to, count);
        self.fault(fault, Some(&format!("arraycopy: {reason}")))
    }

    fn explain_refusal(&self, from: Place, to: Place, count: i32) -> (Fault, String) {
        let ends = [("source", from), ("destination", to)];
        let ty = |place: Place| self.memory.type_of(place.array);
        if let Some((end, place)) = ends.into_iter().find(|&(_, place)| self.types.component(ty(place)).is_none()) {
            let name = self.types.name(ty(place), NameForm::Type).unwrap_or_default();
            return (Fault::ArrayStore, format!("{end} type {name} is not an array"));
        }
        let kind = |place: Place| match self.types.component(ty(place)).map(|component| self.types.info(component)) {
            Some(TypeInfo::Primitive(primitive)) => primitive.name(),
            _ => "object array",
        };
        if kind(from) != kind(to) {
            return (Fault::ArrayStore, format!("type mismatch: can not copy {}[] into {}[]", kind(from), kind(to)));
        }
        let length = |place: Place| self.memory.length(place.array) as i64;
        let last = |place: Place| i64::from(place.index) + i64::from(count);
        let bounds = |place: Place| format!("out of bounds for {}[{}]", kind(place), length(place));
        let reason = match ends.into_iter().find(|(_, place)| place.index < 0) {
            Some((end, place)) => format!("{end} index {} {}", place.index, bounds(place)),
            None if count < 0 => format!("length {count} is negative"),
            None => {
                let (end, place) = if last(from) > length(from) { ends[0] } else { ends[1] };
                format!("last {end} index {} {}", last(place), bounds(place))
            }
        };
        (Fault::ArrayIndex, reason)
    }
}

//! Empties the nursery by copying its live objects to the old generation.
//!
//! Copying is depth first, so that an object lands next to what it refers to. A copied object's header
//! becomes zero, and its hash the new reference.

use super::{CARD, Heap, Roots};
use crate::abi::{self, Shape};
use crate::memory::Ref;

impl Heap {
    pub(super) fn scavenge(&mut self, roots: &mut dyn Roots) {
        let end = self.old_top;
        roots.visit(&mut |root| {
            if self.is_young(*root) {
                *root = self.promote(*root);
                self.drain();
            }
        });
        let cards = abi::CARDS as usize;
        for group in (self.old_start / CARD..end.div_ceil(CARD)).step_by(8) {
            let mut marks: u64 = self.memory.read(cards + group);
            if marks != 0 {
                self.memory.write(cards + group, 0u64);
            }
            while marks != 0 {
                self.scan_card(group + marks.trailing_zeros() as usize / 8, end);
                marks &= marks - 1;
            }
        }
    }

    /// Scans the objects that start on a card, and the array elements that lie on it.
    fn scan_card(&mut self, card: usize, old_end: usize) {
        let memory = self.memory;
        let (start, end) = (card * CARD, ((card + 1) * CARD).min(old_end));
        let mut word = if start < end { memory.read::<Ref>(self.covers + card * 4).0 as usize } else { end };
        while word < end {
            let object = Ref(word as u32);
            if memory.record_of(object).shape == Shape::References {
                let first = object.field(abi::elements_offset(2));
                let slots = first.max(start * 8)..(first + memory.length(object) * 4).min(end * 8);
                slots.step_by(4).for_each(|slot| self.update(slot));
            } else if word >= start {
                memory.for_each_slot(object, |slot| self.update(slot));
            }
            word += memory.words(object);
        }
    }

    #[inline(always)]
    fn update(&mut self, slot: usize) {
        if self.is_young(self.memory.read(slot)) {
            self.pending.push(slot);
            self.drain();
        }
    }

    fn drain(&mut self) {
        let memory = self.memory;
        while let Some(slot) = self.pending.pop() {
            memory.write(slot, self.promote(memory.read(slot)));
        }
    }

    #[inline(always)]
    fn is_young(&self, object: Ref) -> bool {
        object.0 as usize >= self.nursery_start
    }

    #[inline(always)]
    fn promote(&mut self, object: Ref) -> Ref {
        let memory = self.memory;
        if memory.read::<u32>(object.offset()) == 0 {
            return memory.read(object.field(abi::HASH_OFFSET));
        }
        let (words, copy) = (memory.words(object), Ref(self.old_top as u32));
        self.note_covered_cards(self.old_top, words);
        self.old_top += words;
        move_words(memory, object, copy, words);
        memory.write(object.offset(), [0, copy.0]);
        let first_pending = self.pending.len();
        memory.for_each_slot(copy, |slot| {
            if self.is_young(memory.read(slot)) {
                self.pending.push(slot);
            }
        });
        // The first field's object is to come first.
        self.pending[first_pending..].reverse();
        copy
    }
}

/// Copies an object downwards; the two places may overlap.
#[inline(always)]
pub(super) fn move_words(memory: crate::memory::Memory, from: Ref, to: Ref, words: usize) {
    let (from, to) = (from.offset(), to.offset());
    let last = (words * 8).wrapping_sub(16);
    match words {
        1 => memory.write::<u64>(to, memory.read(from)),
        2..=4 => {
            let (head, tail): ([u64; 2], [u64; 2]) = (memory.read(from), memory.read(from + last));
            memory.write(to, head);
            memory.write(to + last, tail);
        }
        _ => memory.copy(from, to, words * 8),
    }
}

//! Collects the old generation by marking it and sliding its live objects down, in order.
//!
//! Invariant: the nursery is empty. Every word of a live object is marked, so an object's new place is
//! the number of marks before it, and headers need no room for it.

use std::ops::Range;

use super::scavenge::move_words;
use super::{Heap, Roots};
use crate::abi::Shape;
use crate::memory::{Memory, Ref};

/// A longer array is scanned this many elements at a time, so that what waits to be marked stays small.
const SLICE: usize = 1024;

struct Marks {
    start: usize,
    bits: Vec<u64>,
    /// The number of marks before each element of `bits`.
    before: Vec<u32>,
    /// The first word that is not marked: nothing below it moves.
    first_gap: usize,
}

impl Heap {
    pub(super) fn compact(&mut self, roots: &mut dyn Roots) {
        let memory = self.memory;
        let marks = self.mark(roots);
        roots.visit(&mut |root| *root = marks.forward(*root));
        roots.sweep(&|object| (!marks.is_unmarked(object)).then(|| marks.forward(object)));
        let (mut from, mut to) = (self.old_start, self.old_start);
        while let Some(word) = marks.next_marked(from) {
            let object = Ref(word as u32);
            let words = memory.words(object);
            memory.for_each_slot(object, |slot| {
                let target: Ref = memory.read(slot);
                if target.0 as usize > marks.first_gap {
                    memory.write(slot, marks.forward(target));
                }
            });
            if word != to {
                move_words(memory, object, Ref(to as u32), words);
                self.note_covered_cards(to, words);
            }
            (from, to) = (word + words, to + words);
        }
        self.old_top = to;
    }

    fn mark(&self, roots: &mut dyn Roots) -> Marks {
        let bits = vec![0; self.old_used() / 64 + 1];
        let mut marks = Marks { start: self.old_start, bits, before: Vec::new(), first_gap: 0 };
        let (mut pending, mut long_arrays) = (Vec::new(), Vec::new());
        roots.visit(&mut |root| pending.extend(marks.is_unmarked(*root).then_some(*root)));
        loop {
            marks.trace(self.memory, &mut pending, &mut long_arrays);
            let Some(mut slots) = long_arrays.pop() else { break };
            let slice = slots.start..slots.end.min(slots.start + SLICE * 4);
            slots.start = slice.end;
            long_arrays.extend((!slots.is_empty()).then_some(slots));
            pending.extend(slice.step_by(4).rev().map(|slot| self.memory.read::<Ref>(slot)));
        }
        marks.count();
        marks
    }
}

impl Marks {
    /// Marks all that `pending` leads to, except through long arrays, whose slots it sets aside.
    fn trace(&mut self, memory: Memory, pending: &mut Vec<Ref>, long_arrays: &mut Vec<Range<usize>>) {
        while let Some(object) = pending.pop() {
            if !self.is_unmarked(object) {
                continue;
            }
            let words = memory.words(object);
            self.set(object, words);
            if words > SLICE / 2 && memory.record_of(object).shape == Shape::References {
                let first = memory.elements(object);
                long_arrays.push(first..first + memory.length(object) * 4);
                continue;
            }
            let first_pending = pending.len();
            memory.for_each_slot(object, |slot| {
                let target = memory.read(slot);
                if self.is_unmarked(target) {
                    pending.push(target);
                }
            });
            // Follows the order in which objects were promoted.
            pending[first_pending..].reverse();
        }
    }

    #[inline(always)]
    fn is_unmarked(&self, object: Ref) -> bool {
        (object.0 as usize).checked_sub(self.start).is_some_and(|word| self.bits[word / 64] >> (word % 64) & 1 == 0)
    }

    #[inline(always)]
    fn set(&mut self, object: Ref, words: usize) {
        let first = object.0 as usize - self.start;
        let last = first + words - 1;
        let (from_first, to_last) = (u64::MAX << (first % 64), u64::MAX >> (63 - last % 64));
        if first / 64 == last / 64 {
            self.bits[first / 64] |= from_first & to_last;
        } else {
            self.bits[first / 64] |= from_first;
            self.bits[first / 64 + 1..last / 64].fill(u64::MAX);
            self.bits[last / 64] |= to_last;
        }
    }

    fn count(&mut self) {
        let running = |total: &mut u32, bits: &u64| Some(std::mem::replace(total, *total + bits.count_ones()));
        self.before = self.bits.iter().scan(0, running).collect();
        // The last bit lies past the last object, so there is a gap.
        let full = self.bits.iter().take_while(|&&bits| bits == u64::MAX).count();
        self.first_gap = self.start + full * 64 + self.bits[full].trailing_ones() as usize;
    }

    #[inline(always)]
    fn forward(&self, object: Ref) -> Ref {
        let Some(word) = (object.0 as usize).checked_sub(self.start) else { return object };
        let earlier = self.bits[word / 64] & ((1 << (word % 64)) - 1);
        Ref(self.start as u32 + self.before[word / 64] + earlier.count_ones())
    }

    #[inline(always)]
    fn next_marked(&self, from: usize) -> Option<usize> {
        let word = from - self.start;
        let mut index = word / 64;
        let mut bits = self.bits[index] & (u64::MAX << (word % 64));
        while bits == 0 {
            index += 1;
            bits = *self.bits.get(index)?;
        }
        Some(self.start + index * 64 + bits.trailing_zeros() as usize)
    }
}

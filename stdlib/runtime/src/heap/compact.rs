//! Collects the old generation by marking it and sliding its live objects down, in order.
//!
//! Invariant: the nursery is empty. Every word of a live object is marked, so an object's new place is
//! the number of marks before it, and headers need no room for it.

use super::scavenge::move_words;
use super::{Heap, Roots};
use crate::memory::Ref;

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
        roots.visit(true, &mut |root| *root = marks.forward(*root));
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
        let (memory, start) = (self.memory, self.old_start);
        let mut marks = Marks { start, bits: vec![0; self.old_used() / 64 + 1], before: Vec::new(), first_gap: 0 };
        let mut pending = Vec::new();
        roots.visit(true, &mut |root| pending.extend(marks.is_unmarked(*root).then_some(*root)));
        while let Some(object) = pending.pop() {
            if marks.is_unmarked(object) {
                marks.set(object, memory.words(object));
                let first_pending = pending.len();
                memory.for_each_slot(object, |slot| {
                    let target = memory.read(slot);
                    if marks.is_unmarked(target) {
                        pending.push(target);
                    }
                });
                // Follows the order in which objects were promoted.
                pending[first_pending..].reverse();
            }
        }
        marks.count();
        marks
    }
}

impl Marks {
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

//! The heap: an old generation that is compacted, and above it a nursery that is copied into it.
//!
//! Invariants: the old generation has room for the whole nursery; an old object that refers to a young
//! one lies on a marked card; literals and `Class` objects lie below both, and refer into neither.
//! Sizes and positions are in words, the unit of a reference.

mod cgroup;
mod compact;
mod default_size;
mod scavenge;

use std::io;

use self::default_size::default_max_bytes;
use crate::abi;
use crate::memory::{Mapping, Memory, Ref};

const MEGABYTE: usize = 1 << 17;
const HUGE_PAGE: usize = 2 * MEGABYTE;
const PAGE: usize = 512;
const CARD: usize = 1 << abi::CARD_SHIFT;

/// The nursery is zeroed in pieces that stay in the cache until they are used.
const CHUNK: usize = MEGABYTE / 32;
const SMALLEST_NURSERY: usize = MEGABYTE / 8;
const FIRST_NURSERY: usize = 4 * MEGABYTE;
const LARGEST_NURSERY: usize = 32 * MEGABYTE;
/// Short programs stay within this much of the nursery, and never wait for a huge page.
const SMALL_PAGED: usize = MEGABYTE / 2;
/// Room beyond the limit, in which `OutOfMemoryError` is made and handled.
const SLACK: usize = 8 * MEGABYTE;
const HEADROOM: usize = 128 * MEGABYTE;
const SMALLEST_HEAP: usize = 2 * MEGABYTE;
/// What 32-bit references can reach, less the other parts of the mapping.
const LARGEST_HEAP: usize = 31 * 1024 * MEGABYTE;

/// The references that are held outside the heap.
pub(crate) trait Roots {
    /// Visits each once, but for the weak ones that a collection has seen before.
    fn visit(&mut self, visitor: &mut dyn FnMut(&mut Ref));
    /// Updates the weak ones, and drops those that have no new place.
    fn sweep(&mut self, new_place: &dyn Fn(Ref) -> Option<Ref>);
    /// The size of the stack, which every collection walks.
    fn stack_words(&self) -> usize;
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Urgency {
    Normal,
    /// May go past the limit: for the objects that report a fault.
    Fault,
}

pub(crate) struct Heap {
    memory: Memory,
    stress: bool,
    max: usize,
    /// The offset of a table that gives, for each card, the object that covers its first word.
    covers: usize,
    old_start: usize,
    old_top: usize,
    /// From here on, the old generation is known to be zero.
    old_clean: usize,
    next_compaction: usize,
    nursery_start: usize,
    /// How much of the nursery is in use for now, and how much may be.
    nursery_size: usize,
    nursery_capacity: usize,
    nursery_end: usize,
    nursery_clean: usize,
    scavenges: usize,
    pending: Vec<usize>,
    _mapping: Mapping,
}

impl Heap {
    /// Reserves the whole mapping; a smaller one if the system will not give that much address space.
    pub fn new(max_bytes: Option<u64>, stress: bool) -> io::Result<Self> {
        let wanted = max_bytes.unwrap_or_else(default_max_bytes) as usize / 8;
        let mut max = wanted.clamp(SMALLEST_HEAP, LARGEST_HEAP);
        loop {
            match Self::reserve(max, stress) {
                Err(_) if max > 16 * MEGABYTE => max /= 2,
                result => return result,
            }
        }
    }

    fn reserve(max: usize, stress: bool) -> io::Result<Self> {
        let nursery_capacity = (max / 4).min(LARGEST_NURSERY);
        let fixed = abi::CARDS as usize / 8;
        let span = max + SLACK + nursery_capacity + 4 * HUGE_PAGE;
        let cards = (fixed + span + span / 32).div_ceil(CARD).next_multiple_of(8 * PAGE);
        let covers = abi::CARDS as usize + cards;
        let old_start = (covers + cards * 4) / 8;
        let mapping = Mapping::data((old_start + span) * 8)?;
        // Under a cap, the compiler, the stack and the mark bits need address space too.
        Mapping::data((HEADROOM + max / 16) * 8)?;
        let skew = mapping.address() / 8;
        let huge_page_after = |word: usize| (word + skew).next_multiple_of(HUGE_PAGE) - skew;
        let nursery_start = huge_page_after(old_start + max + SLACK + SMALL_PAGED) - SMALL_PAGED;
        let memory = mapping.memory();
        let huge_old = huge_page_after(old_start + MEGABYTE);
        memory.advise(huge_old * 8, nursery_start.saturating_sub(huge_old) * 8, libc::MADV_HUGEPAGE);
        memory.advise((nursery_start + SMALL_PAGED) * 8, nursery_capacity * 8, libc::MADV_HUGEPAGE);
        let mut heap = Self {
            memory,
            stress,
            max,
            covers,
            old_start,
            old_top: old_start,
            old_clean: old_start,
            next_compaction: 0,
            nursery_start,
            nursery_size: FIRST_NURSERY.min(nursery_capacity),
            nursery_capacity,
            nursery_end: nursery_start,
            nursery_clean: nursery_start,
            scavenges: 0,
            pending: Vec::new(),
            _mapping: mapping,
        };
        heap.plan_compaction();
        heap.reset_nursery();
        Ok(heap)
    }

    pub fn memory(&self) -> Memory {
        self.memory
    }

    /// Zeroed words, or `None` if the heap is full. Only a small request is sure to be young.
    #[inline]
    pub fn allocate(&mut self, words: usize, urgency: Urgency, roots: &mut dyn Roots) -> Option<Ref> {
        let context = self.memory.context();
        let top = context.top as usize;
        if top + words <= context.limit as usize {
            context.top += words as u64;
            return Some(Ref(top as u32));
        }
        self.allocate_slowly(words, urgency, roots)
    }

    fn allocate_slowly(&mut self, words: usize, urgency: Urgency, roots: &mut dyn Roots) -> Option<Ref> {
        if words > (self.nursery_size / 8).max(SMALLEST_NURSERY / 2) {
            return self.allocate_old(words, urgency, roots);
        }
        if self.stress || self.top() + words > self.nursery_end {
            self.collect_young(roots);
            // Under stress, compaction comes as often as its cost allows.
            let stressed = self.stress && self.scavenges.is_multiple_of(16 + self.old_used() / 64);
            if urgency == Urgency::Normal && (stressed || self.old_used() > self.next_compaction) {
                self.collect_old(roots);
                if self.old_used() > self.live_limit() {
                    return None;
                }
            }
            if self.top() + words > self.nursery_end {
                return self.allocate_old(words, urgency, roots);
            }
        }
        let context = self.memory.context();
        let (top, zeroed) = (context.top as usize, context.limit as usize);
        let limit = if self.stress { top + words } else { (top + words + CHUNK).min(self.nursery_end) };
        self.memory.fill(zeroed * 8, limit.min(self.nursery_clean).saturating_sub(zeroed) * 8, 0);
        self.nursery_clean = self.nursery_clean.max(limit);
        (context.top, context.limit) = ((top + words) as u64, limit as u64);
        Some(Ref(top as u32))
    }

    fn allocate_old(&mut self, words: usize, urgency: Urgency, roots: &mut dyn Roots) -> Option<Ref> {
        if urgency == Urgency::Normal && (self.stress || self.old_used() + words > self.next_compaction) {
            self.collect(roots);
            if self.old_used() + words > self.live_limit() {
                return None;
            }
            self.next_compaction = self.next_compaction.max((self.old_used() + words * 2).min(self.live_limit()));
        }
        let object = self.old_top;
        let young = self.top() - self.nursery_start;
        if object + words + young > self.nursery_start {
            return None;
        }
        self.old_top += words;
        self.memory.fill(object * 8, self.old_top.min(self.old_clean).saturating_sub(object) * 8, 0);
        self.old_clean = self.old_clean.max(self.old_top);
        self.note_covered_cards(object, words);
        let zeroed = self.memory.context().limit as usize;
        self.nursery_end = self.nursery_end.min(self.nursery_start + self.nursery_allowance()).max(zeroed);
        // Code leaves out the barrier when it fills a new object.
        self.memory.mark_cards(object * 8, 1);
        Some(Ref(object as u32))
    }

    pub fn collect(&mut self, roots: &mut dyn Roots) {
        self.collect_young(roots);
        self.collect_old(roots);
    }

    fn collect_young(&mut self, roots: &mut dyn Roots) {
        let (before, used) = (self.old_top, self.top() - self.nursery_start);
        self.scavenge(roots);
        self.scavenges += 1;
        self.old_clean = self.old_clean.max(self.old_top);
        if self.old_top - before + roots.stack_words() > self.nursery_size / 12 {
            self.nursery_size = (self.nursery_size * 2).min(self.nursery_capacity);
        }
        self.reset_nursery();
        if self.stress {
            // A stale reference must not find its object where it left it.
            self.memory.fill(self.nursery_start * 8, used * 8, 0xDB);
            let start = self.nursery_start + if used < 256 { used } else { 0 };
            let context = self.memory.context();
            (context.top, context.limit) = (start as u64, start as u64);
        }
    }

    fn collect_old(&mut self, roots: &mut dyn Roots) {
        self.compact(roots);
        self.plan_compaction();
        self.release_pages_past(self.next_compaction);
        self.reset_nursery();
    }

    /// Whether this many words, which a native method is about to use outside the heap, fit within its limit.
    pub fn make_room(&mut self, words: usize, roots: &mut dyn Roots) -> bool {
        let Some(left) = self.live_limit().checked_sub(words) else { return false };
        if self.stress || self.old_used() + self.top() - self.nursery_start > left {
            self.collect(roots);
        }
        self.release_pages_past(left);
        self.old_used() <= left
    }

    /// Gives the system back the free pages that lie beyond this many words of the old generation.
    fn release_pages_past(&mut self, words: usize) {
        let keep = (self.old_start + words).max(self.old_top).next_multiple_of(PAGE);
        if self.old_clean > keep && self.memory.advise(keep * 8, (self.old_clean - keep) * 8, libc::MADV_DONTNEED) {
            self.old_clean = keep;
        }
    }

    fn plan_compaction(&mut self) {
        let live = self.old_used();
        let roomy = live + live.max(32 * MEGABYTE);
        self.next_compaction = roomy.min(self.live_limit().max(live + self.max / 64));
    }

    fn reset_nursery(&mut self) {
        self.nursery_end = self.nursery_start + self.nursery_allowance();
        let context = self.memory.context();
        (context.top, context.limit) = (self.nursery_start as u64, self.nursery_start as u64);
    }

    fn nursery_allowance(&self) -> usize {
        let within_max = self.max.saturating_sub(self.old_used()).clamp(SMALLEST_NURSERY, self.nursery_size);
        within_max.min(self.nursery_start - self.old_top)
    }

    #[inline(always)]
    fn note_covered_cards(&self, object: usize, words: usize) {
        for card in object.div_ceil(CARD)..(object + words).div_ceil(CARD) {
            self.memory.write(self.covers + card * 4, Ref(object as u32));
        }
    }

    fn top(&self) -> usize {
        self.memory.context().top as usize
    }

    fn old_used(&self) -> usize {
        self.old_top - self.old_start
    }

    /// More live data than this leaves too little room to work in.
    fn live_limit(&self) -> usize {
        self.max - self.max / 16
    }

    pub fn max_bytes(&self) -> usize {
        self.max * 8
    }

    pub fn total_bytes(&self) -> usize {
        (self.next_compaction.max(self.old_used()) + self.nursery_size).min(self.max) * 8
    }

    pub fn free_bytes(&self) -> usize {
        self.total_bytes().saturating_sub((self.old_used() + self.top() - self.nursery_start) * 8)
    }
}

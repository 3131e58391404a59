//! What is known about variables at one point in the code.
//!
//! Both sets hold what *may* be so. Paths therefore join by union, and dead code has two empty sets.

use smallvec::SmallVec;

/// Numbers a variable that is being followed.
pub(super) type Slot = usize;

#[derive(Clone, Default)]
pub(super) struct Slots(SmallVec<[u64; 2]>);

impl Slots {
    pub fn contains(&self, slot: Slot) -> bool {
        self.0.get(slot / 64).is_some_and(|word| word >> (slot % 64) & 1 == 1)
    }

    pub fn insert(&mut self, slot: Slot) {
        self.reserve(slot / 64 + 1);
        self.0[slot / 64] |= 1 << (slot % 64);
    }

    pub fn remove(&mut self, slot: Slot) {
        if let Some(word) = self.0.get_mut(slot / 64) {
            *word &= !(1 << (slot % 64));
        }
    }

    pub fn add_all(&mut self, other: &Slots) {
        self.reserve(other.0.len());
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word |= other);
    }

    pub fn remove_all(&mut self, other: &Slots) {
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word &= !other);
    }

    pub fn keep_only(&mut self, other: &Slots) {
        self.0.truncate(other.0.len());
        self.0.iter_mut().zip(&other.0).for_each(|(word, other)| *word &= other);
    }

    /// Removes `end` and all slots above it.
    pub fn keep_below(&mut self, end: Slot) {
        self.0.truncate(end / 64 + 1);
        if let Some(word) = self.0.get_mut(end / 64) {
            *word &= (1 << (end % 64)) - 1;
        }
    }

    fn reserve(&mut self, words: usize) {
        if self.0.len() < words {
            self.0.resize(words, 0);
        }
    }
}

/// The default is the state of dead code.
#[derive(Clone, Default)]
pub(super) struct State {
    /// Not definitely assigned.
    pub may_be_empty: Slots,
    /// Not definitely unassigned.
    pub may_be_set: Slots,
    /// Whether some path leads here, even by the rules for constant conditions.
    pub is_live: bool,
}

impl State {
    pub fn live() -> State {
        State { is_live: true, ..State::default() }
    }

    /// Control can also come from `other`.
    pub fn join(&mut self, other: &State) {
        self.may_be_empty.add_all(&other.may_be_empty);
        self.may_be_set.add_all(&other.may_be_set);
        self.is_live |= other.is_live;
    }

    /// Control passes through a `finally` block that ends in `end`.
    pub fn pass_through(&mut self, end: &State) {
        if !end.is_live {
            *self = State::default();
        }
        self.may_be_empty.keep_only(&end.may_be_empty);
        self.may_be_set.add_all(&end.may_be_set);
    }

    pub fn declare(&mut self, slot: Slot) {
        self.may_be_empty.insert(slot);
        self.may_be_set.remove(slot);
    }

    pub fn assign(&mut self, slot: Slot) {
        self.may_be_empty.remove(slot);
        self.may_be_set.insert(slot);
    }
}

/// The states after a condition.
#[derive(Clone, Default)]
pub(super) struct Branches {
    pub when_true: State,
    pub when_false: State,
}

impl Branches {
    pub fn join(&mut self, other: &Branches) {
        self.when_true.join(&other.when_true);
        self.when_false.join(&other.when_false);
    }

    pub fn merged(mut self) -> State {
        self.when_true.join(&self.when_false);
        self.when_true
    }

    pub fn negated(self) -> Branches {
        Branches { when_true: self.when_false, when_false: self.when_true }
    }
}

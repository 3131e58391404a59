//! The choices that are still open, and the places at which loops are known to fail.
//!
//! Invariant: frames grow up from the start of the workspace and the memo's bits grow down from its end.

use crate::natives::regex::NoRoom;
use crate::natives::regex::words::record_enum;

record_enum! {
    /// `pc` is where to go on for `Choice`, and otherwise the instruction that pushed the frame.
    pub(super) enum Frame: FrameTag, 5 words {
        Choice { pc: usize, pos: usize },
        Restore { register: usize, first: i32, second: i32 },
        /// A greedy run that ends at `pos`, and may end as early as `floor`.
        GiveBack { pc: usize, pos: usize, floor: usize },
        /// A lazy run of `count` characters.
        TakeMore { pc: usize, pos: usize, count: usize },
        /// The way out of a greedy loop, with its registers as they were before the round.
        LeaveLoop { pc: usize, pos: usize, count: usize, round_start: usize },
        /// One more round of a lazy loop that has made `count`.
        AnotherRound { pc: usize, pos: usize, count: usize },
        /// Atomic rounds of one `width` from `floor` to `pos`. On success, the last of them is captured again.
        LastRounds { pc: usize, pos: usize, floor: usize, width: usize },
        /// The same, once rounds of another width have followed.
        EarlierRounds { pc: usize, pos: usize, floor: usize, width: usize },
        /// A look-around from `pos`, with the region to restore.
        Look { pc: usize, pos: usize, region_start: usize, region_end: usize },
        /// A look-behind whose body was tried from `pos`.
        FurtherBehind { pc: usize, pos: usize, floor: usize },
        /// A composed character from `start` to `pos`, which may do with fewer marks.
        FewerMarks { pc: usize, pos: usize, start: usize },
        /// On success, the match starts here.
        MovedStart { pos: usize },
    }
}

pub(super) struct Stack<'a> {
    words: &'a mut [i32],
    height: usize,
    /// The memo lies from here to the end.
    memo_floor: usize,
    /// The first position that the memo covers. Each has a bit for each loop.
    memo_origin: usize,
    loops: usize,
}

impl<'a> Stack<'a> {
    #[inline]
    pub fn new(words: &'a mut [i32], loops: usize) -> Self {
        Self { memo_floor: words.len(), words, height: 0, memo_origin: 0, loops }
    }

    /// Prepares for an attempt at `start`. A memo that ends before it is of no more use.
    #[inline(always)]
    pub fn begin(&mut self, start: usize) {
        self.height = 0;
        if self.loops > 0 && self.memo_bit(0, start).0 >= self.words.len() - self.memo_floor {
            (self.memo_floor, self.memo_origin) = (self.words.len(), start);
        }
    }

    #[inline(always)]
    pub fn height(&self) -> usize {
        self.height
    }

    #[inline(always)]
    pub fn push(&mut self, frame: Frame) -> Result<(), NoRoom> {
        frame.pack(self.words[self.height..self.memo_floor].first_chunk_mut().ok_or(NoRoom)?);
        self.height += Frame::WORDS;
        Ok(())
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<Frame> {
        let frame = self.top_at(self.height)?;
        self.height -= Frame::WORDS;
        Some(frame)
    }

    /// The frame that was on top at a given height.
    #[inline(always)]
    pub fn top_at(&self, height: usize) -> Option<Frame> {
        self.words[..height].last_chunk().map(Frame::unpack)
    }

    #[inline(always)]
    pub fn truncate(&mut self, height: usize) {
        self.height = height;
    }

    /// The word, counted from the end, and the mask.
    #[inline]
    fn memo_bit(&self, memo: usize, pos: usize) -> (usize, i32) {
        let bit = (pos - self.memo_origin) * self.loops + memo;
        (bit / 32, 1 << (bit % 32))
    }

    #[inline]
    pub fn has_failed(&self, memo: usize, pos: usize) -> bool {
        let (word, mask) = self.memo_bit(memo, pos);
        self.words[self.memo_floor..].iter().nth_back(word).is_some_and(|bits| bits & mask != 0)
    }

    #[inline]
    pub fn note_failure(&mut self, memo: usize, pos: usize) -> Result<(), NoRoom> {
        let (word, mask) = self.memo_bit(memo, pos);
        let index = self.words.len().checked_sub(word + 1).filter(|&index| index >= self.height).ok_or(NoRoom)?;
        if index < self.memo_floor {
            self.words[index..self.memo_floor].fill(0);
            self.memo_floor = index;
        }
        self.words[index] |= mask;
        Ok(())
    }
}

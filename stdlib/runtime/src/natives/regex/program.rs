//! A compiled pattern, as it lies in a Java `int[]`: a header, the instructions, and the data that they point to.
//!
//! Invariant: a program's size is in proportion to its pattern's; counts are operands and are never unrolled.
//!
//! Registers `2n` and `2n + 1` hold the span of group `n`. The rest belong to single groups and loops.

use super::chars::Case;
use super::syntax::{Anchor, Direction, Greed};
use super::words::{Word, record_enum, word_enum};
use crate::natives::JavaStr;

word_enum! {
    /// How a text is cut into characters.
    pub(super) enum Step { Unit, CodePoint }
}

record_enum! {
    /// `set`, `text` and each `guard` are offsets into the data. A guard is the set of units with which a path can
    /// start; the machine passes over a path whose guard refuses the next unit.
    pub(super) enum Op: OpTag, 7 words {
        Unit { unit: u32 },
        /// Units that are no surrogates, compared exactly.
        Units { text: usize },
        Literal { text: usize, case: Case },
        /// Any spelling of a decomposed text.
        Canonical { text: usize, case: Case },
        One { set: usize, step: Step },
        /// A character with its marks, if they compose to a member.
        Composed { set: usize },
        /// A repeated `One`. The guard is that of what follows.
        Run { set: usize, step: Step, min: usize, max: usize, greed: Greed, guard: usize },
        Anchor { anchor: Anchor },
        LineBreak,
        Grapheme,
        Backreference { group: usize, case: Case },
        /// Tries the next instruction, then `other`.
        Split { other: usize, guard: usize, other_guard: usize },
        Jump { target: usize },
        /// Has backtracking restore two registers.
        Keep { register: usize },
        Open { register: usize },
        Close { register: usize, group: usize },
        /// Notes the height of the stack.
        Mark { register: usize },
        /// Forgets the choices since `Mark`. What was captured since then stays, whatever fails later.
        Cut { register: usize },
        /// Moves the place at which the next `find` starts, as the end of each atomic part does in Java.
        Resume,
        /// Starts a loop that backtracks into its rounds. Its registers are the count, and where the round began.
        EnterLoop { register: usize },
        /// `memo` numbers a loop that remembers where a round has failed, which keeps `(a+)+b` polynomial.
        Loop { register: usize, min: usize, max: usize, greed: Greed, exit: usize, memo: Option<usize> },
        /// Ends a round of a `Loop`. An empty one is the last.
        Again { register: usize, head: usize },
        /// Starts a loop whose rounds are atomic. Its registers are those of a `Loop`, then the stack's height.
        EnterRounds { register: usize },
        Rounds { register: usize, min: usize, max: usize, greed: Greed, exit: usize, group: Option<usize> },
        EndRound { head: usize },
        /// Starts a look-around. A negated one goes on at `otherwise` if its body fails.
        Look { register: usize, direction: Direction, otherwise: Option<usize> },
        /// Goes back by each distance from `min` to `max`.
        Behind { min: usize, max: i32, step: Step },
        EndLook { head: usize },
        Accept,
    }
}

word_enum! {
    /// Where a search tries the program.
    pub(super) enum Starts { First, EachUnit, EachCodePoint }
}

/// `jl5.internal.Regex` reads the first two fields.
#[derive(Clone, Copy)]
pub(super) struct Header {
    pub groups: usize,
    pub flags: i32,
    pub registers: usize,
    pub memos: usize,
    pub instructions: usize,
    /// A list of group numbers, each followed by a text.
    pub names: usize,
    pub shortest: usize,
    pub starts: Starts,
    pub guard: usize,
    /// The guard of the unit before a match, unless that is where the search began.
    pub guard_before: Option<usize>,
    /// Units that every match holds, with nothing before them but members of `lead`.
    pub landmark: Option<usize>,
    pub lead: Option<usize>,
    /// A `Run` at the start, within which no later attempt can do better than a failed one.
    pub leading_run: Option<usize>,
}

macro_rules! header_layout {
    ($($field:ident)*) => {
        impl Header {
            const WORDS: usize = [$(stringify!($field)),*].len();

            pub fn pack(self) -> [i32; Self::WORDS] {
                [$(self.$field.pack()),*]
            }

            fn unpack([$($field),*]: [i32; Self::WORDS]) -> Self {
                Self { $($field: Word::unpack($field)),* }
            }
        }
    };
}
header_layout!(groups flags registers memos instructions names shortest starts guard guard_before landmark lead leading_run);

#[derive(Clone, Copy)]
pub(super) struct Program<'a> {
    pub header: Header,
    code: &'a [[i32; Op::WORDS]],
    pub data: Data<'a>,
}

impl<'a> Program<'a> {
    #[inline]
    pub fn view(words: &'a [i32]) -> Self {
        let (&header, rest) = words.split_first_chunk().expect("a program starts with its header");
        let header = Header::unpack(header);
        let (code, data) = rest.split_at(header.instructions * Op::WORDS);
        Self { header, code: code.as_chunks().0, data: Data(data) }
    }

    #[inline(always)]
    pub fn op(&self, pc: usize) -> Op {
        Op::unpack(&self.code[pc])
    }

    /// The number and the name of each group that has one.
    pub fn named_groups(&self) -> impl Iterator<Item = (usize, &[i32])> {
        let mut rest = self.data.list(self.header.names);
        std::iter::from_fn(move || {
            let (group, after) = rest.split_first()?;
            let name = Data(after).list(0);
            rest = &after[1 + name.len()..];
            Some((Word::unpack(*group), name))
        })
    }

    pub fn group_named(&self, name: JavaStr) -> Option<usize> {
        let (group, _) =
            self.named_groups().find(|(_, known)| known.iter().copied().eq(name.units().map(i32::from)))?;
        Some(group)
    }
}

/// Lists, each of which starts with its length. A text is a list of code points.
#[derive(Clone, Copy)]
pub(super) struct Data<'a>(pub &'a [i32]);

impl<'a> Data<'a> {
    #[inline(always)]
    pub fn list(self, offset: usize) -> &'a [i32] {
        &self.0[offset + 1..][..usize::unpack(self.0[offset])]
    }

    #[inline(always)]
    pub fn set(self, offset: usize) -> PackedSet<'a> {
        let (low, high) = self.list(offset).split_first_chunk().expect("a set starts with its bits");
        PackedSet { low, high }
    }
}

/// A bit for each Latin-1 character, then the first and last members of each higher range.
#[derive(Clone, Copy)]
pub(super) struct PackedSet<'a> {
    pub low: &'a [i32; 8],
    pub high: &'a [i32],
}

impl PackedSet<'_> {
    #[inline(always)]
    pub fn contains(self, point: u32) -> bool {
        match self.low.get(point as usize / 32) {
            Some(bits) => bits >> (point % 32) & 1 != 0,
            None => self.contains_high(point as i32),
        }
    }

    #[inline]
    fn contains_high(self, point: i32) -> bool {
        let ranges = self.high.as_chunks().0;
        ranges.get(ranges.partition_point(|&[_, last]| last < point)).is_some_and(|&[first, _]| first <= point)
    }
}

//! The text that is searched, in either of a string's encodings.
//!
//! Invariant: positions count UTF-16 units, as Java's do.

use std::ops::Range;

use crate::natives::regex::chars::{clusters, involves_surrogates, paired};
use crate::natives::regex::program::PackedSet;

pub(in crate::natives::regex) trait Unit: Copy + Into<u32> {
    const HAS_SURROGATES: bool;

    /// The first place that may hold `wanted`. Only its first units need to be there.
    fn find_start_of(units: &[Self], wanted: &[i32]) -> Option<usize>;
}

impl Unit for u8 {
    const HAS_SURROGATES: bool = false;

    fn find_start_of(units: &[u8], wanted: &[i32]) -> Option<usize> {
        let mut needle = [0; 16];
        let needle = &mut needle[..wanted.len().min(16)];
        for (byte, &unit) in needle.iter_mut().zip(wanted) {
            *byte = u8::try_from(unit).ok()?;
        }
        // A substring search is costly to set up, so it is kept for when the first unit is not enough.
        let first = memchr::memchr(needle[0], units)?;
        let rest = &units[first..];
        if rest.starts_with(needle) { Some(first) } else { Some(first + memchr::memmem::find(rest, needle)?) }
    }
}

impl Unit for u16 {
    const HAS_SURROGATES: bool = true;

    fn find_start_of(units: &[u16], wanted: &[i32]) -> Option<usize> {
        let first = wanted[0] as u16;
        units.iter().position(|&unit| unit == first)
    }
}

/// The number of units in a character.
#[inline(always)]
pub(super) fn width(point: u32) -> usize {
    1 + usize::from(point > 0xFFFF)
}

#[derive(Clone, Copy)]
pub(super) struct Text<'a, U>(pub &'a [U]);

impl<U: Unit> Text<'_, U> {
    #[inline(always)]
    pub fn unit(self, pos: usize) -> u32 {
        self.0[pos].into()
    }

    #[inline(always)]
    pub fn has_at(self, pos: usize, c: char) -> bool {
        self.0.get(pos).is_some_and(|&unit| unit.into() == u32::from(c))
    }

    #[inline(always)]
    fn pair_at(self, pos: usize) -> Option<u32> {
        if U::HAS_SURROGATES { paired(self.unit(pos), (*self.0.get(pos + 1)?).into()) } else { None }
    }

    #[inline(always)]
    pub fn point(self, pos: usize) -> u32 {
        self.pair_at(pos).unwrap_or_else(|| self.unit(pos))
    }

    #[inline(always)]
    pub fn point_before(self, pos: usize) -> u32 {
        pos.checked_sub(2).and_then(|start| self.pair_at(start)).unwrap_or_else(|| self.unit(pos - 1))
    }

    /// Where the character before `pos` starts.
    #[inline(always)]
    pub fn previous(self, pos: usize) -> usize {
        if U::HAS_SURROGATES { pos - width(self.point_before(pos)) } else { pos - 1 }
    }

    #[inline(always)]
    pub fn splits_pair(self, pos: usize) -> bool {
        pos > 0 && self.pair_at(pos - 1).is_some()
    }

    /// The characters that start within a range.
    pub fn points(self, mut range: Range<usize>) -> impl Iterator<Item = u32> {
        std::iter::from_fn(move || {
            let point = self.point(range.next()?);
            range.start += width(point) - 1;
            Some(point)
        })
    }

    /// The position `count` characters on, or the end of the text.
    pub fn skip(self, pos: usize, count: usize) -> usize {
        pos + self.points(pos..self.0.len()).take(count).map(width).sum::<usize>()
    }

    /// The position `count` characters back, or the start of the text.
    pub fn skip_back(self, pos: usize, count: usize) -> usize {
        (0..count.min(pos)).fold(pos, |pos, _| if pos > 0 { self.previous(pos) } else { 0 })
    }

    /// The end of the grapheme cluster with which a range starts. A pair that the range splits is taken whole.
    pub fn cluster_end(self, range: Range<usize>) -> usize {
        self.skip(range.start, clusters::first_length(self.points(range)))
    }

    /// The start of the members with which a range ends, if every surrogate were one.
    pub fn earliest_run_start(self, range: Range<usize>, set: PackedSet) -> usize {
        let stops = |unit: u32| !set.contains(unit) && !involves_surrogates(unit);
        range.start + self.0[range].iter().rposition(|&unit| stops(unit.into())).map_or(0, |last| last + 1)
    }

    /// The end of the members with which a range starts, up to the first surrogate.
    #[inline(always)]
    pub fn plain_run_end(self, range: Range<usize>, set: PackedSet) -> usize {
        let units = self.0.get(range.clone()).unwrap_or_default();
        let stops = |unit: u32| !set.contains(unit) || U::HAS_SURROGATES && involves_surrogates(unit);
        range.start + units.iter().position(|&unit| stops(unit.into())).unwrap_or(units.len())
    }
}

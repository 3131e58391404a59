//! Sets of characters.
//!
//! Invariant: ranges are sorted, and neither overlap nor touch.

use super::{LAST_CODE_POINT, involves_surrogates};
use crate::natives::regex::program::Step;

#[derive(Clone)]
pub(in crate::natives::regex) struct CharSet {
    ranges: Vec<(u32, u32)>,
    step: Step,
}

impl CharSet {
    /// From the first and last members of ranges, in any order.
    pub fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().collect();
        ranges.sort();
        ranges.dedup_by(|next, kept| {
            let joins = next.0 <= kept.1 + 1;
            if joins {
                kept.1 = kept.1.max(next.1);
            }
            joins
        });
        let wide = ranges.iter().any(|&(first, last)| involves_surrogates(last) || first <= 0xDFFF && last > 0xDFFF);
        Self { ranges, step: if wide { Step::CodePoint } else { Step::Unit } }
    }

    pub fn of(members: impl IntoIterator<Item = u32>) -> Self {
        Self::new(members.into_iter().map(|point| (point, point)))
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.ranges
    }

    /// How Java reads a text to test it. That follows from how the set was written, and shows only at a surrogate
    /// pair: in whether a search starts inside one, and whether a region that splits one has hit its end.
    pub fn step(&self) -> Step {
        self.step
    }

    pub fn by_code_point(self) -> Self {
        Self { step: Step::CodePoint, ..self }
    }

    /// The only member.
    pub fn single(&self) -> Option<u32> {
        if let [(first, last)] = self.ranges[..] { (first == last).then_some(first) } else { None }
    }

    pub fn union(&self, other: &Self) -> Self {
        Self { step: self.step_with(other), ..Self::new(self.ranges.iter().chain(&other.ranges).copied()) }
    }

    pub fn intersection(&self, other: &Self) -> Self {
        Self { step: self.step_with(other), ..self.complement().union(&other.complement()).complement() }
    }

    pub fn complement(&self) -> Self {
        let starts = std::iter::once(0).chain(self.ranges.iter().map(|&(_, last)| last + 1));
        let ends = self.ranges.iter().map(|&(first, _)| first).chain([LAST_CODE_POINT + 1]);
        let gaps = starts.zip(ends).filter(|(start, end)| start < end);
        Self { ranges: gaps.map(|(start, end)| (start, end - 1)).collect(), step: Step::CodePoint }
    }

    fn step_with(&self, other: &Self) -> Step {
        if self.step == Step::Unit { other.step } else { Step::CodePoint }
    }
}

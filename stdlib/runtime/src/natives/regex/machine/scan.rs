//! Finds the places at which to try a program.
//!
//! Invariant: passing over places takes linear time in all.

use super::Machine;
use super::text::Unit;
use crate::natives::regex::NoRoom;
use crate::natives::regex::program::{Op, Program, Starts};

impl<U: Unit> Machine<'_, U> {
    #[inline]
    pub(super) fn scan(&mut self, from: usize) -> Result<bool, NoRoom> {
        let (mut start, mut past_landmark) = (from, from);
        while let Some(place) =
            self.approach_landmark(start, &mut past_landmark).and_then(|start| self.admitted_place(start, from))
        {
            start = place + 1;
            if self.program.header.starts == Starts::EachCodePoint && place > from && self.text.splits_pair(place) {
                continue;
            }
            if self.attempt(place)? {
                return Ok(true);
            }
            if let Some(Op::Run { set, .. }) = self.program.header.leading_run.map(|pc| self.program.op(pc)) {
                start = start.max(self.text.plain_run_end(place..self.region.end, self.program.data.set(set)));
            }
        }
        self.outcome.hit_end = true;
        Ok(false)
    }

    /// The first place from `start` on from which a match could reach the next landmark.
    #[inline(always)]
    fn approach_landmark(&self, start: usize, past_landmark: &mut usize) -> Option<usize> {
        let Program { header, data, .. } = &self.program;
        let Some(landmark) = header.landmark.filter(|_| start >= *past_landmark) else { return Some(start) };
        let at = start + U::find_start_of(self.text.0.get(start..self.region.end)?, data.list(landmark))?;
        *past_landmark = at + 1;
        Some(header.lead.map_or(at, |lead| self.text.earliest_run_start(start..at, data.set(lead))))
    }

    /// The first place from `start` on that the guards admit, and that leaves room for a match.
    #[inline(always)]
    fn admitted_place(&self, start: usize, from: usize) -> Option<usize> {
        let Program { header, data, .. } = &self.program;
        let guard = data.set(header.guard);
        let units = self.text.0.get(start..self.region.end)?;
        let skipped = match header.guard_before.map(|before| data.set(before)) {
            None => units.iter().position(|&unit| guard.contains(unit.into())),
            Some(before) => units.iter().zip(start..).position(|(&unit, pos)| {
                (pos == from || before.contains(self.text.unit(pos - 1))) && guard.contains(unit.into())
            }),
        };
        let skipped = skipped.unwrap_or(units.len());
        (skipped + header.shortest <= units.len()).then_some(start + skipped)
    }
}

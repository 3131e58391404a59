//! The instructions that read characters. Each gives the position after them.
//!
//! Invariant: the end is hit only if all before it has matched.

use super::stack::Frame;
use super::text::{Unit, width};
use super::{Machine, Next, Path};
use crate::natives::regex::chars::Case;
use crate::natives::regex::program::{PackedSet, Step};

impl<U: Unit> Machine<'_, U> {
    #[inline(always)]
    pub(super) fn read_units(&mut self, text: usize, pos: usize) -> Option<usize> {
        let wanted = self.program.data.list(text);
        let units = self.text.0.get(pos..self.region.end).unwrap_or_default();
        let agrees = wanted.iter().zip(units).all(|(&wanted, &unit)| unit.into() == wanted as u32);
        let end = pos + wanted.len();
        (agrees && self.can_read(end - 1)).then_some(end)
    }

    pub(super) fn read_literal(&mut self, text: usize, case: Case, mut pos: usize) -> Option<usize> {
        for &wanted in self.program.data.list(text) {
            let point = self.can_read(pos).then(|| self.text.point(pos))?;
            pos += width(point);
            if case.fold(point) != wanted as u32 || !self.can_read(pos - 1) {
                return None;
            }
        }
        Some(pos)
    }

    #[inline(always)]
    pub(super) fn read_member(&mut self, set: PackedSet, step: Step, pos: usize) -> Option<usize> {
        if !self.can_read(pos) {
            return None;
        }
        let point =
            if U::HAS_SURROGATES && step == Step::CodePoint { self.text.point(pos) } else { self.text.unit(pos) };
        let end = pos + width(point);
        (self.can_read(end - 1) && set.contains(point)).then_some(end)
    }

    /// `\R`, which can give back the second half of a CRLF.
    pub(super) fn read_line_break(&mut self, Path { pc, pos }: Path) -> Next {
        if !self.can_read(pos) || !matches!(self.text.unit(pos), 0x0A..=0x0D | 0x85 | 0x2028 | 0x2029) {
            return Ok(None);
        }
        let is_crlf = self.text.has_at(pos, '\r') && self.can_read(pos + 1) && self.text.has_at(pos + 1, '\n');
        if is_crlf {
            self.stack.push(Frame::Choice { pc: pc + 1, pos: pos + 1 })?;
        }
        Ok(Some(Path { pc: pc + 1, pos: pos + 1 + usize::from(is_crlf) }))
    }

    pub(super) fn read_grapheme(&mut self, pos: usize) -> Option<usize> {
        self.can_read(pos).then(|| self.text.cluster_end(pos..self.region.end))
    }

    /// A back-reference. One that is longer than the rest of the region hits its end, whatever is there.
    pub(super) fn read_again(&mut self, group: usize, case: Case, pos: usize) -> Option<usize> {
        let captured = usize::try_from(self.registers[2 * group]).ok()?..self.register(2 * group + 1);
        let end = pos + captured.len();
        if end > self.region.end {
            self.outcome.hit_end = true;
            return None;
        }
        let text = self.text;
        let agrees = match case {
            Case::Exact => captured.zip(pos..).all(|(old, new)| text.unit(old) == text.unit(new)),
            _ => text.points(captured).zip(text.points(pos..end)).all(|(old, new)| case.fold(old) == case.fold(new)),
        };
        agrees.then_some(end)
    }
}

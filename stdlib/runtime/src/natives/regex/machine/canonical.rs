//! The instructions of `CANON_EQ`.
//!
//! Invariant: the text is never normalized as a whole, so spans are those of the text as it was given.

use super::stack::Frame;
use super::text::{Unit, width};
use super::{Machine, Next, Path};
use crate::natives::regex::chars::{Case, clusters};
use crate::natives::regex::program::Op;

impl<U: Unit> Machine<'_, U> {
    /// Reads as many characters as decompose to the length of `text`.
    pub(super) fn read_canonical(&mut self, text: usize, case: Case, mut pos: usize) -> Option<usize> {
        let wanted = self.program.data.list(text);
        let mut found = Vec::new();
        while found.len() < wanted.len() {
            let point = self.can_read(pos).then(|| self.text.point(pos))?;
            pos += width(point);
            // Folding comes first, or ASCII's would reach the letter inside a composed character.
            found.extend(clusters::decomposed(&[case.fold(point)]));
            if case.fold(found[0]) != wanted[0] as u32 {
                return None;
            }
        }
        let agrees = clusters::decomposed(&found).into_iter().eq(wanted.iter().map(|&point| point as u32));
        (agrees && self.can_read(pos - 1)).then_some(pos)
    }

    pub(super) fn read_composed(&mut self, set: usize, path: Path) -> Next {
        let start = path.pos;
        if !self.can_read(start) {
            return Ok(None);
        }
        let end = self.text.cluster_end(start..self.region.end);
        let first = self.text.point(start);
        if end == start + width(first) {
            let is_member = self.program.data.set(set).contains(first);
            self.outcome.hit_end |= !is_member && end >= self.region.end;
            return Ok(is_member.then_some(Path { pc: path.pc + 1, pos: end }));
        }
        let composable = self.text.points(start..end).take(clusters::LONGEST_DECOMPOSITION);
        self.compose(Path { pos: start + composable.map(width).sum::<usize>(), ..path }, start)
    }

    pub(super) fn drop_mark(&mut self, path: Path, start: usize) -> Next {
        self.compose(Path { pos: self.text.previous(path.pos), ..path }, start)
    }

    /// Tries the characters from `start`, if there are several. As in Java, the base alone does not count.
    fn compose(&mut self, Path { pc, pos }: Path, start: usize) -> Next {
        let Op::Composed { set } = self.program.op(pc) else { unreachable!("the frame names its instruction") };
        let points: Vec<_> = self.text.points(start..pos).collect();
        if points.len() < 2 {
            return Ok(None);
        }
        self.stack.push(Frame::FewerMarks { pc, pos, start })?;
        let is_member = clusters::composed(&points).is_some_and(|point| self.program.data.set(set).contains(point));
        Ok(is_member.then_some(Path { pc: pc + 1, pos }))
    }
}

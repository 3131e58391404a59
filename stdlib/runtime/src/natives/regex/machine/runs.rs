//! Repeats a single character.
//!
//! Invariant: a run needs at most one frame, however long it is.

use super::stack::Frame;
use super::text::Unit;
use super::{Machine, Next, Path};
use crate::natives::regex::program::{Op, PackedSet, Step};
use crate::natives::regex::syntax::{Greed, Repeat};

impl<U: Unit> Machine<'_, U> {
    #[inline(always)]
    pub(super) fn run(&mut self, set: PackedSet, step: Step, repeat: Repeat, guard: usize, path: Path) -> Next {
        if repeat.greed == Greed::Lazy {
            return self.take_more(path, 0, repeat.min);
        }
        let Path { pc, pos: start } = path;
        let (end, count) = self.longest_run(set, step, repeat, start);
        if count > 0 && !repeat.is_open_and_greedy() {
            self.outcome.resume = end;
        }
        if count < repeat.min {
            return Ok(None);
        }
        if count > repeat.min && repeat.greed == Greed::Greedy {
            let floor = if end - start == count { start + repeat.min } else { self.text.skip(start, repeat.min) };
            self.stack.push(Frame::GiveBack { pc, pos: end, floor })?;
        }
        Ok(self.admits(guard, end).then_some(Path { pc: pc + 1, pos: end }))
    }

    /// Its end and the number of its characters.
    #[inline(always)]
    fn longest_run(&mut self, set: PackedSet, step: Step, repeat: Repeat, start: usize) -> (usize, usize) {
        let (mut end, mut count) = (start, 0);
        loop {
            let plain_end = self.text.plain_run_end(end..self.region.end.min(end + repeat.max - count), set);
            count += plain_end - end;
            end = plain_end;
            if count == repeat.max || !self.can_read(end) || !U::HAS_SURROGATES || step == Step::Unit {
                return (end, count);
            }
            end = match self.read_member(set, step, end) {
                Some(next) => next,
                // `*` and `+` alone take the half of a pair that is inside the region.
                None if repeat.is_open_and_greedy() && self.is_half_member(set, end) => end + 1,
                None => return (end, count),
            };
            count += 1;
        }
    }

    fn is_half_member(&self, set: PackedSet, pos: usize) -> bool {
        pos + 1 == self.region.end && set.contains(self.text.unit(pos))
    }

    #[inline(always)]
    pub(super) fn give_back(&mut self, Path { pc, mut pos }: Path, floor: usize) -> Next {
        let Op::Run { guard, .. } = self.program.op(pc) else { unreachable!("the frame names its instruction") };
        let guard = self.program.data.set(guard);
        while pos > floor {
            pos = self.text.previous(pos).max(floor);
            if guard.contains(self.text.unit(pos)) {
                self.stack.push(Frame::GiveBack { pc, pos, floor })?;
                return Ok(Some(Path { pc: pc + 1, pos }));
            }
        }
        Ok(None)
    }

    /// Lengthens a lazy run of `count` characters to at least `wanted`, and on until what follows can start.
    #[inline]
    pub(super) fn take_more(&mut self, Path { pc, mut pos }: Path, mut count: usize, wanted: usize) -> Next {
        let Op::Run { set, step, max, guard, .. } = self.program.op(pc) else {
            unreachable!("the frame names its instruction")
        };
        let (set, guard) = (self.program.data.set(set), self.program.data.set(guard));
        while count < wanted || pos < self.region.end && !guard.contains(self.text.unit(pos)) {
            let Some(next) = (count < max).then(|| self.read_member(set, step, pos)).flatten() else { return Ok(None) };
            (pos, count) = (next, count + 1);
            self.outcome.resume = pos;
        }
        self.stack.push(Frame::TakeMore { pc, pos, count })?;
        Ok(Some(Path { pc: pc + 1, pos }))
    }
}

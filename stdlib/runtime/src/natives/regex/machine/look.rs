//! Looks ahead and behind.
//!
//! Invariant: a look-around's frame lies below all of its body's, and restores the region whichever way it ends.

use std::ops::Range;

use super::stack::Frame;
use super::text::Unit;
use super::{Machine, Mode, Next, Path};
use crate::natives::regex::NoRoom;
use crate::natives::regex::program::{Op, Step};
use crate::natives::regex::syntax::Direction;
use crate::natives::regex::words::Word;

impl<U: Unit> Machine<'_, U> {
    #[inline]
    pub(super) fn begin_look(
        &mut self,
        register: usize,
        direction: Direction,
        Path { pc, pos }: Path,
    ) -> Result<(), NoRoom> {
        self.stack.push(Frame::Look { pc, pos, region_start: self.region.start, region_end: self.region.end })?;
        self.registers[register] = self.stack.height().pack();
        if self.mode.has(Mode::TRANSPARENT) {
            match direction {
                Direction::Ahead => self.region.end = self.text.0.len(),
                Direction::Behind => self.region.start = 0,
            }
        }
        // More input could give a negative look-ahead something to see.
        if pos >= self.region.end && direction == Direction::Ahead {
            self.outcome.require_end |= matches!(self.program.op(pc), Op::Look { otherwise: Some(_), .. });
        }
        Ok(())
    }

    /// The body has matched up to `end`. Gives the place at which the pattern goes on.
    #[inline]
    pub(super) fn end_look(&mut self, head: usize, end: usize) -> Option<usize> {
        let Op::Look { register, direction, otherwise } = self.program.op(head) else {
            unreachable!("a look-around names its head")
        };
        let height = self.register(register);
        let Some(Frame::Look { pos, region_start, region_end, .. }) = self.stack.top_at(height) else {
            unreachable!("a look-around starts with its frame")
        };
        match direction {
            Direction::Ahead => self.outcome.resume = end,
            Direction::Behind if end != pos => return None,
            Direction::Behind => {}
        }
        self.commit(height - Frame::WORDS);
        self.region = region_start..region_end;
        otherwise.is_none().then_some(pos)
    }

    #[inline]
    pub(super) fn fail_look(&mut self, Path { pc, pos }: Path, region: Range<usize>) -> Option<Path> {
        let Op::Look { otherwise, .. } = self.program.op(pc) else { unreachable!("the frame names its instruction") };
        self.region = region;
        otherwise.map(|pc| Path { pc, pos })
    }

    /// Tries the nearest start first. A `max` that has wrapped around has the effect that it has in Java.
    pub(super) fn go_behind(&mut self, min: usize, max: i32, step: Step, Path { pc, pos }: Path) -> Next {
        let (nearest, reach) = match step {
            Step::Unit => (pos.checked_sub(min), max),
            Step::CodePoint => {
                let reach = match usize::try_from(max) {
                    Ok(max) => pos - self.text.skip_back(pos, max),
                    Err(_) => self.text.skip(pos, max.checked_neg().map_or(0, Word::unpack)) - pos,
                };
                (Some(self.text.skip_back(pos, min)), reach.pack())
            }
        };
        let floor = usize::try_from(pos.pack().wrapping_sub(reach)).unwrap_or(0).max(self.region.start);
        nearest.filter(|&nearest| nearest >= floor).map_or(Ok(None), |pos| self.try_behind(Path { pc, pos }, floor))
    }

    pub(super) fn go_further_behind(&mut self, Path { pc, pos }: Path, floor: usize) -> Next {
        let by_unit = matches!(self.program.op(pc), Op::Behind { step: Step::Unit, .. });
        let pos = if by_unit { pos - 1 } else { self.text.previous(pos) };
        if pos < floor { Ok(None) } else { self.try_behind(Path { pc, pos }, floor) }
    }

    fn try_behind(&mut self, Path { pc, pos }: Path, floor: usize) -> Next {
        if pos > floor {
            self.stack.push(Frame::FurtherBehind { pc, pos, floor })?;
        }
        Ok(Some(Path { pc: pc + 1, pos }))
    }
}

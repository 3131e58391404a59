//! Repeats a group or another part that is more than a character.
//!
//! Invariant: a loop goes on after an empty round only to reach its minimum, so it always ends.

use super::stack::Frame;
use super::text::Unit;
use super::{Machine, Next, Path};
use crate::natives::regex::NoRoom;
use crate::natives::regex::program::Op;
use crate::natives::regex::syntax::{Greed, Repeat};
use crate::natives::regex::words::Word;

impl<U: Unit> Machine<'_, U> {
    /// At the head of a `Loop`: whether to make a round now. The other way is kept for later.
    #[inline(always)]
    pub(super) fn loop_repeats(
        &mut self,
        register: usize,
        repeat: Repeat,
        memo: Option<usize>,
        Path { pc, pos }: Path,
    ) -> Result<bool, NoRoom> {
        let count = self.register(register);
        if count < repeat.min {
            self.keep(register)?;
        } else if count == repeat.max || count > 0 && memo.is_some_and(|memo| self.stack.has_failed(memo, pos)) {
            return Ok(false);
        } else if repeat.greed == Greed::Lazy {
            self.stack.push(Frame::AnotherRound { pc, pos, count })?;
            return Ok(false);
        } else {
            self.stack.push(Frame::LeaveLoop { pc, pos, count, round_start: self.register(register + 1) })?;
        }
        self.set_pair(register, count + 1, pos);
        Ok(true)
    }

    #[inline(always)]
    pub(super) fn leave_loop(&mut self, Path { pc, pos }: Path, count: usize, round_start: usize) -> Next {
        let Op::Loop { register, exit, memo, .. } = self.program.op(pc) else {
            unreachable!("the frame names its instruction")
        };
        self.set_pair(register, count, round_start);
        if let Some(memo) = memo.filter(|_| count > 0) {
            self.stack.note_failure(memo, pos)?;
        }
        Ok(Some(Path { pc: exit, pos }))
    }

    pub(super) fn another_round(&mut self, Path { pc, pos }: Path, count: usize) -> Next {
        match self.program.op(pc) {
            Op::Loop { register, .. } => {
                self.keep(register)?;
                self.set_pair(register, count + 1, pos);
            }
            Op::Rounds { register, .. } => self.begin_round(register, count, pos),
            _ => unreachable!("the frame names its instruction"),
        }
        Ok(Some(Path { pc: pc + 1, pos }))
    }

    /// As `loop_repeats`, at the head of `Rounds`. Nothing returns into a round, so its registers need no restoring.
    #[inline(always)]
    pub(super) fn rounds_repeat(
        &mut self,
        register: usize,
        repeat: Repeat,
        exit: usize,
        Path { pc, pos }: Path,
    ) -> Result<bool, NoRoom> {
        let count = self.register(register);
        if count == repeat.max {
            return Ok(false);
        }
        if count >= repeat.min {
            if repeat.greed == Greed::Lazy {
                self.stack.push(Frame::AnotherRound { pc, pos, count })?;
                return Ok(false);
            }
            self.stack.push(Frame::Choice { pc: exit, pos })?;
        }
        self.begin_round(register, count, pos);
        Ok(true)
    }

    #[inline(always)]
    fn begin_round(&mut self, register: usize, count: usize, pos: usize) {
        self.set_pair(register, count, pos);
        self.registers[register + 2] = self.stack.height().pack();
    }

    /// Takes the head of the loop and the end of the round.
    #[inline(always)]
    pub(super) fn end_round(&mut self, path: Path) -> Next {
        let Op::Rounds { register, min, greed, group, .. } = self.program.op(path.pc) else {
            unreachable!("a round names its head")
        };
        let (count, start) = (self.register(register), self.register(register + 1));
        self.commit(self.register(register + 2));
        self.outcome.resume = path.pos;
        if count >= min {
            match greed {
                _ if path.pos == start => return Ok(None),
                Greed::Greedy if count > min && self.extend_rounds(path.pos, path.pos - start)? => {}
                Greed::Greedy => {
                    if let Some(group) = group {
                        self.keep(2 * group)?;
                        self.has_deferred = true;
                    }
                    let Path { pc, pos } = path;
                    self.stack.push(Frame::LastRounds { pc, pos, floor: start, width: pos - start })?;
                }
                Greed::Possessive => drop(self.stack.pop()),
                Greed::Lazy => {}
            }
        }
        if let Some(group) = group {
            self.set_pair(2 * group, start, path.pos);
        }
        self.registers[register] += 1;
        Ok(Some(path))
    }

    /// Adds a round to the frame of those before it, if they are as wide. So `(ab)*` needs no more stack than `a*`.
    #[inline(always)]
    fn extend_rounds(&mut self, end: usize, new_width: usize) -> Result<bool, NoRoom> {
        let (Some(way_out), Some(Frame::LastRounds { pc, pos, floor, width })) = (self.stack.pop(), self.stack.pop())
        else {
            unreachable!("a round that may be given back leaves its frame")
        };
        if width == new_width {
            self.stack.push(Frame::LastRounds { pc, pos: end, floor, width })?;
        } else {
            self.stack.push(Frame::EarlierRounds { pc, pos, floor, width })?;
            self.stack.push(way_out)?;
        }
        Ok(width == new_width)
    }

    /// The first of the rounds is given back by the frames below.
    pub(super) fn give_back_round(&mut self, Path { pc, pos }: Path, floor: usize, width: usize) -> Next {
        let Op::Rounds { exit, group, .. } = self.program.op(pc) else {
            unreachable!("the frame names its instruction")
        };
        let pos = pos - width;
        if pos == floor {
            return Ok(None);
        }
        if let Some(group) = group {
            self.set_pair(2 * group, pos - width, pos);
        }
        self.stack.push(Frame::LastRounds { pc, pos, floor, width })?;
        Ok(Some(Path { pc: exit, pos }))
    }
}

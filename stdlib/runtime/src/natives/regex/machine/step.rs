//! The machine's main loop: one step forward for an instruction, one step back for a frame.
//!
//! Invariant: when a choice is taken up again, the registers that it needs are as they were when it was made.

use super::stack::Frame;
use super::text::Unit;
use super::{Machine, Mode, Next, Path};
use crate::natives::regex::NoRoom;
use crate::natives::regex::program::Op;
use crate::natives::regex::syntax::{Anchor, Repeat};
use crate::natives::regex::words::Word;

impl<U: Unit> Machine<'_, U> {
    /// Whether a match starts at `start`. Its end is left in the outcome.
    #[inline(never)]
    pub(super) fn attempt(&mut self, start: usize) -> Result<bool, NoRoom> {
        self.stack.begin(start);
        self.match_start = start;
        let mut path = Path { pc: 0, pos: start };
        loop {
            let Path { pc, pos } = path;
            let onward = |pos| Path { pc: pc + 1, pos };
            let mut next = match self.program.op(pc) {
                Op::Unit { unit } => (self.can_read(pos) && self.text.unit(pos) == unit).then(|| onward(pos + 1)),
                Op::Units { text } => self.read_units(text, pos).map(onward),
                Op::Literal { text, case } => self.read_literal(text, case, pos).map(onward),
                Op::Canonical { text, case } => self.read_canonical(text, case, pos).map(onward),
                Op::One { set, step } => self.read_member(self.program.data.set(set), step, pos).map(onward),
                Op::Composed { set } => self.read_composed(set, path)?,
                Op::Run { set, step, min, max, greed, guard } => {
                    self.run(self.program.data.set(set), step, Repeat { min, max, greed }, guard, path)?
                }
                Op::Anchor { anchor } => self.anchor(anchor, pos)?.then(|| onward(pos)),
                Op::LineBreak => self.read_line_break(path)?,
                Op::Grapheme => self.read_grapheme(pos).map(onward),
                Op::Backreference { group, case } => self.read_again(group, case, pos).map(onward),
                Op::Split { other, guard, other_guard } => Some(if self.admits(guard, pos) {
                    if self.admits(other_guard, pos) {
                        self.stack.push(Frame::Choice { pc: other, pos })?;
                    }
                    onward(pos)
                } else {
                    Path { pc: other, pos }
                }),
                Op::Jump { target } => Some(Path { pc: target, pos }),
                Op::Keep { register } => {
                    self.keep(register)?;
                    Some(onward(pos))
                }
                Op::Open { register } => {
                    self.registers[register] = pos.pack();
                    Some(onward(pos))
                }
                Op::Close { register, group } => {
                    self.keep(2 * group)?;
                    self.set_pair(2 * group, self.register(register), pos);
                    Some(onward(pos))
                }
                Op::Mark { register } => {
                    self.registers[register] = self.stack.height().pack();
                    Some(onward(pos))
                }
                Op::Cut { register } => {
                    self.commit(self.register(register));
                    Some(onward(pos))
                }
                Op::Resume => {
                    self.outcome.resume = pos;
                    Some(onward(pos))
                }
                Op::EnterLoop { register } => {
                    self.keep(register)?;
                    self.registers[register] = 0;
                    Some(onward(pos))
                }
                Op::Loop { register, min, max, greed, exit, memo } => {
                    let repeats = self.loop_repeats(register, Repeat { min, max, greed }, memo, path)?;
                    Some(if repeats { onward(pos) } else { Path { pc: exit, pos } })
                }
                Op::Again { register, head } => {
                    Some(if pos > self.register(register + 1) { Path { pc: head, pos } } else { onward(pos) })
                }
                Op::EnterRounds { register } => {
                    self.registers[register] = 0;
                    Some(onward(pos))
                }
                Op::Rounds { register, min, max, greed, exit, .. } => {
                    let repeats = self.rounds_repeat(register, Repeat { min, max, greed }, exit, path)?;
                    Some(if repeats { onward(pos) } else { Path { pc: exit, pos } })
                }
                Op::EndRound { head } => self.end_round(Path { pc: head, pos })?,
                Op::Look { register, direction, .. } => {
                    self.begin_look(register, direction, path)?;
                    Some(onward(pos))
                }
                Op::Behind { min, max, step } => self.go_behind(min, max, step, path)?,
                Op::EndLook { head } => self.end_look(head, pos).map(onward),
                Op::Accept if self.mode.has(Mode::TO_END) && pos != self.region.end => None,
                Op::Accept => {
                    self.commit(0);
                    self.outcome.resume = pos;
                    return Ok(true);
                }
            };
            path = loop {
                if let Some(path) = next {
                    break path;
                }
                let Some(frame) = self.stack.pop() else { return Ok(false) };
                next = self.take_up(frame)?;
            };
        }
    }

    #[inline(always)]
    fn take_up(&mut self, frame: Frame) -> Next {
        match frame {
            Frame::Choice { pc, pos } => Ok(Some(Path { pc, pos })),
            Frame::Restore { register, first, second } => {
                self.registers[register..register + 2].copy_from_slice(&[first, second]);
                Ok(None)
            }
            Frame::GiveBack { pc, pos, floor } => self.give_back(Path { pc, pos }, floor),
            Frame::TakeMore { pc, pos, count } => self.take_more(Path { pc, pos }, count, count + 1),
            Frame::LeaveLoop { pc, pos, count, round_start } => self.leave_loop(Path { pc, pos }, count, round_start),
            Frame::AnotherRound { pc, pos, count } => self.another_round(Path { pc, pos }, count),
            Frame::LastRounds { pc, pos, floor, width } | Frame::EarlierRounds { pc, pos, floor, width } => {
                self.give_back_round(Path { pc, pos }, floor, width)
            }
            Frame::Look { pc, pos, region_start, region_end } => {
                Ok(self.fail_look(Path { pc, pos }, region_start..region_end))
            }
            Frame::FurtherBehind { pc, pos, floor } => self.go_further_behind(Path { pc, pos }, floor),
            Frame::FewerMarks { pc, pos, start } => self.drop_mark(Path { pc, pos }, start),
            Frame::MovedStart { .. } => Ok(None),
        }
    }

    /// Has backtracking restore a pair of registers.
    #[inline(always)]
    pub(super) fn keep(&mut self, register: usize) -> Result<(), NoRoom> {
        self.stack.push(Frame::Restore {
            register,
            first: self.registers[register],
            second: self.registers[register + 1],
        })
    }

    /// Forgets the choices above a height, because all that followed them has matched.
    #[inline(always)]
    pub(super) fn commit(&mut self, height: usize) {
        if self.has_deferred {
            self.apply_deferred(height);
        }
        self.stack.truncate(height);
    }

    /// Java makes these changes as its calls return, so the oldest wins: `(?:(\w)+,)+` captures in its first round.
    fn apply_deferred(&mut self, height: usize) {
        while self.stack.height() > height {
            match self.stack.pop() {
                Some(Frame::LastRounds { pc, pos, width, .. }) => {
                    if let Op::Rounds { group: Some(group), .. } = self.program.op(pc) {
                        self.set_pair(2 * group, pos - width, pos);
                    }
                }
                Some(Frame::MovedStart { pos }) => self.match_start = pos,
                _ => {}
            }
        }
    }

    /// In Java, `matches` and `lookingAt` report a start before the region if a look-behind finds `^` there.
    #[inline]
    fn anchor(&mut self, anchor: Anchor, pos: usize) -> Result<bool, NoRoom> {
        let holds = self.is_at(anchor, pos);
        if holds && anchor == Anchor::TextStart && pos != self.match_start && self.mode.has(Mode::FROM_START) {
            self.has_deferred = true;
            self.stack.push(Frame::MovedStart { pos })?;
        }
        Ok(holds)
    }
}

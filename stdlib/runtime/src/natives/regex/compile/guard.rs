//! Works out with which units a path through the program can start.
//!
//! Invariant: before a unit that its guard refuses, a path would fail and leave no trace: no capture, no `hitEnd`.

use regex_syntax::is_word_byte;

use super::pool::Pool;
use crate::natives::regex::NoRoom;
use crate::natives::regex::chars::{Case, LINE_TERMINATORS};
use crate::natives::regex::program::{Data, Op, Step};
use crate::natives::regex::syntax::Anchor;

/// How many instructions are looked at for one choice. The limit keeps compiling linear.
const CHOICE_EFFORT: usize = 48;

/// Gives each choice its guards, and returns that of the whole program.
pub(super) fn fill_in(code: &mut [Op], pool: &mut Pool) -> Result<usize, NoRoom> {
    let mut walk = Walk { visitors: vec![0; code.len()], number: 0, pending: Vec::new() };
    let mut guard_at = |code: &[Op], pc, effort| pool.list(walk.first_units(code, pool.data(), pc, effort).pack());
    for pc in 0..code.len() {
        let mut op = code[pc];
        if let Op::Run { guard, .. } | Op::Split { guard, .. } = &mut op {
            *guard = guard_at(code, pc + 1, CHOICE_EFFORT)?;
        }
        if let Op::Split { other, other_guard, .. } = &mut op {
            *other_guard = guard_at(code, *other, CHOICE_EFFORT)?;
        }
        code[pc] = op;
    }
    guard_at(code, 0, code.len())
}

/// The units that can come before a match, if the program starts by looking back. `first` is its own guard.
pub(super) fn before_start(code: &[Op], first: usize, pool: &mut Pool) -> Result<Option<usize>, NoRoom> {
    let mut guard = Guard::default();
    match *code {
        [Op::Anchor { anchor: Anchor::WordEdge }, ..] => {
            let first = pool.data().set(first);
            let others = (0..=0x100).filter(|&point| !u8::try_from(point).is_ok_and(is_word_byte));
            if !first.high.is_empty() || others.clone().any(|point| first.contains(point)) {
                return Ok(None);
            }
            others.for_each(|point| guard.add(point));
        }
        [Op::Anchor { anchor: Anchor::LineStart | Anchor::UnixLineStart }, ..] => {
            LINE_TERMINATORS.into_iter().for_each(|point| guard.add(point));
        }
        [Op::Look { otherwise: None, .. }, Op::Behind { step: Step::Unit, .. }, body, Op::EndLook { .. }, ..] => {
            match body {
                Op::Unit { unit } => guard.add(unit),
                Op::Units { text } => {
                    pool.data().list(text).last().into_iter().for_each(|&last| guard.add(last as u32))
                }
                Op::One { set, step } => guard.add_set(pool.data(), set, step),
                _ => return Ok(None),
            }
        }
        _ => return Ok(None),
    }
    pool.list(guard.pack()).map(Some)
}

/// Tells the Latin-1 characters apart, and takes all other units as one.
#[derive(Default)]
struct Guard {
    low: [i32; 8],
    high: bool,
}

impl Guard {
    const ANY: Self = Self { low: [-1; 8], high: true };

    fn add(&mut self, point: u32) {
        match self.low.get_mut(point as usize / 32) {
            Some(bits) => *bits |= 1 << (point % 32),
            None => self.high = true,
        }
    }

    fn add_folded(&mut self, folded: u32, case: Case) {
        self.add(folded);
        self.high |= case == Case::Unicode;
        // In Latin-1, the cases differ in one bit, and only the micro sign folds to a higher character.
        [folded ^ 0x20, 0xB5].into_iter().filter(|&other| case.fold(other) == folded).for_each(|other| self.add(other));
    }

    fn add_set(&mut self, data: Data, set: usize, step: Step) {
        let set = data.set(set);
        self.low.iter_mut().zip(set.low).for_each(|(bits, more)| *bits |= more);
        self.high |= !set.high.is_empty() || step == Step::CodePoint;
    }

    fn pack(self) -> Vec<i32> {
        self.low.into_iter().chain([0x100, 0xFFFF].into_iter().filter(|_| self.high)).collect()
    }
}

struct Walk {
    /// The number of the last walk that came to each instruction.
    visitors: Vec<usize>,
    number: usize,
    pending: Vec<usize>,
}

impl Walk {
    fn first_units(&mut self, code: &[Op], data: Data, start: usize, mut effort: usize) -> Guard {
        let mut guard = Guard::default();
        self.number += 1;
        self.pending.clear();
        self.pending.push(start);
        while let Some(pc) = self.pending.pop() {
            if std::mem::replace(&mut self.visitors[pc], self.number) == self.number {
                continue;
            }
            let Some(left) = effort.checked_sub(1) else { return Guard::ANY };
            effort = left;
            match code[pc] {
                Op::Unit { unit } => guard.add(unit),
                Op::Units { text } => guard.add(data.list(text)[0] as u32),
                Op::Literal { text, case } => guard.add_folded(data.list(text)[0] as u32, case),
                Op::One { set, step } => guard.add_set(data, set, step),
                Op::Run { set, step, min, .. } => {
                    guard.add_set(data, set, step);
                    self.pending.extend((min == 0).then_some(pc + 1));
                }
                Op::LineBreak
                | Op::Anchor {
                    anchor: Anchor::LineEnd | Anchor::UnixLineEnd | Anchor::LastLineEnd | Anchor::UnixLastLineEnd,
                } => LINE_TERMINATORS.into_iter().chain([0x0B, 0x0C]).for_each(|point| guard.add(point)),
                Op::Jump { target } => self.pending.push(target),
                Op::Loop { min: 1.., .. } | Op::Rounds { min: 1.., .. } => self.pending.push(pc + 1),
                Op::Split { other, .. } | Op::Loop { exit: other, .. } | Op::Rounds { exit: other, .. } => {
                    self.pending.extend([pc + 1, other]);
                }
                Op::Again { head, .. } => self.pending.extend([pc + 1, head + 1]),
                Op::Anchor { .. }
                | Op::Keep { .. }
                | Op::Open { .. }
                | Op::Close { .. }
                | Op::Mark { .. }
                | Op::EnterLoop { .. }
                | Op::EnterRounds { .. } => self.pending.push(pc + 1),
                Op::Canonical { .. }
                | Op::Composed { .. }
                | Op::Grapheme
                | Op::Backreference { .. }
                | Op::Cut { .. }
                | Op::Resume
                | Op::EndRound { .. }
                | Op::Look { .. }
                | Op::Behind { .. }
                | Op::EndLook { .. }
                | Op::Accept => return Guard::ANY,
            }
        }
        guard
    }
}

//! Runs a program over a text, by backtracking.
//!
//! Invariant: the machine never recurses. All that grows is in the caller's workspace, and a search that outgrows it
//! changes nothing else, so it can be repeated with a larger one.

mod anchors;
mod canonical;
mod look;
mod loops;
mod read;
mod runs;
mod scan;
mod stack;
mod step;
mod text;

use std::ops::Range;

use super::NoRoom;
use super::program::{Program, Starts};
use super::words::Word;
use stack::Stack;
use text::{Text, Unit};

/// The bits that `jl5.internal.Regex` describes.
#[derive(Clone, Copy)]
pub(super) struct Mode(pub i32);

impl Mode {
    const FROM_START: i32 = 1;
    const TO_END: i32 = 2;
    const TRANSPARENT: i32 = 4;
    const NOT_ANCHORING: i32 = 8;
    const FIRST_SEARCH: i32 = 16;

    #[inline]
    fn has(self, bit: i32) -> bool {
        self.0 & bit != 0
    }
}

pub(super) struct Search<'a> {
    pub program: Program<'a>,
    pub region: Range<usize>,
    pub from: usize,
    /// That of the previous outcome.
    pub resume: usize,
    pub mode: Mode,
}

pub(super) struct Outcome {
    pub found: bool,
    pub hit_end: bool,
    pub require_end: bool,
    /// Where the next `find` starts: at the end of the match, or else where an atomic part last ended.
    pub resume: usize,
}

/// A place in the program and in the text.
#[derive(Clone, Copy)]
struct Path {
    pc: usize,
    pos: usize,
}

/// Where to go on, or `None` to backtrack.
type Next = Result<Option<Path>, NoRoom>;

struct Machine<'a, U> {
    program: Program<'a>,
    text: Text<'a, U>,
    /// A look-around widens it, if bounds are transparent.
    region: Range<usize>,
    mode: Mode,
    /// The place of `\G`.
    previous_end: usize,
    registers: &'a mut [i32],
    stack: Stack<'a>,
    /// Whether the stack may hold a frame that acts on success.
    has_deferred: bool,
    match_start: usize,
    outcome: Outcome,
}

impl Search<'_> {
    /// Fills `spans` with the start and end of each group, or -1.
    pub fn run<U: Unit>(self, text: &[U], spans: &mut [i32], workspace: &mut [i32]) -> Result<Outcome, NoRoom> {
        let Self { program, region, from, resume, mode } = self;
        let (registers, rest) = workspace.split_at_mut_checked(program.header.registers).ok_or(NoRoom)?;
        registers[..spans.len()].fill(-1);
        let mut machine = Machine {
            program,
            text: Text(text),
            region,
            mode,
            previous_end: if mode.has(Mode::FIRST_SEARCH) { from } else { resume },
            registers,
            stack: Stack::new(rest, program.header.memos),
            has_deferred: false,
            match_start: from,
            outcome: Outcome { found: false, hit_end: false, require_end: false, resume },
        };
        let only_here = mode.has(Mode::FROM_START) || program.header.starts == Starts::First;
        machine.outcome.found = if only_here { machine.attempt(from)? } else { machine.scan(from)? };
        if machine.outcome.found {
            machine.set_pair(0, machine.match_start, machine.outcome.resume);
            spans.copy_from_slice(&machine.registers[..spans.len()]);
        } else {
            spans.fill(-1);
        }
        Ok(machine.outcome)
    }
}

impl<U: Unit> Machine<'_, U> {
    #[inline(always)]
    fn register(&self, register: usize) -> usize {
        Word::unpack(self.registers[register])
    }

    #[inline(always)]
    fn set_pair(&mut self, register: usize, first: usize, second: usize) {
        self.registers[register..register + 2].copy_from_slice(&[first.pack(), second.pack()]);
    }

    /// Whether there is a unit to read at `pos`. To ask in vain is to hit the end.
    #[inline(always)]
    fn can_read(&mut self, pos: usize) -> bool {
        if pos >= self.region.end {
            self.outcome.hit_end = true;
        }
        pos < self.region.end
    }

    /// Whether a path with this guard is worth trying.
    #[inline(always)]
    fn admits(&self, guard: usize, pos: usize) -> bool {
        pos >= self.region.end || self.program.data.set(guard).contains(self.text.unit(pos))
    }
}

//! Jumps, their targets, and exception handlers.
//!
//! Invariant: all jumps to a label arrive with the same operands. A jump backwards leads to the head of a loop,
//! where no fewer variables hold a value than when the loop was entered.

use std::io::Write;
use std::ops::Range;

use jl5_typeck::calculus::TypeId;
use ristretto_classfile::attributes::{ExceptionTableEntry, Instruction};

use super::{Assembler, Assigned, Frame, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::jvm) struct Label(usize);

/// How far the jumps of a method can go.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(in crate::jvm) enum Reach {
    Near,
    Far,
}

/// A condition on the top operands.
#[derive(Clone, Copy)]
pub(in crate::jvm) struct Test {
    holds: fn(u16) -> Instruction,
    fails: fn(u16) -> Instruction,
    operands: usize,
}

impl Test {
    pub const TRUE: Test = Test::new(Instruction::Ifne, Instruction::Ifeq, 1);
    pub const NEGATIVE: Test = Test::new(Instruction::Iflt, Instruction::Ifge, 1);
    pub const POSITIVE: Test = Test::new(Instruction::Ifgt, Instruction::Ifle, 1);
    pub const NULL: Test = Test::new(Instruction::Ifnull, Instruction::Ifnonnull, 1);
    pub const UNEQUAL: Test = Test::new(Instruction::If_icmpne, Instruction::If_icmpeq, 2);
    pub const LESS: Test = Test::new(Instruction::If_icmplt, Instruction::If_icmpge, 2);
    pub const GREATER: Test = Test::new(Instruction::If_icmpgt, Instruction::If_icmple, 2);
    pub const SAME: Test = Test::new(Instruction::If_acmpeq, Instruction::If_acmpne, 2);

    const fn new(holds: fn(u16) -> Instruction, fails: fn(u16) -> Instruction, operands: usize) -> Test {
        Test { holds, fails, operands }
    }

    /// The test that passes when this one gives `outcome`.
    #[must_use]
    pub fn is(self, outcome: bool) -> Test {
        if outcome { self } else { Test { holds: self.fails, fails: self.holds, ..self } }
    }
}

#[derive(Default)]
struct Target {
    offset: Option<usize>,
    /// What the jumps so far have in common.
    arrival: Option<(Assigned, Vec<Value>)>,
}

/// A distance that is filled in at the end.
struct Fixup {
    instruction: usize,
    at: usize,
    reach: Reach,
    label: Label,
}

pub(super) struct Labels {
    reach: Reach,
    targets: Vec<Target>,
    fixups: Vec<Fixup>,
    /// A `goto` that is held back, in case its target comes next.
    pending: Option<Label>,
}

impl Labels {
    pub(super) fn new(reach: Reach) -> Self {
        Labels { reach, targets: Vec::new(), fixups: Vec::new(), pending: None }
    }

    /// Nothing if a near jump falls short.
    pub(super) fn resolve(&self, bytes: &mut [u8]) -> Option<()> {
        for &Fixup { instruction, at, reach, label } in &self.fixups {
            let distance = self.targets[label.0].offset.expect("every target is placed") as i32 - instruction as i32;
            match reach {
                Reach::Near => bytes[at..at + 2].copy_from_slice(&i16::try_from(distance).ok()?.to_be_bytes()),
                Reach::Far => bytes[at..at + 4].copy_from_slice(&distance.to_be_bytes()),
            }
        }
        Some(())
    }
}

impl Assembler {
    pub fn label(&mut self) -> Label {
        self.labels.targets.push(Target::default());
        Label(self.labels.targets.len() - 1)
    }

    pub fn jump(&mut self, label: Label) {
        if self.is_reachable {
            self.arrive(label);
            self.labels.pending = Some(label);
            self.stop();
        }
    }

    pub fn branch(&mut self, test: Test, label: Label) {
        if self.labels.reach == Reach::Near {
            return self.near_branch(test, label);
        }
        let skipped = self.label();
        self.near_branch(test.is(false), skipped);
        self.jump(label);
        self.place(skipped);
    }

    /// Selects on the top operand.
    pub fn switch(&mut self, mut cases: Vec<(i32, Label)>, default: Label) {
        cases.sort_by_key(|&(key, _)| key);
        let (Some(&(low, _)), Some(&(high, _)), true) = (cases.first(), cases.last(), self.start_instruction()) else {
            self.pop();
            return self.jump(default);
        };
        self.drop_operands(1);
        // A table has one word for each key in the range, and a list two for each case.
        let is_table = i64::from(high) - i64::from(low) < 3 * cases.len() as i64 + 4;
        let instruction = self.position();
        self.raw(&[if is_table { TABLE_SWITCH } else { LOOKUP_SWITCH }]);
        self.raw(&[0; 3][..3 - instruction % 4]);
        self.switch_target(instruction, default);
        if is_table {
            self.raw([low, high].map(i32::to_be_bytes).as_flattened());
            let mut rest = cases.into_iter().peekable();
            for key in low..=high {
                self.switch_target(instruction, rest.next_if(|case| case.0 == key).map_or(default, |case| case.1));
            }
        } else {
            self.raw(&(cases.len() as i32).to_be_bytes());
            for (key, label) in cases {
                self.raw(&key.to_be_bytes());
                self.switch_target(instruction, label);
            }
        }
        self.stop();
    }

    /// Control goes on from here, if anything leads here.
    pub fn place(&mut self, label: Label) {
        if self.labels.targets[label.0].arrival.is_none() {
            return;
        }
        if self.is_reachable {
            self.arrive(label);
        }
        self.labels.pending.take_if(|pending| *pending == label);
        let offset = self.offset();
        let target = &mut self.labels.targets[label.0];
        target.offset = Some(offset.into());
        let (assigned, stack) = target.arrival.take().unwrap_or_default();
        self.resume(assigned, stack);
    }

    /// A label here, for jumps from further on.
    pub fn loop_head(&mut self) -> Label {
        let label = self.label();
        if self.is_reachable {
            self.arrive(label);
        }
        self.place(label);
        label
    }

    /// Starts the code that takes the exceptions of `classes`, where 0 stands for all, from `ranges`. Those began
    /// with the variables `assigned`. Control must not fall into it.
    pub fn handler(&mut self, ranges: &[Range<u16>], classes: &[u16], assigned: &Assigned, thrown: TypeId) -> u16 {
        let offset = self.offset();
        if !ranges.is_empty() {
            self.protect(ranges, classes, offset);
            self.resume(assigned.clone(), vec![Value::Of(thrown)]);
        }
        offset
    }

    /// Sends more exceptions to a handler.
    pub fn protect(&mut self, ranges: &[Range<u16>], classes: &[u16], handler_pc: u16) {
        for range in ranges.iter().filter(|range| !range.is_empty()) {
            let entry = |&catch_type| ExceptionTableEntry { range_pc: range.clone(), handler_pc, catch_type };
            self.handlers.extend(classes.iter().map(entry));
        }
    }

    pub(super) fn flush_jump(&mut self) {
        if let Some(label) = self.labels.pending.take() {
            let (instruction, reach) = (self.position(), self.labels.reach);
            self.raw(&[if reach == Reach::Near { Instruction::Goto(0) } else { Instruction::Goto_w(0) }.code()]);
            self.distance(instruction, reach, label);
        }
    }

    fn resume(&mut self, assigned: Assigned, stack: Vec<Value>) {
        self.stop();
        if self.is_full() {
            return;
        }
        self.is_reachable = true;
        self.variables.set_assigned(assigned);
        stack.iter().for_each(|&value| self.push(value));
        let frame = Frame { offset: self.offset(), locals: self.variables.frame(), stack };
        // Of two labels in one place, the later one has met the paths of both.
        match &mut self.frames[1..] {
            [.., last] if last.offset == frame.offset => *last = frame,
            _ => self.frames.push(frame),
        }
    }

    fn near_branch(&mut self, test: Test, label: Label) {
        if self.start_instruction() {
            let instruction = self.position();
            self.raw(&[(test.holds)(0).code()]);
            self.distance(instruction, Reach::Near, label);
            self.drop_operands(test.operands);
            self.arrive(label);
        }
    }

    fn switch_target(&mut self, instruction: usize, label: Label) {
        self.distance(instruction, Reach::Far, label);
        self.arrive(label);
    }

    fn arrive(&mut self, label: Label) {
        match &mut self.labels.targets[label.0] {
            Target { offset: Some(_), .. } => {}
            Target { arrival: Some((assigned, _)), .. } => assigned.intersect(self.variables.assigned()),
            Target { arrival, .. } => *arrival = Some((self.variables.assigned().clone(), self.stack.clone())),
        }
    }

    fn distance(&mut self, instruction: usize, reach: Reach, label: Label) {
        self.labels.fixups.push(Fixup { instruction, at: self.bytes.get_ref().len(), reach, label });
        self.raw(if reach == Reach::Near { &[0; 2] } else { &[0; 4] });
    }

    fn position(&self) -> usize {
        self.bytes.get_ref().len()
    }

    fn raw(&mut self, bytes: &[u8]) {
        self.bytes.write_all(bytes).expect("memory takes any write");
    }
}

const TABLE_SWITCH: u8 = 0xaa;
const LOOKUP_SWITCH: u8 = 0xab;

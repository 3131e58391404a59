//! Builds the tests before a fast loop.
//!
//! Invariant: each hoisted instruction comes with tests of all that it needs. Later passes remove the repeats.

use crate::ir::{BasicBlock, BinaryOp, Block, Comparison, Constant, Edge, Id, Inst, Op, Pos, Terminator, Type, Value};
use crate::opt::analysis::{Counter, NEVER};
use crate::opt::work::Work;

pub(super) struct Guards<'w, 'a> {
    pub work: &'w mut Work<'a>,
    block: Block,
    /// Into the slow copy.
    failure: Edge,
}

impl<'w, 'a> Guards<'w, 'a> {
    pub fn new(work: &'w mut Work<'a>, block: Block, failure: Edge) -> Self {
        Self { work, block, failure }
    }

    pub fn finish(self, success: Edge) {
        self.work.code.blocks[self.block].terminator = Terminator::Jump(success);
    }

    fn emit(&mut self, op: Op) -> Value {
        self.work.emit(self.block, op, Pos::new(0))
    }

    fn require(&mut self, condition: Value, holds: bool) {
        let next = self.work.code.blocks.push(BasicBlock::default());
        let (mut then, mut otherwise) = (next.into(), self.failure.clone());
        if !holds {
            std::mem::swap(&mut then, &mut otherwise);
        }
        let block = &mut self.work.code.blocks[std::mem::replace(&mut self.block, next)];
        block.terminator = Terminator::Branch { condition, then, otherwise };
        block.odds = Some(if holds { 1.0 - NEVER } else { NEVER });
    }

    fn require_that(&mut self, a: Value, test: Comparison, b: Value) {
        let condition = self.emit(Op::Compare(test, a, b));
        self.require(condition, true);
    }

    fn require_nonzero(&mut self, value: Value) {
        let zero = self.work.constant(Constant::zero(self.work.type_of(value)));
        self.require_that(value, Comparison::Ne, zero);
    }

    fn require_inside(&mut self, index: Value, length: Value) {
        let zero = self.work.integer(self.work.type_of(index), 0);
        self.require_that(zero, Comparison::Le, index);
        self.require_that(index, Comparison::Lt, length);
    }

    pub fn hoist(&mut self, mut inst: Inst) {
        match inst.op {
            Op::NullCheck(value, _) | Op::DivisorCheck(value) => return self.require_nonzero(value),
            Op::BoundsCheck { index, length } => return self.require_inside(index, length),
            Op::GetField(object, _) | Op::ArrayLength(object) | Op::HasClass(object, _) => self.require_nonzero(object),
            Op::Binary(BinaryOp::Div | BinaryOp::Rem, _, divisor) if !self.work.type_of(divisor).is_floating() => {
                self.require_nonzero(divisor);
            }
            Op::GetElement { array, index } => {
                self.require_nonzero(array);
                let length = self.emit(Op::ArrayLength(array));
                self.require_inside(index, length);
            }
            Op::Cast(value, ty) | Op::Refine(value, ty) => {
                let passes = self.emit(Op::InstanceOf(value, ty));
                self.require(passes, true);
                inst.op = Op::Refine(value, ty);
            }
            _ => {}
        }
        self.work.code.blocks[self.block].insts.push(inst);
    }

    pub fn unswitch(&mut self, id: Block, holds: bool) {
        if let Terminator::Branch { condition, then, otherwise } = self.work.code.blocks[id].terminator.clone() {
            self.require(condition, holds);
            self.work.code.blocks[id].terminator = Terminator::Jump(if holds { then } else { otherwise });
        }
    }

    /// Requires that the counter cannot wrap, and that an index which follows it stays below `length`.
    /// The index is as far from its first value as the counter is, so the sums are done in `long`.
    pub fn cover(&mut self, counter: &Counter, first: Value, path: Vec<(Op, Value)>, rises: bool, length: Value) {
        let (mut index, mut replaced) = (first, counter.value);
        for (mut op, result) in path.into_iter().rev() {
            op.for_each_operand_mut(|value| *value = if *value == replaced { index } else { *value });
            (index, replaced) = (self.emit(op), result);
        }
        let [index, first, limit, step, length] =
            [index, first, counter.limit, counter.step, length].map(|value| self.emit(Op::Convert(value, Type::LONG)));
        let [zero, gap, lowest, highest] = [0, if counter.is_inclusive { 0 } else { 1 }, i32::MIN, i32::MAX]
            .map(|it| self.work.constant(Constant::Long(it.into())));
        let last = self.emit(Op::Binary(if counter.rises { BinaryOp::Sub } else { BinaryOp::Add }, limit, gap));
        let beyond = self.emit(Op::Binary(BinaryOp::Add, last, step));
        let span = if counter.rises {
            self.require_that(zero, Comparison::Lt, step);
            self.require_that(beyond, Comparison::Le, highest);
            self.emit(Op::Binary(BinaryOp::Sub, last, first))
        } else {
            self.require_that(lowest, Comparison::Le, beyond);
            self.emit(Op::Binary(BinaryOp::Sub, first, last))
        };
        let end = self.emit(Op::Binary(if rises { BinaryOp::Add } else { BinaryOp::Sub }, index, span));
        let (low, high) = if rises { (index, end) } else { (end, index) };
        self.require_that(zero, Comparison::Le, low);
        self.require_that(high, Comparison::Lt, length);
    }
}

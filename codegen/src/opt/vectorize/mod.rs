//! Runs most iterations of a simple loop over primitive arrays several at a time, in a kernel before the loop.
//!
//! The loop must be a test and one block without checks, as hoisting leaves it. It stays, for the last few
//! iterations, or for all of them if its accesses turn out to overlap.

mod recognize;

use recognize::{Operand, Plan, recognize};

use super::analysis::LoopSurvey;
use super::work::Work;
use crate::ir::{BasicBlock, BinaryOp, Block, Comparison, Edge, Id, Inst, Op, Pos, Terminator, Type, Value};

/// A shorter loop would spend longer in preparing than it gains.
const MIN_TRIPS: f64 = 16.0;
/// The least share of the heaviest block's weight that earns a loop a kernel.
const MIN_WEIGHT: f64 = 0.01;

pub(super) fn run(work: &mut Work) -> bool {
    let Some(survey) = LoopSurvey::new(work) else { return false };
    let LoopSurvey { flow, weights, definitions, .. } = &survey;
    let is_long = |header: Block| weights.trips[header] >= MIN_TRIPS || !work.facts.has_profile();
    let hot = survey.hot_loops(MIN_WEIGHT).filter(|it| is_long(it.header));
    let plans: Vec<_> = hot.filter_map(|it| Some((it.header, recognize(work, flow, definitions, it)?))).collect();
    let changed = !plans.is_empty();
    for (header, plan) in plans {
        let types: Vec<Type> = work.code.blocks[header].params.iter().map(|&param| work.type_of(param)).collect();
        let params = types.into_iter().map(|ty| work.code.values.push(ty)).collect();
        let block = work.code.blocks.push(BasicBlock { params, ..BasicBlock::default() });
        for &from in flow.graph.predecessors[header].iter().filter(|&&from| !flow.is_back_edge(from, header)) {
            work.code.blocks[from]
                .edges_mut()
                .filter(|edge| edge.target == header)
                .for_each(|edge| edge.target = block);
        }
        Prelude { work, block }.build(header, plan);
    }
    changed
}

/// The block before the loop, which has the same parameters as its header.
struct Prelude<'w, 'a> {
    work: &'w mut Work<'a>,
    block: Block,
}

impl Prelude<'_, '_> {
    fn emit(&mut self, op: Op) -> Value {
        self.work.emit(self.block, op, Pos::new(0))
    }

    fn build(mut self, header: Block, plan: Plan) {
        let mut args = self.work.code.blocks[self.block].params.clone();
        let first = args[plan.counter.index];
        let mut operands = vec![first];
        for operand in &plan.operands {
            operands.push(match *operand {
                Operand::Invariant(value) => value,
                Operand::Param(index) => args[index],
                Operand::Start(ref offsets) => offsets
                    .iter()
                    .fold(first, |index, &(operator, offset)| self.emit(Op::Binary(operator, index, offset))),
            });
        }
        let count = self.whole_vectors(&plan, first);
        operands[0] = self.unless_overlapping(&plan, &operands, count);
        let advance = if plan.kernel.descends { BinaryOp::Sub } else { BinaryOp::Add };
        args[plan.counter.index] = self.emit(Op::Binary(advance, first, operands[0]));
        let result = plan.accumulator.map(|index| {
            args[index] = self.work.code.values.push(plan.kernel.component);
            args[index]
        });
        let block = &mut self.work.code.blocks[self.block];
        block.insts.push(Inst { op: Op::Vector(Box::new(plan.kernel), operands.into()), result, pos: Pos::new(0) });
        block.terminator = Terminator::Jump(Edge { target: header, args: args.into() });
    }

    /// Each iteration accesses another element, so if there are any their number fits an `int`.
    fn whole_vectors(&mut self, plan: &Plan, first: Value) -> Value {
        let (low, high) = if plan.counter.rises { (first, plan.counter.limit) } else { (plan.counter.limit, first) };
        let [zero, extra, mask] =
            [0, plan.counter.is_inclusive.into(), -(plan.kernel.width() as i32)].map(|it| self.work.int(it));
        let distance = self.emit(Op::Binary(BinaryOp::Sub, high, low));
        let trips = self.emit(Op::Binary(BinaryOp::Add, distance, extra));
        let then = self.emit(Op::Binary(BinaryOp::And, trips, mask));
        let condition = self.emit(Op::Compare(Comparison::Lt, low, high));
        self.emit(Op::Select { condition, then, otherwise: zero })
    }

    fn unless_overlapping(&mut self, plan: &Plan, operands: &[Value], mut count: Value) -> Value {
        let width = plan.kernel.width() as i32;
        let [zero, above, below] = [0, width, -width].map(|it| self.work.int(it));
        for (a, b) in plan.hazards() {
            let apart = self.emit(Op::Binary(BinaryOp::Sub, operands[a.start], operands[b.start]));
            let mut condition = self.emit(Op::Compare(Comparison::Eq, operands[a.array], operands[b.array]));
            for (test, x, y) in
                [(Comparison::Ne, apart, zero), (Comparison::Lt, apart, above), (Comparison::Lt, below, apart)]
            {
                let holds = self.emit(Op::Compare(test, x, y));
                condition = self.emit(Op::Binary(BinaryOp::And, condition, holds));
            }
            count = self.emit(Op::Select { condition, then: zero, otherwise: count });
        }
        count
    }
}

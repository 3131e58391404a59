//! Finds the variables that count a loop's iterations.

use super::{Flow, Loop};
use crate::ir::{BinaryOp, Block, Comparison, Op, Terminator, Type, Value};
use crate::opt::work::{Definitions, Work};

/// An `int` parameter of a loop's header, to which every iteration adds `step` after it has passed a test.
pub(in crate::opt) struct Counter {
    pub value: Value,
    /// Among the header's parameters.
    pub index: usize,
    pub step: Value,
    /// Whether the test is `value < limit` rather than `value > limit`.
    pub rises: bool,
    /// Whether the test lets `limit` itself pass.
    pub is_inclusive: bool,
    pub limit: Value,
    /// The test has passed in every block that this one dominates.
    pub passed: Block,
}

/// Only the iterations that end in one of `latches` count.
pub(in crate::opt) fn counters(
    work: &Work,
    flow: &Flow,
    definitions: &Definitions,
    it: &Loop,
    latches: &[Block],
) -> Vec<Counter> {
    let code = &work.code;
    let params = &code.blocks[it.header].params;
    let step_of = |index: usize| {
        let edges = latches.iter().flat_map(|&latch| code.blocks[latch].edges()).filter(|to| to.target == it.header);
        let mut steps = edges.map(|edge| match definitions.op(code, *edge.args.get(index)?)? {
            _ if edge.args.len() != params.len() => None,
            &Op::Binary(BinaryOp::Add, a, step) | &Op::Binary(BinaryOp::Add, step, a) if a == params[index] => {
                Some(step)
            }
            _ => None,
        });
        let first = steps.next()??;
        steps.all(|step| step == Some(first)).then_some(first)
    };
    let mut found = Vec::new();
    for &id in &it.blocks {
        let Terminator::Branch { condition, then, otherwise } = &code.blocks[id].terminator else { continue };
        let Some(&Op::Compare(test @ (Comparison::Lt | Comparison::Le), a, b)) = definitions.op(code, *condition)
        else {
            continue;
        };
        let is_inclusive = test == Comparison::Le;
        for (passed, low, high, is_inclusive) in
            [(then.target, a, b, is_inclusive), (otherwise.target, b, a, !is_inclusive)]
        {
            let guards_all = flow.graph.predecessors[passed].len() == 1
                && latches.iter().all(|&latch| flow.dominates(passed, latch));
            for (value, limit, rises) in [(low, high, true), (high, low, false)] {
                if guards_all
                    && work.type_of(value) == Type::INT
                    && let Some(index) = params.iter().position(|&param| param == value)
                    && let Some(step) = step_of(index)
                    && work.int_of(step).map_or(rises, |step| step != 0 && (step > 0) == rises)
                {
                    found.push(Counter { value, index, step, rises, is_inclusive, limit, passed });
                }
            }
        }
    }
    found
}

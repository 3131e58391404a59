//! If-conversion: a branch that only chooses between cheap values, and is hard to predict, becomes a selection.

use super::work::Work;
use crate::ir::{BinaryOp, Block, Edge, Graph, Id, Op, Pos, Terminator, Type};

const MAX_ARM_INSTS: usize = 2;
const MAX_SELECTIONS: usize = 2;
/// A branch whose rarer side is rarer than this is predicted well enough.
const MIN_ODDS: f32 = 0.1;

pub(super) fn run(work: &mut Work) -> bool {
    let graph = Graph::new(&work.code);
    let mut changed = false;
    for &id in graph.order.iter().rev() {
        changed |= convert(work, &graph, id).is_some();
    }
    changed
}

fn convert(work: &mut Work, graph: &Graph, id: Block) -> Option<()> {
    let block = &work.code.blocks[id];
    let Terminator::Branch { condition, ref then, ref otherwise } = block.terminator else { return None };
    let ((first_arm, first), (second_arm, second)) = (arm(work, graph, then), arm(work, graph, otherwise));
    let choices = || first.args.iter().zip(&second.args).filter(|(a, b)| a != b);
    let is_free =
        first_arm.or(second_arm).is_none() && choices().all(|(&a, &b)| work.int_of(a).and(work.int_of(b)).is_some());
    let is_even = block.odds.is_none_or(|odds| (MIN_ODDS..=1.0 - MIN_ODDS).contains(&odds));
    // The processor has no conditional move of floating-point numbers.
    let is_cheap = choices().count() <= MAX_SELECTIONS && choices().all(|(&a, _)| !work.type_of(a).is_floating());
    if first.target != second.target
        || graph.is_loop_header(first.target) && !is_even
        || !is_cheap
        || !(is_even || is_free)
    {
        return None;
    }
    let (mut merged, others) = (first.clone(), second.args.clone());
    for arm in first_arm.into_iter().chain(second_arm) {
        let insts = std::mem::take(&mut work.code.blocks[arm].insts);
        work.code.blocks[id].insts.extend(insts);
    }
    for (index, (arg, otherwise)) in merged.args.iter_mut().zip(others).enumerate() {
        if *arg != otherwise {
            let op = Op::Select { condition, then: *arg, otherwise };
            *arg = work.emit(id, op, Pos::new(0));
            work.code.values[*arg] = work.type_of(work.code.blocks[merged.target].params[index]);
        }
    }
    work.code.blocks[id].terminator = Terminator::Jump(merged);
    Some(())
}

/// The edge on which a side of a branch ends, and the block before it if that can run on both sides.
fn arm<'c>(work: &'c Work, graph: &Graph, edge: &'c Edge) -> (Option<Block>, &'c Edge) {
    let block = &work.code.blocks[edge.target];
    let is_cheap = |op: &Op| match *op {
        Op::Binary(BinaryOp::Div | BinaryOp::Rem, ..) => false,
        Op::Binary(_, a, _) | Op::Neg(a) | Op::Compare(_, a, _) => !work.type_of(a).is_floating(),
        Op::Convert(a, to) => work.type_of(a) <= Type::LONG && to <= Type::LONG,
        _ => matches!(op, Op::Select { .. }),
    };
    let can_move = graph.predecessors[edge.target].len() == 1
        && block.params.is_empty()
        && block.insts.len() <= MAX_ARM_INSTS
        && block.insts.iter().all(|inst| is_cheap(&inst.op));
    match &block.terminator {
        Terminator::Jump(next) if can_move => (Some(edge.target), next),
        _ => (None, edge),
    }
}

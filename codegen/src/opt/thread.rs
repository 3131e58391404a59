//! Jump threading: where paths meet only to test what one of them already knows, that path gets its own copy
//! of the test, which then folds. An inlined `hasNext` or `get` leaves such a meeting.

use super::duplicate::repair;
use super::work::{Definitions, Work};
use crate::ir::{BasicBlock, Block, Graph, Op, Terminator, Value};

const MAX_COPIED_INSTS: usize = 5;
const MAX_PREDECESSORS: usize = 16;

pub(super) fn run(work: &mut Work) -> bool {
    let graph = Graph::new(&work.code);
    let definitions = work.definitions(&graph);
    let mut changed = false;
    for &id in &graph.order[1..] {
        let predecessors = &graph.predecessors[id];
        if !(2..=MAX_PREDECESSORS).contains(&predecessors.len()) || graph.is_loop_header(id) {
            continue;
        }
        let Some(index) = tested_param(work, &definitions, &work.code.blocks[id]) else { continue };
        for &from in predecessors {
            changed |= separate(work, &definitions, from, id, index);
        }
    }
    if changed {
        repair(work);
    }
    changed
}

/// The parameter that alone decides where a small block goes.
fn tested_param(work: &Work, definitions: &Definitions, block: &BasicBlock) -> Option<usize> {
    let (Terminator::Branch { condition, .. } | Terminator::Switch { value: condition, .. }) = block.terminator else {
        return None;
    };
    let is_small = block.insts.len() <= MAX_COPIED_INSTS && block.terminator.edges().count() <= MAX_PREDECESSORS;
    let tested = match definitions.op(&work.code, condition) {
        Some(&Op::Compare(_, a, b) | &Op::Compare(_, b, a)) if work.constant_of(b).is_some() => a,
        Some(&Op::InstanceOf(a, _) | &Op::HasClass(a, _)) => a,
        _ => condition,
    };
    block.params.iter().position(|&param| param == tested && is_small)
}

fn separate(work: &mut Work, definitions: &Definitions, from: Block, to: Block, index: usize) -> bool {
    let decides = |arg: Value| {
        work.constant_of(arg).is_some()
            || matches!(definitions.op(&work.code, arg), Some(Op::New(_) | Op::NewArray(..)))
    };
    let mut edges = work.code.blocks[from].terminator.edges();
    let Some(at) = edges.position(|edge| edge.target == to && decides(edge.args[index])) else { return false };
    drop(edges);
    let copy = work.code.blocks.push(work.code.blocks[to].clone());
    work.code.blocks[from].terminator.edges_mut().skip(at).take(1).for_each(|edge| edge.target = copy);
    true
}

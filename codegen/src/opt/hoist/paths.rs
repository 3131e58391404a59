//! Chooses the paths that stay in a fast loop.
//!
//! A path that has been rare may become common, and leaving is slow. So one leaves only for a gain: it makes a
//! call, or its test cannot change from one iteration to the next.

use rustc_hash::FxHashSet;

use crate::ir::{Block, Op, Terminator, Value};
use crate::opt::analysis::{Loop, Weights};
use crate::opt::dead::is_pure;
use crate::opt::work::Work;

const RARE: f32 = 0.004;

/// By their index in their block.
type Edges = Vec<(Block, usize)>;

/// The blocks of the fast loop, and the edges from them into the slow one.
pub(super) fn usual_paths(work: &Work, weights: &Weights, it: &Loop) -> (Vec<Block>, Edges) {
    let is_rare = |id: Block, index: usize| match (&work.code.blocks[id].terminator, index) {
        (terminator, _) if index == terminator.edges().count() => true,
        (Terminator::Branch { .. }, 0) => weights.odds[id] < RARE,
        (Terminator::Branch { .. }, _) => weights.odds[id] > 1.0 - RARE,
        _ => false,
    };
    let (usual, _) = follow(work, it, is_rare);
    let (calling, carried) = (leading_to_calls(work, it, &usual), carried(work, it));
    follow(work, it, |id, index| {
        let block = &work.code.blocks[id];
        let gains = index == block.terminator.edges().count()
            || block.edges().nth(index).is_some_and(|edge| calling.contains(&edge.target))
            || block.terminator.operand().is_some_and(|condition| !carried.contains(&condition));
        is_rare(id, index) && gains
    })
}

fn follow(work: &Work, it: &Loop, leaves: impl Fn(Block, usize) -> bool) -> (Vec<Block>, Edges) {
    let (mut reached, mut blocks, mut leaving) = (FxHashSet::from_iter([it.header]), Vec::new(), Vec::new());
    for &id in &it.blocks {
        if !reached.contains(&id) {
            continue;
        }
        blocks.push(id);
        for (index, edge) in work.code.blocks[id].edges().enumerate() {
            if edge.target != it.header && it.blocks.contains(&edge.target) && leaves(id, index) {
                leaving.push((id, index));
            } else {
                reached.insert(edge.target);
            }
        }
    }
    (blocks, leaving)
}

/// The rare blocks that make a call, or lead to one that does.
fn leading_to_calls(work: &Work, it: &Loop, usual: &[Block]) -> FxHashSet<Block> {
    let mut calling = FxHashSet::default();
    let is_call = |op: &Op| matches!(op, Op::Call(..) | Op::CallVirtual(..)) && !is_pure(work, op);
    for &id in it.blocks.iter().rev().filter(|id| !usual.contains(id)) {
        let block = &work.code.blocks[id];
        if block.insts.iter().any(|inst| is_call(&inst.op)) || block.edges().any(|to| calling.contains(&to.target)) {
            calling.insert(id);
        }
    }
    calling
}

/// The values that depend on a parameter of a block of the loop, or on a place that the loop stores to.
fn carried(work: &Work, it: &Loop) -> FxHashSet<Value> {
    let blocks = || it.blocks.iter().map(|&id| &work.code.blocks[id]);
    let insts = || blocks().flat_map(|block| &block.insts);
    let mut carried: FxHashSet<Value> = blocks().flat_map(|block| &block.params).copied().collect();
    for inst in insts() {
        let mut depends = match inst.op {
            Op::GetField(_, read) => insts().any(|it| matches!(it.op, Op::SetField { field, .. } if field == read)),
            Op::GetStatic(read) => insts().any(|it| matches!(it.op, Op::SetStatic(field, _) if field == read)),
            _ => work.runs_code(&inst.op),
        };
        inst.op.for_each_operand(|value| depends |= carried.contains(&value));
        carried.extend(inst.result.filter(|_| depends));
    }
    carried
}

/// The blocks that every whole iteration of the fast loop runs: those that no usual edge jumps over.
pub(super) fn always_run(work: &Work, fast: &[Block], rare_edges: &[(Block, usize)]) -> Vec<Block> {
    let (mut farthest, mut always) = (0, Vec::new());
    for (at, &id) in fast.iter().enumerate() {
        if farthest <= at {
            always.push(id);
        }
        for (_, edge) in
            work.code.blocks[id].edges().enumerate().filter(|(index, _)| !rare_edges.contains(&(id, *index)))
        {
            let to = fast.iter().position(|&block| block == edge.target);
            farthest = farthest.max(to.map_or(0, |to| if to == 0 { fast.len() } else { to }));
        }
    }
    always
}

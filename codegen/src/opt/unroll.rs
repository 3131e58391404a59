//! Unrolls small loops that count a few times between constants, such as those over a cell's neighbours.
//!
//! It only copies iterations to before the loop. Simplifying then folds their tests, and the loop that is left.

use super::analysis::{Flow, Loop, Loops, Weights, counters};
use super::duplicate::{copy_blocks, repair};
use super::work::{Definitions, Work};
use crate::ir::Block;

const MAX_TRIPS: i64 = 8;
const MAX_UNROLLED_SIZE: usize = 240;
/// The least share of the heaviest block's weight that earns a loop its copies.
const MIN_WEIGHT: f64 = 0.1;

pub(super) fn run(work: &mut Work) -> bool {
    let flow = Flow::new(&work.code);
    let loops = Loops::new(&work.code, &flow);
    if loops.all.is_empty() {
        return false;
    }
    let (weights, definitions) = (Weights::new(&work.code, &flow, &loops), work.definitions(&flow.graph));
    let least = weights.heaviest() * MIN_WEIGHT;
    let hot = loops.all.iter().filter(|it| it.is_innermost && weights.blocks[it.header] >= least);
    let plans: Vec<_> = hot.filter_map(|it| Some((it, trips(work, &flow, &definitions, it)?))).collect();
    for &(it, trips) in &plans {
        peel(work, it, trips);
    }
    if !plans.is_empty() {
        repair(work);
    }
    !plans.is_empty()
}

fn trips(work: &Work, flow: &Flow, definitions: &Definitions, it: &Loop) -> Option<usize> {
    let (latches, entries): (Vec<Block>, Vec<Block>) =
        flow.graph.predecessors[it.header].iter().partition(|&&from| flow.is_back_edge(from, it.header));
    let [entry] = entries[..] else { return None };
    let first = work.code.blocks[entry].terminator.edges().find(|edge| edge.target == it.header)?;
    let trips = counters(work, flow, definitions, it, &latches).into_iter().find_map(|counter| {
        let distance = work.integer_of(counter.limit)? - work.integer_of(first.args[counter.index])?;
        let step = work.integer_of(counter.step)?;
        let reach = distance * step.signum() + i64::from(counter.is_inclusive);
        Some((reach + step.abs() - 1) / step.abs()).filter(|trips| (1..=MAX_TRIPS).contains(trips))
    })? as usize;
    let insts = || it.blocks.iter().flat_map(|&id| &work.code.blocks[id].insts);
    let is_small = (insts().count() + it.blocks.len()) * trips <= MAX_UNROLLED_SIZE;
    is_small.then_some(trips)
}

/// The original blocks become the first iteration, and the last copy stays a loop.
fn peel(work: &mut Work, it: &Loop, count: usize) {
    let (mut blocks, mut header) = (it.blocks.clone(), it.header);
    for _ in 0..=count {
        let copies = copy_blocks(work, &blocks);
        for block in &mut blocks {
            let back_edges = work.code.blocks[*block].edges_mut().filter(|edge| edge.target == header);
            back_edges.for_each(|edge| edge.target = copies[&header]);
            // The odds of leaving were an average over the iterations.
            work.code.blocks[*block].odds.take_if(|_| *block == header);
            *block = copies[block];
        }
        header = copies[&header];
    }
}

//! Unrolls small loops that count a few times between constants, such as those over a cell's neighbours.
//!
//! It only copies iterations to before the loop. Simplifying then folds their tests, and the loop that is left.

use super::analysis::{Loop, LoopSurvey, counters};
use super::duplicate::{copy_blocks, reshape};
use super::work::Work;
use crate::ir::Block;

const MAX_TRIPS: i64 = 8;
const MAX_UNROLLED_SIZE: usize = 240;
/// The least share of the heaviest block's weight that earns a loop its copies.
const MIN_WEIGHT: f64 = 0.1;

pub(super) fn run(work: &mut Work) -> bool {
    let Some(survey) = LoopSurvey::new(work) else { return false };
    let plans = survey.hot_loops(MIN_WEIGHT).filter_map(|it| Some((it, trips(work, &survey, it)?))).collect();
    reshape(work, plans, |work, (it, trips)| peel(work, it, trips))
}

fn trips(work: &Work, LoopSurvey { flow, definitions, .. }: &LoopSurvey, it: &Loop) -> Option<usize> {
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
    (it.size(&work.code) * trips <= MAX_UNROLLED_SIZE).then_some(trips)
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

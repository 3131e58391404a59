//! Moves the test of a small loop to its end, so that an iteration takes one branch rather than two.

use super::analysis::{Loop, LoopSurvey};
use super::duplicate::reshape;
use super::work::Work;
use crate::ir::{Block, Terminator};

const MAX_TEST_INSTS: usize = 3;
/// A jump more is lost in a longer loop.
const MAX_LOOP_SIZE: usize = 60;
/// The least share of the heaviest block's weight that earns a loop a copy of its test.
const MIN_WEIGHT: f64 = 0.05;

pub(super) fn run(work: &mut Work) -> bool {
    let Some(survey) = LoopSurvey::new(work) else { return false };
    let plans = survey.hot_loops(MIN_WEIGHT).filter_map(|it| Some((it.header, latches(work, &survey, it)?))).collect();
    reshape(work, plans, |work, (header, latches)| {
        let blocks = &mut work.code.blocks;
        let copy = blocks.push(blocks[header].clone());
        for latch in latches {
            blocks[latch].edges_mut().filter(|edge| edge.target == header).for_each(|edge| edge.target = copy);
        }
    })
}

/// The blocks that jump back, if the loop is worth rotating.
fn latches(work: &Work, LoopSurvey { flow, .. }: &LoopSurvey, it: &Loop) -> Option<Vec<Block>> {
    let (blocks, header) = (&work.code.blocks, &work.code.blocks[it.header]);
    let is_test = matches!(header.terminator, Terminator::Branch { .. })
        && header.handler.is_none()
        && header.insts.len() <= MAX_TEST_INSTS
        && header.edges().filter(|edge| it.blocks.contains(&edge.target)).count() == 1;
    let predecessors = flow.graph.predecessors[it.header].iter().copied();
    let latches: Vec<_> = predecessors.filter(|&from| flow.is_back_edge(from, it.header)).collect();
    let jumps_back = latches.iter().all(|&id| matches!(blocks[id].terminator, Terminator::Jump(_)));
    (is_test && jumps_back && it.size(&work.code) <= MAX_LOOP_SIZE).then_some(latches)
}

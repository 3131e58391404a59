//! Moves the test of a small loop to its end, so that an iteration takes one branch rather than two.

use super::analysis::{Flow, Loops, Weights};
use super::duplicate::repair;
use super::work::Work;
use crate::ir::Terminator;

const MAX_TEST_INSTS: usize = 3;
/// A jump more is lost in a longer loop.
const MAX_LOOP_SIZE: usize = 60;
/// The least share of the heaviest block's weight that earns a loop a copy of its test.
const MIN_WEIGHT: f64 = 0.05;

pub(super) fn run(work: &mut Work) -> bool {
    let flow = Flow::new(&work.code);
    let loops = Loops::new(&work.code, &flow);
    if loops.all.is_empty() {
        return false;
    }
    let weights = Weights::new(&work.code, &flow, &loops);
    let (least, mut changed) = (weights.heaviest() * MIN_WEIGHT, false);
    for (index, it) in loops.all.iter().enumerate().filter(|(_, it)| it.is_innermost) {
        let blocks = &mut work.code.blocks;
        let (header, size) =
            (&blocks[it.header], it.blocks.iter().map(|&id| blocks[id].insts.len() + 1).sum::<usize>());
        let is_test = matches!(header.terminator, Terminator::Branch { .. })
            && header.handler.is_none()
            && header.insts.len() <= MAX_TEST_INSTS
            && header.edges().filter(|edge| loops.contains(index, edge.target)).count() == 1;
        let latches: Vec<_> = flow.graph.predecessors[it.header]
            .iter()
            .copied()
            .filter(|&from| flow.is_back_edge(from, it.header))
            .collect();
        let jumps_back = latches.iter().all(|&id| matches!(blocks[id].terminator, Terminator::Jump(_)));
        if is_test && jumps_back && size <= MAX_LOOP_SIZE && weights.blocks[it.header] >= least {
            let copy = blocks.push(header.clone());
            for latch in latches {
                blocks[latch].edges_mut().filter(|edge| edge.target == it.header).for_each(|edge| edge.target = copy);
            }
            changed = true;
        }
    }
    if changed {
        repair(work);
    }
    changed
}

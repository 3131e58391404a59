//! Where blocks and computations should lie in the machine code.

use super::{Flow, Loops, Weights};
use crate::ir::{Block, Code, Op, Table, Terminator, Value};
use crate::opt::work::for_each_use;

/// A block that runs in fewer of its loop's iterations than this goes out of line.
const RARE: f64 = 0.004;
/// A block with this share of a predecessor's weight is no rarer than it.
const FOLLOWS: f64 = 0.1;

pub(crate) struct Placement {
    /// The blocks that are best kept out of the way of the others.
    pub rare: Table<Block, bool>,
    /// For a block that ends in a branch, whether its first edge should be the one that falls through.
    pub falls_into_then: Table<Block, bool>,
    /// The results that are computed before a loop that uses them, and should stay there.
    pub early: Table<Value, bool>,
}

impl Placement {
    pub fn new(code: &Code) -> Self {
        let flow = Flow::new(code);
        let none = Table::filled(code.blocks.len(), false);
        let (mut rare, mut falls_into_then) = (none.clone(), none);
        if !flow.is_reducible(code) {
            return Self { rare, falls_into_then, early: Table::filled(code.values.len(), false) };
        }
        let loops = Loops::new(code, &flow);
        let weights = Weights::new(code, &flow, &loops);
        for &id in &flow.graph.order[1..] {
            let mut headers = loops.around(id).map(|index| loops.all[index].header);
            let header = headers.find(|&header| header != id).unwrap_or(Code::ENTRY);
            let entering = weights.blocks[id] / weights.trips[id];
            // Each case of a wide switch is unlikely, and so is what follows it.
            let is_chosen = |from: Block| match code.blocks[from].terminator {
                Terminator::Switch { .. } => code.blocks[from].handler.as_ref().is_none_or(|edge| edge.target != id),
                _ => entering >= weights.blocks[from] * FOLLOWS,
            };
            let mut forward = flow.graph.predecessors[id].iter().filter(|&&from| !flow.is_back_edge(from, id));
            let follows = forward.any(|&from| !rare[from] && is_chosen(from));
            let seldom = weights.blocks[id] < weights.blocks[header] * RARE || rare[header];
            rare[id] = weights.doomed[id] || seldom && !follows;
        }
        for &id in &flow.graph.order {
            let Terminator::Branch { then, otherwise, .. } = &code.blocks[id].terminator else { continue };
            // The register allocator takes whatever lies between a loop's ends to be part of it.
            let enters = |to: Block| loops.headed_by(to).is_some() && !flow.is_back_edge(id, to);
            let merit = |to: Block| (!rare[to], loops.around(to).count() - usize::from(enters(to)));
            falls_into_then[id] = (merit(then.target), weights.odds[id]) >= (merit(otherwise.target), 0.5);
        }
        Self { early: used_in_later_loops(code, &flow, &loops, &rare), rare, falls_into_then }
    }
}

fn used_in_later_loops(code: &Code, flow: &Flow, loops: &Loops, rare: &Table<Block, bool>) -> Table<Value, bool> {
    let mut early = Table::filled(code.values.len(), false);
    let mut homes = Table::<Value, Option<Block>>::filled(code.values.len(), None);
    for &id in flow.graph.order.iter().filter(|&&id| !rare[id]) {
        let block = &code.blocks[id];
        if let Some(index) = loops.around(id).next() {
            for_each_use(block, |value| early[value] |= homes[value].is_some_and(|home| !loops.contains(index, home)));
        }
        for inst in &block.insts {
            let computes =
                matches!(inst.op, Op::Neg(_) | Op::Binary(..) | Op::Convert(..) | Op::Select { .. } | Op::Call(..));
            inst.result.into_iter().filter(|_| computes).for_each(|result| homes[result] = Some(id));
        }
    }
    early
}

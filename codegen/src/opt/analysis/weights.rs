//! How often each block runs for each call of its function, after Wu and Larus.
//!
//! Where a branch has no counted odds, a throw is taken to be rare and a loop to run a few times.

use super::{Flow, Loops};
use crate::ir::{Block, Code, Table, Terminator};

/// The odds of what is not expected to happen.
pub(in crate::opt) const NEVER: f32 = 1e-6;
const THROWN: f64 = 1e-8;
const GUESSED_TRIPS: f32 = 8.0;
const MAX_WEIGHT: f64 = 1e30;

pub(in crate::opt) struct Weights {
    pub blocks: Table<Block, f64>,
    /// For a block that ends in a branch, the odds of its first edge.
    pub odds: Table<Block, f32>,
    /// For a loop's header, the iterations for each entry; 1 elsewhere.
    pub trips: Table<Block, f64>,
    /// Whether the function can only throw from here.
    pub doomed: Table<Block, bool>,
}

impl Weights {
    pub fn new(code: &Code, flow: &Flow, loops: &Loops) -> Self {
        let count = code.blocks.len();
        let mut doomed = Table::filled(count, false);
        let mut odds = Table::filled(count, 0.5);
        for &id in flow.graph.order.iter().rev() {
            let terminator = &code.blocks[id].terminator;
            doomed[id] = !matches!(terminator, Terminator::Return(_)) && terminator.edges().all(|to| doomed[to.target]);
            let Terminator::Branch { then, otherwise, .. } = terminator else { continue };
            let leaves = |to: Block| loops.around(id).next().is_some_and(|index| !loops.contains(index, to));
            let guess = || match [then.target, otherwise.target].map(|to| (doomed[to], leaves(to))) {
                [(true, _), (false, _)] => NEVER,
                [(false, _), (true, _)] => 1.0 - NEVER,
                [(_, true), (_, false)] => 1.0 / GUESSED_TRIPS,
                [(_, false), (_, true)] => 1.0 - 1.0 / GUESSED_TRIPS,
                _ => 0.5,
            };
            odds[id] = code.blocks[id].odds.unwrap_or_else(guess).clamp(NEVER, 1.0 - NEVER);
        }
        let mut weights = Self { blocks: Table::filled(count, 0.0), odds, trips: Table::filled(count, 1.0), doomed };
        for it in &loops.all {
            let returning = weights.spread(code, flow, &it.blocks);
            weights.trips[it.header] = 1.0 / (1.0 - returning).max(f64::from(NEVER));
        }
        weights.spread(code, flow, &flow.graph.order);
        weights
    }

    /// Sends one run through `blocks`, and returns how much of it comes back to the first.
    fn spread(&mut self, code: &Code, flow: &Flow, blocks: &[Block]) -> f64 {
        blocks.iter().for_each(|&block| self.blocks[block] = 0.0);
        self.blocks[blocks[0]] = 1.0;
        let mut returning = 0.0;
        for &id in blocks {
            let (block, weight) = (&code.blocks[id], (self.blocks[id] * self.trips[id]).min(MAX_WEIGHT));
            self.blocks[id] = weight;
            let ways = block.terminator.edges().count();
            for (index, edge) in block.edges().enumerate() {
                let share = match block.terminator {
                    _ if index == ways => THROWN,
                    Terminator::Branch { .. } if index == 0 => self.odds[id].into(),
                    Terminator::Branch { .. } => 1.0 - f64::from(self.odds[id]),
                    _ => 1.0 / ways as f64,
                };
                if edge.target == blocks[0] {
                    returning += weight * share;
                } else if !flow.is_back_edge(id, edge.target) {
                    self.blocks[edge.target] += weight * share;
                }
            }
        }
        returning
    }

    pub fn of(code: &Code, flow: &Flow) -> Self {
        Self::new(code, flow, &Loops::new(code, flow))
    }

    pub fn heaviest(&self) -> f64 {
        self.blocks.values().copied().fold(1.0, f64::max)
    }
}

//! What every pass that reshapes loops starts from.

use super::{Flow, Loop, Loops, Weights};
use crate::opt::work::{Definitions, Work};

pub(in crate::opt) struct LoopSurvey {
    pub flow: Flow,
    pub loops: Loops,
    pub weights: Weights,
    pub definitions: Definitions,
}

impl LoopSurvey {
    /// `None` if the function has no loop.
    pub fn new(work: &Work) -> Option<Self> {
        let flow = Flow::new(&work.code);
        let loops = Some(Loops::new(&work.code, &flow)).filter(|loops| !loops.all.is_empty())?;
        let (weights, definitions) = (Weights::new(&work.code, &flow, &loops), work.definitions(&flow.graph));
        Some(Self { flow, loops, weights, definitions })
    }

    /// The innermost loops whose header has at least this share of the heaviest block's weight.
    pub fn hot_loops(&self, share: f64) -> impl Iterator<Item = &Loop> {
        let least = self.weights.heaviest() * share;
        self.loops.all.iter().filter(move |it| it.is_innermost && self.weights.blocks[it.header] >= least)
    }
}

//! The names of the unification rules, and the record of their use.

use super::Pair;
use super::answer::export;
use super::state::State;
use crate::calculus::Types;

/// A search can try millions of rules; nobody reads more than this.
const MAX_STEPS: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Rule {
    Adapt,
    AdaptExt,
    AdaptSup,
    ReduceUp,
    ReduceUpLow,
    ReduceLow,
    Reduce1,
    ReduceExt,
    ReduceSup,
    ReduceEq,
    Reduce2,
    Erase1,
    Erase2,
    Erase3,
    Swap,
    Subst,
    Greater,
    Smaller,
    GrArg,
    SmArg,
    /// Uses what is known of a capture.
    Capture,
    /// Applies the declared bounds of a class's parameter.
    Bounds,
    /// Takes apart an intersection, a union or an array.
    Decompose,
    /// The pair cannot hold.
    Fail,
}

impl Rule {
    /// The name that the paper uses, if it has the rule.
    pub fn name(self) -> &'static str {
        match self {
            Rule::Adapt => "adapt",
            Rule::AdaptExt => "adaptExt",
            Rule::AdaptSup => "adaptSup",
            Rule::ReduceUp => "reduceUp",
            Rule::ReduceUpLow => "reduceUpLow",
            Rule::ReduceLow => "reduceLow",
            Rule::Reduce1 => "reduce1",
            Rule::ReduceExt => "reduceExt",
            Rule::ReduceSup => "reduceSup",
            Rule::ReduceEq => "reduceEq",
            Rule::Reduce2 => "reduce2",
            Rule::Erase1 => "erase1",
            Rule::Erase2 => "erase2",
            Rule::Erase3 => "erase3",
            Rule::Swap => "swap",
            Rule::Subst => "subst",
            Rule::Greater => "greater",
            Rule::Smaller => "smaller",
            Rule::GrArg => "grArg",
            Rule::SmArg => "smArg",
            Rule::Capture => "capture",
            Rule::Bounds => "bounds",
            Rule::Decompose => "decompose",
            Rule::Fail => "fail",
        }
    }
}

/// One use of a rule.
#[derive(Clone, Debug)]
pub struct Step {
    /// How many choices led here.
    pub depth: usize,
    pub rule: Rule,
    pub from: Pair,
    pub to: Vec<Pair>,
}

#[derive(Default)]
pub(super) struct Trace {
    pub is_on: bool,
    pub steps: Vec<Step>,
    /// Steps were left out.
    pub is_cut: bool,
    pub depth: usize,
}

impl Trace {
    pub fn record(&mut self, types: &mut Types, state: &State, rule: Rule, from: Pair, to: &[Pair]) {
        self.is_cut |= self.steps.len() >= MAX_STEPS;
        if self.is_on && !self.is_cut {
            let mut shown = |pair: Pair| pair.map(|side| export(types, state, side));
            let (from, to) = (shown(from), to.iter().copied().map(shown).collect());
            self.steps.push(Step { depth: self.depth, rule, from, to });
        }
    }
}

//! Step 6: goes back to step 1 after each choice, depth first.
//!
//! Invariant: only the path to the current set of equations is in memory, never step 4's product.

use super::expand::Choice;
use super::reduce::{Need, Waiting, normalise};
use super::state::{State, charge};
use super::trace::Trace;
use super::{Exhausted, FiniteClosure, Pair, Rule};
use crate::calculus::{Types, UnknownId};

struct Branch {
    state: State,
    choice: Choice,
    taken: usize,
    /// No option has led to a leaf yet.
    is_barren: bool,
}

/// A set of equations that asks for no further choice.
pub(super) struct Leaf {
    pub state: State,
    pub waiting: Waiting,
}

pub(super) struct Search {
    start: Option<State>,
    path: Vec<Branch>,
    /// How often a recurring bound is expanded again.
    unfoldings: usize,
    /// The unknowns for which no option was left, since the last leaf. Asking about them first keeps the
    /// search from trying every combination of unrelated choices.
    suspects: Vec<UnknownId>,
    /// The pair that failed before any choice was made.
    pub refutation: Option<(State, Pair)>,
}

impl Leaf {
    /// Whether a recurring bound is among the goals.
    pub fn is_cut_short(&self) -> bool {
        self.waiting.iter().any(|(_, need)| !matches!(need, Need::Open))
    }
}

impl Search {
    pub fn new(start: State, unfoldings: usize) -> Search {
        Search { start: Some(start), path: Vec::new(), unfoldings, suspects: Vec::new(), refutation: None }
    }

    pub fn next(
        &mut self,
        types: &mut Types,
        closure: &FiniteClosure,
        trace: &mut Trace,
    ) -> Result<Option<Leaf>, Exhausted> {
        while let Some(mut state) = self.start.take().or_else(|| self.next_option(types, trace)) {
            trace.depth = self.path.len();
            let normalised = normalise(types, &mut state, trace);
            charge(types, state.size())?;
            let waiting = match normalised {
                Ok(waiting) => waiting,
                Err(pair) => {
                    self.refutation = self.path.is_empty().then_some((state, pair));
                    continue;
                }
            };
            let Some(choice) = Choice::next(types, closure, &state, &waiting, self.unfoldings, &self.suspects) else {
                self.path.iter_mut().for_each(|branch| branch.is_barren = false);
                self.suspects.clear();
                return Ok(Some(Leaf { state, waiting }));
            };
            if choice.count() == 0 {
                trace.record(types, &state, Rule::Fail, choice.cause, &[]);
            }
            self.path.push(Branch { state, choice, taken: 0, is_barren: true });
        }
        charge(types, 0).map(|()| None)
    }

    fn next_option(&mut self, types: &mut Types, trace: &mut Trace) -> Option<State> {
        while let Some(spent) = self.path.pop_if(|branch| branch.taken == branch.choice.count()) {
            let suspect =
                spent.choice.root(&spent.state).filter(|root| spent.is_barren && !self.suspects.contains(root));
            self.suspects.extend(suspect);
        }
        trace.depth = self.path.len().checked_sub(1)?;
        let branch = self.path.last_mut()?;
        let mut state = branch.state.clone();
        branch.choice.take(types, &mut state, trace, branch.taken);
        branch.taken += 1;
        Some(state)
    }
}

//! Solves constraints that share no unknown apart, and combines their unifiers on demand.
//!
//! Invariant: each group is searched once, and no further than the unifiers asked for require.

use super::answer::{export, read, verify};
use super::search::Search;
use super::state::{State, charge, unknowns_in};
use super::trace::Trace;
use super::{Constraint, Exhausted, FiniteClosure, Pair, Relation, Step, Unifier};
use crate::calculus::{Outcome, TypeId, Types, UnknownId};
use rustc_hash::FxHashSet;

/// What handing out one binding costs, in steps. Clients keep and print them, so they are not free.
const BINDING_COST: usize = 10;

/// The unifiers of some constraints, found as they are asked for. Work is paid from the budget of [`Types`].
pub struct Unification {
    closure: FiniteClosure,
    constraints: Vec<Constraint>,
    given: u32,
    groups: Vec<Group>,
    /// For each group, which of its unifiers was used last. Nothing before the first.
    position: Option<Vec<usize>>,
    is_finished: bool,
    trace: Trace,
}

/// Why there is no unifier.
#[derive(Clone, Debug)]
pub struct Contradiction {
    /// The index of the first constraint that cannot hold along with those before it.
    pub culprit: usize,
    /// The earlier constraints that it takes to rule it out.
    pub rivals: Vec<usize>,
    /// The pair that fails, if the rules get there without a choice.
    pub refuted: Option<Pair>,
}

/// Constraints that are linked by unknowns.
struct Group {
    members: Vec<usize>,
    constraints: Vec<Constraint>,
    search: Search,
    found: Vec<Unifier>,
    seen: FxHashSet<Unifier>,
}

impl Unification {
    /// The unknowns in `constraints` are numbered from 0, and there are `unknowns` of them.
    pub fn new(types: &mut Types, closure: FiniteClosure, constraints: &[Constraint], unknowns: u32) -> Self {
        let linked = link(types, constraints).into_iter();
        let groups = linked.map(|members| Group::new(types, constraints, members, unknowns)).collect();
        let (constraints, trace) = (constraints.to_vec(), Trace::default());
        Unification { closure, constraints, given: unknowns, groups, position: None, is_finished: false, trace }
    }

    /// Records the rules applied from now on.
    pub fn start_trace(&mut self) {
        self.trace.is_on = true;
    }

    /// The rules applied so far, and whether there were too many to keep them all.
    pub fn trace(&self) -> (&[Step], bool) {
        (&self.trace.steps, self.trace.is_cut)
    }

    /// The next unifier. None comes twice, and none comes after an error.
    pub fn next(&mut self, types: &mut Types) -> Result<Option<Unifier>, Exhausted> {
        if std::mem::replace(&mut self.is_finished, true) || !self.advance(types)? {
            return Ok(None);
        }
        let (mut whole, mut fresh) = (Unifier::default(), 0);
        for (group, &index) in self.groups.iter().zip(self.position.iter().flatten()) {
            let mut part = group.found[index].clone();
            let count = part.renumber(types, self.given);
            part.rename(types, self.given, &mut |unknown| UnknownId(unknown.0 + fresh));
            fresh += count;
            whole.bindings.extend(part.bindings);
            whole.remaining.extend(part.remaining);
            whole.bounds.extend(part.bounds);
            whole.simple.extend(part.simple);
        }
        whole.bindings.sort();
        whole.renumber(types, self.given);
        charge(types, BINDING_COST * (whole.bindings.len() + whole.remaining.len()))?;
        self.is_finished = false;
        Ok(Some(whole))
    }

    /// Explains why [`Unification::next`] found no unifier at all; nothing if it found one. If the budget
    /// runs out on the way, the rivals are more than it takes.
    pub fn contradiction(&self, types: &mut Types) -> Option<Contradiction> {
        let mut core = self.groups.iter().find(|group| group.found.is_empty())?.members.clone();
        let mut refuted = self.refute(types, &core).flatten();
        for member in core.clone().into_iter().rev() {
            let fewer: Vec<usize> = core.iter().copied().filter(|&other| other != member).collect();
            if let Some(pair) = self.refute(types, &fewer) {
                (core, refuted) = (fewer, pair);
            }
        }
        core.pop().map(|culprit| Contradiction { culprit, rivals: core, refuted })
    }

    /// Something if these constraints surely have no unifier.
    fn refute(&self, types: &mut Types, members: &[usize]) -> Option<Option<Pair>> {
        let mut group = Group::new(types, &self.constraints, members.to_vec(), self.given);
        let is_refuted = group.has(types, &self.closure, &mut Trace::default(), 0) == Ok(false);
        let refutation = group.search.refutation;
        is_refuted.then(|| refutation.map(|(state, pair)| root_cause(types, &state, pair)))
    }

    /// Moves on like an odometer, the last group fastest.
    fn advance(&mut self, types: &mut Types) -> Result<bool, Exhausted> {
        let Some(position) = &mut self.position else {
            for group in &mut self.groups {
                if !group.has(types, &self.closure, &mut self.trace, 0)? {
                    return Ok(false);
                }
            }
            self.position = Some(vec![0; self.groups.len()]);
            return Ok(true);
        };
        for (group, index) in self.groups.iter_mut().zip(position).rev() {
            *index += 1;
            if group.has(types, &self.closure, &mut self.trace, *index)? {
                return Ok(true);
            }
            *index = 0;
        }
        Ok(false)
    }
}

impl Group {
    fn new(types: &mut Types, all: &[Constraint], members: Vec<usize>, given: u32) -> Group {
        let constraints: Vec<Constraint> = members.iter().map(|&member| all[member]).collect();
        let search = Search::new(State::new(types, &constraints, given), 0);
        Group { members, constraints, search, found: Vec::new(), seen: FxHashSet::default() }
    }

    /// Searches on until there is a unifier at `index`, or no more.
    fn has(
        &mut self,
        types: &mut Types,
        closure: &FiniteClosure,
        trace: &mut Trace,
        index: usize,
    ) -> Result<bool, Exhausted> {
        while self.found.len() <= index {
            let Some(leaf) = self.search.next(types, closure, trace)? else { return Ok(false) };
            let unifier = read(types, &leaf);
            let printed = Unifier { simple: Vec::new(), ..unifier.clone() };
            if !self.seen.contains(&printed) && verify(types, closure, &self.constraints, &leaf)? {
                self.seen.insert(printed);
                self.found.push(unifier);
            }
        }
        Ok(true)
    }
}

/// The innermost goal on which a refuted pair fails, where plain subtyping refuted it in one go.
fn root_cause(types: &mut Types, state: &State, pair: Pair) -> Pair {
    let pair = pair.map(|side| export(types, state, side));
    if pair.relation != Relation::Subtype || !types.is_proper(pair.left) || !types.is_proper(pair.right) {
        return pair;
    }
    let (_, steps) = types.derive(pair.left, pair.right);
    let failed = steps.iter().rfind(|step| step.outcome == Outcome::Fails && step.sup != TypeId::NULL);
    failed.map_or(pair, |step| Relation::Subtype.of(step.sub, step.sup))
}

/// The indices of the constraints, in groups that share no unknown.
fn link(types: &Types, constraints: &[Constraint]) -> Vec<Vec<usize>> {
    let mut groups: Vec<(FxHashSet<UnknownId>, Vec<usize>)> = Vec::new();
    for (index, constraint) in constraints.iter().enumerate() {
        let own = [constraint.sub, constraint.sup].map(|side| unknowns_in(types, side)).concat();
        let (mut unknowns, mut members) = (FxHashSet::from_iter(own.iter().copied()), vec![index]);
        for (more, others) in groups.extract_if(.., |(theirs, _)| own.iter().any(|one| theirs.contains(one))) {
            unknowns.extend(more);
            members.extend(others);
        }
        members.sort_unstable();
        groups.push((unknowns, members));
    }
    groups.into_iter().map(|(_, members)| members).collect()
}

//! What a [`Solver`] has been told, for those who want to watch it work.
//!
//! Invariant: the journal is undone with the solver, so it holds only constraints that are in force.

use super::{Formula, Snapshot, Solver, Type, TypeId, Types, UnknownId};

/// `sub <: sup`, as it was given to the solver.
#[derive(Clone, Copy, Debug)]
pub struct Requirement<O> {
    pub sub: TypeId,
    pub sup: TypeId,
    pub origin: O,
}

/// A disjunction that the solver met.
#[derive(Clone, Debug)]
pub struct Fork<O> {
    pub alternatives: Vec<Formula>,
    pub taken: Option<usize>,
    pub origin: O,
}

impl<O: Copy> Solver<O> {
    pub fn keep_journal(&mut self) {
        self.journal.get_or_insert_default();
    }

    /// A copy that keeps the bounds and values, but no journal.
    pub fn without_journal(&self) -> Self {
        let mut copy = self.clone();
        copy.journal = None;
        copy
    }

    pub fn requirements_since(&self, start: Snapshot) -> &[Requirement<O>] {
        self.journal.as_ref().and_then(|journal| journal.get(start.requirements..)).unwrap_or_default()
    }

    /// The first `count` unknowns that were made after `start`, as far as they still exist.
    pub fn unknowns_since(&self, start: Snapshot, count: usize) -> Vec<UnknownId> {
        (start.unknowns..self.unknowns.len()).take(count).map(|index| UnknownId(index as u32)).collect()
    }

    /// The disjunctions since `start` that bound one of `unknowns`.
    pub fn forks_since(&self, start: Snapshot, unknowns: &[UnknownId]) -> Vec<Fork<O>> {
        let is_about = |formula: &Formula| formula.has_bound(&|bound| unknowns.contains(&bound.unknown));
        let met = self.disjunctions.iter().skip(start.disjunctions).filter(|one| one.alternatives.iter().any(is_about));
        let forks = met.map(|one| Fork {
            alternatives: one.alternatives.clone(),
            taken: one.is_decided.then_some(one.taken),
            origin: one.origin,
        });
        forks.collect()
    }

    pub(super) fn note(&mut self, requirement: Requirement<O>) {
        if let Some(journal) = &mut self.journal {
            journal.push(requirement);
        }
    }
}

impl Types {
    /// Adds the unknowns in `ty`, solved or not, to `found`; also those in the wildcards of its captures.
    pub fn collect_unknowns(&self, ty: TypeId, found: &mut Vec<UnknownId>) {
        match self.kind(ty) {
            _ if self.is_proper(ty) => {}
            Type::Unknown(unknown) if found.contains(&unknown) => {}
            Type::Unknown(unknown) => found.push(unknown),
            Type::Var(var) => {
                self.var_def(var).source.into_iter().for_each(|(wildcard, _)| self.collect_unknowns(wildcard, found));
            }
            _ => self.components(ty).into_iter().for_each(|component| self.collect_unknowns(component, found)),
        }
    }

    /// `ty` with a stand-in for each unknown, to show it after the solver has moved on.
    pub fn replace_unknowns(&mut self, ty: TypeId, stand_in: &impl Fn(UnknownId) -> TypeId) -> TypeId {
        match self.kind(ty) {
            _ if self.is_proper(ty) => ty,
            Type::Unknown(unknown) => stand_in(unknown),
            Type::Var(var) => {
                let Some((wildcard, param)) = self.var_def(var).source else { return ty };
                let wildcard = self.replace_unknowns(wildcard, stand_in);
                let twin = self.capture_var(wildcard, param, false);
                if let Type::Wildcard { lower, .. } = self.kind(wildcard) {
                    let upper = self.unrolled_upper(wildcard);
                    self.set_bounds(twin, upper, lower);
                }
                self.var(twin)
            }
            _ => self.map_components(ty, |types, component| types.replace_unknowns(component, stand_in)),
        }
    }
}

//! Chooses values for unknowns (§3.2.5).
//!
//! An unknown takes the union of its lower bounds, first of those without unknowns. With none it takes
//! its upper bound if that is a proper type, and otherwise `null`. Disjuncts are tried in source
//! order, and the paper's capture step comes last. Each choice is reduced against all bounds at once.

use super::{Conflict, Side, Solver, System, Type, TypeId, TypeList, Types, UnknownId, java};

/// What may serve when the bounds name no type that fits.
#[derive(Clone, Copy, PartialEq)]
enum LastResort {
    Null,
    Capture,
}

type Attempt<O> = Result<(), Conflict<O>>;

type Values<'a> = dyn Fn(UnknownId) -> Option<TypeId> + 'a;

impl<O: Copy + PartialEq> Solver<O> {
    /// Gives every unknown of `problem` a value. After an error nothing has changed.
    pub fn solve(&mut self, types: &mut Types, problem: &[UnknownId]) -> Attempt<O> {
        self.solve_with(types, problem, problem, [LastResort::Null, LastResort::Capture])
    }

    /// Gives values to `wanted` and to what they depend on, so that a lambda's body can be checked.
    /// A parameter of type `null` would have no members, so here the capture step comes first.
    pub fn solve_some(&mut self, types: &mut Types, wanted: &[UnknownId], problem: &[UnknownId]) -> Attempt<O> {
        self.solve_with(types, wanted, problem, [LastResort::Capture, LastResort::Null])
    }

    /// Whether some disjunct of `problem` is free of contradictions. Changes nothing.
    pub fn check_satisfiable(&mut self, types: &mut Types, problem: &[UnknownId]) -> Attempt<O> {
        if self.disjunctions.is_empty() {
            return Ok(());
        }
        let snapshot = self.snapshot();
        let attempt = self.search(types, &[], problem, LastResort::Null);
        self.roll_back(snapshot);
        attempt
    }

    /// Gives an unknown this value, or else changes nothing.
    pub(super) fn try_value(&mut self, types: &mut Types, unknown: UnknownId, value: TypeId) -> Attempt<O> {
        self.undo_on_error(|solver| {
            let count = solver.disjunctions.len();
            solver.assign(types, unknown, value)?;
            // A value is never taken back, so it must not leave behind a disjunction that is already dead.
            (count..solver.disjunctions.len()).try_for_each(|index| solver.check_viable(types, index))
        })
    }

    pub(super) fn proper_bounds(&mut self, types: &mut Types, unknown: UnknownId, side: Side) -> TypeList {
        let mut proper = TypeList::new();
        for index in 0..self.bounds(unknown, side).len() {
            let bound = self.apply(types, self.bounds(unknown, side)[index].ty);
            if types.is_proper(bound) && (side, bound) != (Side::Lower, TypeId::NULL) {
                proper.push(bound);
            }
        }
        proper
    }

    /// One of `lowers` that is an upper bound too. It is the answer, in the spelling that the programmer used.
    pub(super) fn exact_bound(&mut self, types: &mut Types, unknown: UnknownId, lowers: &[TypeId]) -> Option<TypeId> {
        let uppers = self.proper_bounds(types, unknown, Side::Upper);
        let mut exact =
            lowers.iter().copied().filter(|lower| uppers.contains(lower) && !lowers.contains(&TypeId::ERROR));
        let first = exact.next()?;
        // A raw type and an instantiation can both be on both sides, but only one by an equality.
        let origin = |ty, side| self.bounds(unknown, side).iter().find(|fact| fact.ty == ty).map(|fact| fact.origin);
        let is_equated = |&ty: &TypeId| origin(ty, Side::Lower).is_some_and(|it| origin(ty, Side::Upper) == Some(it));
        Some(exact.find(is_equated).filter(|_| !is_equated(&first)).unwrap_or(first))
    }

    /// `ty` with `value` for some more unknowns, if that leaves it proper.
    pub(super) fn with_values(&mut self, types: &mut Types, ty: TypeId, value: &Values<'_>) -> Option<TypeId> {
        fn replace(types: &mut Types, ty: TypeId, value: &Values<'_>) -> TypeId {
            match types.kind(ty) {
                Type::Unknown(unknown) => value(unknown).unwrap_or(ty),
                _ => types.map_components(ty, |types, component| replace(types, component, value)),
            }
        }
        let ty = self.apply(types, ty);
        Some(replace(types, ty, value)).filter(|&ty| types.is_proper(ty))
    }

    fn solve_with(
        &mut self,
        types: &mut Types,
        wanted: &[UnknownId],
        problem: &[UnknownId],
        resorts: [LastResort; 2],
    ) -> Attempt<O> {
        let mut attempt = |resort| self.undo_on_error(|solver| solver.search(types, wanted, problem, resort));
        attempt(resorts[0]).or_else(|conflict| attempt(resorts[1]).map_err(|_| conflict))
    }

    fn undo_on_error(&mut self, work: impl FnOnce(&mut Self) -> Attempt<O>) -> Attempt<O> {
        let snapshot = self.snapshot();
        work(self).inspect_err(|_| self.roll_back(snapshot))
    }

    /// Walks the disjuncts depth first. A disjunction with no alternative left ends a branch at once,
    /// so that a failure does not try every combination of unrelated choices.
    fn search(
        &mut self,
        types: &mut Types,
        wanted: &[UnknownId],
        problem: &[UnknownId],
        resort: LastResort,
    ) -> Attempt<O> {
        let waiting = self.waiting(problem, 0);
        for &index in waiting.iter().skip(1) {
            self.check_viable(types, index)?;
        }
        self.descend(types, &waiting, (wanted, problem), resort)
    }

    fn descend(
        &mut self,
        types: &mut Types,
        waiting: &[usize],
        (wanted, problem): (&[UnknownId], &[UnknownId]),
        resort: LastResort,
    ) -> Attempt<O> {
        let Some((&index, rest)) = waiting.split_first() else {
            let count = self.disjunctions.len();
            for &unknown in wanted {
                // Where Java finds no value, the paper may, and otherwise names the conflict.
                if types.system != System::Java || !java::resolve(self, types, unknown) {
                    Choice { solver: self, types, resort, visiting: Vec::new() }.resolve(unknown)?;
                }
                if self.disjunctions.len() > count {
                    return self.descend(types, &self.waiting(problem, count), (wanted, problem), resort);
                }
            }
            return Ok(());
        };
        let mut first_conflict = None;
        for alternative in 0..self.disjunctions[index].alternatives.len() {
            let count = self.disjunctions.len();
            let attempt = self.undo_on_error(|solver| {
                solver.decide(types, index, alternative)?;
                let next = [rest, &solver.waiting(problem, count)].concat();
                types
                    .nested(|types| solver.descend(types, &next, (wanted, problem), resort))
                    .unwrap_or(Err(solver.disjunctions[index].blame))
            });
            match attempt {
                Ok(()) => return Ok(()),
                Err(conflict) => first_conflict = first_conflict.or(Some(conflict)),
            }
            // If a later disjunction is dead whatever is chosen here, no other alternative helps.
            rest.iter().try_for_each(|&later| self.check_viable(types, later))?;
        }
        Err(first_conflict.unwrap_or(self.disjunctions[index].blame))
    }

    /// The undecided disjunctions from `start` on that bound an unknown of `problem`.
    fn waiting(&self, problem: &[UnknownId], start: usize) -> Vec<usize> {
        let is_ours = |index: &usize| {
            let disjunction = &self.disjunctions[*index];
            !disjunction.is_decided
                && disjunction.alternatives.iter().any(|one| one.has_bound(&|bound| problem.contains(&bound.unknown)))
        };
        (start..self.disjunctions.len()).filter(is_ours).collect()
    }

    fn check_viable(&mut self, types: &mut Types, index: usize) -> Attempt<O> {
        let mut first_conflict = None;
        for alternative in 0..self.disjunctions[index].alternatives.len() {
            let snapshot = self.snapshot();
            let attempt = self.decide(types, index, alternative);
            self.roll_back(snapshot);
            match attempt {
                Ok(()) => return Ok(()),
                Err(conflict) => first_conflict = first_conflict.or(Some(conflict)),
            }
        }
        Err(first_conflict.unwrap_or(self.disjunctions[index].blame))
    }
}

/// The search for values within one disjunct.
struct Choice<'a, O> {
    solver: &'a mut Solver<O>,
    types: &'a mut Types,
    resort: LastResort,
    /// Unknowns that wait for the one being resolved.
    visiting: Vec<UnknownId>,
}

/// The candidates already refused for one unknown.
struct Tried<O> {
    candidates: TypeList,
    conflict: Option<Conflict<O>>,
}

impl<O: Copy + PartialEq> Choice<'_, O> {
    fn resolve(&mut self, unknown: UnknownId) -> Attempt<O> {
        if self.solver.value(unknown).is_some() || self.visiting.contains(&unknown) {
            return Ok(());
        }
        let mut tried = Tried { candidates: TypeList::new(), conflict: None };
        self.visiting.push(unknown);
        let is_solved = self.try_lower_bounds(unknown, &mut tried)?
            || self.try_upper_bounds(unknown, &mut tried)?
            || self.try_last_resort(unknown, &mut tried);
        self.visiting.pop();
        if is_solved {
            Ok(())
        } else {
            Err(tried.conflict.unwrap_or(Conflict::NoChoice { param: self.solver.param(unknown) }))
        }
    }

    fn try_lower_bounds(&mut self, unknown: UnknownId, tried: &mut Tried<O>) -> Result<bool, Conflict<O>> {
        for only_informed in [true, false] {
            if self.try_union_early(unknown, tried) {
                return Ok(true);
            }
            self.resolve_dependencies(unknown, Side::Lower, only_informed)?;
        }
        Ok(self.try_union(unknown, tried))
    }

    /// Takes the union of the proper lower bounds only if the others then fit in one way. A choice left
    /// open here could be spoiled by the values that their unknowns get.
    fn try_union_early(&mut self, unknown: UnknownId, tried: &mut Tried<O>) -> bool {
        let (snapshot, count) = (self.solver.snapshot(), self.solver.disjunctions.len());
        if !self.try_union(unknown, tried) {
            return false;
        }
        let is_settled = self.solver.disjunctions.len() == count;
        if !is_settled {
            self.solver.roll_back(snapshot);
            tried.candidates.pop();
        }
        is_settled
    }

    fn try_upper_bounds(&mut self, unknown: UnknownId, tried: &mut Tried<O>) -> Result<bool, Conflict<O>> {
        self.resolve_dependencies(unknown, Side::Upper, true)?;
        let preferred = self.solver.unknowns[unknown.0 as usize].preferred;
        if self.try_union(unknown, tried) || preferred.is_some_and(|ty| self.attempt(unknown, ty, tried)) {
            return Ok(true);
        }
        let upper = self.proper_meet(unknown);
        if upper != TypeId::OBJECT && self.attempt(unknown, upper, tried) {
            return Ok(true);
        }
        self.resolve_dependencies(unknown, Side::Upper, false)?;
        let upper = self.proper_meet(unknown);
        Ok(self.try_union(unknown, tried) || self.attempt(unknown, upper, tried))
    }

    fn try_last_resort(&mut self, unknown: UnknownId, tried: &mut Tried<O>) -> bool {
        let candidate = match self.resort {
            LastResort::Null => Some(TypeId::NULL),
            LastResort::Capture => self.capture(unknown),
        };
        candidate.is_some_and(|candidate| self.attempt(unknown, candidate, tried))
    }

    fn try_union(&mut self, unknown: UnknownId, tried: &mut Tried<O>) -> bool {
        let lowers = self.solver.proper_bounds(self.types, unknown, Side::Lower);
        if lowers.is_empty() {
            return false;
        }
        let candidate = self
            .solver
            .exact_bound(self.types, unknown, &lowers)
            .unwrap_or_else(|| self.types.least_upper_bound(&lowers));
        self.attempt(unknown, candidate, tried)
    }

    fn attempt(&mut self, unknown: UnknownId, candidate: TypeId, tried: &mut Tried<O>) -> bool {
        if tried.candidates.contains(&candidate) {
            return false;
        }
        tried.candidates.push(candidate);
        let attempt = self.solver.try_value(self.types, unknown, candidate);
        tried.conflict = tried.conflict.or(attempt.err());
        attempt.is_ok()
    }

    /// Resolves the unknowns in the bounds on one side; with `only_informed`, those that have a proper lower bound.
    fn resolve_dependencies(&mut self, unknown: UnknownId, side: Side, only_informed: bool) -> Attempt<O> {
        for index in 0..self.solver.bounds(unknown, side).len() {
            let bound = self.solver.bounds(unknown, side)[index].ty;
            for other in self.solver.unsolved_in(self.types, bound) {
                if !self.types.spend() {
                    return Err(Conflict::NoChoice { param: self.solver.param(unknown) });
                }
                if !only_informed || !self.solver.proper_bounds(self.types, other, Side::Lower).is_empty() {
                    // One that fails now may succeed once this unknown has its value.
                    let (snapshot, depth) = (self.solver.snapshot(), self.visiting.len());
                    if self.resolve(other).is_err() {
                        self.solver.roll_back(snapshot);
                        self.visiting.truncate(depth);
                    }
                }
            }
        }
        Ok(())
    }

    fn proper_meet(&mut self, unknown: UnknownId) -> TypeId {
        let uppers = self.solver.proper_bounds(self.types, unknown, Side::Upper);
        self.types.meet(&uppers)
    }

    /// The paper's last step: a fresh variable with the unknown's bounds, if it is well-formed.
    fn capture(&mut self, unknown: UnknownId) -> Option<TypeId> {
        let (lowers, upper) = (self.solver.proper_bounds(self.types, unknown, Side::Lower), self.proper_meet(unknown));
        let lower = self.types.least_upper_bound(&lowers);
        let wildcard = self.types.wildcard(upper, lower);
        let var = self.types.capture_var(wildcard, self.solver.param(unknown), false);
        let fresh = self.types.var(var);
        let [lowers, uppers] = [Side::Lower, Side::Upper].map(|side| {
            let bounds: TypeList = self.solver.bounds(unknown, side).iter().map(|fact| fact.ty).collect();
            let closed = bounds
                .into_iter()
                .filter_map(|bound| self.solver.with_values(self.types, bound, &|it| (it == unknown).then_some(fresh)));
            closed.filter(|&bound| bound != fresh).collect::<TypeList>()
        });
        let (upper, lower) = (self.types.intersection(uppers), self.types.union(lowers));
        self.types.set_bounds(var, upper, lower);
        self.types.join_lower_bounds([var].into_iter());
        self.types.has_ordered_bounds(var).then_some(fresh)
    }
}

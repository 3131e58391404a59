//! Java's order of choosing values (JLS §18.4).
//!
//! An unknown waits for all that its bounds mention. Those that wait for each other are chosen together: by their
//! lower bounds, then as unchecked exceptions, then by their upper bounds, and at last as fresh variables.

use super::lub;
use crate::calculus::{Side, Solver, Type, TypeId, TypeList, Types, UnknownId};
use rustc_hash::FxHashMap;

/// Gives `unknown` a value, if Java finds one. If not, nothing has changed.
pub(in crate::calculus) fn resolve<O: Copy + PartialEq>(
    solver: &mut Solver<O>,
    types: &mut Types,
    unknown: UnknownId,
) -> bool {
    let snapshot = solver.snapshot();
    let is_solved =
        Resolution { solver, types, places: FxHashMap::default(), waiting: Vec::new() }.visit(unknown).is_some();
    if !is_solved {
        solver.roll_back(snapshot);
    }
    is_solved
}

/// Finds the groups that wait for each other, by Tarjan's algorithm.
struct Resolution<'a, O> {
    solver: &'a mut Solver<O>,
    types: &'a mut Types,
    /// Where each unknown stands in `waiting`, until it has a value.
    places: FxHashMap<UnknownId, usize>,
    waiting: Vec<UnknownId>,
}

/// The place of an unknown that waits for nothing any more.
const SOLVED: usize = usize::MAX;

#[derive(Clone, Copy)]
enum Step {
    Equal,
    Lower,
    Thrown,
    Upper,
}

impl<O: Copy + PartialEq> Resolution<'_, O> {
    /// The first place in `waiting` that `unknown` waits for. Nothing if a group has no solution.
    fn visit(&mut self, unknown: UnknownId) -> Option<usize> {
        if self.solver.value(unknown).is_some() {
            return Some(SOLVED);
        }
        if let Some(&place) = self.places.get(&unknown) {
            return Some(place);
        }
        // Where Java has `T`, a lower-bounded `S super T` must not wait for the arguments that `T` would decide.
        let is_lower_bounded = self.types.lower(self.solver.param(unknown)) != TypeId::NULL;
        if self.take(if is_lower_bounded { Step::Lower } else { Step::Equal }, &[unknown]) {
            return Some(SOLVED);
        }
        let (place, mut first) = (self.waiting.len(), SOLVED);
        self.places.insert(unknown, place);
        self.waiting.push(unknown);
        for bound in [Side::Lower, Side::Upper].map(|side| self.bounds(unknown, side)).concat() {
            for other in self.solver.unsolved_in(self.types, bound) {
                first = first.min(self.types.spend().then(|| self.visit(other))??);
            }
        }
        if first < place {
            return Some(first);
        }
        let group = self.waiting.split_off(place);
        self.solve_group(group).then_some(SOLVED)
    }

    fn solve_group(&mut self, mut group: Vec<UnknownId>) -> bool {
        loop {
            group.retain(|&unknown| self.solver.value(unknown).is_none());
            if group.is_empty() {
                return true;
            }
            if ![Step::Equal, Step::Lower, Step::Thrown, Step::Upper].into_iter().any(|step| self.take(step, &group)) {
                return self.make_variables(&group);
            }
        }
    }

    /// Whether any unknown got a value. All candidates are found first, so that no choice colours another.
    fn take(&mut self, step: Step, group: &[UnknownId]) -> bool {
        let candidates: Vec<_> = group.iter().filter_map(|&it| Some((it, self.candidate(step, it)?))).collect();
        let fitting =
            candidates.into_iter().filter(|&(it, value)| self.solver.try_value(self.types, it, value).is_ok());
        fitting.count() > 0
    }

    fn candidate(&mut self, step: Step, unknown: UnknownId) -> Option<TypeId> {
        let lowers = self.solver.proper_bounds(self.types, unknown, Side::Lower);
        match step {
            Step::Equal | Step::Lower if lowers.is_empty() => None,
            Step::Equal => self.solver.exact_bound(self.types, unknown, &lowers),
            Step::Lower => {
                Some(self.solver.exact_bound(self.types, unknown, &lowers).unwrap_or_else(|| lub(self.types, &lowers)))
            }
            Step::Thrown => self.solver.unknowns[unknown.0 as usize].preferred,
            Step::Upper => {
                let uppers = self.solver.proper_bounds(self.types, unknown, Side::Upper);
                // The solver does not keep `Object` as a bound, which a variable may stand for too.
                let declared = self.types.upper(self.solver.param(unknown));
                let is_unbounded = declared == TypeId::OBJECT || matches!(self.types.kind(declared), Type::Var(_));
                (is_unbounded || !uppers.is_empty()).then(|| glb(self.types, &uppers))
            }
        }
    }

    /// Gives each unknown a fresh variable with its bounds, and one variable to those that are equal.
    fn make_variables(&mut self, group: &[UnknownId]) -> bool {
        let (mut values, mut fresh) = (FxHashMap::default(), Vec::new());
        for &unknown in group {
            let lowers = self.bounds(unknown, Side::Lower);
            let twin = self.bounds(unknown, Side::Upper).into_iter().find_map(|upper| match self.types.kind(upper) {
                Type::Unknown(other) if lowers.contains(&upper) => values.get(&other).copied(),
                _ => None,
            });
            let value = twin.unwrap_or_else(|| {
                let var = self.types.capture_var(TypeId::UNBOUNDED, self.solver.param(unknown), false);
                fresh.push((unknown, var));
                self.types.var(var)
            });
            values.insert(unknown, value);
        }
        for &(unknown, var) in &fresh {
            let (mut uppers, itself) = (TypeList::new(), self.types.var(var));
            let equals = group.iter().filter(|other| values[other] == values[&unknown]);
            for bound in equals.flat_map(|&it| self.bounds(it, Side::Upper)).collect::<Vec<_>>() {
                let Some(closed) = self.solver.with_values(self.types, bound, &|it| values.get(&it).copied()) else {
                    return false;
                };
                uppers.extend((closed != itself).then_some(closed));
            }
            let upper = self.types.intersection(uppers);
            self.types.set_bounds(var, upper, TypeId::NULL);
        }
        !fresh.iter().any(|&(_, var)| self.types.is_bounded_by_itself(var, Side::Upper))
            && group.iter().all(|&it| self.solver.try_value(self.types, it, values[&it]).is_ok())
    }

    fn bounds(&self, unknown: UnknownId, side: Side) -> Vec<TypeId> {
        self.solver.bounds(unknown, side).iter().map(|fact| fact.ty).collect()
    }
}

/// The meet, except that a Java type has one class: of several, each capture gives way to its lower bound.
fn glb(types: &mut Types, uppers: &[TypeId]) -> TypeId {
    let meet = types.meet(uppers);
    let parts = types.conjuncts(meet);
    let is_interface = |part: TypeId| types.class_of(part).is_some_and(|class| types.class_def(class).is_interface);
    if parts.iter().filter(|&&part| !is_interface(part)).count() < 2 {
        return meet;
    }
    let lowered = parts.iter().map(|&part| match types.kind(part) {
        Type::Var(var) if types.var_def(var).source.is_some() && types.lower(var) != TypeId::NULL => types.lower(var),
        _ => part,
    });
    let lowered: TypeList = lowered.collect();
    if lowered == parts { meet } else { types.nested(|types| glb(types, &lowered)).unwrap_or(meet) }
}

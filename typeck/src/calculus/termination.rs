//! The conditions under which subtyping ends (§3.1.7).

use super::{ClassId, Side, Type, TypeId, Types, VarId};
use rustc_hash::FxHashSet;

/// A parameter of a class, by position.
type Slot = (ClassId, usize);

/// Some supertype passes a parameter on to `to`, inside the type `within`.
struct Flow {
    to: Slot,
    /// The parameter is wrapped in a larger type on the way.
    grows: bool,
    within: TypeId,
}

impl Types {
    /// Whether following bounds on one side, through unions and intersections, leads back to `var`.
    pub fn is_bounded_by_itself(&self, var: VarId, side: Side) -> bool {
        let bound = |var| if side == Side::Upper { self.upper(var) } else { self.lower(var) };
        self.reaches(bound(var), var, |ty| match self.kind(ty) {
            Type::Var(other) => vec![bound(other)],
            Type::Intersection(parts) | Type::Union(parts) => self.slice(parts).to_vec(),
            _ => Vec::new(),
        })
    }

    /// Whether `var` is reachable from its lower bound, which the join-based system forbids (thesis §5.1.2).
    pub fn is_reachable_from_lower_bound(&self, var: VarId) -> bool {
        self.reaches(self.lower(var), var, |ty| match self.kind(ty) {
            Type::Var(other) => vec![self.upper(other), self.lower(other)],
            _ => self.components(ty).to_vec(),
        })
    }

    /// Whether the class is among its own supertypes.
    pub fn inherits_from_itself(&self, class: ClassId) -> bool {
        let parents = |class| self.class_def(class).supertypes.iter().filter_map(|&ty| self.class_of(ty));
        let mut seen = FxHashSet::default();
        let mut unseen: Vec<ClassId> = parents(class).collect();
        while let Some(next) = unseen.pop() {
            if seen.insert(next) {
                unseen.extend(parents(next));
            }
        }
        seen.contains(&class)
    }

    /// A part of the class's supertypes through which one of its parameters returns to itself inside
    /// a larger type: expansive inheritance, in the sense of Kennedy and Pierce.
    pub fn expansive_part(&self, class: ClassId) -> Option<TypeId> {
        (0..self.class_def(class).params.len()).find_map(|index| {
            let slot = (class, index);
            self.flows(slot).into_iter().find(|flow| flow.grows && self.flows_to(flow.to, slot)).map(|flow| flow.within)
        })
    }

    fn reaches(&self, start: TypeId, var: VarId, next: impl Fn(TypeId) -> Vec<TypeId>) -> bool {
        let mut seen = FxHashSet::default();
        let mut unseen = vec![start];
        while let Some(ty) = unseen.pop() {
            if self.kind(ty) == Type::Var(var) {
                return true;
            }
            if self.summary(ty).has_var && seen.insert(ty) {
                unseen.extend(next(ty));
            }
        }
        false
    }

    fn flows_to(&self, start: Slot, end: Slot) -> bool {
        let mut seen = FxHashSet::default();
        let mut unseen = vec![start];
        while let Some(slot) = unseen.pop() {
            if seen.insert(slot) {
                unseen.extend(self.flows(slot).iter().map(|flow| flow.to));
            }
        }
        seen.contains(&end)
    }

    fn flows(&self, (class, index): Slot) -> Vec<Flow> {
        let def = self.class_def(class);
        let param = def.params[index];
        let is_param = |ty: TypeId| self.kind(ty) == Type::Var(param);
        let has_param = |ty: TypeId| self.mentions(ty, &|var| var == param);
        let mut flows = Vec::new();
        let mut unseen = def.supertypes.to_vec();
        while let Some(within) = unseen.pop() {
            let components = self.components(within);
            for (position, &arg) in components.iter().enumerate().filter(|&(_, &arg)| has_param(arg)) {
                if let Type::Class(target, _) = self.kind(within) {
                    let is_bare_bound = self.is_wildcard(arg)
                        && self.components(arg).iter().all(|&bound| is_param(bound) || !has_param(bound));
                    flows.push(Flow { to: (target, position), grows: !is_param(arg) && !is_bare_bound, within });
                }
                unseen.push(arg);
            }
        }
        flows
    }
}

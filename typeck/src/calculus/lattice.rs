//! Shortest spellings of unions and intersections (§3.2.2), and the upper bound that each system takes.

use super::{System, Type, TypeId, TypeList, Types, VarId};

impl Types {
    /// The least type above all of `types`: their union, or in a system without unions what stands in for it.
    pub fn least_upper_bound(&mut self, types: &[TypeId]) -> TypeId {
        match self.system {
            // Java 5's own `lub` is no upper bound at times, so only its own inference uses it.
            System::Union | System::Java5 => self.least_union(types),
            System::Join => self.join_all(types),
            System::Java => super::java::lub(self, types),
        }
    }

    /// The union without members that lie below another.
    pub fn least_union(&mut self, members: &[TypeId]) -> TypeId {
        let flat = self.union(members.iter().copied());
        let kept = self.prune(self.disjuncts(flat), |types, member, other| types.is_subtype(member, other));
        self.union(kept)
    }

    /// The intersection without parts that lie above another. Classes come before interfaces.
    pub fn meet(&mut self, parts: &[TypeId]) -> TypeId {
        let flat = self.intersection(parts.iter().copied());
        let mut kept = self.prune(self.conjuncts(flat), |types, part, other| {
            // Subtyping is not defined on a type with unbound wildcard references.
            let is_closed = types.summary(part).free_refs + types.summary(other).free_refs == 0;
            if is_closed { types.is_subtype(other, part) } else { types.is_nominally_below(other, part) }
        });
        kept.sort_by_key(|&part| self.class_of(part).is_some_and(|class| self.class_def(class).is_interface));
        self.intersection(kept)
    }

    /// [`Types::meet`] by class names alone, for use while the bounds of a variable are still being set.
    pub(super) fn nominal_meet(&mut self, a: TypeId, b: TypeId) -> TypeId {
        if b == TypeId::OBJECT {
            return a;
        }
        let flat = self.intersection([a, b]);
        let kept = self.prune(self.conjuncts(flat), |types, part, other| types.is_nominally_below(other, part));
        self.intersection(kept)
    }

    /// In the join-based system a capture variable's lower bounds are joined (thesis §5.1.3).
    pub(super) fn join_lower_bounds(&mut self, vars: impl Iterator<Item = VarId>) {
        if self.system != System::Join {
            return;
        }
        for var in vars {
            if let Type::Union(members) = self.kind(self.lower(var))
                && self.is_proper(self.lower(var))
            {
                let joined = self.join_all(&self.list(members));
                self.set_bounds(var, self.upper(var), joined);
            }
        }
    }

    fn is_nominally_below(&mut self, sub: TypeId, sup: TypeId) -> bool {
        match (self.class_of(sub), self.class_of(sup)) {
            _ if sup == TypeId::OBJECT => true,
            (Some(class), Some(ancestor)) => self.args(sup).is_empty() && self.is_subclass(class, ancestor),
            _ => false,
        }
    }

    /// Drops each item that another makes redundant. Of two that are equivalent the first stays.
    fn prune(&mut self, items: TypeList, is_redundant: impl Fn(&mut Types, TypeId, TypeId) -> bool) -> TypeList {
        let mut kept = TypeList::new();
        for item in items {
            if !kept.iter().any(|&other| is_redundant(self, item, other)) {
                kept.retain(|other| !is_redundant(self, *other, item));
                kept.push(item);
            }
        }
        kept
    }
}

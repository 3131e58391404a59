//! What a run-time test proves, given that it sees classes and no type arguments.
//!
//! A `Key<String>` that is a `Stored` at all is taken for a `Stored<String>`, as in Java. A second
//! instantiation of `Key` can break that, so every type that objects are made of is checked for it.

use crate::Program;
use crate::calculus::{ClassId, Subst, Type, TypeId, TypeList};

/// A downcast that counts as checked, and that some object passes without having the type.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FalseDowncast {
    pub from: TypeId,
    /// The class that is tested for, as the object has it.
    pub actual: TypeId,
}

impl Program {
    /// Whether testing the erasure of `to`, on a value of type `from`, proves all of `to`.
    pub(crate) fn is_checked_cast(&mut self, from: TypeId, to: TypeId) -> bool {
        let from = self.boxed(from);
        if self.types.is_reifiable(to) || self.types.is_subtype(from, to) {
            return true;
        }
        match (self.types.kind(from), self.types.kind(to)) {
            (Type::Union(_), _) => self.confused_member(from, to).is_none(),
            (_, Type::Intersection(parts) | Type::Union(parts)) => {
                self.types.list(parts).into_iter().all(|part| self.is_checked_cast(from, part))
            }
            (Type::Array(from), Type::Array(to)) => self.is_checked_cast(from, to),
            // Each part may speak of another instantiation of the class, so one has to prove it all.
            (_, Type::Class(class, _)) => self.types.member_types(from).into_iter().any(|known| {
                let implied = self.implied_instantiation(class, known);
                self.types.is_subtype(implied, to)
            }),
            _ => false,
        }
    }

    /// A member of the union `from` that can pass the test for `to` without being one.
    pub(crate) fn confused_member(&mut self, from: TypeId, to: TypeId) -> Option<TypeId> {
        let Type::Union(members) = self.types.kind(from) else { return None };
        let tested = self.tested_part(to);
        let mut members = self.types.list(members).into_iter();
        members.find(|&member| self.can_overlap(member, tested) && !self.is_checked_cast(member, to))
    }

    /// A downcast that would lie about an object whose direct supertypes are `parts`.
    /// One that already lies about a single part has been reported there.
    pub(crate) fn false_downcast(&mut self, parts: &[TypeId]) -> Option<FalseDowncast> {
        if parts.len() < 2 {
            return None;
        }
        let classes: Vec<ClassId> = parts.iter().filter_map(|&part| self.types.class_of(part)).collect();
        let mut generic: Vec<ClassId> =
            classes.iter().flat_map(|&class| self.types.ancestors(class).to_vec()).collect();
        generic.retain(|&class| !self.types.class_def(class).params.is_empty());
        generic.sort();
        generic.dedup();
        for &wide in &generic {
            let all = self.instantiations_in(parts, wide);
            for &narrow in generic.iter().filter(|&&narrow| all.len() > 1 && narrow != wide) {
                let Some(&actual) = self.instantiations_in(parts, narrow).first() else { continue };
                let is_new_lie = |&from: &TypeId| {
                    self.misleads(parts, from, narrow)
                        && !parts.iter().any(|&part| self.misleads(&[part], from, narrow))
                };
                if let Some(from) = all.iter().copied().find(is_new_lie) {
                    return Some(FalseDowncast { from, actual });
                }
            }
        }
        None
    }

    /// Whether an object with the supertypes `parts` is a `from`, and is a `narrow` with other arguments than that implies.
    fn misleads(&mut self, parts: &[TypeId], from: TypeId, narrow: ClassId) -> bool {
        let (declared, Type::Class(wide, _)) = (self.types.declared_type(narrow), self.types.kind(from)) else {
            return false;
        };
        let [pattern] = self.types.instantiations(declared, wide)[..] else { return false };
        if !self.instantiations_in(parts, wide).contains(&from) {
            return false;
        }
        let own = self.instantiations_in(parts, narrow);
        let mut forced = Subst::default();
        let is_settled = self.force_arguments(pattern, from, &mut forced);
        // Once a variable has a value, `Key<X>` may match the pattern `Key<List<T>>` that it does not match now.
        if !is_settled && self.can_overlap(pattern, from) {
            return !own.is_empty() && !own.iter().any(|&one| self.types.is_subtype(one, from));
        }
        let implied = self.instantiate_with(narrow, &forced);
        !own.is_empty() && !own.iter().any(|&one| self.types.is_subtype(one, implied))
    }

    fn instantiations_in(&mut self, parts: &[TypeId], class: ClassId) -> TypeList {
        let mut all = TypeList::new();
        for found in parts.iter().flat_map(|&part| self.types.instantiations(part, class)) {
            all.extend((!all.contains(&found)).then_some(found));
        }
        all
    }

    /// The supertype of `ty` that a run-time test for it decides.
    fn tested_part(&mut self, ty: TypeId) -> TypeId {
        let kind = self.types.kind(ty);
        let mut each = |list| self.types.list(list).into_iter().map(|one| self.tested_part(one)).collect::<TypeList>();
        match kind {
            Type::Intersection(parts) => {
                let parts = each(parts);
                self.types.intersection(parts)
            }
            Type::Union(members) => {
                let members = each(members);
                self.types.union(members)
            }
            _ => self.types.erase(ty),
        }
    }

    /// What is known of the arguments of `class`, for an instance of it that also has the class type `known`.
    fn implied_instantiation(&mut self, class: ClassId, known: TypeId) -> TypeId {
        let (declared, mut forced) = (self.types.declared_type(class), Subst::default());
        if let Some(ancestor) = self.types.class_of(known)
            && let [pattern] = self.types.instantiations(declared, ancestor)[..]
        {
            self.force_arguments(pattern, known, &mut forced);
        }
        self.instantiate_with(class, &forced)
    }

    fn instantiate_with(&mut self, class: ClassId, forced: &Subst) -> TypeId {
        let params = &self.types.class_def(class).params;
        let args: TypeList = params.iter().map(|&param| forced.get(param).unwrap_or(TypeId::UNBOUNDED)).collect();
        self.types.class(class, &args)
    }

    /// Binds the variables that have only one value if `pattern` is `ty`. That leaves out those in a union or an
    /// intersection: `T | A` is `B | A` for `T = B`, and also for `T = B | A`.
    /// False if a variable of `ty` hides a place where more could be bound.
    fn force_arguments(&self, pattern: TypeId, ty: TypeId, forced: &mut Subst) -> bool {
        match (self.types.kind(pattern), self.types.kind(ty)) {
            (Type::Union(_) | Type::Intersection(_), _) => true,
            (_, Type::Wildcard { .. }) if !self.types.is_wildcard(pattern) => true,
            (Type::Var(var), _) => {
                *forced = std::mem::take(forced).with(&[var], &[ty]);
                true
            }
            (_, Type::Var(_)) => !self.types.mentions(pattern, &|_| true),
            (Type::Class(left, _), Type::Class(right, _)) if left != right => true,
            (left, right) if std::mem::discriminant(&left) == std::mem::discriminant(&right) => {
                let pairs = self.types.components(pattern).into_iter().zip(self.types.components(ty));
                pairs.filter(|&(pattern, ty)| !self.force_arguments(pattern, ty, forced)).count() == 0
            }
            _ => true,
        }
    }
}

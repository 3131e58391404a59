//! What a run-time test proves, given that it sees classes and no type arguments.
//!
//! A `Key<String>` that is a `Stored` at all is taken for a `Stored<String>`, as in Java. A second
//! instantiation of `Key` can break that, so every type that objects are made of is checked for it.

use crate::Declarations;
use crate::calculus::{ClassId, Subst, Type, TypeId, TypeList, VarId};

/// A downcast that counts as checked, and that some object passes without having the type.
#[derive(Clone, Copy, Debug)]
pub(crate) struct FalseDowncast {
    pub from: TypeId,
    /// The class that is tested for, as the object has it.
    pub actual: TypeId,
}

/// What a type says about the parameters in a pattern that it is equal to.
#[derive(Default)]
struct Forced {
    values: Vec<(VarId, TypeId)>,
    /// Another spelling of the type, or a value for a variable in it, could say more.
    is_open: bool,
}

impl Declarations {
    /// Whether testing the erasure of `to`, on a value of type `from`, proves all of `to`.
    pub(crate) fn is_checked_cast(&mut self, from: TypeId, to: TypeId) -> bool {
        let from = self.boxed(from);
        if self.types.is_reifiable(to) || self.types.is_subtype(from, to) {
            return true;
        }
        match (self.types.kind(from), self.types.kind(to)) {
            (_, Type::Class(..)) if self.repeats_declared_bounds(to) => true,
            (Type::Union(_), _) => self.confused_member(from, to).is_none(),
            (_, Type::Intersection(parts) | Type::Union(parts)) => {
                self.types.list(parts).into_iter().all(|part| self.is_checked_cast(from, part))
            }
            (Type::Array(from), Type::Array(to)) => self.is_checked_cast(from, to),
            (Type::Var(var), _) => self.is_checked_cast(self.types.upper(var), to),
            // Each part may speak of another instantiation of the class, so one has to prove it all.
            (Type::Intersection(parts), _) => {
                self.types.list(parts).into_iter().any(|part| self.is_checked_cast(part, to))
            }
            (Type::Class(..), Type::Class(class, _)) => {
                self.implied_instantiations(from, class).into_iter().any(|implied| self.types.is_subtype(implied, to))
            }
            _ => false,
        }
    }

    /// Whether the arguments are wildcards that say no more than the class's own bounds, so that all instances fit.
    fn repeats_declared_bounds(&mut self, ty: TypeId) -> bool {
        let any = self.types.map_components(ty, |_, _| TypeId::UNBOUNDED);
        self.types.has_wildcards(ty) && self.types.is_subtype(any, ty)
    }

    /// A member of the union `from` that can pass the test for `to` without being one.
    pub(crate) fn confused_member(&mut self, from: TypeId, to: TypeId) -> Option<TypeId> {
        let Type::Union(members) = self.types.kind(from) else { return None };

        let mut members = self.types.list(members).into_iter();
        members.find(|&member| self.can_pass_test(member, to) && !self.is_checked_cast(member, to))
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

    /// Whether an object with the supertypes `parts` is a `from`, and is a `narrow` with other arguments than
    /// that implies. Each argument counts alone, since a wildcard may hide the others.
    fn misleads(&mut self, parts: &[TypeId], from: TypeId, narrow: ClassId) -> bool {
        let Some(pattern) = self.types.class_of(from).and_then(|wide| self.pattern_of(narrow, wide)) else {
            return false;
        };
        let own = self.instantiations_in(parts, narrow);
        if own.is_empty() || !parts.iter().any(|&part| self.types.is_subtype(part, from)) {
            return false;
        }
        let (params, mut forced) = (self.types.class_def(narrow).params.clone(), Forced::default());
        self.force_arguments(pattern, from, &mut forced);
        !own.into_iter().any(|one| {
            let args = Subst::new(&params, &self.types.args(one));
            let agrees = |&(param, value): &(VarId, TypeId)| {
                args.get(param).is_some_and(|arg| self.types.is_equivalent(arg, value))
            };
            (!forced.is_open && forced.values.iter().all(agrees)) || self.types.is_subtype(one, from)
        })
    }

    /// The generic `ancestor` as `class` instantiates it, if it does so in one way.
    fn pattern_of(&mut self, class: ClassId, ancestor: ClassId) -> Option<TypeId> {
        let declared = self.types.declared_type(class);
        let [pattern] = self.types.instantiations(declared, ancestor)[..] else { return None };
        Some(pattern).filter(|&pattern| !self.types.args(pattern).is_empty())
    }

    fn instantiations_in(&mut self, parts: &[TypeId], class: ClassId) -> TypeList {
        let mut all = TypeList::new();
        for found in parts.iter().flat_map(|&part| self.types.instantiations(part, class)) {
            all.extend((!all.contains(&found)).then_some(found));
        }
        all
    }

    /// Whether the run-time test for `tested` can succeed on a `value`. No type argument can tell, not even
    /// that of a supertype, since a class may have several.
    pub(crate) fn can_pass_test(&mut self, value: TypeId, tested: TypeId) -> bool {
        let (values, tests) = (self.types.components(value), self.types.components(tested));
        match (self.types.kind(value), self.types.kind(tested)) {
            (Type::Union(_), _) => values.into_iter().any(|member| self.can_pass_test(member, tested)),
            (Type::Intersection(_), _) => values.into_iter().all(|part| self.can_pass_test(part, tested)),
            (Type::Var(var), _) => self.can_pass_test(self.types.upper(var), tested),
            (_, Type::Union(_)) => tests.into_iter().any(|member| self.can_pass_test(value, member)),
            (_, Type::Intersection(_)) => tests.into_iter().all(|part| self.can_pass_test(value, part)),
            (_, Type::Var(_)) => {
                let erased = self.types.erase(tested);
                self.can_pass_test(value, erased)
            }
            (Type::Array(value), Type::Array(tested)) if value.is_reference() && tested.is_reference() => {
                self.can_pass_test(value, tested)
            }
            (Type::Class(left, _) | Type::Raw(left), Type::Class(right, _) | Type::Raw(right)) => {
                self.classes_overlap(left, right)
            }
            _ => self.can_overlap(value, tested),
        }
    }

    /// Whether every `value` but null passes the run-time test for `tested`.
    pub(crate) fn always_passes_test(&mut self, value: TypeId, tested: TypeId) -> bool {
        let (values, tests) = (self.types.components(value), self.types.components(tested));
        match (self.types.kind(value), self.types.kind(tested)) {
            _ if value == tested => true,
            (Type::Class(class, _) | Type::Raw(class), Type::Class(wider, _) | Type::Raw(wider)) => {
                self.types.is_subclass(class, wider)
            }
            (Type::Union(_), _) => values.into_iter().all(|member| self.always_passes_test(member, tested)),
            (_, Type::Intersection(_)) => tests.into_iter().all(|part| self.always_passes_test(value, part)),
            (_, Type::Union(_)) => {
                tests.into_iter().any(|member| self.always_passes_test(value, member))
                    || self.types.is_subtype(value, tested)
            }
            (_, Type::Var(var)) => self.always_passes_test(value, self.types.upper(var)),
            _ => {
                let erased = self.types.erase(tested);
                self.types.is_subtype(value, erased)
            }
        }
    }

    /// What a value of type `from` is known to be once it has passed the test for `class`.
    pub(crate) fn narrowed_to(&mut self, from: TypeId, class: ClassId) -> TypeId {
        let unknown: TypeList = self.types.class_def(class).params.iter().map(|_| TypeId::UNBOUNDED).collect();
        let (any, mut known) = (self.types.class(class, &unknown), TypeList::new());
        match self.types.kind(from) {
            _ if unknown.is_empty() => {}
            Type::Union(members) => {
                let mut members = self.types.list(members);
                members.retain(|member| self.can_pass_test(*member, any));
                let each: TypeList = members.into_iter().map(|member| self.narrowed_to(member, class)).collect();
                known.extend((!each.is_empty()).then(|| self.types.least_upper_bound(&each)));
            }
            Type::Intersection(parts) => {
                known.extend(self.types.list(parts).into_iter().map(|part| self.narrowed_to(part, class)))
            }
            Type::Var(var) if self.types.spend() => known.push(self.narrowed_to(self.types.upper(var), class)),
            Type::Class(..) => known = self.implied_instantiations(from, class),
            _ => {}
        }
        known.push(any);
        self.types.meet(&known)
    }

    /// Those that the instantiations of the class type `from` each imply for an instance of `class`.
    fn implied_instantiations(&mut self, from: TypeId, class: ClassId) -> TypeList {
        let (known, from) = (self.types.class_of(from).unwrap_or(ClassId::OBJECT), self.types.capture(from));
        let mut all = TypeList::new();
        for &shared in self.types.ancestors(known).iter() {
            let Some(pattern) = self.pattern_of(class, shared) else { continue };
            for view in self.types.instantiations(from, shared) {
                all.push(self.implied_instantiation(class, pattern, view));
            }
        }
        all
    }

    /// What is known of the arguments of `class`, for an instance whose supertype `pattern` is `view`.
    fn implied_instantiation(&mut self, class: ClassId, pattern: TypeId, view: TypeId) -> TypeId {
        let mut forced = Forced::default();
        self.force_arguments(pattern, view, &mut forced);
        let value = |param: &VarId| {
            forced.values.iter().find(|(other, _)| other == param).map_or(TypeId::UNBOUNDED, |&(_, value)| value)
        };
        let args: TypeList = self.types.class_def(class).params.iter().map(value).collect();
        self.types.class(class, &args)
    }

    /// Finds the parameters that have only one value if `pattern` is `ty`. That leaves out those in a union or an
    /// intersection: `T | A` is `B | A` for `T = B`, and also for `T = B | A`.
    fn force_arguments(&mut self, pattern: TypeId, ty: TypeId, forced: &mut Forced) {
        match (self.types.kind(pattern), self.types.kind(ty)) {
            _ if !self.types.mentions(pattern, &|_| true) => {}
            (Type::Union(_) | Type::Intersection(_), _) => {}
            (Type::Var(param), _) if !self.types.is_wildcard(ty) => forced.values.push((param, ty)),
            (Type::Class(left, _), Type::Class(right, _)) if left != right => {}
            (Type::Class(..), Type::Class(..))
            | (Type::Array(_), Type::Array(_))
            | (Type::Wildcard { .. }, Type::Wildcard { .. }) => {
                // A declared bound can make different wildcards equal.
                let has_bounds = self.types.class_of(ty).is_some_and(|class| self.has_bounded_parameter(class));
                for (pattern, ty) in self.types.components(pattern).into_iter().zip(self.types.components(ty)) {
                    if !(has_bounds && self.types.is_wildcard(pattern)) {
                        self.force_arguments(pattern, ty, forced);
                    }
                }
            }
            (_, Type::Var(_)) => forced.is_open |= self.could_be_equal(pattern, ty, 0),
            (Type::Wildcard { .. }, _) | (_, Type::Union(_) | Type::Intersection(_) | Type::Wildcard { .. }) => {
                forced.is_open = true
            }
            _ => {}
        }
    }

    fn has_bounded_parameter(&self, class: ClassId) -> bool {
        let is_bounded =
            |&param: &VarId| (self.types.upper(param), self.types.lower(param)) != (TypeId::OBJECT, TypeId::NULL);
        self.types.class_def(class).params.iter().any(is_bounded)
    }
}

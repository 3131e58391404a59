//! Java's `lub`: the lowest classes that all types share, with arguments that contain those of each.
//!
//! Where the specification's result is infinite, this ends it with `?`, as javac does.

use crate::calculus::java5::{classes_above, uncaptured_supertype};
use crate::calculus::{ClassId, Type, TypeId, TypeList, Types};
use rustc_hash::FxHashMap;
use std::cmp::Reverse;

/// Wildcards nested deeper than this become `?`. Only arguments that never repeat get so far.
const MAX_NESTING: usize = 4;

pub(in crate::calculus) fn lub(types: &mut Types, parts: &[TypeId]) -> TypeId {
    match parts {
        [only] => *only,
        _ => Lub { types, merging: Vec::new() }.of(parts),
    }
}

struct Lub<'a> {
    types: &'a mut Types,
    /// The arguments whose wildcards enclose the current place, each with its class.
    merging: Vec<(ClassId, TypeList)>,
}

impl Lub<'_> {
    fn of(&mut self, parts: &[TypeId]) -> TypeId {
        let types = &mut *self.types;
        let all = types.union(parts.iter().copied());
        if let Some(&top) = parts.iter().find(|&&top| types.is_subtype(all, top)).filter(|_| all != TypeId::ERROR) {
            return top;
        }
        let mut members = types.disjuncts(all);
        members.retain(|member| *member != TypeId::NULL);
        if members.len() < 2 {
            return all;
        }
        types.java.joins += 1;
        self.shared_variable(&members).or_else(|| self.of_arrays(&members)).unwrap_or_else(|| self.of_classes(&members))
    }

    /// The lowest variable among the bounds of the first member that lies above all.
    fn shared_variable(&mut self, members: &[TypeId]) -> Option<TypeId> {
        let is_variable = |types: &Types, ty| matches!(types.kind(ty), Type::Var(_));
        let mut next = members[0];
        while self.types.spend() {
            let variable = self.types.conjuncts(next).into_iter().find(|&part| is_variable(self.types, part))?;
            if members.iter().all(|&member| self.types.is_subtype(member, variable)) {
                return Some(variable);
            }
            let Type::Var(var) = self.types.kind(variable) else { break };
            next = self.types.upper(var);
        }
        None
    }

    fn of_arrays(&mut self, members: &[TypeId]) -> Option<TypeId> {
        let mut component = |&member: &TypeId| {
            self.types.member_types(member).into_iter().find_map(|part| match self.types.kind(part) {
                Type::Array(component) if component.is_reference() => Some(component),
                _ => None,
            })
        };
        let components: TypeList = members.iter().map(&mut component).collect::<Option<_>>()?;
        let component = self.of(&components);
        Some(self.types.array(component))
    }

    fn of_classes(&mut self, members: &[TypeId]) -> TypeId {
        let mut shared = classes_above(self.types, members[0]);
        for &member in &members[1..] {
            let above = classes_above(self.types, member);
            shared.retain(|class| above.contains(class));
        }
        let mut lowest = shared.clone();
        lowest.retain(|&class| !shared.iter().any(|&other| other != class && self.types.is_subclass(other, class)));
        // The first part is the erasure, which shows in the class of an array.
        let mut depths = FxHashMap::default();
        lowest.sort_by_cached_key(|&class| {
            (self.types.class_def(class).is_interface, Reverse(depth(self.types, class, &mut depths)), class)
        });
        let parts: TypeList = lowest.into_iter().map(|class| self.containing(class, members)).collect();
        self.types.intersection(parts)
    }

    /// The instantiation of `class` above all members; raw if one of them has it raw.
    fn containing(&mut self, class: ClassId, members: &[TypeId]) -> TypeId {
        let mut arguments = |&member: &TypeId| {
            let found = uncaptured_supertype(self.types, member, class)?;
            Some(self.types.args(found)).filter(|args| !args.is_empty())
        };
        let Some(rows) = members.iter().map(&mut arguments).collect::<Option<Vec<_>>>() else {
            return self.types.raw(class);
        };
        let column = |index: usize| rows.iter().map(|row| row[index]).collect();
        let args: TypeList = (0..rows[0].len()).map(|index| self.argument(class, column(index))).collect();
        self.types.class(class, &args)
    }

    fn argument(&mut self, class: ClassId, mut column: TypeList) -> TypeId {
        if let Some(&widest) = column.iter().find(|&&wide| column.iter().all(|&arg| self.contains(wide, arg))) {
            return widest;
        }
        let uppers: TypeList = column.iter().map(|&arg| self.types.unrolled_upper(arg)).collect();
        column.sort();
        column.dedup();
        let key = (class, column);
        if self.merging.contains(&key) || self.merging.len() >= MAX_NESTING || !self.types.spend() {
            return TypeId::UNBOUNDED;
        }
        self.merging.push(key);
        let upper = self.of(&uppers);
        self.merging.pop();
        self.types.wildcard(upper, TypeId::NULL)
    }

    fn contains(&mut self, wide: TypeId, arg: TypeId) -> bool {
        let Type::Wildcard { lower, .. } = self.types.kind(wide) else {
            return !self.types.is_wildcard(arg) && self.types.is_equivalent(wide, arg);
        };
        let least = if let Type::Wildcard { lower, .. } = self.types.kind(arg) { lower } else { arg };
        let (most, upper) = (self.types.unrolled_upper(arg), self.types.unrolled_upper(wide));
        self.types.is_subtype(most, upper) && self.types.is_subtype(lower, least)
    }
}

/// The length of the longest path from `class` up to `Object`.
fn depth(types: &Types, class: ClassId, known: &mut FxHashMap<ClassId, u32>) -> u32 {
    if let Some(&depth) = known.get(&class) {
        return depth;
    }
    let parents = types.class_def(class).supertypes.iter().filter_map(|&parent| types.class_of(parent));
    let above = parents.filter(|&parent| parent != ClassId::OBJECT).map(|parent| depth(types, parent, known)).max();
    *known.entry(class).or_insert(above.unwrap_or(0) + 1)
}

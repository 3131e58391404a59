//! Whether one object could have two types, which a cast, a test and `==` all require.
//!
//! Invariant: in doubt, types overlap.

use crate::Declarations;
use crate::calculus::{ClassId, Type, TypeId};
use jl5_lang::ast::{self, Modifier};

/// Deeper than this, types are assumed to overlap. Bounds that mention each other would never end.
const MAX_DEPTH: u32 = 12;

impl Declarations {
    /// Whether one object could have both types.
    pub(crate) fn can_overlap(&mut self, a: TypeId, b: TypeId) -> bool {
        self.overlap(a, b, 0)
    }

    fn overlap(&mut self, a: TypeId, b: TypeId, depth: u32) -> bool {
        if depth > MAX_DEPTH || !self.types.spend() || self.types.is_subtype(a, b) || self.types.is_subtype(b, a) {
            return true;
        }
        match (self.types.kind(a), self.types.kind(b)) {
            (Type::Union(members), _) => {
                self.types.list(members).into_iter().any(|member| self.overlap(member, b, depth))
            }
            (Type::Intersection(parts), _) => {
                self.types.list(parts).into_iter().all(|part| self.overlap(part, b, depth))
            }
            (Type::Var(var), _) => self.overlap(self.types.upper(var), b, depth + 1),
            (_, Type::Union(_) | Type::Intersection(_) | Type::Var(_)) => self.overlap(b, a, depth),
            (Type::Array(a), Type::Array(b)) => a.is_reference() && b.is_reference() && self.overlap(a, b, depth),
            (Type::Class(left, _) | Type::Raw(left), Type::Class(right, _) | Type::Raw(right)) => {
                self.classes_overlap(left, right) && self.arguments_overlap((a, left), (b, right), depth)
            }
            _ => false,
        }
    }

    pub(super) fn classes_overlap(&mut self, a: ClassId, b: ClassId) -> bool {
        if self.types.is_subclass(a, b)
            || self.types.is_subclass(b, a)
            || self.class(a).is_broken
            || self.class(b).is_broken
        {
            return true;
        }
        let is_closed =
            |class: ClassId| self.class(class).flags.is_final() || self.class(class).kind == ast::ClassKind::Enum;
        if is_closed(a) || is_closed(b) || !(self.class(a).is_interface() || self.class(b).is_interface()) {
            return false;
        }
        let Some((sealed, other)) =
            [(a, b), (b, a)].into_iter().find(|&(class, _)| self.class(class).flags.has(Modifier::Sealed))
        else {
            return true;
        };
        let subclasses = self.permitted_subclasses(sealed);
        subclasses.is_empty() || subclasses.into_iter().any(|subclass| self.classes_overlap(subclass, other))
    }

    /// False if the two types instantiate some generic class in provably different ways.
    fn arguments_overlap(&mut self, (a, left): (TypeId, ClassId), (b, right): (TypeId, ClassId), depth: u32) -> bool {
        // All supertypes of a raw type are raw.
        if [a, b].into_iter().any(|ty| matches!(self.types.kind(ty), Type::Raw(_))) {
            return true;
        }
        let (a, b) = (self.types.capture(a), self.types.capture(b));
        let mut compared = Vec::new();
        self.types.ancestors(left).iter().all(|&common| {
            if self.types.class_def(common).params.is_empty() || !self.types.is_subclass(right, common) {
                return true;
            }
            let (lefts, rights) = (self.types.instantiations(a, common), self.types.instantiations(b, common));
            // A subclass says it all, and with self-bounds each further class would multiply the work.
            if lefts.len() + rights.len() <= 2 && compared.iter().any(|&lower| self.types.is_subclass(lower, common)) {
                return true;
            }
            compared.push(common);
            lefts.iter().flat_map(|&left| rights.iter().map(move |&right| (left, right))).any(|(left, right)| {
                self.types
                    .args(left)
                    .into_iter()
                    .zip(self.types.args(right))
                    .all(|(a, b)| self.could_be_equal(a, b, depth + 1))
            })
        })
    }

    /// Whether two arguments could be the same type, for some value of the variables in them.
    pub(super) fn could_be_equal(&mut self, a: TypeId, b: TypeId, depth: u32) -> bool {
        let has_var = |decls: &Declarations, ty| decls.types.mentions(ty, &|_| true);
        match (self.types.kind(a), self.types.kind(b)) {
            _ if depth > MAX_DEPTH || a == b => true,
            _ if !has_var(self, a) && !has_var(self, b) && !self.types.is_wildcard(a) && !self.types.is_wildcard(b) => {
                self.types.is_equivalent(a, b)
            }
            (Type::Var(left), Type::Var(right)) => {
                let (upper, other) = (self.types.upper(left), self.types.upper(right));
                self.overlap(upper, other, depth + 1)
                    && self.could_be_below(self.types.lower(left), other)
                    && self.could_be_below(self.types.lower(right), upper)
            }
            (Type::Var(var), _) => {
                self.could_be_below(b, self.types.upper(var)) && self.could_be_below(self.types.lower(var), b)
            }
            (_, Type::Var(_)) => self.could_be_equal(b, a, depth),
            (Type::Class(left, _), Type::Class(right, _)) => {
                left == right
                    && self.types.args(a).into_iter().zip(self.types.args(b)).all(|(a, b)| {
                        self.types.is_wildcard(a) || self.types.is_wildcard(b) || self.could_be_equal(a, b, depth + 1)
                    })
            }
            (Type::Array(a), Type::Array(b)) => self.could_be_equal(a, b, depth + 1),
            _ => true,
        }
    }

    pub(super) fn could_be_below(&mut self, sub: TypeId, sup: TypeId) -> bool {
        self.types.conjuncts(sup).into_iter().all(|sup| {
            let is_exact = |ty| !self.types.mentions(ty, &|_| true);
            match self.types.kind(sub) {
                _ if is_exact(sub) && is_exact(sup) => {
                    self.types.is_subtype(sub, sup) || self.types.is_unchecked_subtype(sub, sup)
                }
                Type::Class(..) | Type::Raw(_) => {
                    let erased = self.types.erase(sup);
                    self.types.is_subtype(sub, erased)
                }
                _ => true,
            }
        })
    }
}

//! Constraint formulas (§3.2.2).
//!
//! Invariant: `All` and `Any` have two or more operands, none of them `True` or `False`.
//!
//! The paper multiplies formulas out into disjunctive normal form at once. Here they stay nested and
//! the solver walks the same disjuncts lazily, in source order, so that independent choices add up
//! instead of multiplying.

use super::{TypeId, UnknownId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    Lower,
    Upper,
}

/// `ty <: unknown` or `unknown <: ty`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Bound {
    pub unknown: UnknownId,
    pub side: Side,
    pub ty: TypeId,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Formula {
    True,
    False,
    Bound(Bound),
    All(Vec<Formula>),
    Any(Vec<Formula>),
}

impl From<bool> for Formula {
    fn from(holds: bool) -> Self {
        if holds { Formula::True } else { Formula::False }
    }
}

impl Formula {
    /// `∧cf`. `other` runs only if it can matter.
    #[must_use]
    pub fn and(self, other: impl FnOnce() -> Formula) -> Formula {
        if matches!(self, Formula::False) {
            return self;
        }
        match (self, other()) {
            (_, Formula::False) => Formula::False,
            (Formula::True, only) | (only, Formula::True) => only,
            (Formula::All(mut all), last) => {
                all.push(last);
                Formula::All(all)
            }
            (first, last) => Formula::All(vec![first, last]),
        }
    }

    /// `∨cf`. `other` runs only if it can matter.
    #[must_use]
    pub fn or(self, other: impl FnOnce() -> Formula) -> Formula {
        if matches!(self, Formula::True) {
            return self;
        }
        match (self, other()) {
            (_, Formula::True) => Formula::True,
            (Formula::False, only) | (only, Formula::False) => only,
            (Formula::Any(mut any), last) => {
                if !any.contains(&last) {
                    any.push(last);
                }
                Formula::Any(any)
            }
            (first, last) if first == last => first,
            (first, last) => Formula::Any(vec![first, last]),
        }
    }

    pub fn all<T>(items: impl IntoIterator<Item = T>, mut each: impl FnMut(T) -> Formula) -> Formula {
        items.into_iter().fold(Formula::True, |all, item| all.and(|| each(item)))
    }

    pub fn any<T>(items: impl IntoIterator<Item = T>, mut each: impl FnMut(T) -> Formula) -> Formula {
        items.into_iter().fold(Formula::False, |any, item| any.or(|| each(item)))
    }

    /// Replaces each bound by a formula.
    #[must_use]
    pub fn map(&self, image: &mut impl FnMut(Bound) -> Formula) -> Formula {
        match self {
            Formula::True | Formula::False => self.clone(),
            Formula::Bound(bound) => image(*bound),
            Formula::All(all) => Formula::all(all, |one| one.map(image)),
            Formula::Any(any) => Formula::any(any, |one| one.map(image)),
        }
    }

    /// Whether any bound passes `test`.
    pub fn has_bound(&self, test: &impl Fn(Bound) -> bool) -> bool {
        match self {
            Formula::True | Formula::False => false,
            Formula::Bound(bound) => test(*bound),
            Formula::All(operands) | Formula::Any(operands) => operands.iter().any(|one| one.has_bound(test)),
        }
    }

    /// The first `limit` disjuncts of the normal form, in source order.
    pub fn disjuncts(&self, limit: usize) -> Vec<Vec<Bound>> {
        match self {
            Formula::True => vec![Vec::new()],
            Formula::False => Vec::new(),
            Formula::Bound(bound) => vec![vec![*bound]],
            Formula::Any(any) => any.iter().flat_map(|one| one.disjuncts(limit)).take(limit).collect(),
            Formula::All(all) => all.iter().fold(vec![Vec::new()], |firsts, one| {
                let lasts = one.disjuncts(limit);
                let pairs = firsts.iter().flat_map(|first| lasts.iter().map(move |last| [&first[..], last].concat()));
                pairs.take(limit).collect()
            }),
        }
    }
}

//! Plümicke's *Java Type Unification with Wildcards*: all general solutions of `S <: T` constraints.
//!
//! | The paper | Here |
//! |---|---|
//! | Finite closure | `closure` |
//! | Extended simple types, `CC`, step 5 | `state` |
//! | Steps 1 to 3 | `reduce` |
//! | Step 4: `greater`, `smaller`, `grArg`, `smArg` | `expand` |
//! | Step 6 | `search` |
//! | Step 7 | `answer` |
//!
//! Invariant: every solution is an instance of some unifier, and every instance of a unifier is a
//! solution. `docs/unification.md` gives the exact terms, and the departures from the printed rules.

mod answer;
mod closure;
mod expand;
mod product;
mod reduce;
mod search;
mod state;
mod trace;

pub use closure::FiniteClosure;
pub use product::{Contradiction, Unification};
pub use trace::{Rule, Step};

use super::{TypeId, UnknownId};

/// `sub <: sup`, over extended simple types: either side may be a wildcard.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Constraint {
    pub sub: TypeId,
    pub sup: TypeId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Relation {
    /// `⋖`
    Subtype,
    /// `⋖?`: as a type argument, the right side contains the left.
    Argument,
    /// `≐`
    Equal,
}

/// Two terms that have to be unified.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Pair {
    pub left: TypeId,
    pub relation: Relation,
    pub right: TypeId,
}

/// One general unifier. Its fresh variables are numbered on from the problem's own unknowns.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Unifier {
    /// In solved form, ordered by unknown.
    pub bindings: Vec<(UnknownId, TypeId)>,
    /// What the open variables must still satisfy.
    pub remaining: Vec<Pair>,
    /// The declared bounds of parameters at which a fresh variable stands. A wildcard need not meet them.
    pub bounds: Vec<Pair>,
    /// The open variables for which no wildcard may be put.
    pub simple: Vec<UnknownId>,
}

/// The budget of [`super::Types::refuel`] ran out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exhausted;

impl Relation {
    pub fn symbol(self) -> &'static str {
        match self {
            Relation::Subtype => "<:",
            Relation::Argument => "<:?",
            Relation::Equal => "=",
        }
    }

    fn of(self, left: TypeId, right: TypeId) -> Pair {
        Pair { left, relation: self, right }
    }
}

impl Pair {
    fn map(self, mut image: impl FnMut(TypeId) -> TypeId) -> Pair {
        self.relation.of(image(self.left), image(self.right))
    }
}

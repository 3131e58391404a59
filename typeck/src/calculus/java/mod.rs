//! Where today's Java chooses otherwise than the paper (JLS §4.10.4, §5.1.10 and §18), as javac does it.
//!
//! Bounds are reduced by the common solver. Invariant: only what `lax` accepts can be unsound, and each use
//! of it is counted, so that the checker can warn.

mod incorporate;
mod lax;
mod lub;
mod resolve;

pub(super) use incorporate::shared_arguments;
pub use lax::{LaxStep, lax_bound};
pub(super) use lub::lub;
pub(super) use resolve::resolve;

use super::{Type, TypeId, Types};

/// What Java's rules have done so far.
#[derive(Default)]
pub(super) struct Record {
    /// How often a common supertype stood in for a union.
    joins: u64,
    lax_steps: u64,
    last_lax_step: Option<LaxStep>,
}

impl Types {
    /// What an argument of type `ty` tells inference: javac passes a capture as its upper bound.
    pub fn passed_as(&mut self, ty: TypeId) -> TypeId {
        match self.kind(ty) {
            Type::Var(var) if self.is_proper(ty) && self.var_def(var).source.is_some() => {
                self.nested(|types| types.passed_as(types.upper(var))).unwrap_or(ty)
            }
            _ => ty,
        }
    }

    /// How often Java's `lub` has given more than the union so far.
    pub fn java_joins(&self) -> u64 {
        self.java.joins
    }
}

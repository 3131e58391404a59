//! How calls were resolved and their type arguments inferred, and how to infer them in another way.

mod call;
mod describe;
mod record;
mod strategy;

pub use call::{Argument, Call, Verdict};
pub use record::{Bound, Constraint, Disjunction, Inference, Origin, Role, Side, Unknown};
pub(crate) use strategy::Adapter;
pub use strategy::{Problem, Strategy, StrategyArgument};

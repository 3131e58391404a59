//! Erasure to a small typed IR, its optimisation, and its translation to machine code.

pub mod erase;
pub mod ir;
pub mod jit;
pub mod jvm;
pub mod lower;
pub mod object;
pub mod opt;
mod options;
mod plan;

pub use options::{Optimization, Options};

//! Erasure to a small typed IR, its optimisation, and its translation to machine code.

pub mod erase;
pub mod ir;
pub mod jit;
pub mod lower;
pub mod object;
pub mod opt;
mod options;

pub use options::{Optimization, Options};

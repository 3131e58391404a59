//! Erasure to a small typed IR, its optimisation, and its translation to machine code.
//!
//! The build script sets `cfg(native)` where the native back end can run. All else builds on any platform.

pub mod destination;

#[cfg(native)]
pub mod erase;
#[cfg(native)]
pub mod ir;
#[cfg(native)]
pub mod jit;
pub mod jvm;
#[cfg(native)]
pub mod lower;
#[cfg(native)]
pub mod object;
#[cfg(native)]
pub mod opt;
#[cfg(native)]
mod options;
mod plan;

#[cfg(native)]
pub use options::{Optimization, Options};

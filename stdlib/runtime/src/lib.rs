//! What compiled jl5 programs run on: the collector, the unwinder and the native methods.
//!
//! Invariant: there is no global state, and nothing here knows of the compiler. It describes a program
//! with an [`image::Image`], and its code keeps to [`abi`].

// Elsewhere the crate is empty, so that the workspace still builds.
#![cfg(all(target_arch = "x86_64", target_os = "linux"))]

pub mod abi;
mod arrays;
mod console;
mod dispatch;
mod encoding;
mod fault;
mod frames;
mod heap;
pub mod image;
mod initialize;
mod interned;
mod memory;
mod names;
pub mod natives;
mod outcome;
mod primitive;
mod remainder;
mod runtime;
mod service;
mod signals;
mod standalone;
mod strings;
mod stubs;
mod throw;
mod trace;
mod types;

pub use console::{Capture, Console, Stream, Streams};
pub use fault::Fault;
pub use memory::Mapping;
pub use outcome::{Frame, Outcome, Uncaught};
pub use primitive::Primitive;
pub use runtime::{Host, Runtime, Settings};
pub use service::Service;
pub use signals::HeldSignals;
pub use standalone::{Executable, jl5_start};

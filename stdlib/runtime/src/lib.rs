//! What compiled jl5 programs run on: the collector, the unwinder and the native methods.
//!
//! Invariant: there is no global state, and nothing here knows of the compiler.

#![allow(dead_code, unused_imports)]

mod console;
mod fault;
pub mod natives;
mod primitive;
mod service;

pub use console::{Capture, Console, Stream, Streams};
pub use fault::Fault;
pub use primitive::Primitive;
pub use service::Service;

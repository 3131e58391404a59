//! How a program is compiled and run.

use jl5_runtime::Settings;

/// When functions are optimised.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Optimization {
    /// Never.
    Off,
    /// Functions start unoptimised. Those that are called, or that loop, this often are compiled again.
    /// An executable has no compiler, so there this means [`Optimization::Always`].
    WhenHot(u32),
    /// When they are first compiled.
    Always,
}

impl Default for Optimization {
    fn default() -> Self {
        Self::WhenHot(25_000)
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub optimization: Optimization,
    /// In bytes. The default is a share of the machine's or container's memory.
    pub max_heap: Option<u64>,
    /// Collects garbage at every allocation.
    pub stress: bool,
    /// Runs the IR's verifier and Cranelift's on each function that is compiled.
    pub verify: bool,
}

impl Options {
    pub(crate) fn settings(&self) -> Settings {
        Settings { max_heap: self.max_heap, stress: self.stress }
    }
}

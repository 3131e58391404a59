//! Erasure to a small typed IR, its optimisation, and its translation to machine code.

pub mod ir;

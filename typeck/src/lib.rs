pub mod calculus;

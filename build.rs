//! Sets `cfg(native)` where the native back end is built.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    // The runtime is a dependency only with the `native` feature, on a platform that it supports.
    if std::env::var_os("DEP_JL5_RUNTIME_SOURCE").is_some() {
        println!("cargo::rustc-cfg=native");
    }
}

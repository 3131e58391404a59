//! Tells dependents where this crate's source is, so that they can build it again as a static library.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    println!("cargo::metadata=source={}", std::env::var("CARGO_MANIFEST_DIR").expect("cargo sets this"));
}

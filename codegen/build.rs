//! Builds the runtime as an optimised static library, which is embedded and linked into executables.
//!
//! Cargo cannot yet depend on such an artifact, so this runs Cargo on a crate that only wraps the runtime.
//! It works offline, since the outer build has fetched the same dependencies.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::{env, fs};

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=build.rs");
    // The runtime is a dependency only with the `native` feature, on a platform that it supports.
    let Some(source) = env::var_os("DEP_JL5_RUNTIME_SOURCE").map(PathBuf::from) else { return Ok(()) };
    println!("cargo::rustc-cfg=native");
    if env::var_os("CARGO_FEATURE_EXECUTABLES").is_none() {
        return Ok(());
    }
    for input in ["src", "Cargo.toml"] {
        println!("cargo::rerun-if-changed={}", source.join(input).display());
    }
    let wrapper = PathBuf::from(env::var("OUT_DIR")?);
    // Clippy makes no program, so it need not wait for the library.
    println!("cargo::rerun-if-env-changed=CLIPPY_ARGS");
    if env::var_os("CLIPPY_ARGS").is_some() {
        fs::write(wrapper.join("empty.a"), [])?;
        println!("cargo::rustc-env=JL5_RUNTIME_ARCHIVE={}", wrapper.join("empty.a").display());
        return Ok(());
    }
    let target = env::var("TARGET")?;
    fs::write(wrapper.join("Cargo.toml"), manifest(&source))?;
    fs::write(wrapper.join("lib.rs"), "pub use jl5_runtime::jl5_start;\n")?;

    // The versions that the runtime was tested with, unless the outer build has fetched others.
    let lock = wrapper.join("Cargo.lock");
    if let Some(tested) = source.ancestors().map(|folder| folder.join("Cargo.lock")).find(|path| path.is_file()) {
        fs::write(&lock, fs::read(tested)?)?;
    }
    if !build(&wrapper, &target)? {
        let _ = fs::remove_file(&lock);
        if !build(&wrapper, &target)? {
            return Err("cannot build the runtime as a static library".into());
        }
    }
    let archive = wrapper.join("target").join(target).join("release/libjl5_standalone.a");
    println!("cargo::rustc-env=JL5_RUNTIME_ARCHIVE={}", archive.display());
    Ok(())
}

fn manifest(source: &Path) -> String {
    let source = source.display().to_string().replace('\\', "\\\\").replace('"', "\\\"");
    format!(
        r#"[workspace]
[package]
name = "jl5-standalone"
edition = "2024"
[lib]
path = "lib.rs"
crate-type = ["staticlib"]
[dependencies]
jl5-runtime = {{ path = "{source}" }}
[profile.release]
lto = true
strip = "debuginfo"
"#
    )
}

fn build(wrapper: &Path, target: &str) -> Result<bool, Box<dyn Error>> {
    let mut cargo = Command::new(env::var("CARGO")?);
    cargo.current_dir(wrapper).args(["build", "--release", "--offline", "--target", target, "--target-dir", "target"]);
    // A build folder shared with the outer build would wait for that build's lock.
    cargo.env("CARGO_BUILD_BUILD_DIR", wrapper.join("target"));
    // Flags for this processor, for coverage or for linting must not reach executables.
    cargo.env("CARGO_ENCODED_RUSTFLAGS", "").env_remove("RUSTC_WORKSPACE_WRAPPER").env_remove("CARGO_INCREMENTAL");
    Ok(cargo.stdout(std::io::stderr()).status()?.success())
}

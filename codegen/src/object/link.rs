//! Runs the system's linker on a program and the embedded runtime.
//!
//! Invariant: the output appears whole or not at all, and no temporary file is left.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs, io};

use super::BuildError;

#[cfg(feature = "executables")]
pub(super) const RUNTIME: Option<&[u8]> = Some(include_bytes!(env!("JL5_RUNTIME_ARCHIVE")));
#[cfg(not(feature = "executables"))]
pub(super) const RUNTIME: Option<&[u8]> = None;

pub(super) fn link(object: &[u8], runtime: &[u8], path: &Path) -> Result<(), BuildError> {
    let unwritable = |cause| BuildError::Write { path: path.to_owned(), cause };
    let scratch = Scratch::beside(path).map_err(unwritable)?;
    let [object_path, runtime_path, output] = ["program.o", "runtime.a", "program"].map(|name| scratch.0.join(name));
    fs::write(&object_path, object).and_then(|()| fs::write(&runtime_path, runtime)).map_err(unwritable)?;

    let linker = env::var("CC").ok().filter(|name| !name.trim().is_empty()).unwrap_or_else(|| "cc".to_owned());
    let mut words = linker.split_whitespace();
    let finished = Command::new(words.next().unwrap_or_default())
        .args(words)
        .args([&object_path, &runtime_path])
        .arg("-o")
        .arg(&output)
        .args(["-s", "-static-libgcc", "-Wl,--gc-sections,--as-needed,-z,noexecstack", "-lpthread", "-lm", "-ldl"])
        .stdin(Stdio::null())
        .output();
    match finished {
        Err(cause) => Err(BuildError::LinkerMissing { linker, cause }),
        Ok(finished) if !finished.status.success() => {
            Err(BuildError::LinkerFailed { linker, output: String::from_utf8_lossy(&finished.stderr).into_owned() })
        }
        // A device or a pipe is written to, never replaced.
        Ok(_) if fs::metadata(path).is_ok_and(|existing| !existing.is_file()) => {
            fs::read(output).and_then(|bytes| fs::write(path, bytes)).map_err(unwritable)
        }
        Ok(_) => fs::rename(output, path).map_err(unwritable),
    }
}

/// A new folder, on the output's file system so that the result can be renamed into place.
struct Scratch(PathBuf);

impl Scratch {
    fn beside(path: &Path) -> io::Result<Self> {
        let special = fs::metadata(path).is_ok_and(|existing| !existing.is_file());
        let sibling = if special { env::temp_dir().join("program") } else { std::path::absolute(path)? };
        let mut attempt = 0u32;
        loop {
            let folder = sibling.with_file_name(format!(".jl5-build-{}-{attempt}", std::process::id()));
            match fs::create_dir(&folder) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
                result => return result.map(|()| Self(folder)),
            }
        }
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = fs::remove_dir_all(&self.0);
    }
}

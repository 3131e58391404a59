//! Runs the system's linker on a program and the embedded runtime.
//!
//! Invariant: the output appears whole or not at all, and no temporary file is left, even after Ctrl-C.

use std::fs::{self, File};
use std::path::Path;
use std::process::{Command, ExitStatus, Stdio};
use std::time::Duration;
use std::{env, io, thread};

use jl5_runtime::HeldSignals;

use crate::destination::{BuildError, Scratch, is_stream};

#[cfg(feature = "executables")]
pub(super) const RUNTIME: Option<&[u8]> = Some(include_bytes!(env!("JL5_RUNTIME_ARCHIVE")));
#[cfg(not(feature = "executables"))]
pub(super) const RUNTIME: Option<&[u8]> = None;

/// How often to look whether the linker has ended, or a signal has come.
const GLANCE: Duration = Duration::from_millis(4);

pub(super) fn link(object: &[u8], runtime: &[u8], path: &Path) -> Result<(), BuildError> {
    let unwritable = |cause| BuildError::Write { path: path.to_owned(), cause };
    let is_stream = is_stream(path);
    let signals = HeldSignals::hold();
    let scratch = if is_stream { Scratch::temporary()? } else { Scratch::beside(path).map_err(unwritable)? };
    let [object_path, runtime_path, log, output] =
        ["program.o", "runtime.a", "log", "program"].map(|name| scratch.path().join(name));
    fs::write(&object_path, object).and_then(|()| fs::write(&runtime_path, runtime)).map_err(unwritable)?;

    let linker = env::var("CC").ok().filter(|name| !name.trim().is_empty()).unwrap_or_else(|| "cc".to_owned());
    let mut words = linker.split_whitespace();
    let mut command = Command::new(words.next().unwrap_or_default());
    command
        .args(words)
        .args([&object_path, &runtime_path])
        .arg("-o")
        .arg(&output)
        .args(["-s", "-static-libgcc", "-Wl,--gc-sections,--as-needed,-z,noexecstack", "-lpthread", "-lm", "-ldl"])
        .stdin(Stdio::null())
        .stdout(Stdio::null())
        .stderr(File::create(&log).map_err(unwritable)?);
    match run(&mut command, &signals) {
        Err(cause) => Err(BuildError::LinkerMissing { linker, cause }),
        Ok(status) if !status.success() => {
            let output = String::from_utf8_lossy(&fs::read(log).unwrap_or_default()).into_owned();
            Err(BuildError::LinkerFailed { linker, output })
        }
        Ok(_) if is_stream => {
            let bytes = fs::read(output).map_err(unwritable)?;
            // A pipe may keep us waiting.
            drop((scratch, signals));
            fs::write(path, bytes).map_err(unwritable)
        }
        Ok(_) => File::open(&output)
            .and_then(|file| file.sync_all())
            .and_then(|()| fs::rename(output, path))
            .map_err(unwritable),
    }
}

/// Runs a command to its end, or ends it when a signal comes.
fn run(command: &mut Command, signals: &HeldSignals) -> io::Result<ExitStatus> {
    signals.exempt(command);
    let mut child = command.spawn()?;
    loop {
        match child.try_wait()? {
            Some(status) => return Ok(status),
            None if signals.has_arrived() => return child.kill().and_then(|()| child.wait()),
            None => thread::sleep(GLANCE),
        }
    }
}

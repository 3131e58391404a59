//! The `java` of this machine.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

/// That of `JAVA_HOME`, or else the first on the `PATH`, or else a name that starts nothing.
pub(super) fn launcher() -> PathBuf {
    let name = format!("java{}", env::consts::EXE_SUFFIX);
    let home = env::var_os("JAVA_HOME").filter(|home| !home.is_empty()).map(|home| Path::new(&home).join("bin"));
    let path = env::var_os("PATH").unwrap_or_default();
    let mut candidates = home.into_iter().chain(env::split_paths(&path)).map(|folder| folder.join(&name));
    candidates.find(|java| java.is_file()).unwrap_or(name.into())
}

/// The version of the `java` that [`crate::Classes::java`] starts, such as 21, if there is one.
pub fn installed_release() -> Option<u8> {
    let launcher = launcher();
    let stated = || {
        let text = fs::read_to_string(fs::canonicalize(&launcher).ok()?.parent()?.with_file_name("release")).ok()?;
        release_after(&text, "JAVA_VERSION=\"")
    };
    // On macOS and under version managers, the launcher lies outside its JDK.
    let asked = || {
        let answer = Command::new(&launcher).arg("-version").stdin(Stdio::null()).output().ok()?;
        release_after(&String::from_utf8_lossy(&answer.stderr), " version \"")
    };
    stated().or_else(asked)
}

fn release_after(text: &str, mark: &str) -> Option<u8> {
    let version = text.split_once(mark)?.1;
    version.strip_prefix("1.").unwrap_or(version).split(|it: char| !it.is_ascii_digit()).next()?.parse().ok()
}

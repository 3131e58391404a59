//! Runs jl5, or what it built, in a scratch folder.
//!
//! Invariant: every command but a JVM runs in 2 GB of address space, and ends with a status, not a signal.

use crate::process::finish;
use std::ffi::OsStr;
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

pub const JL5: &str = env!("CARGO_BIN_EXE_jl5");

/// Its path, and the limit of a command's address space.
pub struct Folder(PathBuf, &'static str);

#[derive(Debug)]
pub struct Ended {
    pub status: i32,
    pub output: String,
    pub errors: String,
}

impl Folder {
    /// An empty folder. Tests that run side by side need different names.
    pub fn new(name: &str) -> Folder {
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join("robustness").join(name);
        fs::remove_dir_all(&path).ok();
        fs::create_dir_all(&path).expect("a writable folder");
        Folder(path, "2097152")
    }

    /// The same without a limit, since a JVM reserves more than it uses.
    pub fn for_java(name: &str) -> Folder {
        Folder(Folder::new(name).0, "$(ulimit -Hv)")
    }

    pub fn write(&self, name: impl AsRef<Path>, content: impl AsRef<[u8]>) -> &Folder {
        let path = self.0.join(name);
        fs::create_dir_all(path.parent().expect("inside the folder")).expect("a writable folder");
        fs::write(path, content).expect("a writable file");
        self
    }

    pub fn command(&self, words: &[impl AsRef<OsStr>]) -> Command {
        let mut command = Command::new("sh");
        command.args(["-c", &format!(r#"ulimit -v {} && exec "$@""#, self.1), "sh"]).args(words).current_dir(&self.0);
        command
    }

    pub fn execute(&self, words: &[&str]) -> Ended {
        let done = finish(&mut self.command(words), b"").unwrap_or_else(|fault| panic!("{fault}"));
        let [output, errors] = [done.stdout, done.stderr].map(|bytes| String::from_utf8(bytes).expect("UTF-8"));
        let status = done.status.code().unwrap_or_else(|| panic!("{words:?} ended with {}: {errors}", done.status));
        Ended { status, output, errors }
    }

    /// Runs a script that stops at its first failure, and in which `jl5` is the command under test.
    pub fn shell(&self, script: &str) -> Ended {
        self.execute(&["sh", "-ec", &format!(r#"umask 022; jl5() {{ "$0" "$@"; }}; {script}"#), JL5])
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }

    pub fn jl5(&self, args: &[&str]) -> Ended {
        self.execute(&[&[JL5], args].concat())
    }
}

impl Ended {
    #[track_caller]
    pub fn printed(&self, output: &str) {
        assert_eq!((self.status, self.output.as_str(), self.errors.as_str()), (0, output, ""));
    }

    #[track_caller]
    pub fn failed(&self, status: i32, texts: &[&str]) {
        assert_eq!(self.status, status, "{self:?}");
        for text in texts {
            assert!(self.errors.contains(text), "no {text:?} in\n{}", self.errors);
        }
    }
}

/// A whole program with these statements in its `main`.
pub fn in_main(statements: &str) -> String {
    format!("class Main {{ public static void main(String[] args) {{ {statements} }} }}\n")
}

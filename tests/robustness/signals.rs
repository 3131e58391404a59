//! A signal ends a program as it ends java: with all that it has printed, its exit status, and no file left over.

use crate::command::{Folder, JL5, in_main};
use jl5::{Compiler, RunOptions, Streams};
use std::io::Read;
use std::os::unix::process::CommandExt;
use std::process::{Child, Stdio};
use std::time::Duration;
use std::{fs, thread};

const ENDING: [(i32, i32); 3] = [(libc::SIGHUP, 129), (libc::SIGINT, 130), (libc::SIGTERM, 143)];

/// A program that has printed into a small pipe which nobody reads yet.
struct Waiting<'a>(Child, &'a Folder);

impl<'a> Waiting<'a> {
    fn start(folder: &'a Folder, words: &[&str], manner: &str) -> Self {
        let mut command = folder.command(&[words, &[manner]].concat());
        let prepare = || {
            // SAFETY: it touches no memory. A shell that starts the tests in the background has SIGINT ignored.
            ENDING.iter().for_each(|&(signal, _)| _ = unsafe { libc::signal(signal, libc::SIG_DFL) });
            // SAFETY: it touches no memory.
            unsafe { libc::fcntl(libc::STDOUT_FILENO, libc::F_SETPIPE_SZ, 4096) };
            Ok(())
        };
        // SAFETY: both calls are allowed between `fork` and `exec`.
        let mut child = unsafe { command.pre_exec(prepare) }.stdout(Stdio::piped()).spawn().unwrap();
        while !folder.path("ready").exists() {
            assert_eq!(child.try_wait().unwrap(), None);
            thread::sleep(Duration::from_millis(1));
        }
        Self(child, folder)
    }

    fn send(self, signal: i32) -> Self {
        // SAFETY: it touches no memory, and the child has not been waited for.
        assert_eq!(unsafe { libc::kill(self.0.id() as i32, signal) }, 0);
        self
    }

    /// Reads only after the end.
    #[track_caller]
    fn ends(mut self, status: i32) -> String {
        assert_eq!(self.0.wait().unwrap().code(), Some(status));
        assert!(!self.1.path("ready").exists());
        std::io::read_to_string(self.0.stdout.take().unwrap()).unwrap()
    }
}

fn waits(name: &str) -> Folder {
    let folder = Folder::new(name);
    folder.write("Waits.java", include_str!("programs/Waits.java")).shell("mkfifo pipe").printed("");
    folder
}

fn printed(lines: usize) -> String {
    ("x".repeat(99) + "\n").repeat(lines) + "end"
}

fn ends_well(folder: &Folder, words: &[&str]) {
    for (signal, status) in ENDING {
        for manner in ["loop", "open"] {
            assert_eq!(Waiting::start(folder, words, manner).send(signal).ends(status), printed(1));
        }
    }
    assert_eq!(Waiting::start(folder, words, "flood").send(libc::SIGTERM).ends(143), printed(300));
    let endless = Waiting::start(folder, words, "endless").send(libc::SIGTERM).ends(143);
    assert_eq!(endless.trim_end_matches("end"), printed(1).trim_end_matches("end"));

    let detached = Waiting::start(folder, &[&["nohup"], words].concat(), "loop");
    assert_eq!(detached.send(libc::SIGHUP).send(libc::SIGTERM).ends(143), printed(1));

    // Output comes without a signal too, though the program never flushes.
    let mut busy = Waiting::start(folder, words, "loop");
    busy.0.stdout.as_mut().unwrap().read_exact(&mut printed(1).into_bytes()).unwrap();
    assert_eq!(busy.send(libc::SIGINT).ends(130), "");
}

#[test]
fn under_run() {
    ends_well(&waits("signals-run"), &[JL5, "run", "Waits.java", "--"]);
}

#[test]
fn in_an_executable() {
    let folder = waits("signals-built");
    folder.jl5(&["build", "Waits.java", "-o", "main"]).printed("");
    ends_well(&folder, &["./main"]);
}

#[test]
fn a_host_keeps_its_signals() {
    let masks = || {
        let status = fs::read_to_string("/proc/thread-self/status").unwrap();
        let is_mask = |line: &&str| ["SigBlk", "SigIgn", "SigCgt"].iter().any(|name| line.starts_with(name));
        status.lines().filter(is_mask).map(str::to_owned).collect::<Vec<_>>()
    };
    let before = masks();
    let source = in_main(r#"System.out.print("");"#);
    let program = Compiler::new().source("Main.jl5", source).check().compile(None).unwrap();
    assert_eq!(program.run(&RunOptions::default(), Streams::inherited()).status(), 0);
    program.build(&RunOptions::default(), Folder::new("host").path("main")).unwrap();
    assert_eq!(masks(), before);
}

//! The REPL at a pseudo-terminal.

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::{AsRawFd, FromRawFd};
use std::os::unix::process::CommandExt;
use std::process::{Child, Command};
use std::ptr;

/// Catches hangs; it is no measure of speed.
const PATIENCE_MILLIS: i32 = 180_000;

struct Session {
    terminal: File,
    repl: Child,
    /// What has been shown and not yet expected.
    shown: String,
}

impl Session {
    fn start() -> Self {
        let (mut near, mut far) = (0, 0);
        // SAFETY: the pointers are valid or null, which is allowed, and the new descriptors are ours.
        let (terminal, far) = unsafe {
            assert_eq!(libc::openpty(&mut near, &mut far, ptr::null_mut(), ptr::null(), ptr::null()), 0);
            (File::from_raw_fd(near), File::from_raw_fd(far))
        };
        let mut command = Command::new(env!("CARGO_BIN_EXE_jl5"));
        command.arg("repl").env("TERM", "xterm").env("XDG_STATE_HOME", env!("CARGO_TARGET_TMPDIR"));
        command.stdin(far.try_clone().unwrap()).stdout(far.try_clone().unwrap()).stderr(far);
        // SAFETY: both calls touch no memory, and are allowed between `fork` and `exec`.
        unsafe {
            command.pre_exec(|| {
                libc::setsid();
                libc::ioctl(0, libc::TIOCSCTTY, 0);
                Ok(())
            })
        };
        let mut session = Self { terminal, repl: command.spawn().unwrap(), shown: String::new() };
        session.expect("jl5> ");
        session
    }

    fn press(&mut self, keys: &str) -> &mut Self {
        self.terminal.write_all(keys.as_bytes()).unwrap();
        self
    }

    #[track_caller]
    fn expect(&mut self, text: &str) -> &mut Self {
        while !self.shown.contains(text) {
            let mut wanted = libc::pollfd { fd: self.terminal.as_raw_fd(), events: libc::POLLIN, revents: 0 };
            // SAFETY: the pointer leads to one valid `pollfd`.
            assert_eq!(unsafe { libc::poll(&mut wanted, 1, PATIENCE_MILLIS) }, 1, "no {text} in {}", self.shown);
            let mut bytes = [0; 1024];
            let count = self.terminal.read(&mut bytes).unwrap();
            self.shown += &String::from_utf8_lossy(&bytes[..count]);
        }
        self.shown.drain(..self.shown.find(text).unwrap() + text.len());
        self
    }

    fn echoes(&self) -> bool {
        // SAFETY: a `termios` is plain data, and the call only reports.
        unsafe {
            let mut mode: libc::termios = std::mem::zeroed();
            assert_eq!(libc::tcgetattr(self.terminal.as_raw_fd(), &mut mode), 0);
            mode.c_lflag & libc::ECHO != 0
        }
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.repl.kill().and_then(|()| self.repl.wait());
    }
}

#[test]
fn lines_that_are_typed_ahead_are_all_evaluated() {
    let mut session = Session::start();
    session.press("int a = 20\rint twice(int n) {\rreturn 2 * n; }\rtwice(a) + 2\r");
    session.expect("a: int = 20").expect("defined method").expect("$1: int = 42");
    session.press("{ System.out.println(6 * 9); a = new Scanner(System.in).nextInt(); }\r").expect("54\r\n");
    session.press("7\ra + 1\r:quit\r").expect("$2: int = 8");
    assert_eq!(session.repl.wait().unwrap().code(), Some(0));
}

#[test]
fn a_signal_at_the_prompt_leaves_the_terminal_as_it_was() {
    let mut session = Session::start();
    assert!(!session.echoes());
    // SAFETY: it touches no memory, and the child has not been waited for.
    unsafe { libc::kill(session.repl.id() as i32, libc::SIGTERM) };
    assert_eq!(session.repl.wait().unwrap().code(), Some(143));
    assert!(session.echoes());
}

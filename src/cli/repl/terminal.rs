//! Puts the terminal back when a signal ends the session at the prompt, where the editor has changed its mode.

use std::io::{self, IsTerminal};

const END_BRACKETED_PASTE: &[u8] = b"\x1b[?2004l";

/// What restores the present mode. It does nothing if there is no terminal, or another job has it.
pub fn restorer() -> impl FnOnce() + Send + 'static {
    let saved = mode();
    move || {
        let Some(saved) = saved.filter(|saved| mode().is_some_and(|now| now.c_lflag != saved.c_lflag)) else { return };
        // SAFETY: the pointers lead to a valid `termios` and to bytes of the given length. Rust's standard output is
        // not used, since the editor may hold its lock.
        unsafe {
            libc::tcsetattr(libc::STDIN_FILENO, libc::TCSANOW, &saved);
            if io::stdout().is_terminal() {
                libc::write(libc::STDOUT_FILENO, END_BRACKETED_PASTE.as_ptr().cast(), END_BRACKETED_PASTE.len());
            }
        }
    }
}

fn mode() -> Option<libc::termios> {
    // SAFETY: a `termios` is plain data, and the calls only report.
    unsafe {
        let mut mode = std::mem::zeroed();
        let is_ours = libc::tcgetpgrp(libc::STDIN_FILENO) == libc::getpgrp();
        (is_ours && libc::tcgetattr(libc::STDIN_FILENO, &mut mode) == 0).then_some(mode)
    }
}

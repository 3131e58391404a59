//! Sets up a process that belongs to one program, as a JVM sets up its own.
//!
//! Two threads serve it, since the program may loop or block for ever, and so may a write: one waits for a signal,
//! and one writes out the backlog.

use std::sync::Arc;
use std::thread::{self, Thread};
use std::time::Duration;
use std::{io, mem};

use super::backlog::Backlog;
use crate::signals::{HeldSignals, SignalSet};

/// Bounds what SIGKILL can lose, and how long a reader waits for a line.
const LONGEST_DELAY: Duration = Duration::from_millis(100);
/// How long a reader that takes nothing can put off the end.
const LONGEST_FAREWELL: Duration = Duration::from_secs(3);
const STACK_SIZE: usize = 256 << 10;

pub(super) fn take_over(backlog: &Arc<Backlog>) {
    raise_descriptor_limit();
    // SAFETY: neither call touches memory. Ignored, these signals become the errors of a write.
    unsafe {
        libc::signal(libc::SIGPIPE, libc::SIG_IGN);
        libc::signal(libc::SIGXFSZ, libc::SIG_IGN);
    }
    let held = HeldSignals::hold();
    // Where no thread can be had, signals keep their usual effect.
    if start_threads(backlog, held.set()).is_ok() {
        mem::forget(held);
    }
}

fn raise_descriptor_limit() {
    let mut limit = libc::rlimit { rlim_cur: 0, rlim_max: 0 };
    // SAFETY: both pointers lead to a valid `rlimit`.
    unsafe {
        if libc::getrlimit(libc::RLIMIT_NOFILE, &mut limit) == 0 {
            libc::setrlimit(libc::RLIMIT_NOFILE, &libc::rlimit { rlim_cur: limit.rlim_max, ..limit });
        }
    }
}

fn start_threads(backlog: &Arc<Backlog>, signals: SignalSet) -> io::Result<()> {
    // Each thread would otherwise reserve 64 MB, which a capped address space needs for the heap.
    #[cfg(target_env = "gnu")]
    // SAFETY: it only sets a parameter of the allocator.
    unsafe {
        libc::mallopt(libc::M_ARENA_MAX, 1);
    }
    let new_thread = || thread::Builder::new().stack_size(STACK_SIZE);
    let (for_writer, for_waiter) = (backlog.clone(), backlog.clone());
    let writer = new_thread().spawn(move || keep_writing(&for_writer))?.thread().clone();
    new_thread().spawn(move || await_signal(signals, &for_waiter, &writer)).map(drop)
}

fn keep_writing(backlog: &Backlog) {
    loop {
        thread::park_timeout(LONGEST_DELAY);
        let status = backlog.exit_status();
        backlog.flush();
        if let Some(status) = status {
            backlog.run_tasks();
            exit(status);
        }
    }
}

fn await_signal(signals: SignalSet, backlog: &Backlog, writer: &Thread) {
    let status = 128 + signals.wait();
    backlog.end_with(status);
    widen_pipe();
    writer.unpark();
    // A second signal does not cut this short: `timeout` sends two at once.
    thread::sleep(LONGEST_FAREWELL);
    backlog.run_tasks();
    exit(status);
}

/// If standard output is a pipe, makes room for the backlog, so that a slow reader still gets all of it.
fn widen_pipe() {
    // SAFETY: neither call touches memory, and on anything but a pipe both fail.
    unsafe {
        let size = libc::fcntl(libc::STDOUT_FILENO, libc::F_GETPIPE_SZ);
        libc::fcntl(libc::STDOUT_FILENO, libc::F_SETPIPE_SZ, size.saturating_add(2 * super::BUFFER_SIZE as i32));
    }
}

fn exit(status: i32) -> ! {
    // SAFETY: it ends the process, and runs no code beside the program's thread, as `exit` would.
    unsafe { libc::_exit(status) }
}

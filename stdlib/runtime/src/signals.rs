//! Holds back the signals that ask a process to end, so that it can tidy up first.
//!
//! Invariant: a signal that the process handles, ignores or blocks already is left alone.

use std::ffi::c_int;
use std::marker::PhantomData;
use std::os::unix::process::CommandExt;
use std::process::Command;
use std::{mem, ptr};

const ENDING: [c_int; 3] = [libc::SIGHUP, libc::SIGINT, libc::SIGTERM];

/// While this lives, SIGHUP, SIGINT and SIGTERM wait for this thread and for those that it starts.
pub struct HeldSignals {
    set: SignalSet,
    this_thread: PhantomData<*const ()>,
}

#[derive(Clone, Copy)]
pub(crate) struct SignalSet(libc::sigset_t);

impl HeldSignals {
    pub fn hold() -> Self {
        let blocked = SignalSet::of([]).apply(libc::SIG_BLOCK);
        let set = SignalSet::of(ENDING.into_iter().filter(|&signal| is_default(signal) && !blocked.contains(signal)));
        set.apply(libc::SIG_BLOCK);
        Self { set, this_thread: PhantomData }
    }

    /// Whether one has come, and will end the process when this is dropped.
    pub fn has_arrived(&self) -> bool {
        let mut pending = SignalSet::of([]);
        // SAFETY: the pointer leads to a valid set.
        unsafe { libc::sigpending(&mut pending.0) };
        ENDING.into_iter().any(|signal| self.set.contains(signal) && pending.contains(signal))
    }

    /// Lets them through to a child process, which would otherwise inherit the hold.
    pub fn exempt(&self, command: &mut Command) {
        let set = self.set;
        let release = move || {
            set.apply(libc::SIG_UNBLOCK);
            Ok(())
        };
        // SAFETY: to change the signal mask is allowed between `fork` and `exec`.
        unsafe { command.pre_exec(release) };
    }

    pub(crate) fn set(&self) -> SignalSet {
        self.set
    }
}

impl Drop for HeldSignals {
    fn drop(&mut self) {
        self.set.apply(libc::SIG_UNBLOCK);
    }
}

impl SignalSet {
    fn of(signals: impl IntoIterator<Item = c_int>) -> Self {
        // SAFETY: a set is plain bits, and the pointers lead to it.
        unsafe {
            let mut set = mem::zeroed();
            libc::sigemptyset(&mut set);
            for signal in signals {
                libc::sigaddset(&mut set, signal);
            }
            Self(set)
        }
    }

    fn contains(&self, signal: c_int) -> bool {
        // SAFETY: the pointer leads to a valid set.
        unsafe { libc::sigismember(&self.0, signal) == 1 }
    }

    /// Changes this thread's mask, and returns the old one.
    fn apply(&self, how: c_int) -> Self {
        let mut old = Self::of([]);
        // SAFETY: both pointers lead to valid sets.
        unsafe { libc::pthread_sigmask(how, &self.0, &mut old.0) };
        old
    }

    /// Takes the next held signal.
    pub(crate) fn wait(&self) -> c_int {
        let mut signal = 0;
        // SAFETY: both pointers are valid.
        while unsafe { libc::sigwait(&self.0, &mut signal) } != 0 {}
        signal
    }
}

fn is_default(signal: c_int) -> bool {
    // SAFETY: an action is plain data, and without a new one the call only reports.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut action) == 0 && action.sa_sigaction == libc::SIG_DFL
    }
}

//! What a program has left to be done however it ends: output to write, and files to delete.
//!
//! Invariant: once a signal is ending the process, the program's thread adds nothing more and never returns.

use std::io::{self, ErrorKind, Write};
use std::sync::atomic::{AtomicI32, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;

pub(super) type Task = Box<dyn FnOnce() + Send>;

pub(super) struct Backlog {
    output: Mutex<Outlet>,
    tasks: Mutex<Vec<Task>>,
    /// The exit status that a signal has called for, or 0.
    status: AtomicI32,
}

/// A stream, and what is yet to be written to it.
pub(super) struct Outlet {
    writer: Box<dyn Write + Send>,
    pending: Vec<u8>,
    has_failed: bool,
    is_closed: bool,
}

impl Backlog {
    pub fn new(output: Outlet) -> Self {
        Self { output: Mutex::new(output), tasks: Mutex::default(), status: AtomicI32::new(0) }
    }

    /// For the program's thread.
    #[inline]
    pub fn output(&self) -> MutexGuard<'_, Outlet> {
        while self.exit_status().is_some() {
            thread::park();
        }
        lock(&self.output)
    }

    /// For any other thread.
    pub fn flush(&self) {
        lock(&self.output).flush();
    }

    pub fn add_task(&self, task: Task) {
        lock(&self.tasks).push(task);
    }

    /// The latest first. A second caller waits until they are done.
    pub fn run_tasks(&self) {
        lock(&self.tasks).drain(..).rev().for_each(|task| task());
    }

    pub fn end_with(&self, status: i32) {
        self.status.store(status, Ordering::Release);
    }

    #[inline]
    pub fn exit_status(&self) -> Option<i32> {
        Some(self.status.load(Ordering::Acquire)).filter(|&status| status != 0)
    }
}

impl Outlet {
    pub fn new(writer: Box<dyn Write + Send>) -> Self {
        Self { writer, pending: Vec::new(), has_failed: false, is_closed: false }
    }

    /// Flushes if more than `room` bytes are then waiting.
    #[inline]
    pub fn add(&mut self, parts: &[&[u8]], room: usize) {
        parts.iter().for_each(|part| self.pending.extend_from_slice(part));
        if self.pending.len() > room {
            self.flush();
        }
    }

    pub fn flush(&mut self) {
        if !self.pending.is_empty() {
            let mut pending = std::mem::take(&mut self.pending);
            self.has_failed |= self.send(&pending).is_err();
            pending.clear();
            self.pending = pending;
        }
    }

    /// Goes ahead of what is waiting.
    pub fn send(&mut self, bytes: &[u8]) -> io::Result<()> {
        let written = self.writer.write_all(bytes).and_then(|()| self.writer.flush());
        written.inspect_err(|error| self.is_closed |= error.kind() == ErrorKind::BrokenPipe)
    }

    /// Whether anything that was added has been lost.
    pub fn has_failed(&self) -> bool {
        self.has_failed
    }

    /// Whether the reader has gone away.
    pub fn is_closed(&self) -> bool {
        self.is_closed
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

//! A program's standard streams.
//!
//! Invariant: standard output is buffered, but is flushed before standard error is written, before
//! input is awaited and at exit, so the order of events is kept.

mod backlog;
mod process;
mod streams;

use std::io::{self, BufRead, BufReader, ErrorKind, Read};
use std::sync::Arc;

use backlog::{Backlog, Outlet};
pub use streams::{Capture, Streams};

const BUFFER_SIZE: usize = 1 << 15;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    Output,
    Error,
}

pub struct Console {
    input: BufReader<Box<dyn Read + Send>>,
    input_is_ready: fn() -> bool,
    backlog: Arc<Backlog>,
    error: Outlet,
    /// How many bytes of standard output may be held back.
    room: usize,
    /// A copy of what the backlog last said, since it is asked after every native method.
    is_closed: bool,
}

impl Console {
    pub(crate) fn new(Streams { input, input_is_ready, output, error, interactive, farewell }: Streams) -> Self {
        let backlog = Arc::new(Backlog::new(Outlet::new(output)));
        if let Some(farewell) = farewell {
            backlog.add_task(farewell);
            process::take_over(&backlog);
        }
        let room = if interactive { 0 } else { BUFFER_SIZE - 1 };
        Self {
            input: BufReader::new(input),
            input_is_ready,
            backlog,
            error: Outlet::new(error),
            room,
            is_closed: false,
        }
    }

    /// Writes the parts as one. Like a `PrintStream`, this only takes note of a failure.
    #[inline]
    pub fn write(&mut self, stream: Stream, parts: &[&[u8]]) {
        let room = if stream == Stream::Output { self.room } else { 0 };
        self.with(stream, |outlet| outlet.add(parts, room));
    }

    /// Writes at once, so that a failure can be told.
    pub fn write_through(&mut self, stream: Stream, bytes: &[u8]) -> io::Result<()> {
        self.flush();
        self.with(stream, |outlet| outlet.send(bytes))
    }

    pub fn flush(&mut self) {
        self.with(Stream::Output, Outlet::flush);
    }

    /// Whether anything given to [`Self::write`] could not be written.
    pub fn has_failed(&mut self, stream: Stream) -> bool {
        self.flush();
        self.with(stream, |outlet| outlet.has_failed())
    }

    #[inline]
    fn with<T>(&mut self, stream: Stream, work: impl FnOnce(&mut Outlet) -> T) -> T {
        let mut output = self.backlog.output();
        let result = work(match stream {
            Stream::Output => &mut output,
            Stream::Error => {
                output.flush();
                &mut self.error
            }
        });
        self.is_closed = output.is_closed();
        result
    }

    /// Waits for at least one byte; 0 means the end of input.
    pub fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if self.input.buffer().is_empty() {
            self.flush();
        }
        loop {
            match self.input.fill_buf() {
                Ok([]) => return Ok(0),
                Ok(_) => return self.input.read(into),
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
    }

    /// How many bytes can certainly be read without waiting.
    pub fn available(&mut self) -> usize {
        if self.input.buffer().is_empty() {
            self.flush();
            if (self.input_is_ready)() {
                // The read that follows meets the failure again.
                let _ = self.input.fill_buf();
            }
        }
        self.input.buffer().len()
    }

    /// Has `task` run when the program ends, by a signal too, before the tasks that were added earlier.
    pub(crate) fn at_exit(&mut self, task: impl FnOnce() + Send + 'static) {
        self.backlog.add_task(Box::new(task));
    }

    /// Whether the reader of standard output has gone away, which ends the program.
    pub(crate) fn is_closed(&self) -> bool {
        self.is_closed
    }
}

impl Drop for Console {
    fn drop(&mut self) {
        self.backlog.run_tasks();
    }
}

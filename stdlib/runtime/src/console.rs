//! A program's standard streams.
//!
//! Invariant: standard output is buffered, but is flushed before standard error is written, before
//! input is awaited and at exit, so the order of events is kept.

use std::io::{self, BufRead, BufReader, ErrorKind, IsTerminal, Read, Write};
use std::sync::{Arc, Mutex, PoisonError};

const BUFFER_SIZE: usize = 1 << 15;

/// Where a program's standard streams lead.
#[non_exhaustive]
pub struct Streams {
    /// What `System.in` reads.
    pub input: Box<dyn Read + Send>,
    /// Whether a read of `input` would return at once.
    pub input_is_ready: fn() -> bool,
    /// What `System.out` writes to.
    pub output: Box<dyn Write + Send>,
    /// What `System.err` writes to.
    pub error: Box<dyn Write + Send>,
    /// Whether someone is watching, so that output is not held back.
    pub interactive: bool,
}

impl Streams {
    /// Those of this process.
    pub fn inherited() -> Self {
        Self {
            input: Box::new(io::stdin()),
            input_is_ready: stdin_is_ready,
            output: Box::new(io::stdout()),
            error: Box::new(io::stderr()),
            interactive: io::stdout().is_terminal(),
        }
    }

    /// Streams in memory, with handles on what is written to standard output and standard error.
    pub fn captured(input: Vec<u8>) -> (Self, Capture, Capture) {
        let (output, error) = (Capture::default(), Capture::default());
        let streams = Self {
            input: Box::new(io::Cursor::new(input)),
            input_is_ready: || true,
            output: Box::new(output.clone()),
            error: Box::new(error.clone()),
            interactive: false,
        };
        (streams, output, error)
    }
}

fn stdin_is_ready() -> bool {
    let mut stdin = libc::pollfd { fd: libc::STDIN_FILENO, events: libc::POLLIN, revents: 0 };
    // SAFETY: the pointer leads to one valid `pollfd`.
    unsafe { libc::poll(&mut stdin, 1, 0) > 0 }
}

/// A shared buffer of output.
#[derive(Clone, Default)]
pub struct Capture(Arc<Mutex<Vec<u8>>>);

impl Capture {
    /// What has been written since the last call.
    pub fn take(&self) -> Vec<u8> {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Write for Capture {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stream {
    Output,
    Error,
}

pub struct Console {
    input: BufReader<Box<dyn Read + Send>>,
    input_is_ready: fn() -> bool,
    output: Box<dyn Write + Send>,
    error: Box<dyn Write + Send>,
    interactive: bool,
    pending: Vec<u8>,
    closed: bool,
}

impl Console {
    pub(crate) fn new(Streams { input, input_is_ready, output, error, interactive }: Streams) -> Self {
        Self {
            input: BufReader::new(input),
            input_is_ready,
            output,
            error,
            interactive,
            pending: Vec::new(),
            closed: false,
        }
    }

    /// Like Java's standard streams, this hides failures.
    pub fn write(&mut self, stream: Stream, bytes: &[u8]) {
        match stream {
            Stream::Output => {
                self.pending.extend_from_slice(bytes);
                if self.interactive || self.pending.len() >= BUFFER_SIZE {
                    self.flush();
                }
            }
            Stream::Error => {
                self.flush();
                let _ = self.error.write_all(bytes).and_then(|()| self.error.flush());
            }
        }
    }

    pub fn flush(&mut self) {
        if !self.pending.is_empty() {
            let written = self.output.write_all(&self.pending).and_then(|()| self.output.flush());
            self.closed |= written.is_err_and(|error| error.kind() == ErrorKind::BrokenPipe);
            self.pending.clear();
        }
    }

    /// Waits for at least one byte; 0 means the end of input.
    pub fn read(&mut self, into: &mut [u8]) -> usize {
        if self.input.buffer().is_empty() {
            self.flush();
        }
        while self.input.fill_buf().is_err_and(|error| error.kind() == ErrorKind::Interrupted) {}
        if self.input.buffer().is_empty() { 0 } else { self.input.read(into).unwrap_or(0) }
    }

    /// How many bytes can certainly be read without waiting.
    pub fn available(&mut self) -> usize {
        if self.input.buffer().is_empty() {
            self.flush();
            if (self.input_is_ready)() {
                let _ = self.input.fill_buf();
            }
        }
        self.input.buffer().len()
    }

    /// Whether the reader of standard output has gone away, which ends the program.
    pub(crate) fn is_closed(&self) -> bool {
        self.closed
    }
}

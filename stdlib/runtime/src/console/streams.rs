//! The ends of a program's standard streams: those of the process, or buffers.

use std::io::{self, ErrorKind, IsTerminal, Read, Write};
use std::os::fd::{AsRawFd, RawFd};
use std::sync::{Arc, Mutex, PoisonError};

use super::backlog::Task;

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
    /// Present if the program owns the process.
    pub(super) farewell: Option<Task>,
}

impl Streams {
    /// Those of this process. Its signals and limits are left alone.
    pub fn inherited() -> Self {
        Self {
            input: Box::new(io::stdin()),
            input_is_ready: stdin_is_ready,
            output: Box::new(Unbuffered(io::stdout())),
            error: Box::new(Unbuffered(io::stderr())),
            interactive: io::stdout().is_terminal(),
            farewell: None,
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
            farewell: None,
        };
        (streams, output, error)
    }

    /// Lets the program treat the process as a JVM treats its own, from its start to the end of the process.
    ///
    /// SIGHUP, SIGINT and SIGTERM write out what it has printed, and then exit with 128 plus their number. Output is
    /// held back for at most a tenth of a second, and the limit on open files is raised. `farewell` runs when the
    /// program ends, in that way or another. Do this for one program only, before any other thread is started.
    #[must_use]
    pub fn owning_process(self, farewell: impl FnOnce() + Send + 'static) -> Self {
        Self { farewell: Some(Box::new(farewell)), ..self }
    }
}

fn stdin_is_ready() -> bool {
    poll(libc::STDIN_FILENO, libc::POLLIN, 0)
}

fn poll(fd: RawFd, events: i16, milliseconds: i32) -> bool {
    // SAFETY: the pointer leads to one valid `pollfd`.
    unsafe { libc::poll(&mut libc::pollfd { fd, events, revents: 0 }, 1, milliseconds) > 0 }
}

/// Goes past Rust's buffer, which splits a write in two and hides a bad descriptor.
struct Unbuffered<Standard>(Standard);

impl<Standard: Write + AsRawFd> Write for Unbuffered<Standard> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        // What the host has printed comes first.
        self.0.flush()?;
        loop {
            // SAFETY: the pointer and length are those of a slice.
            let count = unsafe { libc::write(self.0.as_raw_fd(), bytes.as_ptr().cast(), bytes.len()) };
            match usize::try_from(count).map_err(|_| io::Error::last_os_error()) {
                Err(error) if error.kind() == ErrorKind::WouldBlock => poll(self.0.as_raw_fd(), libc::POLLOUT, -1),
                written => return written,
            };
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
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

//! Shares the standard streams between the prompt and the code that it runs.
//!
//! Invariant: the code never reads past the line that it asked for, and a reply starts a line of its own.

use jl5::Streams;
use std::fs::File;
use std::io::{self, BufRead, IsTerminal, Read, Write};
use std::os::fd::AsFd;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, OnceLock};

/// Standard output, and what has happened to it.
#[derive(Clone, Default)]
pub struct Screen {
    is_in_line: Arc<AtomicBool>,
    failure: Arc<OnceLock<io::Error>>,
}

impl Screen {
    pub fn streams(&self) -> Streams {
        let mut streams = Streams::inherited();
        (streams.input, streams.output) = (Box::new(LineByLine), Box::new(self.clone()));
        // Buffered readers read ahead while there is more, which would take the next input from the prompt.
        streams.input_is_ready = || false;
        streams
    }

    pub fn say(&self, text: &str) {
        let _ = self.clone().write_all(format!("{text}\n").as_bytes());
    }

    /// Ends a line that the code has left open.
    pub fn end_line(&self) {
        if self.is_in_line.load(Relaxed) {
            self.say("");
        }
    }

    pub fn has_failed(&self) -> bool {
        self.failure.get().is_some()
    }

    /// The first failure to write.
    pub fn outcome(&self) -> io::Result<()> {
        self.failure.get().map_or(Ok(()), |error| Err(copy(error)))
    }
}

impl Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(&last) = bytes.last() {
            self.is_in_line.store(last != b'\n', Relaxed);
        }
        let written = io::stdout().write_all(bytes).and_then(|()| io::stdout().flush());
        if let Err(error) = &written {
            self.failure.get_or_init(|| copy(error));
        }
        written.map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn copy(error: &io::Error) -> io::Error {
    error.raw_os_error().map_or(error.kind().into(), io::Error::from_raw_os_error)
}

struct LineByLine;

impl Read for LineByLine {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let mut stdin = io::stdin().lock();
        if stdin.is_terminal() {
            // The editor would not see what is left in Rust's buffer.
            let room = into.len().min(1);
            return File::from(stdin.as_fd().try_clone_to_owned()?).read(&mut into[..room]);
        }
        let mut line = stdin.fill_buf()?.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        let count = line.read(into)?;
        stdin.consume(count);
        Ok(count)
    }
}

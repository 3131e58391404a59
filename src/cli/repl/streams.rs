//! Shares the standard streams between the prompt and the code that it runs.
//!
//! Invariant: the code never reads past the line that it asked for, and a reply starts a line of its own.

use jl5::Streams;
use std::io::{self, BufRead, ErrorKind, Read, Write};
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

/// Standard output, and what has happened to it.
#[derive(Clone, Default)]
pub struct Screen {
    is_in_line: Arc<AtomicBool>,
    is_closed: Arc<AtomicBool>,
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

    pub fn is_closed(&self) -> bool {
        self.is_closed.load(Relaxed)
    }
}

impl Write for Screen {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(&last) = bytes.last() {
            self.is_in_line.store(last != b'\n', Relaxed);
        }
        let written = io::stdout().write_all(bytes).and_then(|()| io::stdout().flush());
        self.is_closed.fetch_or(written.as_ref().is_err_and(|error| error.kind() == ErrorKind::BrokenPipe), Relaxed);
        written.map(|()| bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

struct LineByLine;

impl Read for LineByLine {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let mut stdin = io::stdin().lock();
        let mut line = stdin.fill_buf()?.split_inclusive(|&byte| byte == b'\n').next().unwrap_or_default();
        let count = line.read(into)?;
        stdin.consume(count);
        Ok(count)
    }
}

//! The start of a stand-alone executable.

use std::ffi::{CStr, c_char, c_int};
use std::io::Write;

use crate::encoding::{Encoded, encoded};
use crate::image::{CodeTables, Image};
use crate::{Outcome, Runtime, Settings, Streams};

encoded! {
    /// Everything that an executable holds besides its code.
    pub struct Executable {
        pub settings: Settings,
        pub image: Image,
        pub tables: CodeTables,
        pub entry: u32,
        pub code_size: u32,
    }
}

impl Executable {
    pub fn to_bytes(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.encode(&mut bytes);
        bytes
    }
}

/// What an executable's `main` calls. Returns the exit status.
///
/// # Safety
/// The first two arguments must be those of `main`, and the last two must give the bytes of an
/// [`Executable`] that is true of `code`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn jl5_start(
    count: c_int,
    words: *const *const c_char,
    code: *const u8,
    description: *const u8,
    length: usize,
) -> c_int {
    fill_closed_streams();
    // SAFETY: the caller vouches for the pointers.
    let (arguments, mut description) = unsafe {
        let words = std::slice::from_raw_parts(words, count as usize).iter().skip(1);
        let arguments: Vec<String> = words.map(|&word| CStr::from_ptr(word).to_string_lossy().into_owned()).collect();
        (arguments, std::slice::from_raw_parts(description, length))
    };
    let mut run = || {
        let executable = Executable::decode(&mut description).ok_or("the executable is damaged")?;
        let code = code as usize..code as usize + executable.code_size as usize;
        let mut runtime = Runtime::new(executable.settings, Streams::inherited().owning_process(|| ()), code)
            .map_err(|error| format!("cannot reserve the heap: {error}"))?;
        // SAFETY: the caller vouches for the description.
        unsafe {
            runtime.load(executable.image)?;
            runtime.describe_code(executable.tables);
            Ok(runtime.run(executable.entry, &arguments, None))
        }
    };
    let outcome = run().unwrap_or_else(Outcome::Failed);
    if let Outcome::Failed(reason) = &outcome {
        let _ = writeln!(std::io::stderr(), "error: {reason}");
    }
    outcome.status()
}

/// Otherwise the first file that the program opens would take a closed stream's number, and get what it prints.
fn fill_closed_streams() {
    for stream in [libc::STDIN_FILENO, libc::STDOUT_FILENO, libc::STDERR_FILENO] {
        // SAFETY: the path is a C string. A new descriptor takes the lowest free number.
        unsafe {
            if libc::fcntl(stream, libc::F_GETFD) < 0 {
                libc::open(c"/dev/null".as_ptr(), libc::O_RDONLY);
            }
        }
    }
}

//! Command lines that come from a `#!` line, or that start with a file.
//!
//! Invariant: whatever follows a script's path is for the script, even if it looks like one of our flags.

use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{BufRead, BufReader, Read};

use std::path::Path;

/// No system reads more of a `#!` line than this.
const MAX_LINE: u64 = 512;

/// Rewrites the command line of a script as `run … FILE -- ARGS`, and leaves any other as it is.
pub fn as_run(mut args: Vec<OsString>, is_command: impl Fn(&OsStr) -> bool) -> Vec<OsString> {
    let script = match args.get(1) {
        Some(first) if first == "run" => (2..args.len()).find(|&at| is_launched_by(&args[at], &args[1..at])),
        Some(first) if !is_command(first) && names_program(Path::new(first)) => {
            args.insert(1, "run".into());
            Some(2)
        }
        _ => None,
    };
    if let Some(at) = script.filter(|&at| args.get(at + 1).is_some_and(|next| next != "--")) {
        args.insert(at + 1, "--".into());
    }
    args
}

/// A bare word that is no file is more likely a misspelled command.
fn names_program(path: &Path) -> bool {
    let bytes = path.as_os_str().as_encoded_bytes();
    let is_source = path.extension().is_some_and(|extension| extension == "jl5" || extension == "java");
    !bytes.starts_with(b"-") && (is_source || bytes.contains(&b'/') || path.is_file())
}

/// Whether `path` is an executable file whose `#!` line ends with exactly these words.
fn is_launched_by(path: &OsStr, words: &[OsString]) -> bool {
    let mut line = String::new();
    let is_read = Path::new(path).metadata().is_ok_and(is_executable)
        && File::open(path).and_then(|file| BufReader::new(file.take(MAX_LINE)).read_line(&mut line)).is_ok();
    let written: Vec<OsString> = line.split_whitespace().map(OsString::from).collect();
    is_read && line.starts_with("#!") && written.ends_with(words)
}

fn is_executable(data: std::fs::Metadata) -> bool {
    let may_run = cfg_select! {
        unix => std::os::unix::fs::MetadataExt::mode(&data) & 0o111 != 0,
        _ => false,
    };
    may_run && data.is_file()
}

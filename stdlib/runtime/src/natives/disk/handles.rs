//! Open files.
//!
//! Invariant: a program reaches only the files that it has opened, and they close with it.

use std::fs::{File, OpenOptions};
use std::io::{self, ErrorKind, Read, Seek, Write};
use std::os::fd::{AsRawFd, IntoRawFd, RawFd};
use std::os::unix::fs::OpenOptionsExt;

use rustc_hash::FxHashMap;

use super::{Env, as_path, checked, done, report};

// These numbers are shared with `Disk.jl5`.
const WRITE: i32 = 1;
const PRIVATE: i32 = 256;
const NOT_FOLDER: i32 = 512;
const SYSTEM_FLAGS: [(i32, i32); 7] = [
    (2, libc::O_APPEND),
    (4, libc::O_TRUNC),
    (8, libc::O_CREAT),
    (16, libc::O_CREAT | libc::O_EXCL),
    (32, libc::O_NOFOLLOW),
    (64, libc::O_SYNC),
    (128, libc::O_DSYNC),
];

#[derive(Default)]
struct OpenFiles(FxHashMap<RawFd, File>);

fn file(env: &mut Env, handle: i32) -> io::Result<&mut File> {
    env.state::<OpenFiles>().0.get_mut(&handle).ok_or_else(|| io::Error::from_raw_os_error(libc::EBADF))
}

pub(super) fn open(env: &mut Env, path: &[u8], mode: i32) -> i32 {
    let has = |flag: i32| mode & flag != 0;
    let flags = SYSTEM_FLAGS.iter().filter(|&&(ours, _)| has(ours)).fold(0, |all, (_, flag)| all | flag);
    let permissions = if has(PRIVATE) { 0o600 } else { 0o666 };
    report(|| {
        let mut options = OpenOptions::new();
        let file =
            options.read(!has(WRITE)).write(has(WRITE)).custom_flags(flags).mode(permissions).open(as_path(path))?;
        if has(NOT_FOLDER) && file.metadata()?.is_dir() {
            return Err(io::Error::from_raw_os_error(libc::EISDIR));
        }
        let handle = file.as_raw_fd();
        env.state::<OpenFiles>().0.insert(handle, file);
        Ok(handle)
    })
}

pub(super) fn read(env: &mut Env, handle: i32, into: &mut [u8], offset: i32, length: i32) -> i32 {
    report(|| {
        loop {
            match file(env, handle)?.read(&mut into[offset as usize..][..length as usize]) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                count => return Ok(count? as i32),
            }
        }
    })
}

pub(super) fn write(env: &mut Env, handle: i32, bytes: &[u8], offset: i32, length: i32) -> i32 {
    report(|| file(env, handle)?.write_all(&bytes[offset as usize..][..length as usize]).map(|()| length))
}

pub(super) fn remaining(env: &mut Env, handle: i32) -> i64 {
    report(|| {
        let file = file(env, handle)?;
        Ok(file.metadata()?.len().saturating_sub(file.stream_position()?) as i64)
    })
}

pub(super) fn close(env: &mut Env, handle: i32) -> i32 {
    done(env.state::<OpenFiles>().0.remove(&handle).map_or(Ok(()), finish))
}

/// Closes a file. Some file systems tell only now that a write has failed.
pub(super) fn finish(file: File) -> io::Result<()> {
    // SAFETY: the descriptor is ours, and is not used again.
    match checked(unsafe { libc::close(file.into_raw_fd()) }) {
        Err(error) if error.kind() == ErrorKind::Interrupted => Ok(()),
        result => result,
    }
}

//! The natives of `jl5.internal.Disk`: files and folders.
//!
//! Invariant: a path is its bytes, and a failure is returned as its negated error number.

mod copy;
mod handles;

use std::ffi::{CString, OsStr, c_int};
use std::fs::{self, DirBuilder, Metadata};
use std::io;
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::os::unix::fs::{DirBuilderExt, MetadataExt, symlink};
use std::path::Path;

use super::fill::fill;
use super::{Env, Native, native};

pub(super) const NATIVES: &[Native] = &[
    native!("Disk.open", handles::open),
    native!("Disk.read", handles::read),
    native!("Disk.write", handles::write),
    native!("Disk.remaining", handles::remaining),
    native!("Disk.close", handles::close),
    native!("Disk.writeStatus", write_status),
    native!("Disk.permits", permits),
    native!("Disk.createFolder", create_folder),
    native!("Disk.createLink", create_link),
    native!("Disk.createSymbolicLink", create_symbolic_link),
    native!("Disk.copy", copy::copy),
    native!("Disk.delete", delete),
    native!("Disk.deleteAtExit", delete_at_exit),
    native!("Disk.rename", rename),
    native!("Disk.writeNames", write_names),
    native!("Disk.writeRealPath", write_real_path),
    native!("Disk.writeLinkTarget", write_link_target),
    native!("Disk.writeReason", write_reason),
];

// These numbers are shared with `Disk.jl5`.
const FILE: i32 = 1;
const FOLDER: i32 = 2;
const LINK: i32 = 3;
const OTHER: i32 = 4;

pub(super) fn report<T: From<i32>>(attempt: impl FnOnce() -> io::Result<T>) -> T {
    // Rust refuses a zero byte in a path without asking the system.
    let number = |error: io::Error| match error.kind() {
        io::ErrorKind::InvalidInput => libc::EINVAL,
        _ => error.raw_os_error().unwrap_or(libc::EIO),
    };
    attempt().unwrap_or_else(|error| T::from(-number(error)))
}

fn done(result: io::Result<()>) -> i32 {
    report(|| result.map(|()| 0))
}

/// The result of a function of libc.
fn checked(result: c_int) -> io::Result<()> {
    if result < 0 { Err(io::Error::last_os_error()) } else { Ok(()) }
}

fn as_path(bytes: &[u8]) -> &Path {
    Path::new(OsStr::from_bytes(bytes))
}

fn status(path: &Path, follow_links: bool) -> io::Result<Metadata> {
    if follow_links { fs::metadata(path) } else { fs::symlink_metadata(path) }
}

/// Returns the kind. The order of the facts is shared with `FileStatus.jl5`.
fn write_status(_: &mut Env, path: &[u8], follow_links: bool, into: &mut [i64]) -> i32 {
    report(|| {
        let found = status(as_path(path), follow_links)?;
        let modified_millis = found.mtime().saturating_mul(1000).saturating_add(found.mtime_nsec() / 1_000_000);
        fill(into, [found.len() as i64, modified_millis, found.dev() as i64, found.ino() as i64]);
        Ok(match found.file_type() {
            kind if kind.is_file() => FILE,
            kind if kind.is_dir() => FOLDER,
            kind if kind.is_symlink() => LINK,
            _ => OTHER,
        })
    })
}

fn permits(_: &mut Env, path: &[u8], permission: i32) -> bool {
    // SAFETY: the path is a C string that outlives the call.
    CString::new(path).is_ok_and(|path| unsafe { libc::access(path.as_ptr(), permission) } == 0)
}

fn create_folder(_: &mut Env, path: &[u8], permissions: i32) -> i32 {
    done(DirBuilder::new().mode(permissions as u32).create(as_path(path)))
}

fn create_link(_: &mut Env, link: &[u8], existing: &[u8]) -> i32 {
    done(fs::hard_link(as_path(existing), as_path(link)))
}

fn create_symbolic_link(_: &mut Env, link: &[u8], target: &[u8]) -> i32 {
    done(symlink(as_path(target), as_path(link)))
}

fn remove(path: &Path) -> io::Result<()> {
    if fs::symlink_metadata(path)?.is_dir() { fs::remove_dir(path) } else { fs::remove_file(path) }
}

fn delete(_: &mut Env, path: &[u8]) -> i32 {
    done(remove(as_path(path)))
}

/// The paths that `delete_at_exit` has been given.
#[derive(Default)]
struct Doomed(rustc_hash::FxHashSet<Vec<u8>>);

fn delete_at_exit(env: &mut Env, path: &[u8]) {
    if env.state::<Doomed>().0.insert(path.to_owned()) {
        let path = as_path(path).to_owned();
        env.console.at_exit(move || drop(remove(&path)));
    }
}

fn rename(_: &mut Env, from: &[u8], to: &[u8]) -> i32 {
    done(fs::rename(as_path(from), as_path(to)))
}

/// Ends each name with a slash, which no name can hold.
fn write_names(_: &mut Env, folder: &[u8], into: &mut [u8]) -> i32 {
    report(|| {
        let names = fs::read_dir(as_path(folder))?.map(|entry| Ok(entry?.file_name().into_vec()));
        let names = names.collect::<io::Result<Vec<_>>>()?;
        Ok(fill(into, names.into_iter().flat_map(|name| name.into_iter().chain([b'/']))))
    })
}

fn write_real_path(_: &mut Env, path: &[u8], into: &mut [u8]) -> i32 {
    report(|| Ok(fill(into, fs::canonicalize(as_path(path))?.into_os_string().into_vec())))
}

fn write_link_target(_: &mut Env, link: &[u8], into: &mut [u8]) -> i32 {
    report(|| Ok(fill(into, fs::read_link(as_path(link))?.into_os_string().into_vec())))
}

fn write_reason(_: &mut Env, error: i32, into: &mut [u16]) -> i32 {
    let text = io::Error::from_raw_os_error(-error).to_string();
    fill(into, text.split(" (os error").next().unwrap_or_default().encode_utf16())
}

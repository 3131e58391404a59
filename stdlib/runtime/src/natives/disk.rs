//! The natives of `jl5.internal.Disk`: files and folders.
//!
//! Invariant: a failure is returned as its negated error number, and a program's files close with it.

use std::ffi::CString;
use std::fs::{self, File, OpenOptions};
use std::io::{self, Read, Seek, Write};

use super::fill::fill;
use super::host::epoch_millis;
use super::{Env, JavaStr, Native, native};

pub(super) const NATIVES: &[Native] = &[
    native!("Disk.open", open),
    native!("Disk.read", read),
    native!("Disk.write", write),
    native!("Disk.remaining", remaining),
    native!("Disk.close", close),
    native!("Disk.kind", kind),
    native!("Disk.size", size),
    native!("Disk.modifiedMillis", modified_millis),
    native!("Disk.permits", permits),
    native!("Disk.createFolder", create_folder),
    native!("Disk.delete", delete),
    native!("Disk.deleteAtExit", delete_at_exit),
    native!("Disk.rename", rename),
    native!("Disk.writeNames", write_names),
    native!("Disk.writeRealPath", write_real_path),
    native!("Disk.writeReason", write_reason),
];

// These numbers are shared with `Disk.jl5`.
const WRITE: i32 = 1;
const APPEND: i32 = 2;
const TRUNCATE: i32 = 4;
const CREATE: i32 = 8;
const CREATE_NEW: i32 = 16;
const FILE: i32 = 1;
const FOLDER: i32 = 2;
const LINK: i32 = 3;
const OTHER: i32 = 4;

#[derive(Default)]
struct Files {
    /// Indexed by handle.
    open: Vec<Option<File>>,
    delete_at_exit: Vec<String>,
}

impl Drop for Files {
    fn drop(&mut self) {
        for path in self.delete_at_exit.iter().rev() {
            let _ = remove(path);
        }
    }
}

fn report<T: From<i32>>(attempt: impl FnOnce() -> io::Result<T>) -> T {
    attempt().unwrap_or_else(|error| T::from(-error.raw_os_error().unwrap_or(libc::EINVAL)))
}

fn file(env: &mut Env, handle: i32) -> io::Result<&mut File> {
    let slot = env.state::<Files>().open.get_mut(handle as usize);
    slot.and_then(Option::as_mut).ok_or_else(|| io::Error::from_raw_os_error(libc::EBADF))
}

fn open(env: &mut Env, path: JavaStr, mode: i32) -> i32 {
    let has = |flag: i32| mode & flag != 0;
    report(|| {
        let file = OpenOptions::new()
            .read(!has(WRITE))
            .write(has(WRITE))
            .append(has(APPEND))
            .truncate(has(TRUNCATE))
            .create(has(CREATE))
            .create_new(has(CREATE_NEW))
            .open(&*path.to_utf8())?;
        if file.metadata()?.is_dir() {
            return Err(io::Error::from_raw_os_error(libc::EISDIR));
        }
        let open = &mut env.state::<Files>().open;
        let handle = open.iter().position(Option::is_none).unwrap_or(open.len());
        open.resize_with(open.len().max(handle + 1), || None);
        open[handle] = Some(file);
        Ok(handle as i32)
    })
}

fn read(env: &mut Env, handle: i32, into: &mut [u8], offset: i32, length: i32) -> i32 {
    report(|| Ok(file(env, handle)?.read(&mut into[offset as usize..][..length as usize])? as i32))
}

fn write(env: &mut Env, handle: i32, bytes: &[u8], offset: i32, length: i32) -> i32 {
    report(|| file(env, handle)?.write_all(&bytes[offset as usize..][..length as usize]).map(|()| length))
}

fn remaining(env: &mut Env, handle: i32) -> i64 {
    report(|| {
        let file = file(env, handle)?;
        Ok(file.metadata()?.len().saturating_sub(file.stream_position()?) as i64)
    })
}

fn close(env: &mut Env, handle: i32) {
    if let Some(slot) = env.state::<Files>().open.get_mut(handle as usize) {
        *slot = None;
    }
}

fn kind(_: &mut Env, path: JavaStr, follow_links: bool) -> i32 {
    let path = &*path.to_utf8();
    report(|| {
        Ok(match if follow_links { fs::metadata(path) } else { fs::symlink_metadata(path) }? {
            found if found.is_file() => FILE,
            found if found.is_dir() => FOLDER,
            found if found.is_symlink() => LINK,
            _ => OTHER,
        })
    })
}

fn size(_: &mut Env, path: JavaStr) -> i64 {
    report(|| Ok(fs::metadata(&*path.to_utf8())?.len() as i64))
}

fn modified_millis(_: &mut Env, path: JavaStr) -> i64 {
    report(|| Ok(epoch_millis(fs::metadata(&*path.to_utf8())?.modified()?)))
}

fn permits(_: &mut Env, path: JavaStr, permission: i32) -> bool {
    // SAFETY: the path is a C string that outlives the call.
    CString::new(&*path.to_utf8()).is_ok_and(|path| unsafe { libc::access(path.as_ptr(), permission) } == 0)
}

fn create_folder(_: &mut Env, path: JavaStr) -> i32 {
    report(|| fs::create_dir(&*path.to_utf8()).map(|()| 0))
}

fn remove(path: &str) -> io::Result<()> {
    if fs::symlink_metadata(path)?.is_dir() { fs::remove_dir(path) } else { fs::remove_file(path) }
}

fn delete(_: &mut Env, path: JavaStr) -> i32 {
    report(|| remove(&path.to_utf8()).map(|()| 0))
}

fn delete_at_exit(env: &mut Env, path: JavaStr) {
    env.state::<Files>().delete_at_exit.push(path.to_utf8().into_owned());
}

fn rename(_: &mut Env, from: JavaStr, to: JavaStr) -> i32 {
    report(|| fs::rename(&*from.to_utf8(), &*to.to_utf8()).map(|()| 0))
}

/// Ends each name with a slash, which no name can hold.
fn write_names(_: &mut Env, folder: JavaStr, into: &mut [u16]) -> i32 {
    report(|| {
        let names = fs::read_dir(&*folder.to_utf8())?.map(|entry| Ok(format!("{}/", entry?.file_name().display())));
        Ok(fill(into, names.collect::<io::Result<String>>()?.encode_utf16()))
    })
}

fn write_real_path(_: &mut Env, path: JavaStr, into: &mut [u16]) -> i32 {
    report(|| Ok(fill(into, fs::canonicalize(&*path.to_utf8())?.to_string_lossy().encode_utf16())))
}

fn write_reason(_: &mut Env, error: i32, into: &mut [u16]) -> i32 {
    let text = io::Error::from_raw_os_error(-error).to_string();
    fill(into, text.split(" (os error").next().unwrap_or_default().encode_utf16())
}

//! Copies one file or link, or a folder without its entries. A device or a pipe is read, or else made anew.
//!
//! Invariant: the copy is new, is never more open to others than its source, and is not left half made.

use std::ffi::{CStr, CString};
use std::fs::{self, DirBuilder, File, Metadata, OpenOptions, Permissions};
use std::io;
use std::os::unix::ffi::OsStrExt;
use std::os::unix::fs::{DirBuilderExt, MetadataExt, OpenOptionsExt, PermissionsExt, lchown, symlink};
use std::path::Path;

use super::handles::finish;
use super::{Env, as_path, checked, done, remove, status};

// These numbers are shared with `Disk.jl5`.
const NO_FOLLOW: i32 = 32;
const ATTRIBUTES: i32 = 1024;
const NODE: i32 = 2048;

/// Linux's limit on the names of a file's extended attributes, and on the value of each.
const MAX_ATTRIBUTE_BYTES: usize = 1 << 16;

pub(super) fn copy(_: &mut Env, source: &[u8], target: &[u8], mode: i32) -> i32 {
    let (source, target) = (as_path(source), as_path(target));
    done(status(source, mode & NO_FOLLOW == 0).and_then(|original| {
        create(source, &original, target, mode)?;
        if mode & ATTRIBUTES == 0 {
            return Ok(());
        }
        copy_attributes(source, &original, target).inspect_err(|_| drop(remove(target)))
    }))
}

fn create(source: &Path, original: &Metadata, target: &Path, mode: i32) -> io::Result<()> {
    let kind = original.file_type();
    if kind.is_dir() {
        DirBuilder::new().mode(original.mode()).create(target)
    } else if kind.is_symlink() {
        symlink(fs::read_link(source)?, target)
    } else if !kind.is_file() && mode & NODE != 0 {
        let target = c_string(target)?;
        // SAFETY: the path is a C string that outlives the call.
        checked(unsafe { libc::mknod(target.as_ptr(), original.mode(), original.rdev()) })
    } else {
        let mut from = File::open(source)?;
        let mut to = OpenOptions::new().write(true).create_new(true).mode(original.mode()).open(target)?;
        io::copy(&mut from, &mut to).and_then(|_| finish(to)).inspect_err(|_| drop(remove(target)))
    }
}

/// Java promises the time of modification, and the rest as far as the user and the file system allow.
fn copy_attributes(source: &Path, original: &Metadata, target: &Path) -> io::Result<()> {
    let name = c_string(target)?;
    // Under another owner, the set-user-id bit would grant other rights.
    let is_owned_alike = lchown(target, Some(original.uid()), Some(original.gid())).is_ok();
    if !original.is_symlink() {
        copy_extended_attributes(&c_string(source)?, &name);
        if is_owned_alike {
            let _ = fs::set_permissions(target, Permissions::from_mode(original.mode()));
        }
    }
    let times = [(original.atime(), original.atime_nsec()), (original.mtime(), original.mtime_nsec())]
        .map(|(tv_sec, tv_nsec)| libc::timespec { tv_sec, tv_nsec });
    // SAFETY: the pointers lead to a C string and to two times.
    checked(unsafe { libc::utimensat(libc::AT_FDCWD, name.as_ptr(), times.as_ptr(), libc::AT_SYMLINK_NOFOLLOW) })
}

fn copy_extended_attributes(source: &CStr, target: &CStr) {
    let (mut names, mut value) = (vec![0u8; MAX_ATTRIBUTE_BYTES], vec![0u8; MAX_ATTRIBUTE_BYTES]);
    // SAFETY: the pointers lead to a C string and to a buffer of the given size.
    let length = unsafe { libc::listxattr(source.as_ptr(), names.as_mut_ptr().cast(), names.len()) };
    names.truncate(length.try_into().unwrap_or(0));
    for name in names.split_inclusive(|&byte| byte == 0).flat_map(CStr::from_bytes_with_nul) {
        // SAFETY: the pointers lead to C strings and to a buffer, which holds at least the size that was returned.
        unsafe {
            let size = libc::getxattr(source.as_ptr(), name.as_ptr(), value.as_mut_ptr().cast(), value.len());
            if let Ok(size) = usize::try_from(size) {
                libc::lsetxattr(target.as_ptr(), name.as_ptr(), value.as_ptr().cast(), size, 0);
            }
        }
    }
}

fn c_string(path: &Path) -> io::Result<CString> {
    Ok(CString::new(path.as_os_str().as_bytes())?)
}

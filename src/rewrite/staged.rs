//! One file's change, made ready so that it is unlikely to fail and can be undone.
//!
//! A new file is renamed into place if it can be made like the old one, so that a reader sees the one or the other.
//! Any other, such as one with a second hard link, is overwritten.
//!
//! Invariant: while a file is being changed, its old bytes are on the disk beside it.

use std::fs::{self, File, Metadata, OpenOptions};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::{mem, process};

pub(super) struct Staged {
    path: PathBuf,
    method: Method,
    backup: Sibling,
    is_touched: bool,
}

enum Method {
    Rename(Sibling),
    Overwrite { old: Vec<u8>, new: Vec<u8> },
}

impl Staged {
    pub fn new(path: &Path, old: Vec<u8>, new: Vec<u8>) -> io::Result<Self> {
        let original = writable(path, &old)?;
        let (method, backup) = match replacement(path, &original, &new)? {
            Some((replacement, backup)) => (Method::Rename(replacement), backup),
            None => {
                let (backup, _) = Sibling::holding(path, "old", &old)?;
                (Method::Overwrite { old, new }, backup)
            }
        };
        Ok(Self { path: path.to_owned(), method, backup, is_touched: false })
    }

    pub fn apply(&mut self) -> io::Result<()> {
        match &self.method {
            Method::Rename(replacement) => fs::rename(&replacement.0, &self.path).map(|()| self.is_touched = true),
            Method::Overwrite { new, .. } => {
                let file = open(&self.path)?;
                self.is_touched = true;
                overwrite(&file, new)
            }
        }
    }

    /// If this fails, the backup stays, at the path that is returned.
    pub fn undo(self) -> Result<(), PathBuf> {
        let undone = match &self.method {
            _ if !self.is_touched => Ok(()),
            Method::Rename(_) => fs::rename(&self.backup.0, &self.path),
            Method::Overwrite { old, .. } => open(&self.path).and_then(|file| overwrite(&file, old)),
        };
        undone.map_err(|_| self.backup.keep())
    }
}

/// The facts of a file that may be written and holds these bytes.
fn writable(path: &Path, expected: &[u8]) -> io::Result<Metadata> {
    let original = fs::metadata(path)?;
    if !original.is_file() {
        return Err(io::Error::other("it is not a regular file"));
    }
    // The system would let root write it.
    if original.permissions().readonly() {
        return Err(io::Error::other("it is read-only"));
    }
    let mut found = Vec::new();
    open(path)?.read_to_end(&mut found)?;
    // Some encodings spell a character in two ways, and a file that uses the other would change throughout.
    if found != expected {
        return Err(io::Error::other("it has changed meanwhile, or its bytes cannot be reproduced"));
    }
    Ok(original)
}

/// A file like the original with the new bytes, and a second name for the original, if both can be had.
#[cfg(native)]
fn replacement(path: &Path, original: &Metadata, bytes: &[u8]) -> io::Result<Option<(Sibling, Sibling)>> {
    use std::os::unix::fs::{MetadataExt, fchown};
    if original.nlink() > 1 || has_extended_attributes(path) {
        return Ok(None);
    }
    let (replacement, file) = Sibling::holding(path, "new", bytes)?;
    // A folder can hand down an access list.
    let is_alike = !has_extended_attributes(&replacement.0)
        && fchown(&file, Some(original.uid()), Some(original.gid())).is_ok()
        && file.set_permissions(original.permissions()).is_ok();
    let backup = is_alike.then(|| Sibling::create(path, "old", |name| fs::hard_link(path, name)).ok());
    Ok(backup.flatten().map(|(backup, ())| (replacement, backup)))
}

/// On other platforms a new file is not known to be like the old one.
#[cfg(not(native))]
fn replacement(_: &Path, _: &Metadata, _: &[u8]) -> io::Result<Option<(Sibling, Sibling)>> {
    Ok(None)
}

#[cfg(native)]
fn has_extended_attributes(path: &Path) -> bool {
    use std::ffi::CString;
    // SAFETY: the path is a C string that outlives the call, and with size 0 nothing is written.
    let size = |path: CString| unsafe { libc::listxattr(path.as_ptr(), std::ptr::null_mut(), 0) };
    CString::new(path.as_os_str().as_encoded_bytes()).is_ok_and(|path| size(path) > 0)
}

fn open(path: &Path) -> io::Result<File> {
    OpenOptions::new().read(true).write(true).open(path)
}

/// Truncates last, so that a full disk cannot take the room that the old bytes need.
fn overwrite(mut file: &File, bytes: &[u8]) -> io::Result<()> {
    file.write_all(bytes)?;
    file.set_len(bytes.len() as u64)?;
    file.sync_all()
}

/// A hidden file beside another, which is removed with this value.
struct Sibling(PathBuf);

impl Sibling {
    fn create<T>(path: &Path, role: &str, make: impl Fn(&Path) -> io::Result<T>) -> io::Result<(Self, T)> {
        // Short enough to leave room for the rest of the name.
        let stem: String = path.file_name().unwrap_or_default().to_string_lossy().chars().take(50).collect();
        let mut attempt = 0u32;
        loop {
            let name = path.with_file_name(format!(".{stem}.jl5-{}-{attempt}.{role}", process::id()));
            match make(&name) {
                Err(error) if error.kind() == io::ErrorKind::AlreadyExists => attempt += 1,
                made => return made.map(|made| (Self(name), made)),
            }
        }
    }

    fn holding(path: &Path, role: &str, bytes: &[u8]) -> io::Result<(Self, File)> {
        let private = &mut OpenOptions::new();
        private.write(true).create_new(true);
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(private, 0o600);
        let (sibling, mut file) = Self::create(path, role, |name| private.open(name))?;
        file.write_all(bytes)?;
        file.sync_all()?;
        Ok((sibling, file))
    }

    fn keep(self) -> PathBuf {
        mem::take(&mut mem::ManuallyDrop::new(self).0)
    }
}

impl Drop for Sibling {
    fn drop(&mut self) {
        // After a rename there is nothing to remove.
        let _ = fs::remove_file(&self.0);
    }
}

//! What a jar's manifest says about finding classes.

use std::path::{Path, PathBuf};

#[derive(Default)]
pub(super) struct Manifest {
    /// The entries of `Class-Path` that name files of this machine.
    pub class_path: Vec<PathBuf>,
    pub is_multi_release: bool,
}

impl Manifest {
    pub const ENTRY: &str = "META-INF/MANIFEST.MF";

    /// `folder` holds the jar.
    pub fn parse(bytes: &[u8], folder: &Path) -> Manifest {
        let mut manifest = Manifest::default();
        for line in main_section(bytes) {
            let line = String::from_utf8_lossy(&line);
            let Some((key, value)) = line.split_once(':') else { continue };
            if key.eq_ignore_ascii_case("Multi-Release") {
                manifest.is_multi_release = value.trim().eq_ignore_ascii_case("true");
            } else if key.eq_ignore_ascii_case("Class-Path") {
                manifest.class_path =
                    value.split_whitespace().filter_map(local_path).map(|it| folder.join(it)).collect();
            }
        }
        manifest
    }
}

/// The lines up to the first empty one. One that starts with a space continues the last, even within a character.
fn main_section(bytes: &[u8]) -> Vec<Vec<u8>> {
    let mut lines: Vec<Vec<u8>> = Vec::new();
    let end = if bytes.contains(&b'\n') { b'\n' } else { b'\r' };
    for line in bytes.split(|&byte| byte == end).map(|line| line.strip_suffix(b"\r").unwrap_or(line)) {
        match (line, lines.last_mut()) {
            ([], _) => break,
            ([b' ', rest @ ..], Some(last)) => last.extend(rest),
            _ => lines.push(line.to_vec()),
        }
    }
    lines
}

/// The path in a relative or `file:` URL.
fn local_path(url: &str) -> Option<String> {
    let path = match url.split_once(':') {
        Some(("file", path)) => {
            path.strip_prefix("//").map_or(Some(path), |rest| rest.starts_with('/').then_some(rest))?
        }
        Some((scheme, _)) if !scheme.contains('/') => return None,
        _ => url,
    };
    let mut pieces = path.split('%');
    let mut bytes = pieces.next()?.as_bytes().to_vec();
    for piece in pieces {
        let (digits, rest) = piece.split_at_checked(2)?;
        bytes.push(u8::from_str_radix(digits, 16).ok()?);
        bytes.extend(rest.as_bytes());
    }
    String::from_utf8(bytes).ok()
}

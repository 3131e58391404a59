//! Finds where comments, literals and whole bodies end, by looking at bytes alone.
//!
//! Each function takes the offset just past the opening mark and gives the one just past the closing mark.

use memchr::{memchr, memchr2};

/// The offset of the next line break, or of the end.
pub fn line_end(bytes: &[u8], from: usize) -> usize {
    memchr2(b'\n', b'\r', &bytes[from..]).map_or(bytes.len(), |found| from + found)
}

pub fn comment_end(bytes: &[u8], from: usize) -> Option<usize> {
    let mut at = from + 1;
    loop {
        at += memchr(b'/', bytes.get(at..)?)? + 1;
        if bytes[at - 2] == b'*' {
            return Some(at);
        }
    }
}

pub fn quoted_end(bytes: &[u8], mut at: usize, quote: u8) -> Option<usize> {
    loop {
        match *bytes.get(at)? {
            b'\n' | b'\r' => return None,
            b'\\' if !matches!(bytes.get(at + 1), Some(b'\n' | b'\r')) => at += 2,
            byte if byte == quote => return Some(at + 1),
            _ => at += 1,
        }
    }
}

pub fn text_block_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    loop {
        at += memchr2(b'"', b'\\', bytes.get(at..)?)?;
        if bytes[at..].starts_with(b"\"\"\"") {
            return Some(at + 3);
        }
        at += if bytes[at] == b'\\' { 2 } else { 1 };
    }
}

/// Takes in all that looks like part of the number at `start`, so that a malformed one is one mistake.
pub fn number_end(bytes: &[u8], start: usize) -> usize {
    let is_hex = matches!(bytes[start..], [b'0', b'x' | b'X', ..]);
    let exponent = if is_hex { b'p' } else { b'e' };
    let belongs = |at: usize| match bytes[at] {
        b'+' | b'-' => bytes[at - 1].to_ascii_lowercase() == exponent,
        byte => byte.is_ascii_alphanumeric() || byte == b'_' || byte == b'.',
    };
    (start + 1..bytes.len()).find(|&at| !belongs(at)).unwrap_or(bytes.len())
}

/// Gives `None` if the body, or anything in it, is not closed.
pub fn body_end(bytes: &[u8], mut at: usize) -> Option<usize> {
    const MATTERS: [bool; 256] = {
        let mut table = [false; 256];
        let mut byte = 0;
        while byte < 256 {
            table[byte] = matches!(byte as u8, b'{' | b'}' | b'"' | b'\'' | b'/');
            byte += 1;
        }
        table
    };
    let mut depth = 1_usize;
    while depth > 0 {
        at += bytes[at..].iter().position(|&byte| MATTERS[byte as usize])?;
        at = match bytes[at..] {
            [b'/', b'/', ..] => line_end(bytes, at),
            [b'/', b'*', ..] => comment_end(bytes, at + 2)?,
            [b'"', b'"', b'"', ..] => text_block_end(bytes, at + 3)?,
            [quote @ (b'"' | b'\''), ..] => quoted_end(bytes, at + 1, quote)?,
            _ => {
                depth = depth + usize::from(bytes[at] == b'{') - usize::from(bytes[at] == b'}');
                at + 1
            }
        };
    }
    Some(at)
}

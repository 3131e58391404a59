//! The natives of `jl5.internal.Bytes`: searching, comparing and UTF-8.
//!
//! Invariant: the Java caller has checked every range.

use super::fill::fill;
use super::{Env, JavaStr, Native, native};

pub(super) const NATIVES: &[Native] = &[
    native!("Bytes.mismatchMany", mismatch),
    native!("Bytes.findFar", find),
    native!("Bytes.searchFar", search),
    native!("Bytes.isAscii", is_ascii),
    native!("Bytes.isUtf8", is_utf8),
    native!("Bytes.decodeUtf8", decode_utf8),
    native!("Bytes.encodeUtf8", encode_utf8),
];

fn mismatch(_: &mut Env, left: &[u8], right: &[u8], count: i32) -> i32 {
    let (left, right) = (&left[..count as usize], &right[..count as usize]);
    let blocks = left.as_chunks::<16>().0.iter().zip(right.as_chunks::<16>().0);
    let same = 16 * blocks.take_while(|(a, b)| a == b).count();
    index(same as i32, left[same..].iter().zip(&right[same..]).position(|(a, b)| a != b))
}

fn find(_: &mut Env, bytes: &[u8], from: i32, end: i32, value: i8) -> i32 {
    index(from, memchr::memchr(value as u8, &bytes[from as usize..end as usize]))
}

fn search(_: &mut Env, bytes: &[u8], from: i32, end: i32, needle: &[u8]) -> i32 {
    index(from, memchr::memmem::find(&bytes[from as usize..end as usize], needle))
}

fn index(from: i32, offset: Option<usize>) -> i32 {
    offset.map_or(-1, |offset| from + offset as i32)
}

fn is_ascii(_: &mut Env, bytes: &[u8], from: i32, count: i32) -> bool {
    bytes[from as usize..][..count as usize].is_ascii()
}

fn is_utf8(_: &mut Env, bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_ok()
}

fn decode_utf8(_: &mut Env, bytes: &[u8], from: i32, count: i32, into: &mut [u16]) -> i32 {
    let chunks = bytes[from as usize..][..count as usize].utf8_chunks();
    let replacement = |invalid: &[u8]| (!invalid.is_empty()).then_some(char::REPLACEMENT_CHARACTER as u16);
    fill(into, chunks.flat_map(|chunk| chunk.valid().encode_utf16().chain(replacement(chunk.invalid()))))
}

fn encode_utf8(_: &mut Env, text: JavaStr, into: &mut [u8]) -> i32 {
    let mut length = 0;
    let mut append = |encoded: &str| {
        if let Some(room) = into.get_mut(length..length + encoded.len()) {
            room.copy_from_slice(encoded.as_bytes());
        }
        length += encoded.len();
    };
    match text.as_ascii() {
        Some(ascii) => append(ascii),
        None => text.chars().for_each(|c| append(c.encode_utf8(&mut [0; 4]))),
    }
    i32::try_from(length).unwrap_or(i32::MAX)
}

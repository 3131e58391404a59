//! Turns Java's UTF-16 into the UTF-8 that the engine reads.
//!
//! Invariant: an unpaired surrogate becomes the same private-use character in a pattern as in a text.

use crate::natives::JavaStr;

pub(super) const FIRST_SURROGATE: u32 = 0xD800;
pub(super) const LAST_SURROGATE: u32 = 0xDFFF;
const FIRST_STAND_IN: u32 = 0x10_F800;

pub(super) fn code_points(units: impl Iterator<Item = u16>) -> impl Iterator<Item = u32> {
    char::decode_utf16(units).map(|decoded| decoded.map_or_else(|lone| lone.unpaired_surrogate().into(), u32::from))
}

pub(super) fn to_char(code_point: u32) -> char {
    char::from_u32(code_point)
        .or_else(|| char::from_u32(code_point - FIRST_SURROGATE + FIRST_STAND_IN))
        .unwrap_or(char::REPLACEMENT_CHARACTER)
}

pub(super) fn is_rare_break(c: char) -> bool {
    matches!(c, '\r' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

pub(super) fn encoded_length(text: JavaStr) -> usize {
    match text {
        JavaStr::Latin1(bytes) => bytes.len() + bytes.iter().filter(|byte| !byte.is_ascii()).count(),
        JavaStr::Utf16(_) => code_points(text.units()).map(|point| to_char(point).len_utf8()).sum(),
    }
}

/// Fills the offset tables too, unless the text is ASCII. Tells whether any line terminator is not a line feed.
pub(super) fn encode(text: JavaStr, out: &mut [u8], byte_of_char: &mut [i32], char_of_byte: &mut [i32]) -> bool {
    if let JavaStr::Latin1(ascii) = text
        && ascii.len() == out.len()
    {
        out.copy_from_slice(ascii);
        return ascii.contains(&b'\r');
    }
    let (mut chars, mut bytes, mut rare_breaks) = (0, 0, false);
    for point in code_points(text.units()) {
        let c = to_char(point);
        rare_breaks |= is_rare_break(c);
        bytes += c.encode_utf8(&mut out[bytes..]).len();
        // An index inside a surrogate pair maps to the pair's end.
        for _ in 0..1 + usize::from(point > 0xFFFF) {
            chars += 1;
            byte_of_char[chars] = bytes as i32;
        }
        char_of_byte[bytes] = chars as i32;
    }
    rare_breaks
}

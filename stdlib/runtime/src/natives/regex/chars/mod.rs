//! What patterns know about characters.
//!
//! Invariant: a character is any code point, so a lone surrogate is one too.

mod case;
pub(super) mod clusters;
pub(super) mod names;
pub(super) mod properties;
mod set;

pub(super) use case::Case;
pub(super) use set::CharSet;

pub(super) const LAST_CODE_POINT: u32 = char::MAX as u32;
pub(super) const LINE_TERMINATORS: [u32; 5] = [0x0A, 0x0D, 0x85, 0x2028, 0x2029];

/// Whether a character is a surrogate, or is written with two.
pub(super) fn involves_surrogates(point: u32) -> bool {
    matches!(point, 0xD800..=0xDFFF | 0x1_0000..)
}

/// The character that two units stand for, if they are a surrogate pair.
#[inline]
pub(super) fn paired(high: u32, low: u32) -> Option<u32> {
    let is_pair = matches!((high, low), (0xD800..=0xDBFF, 0xDC00..=0xDFFF));
    is_pair.then(|| 0x1_0000 + ((high - 0xD800) << 10) + (low - 0xDC00))
}

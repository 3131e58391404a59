//! A view of a Java string.

use std::borrow::Cow;

/// A sequence of UTF-16 code units, which may hold unpaired surrogates. Equal strings have the same form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum JavaStr<'a> {
    Latin1(&'a [u8]),
    Utf16(&'a [u16]),
}

impl<'a> JavaStr<'a> {
    /// # Safety
    /// The bytes must be aligned for their encoding, and must stay unchanged for `'a`.
    pub(crate) unsafe fn from_raw(start: *const u8, bytes: usize, wide: bool) -> Self {
        // SAFETY: the caller vouches for the range.
        unsafe {
            if wide {
                Self::Utf16(std::slice::from_raw_parts(start.cast(), bytes / 2))
            } else {
                Self::Latin1(std::slice::from_raw_parts(start, bytes))
            }
        }
    }

    pub fn len(self) -> usize {
        match self {
            Self::Latin1(bytes) => bytes.len(),
            Self::Utf16(units) => units.len(),
        }
    }

    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    pub fn unit(self, index: usize) -> u16 {
        match self {
            Self::Latin1(bytes) => bytes[index].into(),
            Self::Utf16(units) => units[index],
        }
    }

    pub fn units(self) -> impl DoubleEndedIterator<Item = u16> + ExactSizeIterator + 'a {
        (0..self.len()).map(move |index| self.unit(index))
    }

    /// With `?` for each unpaired surrogate, as Java encodes it.
    pub fn chars(self) -> impl Iterator<Item = char> + 'a {
        char::decode_utf16(self.units()).map(|c| c.unwrap_or('?'))
    }

    /// The text itself, if it is all ASCII.
    pub fn as_ascii(self) -> Option<&'a str> {
        match self {
            Self::Latin1(bytes) if bytes.is_ascii() => str::from_utf8(bytes).ok(),
            _ => None,
        }
    }

    /// [`JavaStr::chars`] as UTF-8. All but ASCII is copied to outside the heap, so this suits only short text.
    pub fn to_utf8(self) -> Cow<'a, str> {
        self.as_ascii().map_or_else(|| self.chars().collect(), Cow::Borrowed)
    }
}

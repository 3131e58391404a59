//! Grapheme clusters, and the spellings of one that are canonically equivalent.
//!
//! Invariant: a lone surrogate is a cluster of its own, and has no other spelling.

use unicode_general_category::{GeneralCategory, get_general_category};
use unicode_normalization::{UnicodeNormalization, is_nfc};
use unicode_segmentation::UnicodeSegmentation;

/// No character decomposes into more.
pub(in crate::natives::regex) const LONGEST_DECOMPOSITION: usize = 4;

/// The number of characters in the first cluster.
pub(in crate::natives::regex) fn first_length(points: impl Iterator<Item = u32>) -> usize {
    let mut chars = points.map(|point| char::from_u32(point).unwrap_or('\0'));
    let mut window = String::new();
    let mut wanted = 2;
    loop {
        let known = window.len();
        window.extend(chars.by_ref().take(wanted));
        let cluster = window.graphemes(true).next().unwrap_or_default();
        if cluster.len() < window.len() || window.len() == known {
            return cluster.chars().count();
        }
        wanted *= 2;
    }
}

/// Normalization form D.
pub(in crate::natives::regex) fn decomposed(points: &[u32]) -> Vec<u32> {
    scalars(points).map_or_else(|| points.to_vec(), |text| text.nfd().map(u32::from).collect())
}

/// The one character that these compose to.
pub(in crate::natives::regex) fn composed(points: &[u32]) -> Option<u32> {
    let text = scalars(points)?;
    let mut chars = text.nfc();
    chars.next().filter(|_| chars.next().is_none()).map(u32::from)
}

fn scalars(points: &[u32]) -> Option<String> {
    points.iter().map(|&point| char::from_u32(point)).collect()
}

/// Whether Java lets a cluster in a pattern match other spellings: if it has a mark, or could be composed.
pub(in crate::natives::regex) fn has_other_spellings(written: &[u32], decomposed: &[u32]) -> bool {
    let is_mark = |c| get_general_category(c) == GeneralCategory::NonspacingMark;
    decomposed.get(1).copied().and_then(char::from_u32).is_some_and(is_mark)
        || scalars(written).is_some_and(|text| !is_nfc(&text) && text.nfc().ne(text.nfd()))
}

//! Finds a Unicode block or a character by name.
//!
//! Invariant: case does not matter, but spaces and hyphens do.

use unicode_blocks::{HIGH_PRIVATE_USE_SURROGATES, HIGH_SURROGATES, LOW_SURROGATES, find_unicode_block};

use super::{CharSet, LAST_CODE_POINT};

/// Unicode's names, and the earlier ones after which Java's constants are called.
const RENAMED: [(&str, &str); 3] = [
    ("Greek and Coptic", "Greek"),
    ("Cyrillic Supplement", "Cyrillic Supplementary"),
    ("Combining Diacritical Marks for Symbols", "Combining Marks for Symbols"),
];

/// Every block starts at a multiple of this.
const ALIGNMENT: usize = 16;

/// A block has three spellings: Unicode's, that without spaces, and that of a Java constant.
pub(super) fn block(wanted: &str) -> Option<CharSet> {
    let starts = (0..=LAST_CODE_POINT).step_by(ALIGNMENT).filter_map(char::from_u32);
    let blocks = starts.filter_map(|start| find_unicode_block(start).filter(|block| block.start() == start.into()));
    let mut blocks = [HIGH_SURROGATES, HIGH_PRIVATE_USE_SURROGATES, LOW_SURROGATES].into_iter().chain(blocks);
    let block = blocks.find(|block| {
        let name = block.name();
        let earlier = RENAMED.iter().find(|&&(current, _)| current == name).map_or(name, |&(_, earlier)| earlier);
        let spellings =
            [name, &name.replace(' ', ""), earlier, &earlier.replace(' ', ""), &earlier.replace([' ', '-'], "_")];
        spellings.iter().any(|spelling| spelling.eq_ignore_ascii_case(wanted))
    })?;
    Some(CharSet::new([(block.start(), block.end())]))
}

/// As `Character.codePointOf`.
pub(in crate::natives::regex) fn character(wanted: &str) -> Option<u32> {
    let name = wanted.trim().to_ascii_uppercase();
    // Java calls four controls by an alias and its abbreviation, as in `LINE FEED (LF)`.
    let alias = name.split_once(" (").map_or(&*name, |(alias, _)| alias);
    // The table accepts loose spellings too.
    let is_exact = |&c: &char| unicode_names2::name(c).map_or(c.is_control(), |own| own.to_string() == name);
    unicode_names2::character(alias).filter(is_exact).map(u32::from).or_else(|| numbered(&name))
}

/// A name such as `CJK UNIFIED IDEOGRAPHS 4E2D`.
fn numbered(name: &str) -> Option<u32> {
    let (block_name, number) = name.rsplit_once(' ')?;
    let point = u32::from_str_radix(number, 16).ok()?;
    let &(first, last) = block(&block_name.replace(' ', "_"))?.ranges().first()?;
    (first..=last).contains(&point).then_some(point)
}

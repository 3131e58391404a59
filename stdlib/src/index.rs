//! Finds the lines of one class in a file of signatures.

use std::ops::Range;

pub(crate) static BASE: Index = include!(concat!(env!("OUT_DIR"), "/base.rs"));
pub(crate) static GAPS: Index = include!(concat!(env!("OUT_DIR"), "/gaps.rs"));

/// It holds offsets, since pointers would be relocated at each start. The names lie together so that a search
/// touches few pages.
pub(crate) struct Index {
    text: &'static str,
    names: &'static str,
    /// Sorted by name.
    entries: &'static [Entry],
}

struct Entry {
    name: Range<u32>,
    lines: Range<u32>,
}

impl Index {
    pub fn lines_of(&self, name: &str) -> Option<&'static str> {
        let found = self.entries.binary_search_by(|entry| part(self.names, &entry.name).cmp(name)).ok()?;
        Some(part(self.text, &self.entries[found].lines))
    }

    pub fn names(&self) -> impl Iterator<Item = &'static str> {
        self.entries.iter().map(|entry| part(self.names, &entry.name))
    }
}

fn part(text: &'static str, range: &Range<u32>) -> &'static str {
    &text[range.start as usize..range.end as usize]
}

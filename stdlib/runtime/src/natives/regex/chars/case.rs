//! Comparison without regard to case.
//!
//! Invariant: the mappings are those of `Character.toUpperCase` and `toLowerCase`.

use std::sync::LazyLock;

use super::CharSet;
use super::properties::unicode_class;
use crate::natives::regex::words::word_enum;
use crate::natives::unicode;

word_enum! {
    /// Which letters match in either case.
    pub(in crate::natives::regex) enum Case { Exact, Ascii, Unicode }
}

/// A character that has another case.
struct Cased {
    point: u32,
    upper: u32,
    folded: u32,
}

static CASED: LazyLock<Vec<Cased>> = LazyLock::new(|| {
    let changing = unicode_class(r"\p{Changes_When_Casemapped}");
    let points = changing.ranges().iter().flat_map(|&(first, last)| first..=last);
    points.map(|point| Cased { point, upper: upper(point), folded: Case::Unicode.fold(point) }).collect()
});

fn upper(point: u32) -> u32 {
    unicode::to_upper(point as i32) as u32
}

impl Case {
    /// The same character for all that match each other.
    #[inline]
    pub fn fold(self, point: u32) -> u32 {
        match (self, point) {
            (Self::Ascii | Self::Unicode, 0x41..=0x5A) => point | 0x20,
            (Self::Unicode, 0x80..) => unicode::to_lower(upper(point) as i32) as u32,
            _ => point,
        }
    }

    /// What a character matches that stands alone. Unlike one in a longer text, `ß` does not match `ẞ` here.
    pub fn variants(self, point: u32) -> CharSet {
        let folded = self.fold(point);
        match self {
            Self::Unicode if upper(point) != folded => {
                let others = CASED.iter().filter(|cased| cased.folded == folded).map(|cased| cased.point);
                CharSet::of(others.chain([point, folded]))
            }
            Self::Ascii if matches!(folded, 0x61..=0x7A) => CharSet::of([folded, folded ^ 0x20]),
            _ => CharSet::of([point]),
        }
    }

    /// What a range in a class matches.
    pub fn range(self, first: u32, last: u32) -> CharSet {
        let within = |point| (first..=last).contains(&point);
        let others = match self {
            Self::Exact => return CharSet::new([(first, last)]),
            Self::Ascii => CharSet::of((0x41..=0x5A).chain(0x61..=0x7A).filter(|letter| within(letter ^ 0x20))),
            Self::Unicode => CharSet::of(
                CASED.iter().filter(|cased| within(cased.upper) || within(cased.folded)).map(|cased| cased.point),
            ),
        };
        others.union(&CharSet::new([(first, last)])).by_code_point()
    }
}

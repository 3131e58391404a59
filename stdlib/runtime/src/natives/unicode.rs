//! The natives of `jl5.internal.Unicode`: character properties and the case of single characters.
//!
//! Invariant: any `int` is accepted; one that is no character has no properties and maps to itself.

use unicode_general_category::{GeneralCategory, get_general_category};

use super::{Env, Native, native};

pub(super) const NATIVES: &[Native] = &[
    native!("Unicode.category", |_: &mut Env, code: i32| category(code)),
    native!("Unicode.isAlphabetic", |_: &mut Env, code: i32| scalar(code).is_some_and(char::is_alphabetic)),
    native!("Unicode.isLowerCase", |_: &mut Env, code: i32| scalar(code).is_some_and(char::is_lowercase)),
    native!("Unicode.isUpperCase", |_: &mut Env, code: i32| scalar(code).is_some_and(char::is_uppercase)),
    native!("Unicode.toLowerCase", |_: &mut Env, code: i32| to_lower(code)),
    native!("Unicode.toUpperCase", |_: &mut Env, code: i32| to_upper(code)),
    native!("Unicode.toTitleCase", |_: &mut Env, code: i32| to_title(code)),
    native!("Unicode.decimalValue", |_: &mut Env, code: i32| decimal_value(code)),
    native!("Unicode.numericValue", |_: &mut Env, code: i32| numeric_value(code)),
];

const DECIMAL_NUMBER: i32 = 9;
const LETTER_NUMBER: i32 = 10;
const OTHER_NUMBER: i32 = 11;
const SURROGATE: i32 = 19;

fn scalar(code: i32) -> Option<char> {
    char::from_u32(code as u32)
}

/// Numbered as by `Character.getType`.
fn category(code: i32) -> i32 {
    use GeneralCategory::*;
    let Some(c) = scalar(code) else { return if (0xd800..0xe000).contains(&code) { SURROGATE } else { 0 } };
    match get_general_category(c) {
        UppercaseLetter => 1,
        LowercaseLetter => 2,
        TitlecaseLetter => 3,
        ModifierLetter => 4,
        OtherLetter => 5,
        NonspacingMark => 6,
        EnclosingMark => 7,
        SpacingMark => 8,
        DecimalNumber => DECIMAL_NUMBER,
        LetterNumber => LETTER_NUMBER,
        OtherNumber => OTHER_NUMBER,
        SpaceSeparator => 12,
        LineSeparator => 13,
        ParagraphSeparator => 14,
        Control => 15,
        Format => 16,
        PrivateUse => 18,
        DashPunctuation => 20,
        OpenPunctuation => 21,
        ClosePunctuation => 22,
        ConnectorPunctuation => 23,
        OtherPunctuation => 24,
        MathSymbol => 25,
        CurrencySymbol => 26,
        ModifierSymbol => 27,
        OtherSymbol => 28,
        InitialPunctuation => 29,
        FinalPunctuation => 30,
        _ => 0,
    }
}

/// The one mapping of several characters, that of the dotted I, starts with its simple mapping.
pub(super) fn to_lower(code: i32) -> i32 {
    scalar(code).and_then(|c| c.to_lowercase().next()).map_or(code, |c| c as i32)
}

pub(super) fn to_upper(code: i32) -> i32 {
    match code {
        // Greek with a subscript iota has a simple mapping besides its full one.
        0x1f80..=0x1faf => code | 8,
        0x1fb3 | 0x1fc3 | 0x1ff3 => code + 9,
        _ => {
            let single = scalar(code).map(char::to_uppercase).filter(|mapped| mapped.len() == 1);
            single.and_then(|mut mapped| mapped.next()).map_or(code, |c| c as i32)
        }
    }
}

fn to_title(code: i32) -> i32 {
    match code {
        // Digraphs come in threes: upper, title, lower.
        0x1c4..=0x1cc => 0x1c5 + (code - 0x1c4) / 3 * 3,
        0x1f1..=0x1f3 => 0x1f2,
        // Georgian has capitals, but starts no word with one.
        0x10d0..=0x10ff => code,
        _ => to_upper(code),
    }
}

/// Unicode keeps each script's digits in a run from zero to nine.
fn decimal_value(code: i32) -> i32 {
    let run = (0..=code).rev().take_while(|&earlier| category(earlier) == DECIMAL_NUMBER).count() as i32;
    if run == 0 { -1 } else { (run - 1) % 10 }
}

fn numeric_value(code: i32) -> i32 {
    match code {
        0xb9 => 1,
        0xb2 | 0xb3 => code - 0xb0,
        0x2070 | 0x2074..=0x2079 | 0x2080..=0x2089 => code & 0xf,
        0x2160..=0x217f => [1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 50, 100, 500, 1000][code as usize & 0xf],
        0x2460..=0x249b => (code - 0x2460) % 20 + 1,
        0x2776..=0x2793 => (code - 0x2776) % 10 + 1,
        _ if matches!(category(code), LETTER_NUMBER | OTHER_NUMBER) => -2,
        _ => -1,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn simple_mappings_never_grow() {
        assert_eq!(to_upper('ß' as i32), 'ß' as i32);
        assert_eq!(to_upper('ÿ' as i32), 'Ÿ' as i32);
        assert_eq!(to_lower('İ' as i32), 'i' as i32);
        assert_eq!(to_title('ǆ' as i32), 'ǅ' as i32);
        assert_eq!(to_upper(-1), -1);
    }

    #[test]
    fn digits_of_adjacent_runs_restart_at_zero() {
        assert_eq!([0x663, 0x1d7d7, 0x1d7d8, 0x41, -5].map(decimal_value), [3, 9, 0, -1, -1]);
    }
}

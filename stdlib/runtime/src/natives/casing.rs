//! The natives of `jl5.internal.Unicode` that map the case of a whole text.
//!
//! Invariant: the text is never copied, and lone surrogates pass through.

use super::fill::fill;
use super::{Env, JavaStr, Native, native};

pub(super) const NATIVES: &[Native] = &[
    native!("Unicode.writeUpperCase", |_: &mut Env, text: JavaStr, into: &mut [u16]| fill(into, upper_case(text))),
    native!("Unicode.writeLowerCase", |_: &mut Env, text: JavaStr, into: &mut [u16]| fill(into, lower_case(text))),
];

fn upper_case(text: JavaStr) -> impl Iterator<Item = u16> {
    map_characters(text, |c, _| c.to_uppercase())
}

fn lower_case(text: JavaStr) -> impl Iterator<Item = u16> {
    map_characters(text, move |c, index| if c == 'Σ' && ends_word(text, index) { 'ς' } else { c }.to_lowercase())
}

/// `map` also gets the index of the character.
fn map_characters<Mapped: Iterator<Item = char>>(
    text: JavaStr,
    map: impl Fn(char, usize) -> Mapped,
) -> impl Iterator<Item = u16> {
    let mut end = 0;
    char::decode_utf16(text.units()).flat_map(move |decoded| {
        let start = end;
        end += decoded.as_ref().map_or(1, |c| c.len_utf16());
        let lone = decoded.as_ref().err().map(|lone| lone.unpaired_surrogate());
        decoded.map(|c| map(c, start)).into_iter().flatten().flat_map(units_of).chain(lone)
    })
}

fn units_of(c: char) -> impl Iterator<Item = u16> {
    let mut units = [0; 2];
    let count = c.encode_utf16(&mut units).len();
    units.into_iter().take(count)
}

/// Unicode's Final_Sigma: a cased letter comes before, and none after.
fn ends_word(text: JavaStr, index: usize) -> bool {
    let JavaStr::Utf16(units) = text else { return false };
    let starting = |at: usize| char::decode_utf16(units[at..].iter().copied()).next()?.ok();
    let is_second_half = |at: usize| at > 0 && starting(at - 1).is_some_and(|c| c.len_utf16() == 2);
    let casing = |at: usize| if is_second_half(at) { None } else { starting(at).map_or(Some(false), is_cased) };
    (0..index).rev().find_map(casing) == Some(true) && (index + 1..units.len()).find_map(casing) != Some(true)
}

/// `None` for a character that casing ignores. Rust shows both properties only in how it lowers a sigma.
fn is_cased(c: char) -> Option<bool> {
    let makes_final = |before: &[char]| before.iter().chain(&['Σ']).collect::<String>().to_lowercase().ends_with('ς');
    Some(makes_final(&[c])).filter(|&is_cased| is_cased || !makes_final(&['a', c]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn lone_surrogates_pass_through() {
        assert!(upper_case(JavaStr::Utf16(&[0xdf, 0xd800, 0x61])).eq([0x53, 0x53, 0xd800, 0x41]));
    }

    #[test]
    fn a_sigma_depends_on_its_neighbours() {
        for text in ["Σ", "ΟΔΟΣ ΟΔΟΣ.", "ΑΣΑ", "Α'Σ", "ΑΣ'Α", "ΣΣΣ", "𐐀Σ", "ΑΣ𐐀", "1Σ", "Α\u{e0001}Σ", "İΣ"]
        {
            let units: Vec<u16> = text.encode_utf16().collect();
            assert!(lower_case(JavaStr::Utf16(&units)).eq(text.to_lowercase().encode_utf16()), "{text}");
        }
    }
}

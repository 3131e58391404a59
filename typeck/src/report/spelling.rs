//! Finds the name that a misspelled one was meant to be.

use super::draft::Help;
use crate::syntax::edits;
use jl5_lang::Span;

/// Longer names are not compared, since the cost grows with the square.
const MAX_LENGTH: usize = 100;

/// Of the names that pass the quick tests, only so many are compared.
const MAX_COMPARED: usize = 300;

/// The known name that is closest to `written`, if any is close.
pub(super) fn closest<S: AsRef<str> + Ord>(written: &str, known: impl IntoIterator<Item = S>) -> Option<S> {
    let lower = written.to_lowercase();
    let (allowed, own_letters) = (written.chars().count() / 3, letters(written));
    let is_comparable = |name: &str| {
        name != written
            && name.len().abs_diff(written.len()) <= 3
            && name.len() < MAX_LENGTH
            && (letters(name) & !own_letters).count_ones() as usize <= allowed
    };
    let scored = known.into_iter().filter(|name| is_comparable(name.as_ref())).take(MAX_COMPARED).map(|name| {
        let distance = strsim::damerau_levenshtein(&name.as_ref().to_lowercase(), &lower);
        (distance, strsim::levenshtein(name.as_ref(), written), name)
    });
    scored.min().filter(|(distance, ..)| *distance <= allowed).map(|(.., name)| name)
}

/// Quick on most names, of which a class path may have a great many.
pub(super) fn is_within_two_edits(one: &str, other: &str) -> bool {
    let mut surplus = [0_i32; 32];
    one.bytes().for_each(|byte| surplus[usize::from(byte) % 32] += 1);
    other.bytes().for_each(|byte| surplus[usize::from(byte) % 32] -= 1);
    surplus.iter().map(|count| count.abs()).sum::<i32>() <= 4 && strsim::damerau_levenshtein(one, other) <= 2
}

/// A bit for each ASCII character in the name. One edit brings in at most one.
fn letters(name: &str) -> u128 {
    name.bytes().filter(u8::is_ascii).fold(0, |all, byte| all | 1 << byte.to_ascii_lowercase())
}

/// Offers `name` for the text at `span`.
pub(super) fn did_you_mean(span: Span, name: impl AsRef<str>) -> Help {
    let name = name.as_ref();
    Help::fix(format!("did you mean `{name}`?"), edits::replace(span, name))
        .or_note(format!("the closest name is `{name}`"))
}

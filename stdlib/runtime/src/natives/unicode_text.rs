//! The natives of `jl5.internal.Unicode` that give a character's name, its direction in text, and its use in emoji.
//!
//! Invariant: any `int` is accepted.

use regex_syntax::hir::{Class, ClassUnicodeRange, HirKind};
use rustc_hash::FxHashMap;
use unicode_bidi::{BidiClass, bidi_class};

use super::fill::fill;
use super::{Env, JavaStr, Native, native};

pub(super) const NATIVES: &[Native] = &[
    native!("Unicode.direction", |_: &mut Env, code: i32| direction(code)),
    native!("Unicode.isMirrored", |env: &mut Env, code: i32| has(env, "Bidi_Mirrored", code)),
    native!("Unicode.isEmoji", |env: &mut Env, code: i32| has(env, "Emoji", code)),
    native!("Unicode.isEmojiPresentation", |env: &mut Env, code: i32| has(env, "Emoji_Presentation", code)),
    native!("Unicode.isEmojiModifier", |env: &mut Env, code: i32| has(env, "Emoji_Modifier", code)),
    native!("Unicode.isEmojiModifierBase", |env: &mut Env, code: i32| has(env, "Emoji_Modifier_Base", code)),
    native!("Unicode.isEmojiComponent", |env: &mut Env, code: i32| has(env, "Emoji_Component", code)),
    native!("Unicode.isExtendedPictographic", |env: &mut Env, code: i32| has(env, "Extended_Pictographic", code)),
    native!("Unicode.writeName", write_name),
    native!("Unicode.named", |_: &mut Env, name: JavaStr| name.as_ascii().map_or(-1, named)),
];

/// Numbered as by `Character.getDirectionality`.
fn direction(code: i32) -> i32 {
    use BidiClass::*;
    const ORDER: [BidiClass; 23] =
        [L, R, AL, EN, ES, ET, AN, CS, NSM, BN, B, S, WS, ON, LRE, LRO, RLE, RLO, PDF, LRI, RLI, FSI, PDI];
    let class = char::from_u32(code as u32).map_or(L, bidi_class);
    ORDER.iter().position(|&other| other == class).map_or(-1, |number| number as i32)
}

/// The members of each binary property that has been asked for.
#[derive(Default)]
struct Properties(FxHashMap<&'static str, Vec<ClassUnicodeRange>>);

fn has(env: &mut Env, property: &'static str, code: i32) -> bool {
    let ranges = env.state::<Properties>().0.entry(property).or_insert_with(|| members(property));
    let at = ranges.partition_point(|range| (range.end() as i32) < code);
    ranges.get(at).is_some_and(|range| range.start() as i32 <= code)
}

fn members(property: &str) -> Vec<ClassUnicodeRange> {
    match regex_syntax::parse(&format!(r"\p{{{property}}}")).map(|pattern| pattern.into_kind()) {
        Ok(HirKind::Class(Class::Unicode(class))) => class.ranges().to_vec(),
        _ => Vec::new(),
    }
}

fn write_name(_: &mut Env, code: i32, into: &mut [u16]) -> i32 {
    let name = char::from_u32(code as u32).and_then(unicode_names2::name);
    name.map_or(-1, |name| fill(into, name.to_string().encode_utf16()))
}

fn named(name: &str) -> i32 {
    unicode_names2::character(name).map_or(-1, |c| c as i32)
}

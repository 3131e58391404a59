//! The natives of `jl5.internal.Unicode` that give a character's name and its direction in text.
//!
//! Invariant: any `int` is accepted.

use regex_syntax::hir::{Class, ClassUnicodeRange, HirKind};
use unicode_bidi::{BidiClass, bidi_class};

use super::fill::fill;
use super::{Env, JavaStr, Native, native};

pub(super) const NATIVES: &[Native] = &[
    native!("Unicode.direction", |_: &mut Env, code: i32| direction(code)),
    native!("Unicode.isMirrored", |env: &mut Env, code: i32| env.state::<Mirrored>().contains(code)),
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

struct Mirrored(Vec<ClassUnicodeRange>);

impl Default for Mirrored {
    fn default() -> Self {
        match regex_syntax::parse(r"\p{Bidi_Mirrored}").map(|pattern| pattern.into_kind()) {
            Ok(HirKind::Class(Class::Unicode(class))) => Self(class.ranges().to_vec()),
            _ => Self(Vec::new()),
        }
    }
}

impl Mirrored {
    fn contains(&self, code: i32) -> bool {
        let at = self.0.partition_point(|range| (range.end() as i32) < code);
        self.0.get(at).is_some_and(|range| range.start() as i32 <= code)
    }
}

fn write_name(_: &mut Env, code: i32, into: &mut [u16]) -> i32 {
    let name = char::from_u32(code as u32).and_then(unicode_names2::name);
    name.map_or(-1, |name| fill(into, name.to_string().encode_utf16()))
}

fn named(name: &str) -> i32 {
    unicode_names2::character(name).map_or(-1, |c| c as i32)
}

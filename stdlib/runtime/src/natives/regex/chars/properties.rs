//! The members of Java's named character classes.
//!
//! Invariant: Unicode's tables come from `regex_syntax`, so classes beyond ASCII are written here in its notation.

use regex_syntax::hir::{Class, HirKind};

use super::names::block;
use super::{Case, CharSet};
use crate::natives::regex::syntax::Flags;

const CASED: &str = r"\p{Lowercase}\p{Uppercase}\p{Lt}";
const WORD: &str = r"\p{Alphabetic}\p{M}\p{Nd}\p{Pc}\p{Join_Control}";
const IGNORABLE: &str = r"\x00-\x08\x0E-\x1B\x7F-\x9F\p{Cf}";
const SURROGATES: (u32, u32) = (0xD800, 0xDFFF);
const CATEGORIES: &str = "Cc Cf Cn Co L LC Ll Lm Lo Lt Lu M Mc Me Mn N Nd Nl No P Pc Pd Pe Pf Pi Po Ps \
                          S Sc Sk Sm So Z Zl Zp Zs";

/// The class `\letter`, for a lower-case letter.
pub(in crate::natives::regex) fn shorthand(letter: char, flags: Flags) -> Option<CharSet> {
    let unicode = flags.has(Flags::UNICODE_CLASSES);
    Some(match letter {
        'd' if unicode => unicode_class(r"\p{Nd}"),
        's' if unicode => unicode_class(r"\p{White_Space}"),
        'w' if unicode => unicode_class(WORD),
        'd' => pairs("09"),
        's' => pairs("\t\r  "),
        'w' => pairs("09AZ__az"),
        'h' => {
            pairs("\u{2000}\u{200A}").union(&CharSet::of([0x09, 0x20, 0xA0, 0x1680, 0x180E, 0x202F, 0x205F, 0x3000]))
        }
        'v' => pairs("\n\r\u{85}\u{85}\u{2028}\u{2029}"),
        _ => return None,
    })
}

/// The class `\p{key=value}`.
pub(in crate::natives::regex) fn keyed(key: &str, value: &str, flags: Flags) -> Option<CharSet> {
    match key {
        "sc" | "script" => script(value),
        "blk" | "block" => block(value).map(CharSet::by_code_point),
        "gc" | "general_category" => plain(value, flags.case()),
        _ => None,
    }
}

/// The class `\p{name}`.
pub(in crate::natives::regex) fn named(name: &str, flags: Flags) -> Option<CharSet> {
    let case = flags.case();
    if let Some(name) = name.strip_prefix("In") {
        return block(name).map(CharSet::by_code_point);
    }
    if let Some(name) = name.strip_prefix("Is") {
        let unicode = binary(name, case).or_else(|| unicode_posix(name, case));
        return unicode.or_else(|| plain(name, case)).or_else(|| script(name));
    }
    let widened = if flags.has(Flags::UNICODE_CLASSES) { unicode_posix(name, case) } else { None };
    widened.or_else(|| plain(name, case))
}

/// The members of a class whose notation is known to be right.
pub(super) fn unicode_class(items: &str) -> CharSet {
    parse_class(items).expect("the class is well formed")
}

fn parse_class(items: &str) -> Option<CharSet> {
    let set = match regex_syntax::parse(&format!("[{items}]")).ok()?.into_kind() {
        HirKind::Class(Class::Unicode(class)) => {
            CharSet::new(class.ranges().iter().map(|range| (range.start().into(), range.end().into())))
        }
        HirKind::Literal(only) => CharSet::of(str::from_utf8(&only.0).ok()?.chars().map(u32::from)),
        _ => return None,
    };
    // A range of scalar values passes over the surrogates.
    Some(set.intersection(&CharSet::new([SURROGATES]).complement()))
}

/// From the first and last member of each range.
fn pairs(ends: &str) -> CharSet {
    let ends = ends.chars().map(u32::from);
    CharSet::new(ends.clone().step_by(2).zip(ends.skip(1).step_by(2)))
}

/// The names that need no prefix.
fn plain(name: &str, case: Case) -> Option<CharSet> {
    match name.strip_prefix("java") {
        Some(method) => character_method(method, case),
        None => ascii_posix(name, case).or_else(|| category(name, case)),
    }
}

fn ascii_posix(name: &str, case: Case) -> Option<CharSet> {
    Some(pairs(match name {
        "Lower" if case == Case::Exact => "az",
        "Upper" if case == Case::Exact => "AZ",
        "Lower" | "Upper" | "Alpha" => "AZaz",
        "ASCII" => "\0\x7F",
        "L1" => "\0\u{FF}",
        "Digit" => "09",
        "Alnum" => "09AZaz",
        "Punct" => "!/:@[`{~",
        "Graph" => "!~",
        "Print" => " ~",
        "Blank" => "\t\t  ",
        "Cntrl" => "\0\x1F\x7F\x7F",
        "XDigit" => "09AFaf",
        "Space" => "\t\r  ",
        _ => return None,
    }))
}

fn category(name: &str, case: Case) -> Option<CharSet> {
    Some(match name {
        "Lu" | "Ll" | "Lt" if case != Case::Exact => unicode_class(r"\p{LC}"),
        "Cs" => CharSet::new([SURROGATES]),
        "C" => unicode_class(r"\p{C}").union(&CharSet::new([SURROGATES])),
        "LD" => unicode_class(r"\p{L}\p{Nd}"),
        "all" => CharSet::of([]).complement(),
        _ if CATEGORIES.split(' ').any(|known| known == name) => unicode_class(&format!(r"\p{{gc={name}}}")),
        _ => return None,
    })
}

fn binary(name: &str, case: Case) -> Option<CharSet> {
    Some(unicode_class(match name.to_ascii_lowercase().as_str() {
        "lowercase" | "uppercase" | "titlecase" if case != Case::Exact => CASED,
        "lowercase" => r"\p{Lowercase}",
        "uppercase" => r"\p{Uppercase}",
        "titlecase" => r"\p{Lt}",
        "alphabetic" => r"\p{Alphabetic}",
        "letter" => r"\p{L}",
        "digit" => r"\p{Nd}",
        "hexdigit" | "hex_digit" => r"\p{Nd}\p{Hex_Digit}",
        "punctuation" => r"\p{P}",
        "control" => r"\p{Cc}",
        "whitespace" | "white_space" => r"\p{White_Space}",
        "word" => WORD,
        "assigned" => return Some(unicode_class(r"\p{Cn}").complement()),
        "ideographic" => r"\p{Ideographic}",
        "emoji" => r"\p{Emoji}",
        "emoji_presentation" => r"\p{Emoji_Presentation}",
        "emoji_modifier" => r"\p{Emoji_Modifier}",
        "emoji_modifier_base" => r"\p{Emoji_Modifier_Base}",
        "emoji_component" => r"\p{Emoji_Component}",
        "extended_pictographic" => r"\p{Extended_Pictographic}",
        "joincontrol" | "join_control" => r"\p{Join_Control}",
        "noncharactercodepoint" | "noncharacter_code_point" => r"\p{Noncharacter_Code_Point}",
        _ => return None,
    }))
}

fn unicode_posix(name: &str, case: Case) -> Option<CharSet> {
    let property = match name.to_ascii_lowercase().as_str() {
        "lower" => "lowercase",
        "upper" => "uppercase",
        "alpha" => "alphabetic",
        "digit" => "digit",
        "xdigit" => "hexdigit",
        "punct" => "punctuation",
        "cntrl" => "control",
        "space" => "whitespace",
        "alnum" => return Some(unicode_class(r"\p{Alphabetic}\p{Nd}")),
        "blank" => return Some(unicode_class(r"\x09\p{Zs}")),
        "graph" => return Some(unicode_class(r"^\p{Z}\p{Cc}\p{Cn}")),
        "print" => return Some(unicode_class(r"^\p{Zl}\p{Zp}\p{Cc}\p{Cn}")),
        _ => return None,
    };
    binary(property, case)
}

/// What `Character.isName` accepts.
fn character_method(name: &str, case: Case) -> Option<CharSet> {
    Some(match name {
        "LowerCase" | "UpperCase" | "TitleCase" | "Alphabetic" | "Ideographic" | "Digit" | "Letter" => {
            binary(name, case)?
        }
        "Defined" => binary("assigned", case)?,
        "JavaIdentifierStart" => unicode_class(r"\p{L}\p{Nl}\p{Sc}\p{Pc}"),
        "JavaIdentifierPart" => unicode_class(&[r"\p{L}\p{Nl}\p{Sc}\p{Pc}\p{Nd}\p{Mc}\p{Mn}", IGNORABLE].concat()),
        "UnicodeIdentifierStart" => unicode_class(r"\p{ID_Start}\p{L}"),
        "UnicodeIdentifierPart" => unicode_class(&[r"\p{ID_Continue}\p{L}", IGNORABLE].concat()),
        "IdentifierIgnorable" => unicode_class(IGNORABLE),
        "LetterOrDigit" => unicode_class(r"\p{L}\p{Nd}"),
        "SpaceChar" => unicode_class(r"\p{Z}"),
        "Whitespace" => unicode_class(r"\x09-\x0D\x1C-\x20[\p{Z}&&[^\xA0\x{2007}\x{202F}]]"),
        "ISOControl" => unicode_class(r"\p{Cc}"),
        "Mirrored" => unicode_class(r"\p{Bidi_Mirrored}"),
        _ => return None,
    })
}

fn script(name: &str) -> Option<CharSet> {
    if name.eq_ignore_ascii_case("Unknown") || name.eq_ignore_ascii_case("Zzzz") {
        return Some(unicode_class(r"\p{Cn}\p{Co}").union(&CharSet::new([SURROGATES])));
    }
    let is_word = name.chars().all(|c| c.is_ascii_alphabetic() || c == '_');
    if is_word { parse_class(&format!(r"\p{{sc={name}}}")) } else { None }
}

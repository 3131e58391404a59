//! The members of Java's named character classes.
//!
//! Invariant: each result can stand between the engine's `[` and `]`.

use super::reader::Flags;

const CASED: &str = r"\p{Lowercase}\p{Uppercase}\p{Lt}";
const IGNORABLE: &str = r"\x00-\x08\x0E-\x1B\x7F-\x{9F}\p{Cf}";
const CATEGORIES: &str = "C Cc Cf Cn Co L LC Ll Lm Lo Lt Lu M Mc Me Mn N Nd Nl No P Pc Pd Pe Pf Pi Po Ps \
                          S Sc Sk Sm So Z Zl Zp Zs";

/// The class `\letter`.
pub(super) fn shorthand(letter: char, flags: Flags) -> Option<&'static str> {
    let unicode = flags.has(Flags::UNICODE_CLASSES);
    Some(match letter {
        'd' if unicode => r"\p{Nd}",
        'd' => "0-9",
        's' if unicode => r"\p{White_Space}",
        's' => r"\x09-\x0D\x20",
        'w' if unicode => r"\w",
        'w' => "0-9A-Z_a-z",
        'h' => r"\x09\x20\x{A0}\x{1680}\x{180E}\x{2000}-\x{200A}\x{202F}\x{205F}\x{3000}",
        'v' => r"\x0A-\x0D\x{85}\x{2028}\x{2029}",
        _ => return None,
    })
}

/// The class `\p{name}`.
pub(super) fn lookup(name: &str, flags: Flags) -> Option<String> {
    let any_case = flags.has(Flags::CASE_INSENSITIVE);
    if let Some((key, value)) = name.split_once('=') {
        return match key.to_ascii_lowercase().as_str() {
            "sc" | "script" => script(value),
            "blk" | "block" => block(value),
            "gc" | "general_category" => category(value, any_case),
            _ => None,
        };
    }
    if let Some(name) = name.strip_prefix("In") {
        return block(name);
    }
    if let Some(name) = name.strip_prefix("Is") {
        return unicode(name, any_case).or_else(|| category(name, any_case)).or_else(|| script(name));
    }
    if let Some(name) = name.strip_prefix("java") {
        return character_method(name, any_case);
    }
    let widened = if flags.has(Flags::UNICODE_CLASSES) { unicode(name, any_case) } else { None };
    widened.or_else(|| posix(name, any_case)).or_else(|| category(name, any_case))
}

fn posix(name: &str, any_case: bool) -> Option<String> {
    let items = match name {
        "Lower" if !any_case => "a-z",
        "Upper" if !any_case => "A-Z",
        "Lower" | "Upper" | "Alpha" => "A-Za-z",
        "ASCII" => r"\x00-\x7F",
        "Digit" => "0-9",
        "Alnum" => "0-9A-Za-z",
        "Punct" => r"\x21-\x2F\x3A-\x40\x5B-\x60\x7B-\x7E",
        "Graph" => r"\x21-\x7E",
        "Print" => r"\x20-\x7E",
        "Blank" => r"\x09\x20",
        "Cntrl" => r"\x00-\x1F\x7F",
        "XDigit" => "0-9A-Fa-f",
        "Space" => r"\x09-\x0D\x20",
        _ => return None,
    };
    Some(items.to_owned())
}

fn category(name: &str, any_case: bool) -> Option<String> {
    let items = match name {
        "Lu" | "Ll" | "Lt" if any_case => r"\p{LC}",
        "Cs" => r"\x{10F800}-\x{10FFFF}",
        "LD" => r"\p{L}\p{Nd}",
        "L1" => r"\x00-\x{FF}",
        "all" => r"\x00-\x{10FFFF}",
        "ASCII" => r"\x00-\x7F",
        _ => return CATEGORIES.split(' ').find(|&known| known == name).map(|name| format!(r"\p{{{name}}}")),
    };
    Some(items.to_owned())
}

fn unicode(name: &str, any_case: bool) -> Option<String> {
    let items = match name.to_ascii_lowercase().replace('_', "").as_str() {
        "lower" | "lowercase" | "upper" | "uppercase" | "titlecase" if any_case => CASED,
        "lower" | "lowercase" => r"\p{Lowercase}",
        "upper" | "uppercase" => r"\p{Uppercase}",
        "titlecase" => r"\p{Lt}",
        "alpha" | "alphabetic" => r"\p{Alphabetic}",
        "alnum" => r"\p{Alphabetic}\p{Nd}",
        "letter" => r"\p{L}",
        "digit" => r"\p{Nd}",
        "xdigit" | "hexdigit" => r"\p{Nd}\p{Hex_Digit}",
        "punct" | "punctuation" => r"\p{P}",
        "cntrl" | "control" => r"\p{Cc}",
        "space" | "whitespace" => r"\p{White_Space}",
        "blank" => r"\x09\p{Zs}",
        "graph" => r"[^\p{Z}\p{Cc}\p{Cn}]",
        "print" => r"[^\p{Zl}\p{Zp}\p{Cc}\p{Cn}]",
        "word" => r"\w",
        "assigned" => r"[^\p{Cn}]",
        "ideographic" => r"\p{Ideographic}",
        "joincontrol" => r"\p{Join_Control}",
        "noncharactercodepoint" => r"\p{Noncharacter_Code_Point}",
        _ => return None,
    };
    Some(items.to_owned())
}

/// What `Character.isName` accepts.
fn character_method(name: &str, any_case: bool) -> Option<String> {
    let items = match name {
        "LowerCase" | "UpperCase" | "TitleCase" | "Alphabetic" | "Ideographic" | "Digit" | "Letter" => {
            return unicode(name, any_case);
        }
        "JavaIdentifierPart" => {
            return Some(format!(r"\p{{L}}\p{{Nl}}\p{{Sc}}\p{{Pc}}\p{{Nd}}\p{{Mc}}\p{{Mn}}{IGNORABLE}"));
        }
        "UnicodeIdentifierPart" => return Some(format!(r"\p{{ID_Continue}}{IGNORABLE}")),
        "JavaIdentifierStart" => r"\p{L}\p{Nl}\p{Sc}\p{Pc}",
        "UnicodeIdentifierStart" => r"\p{ID_Start}",
        "IdentifierIgnorable" => IGNORABLE,
        "LetterOrDigit" => r"\p{L}\p{Nd}",
        "Defined" => r"[^\p{Cn}]",
        "SpaceChar" => r"\p{Z}",
        "Whitespace" => r"\x09-\x0D\x1C-\x20[\p{Z}&&[^\x{A0}\x{2007}\x{202F}]]",
        "ISOControl" => r"\p{Cc}",
        "Mirrored" => r"\p{Bidi_Mirrored}",
        _ => return None,
    };
    Some(items.to_owned())
}

fn script(name: &str) -> Option<String> {
    let items = format!(r"\p{{sc={name}}}");
    let plain = name.chars().all(|c| c.is_ascii_alphabetic() || c == '_');
    (plain && fancy_regex::Regex::new(&items).is_ok()).then_some(items)
}

/// The engine knows no blocks, so only the most used are here.
fn block(name: &str) -> Option<String> {
    let (first, last) = match name.to_ascii_lowercase().replace([' ', '_', '-'], "").as_str() {
        "basiclatin" => (0x0000, 0x007F),
        "latin1supplement" => (0x0080, 0x00FF),
        "latinextendeda" => (0x0100, 0x017F),
        "latinextendedb" => (0x0180, 0x024F),
        "combiningdiacriticalmarks" => (0x0300, 0x036F),
        "greek" | "greekandcoptic" => (0x0370, 0x03FF),
        "cyrillic" => (0x0400, 0x04FF),
        "hebrew" => (0x0590, 0x05FF),
        "arabic" => (0x0600, 0x06FF),
        "devanagari" => (0x0900, 0x097F),
        "thai" => (0x0E00, 0x0E7F),
        "generalpunctuation" => (0x2000, 0x206F),
        "hiragana" => (0x3040, 0x309F),
        "katakana" => (0x30A0, 0x30FF),
        "cjkunifiedideographs" => (0x4E00, 0x9FFF),
        "hangulsyllables" => (0xAC00, 0xD7AF),
        "emoticons" => (0x1_F600, 0x1_F64F),
        _ => return None,
    };
    Some(format!(r"\x{{{first:X}}}-\x{{{last:X}}}"))
}

//! Translates whatever matches exactly one character: literals, `[...]`, `\d` and its kin, and `\p{...}`.
//!
//! Invariant: every character but an ASCII letter or digit is written as an escape, so none can be taken for syntax.

use super::properties;
use super::reader::{Flags, Parsed, Reader};
use super::text::{FIRST_SURROGATE, LAST_SURROGATE, to_char};

pub(super) fn literal(point: u32, flags: Flags) -> String {
    if flags.has(Flags::CASE_INSENSITIVE) && to_char(point).is_alphabetic() {
        return with_case(format!("[{}]", range(point, point, flags)), flags);
    }
    spelled(point)
}

/// Leaves Unicode's case folding to the engine; ASCII's is spelled out by `range`.
fn with_case(class: String, flags: Flags) -> String {
    if flags.has(Flags::CASE_INSENSITIVE | Flags::UNICODE_CASE) { format!("(?i:{class})") } else { class }
}

fn spelled(point: u32) -> String {
    let c = to_char(point);
    if c.is_ascii_alphanumeric() { c.into() } else { format!(r"\x{{{:X}}}", u32::from(c)) }
}

fn range(low: u32, high: u32, flags: Flags) -> String {
    let part = |first: u32, last: u32, moved_to: u32| {
        let (from, to) = (low.max(first), high.min(last));
        let moved = |point| spelled(point - first + moved_to);
        if from > to { String::new() } else { format!("{}-{}", moved(from), moved(to)) }
    };
    let mut items = part(0, FIRST_SURROGATE - 1, 0)
        + &part(FIRST_SURROGATE, LAST_SURROGATE, FIRST_SURROGATE)
        + &part(LAST_SURROGATE + 1, char::MAX.into(), LAST_SURROGATE + 1);
    if flags.has(Flags::CASE_INSENSITIVE) {
        items += &part('a'.into(), 'z'.into(), 'A'.into());
        items += &part('A'.into(), 'Z'.into(), 'a'.into());
    }
    items
}

/// After a backslash and `letter`: the class that they name, if they name one.
pub(super) fn named(reader: &mut Reader, letter: Option<char>) -> Parsed<Option<String>> {
    let Some(letter) = letter else { return Ok(None) };
    let items = match letter.to_ascii_lowercase() {
        'p' => property(reader)?,
        lower => match properties::shorthand(lower, reader.flags) {
            Some(items) => items.to_owned(),
            None => return Ok(None),
        },
    };
    Ok(Some(format!("[{}{items}]", if letter.is_ascii_uppercase() { "^" } else { "" })))
}

fn property(reader: &mut Reader) -> Parsed<String> {
    let mut name = String::new();
    if reader.eat('{') {
        while !reader.eat('}') {
            let Some(c) = reader.next() else { return reader.error("Unclosed character family") };
            name.push(c);
        }
        if name.is_empty() {
            return reader.error("Empty character family");
        }
    } else {
        name.extend(reader.next());
    }
    properties::lookup(&name, reader.flags)
        .map_or_else(|| reader.error(format!("Unknown character property name {{{name}}}")), Ok)
}

/// After `[`.
pub(super) fn bracketed(reader: &mut Reader) -> Parsed<String> {
    Ok(with_case(nested(reader)?, reader.flags))
}

fn nested(reader: &mut Reader) -> Parsed<String> {
    reader.enter()?;
    let negated = reader.raw(0) == Some('^') && reader.eat('^');
    let mut intersected = Vec::new();
    let mut items = String::new();
    loop {
        match reader.peek() {
            None => return reader.error("Unclosed character class"),
            Some(']') if !items.is_empty() || !intersected.is_empty() => break,
            Some('&') if reader.raw(1) == Some('&') => {
                reader.at += 2;
                intersected.push(std::mem::take(&mut items));
            }
            Some('[') => {
                reader.at += 1;
                items += &nested(reader)?;
            }
            Some(_) => items += &item(reader)?,
        }
    }
    intersected.push(items);
    intersected.retain(|operand| !operand.is_empty());
    if intersected.is_empty() {
        return reader.error("Bad class syntax");
    }
    reader.at += 1;
    reader.leave();
    Ok(format!("[{}{}]", if negated { "^" } else { "" }, intersected.join("&&")))
}

fn item(reader: &mut Reader) -> Parsed<String> {
    let low = if reader.eat('\\') {
        let letter = reader.next_raw();
        if let Some(class) = named(reader, letter)? {
            return Ok(class);
        }
        if letter.is_none() {
            return reader.error("Unclosed character class");
        }
        reader.escaped(letter)?
    } else {
        reader.next().map_or(0, u32::from)
    };
    if reader.peek() != Some('-') || matches!(reader.raw(1), Some('[' | ']')) {
        return Ok(range(low, low, reader.flags));
    }
    reader.at += 1;
    let high = match reader.next() {
        Some('\\') => {
            let letter = reader.next_raw();
            if named(reader, letter)?.is_some() { None } else { Some(reader.escaped(letter)?) }
        }
        other => other.map(u32::from),
    };
    match high {
        Some(high) if high >= low => Ok(range(low, high, reader.flags)),
        _ => reader.error("Illegal character range"),
    }
}

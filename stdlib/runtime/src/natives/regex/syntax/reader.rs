//! Reads a pattern character by character: quoting, comments, and the escapes that stand for one character.
//!
//! Invariant: positions count the characters of the pattern with its quotations spelled out, as Java's indices do.

use super::{Flags, Parsed, Refusal};
use crate::natives::regex::chars::{LINE_TERMINATORS, involves_surrogates, names, paired};

pub(super) struct Reader {
    points: Vec<u32>,
    /// Just past the last character that involves surrogates.
    surrogates_end: usize,
    pub at: usize,
    pub flags: Flags,
}

/// What a code point means to the syntax. A lone surrogate means nothing, like the character that replaces it.
fn as_char(point: u32) -> char {
    char::from_u32(point).unwrap_or(char::REPLACEMENT_CHARACTER)
}

/// Replaces each `\Q...\E` with escapes.
fn unquote(source: impl Iterator<Item = u32>) -> Vec<u32> {
    let mut source = source.peekable();
    let mut points = Vec::new();
    let (mut quoting, mut just_opened) = (false, false);
    while let Some(point) = source.next() {
        let c = as_char(point);
        if c == '\\' && source.next_if_eq(&if quoting { 'E' } else { 'Q' }.into()).is_some() {
            quoting = !quoting;
            just_opened = quoting;
            continue;
        }
        if just_opened && c.is_ascii_digit() {
            // A bare digit would lengthen a back-reference before the quotation.
            points.extend(r"\x3".chars().map(u32::from));
        } else if quoting && c.is_ascii() && !c.is_ascii_alphanumeric() {
            points.push('\\'.into());
        }
        points.push(point);
        points.extend(source.next_if(|_| c == '\\' && !quoting));
        just_opened = false;
    }
    points
}

impl Reader {
    pub fn new(units: impl Iterator<Item = u16>, flags: Flags) -> Self {
        let source =
            char::decode_utf16(units).map(|c| c.map_or_else(|lone| lone.unpaired_surrogate().into(), u32::from));
        let points = if flags.has(Flags::LITERAL) { source.collect() } else { unquote(source) };
        let surrogates_end = points.iter().rposition(|&point| involves_surrogates(point)).map_or(0, |last| last + 1);
        Self { points, surrogates_end, at: 0, flags }
    }

    /// An error at the character just read.
    pub fn error<T>(&self, description: impl AsRef<str>) -> Parsed<T> {
        self.error_quoting(self.at, description.as_ref())
    }

    /// An error whose description holds text read since `start`. That gets its lone surrogates back.
    pub fn error_quoting<T>(&self, start: usize, description: &str) -> Parsed<T> {
        let mut replaced =
            self.points.iter().skip(start).filter(|&&point| as_char(point) == char::REPLACEMENT_CHARACTER);
        let restore = |unit| match unit {
            0xFFFD => replaced.next().map_or(unit, |&point| point as u16),
            _ => unit,
        };
        let description = description.encode_utf16().map(restore).collect();
        Err(Refusal::Syntax { description, index: self.at.checked_sub(1) })
    }

    pub fn rest(&self) -> &[u32] {
        self.points.get(self.at..).unwrap_or_default()
    }

    pub fn rest_has_surrogates(&self) -> bool {
        self.at < self.surrogates_end
    }

    pub fn is_past_end(&self) -> bool {
        self.at > self.points.len()
    }

    /// Looks ahead without skipping comments.
    pub fn raw(&self, offset: usize) -> Option<char> {
        self.rest().get(offset).copied().map(as_char)
    }

    /// Moves on even at the end, which is where Java reports a missing character. That reads as NUL.
    pub fn next_point(&mut self) -> u32 {
        let point = self.rest().first().copied().unwrap_or(0);
        self.at += 1;
        point
    }

    pub fn next_raw(&mut self) -> char {
        as_char(self.next_point())
    }

    pub fn peek(&mut self) -> Option<char> {
        let mut in_comment = false;
        while self.flags.has(Flags::COMMENTS)
            && let Some(c) = self.raw(0)
        {
            let ends_line =
                matches!(c, '\n' | '\0') || LINE_TERMINATORS.contains(&c.into()) && !self.flags.has(Flags::UNIX_LINES);
            in_comment = c == '#' || in_comment && !ends_line;
            if !in_comment && !matches!(c, ' ' | '\t'..='\r') {
                break;
            }
            self.at += 1;
        }
        self.raw(0)
    }

    pub fn next(&mut self) -> char {
        self.peek();
        self.next_raw()
    }

    /// Moves past one character and the comments after it.
    pub fn advance(&mut self) {
        self.at += 1;
        self.peek();
    }

    pub fn eat(&mut self, wanted: char) -> bool {
        let found = self.peek() == Some(wanted);
        self.at += usize::from(found);
        found
    }

    pub fn eat_digit(&mut self, radix: u32) -> Option<u32> {
        let digit = self.peek()?.to_digit(radix)?;
        self.at += 1;
        Some(digit)
    }

    /// Reads up to and including a `}`, and gives what came before it, with any comments.
    pub fn braced_name(&mut self) -> Option<String> {
        let start = self.at;
        while self.next() != '}' {
            self.raw(0)?;
        }
        Some(self.points[start..self.at - 1].iter().copied().map(as_char).collect())
    }

    /// The code point that an escape stands for, read from just after its backslash.
    pub fn escaped(&mut self) -> Parsed<u32> {
        let point = self.next_point();
        Ok(match as_char(point) {
            'a' => 0x07,
            't' => 0x09,
            'n' => 0x0A,
            'f' => 0x0C,
            'r' => 0x0D,
            'e' => 0x1B,
            '0' => self.octal()?,
            'u' => self.utf16()?,
            'x' if self.eat('{') => self.braced_hex()?,
            'x' => self.hex(2, "Illegal hexadecimal escape sequence")?,
            'c' if self.raw(0).is_none() => return self.error("Illegal control escape sequence"),
            'c' => {
                self.peek();
                self.next_point() ^ 0x40
            }
            'N' => self.named_character()?,
            c if c.is_ascii_alphanumeric() => return self.error("Illegal/unsupported escape sequence"),
            _ => point,
        })
    }

    fn named_character(&mut self) -> Parsed<u32> {
        if self.next() != '{' {
            return self.error("Illegal character name escape sequence");
        }
        let start = self.at;
        let Some(name) = self.braced_name() else { return self.error("Unclosed character name escape sequence") };
        names::character(&name)
            .map_or_else(|| self.error_quoting(start, &format!("Unknown character name [{name}]")), Ok)
    }

    fn octal(&mut self) -> Parsed<u32> {
        let mut value = self.required_digit(8, "Illegal octal escape sequence")?;
        for _ in 0..if value <= 3 { 2 } else { 1 } {
            value = self.eat_digit(8).map_or(value, |digit| value * 8 + digit);
        }
        Ok(value)
    }

    fn required_digit(&mut self, radix: u32, complaint: &str) -> Parsed<u32> {
        self.next().to_digit(radix).map_or_else(|| self.error(complaint), Ok)
    }

    fn hex(&mut self, digits: usize, complaint: &str) -> Parsed<u32> {
        (0..digits).try_fold(0, |value, _| Ok(value * 16 + self.required_digit(16, complaint)?))
    }

    fn braced_hex(&mut self) -> Parsed<u32> {
        let Some(mut value) = self.eat_digit(16) else { return self.error("Illegal hexadecimal escape sequence") };
        while let Some(digit) = self.eat_digit(16) {
            value = value * 16 + digit;
            if value > char::MAX.into() {
                return self.error("Hexadecimal codepoint is too big");
            }
        }
        if self.next() == '}' { Ok(value) } else { self.error("Unclosed hexadecimal escape sequence") }
    }

    /// One `\uXXXX`, or two that make a surrogate pair.
    fn utf16(&mut self) -> Parsed<u32> {
        const COMPLAINT: &str = "Illegal Unicode escape sequence";
        let first = self.hex(4, COMPLAINT)?;
        let after_first = self.at;
        if (0xD800..0xDC00).contains(&first)
            && self.eat('\\')
            && self.eat('u')
            && let Some(pair) = paired(first, self.hex(4, COMPLAINT)?)
        {
            return Ok(pair);
        }
        self.at = after_first;
        Ok(first)
    }
}

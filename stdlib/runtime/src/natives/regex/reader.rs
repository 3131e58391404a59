//! Reads a Java pattern character by character: quoting, comments, and the escapes that stand for one character.
//!
//! Invariant: errors carry Java's descriptions and indices.

use super::text::{code_points, is_rare_break, to_char};

/// The bits of `java.util.regex.Pattern`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Flags(pub i32);

impl Flags {
    pub const UNIX_LINES: i32 = 0x01;
    pub const CASE_INSENSITIVE: i32 = 0x02;
    pub const COMMENTS: i32 = 0x04;
    pub const MULTILINE: i32 = 0x08;
    pub const LITERAL: i32 = 0x10;
    pub const DOTALL: i32 = 0x20;
    pub const UNICODE_CASE: i32 = 0x40;
    pub const CANON_EQ: i32 = 0x80;
    pub const UNICODE_CLASSES: i32 = 0x100;

    pub fn has(self, bits: i32) -> bool {
        self.0 & bits == bits
    }
}

#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct SyntaxError {
    pub description: String,
    pub index: Option<usize>,
}

pub(super) type Parsed<T> = Result<T, SyntaxError>;

/// The engine's own parser stops a little past this.
const MAX_DEPTH: usize = 60;

pub(super) struct Reader {
    chars: Vec<char>,
    pub at: usize,
    pub flags: Flags,
    depth: usize,
}

impl Reader {
    pub fn new(source: &[u16], flags: Flags) -> Self {
        let mut source = code_points(source.iter().copied()).map(to_char).peekable();
        let mut chars = Vec::new();
        let literal = flags.has(Flags::LITERAL);
        let (mut quoting, mut just_opened) = (literal, false);
        while let Some(c) = source.next() {
            if c == '\\' && !literal && source.next_if_eq(if quoting { &'E' } else { &'Q' }).is_some() {
                quoting = !quoting;
                just_opened = quoting;
                continue;
            }
            if !quoting {
                chars.push(c);
                chars.extend(source.next_if(|_| c == '\\'));
            } else if just_opened && c.is_ascii_digit() {
                // A bare digit would lengthen a back-reference before the quotation.
                chars.extend(['\\', 'x', '3', c]);
            } else if c.is_ascii() && !c.is_ascii_alphanumeric() {
                chars.extend(['\\', c]);
            } else {
                chars.push(c);
            }
            just_opened = false;
        }
        Self { chars, at: 0, flags, depth: 0 }
    }

    /// An error at the character just read.
    pub fn error<T>(&self, description: impl Into<String>) -> Parsed<T> {
        Err(SyntaxError { description: description.into(), index: self.at.checked_sub(1) })
    }

    pub fn enter(&mut self) -> Parsed<()> {
        self.depth += 1;
        if self.depth > MAX_DEPTH { self.error("Pattern nested too deeply") } else { Ok(()) }
    }

    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    /// Looks ahead without skipping comments.
    pub fn raw(&self, offset: usize) -> Option<char> {
        self.chars.get(self.at + offset).copied()
    }

    /// Moves on even at the end, which is where Java reports a missing character.
    pub fn next_raw(&mut self) -> Option<char> {
        let c = self.raw(0);
        self.at += 1;
        c
    }

    pub fn peek(&mut self) -> Option<char> {
        let mut in_comment = false;
        while self.flags.has(Flags::COMMENTS)
            && let Some(c) = self.raw(0)
        {
            let ends_line = c == '\n' || is_rare_break(c) && !self.flags.has(Flags::UNIX_LINES);
            in_comment = c == '#' || in_comment && !ends_line;
            if !in_comment && !matches!(c, ' ' | '\t'..='\r') {
                break;
            }
            self.at += 1;
        }
        self.raw(0)
    }

    pub fn next(&mut self) -> Option<char> {
        self.peek();
        self.next_raw()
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

    /// The code point that a backslash, `letter` and what follows stand for.
    pub fn escaped(&mut self, letter: Option<char>) -> Parsed<u32> {
        Ok(match letter {
            None => return self.error("Unexpected internal error"),
            Some('a') => 0x07,
            Some('t') => 0x09,
            Some('n') => 0x0A,
            Some('f') => 0x0C,
            Some('r') => 0x0D,
            Some('e') => 0x1B,
            Some('0') => self.octal()?,
            Some('u') => self.utf16()?,
            Some('x') if self.eat('{') => self.braced_hex()?,
            Some('x') => self.hex(2, "Illegal hexadecimal escape sequence")?,
            Some('c') if self.raw(0).is_none() => return self.error("Illegal control escape sequence"),
            Some('c') => self.next().map_or(0, u32::from) ^ 0x40,
            Some('N') => self.named_character()?,
            Some(c) if c.is_ascii_alphanumeric() => return self.error("Illegal/unsupported escape sequence"),
            Some(c) => c.into(),
        })
    }

    fn named_character(&mut self) -> Parsed<u32> {
        if self.next() != Some('{') {
            return self.error("Illegal character name escape sequence");
        }
        let name: String = std::iter::from_fn(|| self.next_raw().filter(|&c| c != '}')).collect();
        if self.at > self.chars.len() {
            self.at = self.chars.len();
            return self.error("Unclosed character name escape sequence");
        }
        unicode_names2::character(&name)
            .map_or_else(|| self.error(format!("Unknown character name [{name}]")), |c| Ok(c.into()))
    }

    fn octal(&mut self) -> Parsed<u32> {
        let mut value = self.required_digit(8, "Illegal octal escape sequence")?;
        for _ in 0..if value <= 3 { 2 } else { 1 } {
            value = self.eat_digit(8).map_or(value, |digit| value * 8 + digit);
        }
        Ok(value)
    }

    fn required_digit(&mut self, radix: u32, complaint: &str) -> Parsed<u32> {
        self.next().and_then(|c| c.to_digit(radix)).map_or_else(|| self.error(complaint), Ok)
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
        if self.next() == Some('}') { Ok(value) } else { self.error("Unclosed hexadecimal escape sequence") }
    }

    /// One `\uXXXX`, or two that make a surrogate pair.
    fn utf16(&mut self) -> Parsed<u32> {
        const COMPLAINT: &str = "Illegal Unicode escape sequence";
        let first = self.hex(4, COMPLAINT)?;
        let after_first = self.at;
        if (0xD800..0xDC00).contains(&first) && self.eat('\\') && self.eat('u') {
            let second = self.hex(4, COMPLAINT)?;
            if let Some(Ok(pair)) = char::decode_utf16([first as u16, second as u16]).next() {
                return Ok(pair.into());
            }
        }
        self.at = after_first;
        Ok(first)
    }
}

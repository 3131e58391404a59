//! Source text with its Unicode escapes decoded (JLS §3.3), and the way back to the file's offsets.
//!
//! Invariant: the only escapes left are lone surrogates, which a `str` cannot hold.

use crate::{Code, Diagnostic, Edit, Span};

pub struct Text {
    decoded: String,
    origin: Span,
    /// For the end of each escape: its decoded offset, and how many bytes were lost up to there.
    shifts: Vec<(u32, u32)>,
}

impl Text {
    /// Decodes `raw`, which is the text at `origin`.
    pub fn new(raw: &str, origin: Span, diagnostics: &mut Vec<Diagnostic>) -> Self {
        let mut decoded = String::with_capacity(raw.len());
        let mut shifts = Vec::new();
        let (mut copied, mut from) = (0, 0);
        // Where an escape ends that gave a backslash, with which a next one makes a pair.
        let mut unpaired = None;
        while let Some(at) = memchr::memchr(b'\\', &raw.as_bytes()[from..]).map(|found| from + found) {
            from = at + 1;
            match raw.as_bytes().get(from) {
                Some(b'u') => {}
                Some(b'\\') if unpaired != Some(at) => {
                    from += 1;
                    continue;
                }
                _ => continue,
            }
            let (character, length) = match unicode_escape(&raw[at..]) {
                Some(escape) => match whole_character(escape, &raw[at..]) {
                    Some(found) => found,
                    None => continue,
                },
                None => {
                    let start = origin.start + at as u32;
                    if diagnostics.len() < crate::limits::MAX_SYNTAX_ERRORS {
                        diagnostics.push(malformed_escape(Span { start, end: start + 2, ..origin }));
                    }
                    ('u', 2)
                }
            };
            decoded.push_str(&raw[copied..at]);
            decoded.push(character);
            unpaired = (character == '\\' && unpaired != Some(at)).then_some(at + length);
            (copied, from) = (at + length, at + length);
            shifts.push((decoded.len() as u32, (copied - decoded.len()) as u32));
        }
        decoded.push_str(&raw[copied..]);
        Self { decoded, origin, shifts }
    }

    pub fn as_str(&self) -> &str {
        &self.decoded
    }

    /// Whether this text opens its file.
    pub fn starts_file(&self) -> bool {
        self.origin.start == 0
    }

    /// Where a range of the decoded text stands in the file.
    #[inline]
    pub fn span(&self, start: u32, end: u32) -> Span {
        let (start, end) = if self.shifts.is_empty() { (start, end) } else { (self.shift(start), self.shift(end)) };
        Span { file: self.origin.file, start: self.origin.start + start, end: self.origin.start + end }
    }

    fn shift(&self, offset: u32) -> u32 {
        let passed = self.shifts.partition_point(|&(end, _)| end <= offset);
        offset + self.shifts[..passed].last().map_or(0, |&(_, lost)| lost)
    }
}

/// The code unit and length of the escape that opens `text`.
pub fn unicode_escape(text: &str) -> Option<(u16, usize)> {
    let rest = text.strip_prefix("\\u")?.trim_start_matches('u');
    let digits = rest.get(..4).filter(|digits| digits.bytes().all(|digit| digit.is_ascii_hexdigit()))?;
    Some((u16::from_str_radix(digits, 16).ok()?, text.len() - rest.len() + 4))
}

/// Completes the escape that opens `text` with the next one, if they are a surrogate pair.
fn whole_character((unit, length): (u16, usize), text: &str) -> Option<(char, usize)> {
    if let Some(character) = char::from_u32(unit.into()) {
        return Some((character, length));
    }
    let (low, low_length) = unicode_escape(&text[length..])?;
    Some((char::decode_utf16([unit, low]).next()?.ok()?, length + low_length))
}

fn malformed_escape(span: Span) -> Diagnostic {
    Diagnostic::new(Code::BadLiteral, span, "`\\u` must be followed by four hexadecimal digits")
        .here("this starts a Unicode escape")
        .note("Unicode escapes are read everywhere, even in comments")
        .fix("for a backslash followed by `u`, write `\\\\u`", vec![Edit::before(span, "\\")])
}

//! The values of character literals, strings and text blocks (JLS §3.10.4-7).

use super::text::unicode_escape;
use super::{Kind, Text, Token};
use crate::ast::Literal;
use crate::{Code, Diagnostic, Edit};

pub fn value(token: Token, text: &Text) -> Result<Literal, Box<Diagnostic>> {
    let quotes = if token.kind == Kind::TextBlock { 3 } else { 1 };
    let start = token.start as usize + quotes;
    let content = &text.as_str()[start..token.end as usize - quotes];
    if token.kind == Kind::StringLiteral && content.bytes().all(|byte| byte.is_ascii() && byte != b'\\') {
        return Ok(Literal::String(content.bytes().map(u16::from).collect()));
    }
    let error = |message: &str| Diagnostic::new(Code::BadLiteral, text.span(token.start, token.end), message);
    // Also for a text block, whose faults are found before its lines move.
    let units = unescape(content).map_err(|at| bad_escape(text, start + at))?;
    match (token.kind, &units[..]) {
        (Kind::TextBlock, _) => {
            let stripped = strip_indentation(content).ok_or_else(|| {
                Diagnostic::new(
                    Code::BadLiteral,
                    text.span(token.start, start as u32),
                    "a text block must start on a new line",
                )
                .here("nothing may follow this on its line")
            })?;
            let units = unescape(&stripped).map_err(|_| error("this text block ends in a lone backslash"))?;
            Ok(Literal::String(units.into()))
        }
        (Kind::StringLiteral, _) => Ok(Literal::String(units.into())),
        (_, &[unit]) => Ok(Literal::Char(unit)),
        (_, []) => Err(error("this character literal is empty")
            .help("the empty string is `\"\"`, and a quote is `'\\''`")
            .into()),
        _ if content.chars().count() == 1 => Err(error("this character does not fit in a `char`")
            .here("it takes two UTF-16 code units")
            .help("write it as a string, between double quotes")
            .into()),
        _ => Err(error("a character literal holds exactly one character")
            .help("write strings between double quotes")
            .into()),
    }
}

/// Fails with the offset of a backslash that starts no escape.
fn unescape(content: &str) -> Result<Vec<u16>, usize> {
    let mut units = Vec::with_capacity(content.len());
    let mut rest = content;
    while let Some(at) = rest.find('\\') {
        units.extend(rest[..at].encode_utf16());
        rest = &rest[at..];
        let (unit, length) = escape(rest).ok_or(content.len() - rest.len())?;
        units.extend(unit);
        rest = &rest[length..];
    }
    units.extend(rest.encode_utf16());
    Ok(units)
}

/// The value and length of the escape that opens `text`. An escaped line break has no value.
fn escape(text: &str) -> Option<(Option<u16>, usize)> {
    let byte = match *text.as_bytes().get(1)? {
        b'b' => 8,
        b't' => b'\t',
        b'n' => b'\n',
        b'f' => 12,
        b'r' => b'\r',
        b's' => b' ',
        same @ (b'"' | b'\'' | b'\\') => same,
        b'\n' | b'\r' => return Some((None, 2)),
        first @ b'0'..=b'7' => {
            let digits = text.bytes().skip(1).take(if first <= b'3' { 3 } else { 2 });
            let end = 1 + digits.take_while(|digit| (b'0'..=b'7').contains(digit)).count();
            return Some((u16::from_str_radix(&text[1..end], 8).ok(), end));
        }
        _ => {
            let (unit, length) = unicode_escape(text).filter(|(unit, _)| (0xD800..0xE000).contains(unit))?;
            return Some((Some(unit), length));
        }
    };
    Some((Some(byte.into()), 2))
}

/// Gives `None` if anything follows the opening quotes on their line.
fn strip_indentation(content: &str) -> Option<String> {
    let content = content.replace("\r\n", "\n").replace('\r', "\n");
    let lines: Vec<&str> = content.trim_start_matches([' ', '\t', '\x0C']).strip_prefix('\n')?.split('\n').collect();
    let is_significant = |&(at, line): &(usize, &&str)| at + 1 == lines.len() || !line.chars().all(is_space);
    let indentation = |line: &str| line.chars().take_while(|&next| is_space(next)).count();
    let common = lines.iter().enumerate().filter(is_significant).map(|(_, line)| indentation(line)).min()?;
    let strip = |line: &&str| line.trim_end_matches(is_space).chars().skip(common).collect::<String>();
    Some(lines.iter().map(strip).collect::<Vec<_>>().join("\n"))
}

/// White space as `Character.isWhitespace` has it.
fn is_space(character: char) -> bool {
    match character {
        '\u{85}' | '\u{A0}' | '\u{2007}' | '\u{202F}' => false,
        '\u{1C}'..='\u{1F}' => true,
        _ => character.is_whitespace(),
    }
}

fn bad_escape(text: &Text, at: usize) -> Diagnostic {
    let written: String = text.as_str()[at..].chars().take(2).collect();
    let span = text.span(at as u32, (at + written.len()) as u32);
    Diagnostic::new(Code::BadLiteral, span, format!("`{written}` is not an escape sequence"))
        .here("unknown escape")
        .note(r#"the escapes are \b \t \n \f \r \s \" \' \\, octal ones such as \33, and \uXXXX"#)
        .fix(format!("for the backslash itself, write `\\{written}`"), vec![Edit::before(span, "\\")])
}

//! Which characters make up names, and what to say about those that belong nowhere.

use crate::{Code, Diagnostic, Edit, Span};
use unicode_general_category::{GeneralCategory::*, get_general_category};

pub fn starts_name(character: char) -> bool {
    matches!(
        get_general_category(character),
        UppercaseLetter
            | LowercaseLetter
            | TitlecaseLetter
            | ModifierLetter
            | OtherLetter
            | LetterNumber
            | CurrencySymbol
            | ConnectorPunctuation
    )
}

pub fn continues_name(character: char) -> bool {
    starts_name(character)
        || is_ignorable(character)
        || matches!(get_general_category(character), DecimalNumber | SpacingMark | NonspacingMark)
}

/// Whether a name is the same with and without this character (JLS §3.8).
pub fn is_ignorable(character: char) -> bool {
    match u8::try_from(character) {
        Ok(byte) if byte.is_ascii() => is_ignorable_ascii(byte),
        _ => matches!(get_general_category(character), Format | Control),
    }
}

/// The controls that do not count as white space.
#[inline]
pub fn is_ignorable_ascii(byte: u8) -> bool {
    matches!(byte, 0..=0x08 | 0x0e..=0x1b | 0x7f)
}

/// Whether the character looks like white space, or like nothing.
pub fn is_blank(character: char) -> bool {
    character.is_whitespace() || get_general_category(character) == Format
}

/// How much of `rest`, which starts with `first`, is one mistake: a curly quotation, or a run of one character.
pub fn stray_length(first: char, rest: &str) -> usize {
    let closers: &[char] = match first {
        '“' | '”' | '„' => &['“', '”', '„', '"'],
        '‘' | '’' => &['‘', '’', '\''],
        _ => return rest.len() - rest.trim_start_matches(first).len(),
    };
    let line = rest.char_indices().skip(1).take_while(|&(_, next)| next != '\n' && next != '\r');
    let mut ends = line.filter(|(_, next)| closers.contains(next)).map(|(at, closer)| at + closer.len_utf8());
    ends.next().unwrap_or(first.len_utf8())
}

/// What was surely meant by `written`, which is one mistake.
pub fn replacement(written: &str) -> Option<String> {
    let first = written.chars().next()?;
    let quoted = |quote: char| {
        let mut inner = written.chars();
        inner.next().and(inner.next_back()).map_or(quote.into(), |_| format!("{quote}{}{quote}", inner.as_str()))
    };
    let plain = match first {
        '“' | '”' | '„' => return Some(quoted('"')),
        '‘' | '’' => return Some(quoted('\'')),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => "-".to_owned(),
        '…' => "...".to_owned(),
        '\u{37E}' => ";".to_owned(),
        '\u{FF01}'..='\u{FF5E}' => char::from_u32(first as u32 - 0xFEE0)?.into(),
        '\0' => return None,
        _ if first.is_control() => String::new(),
        _ if first.is_whitespace() => " ".to_owned(),
        _ if is_blank(first) => String::new(),
        _ => return None,
    };
    Some(plain.repeat(written.chars().count()))
}

/// `edit` puts in the [`replacement`].
pub fn stray(character: char, span: Span, edit: Option<Edit>) -> Diagnostic {
    let number = format!("U+{:04X}", character as u32);
    let (what, help) = match character {
        '“' | '”' | '„' => (format!("a curly quote ({number})"), "write strings between straight quotes: `\"`"),
        '‘' | '’' => (format!("a curly quote ({number})"), "write characters between straight quotes: `'`"),
        '\u{A0}' | '\u{2007}' | '\u{202F}' => (format!("a no-break space ({number})"), "type an ordinary space"),
        '\u{FEFF}' => (format!("a byte-order mark ({number})"), "delete it; it may only open a file"),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => (format!("a typographic dash ({number})"), "for minus, type `-`"),
        '…' => (format!("an ellipsis character ({number})"), "type three dots: `...`"),
        '\u{37E}' => (format!("a Greek question mark ({number})"), "type a semicolon: `;`"),
        '\u{FF01}'..='\u{FF5E}' => (format!("a full-width `{character}` ({number})"), "type its ASCII form"),
        '\0' => (format!("a null character ({number})"), "if the file is UTF-16, pass `--encoding utf-16le`"),
        _ if character.is_control() => (format!("a control character ({number})"), "delete it"),
        _ if character.is_whitespace() => (format!("a special space ({number})"), "type an ordinary space"),
        _ if is_blank(character) => (format!("an invisible character ({number})"), "delete it"),
        '#' => ("`#`".to_owned(), "a comment starts with `//`"),
        '`' => ("a backtick".to_owned(), "write strings between double quotes: `\"`"),
        _ => (format!("`{character}` ({number})"), "delete it, or move it into a string or comment"),
    };
    let report = Diagnostic::new(Code::StrayCharacter, span, format!("{what} cannot stand in code"));
    let is_typographic = matches!(character, '\u{A0}' | '\u{2000}'..='\u{202F}');
    let report = report.here("not part of the language");
    let report = match edit {
        Some(edit) => report.fix(help, vec![edit]),
        None => report.help(help),
    };
    if is_typographic { report.note("web pages and word processors put in such characters") } else { report }
}

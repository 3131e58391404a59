//! Replaces each `@FILE` of a command line by the words in that file.

use std::ffi::OsString;
use std::fs;
use std::iter::Peekable;
use std::str::Chars;

pub fn expand(args: impl Iterator<Item = OsString>) -> Result<Vec<String>, String> {
    let mut words = Vec::new();
    for arg in args {
        let arg = arg.into_string().map_err(|arg| format!("the argument {arg:?} is not Unicode"))?;
        match arg.strip_prefix('@') {
            Some(escaped) if escaped.starts_with('@') => words.push(escaped.to_owned()),
            Some(path) => {
                words.extend(split(&fs::read_to_string(path).map_err(|error| format!("cannot read {path}: {error}"))?));
            }
            None => words.push(arg),
        }
    }
    Ok(words)
}

/// White space separates words, and `#` starts a comment between them. A backslash is special only within quotes.
fn split(text: &str) -> Vec<String> {
    let (mut words, mut rest) = (Vec::new(), text.trim_start_matches('\u{feff}').chars().peekable());
    while let Some(&first) = rest.peek() {
        match first {
            '#' => while rest.next_if(|&next| !is_line_end(next)).is_some() {},
            _ if first.is_ascii_whitespace() => _ = rest.next(),
            _ => words.push(word(&mut rest)),
        }
    }
    words
}

fn word(rest: &mut Peekable<Chars<'_>>) -> String {
    let (mut word, mut quote) = (String::new(), None);
    while let Some(next) = rest.next() {
        match next {
            _ if is_line_end(next) || (quote.is_none() && next.is_ascii_whitespace()) => break,
            '"' | '\'' if quote.is_none() => quote = Some(next),
            _ if quote == Some(next) => quote = None,
            '\\' if quote.is_some() => match rest.next() {
                Some(end) if is_line_end(end) => while rest.next_if(char::is_ascii_whitespace).is_some() {},
                Some('n') => word.push('\n'),
                Some('r') => word.push('\r'),
                Some('t') => word.push('\t'),
                Some('f') => word.push('\u{c}'),
                other => word.extend(other),
            },
            _ => word.push(next),
        }
    }
    word
}

fn is_line_end(character: char) -> bool {
    matches!(character, '\n' | '\r')
}

#[test]
fn quotes_escapes_and_comments() {
    let text = "-d \"a b\" '' # no\r\nC:\\src\\A.java \"C:\\\\x \\\n   y\" it\"'\"s#";
    assert_eq!(split(text), ["-d", "a b", "", "C:\\src\\A.java", "C:\\x y", "it's#"]);
}

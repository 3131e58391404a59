//! Checks translated patterns against what Java 17 finds.

use super::pattern::{Mode, Pattern, Search};
use super::reader::{Flags, SyntaxError};
use super::text::is_rare_break;

fn compile(regex: &str) -> Result<Pattern, SyntaxError> {
    Pattern::new(&regex.encode_utf16().collect::<Vec<_>>(), Flags(0))
}

/// Each match as `byte offset:text`.
fn find_all(regex: &str, text: &str) -> String {
    let mut pattern = compile(regex).unwrap();
    let mode = Mode(if text.chars().any(is_rare_break) { Mode::RARE_BREAKS } else { 0 });
    let (mut from, mut span, mut found) = (0, [0; 2], Vec::new());
    let search = |from| Search { text: text.as_bytes(), region: 0..text.len(), from, mode };
    while from <= text.len() && pattern.search(search(from), &mut span).unwrap() {
        let [start, end] = span.map(|offset| offset as usize);
        found.push(format!("{start}:{}", &text[start..end]));
        from = end + usize::from(start == end);
    }
    found.join(" ")
}

#[test]
fn classes_and_case_are_ascii_unless_asked() {
    assert_eq!(find_all(r"\w+", "café"), "0:caf");
    assert_eq!(find_all(r"(?U)\w+", "café"), "0:café");
    assert_eq!(find_all("(?i)[a-cé]", "BÉ"), "0:B");
    assert_eq!(find_all("(?iu)[a-cé]", "BÉ"), "0:B 1:É");
    assert_eq!(find_all(r"[\p{Punct}&&[^!]]\h", "! ? "), "2:? ");
}

#[test]
fn anchors_know_every_line_terminator() {
    assert_eq!(find_all("$", "a\nb"), "3:");
    assert_eq!(find_all("$", "a\r\n"), "1: 3:");
    assert_eq!(find_all("(?m)^", "a\r\nb\n"), "0: 3:");
    assert_eq!(find_all("(?m)$", "a\r\nb\n"), "1: 4: 5:");
    assert_eq!(find_all("(?d).+", "a\rb\nc"), "0:a\rb 4:c");
}

#[test]
fn quoting_comments_and_references() {
    assert_eq!(find_all(r"(a)\1\Q1.\E", "aa1x aa1."), "5:aa1.");
    assert_eq!(find_all("(?x) a + # comment\n b", "aab"), "0:aab");
    assert_eq!(find_all(r"(?<q>['x]).*?\k<q>", "'axb' c"), "0:'axb'");
    assert_eq!(find_all(r"a\2|a*+a", "aaa"), "");
}

#[test]
fn errors_have_javas_words_and_places() {
    for (regex, description, index) in [
        ("(open", "Unclosed group", 5),
        ("ab)", "Unmatched closing ')'", 1),
        ("a**", "Dangling meta character '*'", 2),
        ("[abc", "Unclosed character class", 3),
        ("[z-a]", "Illegal character range", 3),
        (r"\y", "Illegal/unsupported escape sequence", 1),
    ] {
        assert_eq!(compile(regex).err(), Some(SyntaxError { description: description.into(), index: Some(index) }));
    }
    assert!(compile(&"(".repeat(100_000)).is_err_and(|error| error.description.contains("too deeply")));
}

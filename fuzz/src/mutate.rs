//! Changes a program by whole tokens, lines and bracketed groups.
//!
//! Most changes of single bytes end in the parser. These mostly keep the syntax, and so reach the checker.

use fastrand::Rng;
use std::ops::Range;

/// Words and signs that can stand in one another's place.
const KINS: &[&[&str]] = &[
    &["int", "long", "double", "float", "char", "byte", "short", "boolean", "void", "var", "null", "Object", "String"],
    &["public", "private", "protected", "static", "final", "abstract", "default", "sealed", "non-sealed", "native", ""],
    &["class", "interface", "enum", "record", "@interface"],
    &["extends", "super", "implements", "permits", "throws"],
    &["this", "super", "null", "true", "false", "0", "1", "1L", "2.5", "'c'", "\"s\"", "2147483647"],
    &["return", "throw", "yield", "break", "continue", "assert"],
    &["+", "-", "*", "/", "%", "&", "|", "^", "=", "==", "<", "&&", "+=", "<<", "instanceof"],
    &[".", "::"],
    &["if", "while", "switch", "synchronized"],
];

/// What a type's name can grow into. `$` is that name, and `#` another from the program.
const TYPE_FORMS: &[&str] = &[
    "$[]",
    "$<#>",
    "$<?>",
    "$<>",
    "$<#, #>",
    "#<$>",
    "#<? extends $>",
    "#<? super $>",
    "? extends $",
    "? super $",
    "? extends $ super #",
    "$ & #",
    "$ | #",
    "($ | #)",
    "($ & #)[]",
    "$ extends #",
    "$ super #",
    "$.#",
    "null",
    "$...",
];

/// The same for any other name.
const VALUE_FORMS: &[&str] = &[
    "($)",
    "(#) $",
    "$.#",
    "$.#()",
    "#($)",
    "$[0]",
    "$++",
    "-$",
    "this.$",
    "super.$",
    "#.this.$",
    "$::#",
    "() -> $",
    "# -> $",
    "true ? $ : #",
    "new #($)",
    "new #<>($) {}",
    "new #[] {$}",
    "$ = #",
    "$ instanceof # #",
    "<#>$",
    "switch ($) { case # -> $; default -> null; }",
];

/// Nothing for some seeds, which leaves those to the fuzzer's own changes.
pub fn mutate(text: &str, seed: u32) -> Option<String> {
    let rng = &mut Rng::with_seed(seed.into());
    let tokens = tokens(text);
    let names: Vec<Range<usize>> = tokens.iter().filter(|&token| is_name(&text[token.clone()])).cloned().collect();
    let name = rng.choice(&names)?.clone();
    let is_type = |name: &Range<usize>| text[name.clone()].starts_with(char::is_uppercase);
    let (place, new) = match rng.u8(..12) {
        0 => return None,
        1..4 => {
            let alike: Vec<_> = names.iter().filter(|other| is_type(other) == is_type(&name)).collect();
            (name, text[rng.choice(alike)?.clone()].to_owned())
        }
        4 | 5 => {
            let kin = rng.choice(KINS)?;
            let places: Vec<_> = tokens.iter().filter(|&token| kin.contains(&&text[token.clone()])).collect();
            (rng.choice(places)?.clone(), rng.choice(*kin)?.to_string())
        }
        6..9 => {
            let form = rng.choice(if is_type(&name) { TYPE_FORMS } else { VALUE_FORMS })?;
            let fill = |sign| match sign {
                '$' => text[name.clone()].to_owned(),
                '#' => text[names[rng.usize(..names.len())].clone()].to_owned(),
                _ => sign.to_string(),
            };
            let new = form.chars().map(fill).collect();
            (name, new)
        }
        9 => (rng.choice(pieces(text))?.1, String::new()),
        _ => return Some(graft(text, text, seed)),
    };
    Some([&text[..place.start], &new, &text[place.end..]].concat())
}

/// Puts a piece of `donor` in the place of a piece of `host` of the same kind, or next to it.
pub fn graft(host: &str, donor: &str, seed: u32) -> String {
    let rng = &mut Rng::with_seed(seed.into());
    let Some((kind, place)) = rng.choice(pieces(host)) else { return donor.to_owned() };
    let alike: Vec<_> = pieces(donor).into_iter().filter(|piece| piece.0 == kind).collect();
    let new = rng.choice(alike).map_or("", |(_, range)| &donor[range]);
    let rest = if kind == Piece::Item && rng.bool() { place.start } else { place.end };
    [&host[..place.start], new, &host[rest..]].concat()
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Piece {
    /// What lies within this kind of bracket.
    Inside(u8),
    /// A statement or declaration.
    Item,
}

fn pieces(text: &str) -> Vec<(Piece, Range<usize>)> {
    let mut all = Vec::new();
    // For each open bracket: its kind, its end, and the start of the item that holds it.
    let mut open: Vec<(u8, usize, usize)> = Vec::new();
    let (mut item, mut angles) = (0, Vec::new());
    for Range { start, end } in tokens(text) {
        let sign = text.as_bytes()[start];
        match sign {
            b'(' | b'[' | b'{' => open.push((sign, end, std::mem::replace(&mut item, end))),
            b')' | b']' | b'}' => {
                let Some((kind, inside, around)) = open.pop() else { continue };
                all.push((Piece::Inside(kind), inside..start));
                item = around;
            }
            b'<' => angles.push(end),
            b'>' => all.extend(angles.pop().map(|inside| (Piece::Inside(b'<'), inside..start))),
            _ => {}
        }
        if matches!(sign, b';' | b'}') {
            all.push((Piece::Item, std::mem::replace(&mut item, end)..end));
            angles.clear();
        }
    }
    all
}

/// Words, strings and single signs; near enough to the lexer's tokens, and comments are left out.
fn tokens(text: &str) -> Vec<Range<usize>> {
    let mut all = Vec::new();
    let mut start = 0;
    while let Some(first) = text[start..].chars().next() {
        let rest = &text[start..];
        let is_comment = rest.starts_with("//");
        let size = match first {
            _ if is_comment => rest.find('\n').unwrap_or(rest.len()),
            '"' => rest[1..].find('"').map_or(1, |end| end + 2),
            _ if first.is_alphanumeric() => rest.find(|c: char| !c.is_alphanumeric()).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        if !is_comment && !first.is_whitespace() {
            all.push(start..start + size);
        }
        start += size;
    }
    all
}

fn is_name(token: &str) -> bool {
    const OTHER_KEYWORDS: [&str; 9] = ["new", "for", "else", "case", "try", "catch", "finally", "do", "import"];
    token.starts_with(char::is_alphabetic)
        && !OTHER_KEYWORDS.contains(&token)
        && !KINS.iter().any(|kin| kin.contains(&token) && !token.starts_with(char::is_uppercase))
}

//! Rewrites a Java pattern in the syntax of `fancy_regex`.
//!
//! Invariant: the result sets no flag that outlives one atom, and its groups have Java's numbers and no names.

use std::collections::HashMap;

use super::classes;
use super::probe::{Part, Probe};
use super::reader::{Flags, Parsed, Reader};

const BREAKS: &str = r"\n\r\x{85}\x{2028}\x{2029}";
const NOT_INSIDE_CRLF: &str = r"(?!(?<=\r)\n)";
const NEVER: &str = r"[^\x00-\x{10FFFF}]";
/// `\X`: an extended grapheme cluster, as in Unicode's annex 29.
const GRAPHEME: &str = concat!(
    r"(?>\r\n|[\r\n\p{gcb=Control}]|\p{gcb=Prepend}*",
    r"(?:\p{gcb=L}*(?:\p{gcb=V}+|\p{gcb=LV}\p{gcb=V}*|\p{gcb=LVT})\p{gcb=T}*|\p{gcb=L}+|\p{gcb=T}+|\p{gcb=RI}{2}",
    r"|\p{Extended_Pictographic}(?:\p{gcb=Extend}*\x{200D}\p{Extended_Pictographic})*|[^\r\n\p{gcb=Control}])",
    r"[\p{gcb=Extend}\x{200D}\p{gcb=SpacingMark}]*)",
);
/// `\G`. Outside an alternation, the engine takes it to anchor the whole search, even from within a look-behind.
pub(super) const PREVIOUS_END: &str = r"(?:\G|[^\x00-\x{10FFFF}])";

/// What is known of a text's lines.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Lines {
    /// Only line feeds end them, and the last is not empty. Then `^` and `$` need no look-around, which would
    /// force the slow, backtracking engine.
    Simple,
    Any,
}

#[derive(Default)]
pub(super) struct Outline {
    pub groups: usize,
    pub names: HashMap<String, usize>,
    pub has_line_anchor: bool,
    pub looks_around: bool,
    /// Whether it has a `\G`.
    pub continues: bool,
}

/// `total_groups` tells which back-references have a group to refer to.
pub(super) fn translate(
    source: &[u16],
    flags: Flags,
    lines: Lines,
    total_groups: usize,
    probe: Option<Probe>,
) -> Parsed<(String, Outline)> {
    let reader = Reader::new(source, flags);
    let mut translator = Translator { reader, lines, total_groups, probe, outline: Outline::default() };
    let whole = translator.alternatives()?;
    if translator.reader.peek().is_some() {
        return translator.reader.error("Unmatched closing ')'");
    }
    Ok((whole.text, translator.outline))
}

#[derive(Default)]
struct Piece {
    text: String,
    /// False for what matches only the empty string, which the engine refuses to repeat.
    repeatable: bool,
}

impl Piece {
    fn atom(text: impl Into<String>) -> Self {
        Self { text: text.into(), repeatable: true }
    }

    fn assertion(text: impl Into<String>) -> Self {
        Self { text: text.into(), repeatable: false }
    }
}

struct Translator {
    reader: Reader,
    lines: Lines,
    total_groups: usize,
    probe: Option<Probe>,
    outline: Outline,
}

impl Translator {
    fn has(&self, flag: i32) -> bool {
        self.reader.flags.has(flag)
    }

    fn alternatives(&mut self) -> Parsed<Piece> {
        let mut all = Piece::default();
        while let Some(c) = self.reader.peek().filter(|&c| c != ')') {
            if self.reader.eat('|') {
                all.text.push('|');
                continue;
            }
            let part = self.part();
            if let Some(mut atom) = self.atom(c)? {
                if let Some((probe, part)) = self.probe.zip(part) {
                    atom.text = probe.watch(part, &atom.text);
                }
                let piece = self.quantified(atom)?;
                all.text += &piece.text;
                all.repeatable |= piece.repeatable;
            }
        }
        Ok(all)
    }

    /// How the next atom meets the end of the text. Nothing for a group, whose own atoms do.
    fn part(&self) -> Option<Part<'static>> {
        Some(match (self.reader.raw(0)?, self.reader.raw(1)) {
            ('(' | '{', _) => return None,
            ('^', _) if self.has(Flags::MULTILINE) => Part::Reads,
            ('^', _) | ('\\', Some('A' | 'G')) => Part::Blind,
            ('$', _) if self.has(Flags::MULTILINE) => Part::Edge,
            ('$', _) | ('\\', Some('Z')) => Part::LastLineEnd,
            ('\\', Some('b' | 'B')) => Part::Edge,
            ('\\', Some('z')) => Part::TextEnd,
            _ => Part::Reads,
        })
    }

    /// Nothing for a group that only sets flags.
    fn atom(&mut self, first: char) -> Parsed<Option<Piece>> {
        if first == '{' {
            // Java lets a count repeat nothing.
            return Ok(Some(Piece::default()));
        }
        self.reader.at += 1;
        Ok(Some(match first {
            '(' => return self.group(),
            '[' => Piece::atom(classes::bracketed(&mut self.reader)?),
            '\\' => self.escape()?,
            '.' if self.has(Flags::DOTALL) => Piece::atom("(?s:.)"),
            '.' => Piece::atom(format!("[^{}]", self.breaks())),
            '^' => self.line_start(),
            '$' => self.line_end(self.has(Flags::MULTILINE)),
            '*' | '+' | '?' => return self.reader.error(format!("Dangling meta character '{first}'")),
            _ => Piece::atom(classes::literal(first.into(), self.reader.flags)),
        }))
    }

    fn breaks(&self) -> &'static str {
        if self.has(Flags::UNIX_LINES) { r"\n" } else { BREAKS }
    }

    fn line_start(&mut self) -> Piece {
        if !self.has(Flags::MULTILINE) {
            return Piece::assertion(r"\A");
        }
        self.outline.has_line_anchor = true;
        Piece::assertion(match self.lines {
            Lines::Simple => "(?m:^)".to_owned(),
            Lines::Any if self.has(Flags::UNIX_LINES) => r"(?m:^)(?!\z)".to_owned(),
            Lines::Any => format!(r"(?<![^{BREAKS}]){NOT_INSIDE_CRLF}(?!\z)"),
        })
    }

    fn line_end(&mut self, any_line: bool) -> Piece {
        self.outline.has_line_anchor = true;
        let unix = self.has(Flags::UNIX_LINES);
        Piece::assertion(match self.lines {
            _ if any_line && (unix || self.lines == Lines::Simple) => "(?m:$)".to_owned(),
            Lines::Simple => r"\z".to_owned(),
            Lines::Any if unix => r"(?=\n?\z)".to_owned(),
            Lines::Any if any_line => format!("(?![^{BREAKS}]){NOT_INSIDE_CRLF}"),
            Lines::Any => format!(r"(?=(?:\r\n|[{BREAKS}])?\z){NOT_INSIDE_CRLF}"),
        })
    }

    fn escape(&mut self) -> Parsed<Piece> {
        let letter = self.reader.next_raw();
        if let Some(class) = classes::named(&mut self.reader, letter)? {
            return Ok(Piece::atom(class));
        }
        Ok(match letter {
            Some(c @ ('A' | 'z')) => Piece::assertion(format!(r"\{c}")),
            Some('G') => {
                self.outline.continues = true;
                Piece::assertion(PREVIOUS_END)
            }
            Some(c @ ('b' | 'B')) => {
                self.outline.looks_around = true;
                Piece::assertion(format!(r"\{c}"))
            }
            Some('Z') => self.line_end(false),
            // When it is repeated, Java never splits a CRLF in two.
            Some('R') if matches!(self.reader.peek(), Some('*' | '+' | '{')) => {
                Piece::atom(format!(r"(?>\r\n|[\x0B\x0C{BREAKS}])"))
            }
            Some('R') => Piece::atom(format!(r"(?:\r\n|[\x0B\x0C{BREAKS}])")),
            Some('X') => Piece::atom(GRAPHEME),
            Some('k') => self.named_reference()?,
            Some(digit @ '1'..='9') => {
                let mut number = digit as usize - '0' as usize;
                while let Some(digit) = self.reader.peek().and_then(|c| c.to_digit(10))
                    && number * 10 + digit as usize <= self.outline.groups
                {
                    number = number * 10 + digit as usize;
                    self.reader.at += 1;
                }
                self.reference(number)
            }
            _ => Piece::atom(classes::literal(self.reader.escaped(letter)?, self.reader.flags)),
        })
    }

    fn reference(&self, number: usize) -> Piece {
        if number > self.total_groups {
            return Piece::atom(NEVER);
        }
        Piece::atom(format!(r"(?{}:\{number})", if self.has(Flags::CASE_INSENSITIVE) { "i" } else { "" }))
    }

    fn named_reference(&mut self) -> Parsed<Piece> {
        if self.reader.next() != Some('<') {
            return self.reader.error(r"\k is not followed by '<' for named capturing group");
        }
        let name = self.group_name()?;
        match self.outline.names.get(&name) {
            Some(&number) => Ok(self.reference(number)),
            None => self.reader.error(format!("named capturing group <{name}> does not exist")),
        }
    }

    fn group_name(&mut self) -> Parsed<String> {
        let mut name = String::new();
        loop {
            match self.reader.next() {
                Some(c) if c.is_ascii_alphabetic() => name.push(c),
                _ if name.is_empty() => {
                    return self.reader.error("capturing group name does not start with a Latin letter");
                }
                Some(c) if c.is_ascii_digit() => name.push(c),
                Some('>') => return Ok(name),
                _ => return self.reader.error("named capturing group is missing trailing '>'"),
            }
        }
    }

    /// After `(`.
    fn group(&mut self) -> Parsed<Option<Piece>> {
        let outer_flags = self.reader.flags;
        let Some(kind) = self.group_kind()? else { return Ok(None) };
        self.reader.enter()?;
        let probe = self.probe.take_if(|_| matches!(kind, Group::Look { behind: true, .. }));
        let groups_before = self.outline.groups;
        let body = self.alternatives()?;
        self.probe = self.probe.or(probe);
        if self.reader.next() != Some(')') {
            return self.reader.error("Unclosed group");
        }
        self.reader.leave();
        self.reader.flags = outer_flags;
        let enclosed = |opener: &str| format!("({opener}{})", body.text);
        Ok(Some(match kind {
            Group::Capturing => Piece::atom(enclosed("")),
            Group::Plain => Piece { text: enclosed("?:"), repeatable: body.repeatable },
            Group::Atomic => Piece::atom(enclosed("?>")),
            Group::Look { behind, negated } => {
                self.outline.looks_around = true;
                let look = enclosed(&format!("?{}{}", if behind { "<" } else { "" }, if negated { '!' } else { '=' }));
                // A second copy of a capturing group would change the numbers of later ones.
                let can_copy = !behind && self.outline.groups == groups_before;
                Piece::assertion(match self.probe {
                    Some(probe) if can_copy => probe.watch(Part::Ahead { body: &body.text, negated }, &look),
                    Some(probe) => probe.watch(Part::Blind, &look),
                    None => look,
                })
            }
        }))
    }

    fn group_kind(&mut self) -> Parsed<Option<Group>> {
        if self.reader.eat('?') {
            let behind = self.reader.eat('<');
            let negated = self.reader.eat('!');
            if negated || self.reader.eat('=') {
                return Ok(Some(Group::Look { behind, negated }));
            }
            if !behind {
                return if self.reader.eat('>') { Ok(Some(Group::Atomic)) } else { self.inline_flags() };
            }
            let name = self.group_name()?;
            if self.outline.names.insert(name.clone(), self.outline.groups + 1).is_some() {
                return self.reader.error(format!("Named capturing group <{name}> is already defined"));
            }
        }
        self.outline.groups += 1;
        Ok(Some(Group::Capturing))
    }

    fn inline_flags(&mut self) -> Parsed<Option<Group>> {
        let mut setting = true;
        loop {
            let bits = match self.reader.next() {
                Some(':') => return Ok(Some(Group::Plain)),
                Some(')') => return Ok(None),
                Some('-') if setting => {
                    setting = false;
                    continue;
                }
                Some('i') => Flags::CASE_INSENSITIVE,
                Some('d') => Flags::UNIX_LINES,
                Some('m') => Flags::MULTILINE,
                Some('s') => Flags::DOTALL,
                Some('u') => Flags::UNICODE_CASE,
                Some('x') => Flags::COMMENTS,
                Some('c') => Flags::CANON_EQ,
                Some('U') => Flags::UNICODE_CLASSES | Flags::UNICODE_CASE,
                _ => return self.reader.error("Unknown inline modifier"),
            };
            let Flags(old) = self.reader.flags;
            self.reader.flags = Flags(if setting { old | bits } else { old & !bits });
        }
    }

    fn quantified(&mut self, atom: Piece) -> Parsed<Piece> {
        let Some(symbol @ ('*' | '+' | '?' | '{')) = self.reader.peek() else { return Ok(atom) };
        self.reader.at += 1;
        let (least, most) = match symbol {
            '*' => (0, None),
            '+' => (1, None),
            '?' => (0, Some(1)),
            _ => self.counts()?,
        };
        let greed = ["?", "+"].into_iter().find(|mark| mark.chars().all(|c| self.reader.eat(c))).unwrap_or("");
        if !atom.repeatable {
            return Ok(if least == 0 { Piece::assertion(format!("(?:{}|)", atom.text)) } else { atom });
        }
        let counts = format!("{{{least},{}}}", most.map_or(String::new(), |most| most.to_string()));
        let quantifier = if symbol == '{' { counts } else { symbol.into() };
        Ok(Piece::atom(format!("{}{quantifier}{greed}", atom.text)))
    }

    /// After `{`.
    fn counts(&mut self) -> Parsed<(i32, Option<i32>)> {
        let Some(least) = self.count()? else {
            self.reader.at += 1;
            return self.reader.error("Illegal repetition");
        };
        let most = if self.reader.eat(',') { self.count()? } else { Some(least) };
        if self.reader.next() != Some('}') {
            return self.reader.error("Unclosed counted closure");
        }
        if most.is_some_and(|most| most < least) {
            return self.reader.error("Illegal repetition range");
        }
        Ok((least, most))
    }

    fn count(&mut self) -> Parsed<Option<i32>> {
        let mut count: Option<i32> = None;
        while let Some(digit) = self.reader.eat_digit(10) {
            count = count.unwrap_or(0).checked_mul(10).and_then(|tens| tens.checked_add(digit as i32));
            if count.is_none() {
                return self.reader.error("Illegal repetition range");
            }
        }
        Ok(count)
    }
}

enum Group {
    Capturing,
    Plain,
    Atomic,
    Look { behind: bool, negated: bool },
}

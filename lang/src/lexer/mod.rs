//! Splits text into tokens, and pairs the brackets among them.
//!
//! Invariant: the last token is [`Kind::End`], and every [`Kind::Invalid`] has been reported.

mod brackets;
mod characters;
pub mod number;
mod outline;
pub mod quoted;
mod scan;
mod text;
mod token;

pub use characters::is_ignorable;
pub use text::Text;
pub use token::{Kind, Token};

use crate::limits::{MAX_NESTING, MAX_SYNTAX_ERRORS, MAX_TOKENS};
use crate::{Bodies, Code, Diagnostic, Edit, Span};
use brackets::Brackets;
use logos::Logos;
use outline::Outline;

pub struct Lexed {
    pub tokens: Vec<Token>,
    /// Whether some `{` has no `}`.
    pub lacks_brace: bool,
    /// Whether some `}` has no `{`.
    pub has_extra_brace: bool,
    /// Whether the text ends inside a comment or text block.
    pub is_cut_short: bool,
}

/// Gives `None` past a limit.
pub fn lex(text: &Text, bodies: Bodies, diagnostics: &mut Vec<Diagnostic>) -> Option<Lexed> {
    let source = text.as_str();
    let mut lexer = Lexer { text, source, diagnostics, is_cut_short: false, last_stray: None };
    let mut logos = Kind::lexer(source);
    if text.starts_file() {
        let mark = source.len() - source.strip_prefix('\u{FEFF}').unwrap_or(source).len();
        logos.bump(if source[mark..].starts_with("#!") { scan::line_end(source.as_bytes(), mark) } else { mark });
    }
    let mut outline = (bodies == Bodies::Skip).then(Outline::default);
    let mut tokens = Vec::with_capacity(MAX_TOKENS.min(source.len() / if outline.is_some() { 16 } else { 4 }) + 1);
    let mut brackets = Brackets::default();
    while let Some(found) = logos.next() {
        let std::ops::Range { start, end: matched } = logos.span();
        let (mut kind, mut end) = lexer.finish(found.unwrap_or(Kind::Invalid), start, matched);
        if outline.as_mut().zip(kind).is_some_and(|(outline, kind)| outline.opens_body(kind, brackets.depth())) {
            match scan::body_end(source.as_bytes(), end) {
                Some(body_end) => (kind, end) = (Some(Kind::SkippedBody), body_end),
                // Only tokens can show what is wrong.
                None => outline = None,
            }
        }
        if end > matched {
            logos.bump(end - matched);
        }
        if let Some(kind) = kind {
            tokens.push(Token { kind, start: start as u32, end: end as u32, closer: 0 });
            brackets.pair_last(&mut tokens, source);
        }
        if brackets.depth() > MAX_NESTING {
            diagnostics.push(too_nested(text.span(start as u32, end as u32)));
            return None;
        }
        if tokens.len() > MAX_TOKENS {
            diagnostics.push(too_long(text.span(start as u32, end as u32)));
            return None;
        }
        if lexer.diagnostics.len() >= MAX_SYNTAX_ERRORS {
            return None;
        }
    }
    let end = tokens.last().map_or(0, |last| last.end);
    tokens.push(Token { kind: Kind::End, start: end, end, closer: 0 });
    Some(Lexed {
        lacks_brace: brackets.lacks_brace(),
        has_extra_brace: brackets.has_extra_brace,
        is_cut_short: lexer.is_cut_short,
        tokens,
    })
}

struct Lexer<'a> {
    text: &'a Text,
    source: &'a str,
    diagnostics: &'a mut Vec<Diagnostic>,
    is_cut_short: bool,
    last_stray: Option<Stray>,
}

/// A stray character that has been reported.
struct Stray {
    character: char,
    line_end: usize,
    /// The index of its diagnostic.
    report: usize,
}

/// A token's kind, unless it counts as white space, and its end.
type Piece = (Option<Kind>, usize);

impl Lexer<'_> {
    /// Completes the token whose beginning logos matched at `start..end`.
    #[inline]
    fn finish(&mut self, kind: Kind, start: usize, end: usize) -> Piece {
        let bytes = self.source.as_bytes();
        match kind {
            _ if kind <= Kind::While
                && bytes.get(end).is_some_and(|&next| !next.is_ascii() || characters::is_ignorable_ascii(next)) =>
            {
                self.word(start)
            }
            Kind::Number => (Some(kind), scan::number_end(bytes, start)),
            Kind::LineComment => (None, scan::line_end(bytes, end)),
            Kind::BlockComment => match scan::comment_end(bytes, end) {
                Some(end) => (None, end),
                None => self.cut_short(start, end, "comment", "*/"),
            },
            Kind::TextBlock => match scan::text_block_end(bytes, end) {
                Some(end) => (Some(kind), end),
                None => self.cut_short(start, end, "text block", "\"\"\""),
            },
            Kind::StringLiteral | Kind::CharLiteral => match scan::quoted_end(bytes, end, bytes[start]) {
                Some(end) => (Some(kind), end),
                None => self.unclosed_quote(kind, start),
            },
            Kind::Invalid => self.stray(start),
            _ => (Some(kind), end),
        }
    }

    fn span(&self, start: usize, end: usize) -> Span {
        self.text.span(start as u32, end as u32)
    }

    /// Reads a word that may hold characters outside ASCII.
    fn word(&self, start: usize) -> Piece {
        let rest = &self.source[start..];
        let word = &rest[..rest.find(|next| !characters::continues_name(next)).unwrap_or(rest.len())];
        let visible = word.replace(is_ignorable, "");
        let kind = if visible.is_ascii() { Kind::lexer(&visible).next().and_then(Result::ok) } else { None };
        (Some(kind.unwrap_or(Kind::Name)), start + word.len())
    }

    #[cold]
    fn cut_short(&mut self, start: usize, end: usize, what: &str, closer: &str) -> Piece {
        self.is_cut_short = true;
        self.diagnostics.push(
            Diagnostic::new(Code::Unclosed, self.span(start, end), format!("this {what} is never closed"))
                .here("it starts here and runs to the end of the file")
                .help(format!("end it with `{closer}`")),
        );
        (Some(Kind::Invalid), self.source.len())
    }

    #[cold]
    fn unclosed_quote(&mut self, kind: Kind, start: usize) -> Piece {
        let line = &self.source[start..scan::line_end(self.source.as_bytes(), start)];
        // The punctuation that ends the line was most likely meant as code.
        let code = line.find(") {").or_else(|| line.rfind(" //")).map_or(line, |at| &line[..at]);
        let end = start + code.trim_end_matches([' ', '\t', ')', ';', '{', ',']).len();
        let (what, quote) = if kind == Kind::CharLiteral { ("character literal", '\'') } else { ("string", '"') };
        let span = self.span(start, end);
        let report = Diagnostic::new(Code::Unclosed, span, format!("this {what} is not closed on its line"))
            .here(format!("no closing `{quote}`"));
        let found = |at: usize, sign: &str| self.span(start + at, start + at + sign.len());
        self.diagnostics.push(if let Some((at, curly)) = line.rmatch_indices(['“', '”', '‘', '’']).next() {
            let edits = vec![Edit::replace(found(at, curly), quote)];
            report.fix(format!("a curly quote does not close it; type a straight `{quote}`"), edits)
        } else if let Some(at) = line.rfind(quote).filter(|&at| at > 0) {
            let edits = vec![Edit::before(found(at, ""), "\\")];
            report.fix(format!("`\\{quote}` does not close it; for a backslash, write `\\\\`"), edits)
        } else {
            report.fix(format!("add the closing `{quote}`"), vec![Edit::after(span, quote)])
        });
        (Some(Kind::Invalid), end)
    }

    /// Reads what starts with a character that no ASCII token starts with.
    fn stray(&mut self, start: usize) -> Piece {
        let rest = &self.source[start..];
        let first = rest.chars().next().unwrap_or_default();
        if characters::starts_name(first) {
            return self.word(start);
        }
        // JLS §3.5 lets a file end in control-Z.
        if rest == "\u{1A}" {
            return (None, self.source.len());
        }
        let end = start + characters::stray_length(first, rest);
        let span = self.span(start, end);
        let is_blank = characters::is_blank(first);
        // Pasted text repeats such characters, so one report stands for all on a line.
        let edit = characters::replacement(&self.source[start..end]).map(|plain| Edit::replace(span, plain));
        match &self.last_stray {
            Some(last) if last.character == first && start < last.line_end => {
                self.diagnostics[last.report].fixes.iter_mut().for_each(|fix| fix.edits.extend(edit.clone()));
            }
            _ => {
                let line_end = scan::line_end(self.source.as_bytes(), start);
                self.last_stray = Some(Stray { character: first, line_end, report: self.diagnostics.len() });
                self.diagnostics.push(characters::stray(first, span, edit));
            }
        }
        ((!is_blank).then_some(Kind::Invalid), end)
    }
}

fn too_long(span: Span) -> Diagnostic {
    Diagnostic::new(Code::TooLarge, span, format!("this file has more than {MAX_TOKENS} tokens"))
        .here("this one passes the limit")
        .help("split it into several files")
}

fn too_nested(span: Span) -> Diagnostic {
    Diagnostic::new(Code::TooLarge, span, format!("brackets are nested more than {MAX_NESTING} deep"))
        .here("this one passes the limit")
        .help("move the inner parts into variables or methods")
}

//! Turns diagnostics into text for people and for tools.
//!
//! Invariant: no control character from a source, a file name or a message is ever written out.

mod excerpt;
mod human;
mod json;

use crate::{Diagnostic, Severity, Sources, Span};
use unicode_general_category::{GeneralCategory, get_general_category};

/// How a diagnostic is written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// With source lines, labels, notes and help.
    Human,
    /// The same, with the terminal's colour codes.
    Colored,
    /// `PATH:LINE:COL: error[E0301]: message`.
    Short,
    /// One object on one line.
    Json,
}

impl Diagnostic {
    /// The report as text, ending in a line break.
    pub fn render(&self, sources: &Sources, format: Format) -> String {
        match format {
            Format::Human | Format::Colored => human::render(self, sources, format == Format::Colored),
            Format::Short => {
                format!("{}: {}: {}\n", location(sources, self.primary.span), heading(self), printable(&self.message))
            }
            Format::Json => json::render(self, sources),
        }
    }
}

/// `text` on one line, with each character that could steer a terminal replaced by one visible character.
pub fn printable(text: &str) -> String {
    text.chars().map(|character| if matches!(character, '\n' | '\t') { ' ' } else { stand_in(character) }).collect()
}

fn stand_in(character: char) -> char {
    use GeneralCategory::*;
    const CONTROL_PICTURES: u32 = 0x2400;
    match character {
        // The joiners shape ordinary text in several scripts.
        ' '..='~' | '\u{200C}' | '\u{200D}' => character,
        ..' ' => char::from_u32(CONTROL_PICTURES + character as u32).unwrap_or(char::REPLACEMENT_CHARACTER),
        _ => match get_general_category(character) {
            Control | Format | LineSeparator | ParagraphSeparator => char::REPLACEMENT_CHARACTER,
            _ => character,
        },
    }
}

fn severity(diagnostic: &Diagnostic) -> &'static str {
    match diagnostic.severity() {
        Severity::Error => "error",
        Severity::Warning => "warning",
    }
}

fn heading(diagnostic: &Diagnostic) -> String {
    format!("{}[{}]", severity(diagnostic), diagnostic.code)
}

fn location(sources: &Sources, span: Span) -> String {
    let position = sources.position(span);
    format!("{}:{}:{}", printable(sources.file(span.file).name()), position.line, position.column)
}

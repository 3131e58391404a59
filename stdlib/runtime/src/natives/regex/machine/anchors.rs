//! The tests that read nothing.
//!
//! Invariant: line anchors see the region if its bounds anchor, and edges see it unless its bounds are transparent.

use std::ops::Range;

use unicode_general_category::{GeneralCategory, get_general_category};

use super::text::Unit;
use super::{Machine, Mode};
use crate::natives::regex::chars::LINE_TERMINATORS;
use crate::natives::regex::syntax::Anchor;

/// What `\b` takes a character for.
#[derive(PartialEq, Eq)]
enum Kind {
    LetterOrDigit,
    /// Belongs to a word if the character that it marks does.
    Mark,
    Underscore,
    /// Belongs to a word under `UNICODE_CHARACTER_CLASS`.
    UnicodeWordPart,
    Other,
}

#[inline]
fn kind(point: u32) -> Kind {
    use GeneralCategory::*;
    match char::from_u32(point) {
        Some('0'..='9' | 'A'..='Z' | 'a'..='z') => Kind::LetterOrDigit,
        Some('_') => Kind::Underscore,
        None | Some(..'\u{80}') => Kind::Other,
        Some(c) => match get_general_category(c) {
            UppercaseLetter | LowercaseLetter | TitlecaseLetter | ModifierLetter | OtherLetter | DecimalNumber => {
                Kind::LetterOrDigit
            }
            NonspacingMark => Kind::Mark,
            EnclosingMark | SpacingMark | ConnectorPunctuation => Kind::UnicodeWordPart,
            _ if c.is_alphabetic() || matches!(c, '\u{200C}' | '\u{200D}') => Kind::UnicodeWordPart,
            _ => Kind::Other,
        },
    }
}

impl<U: Unit> Machine<'_, U> {
    pub(super) fn is_at(&mut self, anchor: Anchor, pos: usize) -> bool {
        let text = self.text;
        let lines = self.visible_unless(Mode::NOT_ANCHORING);
        let is_terminator = |pos| LINE_TERMINATORS.contains(&text.unit(pos));
        let inside_crlf = || text.has_at(pos, '\n') && pos > 0 && text.has_at(pos - 1, '\r');
        match anchor {
            Anchor::TextStart => pos == lines.start,
            Anchor::PreviousEnd => pos == self.previous_end,
            Anchor::TextEnd | Anchor::LineStart | Anchor::UnixLineStart if pos == lines.end => {
                self.outcome.hit_end = true;
                anchor == Anchor::TextEnd
            }
            Anchor::TextEnd => false,
            Anchor::LineStart => pos <= lines.start || is_terminator(pos - 1) && !inside_crlf(),
            Anchor::UnixLineStart => pos <= lines.start || text.has_at(pos - 1, '\n'),
            Anchor::LineEnd | Anchor::UnixLineEnd | Anchor::LastLineEnd | Anchor::UnixLastLineEnd
                if pos >= lines.end =>
            {
                self.rely_on_end()
            }
            Anchor::LineEnd => is_terminator(pos) && !inside_crlf(),
            Anchor::UnixLineEnd => text.has_at(pos, '\n'),
            Anchor::LastLineEnd => {
                let ends_text = match lines.end - pos {
                    1 => is_terminator(pos) && !inside_crlf(),
                    2 => text.has_at(pos, '\r') && text.has_at(pos + 1, '\n'),
                    _ => false,
                };
                ends_text && self.rely_on_end()
            }
            Anchor::UnixLastLineEnd => pos + 1 == lines.end && text.has_at(pos, '\n') && self.rely_on_end(),
            Anchor::WordEdge => self.is_word_edge(pos, Self::is_word_part),
            Anchor::NoWordEdge => !self.is_word_edge(pos, Self::is_word_part),
            Anchor::UnicodeWordEdge => self.is_word_edge(pos, |_, point, _| kind(point) != Kind::Other),
            Anchor::NoUnicodeWordEdge => !self.is_word_edge(pos, |_, point, _| kind(point) != Kind::Other),
            Anchor::GraphemeEdge => self.is_grapheme_edge(pos),
        }
    }

    #[inline]
    fn visible_unless(&self, bit: i32) -> Range<usize> {
        if self.mode.has(bit) { 0..self.text.0.len() } else { self.region.clone() }
    }

    /// Notes that more input could undo a test that holds.
    fn rely_on_end(&mut self) -> bool {
        self.outcome.hit_end = true;
        self.outcome.require_end = true;
        true
    }

    #[inline]
    fn is_word_edge(&mut self, pos: usize, in_word: impl Fn(&Self, u32, usize) -> bool) -> bool {
        let visible = self.visible_unless(Mode::TRANSPARENT);
        if pos >= visible.end {
            self.rely_on_end();
        }
        let before = pos > visible.start && in_word(self, self.text.point_before(pos), pos - 1);
        before != (pos < visible.end && in_word(self, self.text.point(pos), pos))
    }

    #[inline]
    fn is_word_part(&self, point: u32, pos: usize) -> bool {
        match kind(point) {
            Kind::LetterOrDigit | Kind::Underscore => true,
            Kind::Mark => {
                let earlier = (self.visible_unless(Mode::TRANSPARENT).start..=pos).rev();
                earlier.map(|pos| kind(self.text.point(pos))).find(|kind| *kind != Kind::Mark)
                    == Some(Kind::LetterOrDigit)
            }
            Kind::UnicodeWordPart | Kind::Other => false,
        }
    }

    /// Java 17 knows only the first cluster after the previous match, and takes every place beyond it for an edge.
    fn is_grapheme_edge(&mut self, pos: usize) -> bool {
        let visible = self.visible_unless(Mode::TRANSPARENT);
        if pos == visible.start {
            true
        } else if pos >= visible.end {
            self.rely_on_end()
        } else {
            !self.text.splits_pair(pos) && self.text.cluster_end(self.outcome.resume..visible.end) <= pos
        }
    }
}

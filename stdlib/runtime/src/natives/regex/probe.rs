//! Rewrites a pattern to find out whether a search looked at the end of its text.
//!
//! The text gets one more character. An atom that looks at the true end takes that character, after which every atom
//! matches. So the first match reaches past the true end exactly if some attempt before the real match looked there.

/// The extra character. It is neither a letter nor a line terminator.
pub(super) const SENTINEL: u8 = 0;
const TAKE_SENTINEL: &str = r"(?s:.)?\z";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Probe {
    /// `Matcher.hitEnd`: more text could have changed the result.
    HitEnd,
    /// `Matcher.requireEnd`: more text could have spoilt the match.
    RequireEnd,
}

#[derive(Clone, Copy)]
pub(super) enum Part<'a> {
    /// Looks at the next character, and fails if there is none.
    Reads,
    /// Never looks ahead.
    Blind,
    /// Can hold because the text ends here.
    Edge,
    /// `\z`, which Java does not count as requiring the end.
    TextEnd,
    /// Also holds before a final line terminator.
    LastLineEnd,
    Ahead {
        body: &'a str,
        negated: bool,
    },
}

impl Probe {
    pub fn watch(self, part: Part, atom: &str) -> String {
        match (self, part) {
            (_, Part::Blind) => format!(r"(?:\z|{atom})"),
            (Self::HitEnd, Part::Reads | Part::TextEnd) | (_, Part::Edge) => format!("(?:{TAKE_SENTINEL}|{atom})"),
            (Self::RequireEnd, Part::Reads) => format!(r"(?:\z|(?:{atom})(?!\z))"),
            (Self::RequireEnd, Part::TextEnd) => format!("(?={TAKE_SENTINEL})"),
            (_, Part::LastLineEnd) => r"(?:\z|(?:\r\n|[\n\r\x{85}\x{2028}\x{2029}])?(?s:.)\z)".to_owned(),
            (Self::RequireEnd, Part::Ahead { body, negated: true }) => {
                format!(r"(?:{TAKE_SENTINEL}|(?>{body})\z|{atom})")
            }
            (_, Part::Ahead { body, .. }) => format!(r"(?:(?>{body})\z|{atom})"),
        }
    }
}

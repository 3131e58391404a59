//! Tells the brace that opens a method or constructor body from other braces, before any parsing.
//!
//! Invariant: only members of top-level and member classes are found; whatever lies within an
//! initialiser or an enum constant is left alone.

use super::Kind;

#[derive(Default)]
pub struct Outline {
    /// How many class bodies are open.
    classes: usize,
    member: Member,
    previous: Option<Kind>,
}

/// What the tokens so far say about the member being read.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Member {
    #[default]
    Unknown,
    Class,
    Enum,
    /// Initialisers or enum constants, up to a semicolon.
    Values,
}

impl Outline {
    /// Takes each token in turn, with the number of brackets open before it.
    pub fn opens_body(&mut self, kind: Kind, depth: usize) -> bool {
        if depth != self.classes {
            return false;
        }
        let previous = self.previous.replace(kind);
        match (self.member, kind) {
            (_, Kind::Semi) => self.member = Member::Unknown,
            (_, Kind::RBrace) => (self.classes, self.member) = (self.classes.saturating_sub(1), Member::Unknown),
            (Member::Unknown, Kind::Class | Kind::Interface) => self.member = Member::Class,
            (Member::Unknown, _) if kind.is_name() && previous == Some(Kind::Record) => self.member = Member::Class,
            (Member::Unknown, Kind::Enum) => self.member = Member::Enum,
            (Member::Unknown, Kind::Eq) => self.member = Member::Values,
            (Member::Unknown, Kind::LBrace) => {
                // The closing parenthesis lies one bracket deeper, so the opening one was seen last.
                return self.classes > 0 && previous.is_some_and(|kind| kind == Kind::LParen || kind.is_name());
            }
            (Member::Class, Kind::LBrace) => (self.classes, self.member) = (self.classes + 1, Member::Unknown),
            (Member::Enum, Kind::LBrace) => (self.classes, self.member) = (self.classes + 1, Member::Values),
            _ => {}
        }
        false
    }
}

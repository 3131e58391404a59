//! Reads a pattern into a tree.
//!
//! Invariant: a refusal has Java's description and index. Flags are applied here; the tree does not depend on them.

mod parser;
mod reader;
mod width;

use super::NoRoom;
use super::chars::{Case, CharSet};
use super::program::Step;
use super::words::word_enum;
pub(super) use parser::parse;

/// The upper limit of `*` and `+`.
pub(super) const UNBOUNDED: usize = i32::MAX as usize;

pub(super) struct Pattern {
    pub root: Node,
    pub groups: usize,
    pub names: Vec<(String, usize)>,
    /// As they stand at the end of the pattern.
    pub flags: Flags,
    /// Whether a search may start inside a surrogate pair.
    pub step: Step,
    pub has_backreference: bool,
}

pub(super) enum Node {
    Set(CharSet),
    /// Folded characters: none, or several.
    Literal(Vec<u32>, Case),
    /// A cluster under `CANON_EQ`, decomposed and folded.
    Canonical(Vec<u32>, Case),
    /// A class under `CANON_EQ`.
    Composed(CharSet),
    Anchor(Anchor),
    LineBreak,
    Grapheme,
    Backreference(usize, Case),
    Sequence(Vec<Node>),
    Alternatives(Vec<Node>),
    Group(Option<usize>, Box<Node>),
    Atomic(Box<Node>),
    Look(Look, Box<Node>),
    Repeat(Repeat, Box<Node>),
}

#[derive(Clone, Copy)]
pub(super) struct Look {
    /// `None` looks ahead.
    pub behind: Option<Distance>,
    pub negated: bool,
}

/// How far back a look-behind may start.
#[derive(Clone, Copy)]
pub(super) struct Distance {
    pub min: usize,
    /// Wraps around as in Java, where `(?<=a*b*)` is accepted and never matches.
    pub max: i32,
    pub step: Step,
}

#[derive(Clone, Copy)]
pub(super) struct Repeat {
    pub min: usize,
    pub max: usize,
    pub greed: Greed,
}

impl Repeat {
    pub fn is_optional(self) -> bool {
        (self.min, self.max) == (0, 1)
    }

    /// Like `*` and `+`.
    #[inline]
    pub fn is_open_and_greedy(self) -> bool {
        self.max == UNBOUNDED && self.greed == Greed::Greedy
    }
}

word_enum! {
    pub(super) enum Greed { Greedy, Lazy, Possessive }
}

word_enum! {
    pub(super) enum Direction { Ahead, Behind }
}

word_enum! {
    /// In those named `Unix`, only a line feed ends a line.
    pub(super) enum Anchor {
        TextStart,
        TextEnd,
        LineStart,
        UnixLineStart,
        LineEnd,
        UnixLineEnd,
        LastLineEnd,
        UnixLastLineEnd,
        PreviousEnd,
        WordEdge,
        NoWordEdge,
        UnicodeWordEdge,
        NoUnicodeWordEdge,
        GraphemeEdge,
    }
}

/// The bits of `java.util.regex.Pattern`.
#[derive(Clone, Copy)]
pub(super) struct Flags(pub i32);

impl Flags {
    pub const UNIX_LINES: i32 = 0x01;
    pub const CASE_INSENSITIVE: i32 = 0x02;
    pub const COMMENTS: i32 = 0x04;
    pub const MULTILINE: i32 = 0x08;
    pub const LITERAL: i32 = 0x10;
    pub const DOTALL: i32 = 0x20;
    pub const UNICODE_CASE: i32 = 0x40;
    pub const CANON_EQ: i32 = 0x80;
    pub const UNICODE_CLASSES: i32 = 0x100;

    pub fn has(self, bits: i32) -> bool {
        self.0 & bits == bits
    }

    pub fn case(self) -> Case {
        match (self.has(Self::CASE_INSENSITIVE), self.has(Self::UNICODE_CASE)) {
            (false, _) => Case::Exact,
            (true, false) => Case::Ascii,
            (true, true) => Case::Unicode,
        }
    }
}

pub(super) enum Refusal {
    Syntax { description: Vec<u16>, index: Option<usize> },
    NoRoom,
}

impl From<NoRoom> for Refusal {
    fn from(_: NoRoom) -> Self {
        Self::NoRoom
    }
}

type Parsed<T> = Result<T, Refusal>;

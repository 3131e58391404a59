//! The tokens as chumsky's input, which only goes forward.
//!
//! Invariant: once a token has been looked at, those before it cannot be read again. chumsky has no
//! cut, and this stands in for one: after a rule fails past its first token, every alternative and every
//! later rule fails at once, up to the nearest recovery.

use crate::lexer::{Kind, Token};
use chumsky::input::ValueInput;
use chumsky::span::SimpleSpan;
use std::cell::Cell;
use std::ops::Range;
use std::rc::Rc;

/// Its cursors and spans count tokens. It borrows nothing, so that one grammar can serve every text.
pub struct Input(pub(super) Rc<Tokens>);

pub struct Tokens {
    pub(super) list: Vec<Token>,
    /// The index of the furthest token that was looked at, or [`CLOSED`].
    floor: Cell<usize>,
    /// Where the next read moves the cursor instead.
    jump: Cell<Option<usize>>,
}

const CLOSED: usize = usize::MAX;

impl Tokens {
    pub(super) fn new(list: Vec<Token>) -> Self {
        Self { list, floor: Cell::new(0), jump: Cell::new(None) }
    }

    /// The index of the furthest token that was looked at, unless the input is closed.
    #[inline]
    pub(super) fn furthest(&self) -> Option<usize> {
        Some(self.floor.get()).filter(|&floor| floor != CLOSED)
    }

    #[inline]
    pub(super) fn can_read(&self, at: usize) -> bool {
        at >= self.floor.get()
    }

    /// Makes every read fail.
    pub(super) fn close(&self) {
        self.floor.set(CLOSED);
    }

    pub(super) fn reopen(&self, at: usize) {
        self.floor.set(at);
    }

    /// Has `read`, which asks for one token, move its cursor to `index`. chumsky itself can only move by single tokens.
    pub(super) fn jump(&self, index: usize, read: impl FnOnce()) {
        let floor = self.floor.replace(CLOSED);
        self.jump.set(Some(index));
        read();
        self.floor.set(floor);
    }

    #[inline(always)]
    fn read(&self, cursor: &mut usize) -> Option<Kind> {
        if !self.can_read(*cursor) {
            *cursor = self.jump.take().unwrap_or(*cursor);
            return None;
        }
        let kind = self.list.get(*cursor)?.kind;
        self.floor.set(*cursor);
        *cursor += 1;
        Some(kind)
    }
}

// The traits call these methods unsafe, but they are sound for any cursor.
impl chumsky::input::Input<'static> for Input {
    type Span = SimpleSpan;
    type Token = Kind;
    type MaybeToken = Kind;
    type Cursor = usize;
    type Cache = Rc<Tokens>;

    fn begin(self) -> (usize, Rc<Tokens>) {
        (0, self.0)
    }

    #[inline(always)]
    fn cursor_location(cursor: &usize) -> usize {
        *cursor
    }

    #[inline(always)]
    unsafe fn next_maybe(tokens: &mut Rc<Tokens>, cursor: &mut usize) -> Option<Kind> {
        tokens.read(cursor)
    }

    #[inline(always)]
    unsafe fn span(_: &mut Rc<Tokens>, range: Range<&usize>) -> SimpleSpan {
        (*range.start..*range.end).into()
    }
}

impl ValueInput<'static> for Input {
    #[inline(always)]
    unsafe fn next(tokens: &mut Rc<Tokens>, cursor: &mut usize) -> Option<Kind> {
        tokens.read(cursor)
    }
}

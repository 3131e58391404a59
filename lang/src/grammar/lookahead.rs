//! Decides between alternatives that start alike, without parsing either.
//!
//! Invariant: a bracketed group is crossed in one step, so each token is looked at a bounded number of times.

use super::state::State;
use crate::lexer::Kind::*;

impl State<'_> {
    /// The index just past the type that could start at `at`.
    pub fn past_type(&self, mut at: usize) -> Option<usize> {
        loop {
            at = self.past_simple_type(at)?;
            if !matches!(self.kind(at), Amp | Bar) {
                return Some(at);
            }
            at += 1;
        }
    }

    /// The same for a type with no `&` or `|` outside brackets.
    pub fn past_simple_type(&self, at: usize) -> Option<usize> {
        let mut at = self.past_annotations(at);
        at = match self.kind(at) {
            LParen => self.past_group(at)?,
            kind if kind.is_name() => self.past_named_type(at),
            kind if kind.primitive().is_some() || matches!(kind, Null | Void) => at + 1,
            _ => return None,
        };
        while let Some(next) = self.past_dimension(at) {
            at = next;
        }
        Some(at)
    }

    fn past_named_type(&self, mut at: usize) -> usize {
        loop {
            at += 1;
            if self.kind(at) == Lt {
                at = self.past_group(at).unwrap_or(at);
            }
            match self.next_segment(at) {
                Some(next) => at = next,
                None => return at,
            }
        }
    }

    /// The index of the name, if a dot and a name come at `at`.
    #[inline]
    pub fn next_segment(&self, at: usize) -> Option<usize> {
        (self.kind(at) == Dot).then(|| self.past_annotations(at + 1)).filter(|&next| self.kind(next).is_name())
    }

    /// The index just past the `[]` at `at`.
    #[inline]
    pub fn past_dimension(&self, at: usize) -> Option<usize> {
        let at = self.past_annotations(at);
        (self.kind(at) == LBracket && self.kind(at + 1) == RBracket).then_some(at + 2)
    }

    #[inline]
    pub fn past_annotations(&self, mut at: usize) -> usize {
        while self.kind(at) == At && self.kind(at + 1).is_name() {
            at += 2;
            while self.kind(at) == Dot && self.kind(at + 1).is_name() {
                at += 2;
            }
            if self.kind(at) == LParen && self.is_joined(at) {
                at = self.past_group(at).unwrap_or(at);
            }
        }
        at
    }

    /// Whether the parentheses at `at` hold exactly a type.
    fn holds_type(&self, at: usize) -> bool {
        self.past_type(at + 1).is_some_and(|end| self.past_group(at) == Some(end + 1))
    }

    /// Whether the `(` that comes next, after an annotation's name, opens the declared type: `@Override (A | B) f()`.
    pub fn opens_declared_type(&self) -> bool {
        let follows_type = |end| match self.kind(end) {
            Ellipsis => true,
            kind => kind.is_name() && matches!(self.kind(end + 1), LParen | RParen | Eq | Semi | Comma | Colon),
        };
        !self.is_joined(self.at) && self.holds_type(self.at) && self.past_type(self.at).is_some_and(follows_type)
    }

    /// Whether the `(` that comes next opens a cast. Only after a primitive type can a sign start the operand.
    pub fn starts_cast(&self) -> bool {
        self.past_group(self.at).is_some_and(|end| {
            (self.kind(end).starts_operand() || self.kind(self.at + 1).primitive().is_some())
                && self.holds_type(self.at)
        })
    }

    /// Whether the name or `(` that comes next opens a lambda.
    #[inline]
    pub fn starts_lambda(&self) -> bool {
        self.kind(self.past_group(self.at).unwrap_or(self.at + 1)) == Arrow && !self.in_case_label
    }

    /// Whether an operand starts with a type that is not also an expression, as in `int[]::new` or `Outer.this`.
    pub fn starts_type_operand(&self) -> bool {
        let Some(end) = self.past_simple_type(self.at) else { return false };
        let is_array = self.kind(end - 1) == RBracket;
        match (self.kind(end), self.kind(end + 1)) {
            (ColonColon, _) => is_array || self.kind(self.at) != LParen && (self.at..end).any(|at| self.kind(at) == Lt),
            (Dot, Class) => true,
            (Dot, This) => self.kind(self.at).is_name(),
            (Dot, Super) => self.kind(self.at).is_name() && self.kind(end + 2) != LParen,
            _ => false,
        }
    }

    /// Whether a variable declaration comes next rather than an expression.
    pub fn starts_variable(&self) -> bool {
        let first = self.kind(self.at);
        if matches!(first, Final | At) {
            return true;
        }
        self.past_type(self.at).is_some_and(|end| match self.kind(end) {
            next if next.is_name() => first != LParen || !self.is_cast_statement(end),
            Dot | ColonColon => false,
            // These are mistakes, but mistakes in a declaration.
            next => first.primitive().is_some() || next.is_reserved() && self.kind(end + 1) == Eq,
        })
    }

    /// Whether `(T) name`, with the name at `end`, is better read as a misplaced cast than as a declaration.
    fn is_cast_statement(&self, end: usize) -> bool {
        let is_plain = self.past_simple_type(self.at + 1) == Some(end - 1);
        match self.kind(end + 1) {
            Eq => is_plain && self.kind(self.at + 1).primitive().is_some(),
            Semi => is_plain,
            Comma | Colon | LBracket => false,
            _ => true,
        }
    }

    /// Whether a method with a result type starts at `at`, after its modifiers.
    pub fn starts_method(&self, at: usize) -> bool {
        let at = if self.kind(at) == Lt { self.past_group(at).unwrap_or(at) } else { at };
        self.past_type(at).is_some_and(|end| {
            self.kind(end).is_name()
                && self.kind(end + 1) == LParen
                && self.past_group(end + 1).is_some_and(|end| matches!(self.kind(end), LBrace | Throws | End))
        })
    }

    /// Whether a class of any kind starts at `at`, after its modifiers.
    pub fn starts_class(&self, at: usize) -> bool {
        match self.kind(at) {
            Class | Interface | Enum => true,
            At => self.kind(at + 1) == Interface,
            Record => self.kind(at + 1).is_name() && !matches!(self.kind(at + 2), Eq | Semi),
            _ => false,
        }
    }

    /// Whether `this(`, `super(` or either with type arguments starts at `at`.
    pub fn starts_constructor_call(&self, at: usize) -> bool {
        let at = if self.kind(at) == Lt { self.past_group(at).unwrap_or(at) } else { at };
        matches!(self.kind(at), This | Super) && self.kind(at + 1) == LParen
    }

    /// Whether the `yield` that comes next is a statement rather than a name.
    pub fn starts_yield(&self) -> bool {
        match self.kind(self.at + 1) {
            PlusPlus | MinusMinus => self.kind(self.at + 2) != Semi,
            LParen => self.kind(self.at + 2) != RParen || self.kind(self.at + 3) == Arrow,
            next => next.starts_operand() || matches!(next, Plus | Minus | Semi),
        }
    }
}

//! Decides between alternatives that start alike, without parsing either.
//!
//! Invariant: a bracketed group is crossed in one step, so each token is looked at a bounded number of times.

use super::State;
use crate::ast::Modifier;
use crate::lexer::Kind::*;

impl State {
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
            if self.kind(at) == LParen && (self.is_joined(at) || !self.may_open_declared_type(at)) {
                at = self.past_group(at).unwrap_or(at);
            }
        }
        at
    }

    /// A rough [`State::opens_declared_type`] that does not look into what follows, and so cannot recurse.
    fn may_open_declared_type(&self, at: usize) -> bool {
        let first = self.kind(at + 1);
        let starts_type = first.is_name() || first.primitive().is_some() || matches!(first, LParen | Null);
        let Some(mut end) = self.past_group(at).filter(|_| starts_type && self.kind(at + 2) != Eq) else {
            return false;
        };
        while (self.kind(end), self.kind(end + 1)) == (LBracket, RBracket) {
            end += 2;
        }
        matches!(self.kind(end), Amp | Bar) || self.follows_declared_type(end)
    }

    fn follows_declared_type(&self, at: usize) -> bool {
        match self.kind(at) {
            Ellipsis => true,
            kind => kind.is_name() && matches!(self.kind(at + 1), LParen | RParen | Eq | Semi | Comma | Colon),
        }
    }

    /// Whether the parentheses at `at` hold exactly a type.
    fn holds_type(&self, at: usize) -> bool {
        self.past_type(at + 1).is_some_and(|end| self.past_group(at) == Some(end + 1))
    }

    /// Whether the `(` at `at`, after an annotation's name, opens the declared type: `@Override (A | B) f()`.
    pub fn opens_declared_type(&self, at: usize) -> bool {
        !self.is_joined(at)
            && self.holds_type(at)
            && self.past_type(at).is_some_and(|end| self.follows_declared_type(end))
    }

    /// Whether a cast starts at `at`. Only after a primitive type can a sign start the operand.
    pub fn starts_cast(&self, at: usize) -> bool {
        self.kind(at) == LParen
            && self.past_group(at).is_some_and(|end| {
                (self.kind(end).starts_operand() || self.kind(self.past_annotations(at + 1)).primitive().is_some())
                    && self.holds_type(at)
            })
    }

    /// Whether the expression at `at` plainly has no operator outside brackets.
    pub fn is_lone_operand(&self, mut at: usize) -> bool {
        if !matches!(self.kind(at), Name | This | Number | StringLiteral) {
            return false;
        }
        loop {
            at = match self.kind(at) {
                Name | This | Number | StringLiteral | Dot | ColonColon => at + 1,
                LParen | LBracket if let Some(end) = self.past_group(at) => end,
                next => return matches!(next, Comma | RParen | RBracket | Semi),
            };
        }
    }

    /// Whether the type at `at` plainly is one token.
    #[inline]
    pub fn is_lone_word(&self, at: usize) -> bool {
        matches!(self.kind(at + 1), Name | Comma | Gt | RParen)
    }

    /// Whether a lambda starts at `at`.
    #[inline]
    pub fn starts_lambda(&self, at: usize) -> bool {
        match self.kind(at) {
            LParen => self.kind(self.past_group(at).unwrap_or(at + 1)) == Arrow,
            first => first.is_name() && self.kind(at + 1) == Arrow,
        }
    }

    /// Whether the operand at `at` starts with a type that is not also an expression, as in `int[]::new` or `Outer.this`.
    pub fn starts_type_operand(&self, at: usize) -> bool {
        if self.kind(at).is_name() && !matches!(self.kind(at + 1), Dot | Lt | LBracket | At) {
            return false;
        }
        let Some(end) = self.past_simple_type(at) else { return false };
        let is_array = self.kind(end - 1) == RBracket;
        match (self.kind(end), self.kind(end + 1)) {
            (ColonColon, _) => {
                is_array || self.kind(at) != LParen && (at..end).any(|at| matches!(self.kind(at), Lt | At))
            }
            (Dot, Class) => !self.starts_next_declaration(end + 1),
            (Dot, This) => self.kind(at).is_name(),
            (Dot, Super) => self.kind(at).is_name() && self.kind(end + 2) != LParen,
            _ => false,
        }
    }

    /// Whether a variable declaration starts at `at`, rather than an expression.
    pub fn starts_variable(&self, at: usize) -> bool {
        let first = self.kind(at);
        if matches!(first, Final | At) {
            return true;
        }
        self.past_type(at).is_some_and(|end| match self.kind(end) {
            next if next.is_name() => first != LParen || !self.is_cast_statement(at, end),
            Dot | ColonColon => false,
            // These are mistakes, but mistakes in a declaration.
            next => first.primitive().is_some() || next.is_reserved() && self.kind(end + 1) == Eq,
        })
    }

    /// Whether `(T) name`, with the name at `end`, is better read as a misplaced cast than as a declaration.
    fn is_cast_statement(&self, at: usize, end: usize) -> bool {
        let is_plain = self.past_simple_type(at + 1) == Some(end - 1);
        match self.kind(end + 1) {
            Eq => is_plain && self.kind(at + 1).primitive().is_some(),
            Semi => is_plain,
            Comma | Colon | LBracket => false,
            _ => true,
        }
    }

    /// Whether a method with a result type starts at `at`, after its modifiers.
    pub fn starts_method(&self, at: usize) -> bool {
        let at = if self.kind(at) == Lt { self.past_group(at).unwrap_or(at) } else { at };
        self.past_type(at).is_some_and(|end| self.is_method_head(end))
    }

    /// Whether a name and parameters at `at` are followed by what only a declaration has.
    fn is_method_head(&self, at: usize) -> bool {
        self.kind(at).is_name()
            && self.kind(at + 1) == LParen
            && self.past_group(at + 1).is_some_and(|end| matches!(self.kind(end), LBrace | Throws | End))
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

    /// Whether `yield` stands at `at` as a statement rather than a name.
    pub fn starts_yield(&self, at: usize) -> bool {
        self.kind(at) == Yield
            && match self.kind(at + 1) {
                PlusPlus | MinusMinus => self.kind(at + 2) != Semi,
                LParen => self.kind(at + 2) != RParen || self.kind(at + 3) == Arrow,
                next => next.starts_operand() || matches!(next, Plus | Minus | Semi),
            }
    }

    /// Whether a local declaration of any kind starts at `at`.
    pub fn starts_declaration(&self, at: usize) -> bool {
        self.modifier(at).is_some()
            || self.starts_class(at)
            || self.starts_variable(at)
            || self.kind(at) == Void && self.kind(at + 1).is_name()
            || self.kind(at) == Lt && self.starts_method(at)
    }

    /// Whether the token at `at`, which comes after `.` or `::`, may be meant as a member's name.
    pub fn may_name_member(&self, at: usize) -> bool {
        self.is_joined(at) || self.kind(at).is_name() && !self.starts_next_declaration(at)
    }

    /// Whether the token at `at`, which comes after `.` or `::`, is no member's name but opens a declaration
    /// on a later line.
    fn starts_next_declaration(&self, at: usize) -> bool {
        // `b < c | d > e;` may end a valid statement.
        let declares = |end: usize| match self.kind(end + 1) {
            Eq => self.kind(end).is_name(),
            Semi => self.kind(end).is_name() && self.kind(end - 1) != Gt,
            _ => self.is_method_head(end),
        };
        self.starts_line(at)
            && (self.kind(at) == Class && self.kind(at + 1).is_name()
                || self.past_simple_type(at).is_some_and(declares))
    }

    /// The operator that a `>` at `at` makes with the `>` and `=` that touch it. Each of its signs is a token.
    #[inline]
    pub fn joined_angles(&self, at: usize) -> Option<&'static str> {
        if self.kind(at) != Gt {
            return None;
        }
        let touches = |offset: usize, kind| self.kind(at + offset) == kind && self.is_joined(at + offset);
        let more = (1..3).take_while(|&offset| touches(offset, Gt)).count();
        Some(if touches(more + 1, Eq) { [">=", ">>=", ">>>="][more] } else { [">", ">>", ">>>"][more] })
    }

    /// The modifier that starts at `at`.
    #[inline]
    pub fn modifier(&self, at: usize) -> Option<Modifier> {
        Some(match self.kind(at) {
            Public => Modifier::Public,
            Protected => Modifier::Protected,
            Private => Modifier::Private,
            Static => Modifier::Static,
            Final => Modifier::Final,
            Abstract => Modifier::Abstract,
            Default => Modifier::Default,
            Native => Modifier::Native,
            Synchronized => Modifier::Synchronized,
            Transient => Modifier::Transient,
            Volatile => Modifier::Volatile,
            Strictfp => Modifier::Strictfp,
            Sealed if self.continues_declaration(at + 1) => Modifier::Sealed,
            Name if self.is_non_sealed(at) => Modifier::NonSealed,
            _ => return None,
        })
    }

    fn is_non_sealed(&self, at: usize) -> bool {
        self.kind(at + 1) == Minus
            && self.kind(at + 2) == Sealed
            && self.spelling(at) == "non"
            && self.is_joined(at + 1)
            && self.is_joined(at + 2)
            && self.continues_declaration(at + 3)
    }

    /// Whether the token at `at` could not follow a name in an expression.
    fn continues_declaration(&self, at: usize) -> bool {
        let kind = self.kind(at);
        kind.is_name() || kind == At || kind.is_reserved() && kind != Instanceof
    }
}

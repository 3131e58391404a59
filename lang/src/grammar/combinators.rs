//! The parser's types, and combinators that commit where chumsky's own would backtrack.

use super::prelude::*;
use super::{errors, recovery};
use crate::lexer::Token;
use crate::limits::MAX_DEPTH;
use chumsky::input::InputRef;

pub type Tokens<'a> = &'a [Token];
/// A failure carries nothing, since its report is in the [`State`].
pub type Failed = chumsky::error::EmptyErr;
pub type Extra<'a> = chumsky::extra::Full<Failed, State<'a>, ()>;
pub type Input<'a, 'p> = InputRef<'a, 'p, Tokens<'a>, Extra<'a>>;
pub type Parsed<T> = Result<T, Failed>;

pub trait Rule<'a, T>: Parser<'a, Tokens<'a>, T, Extra<'a>> + Copy {}
impl<'a, T, P: Parser<'a, Tokens<'a>, T, Extra<'a>> + Copy> Rule<'a, T> for P {}

/// Single steps through the tokens.
pub trait Steps {
    /// The index of the next token.
    fn at(&mut self) -> usize;
    /// The kind of the token `offset` places after the next.
    fn ahead(&mut self, offset: usize) -> Kind;
    /// The kind of the next token.
    fn kind(&mut self) -> Kind {
        self.ahead(0)
    }
    /// Reads the next token if it has this kind.
    fn eat(&mut self, kind: Kind) -> bool;
    /// Reads a token of this kind, or fails.
    fn require(&mut self, kind: Kind) -> Parsed<()>;
    /// Reads the next token, whatever it is.
    fn take(&mut self) -> Span;
    fn skip_to(&mut self, index: usize);
    fn since(&mut self, first: usize) -> Span;
    fn report(&mut self, diagnostic: Diagnostic);
}

impl Steps for Input<'_, '_> {
    #[inline]
    fn at(&mut self) -> usize {
        self.state().at
    }

    #[inline]
    fn ahead(&mut self, offset: usize) -> Kind {
        let state = self.state();
        state.kind(state.at + offset)
    }

    #[inline]
    fn eat(&mut self, kind: Kind) -> bool {
        let is_next = self.kind() == kind;
        if is_next {
            self.next_ref();
        }
        is_next
    }

    #[inline]
    fn require(&mut self, kind: Kind) -> Parsed<()> {
        if self.eat(kind) { Ok(()) } else { Err(self.state().missing_token(kind)) }
    }

    #[inline]
    fn take(&mut self) -> Span {
        let at = self.at();
        self.next_ref();
        self.state().span(at)
    }

    fn skip_to(&mut self, index: usize) {
        while self.at() < index && self.next_ref().is_some() {}
    }

    #[inline]
    fn since(&mut self, first: usize) -> Span {
        self.state().span_from(first)
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        self.state().report(diagnostic);
    }
}

pub fn expect<'a>(kind: Kind) -> impl Rule<'a, ()> {
    custom(move |input: &mut Input<'a, '_>| input.require(kind))
}

/// Parses `rule` after a token of this kind, if that comes next.
pub fn after<'a, T>(kind: Kind, rule: impl Rule<'a, T>) -> impl Rule<'a, Option<T>> {
    custom(move |input: &mut Input<'a, '_>| if input.eat(kind) { input.parse(rule).map(Some) } else { Ok(None) })
}

/// Parses `rule` unless a token of this kind comes next.
pub fn unless<'a, T>(kind: Kind, rule: impl Rule<'a, T>) -> impl Rule<'a, Option<T>> {
    custom(move |input: &mut Input<'a, '_>| if input.kind() == kind { Ok(None) } else { input.parse(rule).map(Some) })
}

/// One or more of `item`.
pub fn separated<'a, T>(item: impl Rule<'a, T>, separator: Kind) -> impl Rule<'a, Vec<T>> {
    custom(move |input: &mut Input<'a, '_>| {
        let mut items = vec![input.parse(item)?];
        while input.eat(separator) {
            items.push(input.parse(item)?);
        }
        Ok(items)
    })
}

/// Parses `rule` between brackets. After an error inside, it goes on past them with `fallback`.
pub fn enclosed<'a, T>(open: Kind, rule: impl Rule<'a, T>, fallback: fn(Span) -> T) -> impl Rule<'a, T> {
    custom(move |input: &mut Input<'a, '_>| {
        let opener = input.at();
        input.require(open)?;
        match input.parse(rule) {
            Ok(inner) => recovery::close(input, opener).map(|()| inner),
            Err(_) => recovery::leave_group(input, opener).map(fallback),
        }
    })
}

/// `(item, item)`.
pub fn parenthesized_list<'a, T>(item: impl Rule<'a, T>) -> impl Rule<'a, Vec<T>> {
    let items = unless(Kind::RParen, separated(item, Kind::Comma)).map(Option::unwrap_or_default);
    enclosed(Kind::LParen, items, |_| Vec::new())
}

/// `{item, item,}`.
pub fn braced_list<'a, T>(item: impl Rule<'a, T>) -> impl Rule<'a, Vec<T>> {
    let items = custom(move |input: &mut Input<'a, '_>| {
        let mut items = Vec::new();
        let mut has_more = !input.eat(Kind::Comma);
        while has_more && input.kind() != Kind::RBrace {
            items.push(input.parse(item)?);
            has_more = input.eat(Kind::Comma);
        }
        Ok(items)
    });
    enclosed(Kind::LBrace, items, |_| Vec::new())
}

/// Runs a rule that adds a level to the tree, within the limit on depth and with enough stack.
#[inline]
pub fn nested<'a, 'p, T>(input: &mut Input<'a, 'p>, rule: impl FnOnce(&mut Input<'a, 'p>) -> Parsed<T>) -> Parsed<T> {
    const LEVELS_PER_CHECK: usize = 8;
    const STACK_RESERVE: usize = 512 << 10;
    let state = input.state();
    if state.depth >= MAX_DEPTH {
        return Err(errors::too_deep(state));
    }
    state.depth += 1;
    let siblings = std::mem::take(&mut state.height);
    let result = if state.depth.is_multiple_of(LEVELS_PER_CHECK) {
        stacker::maybe_grow(STACK_RESERVE, 8 * STACK_RESERVE, || rule(input))
    } else {
        rule(input)
    };
    let state = input.state();
    state.depth -= 1;
    state.height = siblings.max(state.height + 1);
    result
}

/// Notes that a loop has put all that the current rule built under a new node.
#[inline]
pub fn deepen(input: &mut Input) -> Parsed<()> {
    let state = input.state();
    state.height += 1;
    if state.depth + state.height > MAX_DEPTH { Err(errors::too_deep(state)) } else { Ok(()) }
}

#[inline]
pub fn name(input: &mut Input) -> Parsed<Ident> {
    let at = input.at();
    if input.kind() >= Kind::Underscore {
        errors::bad_name(input.state())?;
    }
    input.next_ref();
    Ok(input.state().ident(at))
}

/// Goes on as if a missing semicolon were there when nothing else follows on its line.
#[inline]
pub fn semicolon(input: &mut Input) -> Parsed<()> {
    if input.eat(Kind::Semi) { Ok(()) } else { recovery::missing_semicolon(input.state()) }
}

pub fn syntax_error(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::Syntax, span, message)
}

/// For text that has a clear meaning but breaks a rule of the grammar.
pub fn not_allowed(span: Span, message: impl Into<String>) -> Diagnostic {
    Diagnostic::new(Code::NotAllowed, span, message)
}

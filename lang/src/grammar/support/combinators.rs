//! The parser's types, and the few combinators that the grammar adds to chumsky's.

use super::expected::{Expected, Failure};
use super::input::Input;
use super::recovery::{enclosed, resumed, skip_statement};
use super::{State, not_allowed, syntax_error};
use crate::ast::{ClassKind, Ident};
use crate::lexer::Kind;
use crate::limits::MAX_DEPTH;
use crate::{Diagnostic, Span};
use chumsky::extra::Full;
use chumsky::input::{InputRef, MapExtra};
use chumsky::prelude::{Boxed, IterParser, Parser, any, custom, select, via_parser};
use chumsky::primitive::Just;

pub type Extra = Full<Failure, State, Context>;
/// Rules are boxed, which keeps their types small and the crate quick to compile.
pub type Rule<T> = Boxed<'static, 'static, Input, T, Extra>;
/// What a rule has just read, as `map_with` and its like see it.
pub type Match<'b> = MapExtra<'static, 'b, Input, Extra>;
pub(super) type Reader<'p> = InputRef<'static, 'p, Input, Extra>;

/// What a rule knows of the rules around it.
///
/// It has no `Default`, since every boxed rule would then be compiled once more, for `parse_with_state`.
#[derive(Clone, Copy)]
pub struct Context {
    /// The index of the innermost open bracket.
    pub opener: usize,
    pub owner: Owner,
    /// In a case label, `->` does not make a lambda.
    pub in_case_label: bool,
}

/// The class whose members are being read.
#[derive(Clone, Copy)]
pub struct Owner {
    pub kind: ClassKind,
    /// The index of its name, unless it is anonymous.
    pub name: Option<usize>,
}

impl Owner {
    pub const ANONYMOUS: Self = Self { kind: ClassKind::Class, name: None };
}

/// Parses `input` with `rule`.
pub fn parse<T>(rule: &Rule<T>, input: Input, state: &mut State) -> Option<T> {
    let outermost = rule.with_ctx(Context { opener: 0, owner: Owner::ANONYMOUS, in_case_label: false });
    Parser::<_, _, Full<Failure, State, ()>>::parse_with_state(&outermost, input, state).into_output()
}

/// A tree, and how many levels it has.
pub struct Measured<T> {
    pub tree: T,
    pub height: usize,
}

/// Any parser of this grammar.
pub trait Syntax<T: 'static>: Parser<'static, Input, T, Extra> + Clone + 'static {
    /// Reports a failure at once, so that no other alternative is tried.
    fn required(self) -> impl Syntax<T> {
        self.then_ignore(unfailed()).map_err_with_state(|failure, _, state| {
            state.give_up(failure);
            failure
        })
    }

    /// Does not match at a token of this kind, and is required at any other.
    fn unless(self, kind: Kind) -> impl Syntax<T> {
        when(move |state, at| state.kind(at) != kind).ignore_then(self.required())
    }

    /// Lets `check` report on what was read.
    fn checked(self, check: impl Fn(&T, &mut Match) + Clone + 'static) -> impl Syntax<T> {
        self.validate(move |tree, read, _| {
            if read.is_sound() {
                check(&tree, read);
            }
            tree
        })
    }

    /// Adds the span of what was read.
    fn placed(self) -> impl Syntax<(T, Span)> {
        self.map_with(|tree, read| (tree, read.place()))
    }

    /// After a failure, reports it and goes on from that token with `recovery`.
    fn or_resume(self, recovery: impl Syntax<T>) -> impl Syntax<T> {
        unfailed().ignore_then(self.required().recover_with(via_parser(resumed(recovery.boxed()))))
    }

    /// For a statement or declaration. After a failure, reports it and skips the rest.
    fn or_skip(self) -> impl Syntax<Option<T>> {
        unfailed().ignore_then(self.map(Some).required().recover_with(via_parser(skip_statement().map(|()| None))))
    }

    /// For a rule that adds a level to the tree: keeps within the limit on depth, and makes sure of enough stack.
    fn nested(self) -> impl Syntax<T> {
        self.measured().map(|measured| measured.tree)
    }

    /// The same, for a tree that an operator may put under a new node.
    fn measured(self) -> impl Syntax<Measured<T>> {
        const STACK_RESERVE: usize = 512 << 10;
        custom(move |input: &mut Reader| {
            let start = position(input);
            let state = input.state();
            if state.depth >= MAX_DEPTH {
                state.too_deep(start);
                return Err(Failure::at(start));
            }
            state.depth += 1;
            let siblings = std::mem::take(&mut state.height);
            let result = stacker::maybe_grow(STACK_RESERVE, 8 * STACK_RESERVE, || input.parse(&self));
            let state = input.state();
            let height = state.height + 1;
            (state.depth, state.height) = (state.depth - 1, siblings.max(height));
            // `custom` would move a failure from further on back to `start`.
            if let Err(failure) = result
                && !state.tokens.can_read(start)
            {
                state.give_up(failure);
            }
            result.map(|tree| Measured { tree, height })
        })
    }
}

impl<T: 'static, P: Parser<'static, Input, T, Extra> + Clone + 'static> Syntax<T> for P {}

/// What `repeated` and `separated_by` give.
pub trait Items<T: 'static>: IterParser<'static, Input, T, Extra> + Clone + 'static {
    /// As `collect`, but with no spare room after a single item, which is what most lists hold.
    fn collect_vec(self) -> impl Syntax<Vec<T>> {
        self.collect::<Snug<T>>().map(|snug| snug.0)
    }
}

impl<T: 'static, P: IterParser<'static, Input, T, Extra> + Clone + 'static> Items<T> for P {}

struct Snug<T>(Vec<T>);

impl<T> FromIterator<T> for Snug<T> {
    #[inline]
    fn from_iter<I: IntoIterator<Item = T>>(items: I) -> Self {
        let mut list = Vec::new();
        for item in items {
            if list.is_empty() { list = vec![item] } else { list.push(item) }
        }
        Self(list)
    }
}

/// Where a [`Match`] lies, and reports on it.
pub trait Matched {
    /// The index of its first token.
    fn start(&mut self) -> usize;
    /// The index of the token after it.
    fn end(&mut self) -> usize;
    /// The kind of the token after it.
    fn next(&mut self) -> Kind;
    fn place(&mut self) -> Span;
    /// Its first token, as a name.
    fn ident(&mut self) -> Ident;
    /// False if an optional part failed halfway, so that the match is about to be given up.
    fn is_sound(&mut self) -> bool;
    /// Reports a fault that does not disturb parsing.
    fn report(&mut self, diagnostic: Diagnostic);
    /// Reports that parsing cannot go on at the next token.
    fn abandon(&mut self, report: impl FnOnce(&State, usize) -> Diagnostic);
    /// Notes that a fold has put all that the nested rule built so far under a new node.
    fn deepen(&mut self);
}

impl Matched for Match<'_> {
    #[inline]
    fn start(&mut self) -> usize {
        self.span().start
    }

    #[inline]
    fn end(&mut self) -> usize {
        self.span().end
    }

    #[inline]
    fn next(&mut self) -> Kind {
        let end = self.end();
        self.state().kind(end)
    }

    #[inline]
    fn place(&mut self) -> Span {
        let tokens = self.span().into_range();
        self.state().span_of(tokens)
    }

    #[inline]
    fn ident(&mut self) -> Ident {
        let start = self.start();
        self.state().ident(start)
    }

    #[inline]
    fn is_sound(&mut self) -> bool {
        let end = self.end();
        self.state().tokens.can_read(end)
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if self.is_sound() {
            self.state().report(diagnostic);
        }
    }

    fn abandon(&mut self, report: impl FnOnce(&State, usize) -> Diagnostic) {
        if self.is_sound() {
            let (end, state) = (self.end(), self.state());
            state.abandon(end, report(state, end));
        }
    }

    #[inline]
    fn deepen(&mut self) {
        let (end, state) = (self.end(), self.state());
        state.grow(state.height + 1, end);
    }
}

/// The index of the next token.
#[inline(always)]
pub(super) fn position(input: &Reader) -> usize {
    *input.cursor().inner()
}

/// Moves to the token at `index`, without looking at any.
pub(super) fn jump(input: &mut Reader, index: usize) {
    input.state().tokens.clone().jump(index, || input.skip());
}

/// chumsky's `just`, with the types filled in.
pub const fn just(kind: Kind) -> Just<Kind, Input, Extra> {
    chumsky::primitive::just(kind)
}

/// Matches before a token of this kind, and reads nothing.
pub fn before(kind: Kind) -> impl Syntax<()> + Copy {
    when(move |state, at| state.kind(at) == kind)
}

/// Matches if `test` holds for the index of the next token, and reads nothing.
pub fn when(test: impl Fn(&State, usize) -> bool + Copy + 'static) -> impl Syntax<()> + Copy {
    when_within(move |state, at, _| test(state, at))
}

/// The same for a test that needs the context.
pub fn when_within(test: impl Fn(&State, usize, Context) -> bool + Copy + 'static) -> impl Syntax<()> + Copy {
    custom(move |input: &mut Reader| {
        let (at, context) = (position(input), *input.ctx());
        if input.peek().is_some() && test(input.state(), at, context) { Ok(()) } else { Err(Failure::at(at)) }
    })
}

/// Reads an operator of several tokens, if `find` gives it and their number. It commits no more than one
/// token does, since `pratt` puts back an operator that binds too loosely.
pub fn joined_signs<T: 'static>(find: impl Fn(&State, usize) -> Option<(T, usize)> + Copy + 'static) -> impl Syntax<T> {
    custom(move |input: &mut Reader| {
        let at = position(input);
        let (operator, length) = input.peek().and_then(|_| find(input.state(), at)).ok_or(Failure::at(at))?;
        jump(input, at + length);
        Ok(operator)
    })
}

/// Matches unless a rule has failed halfway, which `or_not` and `repeated` hide.
fn unfailed() -> impl Syntax<()> + Copy {
    custom(|input: &mut Reader| {
        let at = position(input);
        if input.state().tokens.can_read(at) { Ok(()) } else { Err(Failure::at(at)) }
    })
}

/// Reads an opening bracket with `open`, and then `rule` with that bracket as its context.
pub fn inside<B: 'static, T: 'static>(open: impl Syntax<B>, rule: impl Syntax<T>) -> impl Syntax<T> {
    open.map_with(|_, read| Context { opener: read.start(), in_case_label: false, ..*read.ctx() }).ignore_with_ctx(rule)
}

/// `(item, item)`.
pub fn parenthesized_list<T: 'static>(item: Rule<T>) -> Rule<Vec<T>> {
    let items = item.separated_by(just(Kind::Comma)).at_least(1).collect_vec().unless(Kind::RParen);
    enclosed(Kind::LParen, items.or_not().map(Option::unwrap_or_default).boxed(), |_| Vec::new())
}

/// `{item, item,}`.
pub fn braced_list<T: 'static>(item: Rule<T>) -> Rule<Vec<T>> {
    let items = item.unless(Kind::RBrace).separated_by(just(Kind::Comma)).allow_trailing().collect_vec();
    enclosed(Kind::LBrace, just(Kind::Comma).map(|_| Vec::new()).or(items).boxed(), |_| Vec::new())
}

/// A name, at a place where a keyword may also stand.
pub fn word() -> impl Syntax<Ident> + Copy {
    #[cold]
    fn underscore(read: &mut Match) -> Ident {
        let name = read.ident();
        require_name(&name, read);
        name
    }
    select! {
        Kind::Underscore = read => underscore(read),
        kind = read if Kind::is_name(kind) => read.ident(),
    }
}

/// A name, or a keyword that was surely meant as one.
pub fn name() -> Rule<Ident> {
    let is_meant = |state: &State, at| {
        use Kind::*;
        state.kind(at).is_reserved()
            && matches!(state.kind(at + 1), Eq | Semi | Comma | LParen | RParen | LBrace | Colon)
            && !state.starts_line(at)
    };
    let keyword = when(is_meant).ignore_then(any()).validate(|kind: Kind, read, _| {
        let (at, message) = (read.start(), format!("`{}` is a keyword and cannot be a name", kind.spelling()));
        let report = syntax_error(read.place(), message).here("expected a name").help("choose another name");
        read.state().fail(at, report);
        read.ident()
    });
    word().or(keyword).labelled(Expected::Name).boxed()
}

/// The name of a variable, which may be `_`.
pub fn variable_name() -> Rule<Ident> {
    unnamed().or(name()).labelled(Expected::Name).boxed()
}

pub fn unnamed() -> impl Syntax<Ident> + Copy {
    select! { Kind::Underscore = read => Matched::ident(read) }
}

/// Refuses `_`.
pub fn require_name(name: &Ident, read: &mut Match) {
    if name.is_unnamed() {
        let report = not_allowed(name.span, "`_` cannot be a name here")
            .note("it can only declare a local variable, a lambda's parameter or a pattern's, and never be used");
        read.report(report.help("choose a name, such as `unused`"));
    }
}

/// `a.b.c`.
pub fn path() -> Rule<Vec<Ident>> {
    name().separated_by(just(Kind::Dot)).at_least(1).collect_vec().boxed()
}

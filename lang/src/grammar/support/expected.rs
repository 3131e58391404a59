//! chumsky's error for this grammar, the labels that it carries, and the words for each.

use super::input::Input;
use super::{State, syntax_error};
use crate::lexer::Kind;
use crate::mend::Propose;
use crate::{Diagnostic, Edit};
use chumsky::DefaultExpected;
use chumsky::label::LabelError;
use chumsky::span::SimpleSpan;
use chumsky::util::MaybeRef;

/// Why a rule did not match. It is small, since every alternative that is passed over makes one.
#[derive(Clone, Copy)]
pub struct Failure {
    /// The index of the token.
    at: u32,
    expected: Expected,
}

/// What `labelled` calls a rule.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Expected {
    /// Nothing that a report could name, as when look-ahead rules an alternative out.
    Other,
    Token(Kind),
    Name,
    Type,
    Expression,
    Statement,
    Member,
    ClassBody,
    MethodBody,
    EndOfConstants,
    EndOfLabel,
    ConstructorArguments,
    MemberOfSuper,
    EmptyBrackets,
    SubtypeSign,
}

impl Failure {
    #[inline(always)]
    pub(super) fn at(index: usize) -> Self {
        Self { at: index as u32, expected: Expected::Other }
    }
}

impl chumsky::error::Error<'static, Input> for Failure {
    /// Of all that could have come at one token, a report names what was tried last: the rest was optional.
    #[inline(always)]
    fn merge(self, later: Self) -> Self {
        if later.expected == Expected::Other { self } else { later }
    }
}

impl LabelError<'static, Input, DefaultExpected<'static, Kind>> for Failure {
    #[inline(always)]
    fn expected_found<E>(expected: E, _: Option<MaybeRef<'static, Kind>>, span: SimpleSpan) -> Self
    where
        E: IntoIterator<Item = DefaultExpected<'static, Kind>>,
    {
        match expected.into_iter().next() {
            Some(DefaultExpected::Token(kind)) => Self { expected: Expected::Token(*kind), ..Self::at(span.start) },
            _ => Self::at(span.start),
        }
    }
}

impl LabelError<'static, Input, Expected> for Failure {
    fn expected_found<E>(expected: E, _: Option<MaybeRef<'static, Kind>>, span: SimpleSpan) -> Self
    where
        E: IntoIterator<Item = Expected>,
    {
        Self { expected: expected.into_iter().next().unwrap_or(Expected::Other), ..Self::at(span.start) }
    }

    #[inline(always)]
    fn label_with(&mut self, label: Expected) {
        self.expected = label;
    }
}

impl State {
    /// Reports `failure` and closes the input, unless it only follows from a failure further on.
    #[cold]
    pub(super) fn give_up(&mut self, failure: Failure) {
        let at = failure.at as usize;
        if self.tokens.furthest() == Some(at) {
            self.abandon(at, self.expected(at, failure.expected));
        }
    }

    /// Says what should have stood at the token at `at`.
    pub fn expected(&self, at: usize, expected: Expected) -> Diagnostic {
        use Kind::*;
        match (expected, self.kind(at)) {
            (Expected::Other | Expected::Token(End), _) => {
                syntax_error(self.span(at), format!("unexpected {}", self.found(at))).here("nothing more was expected")
            }
            (Expected::Token(kind), _) => self.missing(at, &format!("`{}`", kind.spelling())),
            (Expected::Name, _) => self.missing(at, "a name"),
            (Expected::Type, Question) => {
                self.unexpected(at, "a type").note("a wildcard can only be a type argument, as in `List<?>`")
            }
            (Expected::Type, _) => self.unexpected(at, "a type"),
            (Expected::Statement, Import | Package) => {
                self.unexpected(at, "a statement").help("move it to the top of the file")
            }
            (Expected::Statement, RBrace | RParen | RBracket | End | Case | Default | Goto | Const) => {
                self.unexpected(at, "a statement")
            }
            (Expected::Expression | Expected::Statement, _) => self.no_expression(at),
            (Expected::Member, _) => self.unexpected(at, "a field, method or class"),
            (Expected::ClassBody, Extends | Implements) => {
                self.missing(at, "`{`").note("the order is `extends`, `implements`, `permits`, each at most once")
            }
            (Expected::ClassBody, LParen) => {
                self.missing(at, "`{`").note("only a record has parameters after its name")
            }
            (Expected::ClassBody, _) => self.missing(at, "`{`"),
            (Expected::MethodBody, Throw) => {
                self.missing(at, "`{` or `;`").fix("write `throws`", vec![Edit::replace(self.span(at), "throws")])
            }
            (Expected::MethodBody, _) => self.missing(at, "`{` or `;`"),
            (Expected::EndOfConstants, _) => {
                self.missing(at, "`;`").note("an enum's constants come first, and a `;` ends them")
            }
            (Expected::EndOfLabel, _) => self.missing(at, "`:` or `->`"),
            (Expected::ConstructorArguments, _) => self
                .missing(at, "`(`")
                .note("`new` needs an argument list, even an empty one: `()`")
                .propose("add `()`", vec![Edit::after(self.span(at - 1), "()")]),
            (Expected::MemberOfSuper, _) => {
                self.missing(at, "`.` and a member").note("`super` is not a value by itself")
            }
            (Expected::EmptyBrackets, _) => {
                self.missing(at, "`]`").help("the length goes after `new`, as in `int[] a = new int[10]`")
            }
            (Expected::SubtypeSign, _) => self.unexpected(at, "`<:`"),
        }
    }

    fn no_expression(&self, at: usize) -> Diagnostic {
        let report = self.unexpected(at, "an expression");
        let remove = |index| vec![Edit::replace(self.span(index), "")];
        match (self.kind(at.saturating_sub(1)), self.kind(at)) {
            (Kind::Eq, Kind::Gt) => report.help("a lambda's arrow is `->`, and \"at least\" is `>=`"),
            (Kind::EqEq | Kind::BangEq, Kind::Eq) => report.fix("compare with `==` or `!=`", remove(at)),
            (Kind::Comma, Kind::RParen) => report.fix("remove the last comma", remove(at - 1)),
            (Kind::LBracket, Kind::RBracket) => report.note("an index or length goes between the brackets"),
            (_, Kind::LBrace) => {
                report.note("`{...}` alone only makes an array in a declaration; elsewhere write `new T[] {...}`")
            }
            (_, Kind::LBracket) => report.note("an array is written with braces, as in `new int[] {1, 2}`"),
            (_, next) if next.primitive().is_some() => report.note("this is a type, and a value is needed"),
            _ => report,
        }
    }
}

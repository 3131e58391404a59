//! Finds where to go on after a syntax error, so that each mistake is reported once.
//!
//! Invariant: recovery only moves forward, and never past the brace that closes the current block.
//! chumsky's own strategies start again where the failed rule did, so only `via_parser` is used.

use super::combinators::{Context, Matched, Reader, Rule, Syntax, inside, jump, just, position, when};
use super::expected::{Expected, Failure};
use super::state::{Progress, State};
use crate::ast::{Ident, Name};
use crate::lexer::Kind;
use crate::{Code, Diagnostic, Span};
use chumsky::prelude::{Parser, custom, via_parser};

/// Calls `step` with the index of the next token, and goes on at the index that it gives.
/// If it gives none, it has reported why, and the rule fails.
pub fn go_on(step: impl Fn(&mut State, usize, Context) -> Option<usize> + 'static) -> Rule<()> {
    custom(move |input: &mut Reader| {
        let (at, context) = (position(input), *input.ctx());
        input.peek().ok_or(Failure::at(at))?;
        let next = step(input.state(), at, context);
        move_to(input, next, at)
    })
    .boxed()
}

/// The same after a failure, where `step` gets the indices of the failed rule's start and of the token at fault.
fn resume(step: fn(&State, usize, usize) -> usize) -> Rule<()> {
    custom(move |input: &mut Reader| {
        let start = position(input);
        let at = input.state().reopen().ok_or(Failure::at(start))?;
        let next = step(input.state(), start, at);
        move_to(input, Some(next), at)
    })
    .boxed()
}

fn move_to(input: &mut Reader, next: Option<usize>, at: usize) -> Result<(), Failure> {
    let Some(next) = next else {
        input.state().close(Progress::Failed(at));
        return Err(Failure::at(at));
    };
    jump(input, next);
    Ok(())
}

/// Goes on with `recovery` from the token at which a `required` rule failed.
pub fn resumed<T: 'static>(recovery: Rule<T>) -> Rule<T> {
    resume(|_, _, at| at).ignore_then(recovery.or(fail(go_on(|_, _, _| None)))).boxed()
}

/// Gives any type to a rule that never matches.
fn fail<T: 'static>(rule: Rule<()>) -> impl Syntax<T> {
    rule.filter_map(|()| None)
}

/// Reports the next token as one that a misplaced brace may explain, and goes on.
pub fn complain(report: fn(&State, usize) -> Diagnostic) -> Rule<()> {
    go_on(move |state, at, _| {
        state.fail_at_brace(at, report(state, at));
        Some(at)
    })
}

/// Reports the next token, and fails.
pub fn refuse<T: 'static>(report: fn(&State, usize) -> Diagnostic) -> impl Syntax<T> {
    fail(go_on(move |state, at, _| {
        state.fail(at, report(state, at));
        None
    }))
}

/// Skips tokens, and whole groups of them in brackets, for as long as `test` holds. It stops at the end of the text.
pub fn skip_while(test: fn(&State, usize) -> bool) -> Rule<()> {
    go_on(move |state, mut at, _| {
        while state.kind(at) != Kind::End && test(state, at) {
            at = state.past_group(at).unwrap_or(at + 1);
        }
        Some(at)
    })
}

/// Skips what is left of a statement or declaration that has failed.
pub fn skip_statement() -> Rule<()> {
    resume(resume_point)
}

/// The likely end of the statement or declaration that starts at `start` and failed at `failure`.
#[cold]
fn resume_point(state: &State, start: usize, failure: usize) -> usize {
    use Kind::*;
    // Walking again over statements that were read already would take quadratic time.
    let mut at = if state.kind(start) == Do { failure } else { start };
    loop {
        let (kind, is_past) = (state.kind(at), at >= failure);
        let opens_next =
            matches!(kind, If | For | While | Do | Try | Return | Throw | Break | Continue | Case | Default)
                || matches!(
                    kind,
                    Public | Protected | Private | Static | Class | Interface | Enum | Import | Void | At
                )
                || kind.primitive().is_some();
        match kind {
            End => return at,
            RBrace if is_past => return at,
            Semi if is_past && (state.kind(start) != If || state.kind(at + 1) != Else) => return at + 1,
            _ if is_past && at > start && opens_next && state.starts_line(at) => return at,
            LBrace | SkippedBody => {
                at = state.past_group(at).unwrap_or(failure.max(at + 1));
                if at > failure && !matches!(state.kind(at), Else | Catch | Finally | Semi | Comma | RParen | Dot) {
                    return at;
                }
            }
            LParen | LBracket => at = state.past_group(at).unwrap_or(at + 1),
            _ => at += 1,
        }
    }
}

/// Stands for the name that was left out after `.` or `::`, so that what comes before it is kept.
pub fn missing_name() -> impl Syntax<Ident> {
    let report = go_on(|state, at, _| {
        state.fail_in_line(at, state.expected(at, Expected::Name));
        state.gap = Some(at);
        Some(at)
    });
    report.map_with(|(), read| {
        let last = read.start() - 1;
        let sign = read.state().span(last);
        Ident { name: Name::default(), span: Span { start: sign.end, ..sign } }
    })
}

/// Matches where the text breaks off after a missing name. All that is missing there counts as the same mistake.
pub fn after_gap() -> impl Syntax<()> + Copy {
    when(follows_gap)
}

fn follows_gap(state: &State, at: usize) -> bool {
    state.gap.is_some_and(|gap| (gap..at).all(|index| matches!(state.kind(index), Kind::RParen | Kind::RBracket)))
}

/// `rule` between brackets. After an error inside, it goes on past them with `fallback`.
pub fn enclosed<T: 'static>(open: Kind, rule: Rule<T>, fallback: fn(Span) -> T) -> Rule<T> {
    let group = rule.then_ignore(closer(open)).required().recover_with(via_parser(skip_group().map(fallback)));
    inside(just(open), group).boxed()
}

fn closer(open: Kind) -> Rule<()> {
    assumed(closer_of(open), go_on(missing_closer))
}

/// A token that `recovery` may do without.
fn assumed(kind: Kind, recovery: Rule<()>) -> Rule<()> {
    just(kind).ignored().recover_with(via_parser(recovery)).boxed()
}

/// Skips what is left of a group that has failed, and gives its span.
fn skip_group() -> Rule<Span> {
    let skip = resume(|_, _, at| at).then(go_on(|state, at, context| past_closer(state, at, context.opener)));
    skip.map_with(|_, read| {
        let group = read.ctx().opener..read.end();
        read.state().span_of(group)
    })
    .boxed()
}

fn closer_of(opener: Kind) -> Kind {
    match opener {
        Kind::LParen => Kind::RParen,
        Kind::LBracket => Kind::RBracket,
        _ => Kind::RBrace,
    }
}

fn past_closer(state: &State, at: usize, opener: usize) -> Option<usize> {
    state.past_group(opener).filter(|&end| end > at)
}

#[cold]
fn missing_closer(state: &mut State, at: usize, Context { opener, .. }: Context) -> Option<usize> {
    let (next, closer) = (state.kind(at), closer_of(state.kind(opener)));
    // An open brace takes the closing brace of the block around it.
    let is_unclosed = state.past_group(opener).is_none() || closer == Kind::RBrace && state.lacks_brace;
    if follows_gap(state, at) {
        return if is_unclosed { Some(at) } else { past_closer(state, at, opener) };
    }
    let report = match state.expected(at, Expected::Token(closer)) {
        _ if is_unclosed => state
            .forgotten(at, closer)
            .label(state.span(opener), format!("this `{}` is never closed", state.spelling(opener))),
        report if next.starts_operand() => {
            report.help("if this starts another item or operand, put a `,` or an operator before it")
        }
        report if next == Kind::Semi => report.label(state.span(opener), "inside this bracket"),
        report => report,
    };
    if closer == Kind::RBrace {
        state.fail_at_brace(at, report);
    } else {
        state.fail(at, report);
    }
    let ends_here = is_unclosed && (matches!(next, Kind::Semi | Kind::LBrace) || state.starts_line(at));
    if ends_here { Some(at) } else { past_closer(state, at, opener) }
}

/// Goes on as if a missing semicolon were there when nothing else follows on its line.
pub fn semicolon() -> Rule<()> {
    assumed(Kind::Semi, go_on(missing_semicolon))
}

#[cold]
fn missing_semicolon(state: &mut State, at: usize, _: Context) -> Option<usize> {
    let next = state.kind(at);
    if next == Kind::End && state.in_snippet {
        return Some(at);
    }
    if follows_gap(state, at) {
        return Some(if state.starts_line(at) { at } else { resume_point(state, at, at) });
    }
    let is_stray = matches!(next, Kind::RParen | Kind::RBracket);
    let ends_here = next == Kind::RBrace || state.starts_line(at) && !is_stray && next != Kind::LBrace;
    let report = match state.expected(at, Expected::Token(Kind::Semi)) {
        _ if ends_here => state.forgotten(at, Kind::Semi),
        report if is_stray => report.note(format!("this {} closes nothing", state.found(at))),
        report => report,
    };
    if next == Kind::LBrace || state.kind(at.saturating_sub(1)) == Kind::RBrace {
        state.fail_at_brace(at, report);
    } else {
        state.fail_in_line(at, report);
    }
    ends_here.then_some(at)
}

/// The `}` of a block or class body. A file gets one report for all that are missing.
pub fn closing_brace() -> Rule<()> {
    assumed(Kind::RBrace, go_on(missing_brace))
}

#[cold]
fn missing_brace(state: &mut State, at: usize, Context { opener, .. }: Context) -> Option<usize> {
    if std::mem::replace(&mut state.has_reported_brace, true) {
        return Some(at);
    }
    let span = state.span(at);
    let report = match state.kind(at) {
        Kind::End => {
            Diagnostic::new(Code::Unclosed, span, "the text ends before every `{` is closed").here("expected `}`")
        }
        _ => Diagnostic::new(Code::Unclosed, span, "a `}` is missing before this declaration")
            .here("this cannot stand inside a method"),
    };
    let report = match misaligned_brace(state, opener, at) {
        Some(suspect) => report.label(state.span(suspect), "going by the indentation, this `{` has lost its `}`"),
        None => report.label(state.span(opener), "this `{` is still open"),
    };
    state.fail_in_line(at, report);
    Some(at)
}

/// The first `{` after `from` whose `}`, which comes before `end`, is indented less than the line that opens it.
fn misaligned_brace(state: &State, from: usize, end: usize) -> Option<usize> {
    let mut open = Vec::new();
    let mut indentation = 0;
    // The indentation of the line on which the current statement or declaration starts.
    let mut statement = 0;
    for index in 0..end {
        if state.starts_line(index) {
            let before = &state.text.as_str()[..state.token(index).start as usize];
            indentation = before.len() - before.trim_end_matches([' ', '\t']).len();
            if index == 0 || matches!(state.kind(index - 1), Kind::Semi | Kind::LBrace | Kind::RBrace) {
                statement = indentation;
            }
        }
        match state.kind(index) {
            Kind::LBrace => open.push((index, statement.min(indentation))),
            Kind::RBrace => match open.pop() {
                Some((opener, expected)) if opener > from && indentation < expected && state.starts_line(index) => {
                    return Some(opener);
                }
                _ => {}
            },
            _ => {}
        }
    }
    None
}

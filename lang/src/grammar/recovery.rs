//! Finds where to go on after a syntax error, so that each mistake is reported once.
//!
//! Invariant: recovery only moves forward, and never past the brace that closes the current block.

use super::prelude::*;

/// Parses a statement or declaration. If that fails, skips the rest of it and gives `None`.
#[inline]
pub fn or_skip<'a, 'p, T>(
    input: &mut Input<'a, 'p>,
    rule: impl FnOnce(&mut Input<'a, 'p>) -> Parsed<T>,
) -> Parsed<Option<T>> {
    let start = input.at();
    let result = rule(input);
    match result {
        _ if input.state().has_stopped => Err(Failed::default()),
        Ok(tree) => Ok(Some(tree)),
        Err(_) => {
            let resume = resume_point(input.state(), start);
            input.skip_to(resume);
            Ok(None)
        }
    }
}

/// The likely end of the statement or declaration that starts at `start` and failed at the next token.
#[cold]
fn resume_point(state: &State, start: usize) -> usize {
    use Kind::*;
    // Walking again over statements that were read already would take quadratic time.
    let mut at = if state.kind(start) == Do { state.at } else { start };
    loop {
        let (kind, is_past) = (state.kind(at), at >= state.at);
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
                at = state.past_group(at).unwrap_or(state.at.max(at + 1));
                if at > state.at && !matches!(state.kind(at), Else | Catch | Finally | Semi | Comma | RParen | Dot) {
                    return at;
                }
            }
            LParen | LBracket => at = state.past_group(at).unwrap_or(at + 1),
            _ => at += 1,
        }
    }
}

/// Reads the bracket that closes the one at `opener`.
#[inline]
pub fn close(input: &mut Input, opener: usize) -> Parsed<()> {
    let closer = match input.state().kind(opener) {
        Kind::LParen => Kind::RParen,
        Kind::LBracket => Kind::RBracket,
        _ => Kind::RBrace,
    };
    if input.eat(closer) { Ok(()) } else { missing_closer(input, opener, closer) }
}

#[cold]
fn missing_closer(input: &mut Input, opener: usize, closer: Kind) -> Parsed<()> {
    let state = input.state();
    let (next, wanted) = (state.kind(state.at), closer.spelling());
    // An open brace takes the closing brace of the block around it.
    let is_unclosed = state.past_group(opener).is_none() || closer == Kind::RBrace && state.lacks_brace;
    let mut report = state.missing(&format!("`{wanted}`"));
    if is_unclosed {
        report = report.label(state.span(opener), format!("this `{}` is never closed", state.spelling(opener)));
    } else if next.starts_operand() {
        report = report.help("if this starts another item or operand, put a `,` or an operator before it");
    } else if next == Kind::Semi {
        report = report.label(state.span(opener), "inside this bracket");
    }
    if closer == Kind::RBrace {
        state.fail_at_brace(report);
    } else {
        state.fail(report);
    }
    if is_unclosed && (matches!(next, Kind::Semi | Kind::LBrace) || state.starts_line(state.at)) {
        return Ok(());
    }
    leave_group(input, opener).map(drop)
}

/// Skips past the bracket that closes the one at `opener`, if any does, and gives the span of the group.
#[cold]
pub fn leave_group(input: &mut Input, opener: usize) -> Parsed<Span> {
    let state = input.state();
    let end = state.past_group(opener).filter(|&end| end > state.at && !state.has_stopped).ok_or(Failed::default())?;
    input.skip_to(end);
    Ok(input.since(opener))
}

#[cold]
pub fn missing_semicolon(state: &mut State) -> Parsed<()> {
    let next = state.kind(state.at);
    if next == Kind::End && state.in_snippet {
        return Ok(());
    }
    let report = state.missing("`;`");
    let is_stray = matches!(next, Kind::RParen | Kind::RBracket);
    let report = if is_stray { report.note(format!("this {} closes nothing", state.found())) } else { report };
    let may_be_braces = next == Kind::LBrace || state.kind(state.at.saturating_sub(1)) == Kind::RBrace;
    let failed = if may_be_braces { state.fail_at_brace(report) } else { state.fail_in_line(report) };
    let ends_here = next == Kind::RBrace || state.starts_line(state.at) && !is_stray && next != Kind::LBrace;
    if ends_here { Ok(()) } else { Err(failed) }
}

/// Reads the `}` of the block or class body that starts at `opener`. A file gets one report for all that are missing.
#[inline]
pub fn close_brace(input: &mut Input, opener: usize) {
    if !input.eat(Kind::RBrace) {
        missing_brace(input.state(), opener);
    }
}

#[cold]
fn missing_brace(state: &mut State, opener: usize) {
    if std::mem::replace(&mut state.has_reported_brace, true) {
        return;
    }
    let span = state.span(state.at);
    let report = match state.kind(state.at) {
        Kind::End => {
            Diagnostic::new(Code::Unclosed, span, "the text ends before every `{` is closed").here("expected `}`")
        }
        _ => Diagnostic::new(Code::Unclosed, span, "a `}` is missing before this declaration")
            .here("this cannot stand inside a method"),
    };
    state.fail_in_line(match misaligned_brace(state, opener) {
        Some(suspect) => report.label(state.span(suspect), "going by the indentation, this `{` has lost its `}`"),
        None => report.label(state.span(opener), "this `{` is still open"),
    });
}

/// The first `{` from `from` on whose `}`, already read, is indented less than the line that opens it.
fn misaligned_brace(state: &State, from: usize) -> Option<usize> {
    let mut open = Vec::new();
    let mut indentation = 0;
    // The indentation of the line on which the current statement or declaration starts.
    let mut statement = 0;
    for index in 0..state.at {
        if state.starts_line(index) {
            let before = &state.source[..state.tokens[index].start as usize];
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

//! Switch statements and expressions.

use super::errors::newer_java;
use super::expr::{broken, condition, expression};
use super::prelude::*;
use super::recovery::{close_brace, or_skip};
use super::stmt::{check_statement, statement, statements};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Statement,
    Expression,
}

pub fn switch(input: &mut Input, position: Position) -> Parsed<Box<Switch>> {
    let start = input.at();
    let selector = input.parse(expect(Kind::Switch).ignore_then(custom(condition)))?;
    let opener = input.at();
    input.require(Kind::LBrace)?;
    let mut cases = Vec::new();
    loop {
        match input.kind() {
            Kind::Case | Kind::Default => cases.push(nested(input, |input| case(input, position))?),
            Kind::RBrace | Kind::End => break,
            _ if input.state().lacks_brace && !cases.is_empty() => break,
            _ => {
                let report = input.state().unexpected("`case`, `default` or `}`");
                let help = if cases.is_empty() {
                    "put a label before it"
                } else {
                    "after `->`, several statements need braces"
                };
                input.state().fail_at_brace(report.help(help));
                input.parse(custom(statement).then(custom(statements)))?;
            }
        }
    }
    close_brace(input, opener);
    Ok(Box::new(Switch { selector, cases, span: input.since(start) }))
}

fn case(input: &mut Input, position: Position) -> Parsed<Case> {
    let start = input.at();
    let labels = if input.eat(Kind::Default) { Ok(Vec::new()) } else { labels(input) };
    let span = input.since(start);
    if labels.is_err() || !matches!(input.kind(), Kind::Colon | Kind::Arrow) {
        if labels.is_ok() {
            let report = input.state().missing("`:` or `->`");
            input.state().fail(report);
        }
        skip_label(input);
    }
    let body = if input.eat(Kind::Arrow) {
        rule_body(input, position)?
    } else {
        input.eat(Kind::Colon);
        CaseBody::Statements(statements(input)?)
    };
    Ok(Case { labels: labels.unwrap_or_default(), body, span })
}

/// Skips to the end of a broken label, within its line.
#[cold]
fn skip_label(input: &mut Input) {
    loop {
        let state = input.state();
        let at = state.at;
        if matches!(state.kind(at), Kind::Colon | Kind::Arrow | Kind::Semi | Kind::LBrace | Kind::RBrace)
            || state.starts_line(at)
        {
            return;
        }
        let next = state.past_group(at).unwrap_or(at + 1);
        input.skip_to(next);
    }
}

fn labels(input: &mut Input) -> Parsed<Vec<Expr>> {
    let outer = std::mem::replace(&mut input.state().in_case_label, true);
    let labels = input.parse(expect(Kind::Case).ignore_then(separated(custom(label), Kind::Comma)));
    input.state().in_case_label = outer;
    labels
}

fn label(input: &mut Input) -> Parsed<Expr> {
    let state = input.state();
    let at = state.at;
    let is_pattern = state.past_simple_type(at).is_some_and(|end| match state.kind(end) {
        Kind::LParen if state.kind(at).is_name() => {
            state.past_type(end + 1).is_some_and(|end| state.kind(end).is_name())
        }
        next => next.is_name() && state.kind(at) != Kind::LParen && !state.starts_line(end),
    });
    if is_pattern || matches!(state.kind(at), Kind::Final | Kind::Default) {
        let report = newer_java(state.span(at), "patterns in `switch`").help("use `if (value instanceof Type name)`");
        return Err(state.fail(report));
    }
    expression(input)
}

/// What follows `->`.
fn rule_body(input: &mut Input, position: Position) -> Parsed<CaseBody> {
    use Kind::*;
    match input.kind() {
        LBrace | Throw => {}
        If | For | While | Do | Try | Return | Break | Continue | Assert | Semi => misplaced_statement(input.state()),
        Yield if input.state().starts_yield() => misplaced_statement(input.state()),
        _ => {
            let start = input.at();
            let expr = or_skip(input, |input| input.parse(custom(expression).then_ignore(custom(semicolon))))?;
            let expr = expr.unwrap_or_else(|| broken(input.since(start)));
            if position == Position::Statement {
                check_statement(input, &expr);
            }
            return Ok(CaseBody::Expr(expr));
        }
    }
    Ok(CaseBody::Stmt(Box::new(statement(input)?)))
}

#[cold]
fn misplaced_statement(state: &mut State) {
    let report = state.unexpected("an expression, a block or `throw`");
    state.fail(report.help("put braces around the statement"));
}

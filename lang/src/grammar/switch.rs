//! Switch statements and expressions.

use super::expr::broken;
use super::pattern::{pattern, starts_guard, starts_label_pattern};
use super::prelude::*;
use super::stmt::check_statement;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Position {
    Statement,
    Expression,
}

pub fn switch(position: Position, terms: &Terms, blocks: &Blocks) -> Rule<Box<Switch>> {
    let unlabelled = |report| {
        when(|state, at| !matches!(state.kind(at), Kind::Case | Kind::Default | Kind::RBrace | Kind::End))
            .then(complain(report))
            .then(blocks.statement.clone())
            .then(blocks.statements.clone())
            .ignored()
            .boxed()
    };
    // In a file that lacks a brace, the switch has more likely ended.
    let after_case = when(|state, _| !state.lacks_brace).then(unlabelled(second_statement)).repeated();
    let cases = case(position, terms, blocks).nested().then_ignore(after_case).repeated().collect();
    let body = inside(just(Kind::LBrace), cases.delimited_by(unlabelled(no_label).repeated(), closing_brace()));
    just(Kind::Switch)
        .ignore_then(terms.condition.clone())
        .then(body.or(after_gap().map(|()| Vec::new())))
        .map_with(|(selector, cases), read| Box::new(Switch { selector, cases, span: read.place() }))
        .boxed()
}

fn case(position: Position, terms: &Terms, blocks: &Blocks) -> Rule<Case> {
    let default = just(Kind::Default).map_with(|_, read| Label::Default(read.place()));
    let label = choice((
        default,
        when(starts_label_pattern).ignore_then(pattern(&terms.ty, terms)).map(Label::Pattern),
        terms.expression.clone().map(Label::Value),
    ));
    let label = label.map(Some).or_resume(empty().to(None));
    let label = label.map_with(|label, read| label.unwrap_or_else(|| Label::Value(broken(read.place()))));
    let guard = when(starts_guard).then(any()).ignore_then(terms.expression.clone().required());
    let labels = just(Kind::Case)
        .map_with(|_, read| Context { in_case_label: true, ..*read.ctx() })
        .ignore_with_ctx(label.separated_by(just(Kind::Comma)).at_least(1).collect_vec().then(guard.or_not()));
    let rest_of_label = skip_while(|state, at| {
        !matches!(state.kind(at), Kind::Colon | Kind::Arrow | Kind::Semi | Kind::LBrace | Kind::RBrace)
            && !state.starts_line(at)
    });
    let end = before(Kind::Colon).or(before(Kind::Arrow)).labelled(Expected::EndOfLabel).or_resume(rest_of_label);
    let body = choice((
        just(Kind::Arrow).ignore_then(rule_body(position, terms, blocks)),
        just(Kind::Colon).or_not().ignore_then(blocks.statements.clone()).map(CaseBody::Statements),
    ));
    default
        .map(|label| (vec![label], None))
        .or(labels)
        .placed()
        .then_ignore(end)
        .then(body)
        .map(|(((labels, guard), span), body)| Case { labels, guard, body, span })
        .boxed()
}

/// What follows `->`.
fn rule_body(position: Position, terms: &Terms, blocks: &Blocks) -> Rule<CaseBody> {
    let misplaced = when(|state, at| {
        use Kind::*;
        matches!(state.kind(at), If | For | While | Do | Try | Return | Break | Continue | Assert | Semi)
            || state.starts_yield(at) && !matches!(state.kind(at + 1), Plus | Minus | PlusPlus | MinusMinus | Semi)
    });
    let misplaced = misplaced.ignore_then(empty().checked(|(), read| {
        let (at, state) = (read.end(), read.state());
        let report = state.unexpected(at, "an expression, a block or `throw`");
        state.fail(at, report.help("put braces around the statement"));
    }));
    let statement =
        choice((before(Kind::LBrace), before(Kind::Throw), misplaced)).ignore_then(blocks.statement.clone());
    let value = terms.expression.clone().then_ignore(semicolon()).or_skip();
    let value =
        value.map_with(|value, read| value.unwrap_or_else(|| broken(read.place()))).checked(move |value, read| {
            if position == Position::Statement {
                check_statement(value, read);
            }
        });
    statement.map(|stmt| CaseBody::Stmt(Box::new(stmt))).or(value.map(CaseBody::Expr)).boxed()
}

fn no_label(state: &State, at: usize) -> Diagnostic {
    state.unexpected(at, "`case`, `default` or `}`").help("put a label before it")
}

fn second_statement(state: &State, at: usize) -> Diagnostic {
    state.unexpected(at, "`case`, `default` or `}`").help("after `->`, several statements need braces")
}

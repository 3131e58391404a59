//! The statements that hold other statements.

use super::prelude::*;
use super::stmt::check_statement;
use super::switch::{Position, switch};
use super::types::{dimension, local_type, with_dimensions};
use super::variable::{locals, parameter};

pub fn compound_statement(terms: &Terms, blocks: &Blocks) -> Rule<StmtKind> {
    let condition = || terms.condition.clone();
    let body = blocks.statement.clone().checked(check_body).map(Box::new).boxed();
    let otherwise = just(Kind::Else).ignore_then(body.clone()).or_not();
    let last_test = condition().delimited_by(just(Kind::While), semicolon());
    let lock = when(|state, at| state.kind(at + 1) == Kind::LParen).then(just(Kind::Synchronized));
    let label = when(|state, at| state.kind(at + 1) == Kind::Colon).ignore_then(word()).then_ignore(just(Kind::Colon));
    choice((
        blocks.block.clone().map(StmtKind::Block),
        just(Kind::If)
            .ignore_then(group((condition(), body.clone(), otherwise)))
            .map(|(condition, then, otherwise)| StmtKind::If { condition, then, otherwise }),
        just(Kind::For).ignore_then(for_header(terms)).then(body.clone()).map(|(header, body)| for_loop(header, body)),
        just(Kind::While)
            .ignore_then(condition().then(body.clone()))
            .map(|(condition, body)| StmtKind::While { condition, body }),
        just(Kind::Do)
            .ignore_then(body.clone().then(last_test))
            .map(|(body, condition)| StmtKind::DoWhile { body, condition }),
        switch(Position::Statement, terms, blocks).map(StmtKind::Switch),
        try_statement(terms, blocks),
        lock.ignore_then(condition().then(headed_block(blocks)))
            .map(|(lock, body)| StmtKind::Synchronized { lock, body }),
        label.then(body).map(|(label, body)| StmtKind::Labeled { label, body }),
    ))
    .boxed()
}

/// The block after a header in parentheses, which may have broken off at a missing name.
fn headed_block(blocks: &Blocks) -> impl Syntax<Block> + use<> {
    blocks.block.clone().or(after_gap().map_with(|(), read| Block { stmts: Vec::new(), span: read.place() }))
}

enum ForHeader {
    Counting { init: Vec<Stmt>, steps: Steps },
    Each { variable: Box<Param>, iterable: Expr },
    Broken,
}

/// `; condition; update`.
#[derive(Default)]
struct Steps {
    condition: Option<Expr>,
    update: Vec<Expr>,
}

/// What follows the variables of a `for`.
enum Iteration {
    Counting(Steps),
    Each(Expr),
}

fn for_header(terms: &Terms) -> Rule<ForHeader> {
    let expression = || terms.expression.clone();
    let semi = just(Kind::Semi).ignored().or(after_gap());
    let condition = semi.to(None).or(expression().map(Some).then_ignore(semi));
    let steps = semi.ignore_then(condition).then(effects(Kind::RParen, terms));
    let steps = steps.map(|(condition, update)| Steps { condition, update }).boxed();
    let iteration = choice((
        just(Kind::Colon).ignore_then(expression()).map(Iteration::Each),
        steps.clone().map(Iteration::Counting),
    ));
    let declaring = locals(terms).checked(|variables, read| check_colon(variables, read)).placed().then(iteration);
    let untyped = when(|state, at| state.kind(at).is_name() && state.kind(at + 1) == Kind::Colon).then(any());
    let header = choice((
        when(State::starts_variable)
            .ignore_then(declaring)
            .map(|((variables, span), rest)| declare(variables, span, rest)),
        untyped.ignore_then(refuse(untyped_variable)),
        effects(Kind::Semi, terms).then(steps).map(|(exprs, steps)| {
            let init = exprs.into_iter().map(|expr| Stmt { span: expr.span, kind: StmtKind::Expr(expr) }).collect();
            ForHeader::Counting { init, steps }
        }),
    ));
    enclosed(Kind::LParen, header.boxed(), |_| ForHeader::Broken)
}

/// Expressions that are run for their effect, up to `end`.
fn effects(end: Kind, terms: &Terms) -> Rule<Vec<Expr>> {
    let effect = terms.expression.clone().checked(move |expr, read| {
        if read.next() == end || read.next() == Kind::Comma {
            check_statement(expr, read);
        }
    });
    let none = before(end).or(after_gap()).map(|()| Vec::new());
    none.or(effect.separated_by(just(Kind::Comma)).at_least(1).collect_vec()).boxed()
}

fn declare(mut variables: Vec<Variable>, span: Span, iteration: Iteration) -> ForHeader {
    match iteration {
        Iteration::Counting(steps) => {
            ForHeader::Counting { init: vec![Stmt { kind: StmtKind::Locals(variables), span }], steps }
        }
        Iteration::Each(iterable) => {
            variables.pop().map_or(ForHeader::Broken, |Variable { modifiers, ty, name, .. }| ForHeader::Each {
                variable: Box::new(Param { modifiers, ty, is_varargs: false, name }),
                iterable,
            })
        }
    }
}

fn for_loop(header: ForHeader, body: Box<Stmt>) -> StmtKind {
    match header {
        ForHeader::Counting { init, steps: Steps { condition, update } } => {
            StmtKind::For { init, condition, update, body }
        }
        ForHeader::Each { variable, iterable } => StmtKind::ForEach { variable, iterable, body },
        ForHeader::Broken => StmtKind::Error,
    }
}

fn try_statement(terms: &Terms, blocks: &Blocks) -> Rule<StmtKind> {
    let list = resource(terms).unless(Kind::RParen).separated_by(just(Kind::Semi)).at_least(1).allow_trailing();
    let resources = enclosed(Kind::LParen, list.collect_vec().labelled(Expected::Expression).boxed(), |_| Vec::new());
    just(Kind::Try)
        .ignore_then(group((resources.or_not(), headed_block(blocks), handlers(terms, blocks))))
        .map_with(|(resources, body, (catches, finally)), read| {
            if resources.is_none() && catches.is_empty() && finally.is_none() {
                lone_try(&body, read);
            }
            StmtKind::Try(Box::new(Try { resources: resources.unwrap_or_default(), body, catches, finally }))
        })
        .boxed()
}

fn resource(terms: &Terms) -> Rule<Resource> {
    let declared = group((
        terms.modifiers.clone(),
        local_type(terms),
        variable_name(),
        dimension(&terms.annotations).repeated().collect(),
        just(Kind::Eq).ignore_then(terms.expression.clone()),
    ))
    .map_with(|(modifiers, ty, name, dimensions, init), read| {
        let ty = with_dimensions(ty, dimensions, read);
        Resource::Declared(Box::new(Variable { modifiers, ty, name, init: Some(init) }))
    });
    let existing = terms.expression.clone().checked(check_resource).map(Resource::Existing);
    when(State::starts_variable).ignore_then(declared).or(existing).boxed()
}

/// Any `catch` clauses, and perhaps `finally`.
fn handlers(terms: &Terms, blocks: &Blocks) -> Rule<(Vec<Catch>, Option<Block>)> {
    let caught = enclosed(Kind::LParen, parameter(terms.ty.clone(), terms), |span| Param {
        modifiers: Modifiers::default(),
        ty: Type::new(TypeKind::Null, span),
        is_varargs: false,
        name: Ident { name: Name::default(), span },
    });
    let catch = just(Kind::Catch).ignore_then(caught).then(blocks.block.clone());
    let catch = catch.map(|(param, body)| Catch { param, body }).checked(|Catch { param, .. }, read| {
        if param.is_varargs {
            read.report(not_allowed(param.ty.span, "a `catch` parameter cannot take `...`"));
        }
    });
    catch.repeated().collect().then(just(Kind::Finally).ignore_then(blocks.block.clone()).or_not()).boxed()
}

/// An `else`, `catch` or `finally` that continues no statement.
pub fn orphan(terms: &Terms, blocks: &Blocks) -> impl Syntax<StmtKind> + use<> {
    let rest =
        before(Kind::Catch).then(handlers(terms, blocks)).map(drop).or(any().then(blocks.statement.clone()).map(drop));
    when(|state, at| matches!(state.kind(at), Kind::Else | Kind::Catch | Kind::Finally))
        .then(complain(no_owner))
        .ignore_then(rest.map(|()| StmtKind::Error).boxed())
}

/// A declaration would have no scope as the body of an `if`, a loop or a label.
fn check_body(stmt: &Stmt, read: &mut Match) {
    let declared = match &stmt.kind {
        StmtKind::Locals(variables) => variables.first().map(|first| first.name.span),
        StmtKind::Class(class) => Some(class.name.span),
        _ => None,
    };
    if let Some(span) = declared {
        let report = not_allowed(span, "a declaration cannot be the whole body of an `if`, a loop or a label");
        read.report(report.here("nothing could use this").help("put braces around it and the statements that use it"));
    }
}

fn check_colon(variables: &[Variable], read: &mut Match) {
    if read.next() == Kind::Colon && !matches!(variables, [Variable { init: None, .. }]) {
        read.abandon(|state, at| state.expected(at, Expected::Token(Kind::Semi)));
    }
}

/// `at` is the colon after the variable.
fn untyped_variable(state: &State, at: usize) -> Diagnostic {
    syntax_error(state.span(at - 1), "the loop variable needs a type").help("put its type or `var` before it")
}

fn lone_try(body: &Block, read: &mut Match) {
    if !read.is_sound() || read.state().has_reported_brace {
        return;
    }
    let (start, next, state) = (read.start(), read.next(), read.state());
    state.ran_out |= next == Kind::End;
    let report = syntax_error(state.span(start), "this `try` has no `catch`, `finally` or resources");
    state.report(report.label(body.span.last_byte(), "expected `catch` or `finally` after this"));
}

fn check_resource(expr: &Expr, read: &mut Match) {
    if !matches!(expr.kind, ExprKind::Name(_) | ExprKind::Field { .. } | ExprKind::This(_) | ExprKind::Error) {
        let report = not_allowed(expr.span, "a resource must be a declaration or a variable");
        read.report(report.help("give it a name: `var resource = ...`"));
    }
}

fn no_owner(state: &State, at: usize) -> Diagnostic {
    let keyword = state.kind(at);
    let (owner, help) = match keyword {
        Kind::Else => {
            ("if", "look for a `;` straight after the `if (...)`, or for several statements that need braces")
        }
        _ => ("try", "it must come straight after the `}` of a `try` or `catch` block"),
    };
    syntax_error(state.span(at), format!("this `{}` belongs to no `{owner}`", keyword.spelling())).help(help)
}

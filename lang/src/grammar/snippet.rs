//! What is typed at an interactive prompt.

use super::file::import;
use super::local::{Local, local};
use super::prelude::*;
use super::stmt::{check_expression_statement, check_statement, expression_statement, is_statement, statement_end};
use super::switch::{Position, switch};

enum Part {
    Item(SnippetItem),
    Result(Expr),
}

pub fn snippet(terms: &Terms, blocks: &Blocks) -> Rule<Snippet> {
    let last_semicolon = when(is_last).then(just(Kind::Semi).or_not());
    let switch = switch(Position::Expression, terms, blocks).then_ignore(last_semicolon.or_not());
    let expression = terms.expression.clone().checked(|expr, read| {
        let end = read.end();
        if !is_last(read.state(), end) {
            check_expression_statement(expr, read);
        }
    });
    let part = choice((
        import().map(|import| Part::Item(SnippetItem::Import(import))),
        when(starts_declaration).ignore_then(local(terms, blocks, starts_method)).map_with(declared),
        switch.map_with(switched),
        when(starts_expression).ignore_then(expression.required()).then(statement_end(terms)).map_with(evaluated),
        blocks.statement.clone().map(|stmt| Part::Item(SnippetItem::Stmt(stmt))),
    ));
    let part = when(|state, at| !matches!(state.kind(at), Kind::End | Kind::RBrace)).ignore_then(part.or_skip());
    let start = empty().checked(|(), read| read.state().in_snippet = true).map(|()| Snippet::default());
    start.foldl(part.repeated(), add).boxed()
}

fn add(mut snippet: Snippet, part: Option<Part>) -> Snippet {
    match part {
        Some(Part::Item(item)) => snippet.items.push(item),
        Some(Part::Result(expr)) => snippet.result = Some(expr),
        None => {}
    }
    snippet
}

fn declared(local: Local, read: &mut Match) -> Part {
    match local {
        Local::Class(class) => Part::Item(SnippetItem::Class(class)),
        Local::Method(method) => Part::Item(SnippetItem::Method(method)),
        Local::Variables(variables) => statement(StmtKind::Locals(variables), read.place()),
    }
}

/// An expression is the result if nothing follows it, and otherwise a statement.
fn evaluated((expr, call): (Expr, Option<Box<ConstructorCall>>), read: &mut Match) -> Part {
    if call.is_none() && read.next() == Kind::End {
        Part::Result(expr)
    } else {
        statement(expression_statement(expr, call), read.place())
    }
}

fn switched(switch: Box<Switch>, read: &mut Match) -> Part {
    let span = switch.span;
    if !has_value(&switch) {
        return statement(StmtKind::Switch(switch), span);
    }
    let expr = Expr { kind: ExprKind::Switch(switch), span };
    if read.next() != Kind::End && read.is_sound() {
        check_statement(&expr, read);
    }
    evaluated((expr, None), read)
}

fn statement(kind: StmtKind, span: Span) -> Part {
    Part::Item(SnippetItem::Stmt(Stmt { kind, span }))
}

/// Whether nothing is left from `at` on, but perhaps a semicolon.
fn is_last(state: &State, at: usize) -> bool {
    matches!((state.kind(at), state.kind(at + 1)), (Kind::End, _) | (Kind::Semi, Kind::End))
}

fn starts_declaration(state: &State, at: usize) -> bool {
    !is_other_statement(state, at) && (state.starts_declaration(at) || state.starts_method(at))
}

fn starts_method(state: &State, at: usize) -> bool {
    state.kind(at) == Kind::Lt || state.past_type(at).is_some_and(|end| state.kind(end + 1) == Kind::LParen)
}

fn starts_expression(state: &State, at: usize) -> bool {
    let first = state.kind(at);
    let is_sign = matches!(first, Kind::Plus | Kind::Minus | Kind::PlusPlus | Kind::MinusMinus);
    (first.starts_operand() || is_sign) && !is_other_statement(state, at)
}

/// Whether a statement that starts like a declaration or an expression is neither.
fn is_other_statement(state: &State, at: usize) -> bool {
    state.starts_yield(at)
        || state.kind(at) == Kind::Synchronized && state.kind(at + 1) == Kind::LParen
        || state.kind(at + 1) == Kind::Colon
}

/// Whether some case shows that this switch can only be an expression.
fn has_value(switch: &Switch) -> bool {
    let ends_in_yield = |stmts: &[Stmt]| stmts.last().is_some_and(|last| matches!(last.kind, StmtKind::Yield(_)));
    switch.cases.iter().any(|case| match &case.body {
        CaseBody::Expr(expr) => !is_statement(expr),
        CaseBody::Statements(stmts) => ends_in_yield(stmts),
        CaseBody::Stmt(stmt) => matches!(&stmt.kind, StmtKind::Block(block) if ends_in_yield(&block.stmts)),
    })
}

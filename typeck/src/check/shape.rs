//! What can be told about control flow from syntax alone, before types are known. The shape of a
//! lambda and the scope of a pattern variable need that; flow analysis has the last word.

use jl5_lang::Span;
use jl5_lang::ast::{CaseBody, Expr, Ident, Stmt, StmtKind};

/// Tells whether a loop's condition is the constant `true`.
type IsTrue<'a> = &'a mut dyn FnMut(&Expr) -> bool;

/// Whether control can reach the end of these statements.
pub(in crate::check) fn can_complete(stmts: &[Stmt], is_true: IsTrue<'_>) -> bool {
    stmts.iter().all(|stmt| completes(stmt, is_true))
}

/// Visits each `return`, but not those of lambdas and classes within.
pub(in crate::check) fn for_each_return<'a>(
    stmts: impl IntoIterator<Item = &'a Stmt>,
    visit: &mut dyn FnMut(Option<&Expr>, Span),
) {
    for stmt in stmts {
        match &stmt.kind {
            StmtKind::Return(value) => visit(value.as_ref(), stmt.span),
            _ => for_each_return(children(stmt), visit),
        }
    }
}

/// Whether a `break` in `stmt` leaves the loop or switch around it, or else the statement with this label.
pub(super) fn has_break(stmt: &Stmt, label: Option<&Ident>) -> bool {
    match &stmt.kind {
        StmtKind::Break(written) => written.as_ref().map(|written| &written.name) == label.map(|label| &label.name),
        _ if label.is_none() && (is_loop(stmt) || matches!(stmt.kind, StmtKind::Switch(_))) => false,
        _ => passing_jumps(stmt).into_iter().any(|child| has_break(child, label)),
    }
}

pub(super) fn is_loop(stmt: &Stmt) -> bool {
    matches!(
        stmt.kind,
        StmtKind::While { .. } | StmtKind::DoWhile { .. } | StmtKind::For { .. } | StmtKind::ForEach { .. }
    )
}

fn completes(stmt: &Stmt, is_true: IsTrue<'_>) -> bool {
    match &stmt.kind {
        StmtKind::Break(_) | StmtKind::Continue(_) | StmtKind::Yield(_) | StmtKind::Return(_) | StmtKind::Throw(_) => {
            false
        }
        StmtKind::Block(body) | StmtKind::Synchronized { body, .. } => can_complete(&body.stmts, is_true),
        StmtKind::If { then, otherwise: Some(otherwise), .. } => {
            completes(then, is_true) || completes(otherwise, is_true)
        }
        StmtKind::While { condition, body } => !is_true(condition) || has_break(body, None),
        StmtKind::For { condition, body, .. } => !condition.as_ref().is_none_or(is_true) || has_break(body, None),
        StmtKind::DoWhile { body, condition } => {
            (!is_true(condition) && (completes(body, is_true) || has_continue(body, false))) || has_break(body, None)
        }
        StmtKind::Labeled { label, body } => completes(body, is_true) || has_break(body, Some(label)),
        StmtKind::Switch(switch) => {
            let leaves = |(index, body): (usize, &CaseBody)| match body {
                CaseBody::Statements(stmts) => index + 1 == switch.cases.len() && can_complete(stmts, is_true),
                CaseBody::Expr(_) => true,
                CaseBody::Stmt(stmt) => completes(stmt, is_true),
            };
            !(switch.has_patterns() || switch.cases.iter().any(|case| case.is_default()))
                || switch.cases.iter().map(|case| &case.body).enumerate().any(leaves)
                || children(stmt).into_iter().any(|child| has_break(child, None))
        }
        StmtKind::Try(it) => {
            (can_complete(&it.body.stmts, is_true)
                || it.catches.iter().any(|catch| can_complete(&catch.body.stmts, is_true)))
                && it.finally.as_ref().is_none_or(|finally| can_complete(&finally.stmts, is_true))
        }
        _ => true,
    }
}

/// Whether a `continue` in `stmt` may go on with the loop around it.
fn has_continue(stmt: &Stmt, is_nested: bool) -> bool {
    match &stmt.kind {
        StmtKind::Continue(label) => label.is_some() || !is_nested,
        _ => passing_jumps(stmt).into_iter().any(|child| has_continue(child, is_nested || is_loop(stmt))),
    }
}

/// The children whose jumps can leave the statement. A `finally` that never ends stops those before it.
fn passing_jumps(stmt: &Stmt) -> Vec<&Stmt> {
    let jumps_away = |last: &Stmt| {
        matches!(
            last.kind,
            StmtKind::Break(_) | StmtKind::Continue(_) | StmtKind::Yield(_) | StmtKind::Return(_) | StmtKind::Throw(_)
        )
    };
    match &stmt.kind {
        StmtKind::Try(it)
            if let Some(finally) = &it.finally
                && finally.stmts.last().is_some_and(jumps_away) =>
        {
            finally.stmts.iter().collect()
        }
        _ => children(stmt),
    }
}

fn children(stmt: &Stmt) -> Vec<&Stmt> {
    match &stmt.kind {
        StmtKind::Block(body) | StmtKind::Synchronized { body, .. } => body.stmts.iter().collect(),
        StmtKind::If { then, otherwise, .. } => [&**then].into_iter().chain(otherwise.as_deref()).collect(),
        StmtKind::While { body, .. }
        | StmtKind::DoWhile { body, .. }
        | StmtKind::For { body, .. }
        | StmtKind::ForEach { body, .. }
        | StmtKind::Labeled { body, .. } => vec![body],
        StmtKind::Switch(switch) => {
            let bodies = switch.cases.iter().map(|case| match &case.body {
                CaseBody::Statements(stmts) => &stmts[..],
                CaseBody::Stmt(stmt) => std::slice::from_ref(&**stmt),
                CaseBody::Expr(_) => &[],
            });
            bodies.flatten().collect()
        }
        StmtKind::Try(it) => {
            let blocks = [&it.body].into_iter().chain(it.catches.iter().map(|catch| &catch.body)).chain(&it.finally);
            blocks.flat_map(|block| &block.stmts).collect()
        }
        _ => Vec::new(),
    }
}

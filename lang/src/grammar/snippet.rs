//! What is typed at an interactive prompt.

use super::expr::expression;
use super::file::import;
use super::member::method;
use super::modifiers::modifiers;
use super::prelude::*;
use super::recovery::or_skip;
use super::stmt::{class_or_locals, expression_statement, is_statement, starts_declaration, statement};
use super::switch::{Position, switch};

pub fn snippet(input: &mut Input) -> Parsed<Snippet> {
    input.state().in_snippet = true;
    let mut snippet = Snippet::default();
    while !matches!(input.kind(), Kind::End | Kind::RBrace) {
        or_skip(input, |input| item(input, &mut snippet))?;
    }
    Ok(snippet)
}

fn item(input: &mut Input, snippet: &mut Snippet) -> Parsed<()> {
    let state = input.state();
    let (start, first) = (state.at, state.kind(state.at));
    let is_other_statement = first == Kind::Yield && state.starts_yield()
        || first == Kind::Synchronized && state.kind(start + 1) == Kind::LParen
        || state.kind(start + 1) == Kind::Colon;
    let is_operand =
        first.starts_operand() || matches!(first, Kind::Plus | Kind::Minus | Kind::PlusPlus | Kind::MinusMinus);
    let kind = if first == Kind::Import {
        snippet.items.push(SnippetItem::Import(import(input)?));
        return Ok(());
    } else if !is_other_statement && (starts_declaration(state) || state.starts_method(start)) {
        let modifiers = modifiers(input)?;
        let state = input.state();
        let has_parameters = |end: usize| state.kind(end + 1) == Kind::LParen;
        if !state.starts_class(state.at)
            && (state.kind(state.at) == Kind::Lt || state.past_type(state.at).is_some_and(has_parameters))
        {
            snippet.items.push(SnippetItem::Method(Arc::new(method(input, start, modifiers)?)));
            return Ok(());
        }
        class_or_locals(input, start, modifiers)?
    } else if first == Kind::Switch {
        let switch = switch(input, Position::Expression)?;
        if !has_value(&switch) {
            StmtKind::Switch(switch)
        } else {
            return finish(input, start, Expr { span: switch.span, kind: ExprKind::Switch(switch) }, snippet);
        }
    } else if is_operand && !is_other_statement {
        let expr = expression(input)?;
        return finish(input, start, expr, snippet);
    } else {
        snippet.items.push(SnippetItem::Stmt(statement(input)?));
        return Ok(());
    };
    snippet.items.push(match kind {
        StmtKind::Class(class) => SnippetItem::Class(class),
        kind => SnippetItem::Stmt(Stmt { kind, span: input.since(start) }),
    });
    Ok(())
}

/// Takes `expr` as the result if nothing follows it, and otherwise as a statement.
fn finish(input: &mut Input, start: usize, expr: Expr, snippet: &mut Snippet) -> Parsed<()> {
    if matches!((input.kind(), input.ahead(1)), (Kind::End, _) | (Kind::Semi, Kind::End)) {
        input.eat(Kind::Semi);
        snippet.result = Some(expr);
    } else {
        let kind = expression_statement(input, expr)?;
        snippet.items.push(SnippetItem::Stmt(Stmt { kind, span: input.since(start) }));
    }
    Ok(())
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

//! `if`, loops, `try` and `synchronized`.

use super::expr::{condition, expression};
use super::prelude::*;
use super::stmt::{block, body, check_statement, statement};
use super::types::{dimensions, ty};
use super::variable::{declarators, local_head, parameter};

pub fn if_statement(input: &mut Input) -> Parsed<StmtKind> {
    let parts = group((expect(Kind::If).ignore_then(custom(condition)), custom(body), after(Kind::Else, custom(body))));
    input.parse(parts.map(|(condition, then, otherwise)| StmtKind::If { condition, then, otherwise }))
}

pub fn while_loop(input: &mut Input) -> Parsed<StmtKind> {
    let parts = expect(Kind::While).ignore_then(custom(condition)).then(custom(body));
    input.parse(parts.map(|(condition, body)| StmtKind::While { condition, body }))
}

pub fn do_loop(input: &mut Input) -> Parsed<StmtKind> {
    let test = custom(condition).delimited_by(expect(Kind::While), custom(semicolon));
    let parts = expect(Kind::Do).ignore_then(custom(body)).then(test);
    input.parse(parts.map(|(body, condition)| StmtKind::DoWhile { body, condition }))
}

pub fn synchronized(input: &mut Input) -> Parsed<StmtKind> {
    let parts = expect(Kind::Synchronized).ignore_then(custom(condition)).then(custom(block));
    input.parse(parts.map(|(lock, body)| StmtKind::Synchronized { lock, body }))
}

enum ForHeader {
    Counting { init: Vec<Stmt>, condition: Option<Expr>, update: Vec<Expr> },
    Each { variable: Box<Param>, iterable: Expr },
    Broken,
}

pub fn for_loop(input: &mut Input) -> Parsed<StmtKind> {
    let header = enclosed(Kind::LParen, custom(for_header), |_| ForHeader::Broken);
    input.parse(expect(Kind::For).ignore_then(header).then(custom(body)).map(|(header, body)| match header {
        ForHeader::Counting { init, condition, update } => StmtKind::For { init, condition, update, body },
        ForHeader::Each { variable, iterable } => StmtKind::ForEach { variable, iterable, body },
        ForHeader::Broken => StmtKind::Error,
    }))
}

fn for_header(input: &mut Input) -> Parsed<ForHeader> {
    let start = input.at();
    let init = if input.state().starts_variable() {
        let head = local_head(input)?;
        let variables = declarators(input, head)?;
        if input.kind() == Kind::Colon && matches!(variables[..], [Variable { init: None, .. }]) {
            let Variable { modifiers, ty, name, .. } = variables.into_iter().next().ok_or(Failed::default())?;
            let variable = Box::new(Param { modifiers, ty, is_varargs: false, name });
            return Ok(ForHeader::Each {
                variable,
                iterable: input.parse(expect(Kind::Colon).ignore_then(custom(expression)))?,
            });
        }
        vec![Stmt { kind: StmtKind::Locals(variables), span: input.since(start) }]
    } else if input.kind().is_name() && input.ahead(1) == Kind::Colon {
        let span = input.take();
        let report = syntax_error(span, "the loop variable needs a type").help("put its type or `var` before it");
        return Err(input.state().fail(report));
    } else {
        let exprs = input.parse(effects(Kind::Semi))?;
        exprs.into_iter().map(|expr| Stmt { span: expr.span, kind: StmtKind::Expr(expr) }).collect()
    };
    let test = unless(Kind::Semi, custom(expression)).delimited_by(expect(Kind::Semi), expect(Kind::Semi));
    let (condition, update) = input.parse(test.then(effects(Kind::RParen)))?;
    Ok(ForHeader::Counting { init, condition, update })
}

/// Expressions that are run for their effect, up to `end`.
fn effects<'a>(end: Kind) -> impl Rule<'a, Vec<Expr>> {
    let effect = custom(move |input: &mut Input| {
        let expr = expression(input)?;
        if input.kind() == end || input.kind() == Kind::Comma {
            check_statement(input, &expr);
        }
        Ok(expr)
    });
    unless(end, separated(effect, Kind::Comma)).map(Option::unwrap_or_default)
}

pub fn try_statement(input: &mut Input) -> Parsed<StmtKind> {
    let keyword = input.take();
    let has_resources = input.kind() == Kind::LParen;
    let resources = if has_resources {
        input.parse(enclosed(Kind::LParen, custom(resources), |_| Vec::new()))?
    } else {
        Vec::new()
    };
    let (body, catches, finally) =
        input.parse(group((custom(block), custom(catches), after(Kind::Finally, custom(block)))))?;
    let state = input.state();
    if !has_resources && catches.is_empty() && finally.is_none() && !state.has_reported_brace {
        state.ran_out |= state.kind(state.at) == Kind::End;
        let report = syntax_error(keyword, "this `try` has no `catch`, `finally` or resources");
        state.report(report.label(body.span.last_byte(), "expected `catch` or `finally` after this"));
    }
    Ok(StmtKind::Try(Box::new(Try { resources, body, catches, finally })))
}

fn resources(input: &mut Input) -> Parsed<Vec<Resource>> {
    let mut resources = vec![resource(input)?];
    while input.eat(Kind::Semi) && input.kind() != Kind::RParen {
        resources.push(resource(input)?);
    }
    Ok(resources)
}

fn resource(input: &mut Input) -> Parsed<Resource> {
    if input.state().starts_variable() {
        let head = local_head(input)?;
        let name = name(input)?;
        let ty = dimensions(input, head.ty)?;
        let init = Some(input.parse(expect(Kind::Eq).ignore_then(custom(expression)))?);
        return Ok(Resource::Declared(Box::new(Variable { modifiers: head.modifiers, ty, name, init })));
    }
    let expr = expression(input)?;
    if !matches!(expr.kind, ExprKind::Name(_) | ExprKind::Field { .. } | ExprKind::This(_) | ExprKind::Error) {
        let report = not_allowed(expr.span, "a resource must be a declaration or a variable");
        input.report(report.help("give it a name: `var resource = ...`"));
    }
    Ok(Resource::Existing(expr))
}

fn catches(input: &mut Input) -> Parsed<Vec<Catch>> {
    let caught = enclosed(Kind::LParen, custom(|input: &mut Input| parameter(input, ty)), |span| Param {
        modifiers: Modifiers::default(),
        ty: Type { kind: TypeKind::Null, span },
        is_varargs: false,
        name: Ident { name: Name::default(), span },
    });
    let mut catches = Vec::new();
    while let Some((param, body)) = input.parse(after(Kind::Catch, caught.then(custom(block))))? {
        if param.is_varargs {
            input.report(not_allowed(param.ty.span, "a `catch` parameter cannot take `...`"));
        }
        catches.push(Catch { param, body });
    }
    Ok(catches)
}

/// An `else`, `catch` or `finally` that continues no statement.
#[cold]
pub fn orphan(input: &mut Input) -> Parsed<StmtKind> {
    let state = input.state();
    let keyword = state.kind(state.at);
    let (owner, help) = match keyword {
        Kind::Else => {
            ("if", "look for a `;` straight after the `if (...)`, or for several statements that need braces")
        }
        _ => ("try", "it must come straight after the `}` of a `try` or `catch` block"),
    };
    let message = format!("this `{}` belongs to no `{owner}`", keyword.spelling());
    state.fail_at_brace(syntax_error(state.span(state.at), message).help(help));
    if keyword == Kind::Catch {
        input.parse(custom(catches).then(after(Kind::Finally, custom(block))))?;
    } else {
        input.parse(expect(keyword).then(custom(statement)))?;
    }
    Ok(StmtKind::Error)
}

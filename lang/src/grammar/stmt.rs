//! Blocks, and the statements that hold no other statement.

use super::class::class;
use super::control;
use super::expr::{arguments, expression};
use super::member::method;
use super::modifiers::modifiers;
use super::prelude::*;
use super::recovery::{close_brace, or_skip};
use super::switch::{Position, switch};
use super::types::{explicit_type_arguments, local_type};
use super::variable::{Head, declarators};

pub fn block(input: &mut Input) -> Parsed<Block> {
    let start = input.at();
    input.require(Kind::LBrace)?;
    let mut stmts = statements(input)?;
    while matches!(input.kind(), Kind::Case | Kind::Default) {
        stray_label(input);
        stmts.extend(statements(input)?);
    }
    close_brace(input, start);
    Ok(Block { stmts, span: input.since(start) })
}

/// Statements up to a closing brace or a switch label.
pub fn statements(input: &mut Input) -> Parsed<Vec<Stmt>> {
    let mut stmts = Vec::new();
    while !matches!(input.kind(), Kind::RBrace | Kind::End | Kind::Case | Kind::Default) && !left_open(input.state()) {
        stmts.push(statement(input)?);
    }
    Ok(stmts)
}

/// Whether a member comes next in a file that lacks a `}`, which is then taken to belong here.
#[inline]
fn left_open(state: &State) -> bool {
    if !state.lacks_brace || state.in_snippet {
        return false;
    }
    let at = state.past_annotations(state.at);
    matches!(state.kind(at), Kind::Public | Kind::Protected | Kind::Private | Kind::Static) || state.starts_method(at)
}

#[cold]
fn stray_label(input: &mut Input) {
    let state = input.state();
    let report =
        syntax_error(state.span(state.at), format!("this {} is not directly inside a `switch`", state.found()));
    state.fail_at_brace(report.help("check the braces before it"));
    input.take();
    while !matches!(input.kind(), Kind::Semi | Kind::LBrace | Kind::RBrace | Kind::End) {
        if input.eat(Kind::Colon) || input.eat(Kind::Arrow) {
            break;
        }
        input.take();
    }
}

/// A statement or local declaration. Recovers from errors within it.
pub fn statement(input: &mut Input) -> Parsed<Stmt> {
    let start = input.at();
    let kind = or_skip(input, |input| nested(input, statement_kind))?.unwrap_or(StmtKind::Error);
    Ok(Stmt { kind, span: input.since(start) })
}

/// The body of an `if`, a loop or a label, where a declaration would have no scope.
pub fn body(input: &mut Input) -> Parsed<Box<Stmt>> {
    let stmt = Box::new(statement(input)?);
    let declared = match &stmt.kind {
        StmtKind::Locals(variables) => variables.first().map(|first| first.name.span),
        StmtKind::Class(class) => Some(class.name.span),
        _ => None,
    };
    if let Some(span) = declared {
        let report = not_allowed(span, "a declaration cannot be the whole body of an `if`, a loop or a label");
        input.report(report.here("nothing could use this").help("put braces around it and the statements that use it"));
    }
    Ok(stmt)
}

fn statement_kind(input: &mut Input) -> Parsed<StmtKind> {
    let at = input.at();
    match input.kind() {
        Kind::LBrace => block(input).map(StmtKind::Block),
        Kind::Semi => semicolon(input).map(|()| StmtKind::Empty),
        Kind::If => control::if_statement(input),
        Kind::While => control::while_loop(input),
        Kind::Do => control::do_loop(input),
        Kind::For => control::for_loop(input),
        Kind::Try => control::try_statement(input),
        Kind::Synchronized if input.ahead(1) == Kind::LParen => control::synchronized(input),
        Kind::Switch => switch(input, Position::Statement).map(StmtKind::Switch),
        Kind::Return => simple(input, custom(return_value).map(StmtKind::Return)),
        Kind::Throw => simple(input, custom(expression).map(StmtKind::Throw)),
        Kind::Yield if input.state().starts_yield() => simple(input, custom(expression).map(StmtKind::Yield)),
        Kind::Break => simple(input, custom(jump_label).map(StmtKind::Break)),
        Kind::Continue => simple(input, custom(jump_label).map(StmtKind::Continue)),
        Kind::Assert => {
            let parts = custom(expression).then(after(Kind::Colon, custom(expression)));
            simple(input, parts.map(|(condition, message)| StmtKind::Assert { condition, message }))
        }
        Kind::Else | Kind::Catch | Kind::Finally => control::orphan(input),
        Kind::Import | Kind::Package => {
            let state = input.state();
            Err(state.fail(state.unexpected("a statement").help("move it to the top of the file")))
        }
        Kind::RBrace
        | Kind::RParen
        | Kind::RBracket
        | Kind::End
        | Kind::Case
        | Kind::Default
        | Kind::Goto
        | Kind::Const => Err(input.state().expected("a statement")),
        first if first.is_name() && input.ahead(1) == Kind::Colon => {
            let labeled = custom(name).then_ignore(expect(Kind::Colon)).then(custom(body));
            input.parse(labeled.map(|(label, body)| StmtKind::Labeled { label, body }))
        }
        Kind::This | Kind::Super | Kind::Lt if input.state().starts_constructor_call(at) => {
            constructor_call(input, None)
        }
        _ if starts_declaration(input.state()) => declaration(input),
        _ => expression(input).and_then(|expr| expression_statement(input, expr)),
    }
}

/// A keyword, `rest`, and a semicolon.
#[inline]
fn simple<'a>(input: &mut Input<'a, '_>, rest: impl Rule<'a, StmtKind>) -> Parsed<StmtKind> {
    input.take();
    input.parse(rest.then_ignore(custom(semicolon)))
}

fn return_value(input: &mut Input) -> Parsed<Option<Expr>> {
    if matches!(input.kind(), Kind::Semi | Kind::End) { Ok(None) } else { expression(input).map(Some) }
}

fn jump_label(input: &mut Input) -> Parsed<Option<Ident>> {
    // A name that goes on is the next statement, after a forgotten semicolon.
    let is_label = input.kind().is_name() && matches!(input.ahead(1), Kind::Semi | Kind::RBrace | Kind::End);
    if is_label { name(input).map(Some) } else { Ok(None) }
}

pub fn starts_declaration(state: &State) -> bool {
    let at = state.at;
    state.modifier(at).is_some()
        || state.starts_class(at)
        || state.starts_variable()
        || state.kind(at) == Kind::Void && state.kind(at + 1).is_name()
        || state.kind(at) == Kind::Lt && state.starts_method(at)
}

fn declaration(input: &mut Input) -> Parsed<StmtKind> {
    let start = input.at();
    let modifiers = modifiers(input)?;
    let at = input.at();
    if input.state().starts_method(at) && !input.state().starts_class(at) {
        let method = method(input, start, modifiers)?;
        let report = not_allowed(method.name.span, "a method cannot be declared inside another method");
        input.report(report.help("move it out into the class, or use a lambda"));
        return Ok(StmtKind::Error);
    }
    class_or_locals(input, start, modifiers)
}

/// What follows the modifiers of a local declaration that starts at `start`.
pub fn class_or_locals(input: &mut Input, start: usize, modifiers: Modifiers) -> Parsed<StmtKind> {
    let at = input.at();
    if input.state().starts_class(at) {
        return class(input, start, modifiers).map(StmtKind::Class);
    }
    let head = Head { start, modifiers, ty: local_type(input)? };
    let variables = declarators(input, head)?;
    semicolon(input).map(|()| StmtKind::Locals(variables))
}

/// Ends the statement that starts with `expr`.
pub fn expression_statement(input: &mut Input, expr: Expr) -> Parsed<StmtKind> {
    if input.eat(Kind::Dot) {
        return constructor_call(input, Some(expr));
    }
    if let Some(op_span) = unclosed_angle(&expr, input.kind()) {
        let state = input.state();
        let report = syntax_error(op_span, "these type arguments are malformed or never closed");
        return Err(state.fail(report.here("expected types and a matching `>` after this")));
    }
    if input.kind() == Kind::Semi {
        check_statement(input, &expr);
    }
    semicolon(input).map(|()| StmtKind::Expr(expr))
}

/// The first `<` of a declaration such as `List<List<T> x = y`, which was read as comparisons up to `next`.
fn unclosed_angle(expr: &Expr, next: Kind) -> Option<Span> {
    let mut comparison = match &expr.kind {
        ExprKind::Assign { target, .. } => target,
        _ if next == Kind::Semi => return None,
        _ => expr,
    };
    let mut first = None;
    while let ExprKind::Binary { op, op_span, left, .. } = &comparison.kind {
        (first, comparison) = ((*op == BinaryOp::Lt).then_some(*op_span), left);
    }
    first
}

/// Whether `expr` may stand alone (JLS §14.8).
pub fn is_statement(expr: &Expr) -> bool {
    use ExprKind::*;
    matches!(expr.kind, Assign { .. } | Step { .. } | Call(_) | New(_) | Error)
}

pub fn check_statement(input: &mut Input, expr: &Expr) {
    if is_statement(expr) {
        return;
    }
    let (span, help) = match &expr.kind {
        ExprKind::Binary { op: BinaryOp::Eq, op_span, .. } => (*op_span, "to assign, write a single `=`"),
        ExprKind::Binary { op_span, .. } => (*op_span, "assign the value to a variable, or return it"),
        ExprKind::Name(name) | ExprKind::Field { name, .. } => (name.span, "to call a method, add `()`"),
        ExprKind::Conditional { .. } => (expr.span, "use an `if` statement"),
        ExprKind::Parenthesized(inner) if is_statement(inner) => (expr.span, "remove the parentheses"),
        _ => (expr.span, "assign the value to a variable, or return it"),
    };
    input.state().fail_in_line(
        Diagnostic::new(Code::NotAStatement, span, "this expression is not a statement")
            .here("its value is never used")
            .note("only an assignment, `++`, `--`, a call or `new` can stand alone")
            .help(help),
    );
}

fn constructor_call(input: &mut Input, outer: Option<Expr>) -> Parsed<StmtKind> {
    let type_args = explicit_type_arguments(input)?;
    let is_super = outer.is_some() || input.kind() == Kind::Super;
    let keyword = expect(if is_super { Kind::Super } else { Kind::This });
    let args = input.parse(custom(arguments).delimited_by(keyword, custom(semicolon)))?;
    Ok(StmtKind::ConstructorCall(Box::new(ConstructorCall { is_super, outer, type_args, args })))
}

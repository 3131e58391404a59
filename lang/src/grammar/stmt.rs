//! Blocks, and the statements that hold no other statement.

use super::control::{compound_statement, orphan};
use super::local::{Local, local};
use super::prelude::*;
use super::types::explicit_type_arguments;

pub fn block(statements: &Rule<Vec<Stmt>>) -> Rule<Block> {
    let is_label = |state: &State, at| matches!(state.kind(at), Kind::Case | Kind::Default);
    let in_label = when(|state, at| {
        !matches!(state.kind(at), Kind::Colon | Kind::Arrow | Kind::Semi | Kind::LBrace | Kind::RBrace | Kind::End)
    });
    let label_end = just(Kind::Colon).or(just(Kind::Arrow)).or_not();
    let stray_label = group((when(is_label), complain(stray_label), in_label.then(any()).repeated(), label_end));
    let stmts = statements.clone().foldl(stray_label.ignore_then(statements.clone()).repeated(), |mut stmts, more| {
        stmts.extend(more);
        stmts
    });
    inside(just(Kind::LBrace), stmts.then_ignore(closing_brace()))
        .map_with(|stmts, read| Block { stmts, span: read.place() })
        .boxed()
}

pub fn statements(statement: &Rule<Stmt>) -> Rule<Vec<Stmt>> {
    let goes_on = |state: &State, at| {
        !matches!(state.kind(at), Kind::RBrace | Kind::End | Kind::Case | Kind::Default) && !is_left_open(state, at)
    };
    when(goes_on).ignore_then(statement.clone()).repeated().collect_vec().boxed()
}

pub fn statement(terms: &Terms, blocks: &Blocks) -> Rule<Stmt> {
    let declaration = when(|state, at| state.kind(at) != Kind::Default && state.starts_declaration(at))
        .ignore_then(local(terms, blocks, |state, at| state.starts_method(at)))
        .map_with(declared);
    let expression = terms.expression.clone().checked(check_expression_statement).then(statement_end(terms));
    choice((
        simple_statement(terms),
        compound_statement(terms, blocks),
        declaration,
        when(State::starts_constructor_call).ignore_then(constructor_call(terms)).map(StmtKind::ConstructorCall),
        orphan(terms, blocks),
        expression.map(|(expr, call)| expression_statement(expr, call)),
    ))
    .labelled(Expected::Statement)
    .nested()
    .or_skip()
    .map_with(|kind, read| Stmt { kind: kind.unwrap_or(StmtKind::Error), span: read.place() })
    .boxed()
}

fn simple_statement(terms: &Terms) -> Rule<StmtKind> {
    let expression = || terms.expression.clone();
    let value = when(|state, at| state.kind(at) != Kind::End).ignore_then(expression().unless(Kind::Semi));
    // A name that goes on is the next statement, after a forgotten semicolon.
    let label =
        when(|state, at| matches!(state.kind(at + 1), Kind::Semi | Kind::RBrace | Kind::End)).ignore_then(word());
    let assertion = expression().then(just(Kind::Colon).ignore_then(expression()).or_not());
    choice((
        just(Kind::Return).ignore_then(value.or_not()).map(StmtKind::Return),
        just(Kind::Throw).ignore_then(expression()).map(StmtKind::Throw),
        just(Kind::Break).ignore_then(label.or_not()).map(StmtKind::Break),
        just(Kind::Continue).ignore_then(label.or_not()).map(StmtKind::Continue),
        when(State::starts_yield).then(just(Kind::Yield)).ignore_then(expression()).map(StmtKind::Yield),
        just(Kind::Assert).ignore_then(assertion).map(|(condition, message)| StmtKind::Assert { condition, message }),
        before(Kind::Semi).map(|()| StmtKind::Empty),
    ))
    .then_ignore(semicolon())
    .boxed()
}

/// `this(...);` or `super(...);`, perhaps after type arguments.
fn constructor_call(terms: &Terms) -> Rule<Box<ConstructorCall>> {
    call_of(select! { Kind::This => false, Kind::Super => true }.boxed(), terms)
}

/// What follows the expression that starts a statement: a semicolon, or the rest of `outer.super(...);`.
pub fn statement_end(terms: &Terms) -> Rule<Option<Box<ConstructorCall>>> {
    let super_call = just(Kind::Dot).ignore_then(call_of(just(Kind::Super).to(true).boxed(), terms));
    super_call.map(Some).or(semicolon().map(|()| None)).boxed()
}

fn call_of(is_super: Rule<bool>, terms: &Terms) -> Rule<Box<ConstructorCall>> {
    let type_args = explicit_type_arguments(terms).or_not().map(Option::unwrap_or_default);
    group((type_args, is_super, terms.arguments.clone()))
        .then_ignore(semicolon())
        .map(|(type_args, is_super, args)| Box::new(ConstructorCall { is_super, outer: None, type_args, args }))
        .boxed()
}

pub fn expression_statement(expr: Expr, call: Option<Box<ConstructorCall>>) -> StmtKind {
    let Some(mut call) = call else { return StmtKind::Expr(expr) };
    call.outer = Some(expr);
    StmtKind::ConstructorCall(call)
}

fn declared(local: Local, read: &mut Match) -> StmtKind {
    match local {
        Local::Variables(variables) => StmtKind::Locals(variables),
        Local::Class(class) => StmtKind::Class(class),
        Local::Method(method) => {
            let report = not_allowed(method.name.span, "a method cannot be declared inside another method");
            read.report(report.help("move it out into the class, or use a lambda"));
            StmtKind::Error
        }
    }
}

/// Whether a member starts at `at` in a file that lacks a `}`, which is then taken to belong here.
#[inline]
fn is_left_open(state: &State, at: usize) -> bool {
    if !state.lacks_brace || state.in_snippet {
        return false;
    }
    let at = state.past_annotations(at);
    matches!(state.kind(at), Kind::Public | Kind::Protected | Kind::Private | Kind::Static) || state.starts_method(at)
}

fn stray_label(state: &State, at: usize) -> Diagnostic {
    syntax_error(state.span(at), format!("this {} is not directly inside a `switch`", state.found(at)))
        .help("check the braces before it")
}

pub fn check_expression_statement(expr: &Expr, read: &mut Match) {
    let next = read.next();
    if let Some(op_span) = unclosed_angle(expr, next).filter(|_| next != Kind::Dot) {
        let report = syntax_error(op_span, "these type arguments are malformed or never closed");
        read.abandon(|_, _| report.here("expected types and a matching `>` after this"));
    } else if next == Kind::Semi {
        check_statement(expr, read);
    }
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

/// Whether `expr` may stand alone (JLS §14.8), or is unfinished.
pub fn is_statement(expr: &Expr) -> bool {
    use ExprKind::*;
    matches!(expr.kind, Assign { .. } | Step { .. } | Call(_) | New(_) | Error)
        || matches!(&expr.kind, Field { name, .. } if name.is_missing())
}

pub fn check_statement(expr: &Expr, read: &mut Match) {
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
    let end = read.end();
    read.state().fail_in_line(
        end,
        Diagnostic::new(Code::NotAStatement, span, "this expression is not a statement")
            .here("its value is never used")
            .note("only an assignment, `++`, `--`, a call or `new` can stand alone")
            .help(help),
    );
}

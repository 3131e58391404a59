//! Words the faults of reachability.

use super::can_complete;
use crate::Declarations;
use crate::calculus::TypeId;
use crate::flow::code::truth;
use crate::symbols::MethodId;
use crate::tree::{Stmt, StmtKind};
use jl5_lang::{Code, Diagnostic, Span};

/// Why control does not go on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Stop {
    Jump(Span),
    EndlessLoop(Span),
    FalseCondition(Span),
    AllBranches(Span),
}

/// The first character of a statement, for labels that should not cover all its lines.
pub(super) fn keyword(span: Span) -> Span {
    Span { end: span.end.min(span.start + 1), ..span }
}

/// A last statement that looks as if it always returned.
pub(super) struct Hint(Span, &'static str);

impl Hint {
    pub fn of(last: &Stmt) -> Option<Hint> {
        match &last.kind {
            StmtKind::If { condition, otherwise: None, .. } => {
                Some(Hint(condition.span, "this may be false, and there is no `else`"))
            }
            StmtKind::If { then, otherwise: Some(otherwise), .. } => {
                Hint::of(if can_complete(then) { then } else { otherwise })
            }
            StmtKind::Block(stmts) => Hint::of(stmts.last()?),
            StmtKind::Loop(it) => {
                let condition = it.condition.as_ref().filter(|condition| truth(condition).is_none())?;
                Some(Hint(condition.span, "the loop ends when this is false"))
            }
            StmtKind::ForEach(it) => Some(Hint(it.iterable.span, "the loop ends when this has no more elements")),
            StmtKind::Switch(it) if !it.is_exhaustive => {
                Some(Hint(it.selector.span, "without a `default`, this may match no case"))
            }
            _ => None,
        }
    }
}

pub(super) enum Fault {
    Unreachable {
        stmt: Span,
        stop: Stop,
    },
    MissingReturn {
        method: MethodId,
        body: Span,
        last: Option<Hint>,
    },
    LambdaWithoutResult {
        lambda: Span,
        result: TypeId,
    },
    MissingYield {
        case: Span,
        end: Span,
    },
    EndlessInitializer(Span),
    /// The code of `case`, which declares variables, can be reached through `other`.
    SharedBindings {
        case: Span,
        other: Span,
    },
}

impl Fault {
    pub fn describe(self, decls: &mut Declarations) -> Diagnostic {
        match self {
            Fault::Unreachable { stmt, stop } => unreachable(stmt, stop),
            Fault::MissingReturn { method, body, last } => missing_return(decls, method, body, last),
            Fault::LambdaWithoutResult { lambda, result } => lambda_without_result(&decls.spell(result), lambda),
            Fault::MissingYield { case, end } => missing_yield(case, end),
            Fault::SharedBindings { case, other } => shared_bindings(case, other),
            Fault::EndlessInitializer(block) => endless_initializer(block),
        }
    }
}

fn unreachable(stmt: Span, stop: Stop) -> Diagnostic {
    let (cause, why, help) = match stop {
        Stop::Jump(span) => {
            (span, "control always leaves here", "remove it, or move it before the statement that leaves")
        }
        Stop::EndlessLoop(span) => (span, "this loop never ends", "remove it, or give the loop a `break`"),
        Stop::FalseCondition(span) => (span, "this is always false", "remove the loop, or switch it off with an `if`"),
        Stop::AllBranches(span) => {
            (span, "every path through this statement leaves", "remove it, or move it further up")
        }
    };
    Diagnostic::new(Code::Unreachable, stmt, "this statement can never run")
        .here("no path leads here")
        .label(cause, why)
        .help(help)
}

fn missing_return(decls: &mut Declarations, method: MethodId, body: Span, last: Option<Hint>) -> Diagnostic {
    let result = decls.signature(method).result;
    let (result, method) = (decls.spell(result), decls.method(method));
    let diagnostic = Diagnostic::new(
        Code::MissingResult,
        body.last_byte(),
        format!("`{}` can end without returning a value", method.name),
    )
    .here("control can reach this point")
    .label(method.span, format!("declared to return `{result}`"))
    .help("end every path with a `return` or a `throw`");
    match last {
        Some(Hint(span, why)) => diagnostic.label(span, why),
        None => diagnostic,
    }
}

fn lambda_without_result(result: &str, lambda: Span) -> Diagnostic {
    Diagnostic::new(Code::MissingResult, keyword(lambda), "this lambda can end without returning a value")
        .here(format!("it has to return `{result}`"))
        .label(lambda.last_byte(), "control can reach this point")
        .help("end every path with a `return` or a `throw`")
}

fn missing_yield(case: Span, end: Span) -> Diagnostic {
    Diagnostic::new(Code::MissingResult, end, "a case of this switch expression can end without a value")
        .here("control can reach this point")
        .label(case, "in this case")
        .help("end every path with a `yield` or a `throw`")
}

fn endless_initializer(block: Span) -> Diagnostic {
    Diagnostic::new(Code::Unreachable, keyword(block), "this initialiser can never finish")
        .here("it starts here")
        .label(block.last_byte(), "no path reaches its end")
        .help("throw only under a condition")
}

fn shared_bindings(case: Span, other: Span) -> Diagnostic {
    Diagnostic::new(Code::BadSwitch, case, "the code of this case can be reached without a value for its variables")
        .here("only a match of this pattern gives them one")
        .label(other, "this case leads to the same code")
        .help("end the first of the two with `break`, or write `_` for the variables")
}

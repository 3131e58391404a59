//! Statements.

use super::{Class, Expr, ExprKind, Ident, Literal, Param, Pattern, Type, Variable};
use crate::Span;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Block {
    pub stmts: Vec<Stmt>,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StmtKind {
    Empty,
    Block(Block),
    Locals(Vec<Variable>),
    Class(Arc<Class>),
    /// The parser refuses expressions that are not statements.
    Expr(Expr),
    /// Parsed wherever a statement may stand.
    ConstructorCall(Box<ConstructorCall>),
    If {
        condition: Expr,
        then: Box<Stmt>,
        otherwise: Option<Box<Stmt>>,
    },
    While {
        condition: Expr,
        body: Box<Stmt>,
    },
    DoWhile {
        body: Box<Stmt>,
        condition: Expr,
    },
    For {
        init: Vec<Stmt>,
        condition: Option<Expr>,
        update: Vec<Expr>,
        body: Box<Stmt>,
    },
    ForEach {
        variable: Box<Param>,
        iterable: Expr,
        body: Box<Stmt>,
    },
    Labeled {
        label: Ident,
        body: Box<Stmt>,
    },
    Switch(Box<Switch>),
    Break(Option<Ident>),
    Continue(Option<Ident>),
    Yield(Expr),
    Return(Option<Expr>),
    Throw(Expr),
    Try(Box<Try>),
    Synchronized {
        lock: Expr,
        body: Block,
    },
    Assert {
        condition: Expr,
        message: Option<Expr>,
    },
    /// Stands for text that had a syntax error.
    Error,
}

/// `this(...)`, `super(...)` or `outer.super(...)`.
#[derive(Clone, Debug)]
pub struct ConstructorCall {
    pub is_super: bool,
    pub outer: Option<Expr>,
    pub type_args: Vec<Type>,
    pub args: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct Switch {
    pub selector: Expr,
    pub cases: Vec<Case>,
    pub span: Span,
}

/// One `case a, b` or `default`, and what follows it.
#[derive(Clone, Debug)]
pub struct Case {
    /// In any mix; which may stand together is for the checker to say.
    pub labels: Vec<Label>,
    pub guard: Option<Expr>,
    pub body: CaseBody,
    /// From the keyword to the end of the labels or the guard.
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum Label {
    /// A constant or `null`.
    Value(Expr),
    Pattern(Pattern),
    Default(Span),
}

impl Label {
    pub fn span(&self) -> Span {
        match self {
            Label::Value(Expr { span, .. }) | Label::Pattern(Pattern { span, .. }) | Label::Default(span) => *span,
        }
    }

    pub fn is_null(&self) -> bool {
        matches!(self, Label::Value(Expr { kind: ExprKind::Literal(Literal::Null), .. }))
    }
}

impl Case {
    pub fn is_default(&self) -> bool {
        self.labels.iter().any(|label| matches!(label, Label::Default(_)))
    }

    pub fn is_arrow(&self) -> bool {
        !matches!(self.body, CaseBody::Statements(_))
    }
}

impl Switch {
    /// Whether it has a pattern or `null` as a label, and so has to cover every value even as a statement.
    pub fn has_patterns(&self) -> bool {
        let mut labels = self.cases.iter().flat_map(|case| &case.labels);
        labels.any(|label| label.is_null() || matches!(label, Label::Pattern(_)))
    }
}

#[derive(Clone, Debug)]
pub enum CaseBody {
    /// After a colon; may be empty.
    Statements(Vec<Stmt>),
    /// After an arrow; any expression, also in a switch statement.
    Expr(Expr),
    /// After an arrow: a block or a `throw`.
    Stmt(Box<Stmt>),
}

#[derive(Clone, Debug)]
pub struct Try {
    pub resources: Vec<Resource>,
    pub body: Block,
    pub catches: Vec<Catch>,
    pub finally: Option<Block>,
}

#[derive(Clone, Debug)]
pub enum Resource {
    Declared(Box<Variable>),
    Existing(Expr),
}

#[derive(Clone, Debug)]
pub struct Catch {
    /// Its type is a union in a multi-catch.
    pub param: Param,
    pub body: Block,
}

impl Block {
    /// The first `this(…)` or `super(…)` that stands directly in the block, and its index.
    pub fn constructor_call(&self) -> Option<(usize, &ConstructorCall)> {
        self.stmts.iter().enumerate().find_map(|(index, stmt)| match &stmt.kind {
            StmtKind::ConstructorCall(call) => Some((index, &**call)),
            _ => None,
        })
    }
}

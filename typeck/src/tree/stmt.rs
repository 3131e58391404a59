//! Typed statements and bodies.

use super::{Constant, Expr, Invocation};
use crate::calculus::{ClassId, TypeId};
use crate::symbols::{FieldId, LocalId};
use jl5_lang::Span;

/// Names a statement, or a switch expression, that a jump can leave or repeat.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct JumpId(pub u32);

/// The code of a method or constructor. Every constructor but `Object`'s has one `ConstructorCall` in `stmts`.
#[derive(Clone, Debug)]
pub struct Body {
    pub params: Vec<LocalId>,
    pub stmts: Vec<Stmt>,
    /// From brace to brace; for an implicit member, the name of its class.
    pub span: Span,
    pub has_errors: bool,
}

impl Body {
    /// The index of a constructor's `this(…)` or `super(…)`.
    pub fn constructor_call(&self) -> Option<usize> {
        self.stmts.iter().position(|stmt| matches!(stmt.kind, StmtKind::ConstructorCall { .. }))
    }
}

/// A class's enum constants, field initialisers and initialiser blocks, in source order. A field's
/// initialiser is an `InitField` and a block a `Block`. Constant fields are included.
#[derive(Clone, Debug, Default)]
pub struct Initializers {
    pub statics: Vec<Stmt>,
    /// Run by each constructor that calls `super`, right after that call.
    pub instance: Vec<Stmt>,
    pub has_errors: bool,
}

#[derive(Clone, Debug)]
pub struct Stmt {
    pub kind: StmtKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum StmtKind {
    /// Also the empty statement.
    Block(Vec<Stmt>),
    Local {
        local: LocalId,
        init: Option<Expr>,
    },
    /// Declares a local class.
    Class(ClassId),
    Expr(Expr),
    /// A field's initialiser, or the store that a record's constructor makes implicitly.
    InitField {
        field: FieldId,
        value: Expr,
    },
    /// `outer` is present exactly if this calls `super` and the superclass is an inner member class.
    ConstructorCall {
        is_super: bool,
        outer: Option<Expr>,
        invocation: Box<Invocation>,
    },
    If {
        condition: Expr,
        then: Box<Stmt>,
        otherwise: Option<Box<Stmt>>,
    },
    Loop(Box<Loop>),
    ForEach(Box<ForEach>),
    Labeled {
        id: JumpId,
        body: Box<Stmt>,
    },
    Switch(Box<Switch>),
    Break(JumpId),
    /// Names the loop itself, even if a label was written.
    Continue(JumpId),
    Yield {
        target: JumpId,
        value: Expr,
    },
    Return(Option<Expr>),
    Throw(Expr),
    Try(Box<Try>),
    Synchronized {
        lock: Expr,
        body: Box<Stmt>,
    },
    /// Always checked, but run only if assertions are enabled.
    Assert {
        condition: Expr,
        message: Option<Expr>,
    },
}

/// `while`, `do` or `for`.
#[derive(Clone, Debug)]
pub struct Loop {
    pub id: JumpId,
    pub init: Vec<Stmt>,
    pub condition: Option<Expr>,
    /// False for `do`.
    pub tests_first: bool,
    pub update: Vec<Expr>,
    pub body: Stmt,
}

#[derive(Clone, Debug)]
pub struct ForEach {
    pub id: JumpId,
    pub local: LocalId,
    /// An `Iterable`, or has an array type.
    pub iterable: Expr,
    /// The variable's value, in which `ExprKind::Operand` is the next element.
    pub element: Expr,
    pub body: Stmt,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum SelectorKind {
    /// The selector was converted to `int`, and so were the labels.
    Int,
    String,
    Enum(ClassId),
    /// Any reference. `null` goes to its label, or throws; other values take the first case that fits.
    Patterns,
}

/// A switch statement or expression. An expression is left only by `Yield`.
#[derive(Clone, Debug)]
pub struct Switch {
    pub id: JumpId,
    pub selector: Expr,
    pub kind: SelectorKind,
    pub cases: Vec<Case>,
    /// Control never passes it by: it has a default, or is of a form that has to cover every value. Such a form
    /// throws `MatchException` if a null component keeps all its patterns from matching.
    pub is_exhaustive: bool,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub struct Case {
    pub labels: Vec<CaseLabel>,
    pub guard: Option<Expr>,
    /// Its labels or guard declare variables, so nothing may fall into it.
    pub has_bindings: bool,
    pub is_default: bool,
    /// Written with an arrow: control leaves the switch at the end of the body.
    pub is_arrow: bool,
    pub body: Vec<Stmt>,
    pub span: Span,
}

impl Case {
    /// The code that chooses this case, in the order in which it runs.
    pub fn conditions(&self) -> impl Iterator<Item = &Expr> {
        let tests =
            self.labels.iter().filter_map(|label| if let CaseLabel::Test(test) = label { Some(test) } else { None });
        tests.chain(&self.guard)
    }
}

#[derive(Clone, Debug)]
pub enum CaseLabel {
    Constant(Constant),
    /// An enum constant, by ordinal.
    Enum(u32),
    Null,
    /// A condition, in which `ExprKind::Operand` is the selector. Among patterns, only strings stay constants.
    Test(Expr),
}

#[derive(Clone, Debug)]
pub struct Try {
    pub resources: Vec<Resource>,
    pub body: Stmt,
    pub catches: Vec<Catch>,
    pub finally: Option<Stmt>,
}

#[derive(Clone, Debug)]
pub struct Resource {
    /// The declared variable, or a hidden one if an existing variable was named.
    pub local: LocalId,
    pub init: Expr,
    /// The call of `close` on `local`.
    pub close: Expr,
}

#[derive(Clone, Debug)]
pub struct Catch {
    /// Each alternative, with the place where it is written.
    pub types: Vec<(TypeId, Span)>,
    pub local: LocalId,
    pub body: Stmt,
    pub span: Span,
}

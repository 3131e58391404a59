//! Expressions.

use super::{Block, Class, Ident, Param, Pattern, Switch, Type};
use crate::Span;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Literal(Literal),
    Name(Ident),
    /// `this` or `Outer.this`.
    This(Option<Box<Type>>),
    /// `super` or `Outer.super`; only as the target of a field access, call or method reference.
    Super(Option<Box<Type>>),
    /// A type that cannot be read as a name (`int[]`, `List<String>`); only before `::`.
    Type(Box<Type>),
    ClassLiteral(Box<Type>),
    Parenthesized(Box<Expr>),
    /// Also each dot of a qualified name. The name [may be missing](Ident::is_missing).
    Field {
        target: Box<Expr>,
        name: Ident,
    },
    Index {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    Call(Box<Call>),
    New(Box<New>),
    /// `ty` is the whole array type. Either `lengths` is not empty or `init` is an [`ExprKind::ArrayInit`].
    NewArray {
        ty: Box<Type>,
        lengths: Vec<Expr>,
        init: Option<Box<Expr>>,
    },
    /// `{a, b}`.
    ArrayInit(Vec<Expr>),
    Unary {
        op: UnaryOp,
        operand: Box<Expr>,
    },
    /// `++` (with [`BinaryOp::Add`]) or `--`.
    Step {
        op: BinaryOp,
        is_prefix: bool,
        target: Box<Expr>,
    },
    Binary {
        op: BinaryOp,
        op_span: Span,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// `=`, or with `op` a compound assignment.
    Assign {
        op: Option<BinaryOp>,
        target: Box<Expr>,
        value: Box<Expr>,
    },
    Conditional {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    Cast {
        ty: Box<Type>,
        operand: Box<Expr>,
    },
    InstanceOf(Box<InstanceOf>),
    Switch(Box<Switch>),
    Lambda(Arc<Lambda>),
    MethodRef(Box<MethodRef>),
    /// Stands for text that had a syntax error.
    Error,
}

/// A literal's value. `-2147483648` and `-9223372036854775808L` are a negation of the minimum.
#[derive(Clone, Debug, PartialEq)]
pub enum Literal {
    Null,
    Boolean(bool),
    Char(u16),
    Int(i32),
    Long(i64),
    Float(f32),
    Double(f64),
    /// UTF-16, since an escape may give a lone surrogate. Also a text block.
    String(Arc<[u16]>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum UnaryOp {
    Plus,
    Minus,
    Not,
    Complement,
}

impl UnaryOp {
    pub fn symbol(self) -> &'static str {
        ["+", "-", "!", "~"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BinaryOp {
    Add,
    Sub,
    Mul,
    Div,
    Rem,
    Shl,
    Shr,
    UShr,
    Lt,
    Le,
    Gt,
    Ge,
    Eq,
    Ne,
    BitAnd,
    BitXor,
    BitOr,
    And,
    Or,
}

impl BinaryOp {
    pub fn symbol(self) -> &'static str {
        const SYMBOLS: [&str; 19] =
            ["+", "-", "*", "/", "%", "<<", ">>", ">>>", "<", "<=", ">", ">=", "==", "!=", "&", "^", "|", "&&", "||"];
        SYMBOLS[self as usize]
    }
}

#[derive(Clone, Debug)]
pub struct Call {
    pub target: Option<Expr>,
    pub type_args: Vec<Type>,
    pub name: Ident,
    pub args: Vec<Expr>,
}

#[derive(Clone, Debug)]
pub struct New {
    /// The `outer` of `outer.new Inner()`.
    pub outer: Option<Expr>,
    /// The constructor's own type arguments.
    pub type_args: Vec<Type>,
    pub ty: Type,
    pub args: Vec<Expr>,
    pub body: Option<Arc<Class>>,
}

#[derive(Clone, Debug)]
pub struct InstanceOf {
    pub operand: Expr,
    pub tested: Tested,
}

/// What follows `instanceof`.
#[derive(Clone, Debug)]
pub enum Tested {
    Type(Type),
    Pattern(Pattern),
}

#[derive(Clone, Debug)]
pub struct Lambda {
    pub params: Vec<LambdaParam>,
    pub body: LambdaBody,
}

#[derive(Clone, Debug)]
pub enum LambdaParam {
    Bare(Ident),
    /// Its type may be `var`.
    Typed(Param),
}

#[derive(Clone, Debug)]
pub enum LambdaBody {
    Expr(Expr),
    Block(Block),
}

#[derive(Clone, Debug)]
pub struct MethodRef {
    pub target: Expr,
    pub type_args: Vec<Type>,
    /// `None` for `new`. It [may be missing](Ident::is_missing).
    pub name: Option<Ident>,
}

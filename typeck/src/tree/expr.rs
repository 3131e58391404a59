//! Typed expressions.

use super::{BinaryOp, Constant, Stmt, Switch, UnaryOp};
use crate::calculus::{ClassId, TypeId};
use crate::symbols::{FieldId, LocalId, MethodId};
use jl5_lang::Span;

#[derive(Clone, Debug)]
pub struct Expr {
    pub kind: ExprKind,
    pub ty: TypeId,
    pub span: Span,
}

impl Expr {
    pub fn new(kind: ExprKind, ty: TypeId, span: Span) -> Self {
        Expr { kind, ty, span }
    }

    pub fn error(span: Span) -> Self {
        Expr::new(ExprKind::Error, TypeId::ERROR, span)
    }

    pub fn constant(&self) -> Option<&Constant> {
        match &self.kind {
            ExprKind::Constant(constant) => Some(constant),
            _ => None,
        }
    }
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    /// Any constant expression, folded. That includes reads of constant variables.
    Constant(Constant),
    Null,
    /// May belong to an enclosing method, seen from a lambda or a local class.
    Local(LocalId),
    /// The instance of this class, which is the current class or lexically encloses it. Also stands for `super`.
    This(ClassId),
    /// A static field has a target only if one was written; that is evaluated and dropped.
    /// `is_simple` marks `name` and `this.name`, the forms that definite assignment follows.
    Field {
        target: Option<Box<Expr>>,
        field: FieldId,
        is_simple: bool,
    },
    ArrayLength(Box<Expr>),
    ArrayClone(Box<Expr>),
    Index {
        array: Box<Expr>,
        index: Box<Expr>,
    },
    ClassLiteral(TypeId),
    Call(Box<Call>),
    New(Box<New>),
    /// `new T[a][b][]`.
    NewArray {
        lengths: Vec<Expr>,
    },
    /// An array initialiser, or the arguments that a variable-arity call packs.
    ArrayOf(Vec<Expr>),
    /// The operand is already promoted to the result type.
    Unary {
        op: UnaryOp,
        operand: Box<Expr>,
    },
    /// Both operands have one promoted type, but a shift's distance is `int` or `long` by itself, and
    /// `==` and `!=` may compare references. `&&` and `||` are here too.
    Binary {
        op: BinaryOp,
        left: Box<Expr>,
        right: Box<Expr>,
    },
    /// A chain of string `+`, flattened. Operands keep their own types.
    Concat(Vec<Expr>),
    /// The target is a `Local`, `Field` or `Index`.
    Assign {
        target: Box<Expr>,
        value: Box<Expr>,
    },
    /// `op=`, `++` or `--`: stores `value`, in which [`ExprKind::Operand`] is the target's old value.
    Update {
        target: Box<Expr>,
        value: Box<Expr>,
        yields_old: bool,
    },
    /// A value supplied by the nearest enclosing `Update`, for-each or case label. It is evaluated first in its expression.
    Operand,
    Conditional {
        condition: Box<Expr>,
        then: Box<Expr>,
        otherwise: Box<Expr>,
    },
    /// Converts the operand to this node's type.
    Convert {
        conversion: Conversion,
        operand: Box<Expr>,
    },
    InstanceOf {
        operand: Box<Expr>,
        tested: TypeId,
        binding: Option<LocalId>,
    },
    /// A pattern that every value matches: declares the variable, and is `true`.
    Bind {
        local: LocalId,
        value: Box<Expr>,
    },
    /// Calls the accessor of a record that is not null. What that throws becomes the cause of a `MatchException`.
    Component(Box<Call>),
    Switch(Box<Switch>),
    Lambda(Box<Lambda>),
    /// Holds the place of a result that still waits for its target type. Never in a finished tree.
    Pending(u32),
    /// An error was reported here.
    Error,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Conversion {
    /// Between primitive types, possibly the same one.
    Primitive,
    /// From a primitive to its own wrapper.
    Box,
    /// From a subtype of a wrapper to that wrapper's primitive.
    Unbox,
    /// A cast between reference types, tested at run time as far as erasure allows.
    Cast,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dispatch {
    Static,
    Virtual,
    /// Exactly this method: `super.m()`, or a private one.
    Direct,
}

#[derive(Clone, Debug)]
pub struct Call {
    /// A static method has a receiver only if one was written; that is evaluated and dropped.
    pub receiver: Option<Expr>,
    pub dispatch: Dispatch,
    pub invocation: Invocation,
    /// What the method is declared to throw, if the members of a union throw less. It may still be caught.
    pub declared_throws: Vec<TypeId>,
}

/// What all calls of methods and constructors share.
#[derive(Clone, Debug)]
pub struct Invocation {
    pub method: MethodId,
    pub type_args: Vec<TypeId>,
    /// One for each parameter.
    pub args: Vec<Expr>,
    /// The `throws` clause, instantiated.
    pub throws: Vec<TypeId>,
    /// The method's name, or the class after `new`.
    pub name_span: Span,
}

/// For an anonymous class, the constructor is the class's own implicit one. It takes the superclass's
/// outer instance first, if there is one, and then the arguments of the superclass's constructor.
#[derive(Clone, Debug)]
pub struct New {
    pub class: ClassId,
    /// Present exactly if the class is an inner member class. Null makes the creation throw.
    pub outer: Option<Expr>,
    pub invocation: Invocation,
    /// The enum constant that this creates, and its ordinal.
    pub constant: Option<(FieldId, u32)>,
}

/// A lambda, or a method reference written out as one. The node's type is an interface or an
/// intersection of interfaces, and the body implements all their abstract methods.
#[derive(Clone, Debug)]
pub struct Lambda {
    pub method: MethodId,
    pub params: Vec<LocalId>,
    pub result: TypeId,
    pub throws: Vec<TypeId>,
    /// An expression body is one `Return` or `Expr` statement.
    pub body: Vec<Stmt>,
    pub is_method_ref: bool,
    /// The `x` of `x::m`, evaluated and checked for null on creation, and the variable that the body knows it by.
    pub receiver: Option<(LocalId, Expr)>,
}

//! The view of a checked program, and the walk over its typed trees.

use crate::inference::Call;
use crate::types::{Class, Lender, Method, Queries, Type, ask};
use crate::{Diagnostic, Span};
use jl5_typeck::symbols::{FieldId, LocalId, LocalKind};
use jl5_typeck::tree::{Conversion, Expr, ExprKind, Node, Stmt, StmtKind};
use jl5_typeck::{Declarations, Program};
use std::rc::Rc;

/// A checked program. Code that has an error may be missing from its trees.
pub struct Typed<'a> {
    program: &'a dyn Lender<Program>,
    queries: Queries<'a>,
    diagnostics: &'a [Diagnostic],
    calls: Vec<Call<'a>>,
}

/// Is shown the parts of a [`Typed`] program, parents first. Every method is optional.
#[allow(unused_variables)]
pub trait Visitor<'a> {
    /// A class, followed by its fields, its initialisers, and each method with its body.
    fn class(&mut self, class: Class<'a>) {}

    /// A field or enum constant.
    fn field(&mut self, field: &Variable<'a>) {}

    /// A method or constructor, implicit ones too.
    fn method(&mut self, method: Method<'a>) {}

    /// The declaration of a local variable or parameter.
    fn local(&mut self, local: &Variable<'a>) {}

    /// A statement.
    fn statement(&mut self, span: Span) {}

    /// An expression. A conversion, written or implied, comes before its operand.
    fn expression(&mut self, expression: &Expression<'a>) {}
}

/// A field, local variable or parameter.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Variable<'a> {
    /// Its name.
    pub name: String,
    /// The place of its name in its declaration.
    pub span: Span,
    /// Its declared type, or what was inferred for it.
    pub ty: Type<'a>,
    /// For a field, the class that declares it.
    pub owner: Option<Class<'a>>,
}

/// One node of a typed tree.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Expression<'a> {
    /// What it does.
    pub kind: ExpressionKind<'a>,
    /// Its type.
    pub ty: Type<'a>,
    /// Its place, without enclosing parentheses.
    pub span: Span,
}

/// What an [`Expression`] does.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum ExpressionKind<'a> {
    /// A constant expression, or `null`. Its operands are not visited.
    Constant,
    /// Names a field, local variable or parameter.
    Variable(Variable<'a>),
    /// Calls a method or, after `new`, a constructor, with these type arguments.
    Call(Method<'a>, Vec<Type<'a>>),
    /// A lambda or method reference.
    Function,
    /// `a ? b : c`.
    Conditional,
    /// Casts a reference of this type.
    Cast(Type<'a>),
    /// Boxes a primitive.
    Boxing,
    /// Unboxes a reference.
    Unboxing,
    /// Anything else. These may get kinds of their own.
    Other,
}

impl<'a> Typed<'a> {
    pub(super) fn new(
        lender: &'a (impl Lender<Program> + Lender<Declarations>),
        diagnostics: &'a [Diagnostic],
    ) -> Self {
        let queries = Queries::new(lender);
        let calls = ask(lender, Program::take_calls).into_iter().map(|record| Call::new(queries, Rc::new(record)));
        Typed { program: lender, queries, diagnostics, calls: calls.collect() }
    }

    /// For questions about types and places.
    pub fn queries(&self) -> Queries<'a> {
        self.queries
    }

    /// What the checker has reported.
    pub fn diagnostics(&self) -> &'a [Diagnostic] {
        self.diagnostics
    }

    /// The program's own classes in source order; nested, local and anonymous ones too.
    pub fn classes(&self) -> Vec<Class<'a>> {
        let all = ask(self.program, Program::all_user_classes);
        all.into_iter().map(|id| Class { queries: self.queries, id }).collect()
    }

    /// Every call in the program's own files, in source order; see [`super::Plugin::watches_calls`].
    pub fn calls(&self) -> &[Call<'a>] {
        &self.calls
    }

    /// Shows `visitor` each of [`Typed::classes`] and all its code.
    pub fn visit(&self, visitor: &mut impl Visitor<'a>) {
        for class in self.classes() {
            visitor.class(class);
            let (members, initializers) =
                ask(self.program, |program| (program.members(class.id), program.initializers(class.id)));
            members.fields.iter().for_each(|&field| visitor.field(&self.field(field)));
            self.walk(&initializers.statics, visitor);
            self.walk(&initializers.instance, visitor);
            for method in class.methods() {
                visitor.method(method);
                if let Some(body) = ask(self.program, |program| program.body(method.id)) {
                    self.declare(&body.params, visitor);
                    self.walk(&body.stmts, visitor);
                }
            }
        }
    }

    fn walk(&self, stmts: &[Stmt], visitor: &mut impl Visitor<'a>) {
        let mut visit = |node| {
            match node {
                Node::Stmt(stmt) => visitor.statement(stmt.span),
                Node::Expr(expr) => visitor.expression(&self.expression(expr)),
            }
            self.declare(&declared_by(node), visitor);
        };
        stmts.iter().for_each(|stmt| Node::Stmt(stmt).walk(&mut visit));
    }

    fn declare(&self, locals: &[LocalId], visitor: &mut impl Visitor<'a>) {
        locals.iter().filter_map(|&local| self.local(local)).for_each(|local| visitor.local(&local));
    }

    fn expression(&self, expr: &Expr) -> Expression<'a> {
        let queries = self.queries;
        let call = |invocation: &jl5_typeck::tree::Invocation| {
            let type_args = invocation.type_args.iter().map(|&id| queries.ty(id)).collect();
            ExpressionKind::Call(Method { queries, id: invocation.method }, type_args)
        };
        let kind = match &expr.kind {
            ExprKind::Constant(_) | ExprKind::Null => ExpressionKind::Constant,
            &ExprKind::Local(local) => self.local(local).map_or(ExpressionKind::Other, ExpressionKind::Variable),
            &ExprKind::Field { field, .. } => ExpressionKind::Variable(self.field(field)),
            ExprKind::Call(it) => call(&it.invocation),
            ExprKind::New(it) => call(&it.invocation),
            ExprKind::Lambda(_) => ExpressionKind::Function,
            ExprKind::Conditional { .. } => ExpressionKind::Conditional,
            ExprKind::Convert { conversion: Conversion::Cast, operand } => ExpressionKind::Cast(queries.ty(operand.ty)),
            ExprKind::Convert { conversion: Conversion::Box, .. } => ExpressionKind::Boxing,
            ExprKind::Convert { conversion: Conversion::Unbox, .. } => ExpressionKind::Unboxing,
            _ => ExpressionKind::Other,
        };
        Expression { kind, ty: queries.ty(expr.ty), span: expr.span }
    }

    fn field(&self, id: FieldId) -> Variable<'a> {
        let queries = self.queries;
        queries.with(|program| {
            let (ty, field) = (queries.ty(program.field_type(id)), program.field(id));
            Variable {
                name: field.name.to_string(),
                span: field.span,
                ty,
                owner: Some(Class { queries, id: field.owner }),
            }
        })
    }

    /// Nothing for one that the checker made up.
    fn local(&self, id: LocalId) -> Option<Variable<'a>> {
        let local = self.queries.with(|program| program.local(id).clone());
        let variable =
            Variable { name: local.name.to_string(), span: local.span, ty: self.queries.ty(local.ty), owner: None };
        (local.kind != LocalKind::Hidden).then_some(variable)
    }
}

fn declared_by(node: Node<'_>) -> Vec<LocalId> {
    match node {
        Node::Stmt(Stmt { kind: StmtKind::Local { local, .. }, .. }) => vec![*local],
        Node::Stmt(Stmt { kind: StmtKind::ForEach(it), .. }) => vec![it.local],
        Node::Stmt(Stmt { kind: StmtKind::Try(it), .. }) => it
            .resources
            .iter()
            .map(|resource| resource.local)
            .chain(it.catches.iter().map(|catch| catch.local))
            .collect(),
        Node::Expr(Expr { kind: ExprKind::Lambda(lambda), .. }) => lambda.params.clone(),
        Node::Expr(Expr { kind: ExprKind::Bind { local, .. }, .. }) => vec![*local],
        Node::Expr(Expr { kind: ExprKind::InstanceOf { binding, .. }, .. }) => binding.iter().copied().collect(),
        _ => Vec::new(),
    }
}

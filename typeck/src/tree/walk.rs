//! A generic walk over typed trees.

use super::{Expr, ExprKind, Stmt, StmtKind, Switch};

/// A statement or an expression.
#[derive(Clone, Copy, Debug)]
pub enum Node<'a> {
    Stmt(&'a Stmt),
    Expr(&'a Expr),
}

impl<'a> Node<'a> {
    /// Visits the nodes directly below this one, in source order. That includes the body of a
    /// lambda, but not the members of a local or anonymous class.
    pub fn for_each_child(self, visit: &mut dyn FnMut(Node<'a>)) {
        let mut children = Children(visit);
        match self {
            Node::Stmt(stmt) => children.of_stmt(stmt),
            Node::Expr(expr) => children.of_expr(expr),
        };
    }

    /// Visits this node and all below it, parents first.
    pub fn walk(self, visit: &mut dyn FnMut(Node<'a>)) {
        visit(self);
        self.for_each_child(&mut |child| child.walk(visit));
    }
}

struct Children<'a, 'v>(&'v mut dyn FnMut(Node<'a>));

impl<'a> Children<'a, '_> {
    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) -> &mut Self {
        exprs.into_iter().for_each(|expr| self.0(Node::Expr(expr)));
        self
    }

    fn stmts(&mut self, stmts: impl IntoIterator<Item = &'a Stmt>) -> &mut Self {
        stmts.into_iter().for_each(|stmt| self.0(Node::Stmt(stmt)));
        self
    }

    fn switch(&mut self, switch: &'a Switch) -> &mut Self {
        let cases = switch.cases.iter();
        cases.fold(self.exprs([&switch.selector]), |all, case| all.exprs(case.conditions()).stmts(&case.body))
    }

    fn of_stmt(&mut self, stmt: &'a Stmt) -> &mut Self {
        match &stmt.kind {
            StmtKind::Block(stmts) => self.stmts(stmts),
            StmtKind::Local { init: value, .. } | StmtKind::Return(value) => self.exprs(value),
            StmtKind::Class(_) | StmtKind::Break(_) | StmtKind::Continue(_) => self,
            StmtKind::Expr(value)
            | StmtKind::InitField { value, .. }
            | StmtKind::Yield { value, .. }
            | StmtKind::Throw(value) => self.exprs([value]),
            StmtKind::ConstructorCall { outer, invocation, .. } => self.exprs(outer).exprs(&invocation.args),
            StmtKind::If { condition, then, otherwise } => {
                self.exprs([condition]).stmts([&**then]).stmts(otherwise.as_deref())
            }
            StmtKind::Loop(it) if it.tests_first => {
                self.stmts(&it.init).exprs(&it.condition).exprs(&it.update).stmts([&it.body])
            }
            StmtKind::Loop(it) => self.stmts([&it.body]).exprs(&it.condition),
            StmtKind::ForEach(it) => self.exprs([&it.iterable, &it.element]).stmts([&it.body]),
            StmtKind::Labeled { body, .. } => self.stmts([&**body]),
            StmtKind::Switch(switch) => self.switch(switch),
            StmtKind::Try(it) => self
                .exprs(it.resources.iter().flat_map(|resource| [&resource.init, &resource.close]))
                .stmts([&it.body])
                .stmts(it.catches.iter().map(|catch| &catch.body))
                .stmts(&it.finally),
            StmtKind::Synchronized { lock, body } => self.exprs([lock]).stmts([&**body]),
            StmtKind::Assert { condition, message } => self.exprs([condition]).exprs(message),
        }
    }

    fn of_expr(&mut self, expr: &'a Expr) -> &mut Self {
        match &expr.kind {
            ExprKind::Constant(_)
            | ExprKind::Null
            | ExprKind::Local(_)
            | ExprKind::This(_)
            | ExprKind::ClassLiteral(_)
            | ExprKind::Operand
            | ExprKind::Pending(_)
            | ExprKind::Error => self,
            ExprKind::Field { target, .. } => self.exprs(target.as_deref()),
            ExprKind::ArrayLength(operand)
            | ExprKind::ArrayClone(operand)
            | ExprKind::Unary { operand, .. }
            | ExprKind::Convert { operand, .. }
            | ExprKind::Bind { value: operand, .. }
            | ExprKind::InstanceOf { operand, .. } => self.exprs([&**operand]),
            ExprKind::Index { array: left, index: right }
            | ExprKind::Binary { left, right, .. }
            | ExprKind::Assign { target: left, value: right }
            | ExprKind::Update { target: left, value: right, .. } => self.exprs([&**left, &**right]),
            ExprKind::Call(call) | ExprKind::Component(call) => self.exprs(&call.receiver).exprs(&call.invocation.args),
            ExprKind::New(new) => self.exprs(&new.outer).exprs(&new.invocation.args),
            ExprKind::NewArray { lengths: all } | ExprKind::ArrayOf(all) | ExprKind::Concat(all) => self.exprs(all),
            ExprKind::Conditional { condition, then, otherwise } => self.exprs([&**condition, &**then, &**otherwise]),
            ExprKind::Switch(switch) => self.switch(switch),
            ExprKind::Lambda(lambda) => self.exprs(lambda.receiver.iter().map(|(_, value)| value)).stmts(&lambda.body),
        }
    }
}

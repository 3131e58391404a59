//! Definite assignment in expressions (JLS §16.1).

use super::state::{Branches, State};
use super::{Captor, Target, Walk, variable};
use crate::calculus::TypeId;
use crate::flow::code::{declared_class, truth};
use crate::tree::{BinaryOp, Expr, ExprKind, Node, Switch, UnaryOp};
use std::mem::take;

impl Walk<'_> {
    pub(super) fn expr(&mut self, expr: &Expr) {
        if let Some(variable) = variable(expr) {
            return self.read(variable, expr.span);
        }
        match &expr.kind {
            ExprKind::Assign { target, value } | ExprKind::Update { target, value, .. } => {
                let variable = variable(target);
                if variable.is_none() || matches!(expr.kind, ExprKind::Update { .. }) {
                    self.expr(target);
                }
                self.expr(value);
                if let Some(variable) = variable {
                    self.write(variable, target.span);
                }
            }
            ExprKind::Binary { op: BinaryOp::And | BinaryOp::Or, .. } => self.state = self.condition(expr).merged(),
            ExprKind::Conditional { condition, then, otherwise } => {
                self.state = self.conditional(condition, then, otherwise).merged();
            }
            ExprKind::Switch(switch) => self.state = self.switch_expression(switch).merged(),
            ExprKind::Lambda(lambda) => {
                if let Some((_, receiver)) = &lambda.receiver {
                    self.expr(receiver);
                }
                if !lambda.is_method_ref {
                    self.in_frame(Some((Captor::Lambda, expr.span)), self.frame.first_field, |walk| {
                        walk.stmts(&lambda.body)
                    });
                }
            }
            _ => self.in_order(Node::Expr(expr)),
        }
    }

    /// A node whose parts simply run one after another.
    pub(super) fn in_order(&mut self, node: Node<'_>) {
        node.for_each_child(&mut |child| match child {
            Node::Stmt(stmt) => self.stmt(stmt),
            Node::Expr(expr) => self.expr(expr),
        });
        if let Some(class) = declared_class(self.decls, node) {
            self.local_class(class);
        }
    }

    /// Takes the present state through `expr`. If that is no `boolean`, both branches are the same.
    pub(super) fn condition(&mut self, expr: &Expr) -> Branches {
        if let Some(value) = truth(expr) {
            let branches = Branches { when_true: take(&mut self.state), when_false: State::default() };
            return if value { branches } else { branches.negated() };
        }
        match &expr.kind {
            ExprKind::Unary { op: UnaryOp::Not, operand } => self.condition(operand).negated(),
            ExprKind::Binary { op: BinaryOp::And, left, right } => {
                let left = self.condition(left);
                self.state = left.when_true;
                let mut right = self.condition(right);
                right.when_false.join(&left.when_false);
                right
            }
            ExprKind::Binary { op: BinaryOp::Or, left, right } => {
                let left = self.condition(left);
                self.state = left.when_false;
                let mut right = self.condition(right);
                right.when_true.join(&left.when_true);
                right
            }
            ExprKind::Conditional { condition, then, otherwise } if expr.ty == TypeId::BOOLEAN => {
                self.conditional(condition, then, otherwise)
            }
            ExprKind::Switch(switch) if expr.ty == TypeId::BOOLEAN => self.switch_expression(switch),
            _ => {
                self.expr(expr);
                Branches { when_true: self.state.clone(), when_false: take(&mut self.state) }
            }
        }
    }

    fn conditional(&mut self, condition: &Expr, then: &Expr, otherwise: &Expr) -> Branches {
        let condition = self.condition(condition);
        self.state = condition.when_true;
        let mut branches = self.condition(then);
        self.state = condition.when_false;
        branches.join(&self.condition(otherwise));
        branches
    }

    fn switch_expression(&mut self, switch: &Switch) -> Branches {
        let mark = self.frame.exits.len();
        self.cases(switch);
        let [when_true, when_false] = [true, false].map(|value| {
            self.state = State::default();
            self.land(Target::Yield(switch.id, value), mark);
            take(&mut self.state)
        });
        Branches { when_true, when_false }
    }
}

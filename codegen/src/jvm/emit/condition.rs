//! Boolean expressions as control flow, patterns, and the conditional operator.
//!
//! Invariant: the paths of a true and a false outcome never meet, as Java's definite assignment assumes.

use jl5_typeck::calculus::TypeId;
use jl5_typeck::tree::{BinaryOp, Constant, Expr, ExprKind, UnaryOp};
use ristretto_classfile::attributes::Instruction::{Dcmpg, Dcmpl, Fcmpg, Fcmpl, Lcmp};

use super::Emitter;
use crate::jvm::code::{Family, Label, Test};
use crate::plan::Variables;

impl Emitter<'_, '_, '_> {
    /// Jumps to `target` if the condition gives `outcome`, and else goes on.
    pub(super) fn branch(&mut self, condition: &Expr, outcome: bool, target: Label) {
        if !self.code.is_reachable() {
            return;
        }
        match &condition.kind {
            ExprKind::Constant(Constant::Boolean(holds)) => self.branch_on_constant(*holds, outcome, target),
            ExprKind::Unary { op: UnaryOp::Not, operand } => self.branch(operand, !outcome, target),
            ExprKind::Convert { operand, .. } if operand.ty == TypeId::BOOLEAN => self.branch(operand, outcome, target),
            ExprKind::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), left, right } => {
                let (decisive, skipped) = (*op == BinaryOp::Or, self.code.label());
                self.branch(left, decisive, if outcome == decisive { target } else { skipped });
                self.branch(right, outcome, target);
                self.code.place(skipped);
            }
            ExprKind::Binary {
                op: op @ (BinaryOp::Lt | BinaryOp::Le | BinaryOp::Gt | BinaryOp::Ge | BinaryOp::Eq | BinaryOp::Ne),
                left,
                right,
            } => {
                let test = self.compare(*op, left, right);
                self.code.branch(test.is(outcome), target);
            }
            ExprKind::Conditional { condition, then, otherwise } => {
                self.choose(condition, |this, holds| {
                    this.branch(if holds { then } else { otherwise }, outcome, target)
                });
            }
            ExprKind::Switch(switch) => self.branch_on_switch(switch, outcome, target),
            ExprKind::Bind { local, value } => {
                self.expr(value);
                self.bind(*local);
                self.branch_on_constant(true, outcome, target);
            }
            ExprKind::InstanceOf { operand, tested, binding } => {
                self.expr(operand);
                let tested = self.whole_type(*tested, Variables::Erasure, condition.span);
                let Some(binding) = *binding else { return self.branch_on_type(tested, outcome, target) };
                let value = self.code.set_aside();
                let missed = if outcome { self.code.label() } else { target };
                self.code.load(value);
                self.branch_on_type(tested, false, missed);
                self.code.load(value);
                self.bind(binding);
                if outcome {
                    self.code.jump(target);
                    self.code.place(missed);
                }
            }
            _ => {
                self.expr(condition);
                self.code.branch(Test::TRUE.is(outcome), target);
            }
        }
    }

    pub(super) fn truth_value(&mut self, condition: &Expr) {
        self.choose(condition, |this, holds| this.int(holds.into()));
    }

    pub(super) fn conditional(&mut self, condition: &Expr, [then, otherwise]: [&Expr; 2], ty: TypeId) {
        let ty = self.held_type(ty);
        self.at(condition.span);
        self.choose(condition, |this, holds| {
            let arm = if holds { then } else { otherwise };
            this.at(arm.span);
            this.expr_as(arm, ty);
            this.code.assume(ty);
        });
    }

    /// Runs one of two arms, which then meet.
    fn choose(&mut self, condition: &Expr, mut arm: impl FnMut(&mut Self, bool)) {
        let (otherwise, done) = (self.code.label(), self.code.label());
        self.branch(condition, false, otherwise);
        arm(self, true);
        self.code.jump(done);
        self.code.place(otherwise);
        arm(self, false);
        self.code.place(done);
    }

    fn branch_on_constant(&mut self, holds: bool, outcome: bool, target: Label) {
        if holds == outcome {
            self.code.jump(target);
        }
    }

    /// Pushes what the test needs.
    fn compare(&mut self, op: BinaryOp, left: &Expr, right: &Expr) -> Test {
        let family = Family::of(left.ty);
        let is_zero =
            matches!(right.kind, ExprKind::Null | ExprKind::Constant(Constant::Int(0) | Constant::Boolean(false)));
        self.expr(left);
        if !is_zero {
            self.expr(right);
        }
        // A NaN must fail every ordering.
        let nan_is_greater = matches!(op, BinaryOp::Lt | BinaryOp::Le);
        match family {
            Family::Reference => return if is_zero { Test::NULL } else { Test::SAME }.is(op == BinaryOp::Eq),
            Family::Int => {}
            Family::Long => self.code.op(Lcmp, 2, TypeId::INT),
            Family::Float => self.code.op(if nan_is_greater { Fcmpg } else { Fcmpl }, 2, TypeId::INT),
            Family::Double => self.code.op(if nan_is_greater { Dcmpg } else { Dcmpl }, 2, TypeId::INT),
        }
        let [unequal, less, greater] = match is_zero || family != Family::Int {
            true => [Test::TRUE, Test::NEGATIVE, Test::POSITIVE],
            false => [Test::UNEQUAL, Test::LESS, Test::GREATER],
        };
        match op {
            BinaryOp::Lt | BinaryOp::Ge => less.is(op == BinaryOp::Lt),
            BinaryOp::Gt | BinaryOp::Le => greater.is(op == BinaryOp::Gt),
            _ => unequal.is(op == BinaryOp::Ne),
        }
    }
}

//! Boolean expressions as control flow, patterns, and the conditional operator.

use jl5_typeck::calculus::TypeId;
use jl5_typeck::tree::{BinaryOp, Constant, Expr, ExprKind, UnaryOp};

use super::Emitter;
use crate::ir::{Block, Op, Type, Value};

impl Emitter<'_, '_> {
    /// Ends the block with a jump to `then` or `otherwise`. Code that a constant rules out is not erased.
    pub(super) fn branch(&mut self, condition: &Expr, then: Block, otherwise: Block) {
        if !self.code.is_reachable() {
            return;
        }
        match &condition.kind {
            ExprKind::Constant(Constant::Boolean(holds)) => self.code.jump(if *holds { then } else { otherwise }),
            ExprKind::Unary { op: UnaryOp::Not, operand } => self.branch(operand, otherwise, then),
            ExprKind::Binary { op: op @ (BinaryOp::And | BinaryOp::Or), left, right } => {
                let undecided = self.code.block();
                let (if_true, if_false) = if *op == BinaryOp::And { (undecided, otherwise) } else { (then, undecided) };
                self.branch(left, if_true, if_false);
                self.enter(undecided);
                self.branch(right, then, otherwise);
            }
            ExprKind::Bind { local, value } => {
                let value = self.expr(value);
                self.set_local(*local, value);
                self.code.jump(then);
            }
            ExprKind::InstanceOf { operand, tested, binding: Some(binding) } => {
                let value = self.expr(operand);
                let matches = self.instance_of(value, *tested);
                self.require(matches, otherwise);
                let slot = self.local(*binding);
                let value = self.value(Op::Refine(value, slot.ty));
                self.set(slot, value);
                self.code.jump(then);
            }
            _ => {
                let value = self.expr(condition);
                self.code.branch(value, then, otherwise);
            }
        }
    }

    pub(super) fn truth_value(&mut self, condition: &Expr) -> Value {
        self.choose(condition, Type::BOOLEAN, |this, arm| this.int((arm == 0).into()))
    }

    pub(super) fn conditional(&mut self, condition: &Expr, arms: [&Expr; 2], ty: TypeId) -> Value {
        let ty = self.cx.erase(ty);
        self.at(condition.span);
        self.choose(condition, ty, |this, arm| {
            this.at(arms[arm].span);
            this.expr(arms[arm])
        })
    }

    /// The value of arm 0 if `condition` holds, and else that of arm 1.
    fn choose(&mut self, condition: &Expr, ty: Type, mut arm: impl FnMut(&mut Self, usize) -> Value) -> Value {
        let (result, blocks, done) = (self.slot(ty), [self.code.block(), self.code.block()], self.code.block());
        self.branch(condition, blocks[0], blocks[1]);
        for (index, block) in blocks.into_iter().enumerate() {
            self.enter(block);
            if self.code.is_reachable() {
                let value = arm(self, index);
                self.set(result, value);
                self.code.jump(done);
            }
        }
        self.enter(done);
        self.code.get(result.var)
    }
}

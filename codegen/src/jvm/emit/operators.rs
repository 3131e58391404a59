//! Arithmetic, and conversions between primitive types.

use jl5_typeck::calculus::{Primitive, TypeId};
use jl5_typeck::tree::{BinaryOp, Constant, Expr, UnaryOp};
use ristretto_classfile::attributes::Instruction::*;

use super::Emitter;
use crate::jvm::code::Family;

impl Emitter<'_, '_, '_> {
    pub(super) fn unary(&mut self, op: UnaryOp, operand: &Expr) {
        self.expr(operand);
        let family = Family::of(operand.ty);
        match op {
            UnaryOp::Minus => self.code.op(family.pick([Ineg, Lneg, Fneg, Dneg]), 1, operand.ty),
            UnaryOp::Complement => {
                self.constant(&family.pick([Constant::Int(-1), Constant::Long(-1)]), operand);
                self.code.op(family.pick([Ixor, Lxor]), 2, operand.ty);
            }
            UnaryOp::Plus | UnaryOp::Not => {}
        }
    }

    pub(super) fn binary(&mut self, op: BinaryOp, left: &Expr, right: &Expr) {
        self.expr(left);
        self.expr(right);
        let family = Family::of(left.ty);
        if matches!(op, BinaryOp::Shl | BinaryOp::Shr | BinaryOp::UShr) && Family::of(right.ty) == Family::Long {
            self.code.op(L2i, 1, TypeId::INT);
        }
        let instruction = match op {
            BinaryOp::Add => family.pick([Iadd, Ladd, Fadd, Dadd]),
            BinaryOp::Sub => family.pick([Isub, Lsub, Fsub, Dsub]),
            BinaryOp::Mul => family.pick([Imul, Lmul, Fmul, Dmul]),
            BinaryOp::Div => family.pick([Idiv, Ldiv, Fdiv, Ddiv]),
            BinaryOp::Rem => family.pick([Irem, Lrem, Frem, Drem]),
            BinaryOp::Shl => family.pick([Ishl, Lshl]),
            BinaryOp::Shr => family.pick([Ishr, Lshr]),
            BinaryOp::UShr => family.pick([Iushr, Lushr]),
            BinaryOp::BitAnd => family.pick([Iand, Land]),
            BinaryOp::BitOr => family.pick([Ior, Lor]),
            _ => family.pick([Ixor, Lxor]),
        };
        self.code.op(instruction, 2, left.ty);
    }

    pub(super) fn convert_primitive(&mut self, from: Primitive, to: Primitive) {
        let ty = TypeId::primitive(to);
        let (source, target) = (Family::of(TypeId::primitive(from)), Family::of(ty));
        if source != target {
            let table = [[Nop, I2l, I2f, I2d], [L2i, Nop, L2f, L2d], [F2i, F2l, Nop, F2d], [D2i, D2l, D2f, Nop]];
            self.code.op(target.pick(source.pick(table)), 1, ty);
        }
        match to {
            _ if from == to || from.widens_to(to) => {}
            Primitive::Byte => self.code.op(I2b, 1, ty),
            Primitive::Short => self.code.op(I2s, 1, ty),
            Primitive::Char => self.code.op(I2c, 1, ty),
            _ => {}
        }
    }
}

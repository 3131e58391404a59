//! Java's arithmetic, comparisons, conversions and intrinsics.
//!
//! Invariant: no instruction emitted here can trap, given that divisors have been checked.

use cranelift_codegen::ir::condcodes::{CondCode, FloatCC, IntCC};
use cranelift_codegen::ir::{self as clif, InstBuilder, MemFlagsData, types};
use jl5_runtime::Service;

use super::function::Lowering;
use super::values::machine_type;
use crate::ir::{BinaryOp, Comparison, Constant, Intrinsic, Type, Value};

impl Lowering<'_> {
    pub fn negate(&mut self, a: Value) -> clif::Value {
        let x = self.value(a);
        if self.code.values[a].is_floating() { self.out.ins().fneg(x) } else { self.out.ins().ineg(x) }
    }

    pub fn binary(&mut self, operator: BinaryOp, a: Value, b: Value) -> clif::Value {
        let (x, y) = (self.value(a), self.value(b));
        let plain_divisor = matches!(self.constant_of(b), Some(Constant::Int(1..) | Constant::Long(1..)));
        if operator != BinaryOp::Div || plain_divisor || self.code.values[a].is_floating() {
            return self.operate(operator, x, y);
        }
        // The processor traps on MIN_VALUE / -1.
        let ordinary = self.out.ins().icmp_imm_s(IntCC::NotEqual, y, -1);
        self.either(ordinary, |this| this.operate(operator, x, y), |this| this.out.ins().ineg(x))
    }

    /// On numbers or on vectors of them.
    pub fn operate(&mut self, operator: BinaryOp, x: clif::Value, y: clif::Value) -> clif::Value {
        let floating = self.out.func.dfg.value_type(x).lane_type().is_float();
        let ins = self.out.ins();
        match (operator, floating) {
            (BinaryOp::Add, true) => ins.fadd(x, y),
            (BinaryOp::Sub, true) => ins.fsub(x, y),
            (BinaryOp::Mul, true) => ins.fmul(x, y),
            (BinaryOp::Div, true) => ins.fdiv(x, y),
            (BinaryOp::Rem, true) => self.float_remainder(x, y),
            (BinaryOp::Add, false) => ins.iadd(x, y),
            (BinaryOp::Sub, false) => ins.isub(x, y),
            (BinaryOp::Mul, false) => ins.imul(x, y),
            (BinaryOp::Div, false) => ins.sdiv(x, y),
            (BinaryOp::Rem, false) => ins.srem(x, y),
            (BinaryOp::And, _) => ins.band(x, y),
            (BinaryOp::Or, _) => ins.bor(x, y),
            (BinaryOp::Xor, _) => ins.bxor(x, y),
            (BinaryOp::Shl, _) => ins.ishl(x, y),
            (BinaryOp::Shr, _) => ins.sshr(x, y),
            (BinaryOp::UnsignedShr, _) => ins.ushr(x, y),
        }
    }

    /// A remainder is exact, so that of two floats may be taken in `double`.
    fn float_remainder(&mut self, x: clif::Value, y: clif::Value) -> clif::Value {
        let narrow = self.out.func.dfg.value_type(x) == types::F32;
        let args = [x, y].map(|value| if narrow { self.out.ins().fpromote(types::F64, value) } else { value });
        let result = self.quiet_service(Service::Remainder as u32, &args, Some(types::F64)).unwrap_or(args[0]);
        if narrow { self.out.ins().fdemote(types::F32, result) } else { result }
    }

    pub fn compare(&mut self, comparison: Comparison, a: Value, b: Value) -> clif::Value {
        let (x, y) = (self.value(a), self.value(b));
        let (integer, float) = condition_codes(comparison);
        if self.code.values[a].is_floating() {
            self.out.ins().fcmp(float, x, y)
        } else {
            self.out.ins().icmp(integer, x, y)
        }
    }

    /// A condition that holds exactly when this one does not.
    pub fn opposite(&mut self, condition: clif::Value) -> clif::Value {
        let dfg = &self.out.func.dfg;
        match dfg.value_def(condition).inst().map(|inst| dfg.insts[inst]) {
            Some(clif::InstructionData::IntCompare { cond, args: [x, y], .. }) => {
                self.out.ins().icmp(cond.complement(), x, y)
            }
            Some(clif::InstructionData::FloatCompare { cond, args: [x, y], .. }) => {
                self.out.ins().fcmp(cond.complement(), x, y)
            }
            _ => self.out.ins().icmp_imm_u(IntCC::Equal, condition, 0),
        }
    }

    pub fn convert(&mut self, a: Value, to: Type) -> clif::Value {
        let x = self.value(a);
        let (from, wide) = (machine_type(self.code.values[a]), machine_type(to));
        let ins = self.out.ins();
        let x = match (from, wide) {
            _ if from == wide => x,
            (types::I32, types::I64) => ins.sextend(wide, x),
            (types::I64, types::I32) => ins.ireduce(wide, x),
            (types::F32, types::F64) => ins.fpromote(wide, x),
            (types::F64, types::F32) => ins.fdemote(wide, x),
            _ if wide.is_float() => ins.fcvt_from_sint(wide, x),
            _ => ins.fcvt_to_sint_sat(wide, x),
        };
        let narrow = match to {
            Type::CHAR => return self.out.ins().band_imm_u(x, 0xFFFF),
            Type::BYTE => self.out.ins().ireduce(types::I8, x),
            Type::SHORT => self.out.ins().ireduce(types::I16, x),
            _ => return x,
        };
        self.out.ins().sextend(types::I32, narrow)
    }

    pub fn intrinsic(&mut self, intrinsic: Intrinsic, args: &[clif::Value], result: clif::Type) -> clif::Value {
        let (x, y) = (args[0], args[args.len() - 1]);
        let floating = result.is_float();
        let ins = self.out.ins();
        let value = match intrinsic {
            Intrinsic::Sqrt => ins.sqrt(x),
            Intrinsic::Floor => ins.floor(x),
            Intrinsic::Ceil => ins.ceil(x),
            Intrinsic::Rint => ins.nearest(x),
            Intrinsic::Abs if floating => ins.fabs(x),
            Intrinsic::Min if floating => ins.fmin(x, y),
            Intrinsic::Max if floating => ins.fmax(x, y),
            Intrinsic::Abs => ins.iabs(x),
            Intrinsic::Min => ins.smin(x, y),
            Intrinsic::Max => ins.smax(x, y),
            Intrinsic::Reinterpret => ins.bitcast(result, MemFlagsData::new(), x),
            Intrinsic::BitCount => ins.popcnt(x),
            Intrinsic::LeadingZeros => ins.clz(x),
            Intrinsic::TrailingZeros => ins.ctz(x),
            Intrinsic::RotateLeft => ins.rotl(x, y),
            Intrinsic::ReverseBytes => ins.bswap(x),
            Intrinsic::MultiplyHigh => ins.smulhi(x, y),
            Intrinsic::ClassOf => return self.class_of(x),
        };
        if self.out.func.dfg.value_type(value) == result { value } else { self.out.ins().ireduce(result, value) }
    }
}

pub(super) fn condition_codes(comparison: Comparison) -> (IntCC, FloatCC) {
    match comparison {
        Comparison::Eq => (IntCC::Equal, FloatCC::Equal),
        Comparison::Ne => (IntCC::NotEqual, FloatCC::NotEqual),
        Comparison::Lt => (IntCC::SignedLessThan, FloatCC::LessThan),
        Comparison::Le => (IntCC::SignedLessThanOrEqual, FloatCC::LessThanOrEqual),
        Comparison::Gt => (IntCC::SignedGreaterThan, FloatCC::GreaterThan),
        Comparison::Ge => (IntCC::SignedGreaterThanOrEqual, FloatCC::GreaterThanOrEqual),
    }
}

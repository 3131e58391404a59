//! Translates a [`Kernel`] to a loop of 128-bit instructions.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, BlockArg, InstBuilder, MemFlagsData, types};
use rustc_hash::FxHashMap;

use super::arithmetic::condition_codes;
use super::function::Lowering;
use super::layout::size_shift;
use super::objects::Area;
use super::values::machine_type;
use crate::ir::kernel::{Access, Combiner, Kernel, Step};
use crate::ir::{BinaryOp, Value};

impl Lowering<'_> {
    pub fn kernel(&mut self, kernel: &Kernel, operands: &[Value]) -> Option<clif::Value> {
        let operands: Vec<clif::Value> = operands.iter().map(|&operand| self.value(operand)).collect();
        let (size, sign) = (1 << size_shift(kernel.component), if kernel.descends { -1 } else { 1 });
        let lane = match size {
            1 => types::I8,
            2 => types::I16,
            _ => machine_type(kernel.component),
        };
        let vector = lane.by(kernel.width()).expect("a vector has a whole number of lanes");
        let addresses = self.first_addresses(kernel, &operands, size);
        let count = self.out.ins().uextend(types::I64, operands[0]);
        let (zero, end) = (self.out.ins().iconst(types::I64, 0), self.out.ins().imul_imm_s(count, size * sign));
        let neutral = kernel.reduction.map(|reduction| match reduction.combiner {
            Combiner::Operator(BinaryOp::Add | BinaryOp::Xor) => {
                let zero = self.out.ins().iconst(lane, 0);
                self.out.ins().splat(vector, zero)
            }
            _ => self.out.ins().splat(vector, operands[reduction.first]),
        });

        let (body, done) = (self.next_block(), self.next_block());
        let offset = self.out.append_block_param(body, types::I64);
        let [partial, total] = [body, done].map(|block| neutral.map(|_| self.out.append_block_param(block, vector)));
        self.loop_unless(zero, end, [body, done], neutral);
        self.out.switch_to_block(body);
        let region = self.flags(Area::Elements(kernel.component)).alias_region();
        let flags = MemFlagsData::new().with_notrap().with_alias_region(region);
        let mut lanes: Vec<clif::Value> = Vec::new();
        for &step in &kernel.steps {
            let value = match step {
                Step::Splat(operand) if size < 4 => {
                    let narrow = self.out.ins().ireduce(lane, operands[operand]);
                    self.out.ins().splat(vector, narrow)
                }
                Step::Splat(operand) => self.out.ins().splat(vector, operands[operand]),
                Step::Load(access) => {
                    let address = self.out.ins().iadd(addresses[&access], offset);
                    self.out.ins().load(vector, flags, address, 0)
                }
                Step::Store(access, stored) => {
                    let address = self.out.ins().iadd(addresses[&access], offset);
                    self.out.ins().store(flags, lanes[stored], address, 0);
                    lanes[stored]
                }
                Step::Combine(combiner, a, b) => self.combine(combiner, lanes[a], lanes[b]),
                Step::Shift { operator, lanes: shifted, count } => {
                    self.combine(Combiner::Operator(operator), lanes[shifted], operands[count])
                }
                Step::Choose { test, compared: [a, b], then, otherwise } => {
                    let mask = self.out.ins().icmp(condition_codes(test).0, lanes[a], lanes[b]);
                    self.out.ins().bitselect(mask, lanes[then], lanes[otherwise])
                }
            };
            lanes.push(value);
        }
        let partial =
            kernel.reduction.zip(partial).map(|(it, partial)| self.combine(it.combiner, partial, lanes[it.lanes]));
        let next = self.out.ins().iadd_imm_s(offset, i64::from(vector.bytes()) * sign);
        self.loop_unless(next, end, [body, done], partial);
        self.out.seal_block(body);
        self.continue_in(done);

        let (reduction, total) = kernel.reduction.zip(total)?;
        Some((0..kernel.width() as u8).fold(operands[reduction.first], |sum, index| {
            let part = self.out.ins().extractlane(total, index);
            self.combine(reduction.combiner, sum, part)
        }))
    }

    /// Where the first vector of each access lies.
    fn first_addresses(
        &mut self,
        kernel: &Kernel,
        operands: &[clif::Value],
        size: i64,
    ) -> FxHashMap<Access, clif::Value> {
        let below = if kernel.descends { i64::from(kernel.width() - 1) * size } else { 0 };
        let address = |(access, _): (Access, bool)| {
            let index = self.out.ins().uextend(types::I64, operands[access.start]);
            let place = self.element(kernel.component, operands[access.array], index);
            (access, self.out.ins().iadd_imm_s(place.address, i64::from(place.offset) - below))
        };
        kernel.accesses().map(address).collect()
    }

    fn loop_unless(
        &mut self,
        offset: clif::Value,
        end: clif::Value,
        [body, done]: [clif::Block; 2],
        partial: Option<clif::Value>,
    ) {
        let args: Vec<BlockArg> = std::iter::once(offset).chain(partial).map(BlockArg::from).collect();
        let has_ended = self.out.ins().icmp(IntCC::Equal, offset, end);
        self.out.ins().brif(has_ended, done, &args[1..], body, &args);
    }

    fn combine(&mut self, combiner: Combiner, x: clif::Value, y: clif::Value) -> clif::Value {
        match combiner {
            Combiner::Min => self.out.ins().smin(x, y),
            Combiner::Max => self.out.ins().smax(x, y),
            Combiner::Operator(operator) => self.operate(operator, x, y),
        }
    }
}

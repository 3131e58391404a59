//! Translates a switch: by comparisons if it is small, since the processor predicts those better than a table.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder};
use cranelift_frontend::Switch;

use super::function::Lowering;
use crate::ir::{Edge, Value};

const SMALLEST_TABLE: usize = 10;

impl Lowering<'_> {
    pub fn lower_switch(&mut self, value: Value, cases: &[(i32, Edge)], default: &Edge) {
        // A table's targets take no arguments, so an edge that has some gets a block of its own.
        let mut detours = Vec::new();
        let mut target = |lowering: &mut Self, edge: &Edge| {
            let (target, args) = lowering.edge(edge);
            if args.is_empty() {
                return target;
            }
            let detour = lowering.next_block();
            detours.push((detour, target, args));
            detour
        };
        let mut cases: Vec<_> = cases.iter().map(|(key, edge)| (i64::from(*key), target(self, edge))).collect();
        let (default, value) = (target(self, default), self.value(value));
        if cases.len() < SMALLEST_TABLE {
            cases.sort_unstable();
            self.search(value, &cases, default, [i32::MIN.into(), i32::MAX.into()]);
        } else {
            let mut switch = Switch::new();
            cases.into_iter().for_each(|(key, target)| switch.set_entry((key as u32).into(), target));
            switch.emit(&mut self.out, value, default);
        }
        for (detour, target, args) in detours {
            self.continue_in(detour);
            self.out.ins().jump(target, &args);
        }
    }

    /// `value` is known to lie from `low` to `high`.
    fn search(
        &mut self,
        value: clif::Value,
        cases: &[(i64, clif::Block)],
        default: clif::Block,
        [low, high]: [i64; 2],
    ) {
        match *cases {
            [] => _ = self.out.ins().jump(default, &[]),
            [(_, target)] if low == high => _ = self.out.ins().jump(target, &[]),
            [(key, target)] => {
                let equal = self.out.ins().icmp_imm_s(IntCC::Equal, value, key);
                self.out.ins().brif(equal, target, &[], default, &[]);
            }
            _ => {
                let (lower, upper) = cases.split_at(cases.len() / 2);
                let (middle, below, above) = (upper[0].0, self.next_block(), self.next_block());
                let is_below = self.out.ins().icmp_imm_s(IntCC::SignedLessThan, value, middle);
                self.out.ins().brif(is_below, below, &[], above, &[]);
                self.continue_in(below);
                self.search(value, lower, default, [low, middle - 1]);
                self.continue_in(above);
                self.search(value, upper, default, [middle, high]);
            }
        }
    }
}

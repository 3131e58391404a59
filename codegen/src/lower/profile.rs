//! The counters that unoptimised code keeps, and the code that keeps them.
//!
//! A function's counter and a loop's count down, and ask for better code at zero. A branch counts
//! both its edges. A virtual call has a small table of the classes of its receivers, in which a collision
//! merely loses one of them.

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder};
use jl5_runtime::{Runtime, abi};
use rustc_hash::FxHashMap;

use super::Unit;
use super::function::Lowering;
use super::objects::{Area, Place};
use crate::ir::{Block, ClassId, Constant, FuncId, Id, Program, SelectorId, Site, Type, Value};

const RECEIVER_ENTRIES: u32 = 16;
/// A loop waits this many times as long as its function, so it is compiled apart only if no next call comes.
const LOOP_PATIENCE: u64 = 2;
/// How many times an edge is taken to have been followed before counting began.
const UNSEEN: f32 = 0.05;

pub(crate) struct Counting<'a> {
    pub profile: &'a mut Profile,
    pub loops: &'a FxHashMap<Block, LoopHead>,
    /// For a variant, the blocks of the function's own body that it copies.
    pub origins: Option<&'a FxHashMap<Block, Block>>,
}

/// The first block of a loop, or a copy of it.
pub(crate) struct LoopHead {
    /// The block in the function's own body.
    pub header: Block,
    /// What the optimised loop takes.
    pub live: Vec<Value>,
}

pub(crate) struct Profile {
    threshold: u64,
    used: u32,
    /// The counters that do not yet hold their first value.
    unset: Vec<(u32, u64)>,
    functions: FxHashMap<FuncId, u32>,
    loops: FxHashMap<(FuncId, Block), u32>,
    branches: FxHashMap<(FuncId, Block), u32>,
    receivers: FxHashMap<(Site, SelectorId), u32>,
}

impl Profile {
    pub fn new(threshold: u32) -> Self {
        Self {
            threshold: threshold.into(),
            used: 0,
            unset: Vec::new(),
            functions: FxHashMap::default(),
            loops: FxHashMap::default(),
            branches: FxHashMap::default(),
            receivers: FxHashMap::default(),
        }
    }

    fn reserve(&mut self, count: u32) -> Option<u32> {
        (self.used + count <= abi::COUNTERS.capacity).then(|| {
            self.used += count;
            self.used - count
        })
    }

    fn countdown(&mut self, from: u64) -> Option<u32> {
        self.reserve(1).inspect(|&counter| self.unset.push((counter, from)))
    }

    /// It counts the function's calls, and the iterations of its loops.
    pub fn call_counter(&mut self, function: FuncId) -> Option<u32> {
        let counter = self.functions.get(&function).copied().or_else(|| self.countdown(self.threshold))?;
        self.functions.insert(function, counter);
        Some(counter)
    }

    fn loop_counter(&mut self, function: FuncId, header: Block) -> Option<u32> {
        let known = self.loops.get(&(function, header)).copied();
        let counter = known.or_else(|| self.countdown(self.threshold * LOOP_PATIENCE))?;
        self.loops.insert((function, header), counter);
        Some(counter)
    }

    pub fn has_run(&self, runtime: &Runtime, function: FuncId, header: Block) -> bool {
        let counter = self.loops.get(&(function, header));
        counter.is_none_or(|&counter| runtime.counter(counter) != self.threshold * LOOP_PATIENCE)
    }

    /// To be called before code with new counters runs.
    pub fn set_counters(&mut self, runtime: &mut Runtime) {
        self.unset.drain(..).for_each(|(counter, value)| runtime.set_counter(counter, value));
    }

    /// The classes that a virtual call has seen and how often, most frequent first.
    pub fn receivers(
        &self,
        program: &Program,
        runtime: &Runtime,
        site: Site,
        selector: SelectorId,
    ) -> Vec<(ClassId, u32)> {
        let Some(&table) = self.receivers.get(&(site, selector)) else { return Vec::new() };
        let mut entries: Vec<u64> = (table..table + RECEIVER_ENTRIES).map(|at| runtime.counter(at)).collect();
        entries.retain(|&entry| entry != 0);
        entries.sort_unstable_by(|a, b| b.cmp(a));
        let ty = |entry: u64| Type::new(((entry as u32 - abi::TYPES.start) / abi::TYPES.stride) as usize);
        entries.into_iter().filter_map(|entry| Some((program.class_of(ty(entry))?, (entry >> 32) as u32))).collect()
    }

    /// How likely a branch is to take its first edge. An edge that was never taken still gets a little.
    pub fn odds(&self, runtime: &Runtime, function: FuncId, block: Block) -> Option<f32> {
        let counts = runtime.counter(*self.branches.get(&(function, block))?);
        let (taken, not_taken) = ((counts >> 32) as f32, counts as u32 as f32);
        (counts != 0).then(|| (taken + UNSEEN) / (taken + not_taken + 2.0 * UNSEEN))
    }
}

impl Lowering<'_> {
    /// Does nothing unless the block is the head of a loop.
    pub(super) fn count_iteration(&mut self, block: Block) {
        let Some(Counting { profile, loops, .. }) = &mut self.counting else { return };
        let Some(LoopHead { header, live }) = loops.get(&block) else { return };
        let Some(counter) = profile.loop_counter(self.function, *header) else { return };
        if let Some(calls) = profile.call_counter(self.function) {
            self.count_down(calls);
        }
        let left = self.count_down(counter);
        let hot = self.out.ins().icmp_imm_s(IntCC::SignedLessThan, left, 0);
        let (leave, stay) = (self.cold_block(), self.out.create_block());
        self.out.ins().brif(hot, leave, &[], stay, &[]);
        self.continue_in(leave);
        let result = self.continue_as(Unit::Loop(self.function, *header), live);
        self.out.ins().return_(result.as_slice());
        self.continue_in(stay);
        // What the other path loaded is not in a register here.
        self.forget_registers();
    }

    fn count_down(&mut self, counter: u32) -> clif::Value {
        let place = self.global(Area::Context, abi::COUNTERS.offset(counter));
        let left = self.load(Type::LONG, place);
        let left = self.out.ins().iadd_imm_s(left, -1);
        self.store(Type::LONG, place, left);
        left
    }

    /// A counter's high half is for the branch's first edge, and its low half for the other.
    pub(super) fn count_branch(&mut self, block: Block, condition: Value) {
        let Some(Counting { profile, origins, .. }) = &mut self.counting else { return };
        let branch = (self.function, origins.and_then(|origins| origins.get(&block).copied()).unwrap_or(block));
        let Some(counter) = profile.branches.get(&branch).copied().or_else(|| profile.reserve(1)) else { return };
        profile.branches.insert(branch, counter);
        let condition = self.condition(condition);
        let [taken, not_taken] = [1 << 32, 1].map(|step| self.constant(Constant::Long(step)));
        let step = self.out.ins().select(condition, taken, not_taken);
        let place = self.global(Area::Context, abi::COUNTERS.offset(counter));
        let counts = self.load(Type::LONG, place);
        let counts = self.out.ins().iadd(counts, step);
        self.store(Type::LONG, place, counts);
    }

    /// An entry holds a header in its low half, and a count in its high half.
    pub(super) fn count_receiver(&mut self, selector: SelectorId, header: clif::Value) {
        let Some(Counting { profile, .. }) = &mut self.counting else { return };
        let call = (self.code.sites[self.pos], selector);
        let Some(table) = profile.receivers.get(&call).copied().or_else(|| profile.reserve(RECEIVER_ENTRIES)) else {
            return;
        };
        profile.receivers.insert(call, table);
        let index = self.out.ins().ushr_imm_u(header, i64::from(abi::TYPES.stride.ilog2() - 3));
        let index = self.out.ins().band_imm_u(index, i64::from((RECEIVER_ENTRIES - 1) * 8));
        let entry = self.indexed(Area::Context, index, abi::COUNTERS.offset(table));
        self.store(Type::NULL, entry, header);
        let place = Place { offset: entry.offset + 4, ..entry };
        let count = self.load(Type::INT, place);
        let count = self.out.ins().iadd_imm_u(count, 1);
        self.store(Type::INT, place, count);
    }
}

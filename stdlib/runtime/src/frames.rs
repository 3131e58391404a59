//! Walks the frames of generated code.
//!
//! Invariant: every frame keeps a frame pointer, and every call in generated code has a [`CallSite`]. The
//! stack is made of runs of such frames, each between an entry from Rust and an exit to a service.

use std::cell::Cell;
use std::ops::Range;

use crate::abi::Resume;
use crate::image::{CallSite, CodeTables, MethodInfo, Position};
use crate::memory::Ref;
use crate::stubs;

const CACHE_SIZE: usize = 256;

pub(crate) struct Frames {
    pub code: Range<usize>,
    calls: Vec<CallSite>,
    roots: Vec<u32>,
    pub positions: Vec<Position>,
    pub methods: Vec<MethodInfo>,
    /// Recent indices into `calls`.
    cache: Box<[Cell<u32>]>,
    /// The frame pointer of the stub that ends the newest run; zero if there is none.
    pub exit: usize,
    pub outer_exits: Vec<usize>,
}

/// A suspended call: where it returns to, and its caller's frame.
#[derive(Clone, Copy)]
struct Caller {
    pc: usize,
    fp: usize,
}

impl Caller {
    fn of(fp: usize) -> Self {
        // SAFETY: `fp` belongs to a live frame, which starts with the saved pointer and the return address.
        let [fp, pc] = unsafe { (fp as *const [usize; 2]).read() };
        Self { pc, fp }
    }
}

impl Frames {
    pub fn new(code: Range<usize>) -> Self {
        let (calls, roots, positions, methods, outer_exits) = Default::default();
        let cache = vec![Cell::new(0); CACHE_SIZE].into();
        Self { code, calls, roots, positions, methods, cache, exit: 0, outer_exits }
    }

    pub fn extend(&mut self, tables: CodeTables) {
        fn append<T>(table: &mut Vec<T>, more: Vec<T>) {
            if table.is_empty() { *table = more } else { table.extend(more) }
        }
        append(&mut self.calls, tables.calls);
        append(&mut self.roots, tables.roots);
        append(&mut self.positions, tables.positions);
        append(&mut self.methods, tables.methods);
    }

    pub fn call_site(&self, return_offset: u32) -> &CallSite {
        let cached = &self.cache[return_offset as usize % CACHE_SIZE];
        if self.calls[cached.get() as usize].return_offset != return_offset {
            let found = self.calls.binary_search_by_key(&return_offset, |call| call.return_offset);
            cached.set(found.expect("every call is described") as u32);
        }
        &self.calls[cached.get() as usize]
    }

    fn offset(&self, caller: Caller) -> u32 {
        (caller.pc - self.code.start) as u32
    }

    /// Every frame of generated code, newest first.
    fn callers(&self) -> impl Iterator<Item = Caller> {
        let exits = std::iter::once(self.exit).chain(self.outer_exits.iter().rev().copied());
        let generated = |caller: &Caller| self.code.contains(&caller.pc);
        let next = move |fp: usize| Some(Caller::of(fp)).filter(generated);
        exits.filter(|&exit| exit != 0).flat_map(move |exit| std::iter::successors(next(exit), move |at| next(at.fp)))
    }

    pub fn return_offsets(&self) -> impl Iterator<Item = u32> {
        self.callers().map(|caller| self.offset(caller))
    }

    pub fn visit_roots(&self, visitor: &mut dyn FnMut(&mut Ref)) {
        self.callers().for_each(|caller| {
            let call = self.call_site(self.offset(caller));
            for &depth in &self.roots[call.first_root as usize..][..call.root_count as usize] {
                // SAFETY: the stack map says that this slot of a suspended frame holds a reference.
                visitor(unsafe { &mut *((caller.fp - depth as usize) as *mut Ref) });
            }
        });
    }

    /// Where to go on: the newest run's first handler, if `catchable` and there is one, or else its entry.
    pub fn unwind(&self, catchable: bool) -> (Resume, bool) {
        let mut caller = Caller::of(self.exit);
        while self.code.contains(&caller.pc) {
            let call = self.call_site(self.offset(caller));
            if let Some(handler) = call.handler.filter(|_| catchable) {
                let pc = self.code.start + handler as usize;
                return (Resume { pc, fp: caller.fp, sp: caller.fp - call.frame_size as usize }, true);
            }
            caller = Caller::of(caller.fp);
        }
        (Resume { pc: caller.pc, fp: caller.fp, sp: caller.fp - stubs::ENTRY_FRAME_SIZE }, false)
    }
}

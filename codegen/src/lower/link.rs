//! Lays compiled functions out one after another, and builds the tables that describe them.
//!
//! The few instructions before a function's body are written by hand. There, a full stack or a hot
//! counter can be dealt with by a jump, as if the caller had called the runtime instead.

use std::mem::offset_of;

use cranelift_codegen::binemit::Reloc;
use cranelift_codegen::entity::EntityRef;
use cranelift_codegen::ir::ExternalName;
use cranelift_codegen::{CompiledCode, FinalizedMachExceptionHandler, FinalizedRelocTarget};
use jl5_runtime::Service;
use jl5_runtime::abi::{self, Context};
use jl5_runtime::image::{CallSite, CodeTables, MethodInfo, Position};
use rustc_hash::FxHashMap;

use super::Unit;
use super::calls::Callee;
use super::layout::number;
use crate::ir::{Code, FuncId, Id, Pos, Program, Table};

const ALIGNMENT: usize = 16;
const LARGE_FRAME: u32 = 384;
/// A frame up to this size may reach into the room below the stack's limit. A larger one must fit above it.
const OVERHANG: u32 = 4096;
const PADDING: u8 = 0xCC;

/// A function's body. Offsets count from its start, and positions are those of its IR.
pub(crate) struct Compiled {
    bytes: Vec<u8>,
    relocations: Vec<(u32, Callee)>,
    calls: Vec<CallSite>,
    roots: Vec<u32>,
    frame_size: u32,
}

impl Compiled {
    pub(super) fn new(code: &CompiledCode, callees: &[Callee]) -> Result<Self, String> {
        let buffer = &code.buffer;
        let relocations = buffer.relocs().iter().map(|reloc| match &reloc.target {
            FinalizedRelocTarget::ExternalName(ExternalName::User(name)) if reloc.kind == Reloc::X86CallPCRel4 => {
                Ok((reloc.offset, callees[name.index()]))
            }
            _ => Err("this processor lacks an instruction that it needs".to_owned()),
        });
        let relocations = relocations.collect::<Result<_, _>>()?;
        let (mut maps, locations) = (buffer.user_stack_maps().iter().peekable(), buffer.get_srclocs_sorted());
        let mut roots = Vec::new();
        let calls = buffer.call_sites().map(|call| {
            let first_root = roots.len() as u32;
            if let Some((_, span, map)) = maps.next_if(|(offset, ..)| *offset <= call.ret_addr) {
                roots.extend(map.entries().map(|(_, offset)| span - offset));
            }
            let location = locations.get(locations.partition_point(|range| range.end < call.ret_addr));
            let location = location.filter(|range| range.start < call.ret_addr && !range.loc.is_default());
            let handler = call.exception_handlers.iter().find_map(|handler| match handler {
                FinalizedMachExceptionHandler::Default(offset) => Some(*offset),
                _ => None,
            });
            CallSite {
                return_offset: call.ret_addr,
                first_root,
                root_count: roots.len() as u32 - first_root,
                position: location.map(|range| range.loc.bits()),
                handler,
                frame_size: call.frame_offset.unwrap_or(0),
            }
        });
        let frame_size = buffer.frame_layout().map_or(0, |layout| layout.frame_to_fp_offset);
        Ok(Self { bytes: code.code_buffer().to_vec(), relocations, calls: calls.collect(), roots, frame_size })
    }
}

/// The four bytes at `offset` are to be the distance from their end to the unit.
pub(crate) struct Relocation {
    pub offset: u32,
    pub unit: Unit,
}

pub(crate) struct Placed {
    pub start: u32,
    pub bytes: Vec<u8>,
    pub entry: u32,
    pub relocations: Vec<Relocation>,
}

#[derive(Default)]
pub(crate) struct Linker {
    size: u32,
    /// What the runtime has not been told yet.
    pub tables: CodeTables,
    root_count: u32,
    position_count: u32,
    methods: FxHashMap<FuncId, u32>,
}

fn jump_through(field: usize) -> [u8; 4] {
    [0x41, 0xFF, 0x67, field as u8] // jmp [r15 + field]
}

/// Asks the host for code, and goes on there.
pub(crate) fn request_stub(request: u32) -> Vec<u8> {
    [&[0x41, 0xBB][..], &request.to_le_bytes(), &jump_through(offset_of!(Context, compile))].concat() // mov r11d, request
}

/// The operand of a call or jump that lies at `offset`.
pub(crate) fn jump_to(target: u32, offset: u32) -> [u8; 4] {
    target.wrapping_sub(offset + 4).to_le_bytes()
}

/// `cmp rsp, [r15 + limit]; jb`
fn stack_is_below(limit: usize) -> Vec<u8> {
    vec![0x49, 0x3B, 0x67, limit as u8, 0x72]
}

/// `lea r11, [rsp - frame_size]; cmp r11, [r15 + limit]; jb`
fn frame_ends_below(limit: usize, frame_size: u32) -> Vec<u8> {
    [&[0x4C, 0x8D, 0x9C, 0x24][..], &frame_size.wrapping_neg().to_le_bytes(), &[0x4D, 0x3B, 0x5F, limit as u8, 0x72]]
        .concat()
}

/// The bytes before a body, and where among them the function starts.
fn guards(body: &Compiled, counter: Option<(u32, u32)>) -> (Vec<u8>, usize) {
    let frame_size = body.frame_size;
    let calls_others = body.calls.len() > body.relocations.len()
        || body.relocations.iter().any(|(_, callee)| matches!(callee, Callee::Unit(_)));
    let mut guards: Vec<(Vec<u8>, Vec<u8>)> = Vec::new();
    // Deep recursion needs the small frames of optimised code.
    let (limit, relief) = match counter {
        Some((_, request)) if frame_size > LARGE_FRAME => (offset_of!(Context, deep_stack), request_stub(request)),
        _ => (offset_of!(Context, stack_limit), jump_through(offset_of!(Context, overflow)).into()),
    };
    if frame_size > OVERHANG {
        guards.push((frame_ends_below(offset_of!(Context, stack_limit), frame_size), relief.clone()));
    }
    if calls_others {
        guards.push((stack_is_below(limit), relief));
    }
    if let Some((counter, request)) = counter {
        let offset = abi::COUNTERS.offset(counter).to_le_bytes();
        guards.push(([&[0x49, 0xFF, 0x8F][..], &offset, &[0x78]].concat(), request_stub(request))); // dec [r15 + offset]; js
    }
    let size: usize = guards.iter().map(|(test, action)| test.len() + 1 + action.len()).sum();
    let mut bytes = vec![PADDING; size.next_multiple_of(ALIGNMENT) - size];
    let mut action_start = bytes.len();
    guards.iter().for_each(|(_, action)| bytes.extend(action));
    let entry = bytes.len();
    for (test, action) in guards {
        bytes.extend(test);
        bytes.push(action_start.wrapping_sub(bytes.len() + 1) as u8);
        action_start += action.len();
    }
    (bytes, entry)
}

impl Linker {
    const SERVICE: u32 = 0;
    const PRESERVING_SERVICE: u32 = 4;
    /// Stands in for a function that nothing can call.
    pub const UNREACHABLE: u32 = 8;

    /// Also returns the bytes with which the code must start.
    pub fn new() -> (Self, Vec<u8>) {
        let service = jump_through(offset_of!(Context, service));
        let preserving = jump_through(offset_of!(Context, preserving_service));
        let unreachable = [0xBF, Service::Unreachable as u8, 0, 0, 0]; // mov edi, Unreachable
        let prelude = [&service[..], &preserving, &unreachable, &service].concat();
        (Self { size: prelude.len() as u32, ..Self::default() }, prelude)
    }

    pub fn size(&self) -> u32 {
        self.size
    }

    /// Returns the offset of room for `size` bytes.
    pub fn reserve(&mut self, size: usize) -> u32 {
        let start = self.size.next_multiple_of(ALIGNMENT as u32);
        self.size = start + size as u32;
        start
    }

    /// `counter` gives the function's call counter, and the request to make when it runs out.
    pub fn place(&mut self, program: &Program, code: &Code, body: Compiled, counter: Option<(u32, u32)>) -> Placed {
        let (mut bytes, entry) = guards(&body, counter);
        let start = self.reserve(bytes.len() + body.bytes.len());
        let origin = start + bytes.len() as u32;
        bytes.extend(body.bytes);
        let mut relocations = Vec::new();
        for (offset, callee) in body.relocations {
            let offset = origin + offset;
            let target = match callee {
                Callee::Service => Self::SERVICE,
                Callee::PreservingService => Self::PRESERVING_SERVICE,
                Callee::Unit(unit) => {
                    relocations.push(Relocation { offset, unit });
                    continue;
                }
            };
            bytes[(offset - start) as usize..][..4].copy_from_slice(&jump_to(target, offset));
        }
        let mut positions = Table::filled(code.sites.len(), None);
        for call in body.calls {
            let call = CallSite {
                return_offset: origin + call.return_offset,
                first_root: self.root_count + call.first_root,
                position: call
                    .position
                    .and_then(|pos| self.position(program, code, Pos::new(pos as usize), &mut positions)),
                handler: call.handler.map(|handler| origin + handler),
                ..call
            };
            self.tables.calls.push(call);
        }
        self.root_count += body.roots.len() as u32;
        self.tables.roots.extend(body.roots);
        Placed { start, bytes, entry: start + entry as u32, relocations }
    }

    /// Leaves out hidden functions.
    fn position(
        &mut self,
        program: &Program,
        code: &Code,
        pos: Pos,
        seen: &mut Table<Pos, Option<u32>>,
    ) -> Option<u32> {
        if seen[pos].is_none() {
            let site = code.sites[pos];
            let caller = site.caller.and_then(|caller| self.position(program, code, caller, seen));
            if program.functions[site.function].hidden {
                return caller;
            }
            let method = self.method(program, site.function);
            self.tables.positions.push(Position { method, line: site.line, caller });
            seen[pos] = Some(self.position_count);
            self.position_count += 1;
        }
        seen[pos]
    }

    fn method(&mut self, program: &Program, id: FuncId) -> u32 {
        let next = self.methods.len() as u32;
        *self.methods.entry(id).or_insert_with(|| {
            let function = &program.functions[id];
            let class = number(program.class_type(function.class));
            self.tables.methods.push(MethodInfo {
                class,
                name: function.name.clone(),
                file: function.file.to_string(),
            });
            next
        })
    }
}

//! Calls: of functions, through method tables, and of the runtime's services.
//!
//! Invariant: a call that may collect has a stack map, and one that may throw goes to the block's handler.

use std::mem::offset_of;

use cranelift_codegen::ir::{
    self as clif, AbiParam, BlockArg, BlockCall, ExceptionTableData, ExceptionTableItem, ExtFuncData, ExternalName,
    InstBuilder, MemFlagsData, TrapCode, UserExternalName,
};
use cranelift_codegen::isa::CallConv;
use jl5_runtime::Service;
use jl5_runtime::abi::{self, Context, TypeRecord};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Unit;
use super::function::Lowering;
use super::liveness::Bits;
use super::objects::{Area, Place};
use super::values::machine_type;
use crate::ir::{Body, Constant, FuncId, Native, Program, SelectorId, Type, Value};

type Arguments = SmallVec<[clif::Value; 6]>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Callee {
    Unit(Unit),
    Service,
    /// Keeps every register, so that a slow path costs the fast one nothing. It is also quicker to compile.
    PreservingService,
}

impl Callee {
    pub(super) fn describe(self, program: &Program) -> String {
        match self {
            Self::Unit(unit) => program.function_name(unit.function()),
            Self::Service | Self::PreservingService => "the runtime".to_owned(),
        }
    }
}

#[derive(Clone, Copy)]
enum Destination {
    Named(Callee),
    Address(clif::Value),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Shape {
    convention: CallConv,
    params: SmallVec<[clif::Type; 8]>,
    result: Option<clif::Type>,
}

#[derive(Default)]
pub(super) struct Imports {
    signatures: FxHashMap<Shape, clif::SigRef>,
    functions: FxHashMap<(Callee, clif::SigRef), clif::FuncRef>,
    pub callees: Vec<Callee>,
}

impl Lowering<'_> {
    pub fn call_function(&mut self, callee: FuncId, args: &[Value]) -> Option<clif::Value> {
        let function = &self.program.functions[callee];
        let result = function.signature.result.map(machine_type);
        let copied = self.plan.references.plain_copy(callee, args);
        let args: Arguments = args.iter().map(|&arg| self.value(arg)).collect();
        if let Some(component) = copied {
            self.copy_primitives(component, &args);
            return None;
        }
        match function.body {
            Body::Native(Native::Intrinsic(intrinsic)) => Some(self.intrinsic(intrinsic, &args, result?)),
            Body::Native(Native::Service(Service::IdentityHash)) if self.optimized => Some(self.identity_hash(args[0])),
            Body::Native(Native::Service(service)) if service.may_throw() => self.service(service, &args, result),
            Body::Native(Native::Service(service)) => self.quiet_service(service as u32, &args, result),
            Body::Native(Native::Leaf(leaf)) => {
                self.quiet_service(Service::Leaf as u32 | u32::from(leaf.number()) << 8, &args, result)
            }
            Body::Code(_) | Body::Missing => {
                let roots = std::mem::take(&mut self.crossing.live);
                self.call(Destination::Named(Callee::Unit(Unit::Function(callee))), &args, result, Some(&roots))
            }
        }
    }

    pub fn call_virtual(&mut self, selector: SelectorId, args: &[Value]) -> Option<clif::Value> {
        if let Some(callee) = self.layout.only_target(selector) {
            return self.call_function(callee, args);
        }
        let args: Arguments = args.iter().map(|&arg| self.value(arg)).collect();
        let header = self.header(args[0]);
        self.count_receiver(selector, header);
        let address = self.record_field(header, Type::LONG, offset_of!(TypeRecord, methods));
        let code =
            self.load(Type::LONG, Place { area: Area::Records, address, offset: self.layout.slot(selector) * 8 });
        let result = self.program.selectors[selector].signature.result.map(machine_type);
        let roots = std::mem::take(&mut self.crossing.live);
        self.call(Destination::Address(code), &args, result, Some(&roots))
    }

    /// Cranelift's tail convention passes registers as C does.
    pub fn copy_bytes(&mut self, from: clif::Value, to: clif::Value, count: clif::Value) {
        let place = self.context(offset_of!(Context, copy_bytes));
        let memmove = self.load(Type::LONG, place);
        self.call(Destination::Address(memmove), &[to, from, count], None, None);
    }

    /// Hands the rest of this call to another unit, whose frame stands for both in stack traces.
    pub fn continue_as(&mut self, unit: Unit, args: &[Value]) -> Option<clif::Value> {
        let result = self.program.functions[self.function].signature.result.map(machine_type);
        let args: Arguments = args.iter().map(|&arg| self.value(arg)).collect();
        self.out.set_srcloc(clif::SourceLoc::default());
        self.call(Destination::Named(Callee::Unit(unit)), &args, result, None)
    }

    /// A service that may collect and throw, as the whole of an instruction.
    pub fn service(
        &mut self,
        service: Service,
        args: &[clif::Value],
        result: Option<clif::Type>,
    ) -> Option<clif::Value> {
        let roots = std::mem::take(&mut self.crossing.live);
        self.call_service(Callee::Service, service as u32, args, result, Some(&roots))
    }

    /// A service that neither collects nor throws.
    pub fn quiet_service(
        &mut self,
        number: u32,
        args: &[clif::Value],
        result: Option<clif::Type>,
    ) -> Option<clif::Value> {
        self.call_service(Callee::Service, number, args, result, None)
    }

    pub fn rare_service(&mut self, service: Service, args: &[clif::Value], roots: Option<&Bits>) {
        self.call_service(Callee::PreservingService, service as u32, args, None, roots);
    }

    pub fn rare_result(&mut self, ty: Type) -> clif::Value {
        let place = self.context(offset_of!(Context, result));
        self.load(ty, place)
    }

    pub fn collecting_rare_service(&mut self, service: Service, args: &[clif::Value]) {
        let roots = self.crossing.live.clone();
        self.saving_registers(|this| this.rare_service(service, args, Some(&roots)));
    }

    /// A service that collects only when it throws, so that only the handler's references matter.
    pub fn throwing_rare_service(&mut self, service: Service, args: &[clif::Value]) {
        let roots = self.handler_roots.clone().unwrap_or_default();
        self.rare_service(service, args, Some(&roots));
    }

    /// Ends the block with a service that does not return.
    pub fn fail_now(&mut self, service: Service, args: &[clif::Value]) {
        self.throwing_rare_service(service, args);
        self.out.ins().trap(TrapCode::unwrap_user(1));
    }

    fn call_service(
        &mut self,
        callee: Callee,
        number: u32,
        args: &[clif::Value],
        result: Option<clif::Type>,
        roots: Option<&Bits>,
    ) -> Option<clif::Value> {
        let mut words: Arguments = [self.constant(Constant::Int(number as i32))].into_iter().collect();
        for (index, &arg) in args.iter().enumerate() {
            if index < abi::REGISTER_ARGUMENTS {
                words.push(self.reinterpret(arg, self.out.func.dfg.value_type(arg).as_int()));
            } else {
                let place = self.context(offset_of!(Context, arguments) + index * 8);
                self.store(Type::LONG, place, arg);
            }
        }
        let word = self.call(Destination::Named(callee), &words, result.map(clif::Type::as_int), roots)?;
        Some(self.reinterpret(word, result?))
    }

    fn reinterpret(&mut self, value: clif::Value, ty: clif::Type) -> clif::Value {
        if self.out.func.dfg.value_type(value) == ty {
            value
        } else {
            self.out.ins().bitcast(ty, MemFlagsData::new(), value)
        }
    }

    /// With `roots`, the call may collect and throw.
    fn call(
        &mut self,
        destination: Destination,
        args: &[clif::Value],
        result: Option<clif::Type>,
        roots: Option<&Bits>,
    ) -> Option<clif::Value> {
        let landing = roots.and_then(|_| self.landing());
        let preserving = matches!(destination, Destination::Named(Callee::PreservingService));
        let convention = if preserving { CallConv::PreserveAll } else { CallConv::Tail };
        let params = args.iter().map(|&arg| self.out.func.dfg.value_type(arg)).collect();
        let signature = self.signature(Shape { convention, params, result });
        let continuation = landing.map(|landing| self.exception_table(signature, landing, result));
        let call = match (destination, continuation) {
            (Destination::Named(callee), _) => {
                let callee = self.import(callee, signature);
                match continuation {
                    Some((table, _)) => self.out.ins().try_call(callee, args, table),
                    None => self.out.ins().call(callee, args),
                }
            }
            (Destination::Address(code), Some((table, _))) => self.out.ins().try_call_indirect(code, args, table),
            (Destination::Address(code), None) => self.out.ins().call_indirect(signature, code, args),
        };
        roots.into_iter().for_each(|roots| self.add_stack_map(call, roots));
        let Some((_, next)) = continuation else { return self.out.inst_results(call).first().copied() };
        self.continue_in(next);
        self.out.block_params(next).first().copied()
    }

    /// Also returns the block in which to go on.
    fn exception_table(
        &mut self,
        signature: clif::SigRef,
        landing: clif::Block,
        result: Option<clif::Type>,
    ) -> (clif::ExceptionTable, clif::Block) {
        let next = self.next_block();
        let returned = result.map(|ty| self.out.append_block_param(next, ty)).map(|_| BlockArg::TryCallRet(0));
        let dfg = &mut self.out.func.dfg;
        let normal = BlockCall::new(next, returned, &mut dfg.value_lists);
        let caught = BlockCall::new(landing, [BlockArg::TryCallExn(0)], &mut dfg.value_lists);
        (
            dfg.exception_tables.push(ExceptionTableData::new(
                signature,
                normal,
                [ExceptionTableItem::Default(caught)],
            )),
            next,
        )
    }

    fn signature(&mut self, shape: Shape) -> clif::SigRef {
        *self.imports.signatures.entry(shape).or_insert_with_key(|shape| {
            let mut signature = clif::Signature::new(shape.convention);
            signature.params.extend(shape.params.iter().copied().map(AbiParam::new));
            signature.returns.extend(shape.result.map(AbiParam::new));
            self.out.import_signature(signature)
        })
    }

    fn import(&mut self, callee: Callee, signature: clif::SigRef) -> clif::FuncRef {
        *self.imports.functions.entry((callee, signature)).or_insert_with(|| {
            let name = UserExternalName::new(0, self.imports.callees.len() as u32);
            self.imports.callees.push(callee);
            let name = ExternalName::user(self.out.func.declare_imported_user_function(name));
            self.out.import_function(ExtFuncData { name, signature, colocated: true, patchable: false })
        })
    }
}

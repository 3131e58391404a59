//! Checks and type tests: a test and a branch in line, and a call of the runtime out of line.

use std::mem::offset_of;

use cranelift_codegen::ir::condcodes::IntCC;
use cranelift_codegen::ir::{self as clif, InstBuilder, types};
use jl5_runtime::Service;
use jl5_runtime::abi::{self, TypeRecord};
use smallvec::SmallVec;

use super::function::Lowering;
use super::layout::number;
use super::objects::{Area, header_of};
use crate::ir::{ClassId, Constant, Pos, StringId, Type, Value};

/// A block that throws, still to be filled.
pub(super) struct Failure {
    block: clif::Block,
    pos: Pos,
    cause: Cause,
}

#[derive(PartialEq, Eq)]
enum Cause {
    Null(Option<StringId>),
    /// A service that throws when it is given these arguments.
    Service(Service, SmallVec<[clif::Value; 2]>),
}

impl Lowering<'_> {
    /// Goes on if `condition` is not zero.
    fn require(&mut self, condition: clif::Value, cause: Cause) {
        let same = self.failures.iter().rev().take(8).find(|failure| failure.pos == self.pos && failure.cause == cause);
        let block = same.map(|failure| failure.block).unwrap_or_else(|| {
            let block = self.cold_block();
            self.failures.push(Failure { block, pos: self.pos, cause });
            block
        });
        let next = self.next_block();
        if self.optimized {
            // As the first target, the failure comes last in Cranelift's order, and lets it hoist out of loops.
            let fails = self.opposite(condition);
            self.out.ins().brif(fails, block, &[], next, &[]);
        } else {
            self.out.ins().brif(condition, next, &[], block, &[]);
        }
        self.continue_in(next);
    }

    pub fn require_or_fail(&mut self, condition: clif::Value, service: Service, args: &[clif::Value]) {
        self.require(condition, Cause::Service(service, args.into()));
    }

    pub fn emit_failures(&mut self) {
        for Failure { block, pos, cause } in std::mem::take(&mut self.failures) {
            self.continue_in(block);
            self.set_pos(pos);
            match cause {
                Cause::Null(message) => {
                    let message = self.constant(message.map_or(Constant::Null, Constant::String));
                    self.fail_now(Service::NullPointer, &[message]);
                }
                Cause::Service(service, args) => self.fail_now(service, &args),
            }
        }
    }

    pub fn null_check(&mut self, object: Value, message: Option<StringId>) {
        let literal = matches!(self.constant_of(object), Some(Constant::String(_) | Constant::Class(_)));
        if !literal && !self.learn_non_null(object) {
            let object = self.value(object);
            self.require(object, Cause::Null(message));
        }
    }

    pub fn bounds_check(&mut self, index: Value, length: Value) {
        let (index, length) = (self.value(index), self.value(length));
        let inside = self.out.ins().icmp(IntCC::UnsignedLessThan, index, length);
        self.require_or_fail(inside, Service::OutOfBounds, &[index, length]);
    }

    pub fn divisor_check(&mut self, divisor: Value) {
        if matches!(self.constant_of(divisor), None | Some(Constant::Int(0) | Constant::Long(0))) {
            let divisor = self.value(divisor);
            self.require_or_fail(divisor, Service::DivideByZero, &[]);
        }
    }

    pub fn store_check(&mut self, array: Value, value: Value) {
        if self.constant_of(value) == Some(Constant::Null) {
            return;
        }
        let (array, value) = (self.value(array), self.value(value));
        if !self.optimized {
            return self.throwing_rare_service(Service::CheckStore, &[array, value]);
        }
        let (array_header, value_header) = (self.header(array), self.header(value));
        let bit = self.record_field(array_header, Type::LONG, offset_of!(TypeRecord, store_bit));
        let storable = self.record_field(value_header, Type::LONG, offset_of!(TypeRecord, storable));
        let known = self.out.ins().band(bit, storable);
        self.unless(known, |this| this.throwing_rare_service(Service::CheckStore, &[array, value]));
    }

    pub fn init_class(&mut self, class: ClassId) {
        if self.program.initialization_order(class).is_empty() || self.facts.is_initialized(class) {
            return;
        }
        let ty = self.program.class_type(class);
        let flag = self.global(Area::Records, abi::TYPES.offset(number(ty)) + offset_of!(TypeRecord, ready) as u32);
        let ready = self.load(Type::BOOLEAN, flag);
        self.unless(ready, |this| {
            let ty = this.type_number(ty);
            this.collecting_rare_service(Service::Initialize, &[ty]);
        });
    }

    pub fn type_number(&mut self, ty: Type) -> clif::Value {
        self.constant(Constant::Int(number(ty) as i32))
    }

    pub fn has_type(&mut self, object: Value, ty: Type) -> clif::Value {
        let object = self.value(object);
        let place = self.inside(Area::Headers, object, 0);
        let header = self.load(Type::INT, place);
        self.out.ins().icmp_imm_u(IntCC::Equal, header, header_of(ty))
    }

    /// Not zero if the object's record answers yes; `None` if records have no room for the question.
    fn test_bit(&mut self, object: clif::Value, ty: Type, admits_null: bool) -> Option<clif::Value> {
        let test = self.layout.test(ty, admits_null)? as usize;
        let header = self.header(object);
        let word = self.record_field(header, Type::INT, offset_of!(TypeRecord, tests) + test / 32 * 4);
        Some(self.out.ins().band_imm_u(word, 1 << (test % 32)))
    }

    pub fn instance_of(&mut self, object: Value, ty: Type) -> clif::Value {
        if let Some(exact) = self.layout.exact_type(self.program, ty) {
            return self.has_type(object, exact);
        }
        let object = self.value(object);
        if let Some(bit) = self.test_bit(object, ty, false) {
            return self.out.ins().icmp_imm_u(IntCC::NotEqual, bit, 0);
        }
        let args = [object, self.type_number(ty)];
        self.quiet_service(Service::IsInstance as u32, &args, Some(types::I32)).expect("the call has a result")
    }

    pub fn cast(&mut self, value: Value, ty: Type) {
        if self.program.is_subtype(self.code.values[value], ty) {
            return;
        }
        let object = self.value(value);
        let args = [object, self.type_number(ty)];
        if !self.optimized {
            self.throwing_rare_service(Service::CheckCast, &args);
        } else if let Some(exact) = self.layout.exact_type(self.program, ty) {
            let same = self.has_type(value, exact);
            self.unless(same, |this| {
                let is_null = this.out.ins().icmp_imm_u(IntCC::Equal, object, 0);
                this.unless(is_null, |this| this.throwing_rare_service(Service::CheckCast, &args));
            });
        } else if let Some(passes) = self.test_bit(object, ty, true) {
            self.require_or_fail(passes, Service::CheckCast, &args);
        } else {
            self.throwing_rare_service(Service::CheckCast, &args);
        }
    }
}

//! Method calls.
//!
//! Invariant: the receiver is checked for null, or the class initialised, after the arguments are computed.

use jl5_lang::Span;
use jl5_typeck::calculus::TypeId;
use jl5_typeck::tree::{Call, Dispatch, Invocation};
use smallvec::SmallVec;

use super::Emitter;
use super::null_checks::Use;
use crate::erase::dispatch::Callee;
use crate::erase::helpers::Helper;
use crate::ir::{Op, Type, Value};
use crate::plan;

pub(super) type Arguments = SmallVec<[Value; 4]>;

impl Emitter<'_, '_> {
    pub(super) fn call(&mut self, call: &Call) -> Option<Value> {
        self.call_at(call, call.invocation.name_span)
    }

    /// A stack trace shows the call at `place`.
    pub(super) fn call_at(&mut self, call: &Call, place: Span) -> Option<Value> {
        let (invocation, method) = (&call.invocation, call.invocation.method);
        let Some(source) = call.receiver.as_ref().filter(|_| call.dispatch != Dispatch::Static) else {
            if let Some(dropped) = &call.receiver {
                self.expr(dropped);
            }
            let (function, args) = (self.cx.function(method), self.arguments(invocation, None));
            self.at(place);
            self.initialize(self.cx.ir.functions[function].class);
            return self.invoke(Callee::Direct(function), &args);
        };
        let (receiver, ty) = (self.subject(source), self.cx.erase(source.ty));
        let callee = match call.dispatch {
            Dispatch::Virtual => self.cx.callee(ty, method),
            Dispatch::Direct | Dispatch::Static => Callee::Direct(self.cx.function(method)),
        };
        let receiver = self.coerce(receiver, callee.signature(self.cx.ir).params[0]);
        let mut args = self.arguments(invocation, Some(source.ty));
        args.insert(0, receiver);
        self.at(place);
        self.null_check(receiver, source, Use::Invoke(ty, method));
        self.invoke(callee, &args)
    }

    /// `site` is the type of which the method is a member.
    pub(super) fn arguments(&mut self, invocation: &Invocation, site: Option<TypeId>) -> Arguments {
        let signature = self.cx.source.signature(invocation.method);
        let mut values = Arguments::new();
        for (arg, &param) in invocation.args.iter().zip(&signature.params) {
            let mut value = self.expr(arg);
            let own = self.cx.erase(arg.ty);
            // Java checks a generic result against what the parameter's variable stands for in this call.
            if !self.is_library
                && !self.has_type(value, own)
                && let Some(instance) = plan::argument_check(self.cx.source, param, invocation, site)
            {
                let instance = self.cx.erase(instance);
                value = self.coerce(value, instance);
            }
            let param = self.cx.erase(param);
            values.push(self.coerce(value, param));
        }
        values
    }

    /// Makes the call, with casts for any arguments that need them. A receiver is not null.
    pub(super) fn invoke(&mut self, callee: Callee, args: &[Value]) -> Option<Value> {
        let cast = |(index, &arg): (usize, &Value)| self.coerce(arg, callee.signature(self.cx.ir).params[index]);
        let args = args.iter().enumerate().map(cast).collect();
        let op = match callee {
            Callee::Direct(function) => Op::Call(function, args),
            Callee::Virtual(selector) => Op::CallVirtual(selector, args),
        };
        self.note_op(&op);
        self.code.emit(self.cx.ir, op)
    }

    /// Calls a static helper that has a result.
    pub(super) fn call_helper(&mut self, helper: Helper, args: &[Value]) -> Value {
        let function = self.cx.helper_function(helper);
        self.value(Op::Call(function, args.into()))
    }

    /// Calls a helper that has a result on the first argument, which is a `receiver` and not null.
    pub(super) fn send(&mut self, receiver: Type, helper: Helper, args: &[Value]) -> Value {
        let method = self.cx.helper(helper);
        let callee = self.cx.callee(receiver, method);
        self.invoke(callee, args).expect("the helper has a result")
    }
}

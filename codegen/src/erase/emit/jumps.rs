//! `break`, `continue`, `yield` and `return`, and the cleanups that they pass on their way.
//!
//! Invariant: a cleanup's code exists once. Whoever enters it leaves a number that says how to go on.

use jl5_typeck::tree::JumpId;

use super::{Emitter, Slot};
use crate::ir::{Block, KnownClass, Type, Value};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Jump {
    /// Also `yield`.
    Break(JumpId),
    Continue(JumpId),
    Return,
}

pub(super) enum Scope {
    Target { jump: Jump, block: Block, result: Option<Slot> },
    Cleanup(Cleanup),
}

pub(super) struct Cleanup {
    entry: Block,
    /// [`COMPLETED`], [`THREW`], or an index into `jumps`.
    reason: Slot,
    /// Each keeps its own value, since the cleanup may start another jump and abandon it.
    jumps: Vec<(Jump, Option<Slot>)>,
}

const COMPLETED: i32 = -1;
const THREW: i32 = -2;

impl Emitter<'_, '_> {
    /// Within `body`, `jump` leads to `block`, and its value to `result`.
    pub(super) fn with_target(&mut self, jump: Jump, block: Block, result: Option<Slot>, body: impl FnOnce(&mut Self)) {
        self.scopes.push(Scope::Target { jump, block, result });
        body(self);
        self.scopes.pop();
    }

    pub(super) fn return_value(&mut self, value: Option<Value>) {
        let value = value.zip(self.result).map(|(value, ty)| self.coerce(value, ty));
        let erased = self.cx.ir.functions[self.function].signature.result;
        let value = value.zip(erased).map(|(value, ty)| (self.coerce(value, ty), ty));
        self.leave(Jump::Return, value);
    }

    pub(super) fn yield_value(&mut self, target: JumpId, value: Value) {
        let result = self.scopes.iter().rev().find_map(|scope| match scope {
            Scope::Target { jump, result, .. } if *jump == Jump::Break(target) => *result,
            _ => None,
        });
        let value = result.map(|result| (self.coerce(value, result.ty), result.ty));
        self.leave(Jump::Break(target), value);
    }

    /// Takes the first step of a jump. A value comes with the type that the jump's end wants.
    pub(super) fn leave(&mut self, wanted: Jump, value: Option<(Value, Type)>) {
        let is_on_the_way = |scope: &&mut Scope| !matches!(scope, Scope::Target { jump, .. } if *jump != wanted);
        let (block, carrier, reason) = match self.scopes.iter_mut().rfind(is_on_the_way) {
            None => return self.code.ret(value.map(|(value, _)| value)),
            Some(Scope::Target { block, result, .. }) => (*block, *result, None),
            Some(Scope::Cleanup(Cleanup { entry, reason, jumps })) => {
                let index = jumps.iter().position(|&(jump, _)| jump == wanted).unwrap_or_else(|| {
                    jumps.push((wanted, value.map(|(_, ty)| Slot { var: self.code.variable(ty), ty })));
                    jumps.len() - 1
                });
                (*entry, jumps[index].1, Some((*reason, index as i32)))
            }
        };
        if let Some((carrier, (value, _))) = carrier.zip(value) {
            self.set(carrier, value);
        }
        match reason {
            Some((slot, reason)) => self.enter_cleanup(block, slot, reason),
            None => self.code.jump(block),
        }
    }

    fn enter_cleanup(&mut self, entry: Block, slot: Slot, reason: i32) {
        let reason = self.int(reason);
        self.set(slot, reason);
        self.code.jump(entry);
    }

    /// Runs `cleanup` however `body` ends. It is given what was thrown, or null.
    pub(super) fn with_cleanup(&mut self, body: impl FnOnce(&mut Self), cleanup: impl FnOnce(&mut Self, Value)) {
        let (entry, reason) = (self.code.block(), self.slot(Type::INT));
        let (pending, nothing) = (self.slot(self.known_type(KnownClass::Throwable)), self.zero(Type::NULL));
        self.set(pending, nothing);
        self.scopes.push(Scope::Cleanup(Cleanup { entry, reason, jumps: Vec::new() }));
        let (handler, thrown) = self.guarded(body);
        let Some(Scope::Cleanup(Cleanup { jumps, .. })) = self.scopes.pop() else { unreachable!("scopes nest") };
        let completes = self.code.is_reachable();
        self.enter_cleanup(entry, reason, COMPLETED);
        self.enter(handler);
        self.set(pending, thrown);
        self.enter_cleanup(entry, reason, THREW);

        self.enter(entry);
        let thrown = self.code.get(pending.var);
        cleanup(self, thrown);
        let (rethrow, done) = (self.code.block(), self.code.block());
        let resumptions: Vec<(i32, Block)> = (0..).zip(&jumps).map(|(index, _)| (index, self.code.block())).collect();
        let reason = self.code.get(reason.var);
        self.code.switch(reason, resumptions.iter().copied().chain(completes.then_some((COMPLETED, done))), rethrow);
        self.enter(rethrow);
        self.code.throw(thrown);
        for ((jump, carrier), (_, block)) in jumps.into_iter().zip(resumptions) {
            self.enter(block);
            let value = carrier.map(|carrier| (self.code.get(carrier.var), carrier.ty));
            self.leave(jump, value);
        }
        self.enter(done);
    }
}

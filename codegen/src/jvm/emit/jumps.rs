//! `break`, `continue`, `yield` and `return`, and the cleanups that they pass on their way.
//!
//! Invariant: a cleanup is written anew for each way out, beyond the reach of the handlers within it.

use std::ops::Range;
use std::rc::Rc;

use jl5_lang::Span;
use jl5_typeck::calculus::TypeId;
use jl5_typeck::tree::{Expr, JumpId, Resource, Stmt};
use ristretto_classfile::attributes::Instruction::{self, Areturn, Dreturn, Freturn, Ireturn, Lreturn};

use super::Emitter;
use crate::jvm::code::{Family, Label, Var};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Jump {
    Break(JumpId),
    Continue(JumpId),
}

pub(super) enum Scope {
    Target(Jump, Label),
    SwitchExpression(JumpId, Yield),
    Guarded(Guard),
}

/// What a switch expression does with its value.
#[derive(Clone)]
pub(super) struct Yield {
    pub ending: Ending,
    /// The operands that were on the stack before the switch, if they had to be set aside.
    pub saved: Rc<[Var]>,
}

#[derive(Clone, Copy)]
pub(super) enum Ending {
    Value { ty: TypeId, done: Label },
    Condition { if_true: Label, if_false: Label },
}

/// Code with a handler.
pub(super) struct Guard {
    ranges: Vec<Range<u16>>,
    /// Of the range that is being written.
    start: u16,
    cleanup: Option<Cleanup>,
}

#[derive(Clone)]
pub(super) enum Cleanup {
    Finally(Rc<Stmt>),
    /// With the end of the block.
    Close(Rc<Resource>, Span),
    Unlock(Var),
}

impl Emitter<'_, '_, '_> {
    /// Within `body`, `jump` leads to its end.
    pub(super) fn with_target(&mut self, jump: Jump, body: impl FnOnce(&mut Self)) {
        let done = self.code.label();
        self.within(Scope::Target(jump, done), body);
        self.code.place(done);
    }

    pub(super) fn within(&mut self, scope: Scope, body: impl FnOnce(&mut Self)) -> Option<Scope> {
        self.scopes.push(scope);
        body(self);
        self.scopes.pop()
    }

    /// Writes `body`, which runs `cleanup` if it ends normally or jumps out. Gives the ranges to guard.
    pub(super) fn guarded(&mut self, cleanup: Option<Cleanup>, body: impl FnOnce(&mut Self)) -> Vec<Range<u16>> {
        let guard = Guard { ranges: Vec::new(), start: self.code.offset(), cleanup };
        let Some(Scope::Guarded(mut guard)) = self.within(Scope::Guarded(guard), body) else {
            unreachable!("scopes nest")
        };
        self.pass(&mut guard);
        guard.ranges
    }

    pub(super) fn leave(&mut self, wanted: Jump) {
        let target = self.scopes.iter().enumerate().rev().find_map(|(depth, scope)| match *scope {
            Scope::Target(jump, label) if jump == wanted => Some((depth, label)),
            _ => None,
        });
        let (depth, label) = target.expect("a jump has a target");
        self.unwind(depth, |this| this.code.jump(label));
    }

    /// Returns the top operand, if the method has a result.
    pub(super) fn return_top(&mut self) {
        if self.result == TypeId::VOID {
            return self.unwind(0, |this| this.code.exit(Instruction::Return));
        }
        self.coerce(self.result);
        let instruction = Family::of(self.result).pick([Ireturn, Lreturn, Freturn, Dreturn, Areturn]);
        self.carry_out(0, &[], |this| this.code.exit(instruction));
    }

    pub(super) fn yield_value(&mut self, target: JumpId, value: &Expr) {
        let switch = self.scopes.iter().enumerate().rev().find_map(|(depth, scope)| match scope {
            Scope::SwitchExpression(id, switch) if *id == target => Some((depth, switch.clone())),
            _ => None,
        });
        let (depth, Yield { ending, saved }) = switch.expect("a yield has a target");
        match ending {
            Ending::Value { ty, done } => {
                self.expr_as(value, ty);
                self.carry_out(depth, &saved, |this| {
                    this.code.assume(ty);
                    this.code.jump(done);
                });
            }
            Ending::Condition { if_true, if_false } => {
                let otherwise = self.code.label();
                self.branch(value, false, otherwise);
                for (label, next) in [(if_true, Some(otherwise)), (if_false, None)] {
                    self.unwind(depth, |this| {
                        saved.iter().for_each(|&var| this.code.load(var));
                        this.code.jump(label);
                    });
                    next.into_iter().for_each(|next| self.code.place(next));
                }
            }
        }
    }

    /// Like [`Emitter::unwind`], but takes the top operand along, and restores those that were `saved` below it.
    fn carry_out(&mut self, depth: usize, saved: &[Var], jump: impl FnOnce(&mut Self)) {
        let has_cleanup = |scope: &Scope| matches!(scope, Scope::Guarded(Guard { cleanup: Some(_), .. }));
        if saved.is_empty() && !self.scopes[depth..].iter().any(has_cleanup) {
            return self.unwind(depth, jump);
        }
        self.in_scope(|this| {
            let value = this.code.set_aside();
            this.unwind(depth, |this| {
                saved.iter().chain([&value]).for_each(|&var| this.code.load(var));
                jump(this);
            });
        });
    }

    /// Leaves the scopes from `depth` on, and then writes the jump.
    fn unwind(&mut self, depth: usize, jump: impl FnOnce(&mut Self)) {
        let mut left = Vec::new();
        while self.scopes.len() > depth
            && let Some(mut scope) = self.scopes.pop()
        {
            if let Scope::Guarded(guard) = &mut scope {
                self.pass(guard);
            }
            left.push(scope);
        }
        jump(self);
        for mut scope in left.into_iter().rev() {
            if let Scope::Guarded(guard) = &mut scope {
                guard.start = self.code.offset();
            }
            self.scopes.push(scope);
        }
    }

    /// Ends the guard's current range, and runs its cleanup.
    fn pass(&mut self, guard: &mut Guard) {
        // The JVM compiles a method only if its handler also covers the unlocking.
        if let Some(Cleanup::Unlock(lock)) = guard.cleanup {
            self.unlock(lock);
        }
        guard.ranges.extend(Some(guard.start..self.code.offset()).filter(|range| !range.is_empty()));
        match &guard.cleanup {
            Some(Cleanup::Finally(block)) => self.stmt(block),
            Some(Cleanup::Close(resource, end)) => self.close(resource, *end),
            Some(Cleanup::Unlock(_)) | None => {}
        }
    }
}

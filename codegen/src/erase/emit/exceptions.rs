//! `try`, with its resources, `catch` clauses and `finally` block.

use jl5_lang::Span;
use jl5_typeck::tree::{ExprKind, Resource, Stmt, Try};

use super::Emitter;
use crate::erase::helpers::Helper;
use crate::ir::{Block, Op, Value};
use crate::plan::Capture;

impl Emitter<'_, '_> {
    pub(super) fn try_stmt(&mut self, it: &Try, span: Span) {
        match &it.finally {
            Some(finally) => self.with_cleanup(|this| this.try_catch(it, span), |this, _| this.stmt(finally)),
            None => self.try_catch(it, span),
        }
    }

    /// Erases `body`, and returns the empty block where its exceptions arrive, with the exception.
    pub(super) fn guarded(&mut self, body: impl FnOnce(&mut Self)) -> (Block, Value) {
        let (handler, thrown) = self.code.handler_block(self.cx.ir);
        let outer = self.code.set_handler(Some(handler));
        body(self);
        self.code.set_handler(outer);
        (handler, thrown)
    }

    fn try_catch(&mut self, it: &Try, span: Span) {
        if it.catches.is_empty() {
            return self.with_resources(&it.resources, &it.body, span);
        }
        let done = self.code.block();
        let (handler, thrown) = self.guarded(|this| this.with_resources(&it.resources, &it.body, span));
        self.code.jump(done);
        self.enter(handler);
        for catch in &it.catches {
            let (caught, missed) = (self.code.block(), self.code.block());
            for &(ty, _) in &catch.types {
                let (matches, next) = (self.instance_of(thrown, ty), self.code.block());
                self.code.branch(matches, caught, next);
                self.enter(next);
            }
            self.code.jump(missed);
            self.enter(caught);
            let slot = self.local(catch.local);
            let value = self.value(Op::Refine(thrown, slot.ty));
            self.set(slot, value);
            self.stmt(&catch.body);
            self.code.jump(done);
            self.enter(missed);
        }
        self.code.throw(thrown);
        self.enter(done);
    }

    fn with_resources(&mut self, resources: &[Resource], body: &Stmt, span: Span) {
        let Some((first, rest)) = resources.split_first() else { return self.stmt(body) };
        self.at(first.init.span);
        let value = self.expr(&first.init);
        self.set_local(first.local, value);
        self.with_cleanup(
            |this| this.with_resources(rest, body, span),
            |this, thrown| this.close(first, thrown, span, body.span.last_byte()),
        );
    }

    /// If `primary` is not null, it suppresses whatever closing throws. Java then shows the call at the `start`
    /// of the statement, and otherwise at the `end` of its block.
    fn close(&mut self, resource: &Resource, primary: Value, start: Span, end: Span) {
        let ExprKind::Call(close) = &resource.close.kind else { return self.effect(&resource.close) };
        let (failed, succeeded, done) = (self.code.block(), self.code.block(), self.code.block());
        let value = self.read(Capture::Local(resource.local));
        let is_open = self.is_not_null(value);
        self.require(is_open, done);
        let has_failed = self.is_not_null(primary);
        self.code.branch(has_failed, failed, succeeded);
        self.enter(succeeded);
        self.call_at(close, end);
        self.code.jump(done);
        self.enter(failed);
        let (handler, secondary) = self.guarded(|this| _ = this.call_at(close, start));
        self.code.jump(done);
        self.enter(handler);
        let add_suppressed = self.cx.helper_function(Helper::AddSuppressed);
        self.emit(Op::Call(add_suppressed, [primary, secondary][..].into()));
        self.fall_into(done);
    }
}

//! `try`, with its resources, `catch` clauses and `finally` block; and `synchronized`.

use std::ops::Range;
use std::rc::Rc;

use jl5_lang::Span;
use jl5_typeck::Known;
use jl5_typeck::calculus::TypeId;
use jl5_typeck::tree::{Expr, ExprKind, Resource, Stmt, Try};
use ristretto_classfile::attributes::Instruction;

use super::Emitter;
use super::jumps::Cleanup;
use crate::jvm::code::{Assigned, Test, Var};
use crate::jvm::pool::HandleKind;
use crate::plan::Capture;

/// Stands for the class of a handler that takes every exception.
const ANY: u16 = 0;

/// Code that has been written, and may get handlers.
struct Region {
    ranges: Vec<Range<u16>>,
    assigned: Assigned,
}

impl Emitter<'_, '_, '_> {
    pub(super) fn try_stmt(&mut self, it: &Try, span: Span) {
        let Some(finally) = &it.finally else { return self.try_catch(it, span) };
        let cleanup = Cleanup::Finally(Rc::new(finally.clone()));
        self.on_exception(
            Some(cleanup),
            |this| this.try_catch(it, span),
            |this, thrown| {
                this.stmt(finally);
                this.rethrow(thrown);
            },
        );
    }

    pub(super) fn synchronized(&mut self, lock: &Expr, body: &Stmt) {
        self.subject(lock);
        self.code.dup();
        let lock = self.code.set_aside();
        self.code.op(Instruction::Monitorenter, 1, TypeId::VOID);
        let guarded = |this: &mut Self| {
            this.stmt(body);
            this.at(body.span.last_byte());
        };
        let (region, done) = (self.region(Some(Cleanup::Unlock(lock)), guarded), self.code.label());
        self.code.jump(done);
        self.in_scope(|this| {
            let (start, thrown) = this.catch_all(&region);
            this.unlock(lock);
            let unlocking = start..this.code.offset();
            this.code.protect(&[unlocking], &[ANY], start);
            this.rethrow(thrown);
        });
        self.code.place(done);
    }

    pub(super) fn unlock(&mut self, lock: Var) {
        self.code.load(lock);
        self.code.op(Instruction::Monitorexit, 1, TypeId::VOID);
    }

    /// Writes `body`, and a `handler` that is given whatever it throws. Both go on in one place.
    pub(super) fn on_exception(
        &mut self,
        cleanup: Option<Cleanup>,
        body: impl FnOnce(&mut Self),
        handler: impl FnOnce(&mut Self, Var),
    ) {
        let (region, done) = (self.region(cleanup, body), self.code.label());
        self.code.jump(done);
        self.in_scope(|this| {
            let (_, thrown) = this.catch_all(&region);
            handler(this, thrown);
        });
        self.code.place(done);
    }

    /// A stack trace shows the call at `place`.
    pub(super) fn close(&mut self, resource: &Resource, place: Span) {
        let done = self.code.label();
        self.at(place);
        self.read(Capture::Local(resource.local));
        self.code.branch(Test::NULL, done);
        match &resource.close.kind {
            ExprKind::Call(close) => self.call_at(close, None, place),
            _ => self.effect(&resource.close),
        }
        self.code.place(done);
    }

    fn region(&mut self, cleanup: Option<Cleanup>, body: impl FnOnce(&mut Self)) -> Region {
        let assigned = self.code.assigned();
        Region { ranges: self.guarded(cleanup, body), assigned }
    }

    /// Starts a handler, and gives its offset and the variable that holds the exception.
    fn catch_all(&mut self, region: &Region) -> (u16, Var) {
        let throwable = self.known(Known::Throwable);
        (self.code.handler(&region.ranges, &[ANY], &region.assigned, throwable), self.code.set_aside())
    }

    fn rethrow(&mut self, thrown: Var) {
        self.code.load(thrown);
        self.code.exit(Instruction::Athrow);
    }

    fn try_catch(&mut self, it: &Try, span: Span) {
        let body = |this: &mut Self| this.in_scope(|this| this.with_resources(&it.resources, &it.body, span));
        if it.catches.is_empty() {
            return body(self);
        }
        let (region, done) = (self.region(None, body), self.code.label());
        for catch in &it.catches {
            self.code.jump(done);
            let mut classes = Vec::new();
            for ty in self.out.cx.thrown(&catch.types.iter().map(|it| it.0).collect::<Vec<_>>()) {
                let erased = self.erase(ty);
                classes.push(self.out.type_index(erased));
            }
            let (ty, throwable) = (self.erase(self.out.cx.source.local(catch.local).ty), self.known(Known::Throwable));
            let ty = if self.out.cx.is_below(ty, throwable) { ty } else { throwable };
            self.code.handler(&region.ranges, &classes, &region.assigned, ty);
            self.at(catch.span);
            self.in_scope(|this| {
                this.bind(catch.local);
                this.stmt(&catch.body);
            });
        }
        self.code.place(done);
    }

    fn with_resources(&mut self, resources: &[Resource], body: &Stmt, span: Span) {
        let Some((first, rest)) = resources.split_first() else { return self.stmt(body) };
        self.at(first.init.span);
        self.expr(&first.init);
        self.bind(first.local);
        let cleanup = Cleanup::Close(Rc::new(first.clone()), body.span.last_byte());
        self.on_exception(
            Some(cleanup),
            |this| this.with_resources(rest, body, span),
            |this, primary| {
                this.on_exception(
                    None,
                    |this| this.close(first, span),
                    |this, secondary| {
                        this.code.load(primary);
                        this.code.load(secondary);
                        let method = ("java/lang/Throwable", "addSuppressed", "(Ljava/lang/Throwable;)V");
                        this.invoke_named(HandleKind::Virtual, method, 2, TypeId::VOID);
                    },
                );
                this.rethrow(primary);
            },
        );
    }
}

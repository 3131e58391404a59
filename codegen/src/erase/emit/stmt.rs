//! Statements: the dispatch on their kind, and `if`.
//!
//! Invariant: a statement that control cannot reach is not erased, so it makes nothing reachable.

use jl5_typeck::tree::{Expr, ExprKind, Stmt, StmtKind};

use super::Emitter;
use super::jumps::Jump;
use super::null_checks::Use;
use crate::ir::KnownClass;

impl Emitter<'_, '_> {
    pub(super) fn stmts(&mut self, stmts: &[Stmt]) {
        stmts.iter().for_each(|stmt| self.stmt(stmt));
    }

    pub(super) fn stmt(&mut self, stmt: &Stmt) {
        if !self.code.is_reachable() {
            return;
        }
        self.at(stmt.span);
        match &stmt.kind {
            StmtKind::Block(stmts) => self.stmts(stmts),
            StmtKind::Local { local, init: None } => _ = self.local(*local),
            StmtKind::Local { local, init: Some(init) } => {
                // The initialiser may assign the variable, and then read it.
                let slot = self.local(*local);
                let value = self.expr(init);
                self.set(slot, value);
            }
            StmtKind::Class(_) => {}
            StmtKind::Assert { condition, message } => self.assertion(condition, message.as_ref(), stmt.span),
            StmtKind::Expr(expr) => self.effect(expr),
            StmtKind::InitField { field, value } => self.init_field(*field, value),
            StmtKind::ConstructorCall { is_super, outer, invocation } => {
                self.constructor_call(*is_super, outer.as_ref(), invocation);
            }
            StmtKind::If { .. } => self.if_chain(stmt),
            StmtKind::Loop(it) => self.plain_loop(it),
            StmtKind::ForEach(each) => self.for_each(each),
            StmtKind::Labeled { id, body } => {
                let done = self.code.block();
                self.with_target(Jump::Break(*id), done, None, |this| this.stmt(body));
                self.fall_into(done);
            }
            StmtKind::Switch(switch) => self.switch(switch, None),
            StmtKind::Break(target) => self.leave(Jump::Break(*target), None),
            StmtKind::Continue(target) => self.leave(Jump::Continue(*target), None),
            StmtKind::Yield { target, value } => {
                let value = self.expr(value);
                self.yield_value(*target, value);
            }
            StmtKind::Return(value) => {
                let value = value.as_ref().map(|value| self.expr(value));
                self.return_value(value);
            }
            StmtKind::Throw(source) => {
                let thrown = self.subject(source);
                let thrown = self.coerce(thrown, self.known_type(KnownClass::Throwable));
                self.at(stmt.span);
                self.null_check(thrown, source, Use::Throw);
                self.code.throw(thrown);
            }
            StmtKind::Try(it) => self.try_stmt(it, stmt.span),
            StmtKind::Synchronized { lock, body } => {
                let value = self.subject(lock);
                self.null_check(value, lock, Use::Lock);
                self.stmt(body);
            }
        }
    }

    pub(super) fn effect(&mut self, expr: &Expr) {
        match &expr.kind {
            ExprKind::Call(call) => _ = self.call(call),
            _ => _ = self.expr(expr),
        }
    }

    /// All arms of an `else if` chain meet in one block.
    fn if_chain(&mut self, first: &Stmt) {
        let (mut rest, done) = (Some(first), self.code.block());
        while let Some(Stmt { kind: StmtKind::If { condition, then, otherwise }, span }) = rest {
            let taken = self.code.block();
            let skipped = if otherwise.is_some() { self.code.block() } else { done };
            self.at(*span);
            self.branch(condition, taken, skipped);
            self.enter(taken);
            self.stmt(then);
            rest = otherwise.as_deref();
            if rest.is_some() {
                self.code.jump(done);
                self.enter(skipped);
            }
        }
        if let Some(last) = rest {
            self.stmt(last);
        }
        self.fall_into(done);
    }
}

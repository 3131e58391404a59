//! Statements: the dispatch on their kind, `if` and `assert`.
//!
//! Invariant: a variable's slot is given up at the end of a block, since a pattern's may outlive its statement.

use jl5_lang::Span;
use jl5_typeck::Known;
use jl5_typeck::calculus::{Primitive, TypeId};
use jl5_typeck::tree::{Expr, Stmt, StmtKind};
use ristretto_classfile::attributes::Instruction;

use super::Emitter;
use super::jumps::Jump;
use crate::jvm::code::Test;
use crate::jvm::context::Shape;
use crate::jvm::pool::HandleKind;

pub(in crate::jvm) const ASSERTIONS_DISABLED: &str = "$assertionsDisabled";

impl Emitter<'_, '_, '_> {
    pub(super) fn stmts(&mut self, stmts: &[Stmt]) {
        stmts.iter().for_each(|stmt| self.stmt(stmt));
    }

    pub(super) fn in_scope(&mut self, work: impl FnOnce(&mut Self)) {
        let mark = self.code.scope();
        work(self);
        self.code.end_scope(mark);
    }

    pub(super) fn stmt(&mut self, stmt: &Stmt) {
        self.at(stmt.span);
        match &stmt.kind {
            // A later case of a switch can use the variable, and an initialiser can assign it.
            StmtKind::Local { local, init } => {
                let var = self.declare(*local);
                if let Some(init) = init {
                    self.expr_as(init, self.code.type_of(var));
                    self.code.store(var);
                }
            }
            _ if !self.code.is_reachable() => {}
            StmtKind::Block(stmts) => self.in_scope(|this| this.stmts(stmts)),
            StmtKind::Class(_) => {}
            StmtKind::Expr(expr) => self.effect(expr),
            StmtKind::InitField { field, value } => self.init_field(*field, value),
            StmtKind::ConstructorCall { is_super, outer, invocation } => {
                self.constructor_call(*is_super, outer.as_ref(), invocation);
            }
            StmtKind::If { .. } => self.if_chain(stmt),
            StmtKind::Loop(it) => self.plain_loop(it),
            StmtKind::ForEach(each) => self.in_scope(|this| this.for_each(each, stmt.span)),
            StmtKind::Labeled { id, body } => self.with_target(Jump::Break(*id), |this| this.stmt(body)),
            StmtKind::Switch(switch) => self.switch_stmt(switch),
            StmtKind::Break(target) => self.leave(Jump::Break(*target)),
            StmtKind::Continue(target) => self.leave(Jump::Continue(*target)),
            StmtKind::Yield { target, value } => self.yield_value(*target, value),
            StmtKind::Return(value) => {
                value.iter().for_each(|value| self.expr_as(value, self.result));
                self.at(stmt.span);
                self.return_top();
            }
            StmtKind::Throw(thrown) => {
                let throwable = self.out.cx.source.known(Known::Throwable);
                self.receiver(thrown, throwable);
                self.at(stmt.span);
                self.code.exit(Instruction::Athrow);
            }
            StmtKind::Try(it) => self.in_scope(|this| this.try_stmt(it, stmt.span)),
            StmtKind::Synchronized { lock, body } => self.in_scope(|this| this.synchronized(lock, body)),
            StmtKind::Assert { condition, message } => self.assertion(condition, message.as_ref(), stmt.span),
        }
    }

    /// All arms of an `else if` chain meet in one place.
    fn if_chain(&mut self, first: &Stmt) {
        let (mut rest, done) = (Some(first), self.code.label());
        while let Some(Stmt { kind: StmtKind::If { condition, then, otherwise }, span }) = rest {
            let skipped = self.code.label();
            self.at(*span);
            self.branch(condition, false, skipped);
            self.stmt(then);
            rest = otherwise.as_deref();
            if rest.is_some() {
                self.code.jump(done);
            }
            self.code.place(skipped);
        }
        rest.into_iter().for_each(|last| self.stmt(last));
        self.code.place(done);
    }

    fn assertion(&mut self, condition: &Expr, message: Option<&Expr>, span: Span) {
        let held = self.code.label();
        // An interface could keep the answer only in a public field.
        if self.out.cx.source.class(self.class).is_interface() {
            self.assertion_status();
            self.code.branch(Test::TRUE.is(false), held);
        } else {
            self.out.has_assertions = true;
            let field = self.synthetic_field(ASSERTIONS_DISABLED, TypeId::BOOLEAN);
            self.code.op(Instruction::Getstatic(field), 0, TypeId::BOOLEAN);
            self.code.branch(Test::TRUE, held);
        }
        self.branch(condition, true, held);
        let detail = message.map(|message| match message.ty.as_primitive() {
            None => TypeId::OBJECT,
            Some(Primitive::Byte | Primitive::Short) => TypeId::INT,
            Some(_) => message.ty,
        });
        let descriptor = self.out.method_descriptor(&Shape::plain(detail, TypeId::VOID));
        self.at(span);
        self.throw_new("java/lang/AssertionError", &descriptor, |this| {
            message.into_iter().for_each(|it| this.expr(it))
        });
        self.code.place(held);
    }

    pub(super) fn note_assertion_status(&mut self) {
        self.assertion_status();
        self.int(1);
        self.code.op(Instruction::Ixor, 2, TypeId::BOOLEAN);
        let field = self.synthetic_field(ASSERTIONS_DISABLED, TypeId::BOOLEAN);
        self.code.op(Instruction::Putstatic(field), 1, TypeId::VOID);
    }

    fn assertion_status(&mut self) {
        let top_level = self.out.cx.class_type(self.out.cx.source.outermost(self.class));
        self.class_constant(top_level);
        self.invoke_named(
            HandleKind::Virtual,
            ("java/lang/Class", "desiredAssertionStatus", "()Z"),
            1,
            TypeId::BOOLEAN,
        );
    }
}

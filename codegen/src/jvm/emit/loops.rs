//! `while`, `do`, `for` and for-each.

use jl5_lang::Span;
use jl5_typeck::Known;
use jl5_typeck::calculus::TypeId;
use jl5_typeck::tree::{ForEach, JumpId, Loop, Stmt};
use ristretto_classfile::attributes::Instruction;

use super::Emitter;
use super::jumps::{Jump, Scope};
use crate::jvm::code::{Label, Test};
use crate::jvm::pool::HandleKind;
use crate::plan;

impl Emitter<'_, '_, '_> {
    pub(super) fn plain_loop(&mut self, it: &Loop) {
        let mark = self.code.scope();
        self.stmts(&it.init);
        let (own, head, done) = (self.code.scope(), self.code.loop_head(), self.code.label());
        if let Some(condition) = it.condition.as_ref().filter(|_| it.tests_first) {
            self.at(condition.span);
            self.branch(condition, false, done);
        }
        // The variables of a pattern may be used after the loop.
        let has_bindings = self.code.scope() > own;
        self.loop_body(it.id, &it.body, done);
        for update in &it.update {
            self.at(update.span);
            self.effect(update);
        }
        match it.condition.as_ref().filter(|_| !it.tests_first) {
            Some(condition) => {
                self.at(condition.span);
                self.branch(condition, true, head);
            }
            None => self.code.jump(head),
        }
        if it.tests_first && !has_bindings {
            self.code.end_scope(mark);
        }
        self.code.place(done);
    }

    pub(super) fn for_each(&mut self, each: &ForEach, span: Span) {
        let done = self.code.label();
        match plan::array_view(&mut self.out.cx.source.types, each.iterable.ty) {
            Some(_) => self.count_up(each, span, done),
            None => self.iterate(each, done),
        }
        self.code.place(done);
    }

    /// Ends where `continue` leads.
    fn loop_body(&mut self, id: JumpId, body: &Stmt, done: Label) {
        self.within(Scope::Target(Jump::Break(id), done), |this| {
            this.with_target(Jump::Continue(id), |this| this.stmt(body));
        });
    }

    fn count_up(&mut self, each: &ForEach, span: Span, done: Label) {
        let (_, component) = self.array(&each.iterable);
        let array = self.code.set_aside();
        self.code.load(array);
        self.code.op(Instruction::Arraylength, 1, TypeId::INT);
        let length = self.code.set_aside();
        self.int(0);
        let (index, head) = (self.code.set_aside(), self.code.loop_head());
        self.code.load(index);
        self.code.load(length);
        self.code.branch(Test::LESS.is(false), done);
        self.code.load(array);
        self.code.load(index);
        self.get_element(component);
        self.visit(each, done);
        self.at(span);
        self.code.increment(index, 1);
        self.code.jump(head);
    }

    fn iterate(&mut self, each: &ForEach, done: Label) {
        let iterable = self.out.cx.source.known(Known::Iterable);
        let through = self.out.cx.qualifier(self.class, iterable, "iterator", Some(each.iterable.ty));
        self.receiver(&each.iterable, through);
        let method = self.out.cx.source.members(iterable).methods_named("iterator")[0];
        let (callee, ty) = (self.out.callee(HandleKind::Virtual, through, method), self.out.cx.shape(method).result);
        self.invoke(callee, 1, ty);
        let (iterator, head) = (self.code.set_aside(), self.code.loop_head());
        self.code.load(iterator);
        self.invoke_named(HandleKind::Interface, ("java/util/Iterator", "hasNext", "()Z"), 1, TypeId::BOOLEAN);
        self.code.branch(Test::TRUE.is(false), done);
        self.code.load(iterator);
        self.invoke_named(
            HandleKind::Interface,
            ("java/util/Iterator", "next", "()Ljava/lang/Object;"),
            1,
            TypeId::OBJECT,
        );
        self.visit(each, done);
        self.code.jump(head);
    }

    /// The element is on the stack.
    fn visit(&mut self, each: &ForEach, done: Label) {
        self.in_scope(|this| {
            let var = this.declare(each.local);
            this.with_operand(None, |this| this.expr_as(&each.element, this.code.type_of(var)));
            this.code.store(var);
            this.loop_body(each.id, &each.body, done);
        });
    }
}

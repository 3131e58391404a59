//! `while`, `do`, `for` and for-each.

use jl5_typeck::tree::{ForEach, JumpId, Loop, Stmt};

use super::Emitter;
use super::jumps::Jump;
use super::null_checks::Use;
use crate::erase::helpers::Helper;
use crate::ir::{Block, Op, Type, Value};

impl Emitter<'_, '_> {
    pub(super) fn plain_loop(&mut self, it: &Loop) {
        self.stmts(&it.init);
        let (head, done) = (self.code.block(), self.code.block());
        self.fall_into(head);
        if let Some(condition) = it.condition.as_ref().filter(|_| it.tests_first) {
            let body = self.code.block();
            self.at(condition.span);
            self.branch(condition, body, done);
            self.enter(body);
        }
        self.loop_body(it.id, &it.body, done);
        if self.code.is_reachable() {
            for update in &it.update {
                self.at(update.span);
                self.effect(update);
            }
        }
        match it.condition.as_ref().filter(|_| !it.tests_first) {
            Some(condition) => {
                self.at(condition.span);
                self.branch(condition, head, done);
            }
            None => self.code.jump(head),
        }
        self.enter(done);
    }

    /// Ends where `continue` leads.
    fn loop_body(&mut self, id: JumpId, body: &Stmt, done: Block) {
        let next = self.code.block();
        self.with_target(Jump::Break(id), done, None, |this| {
            this.with_target(Jump::Continue(id), next, None, |this| this.stmt(body));
        });
        self.fall_into(next);
    }

    pub(super) fn for_each(&mut self, each: &ForEach) {
        let done = self.code.block();
        match self.cx.array_view(each.iterable.ty) {
            Type::NULL => self.iterate(each, done),
            _ => {
                let (array, _) = self.array(&each.iterable);
                self.null_check(array, &each.iterable, Use::Length);
                let length = self.value(Op::ArrayLength(array));
                self.count_up(length, done, |this, index| {
                    let element = this.value(Op::GetElement { array, index });
                    this.visit(each, element, done);
                });
            }
        }
        self.enter(done);
    }

    fn iterate(&mut self, each: &ForEach, done: Block) {
        let (iterable, ty) = (self.subject(&each.iterable), self.cx.erase(each.iterable.ty));
        let method = self.cx.helper(Helper::Iterator);
        self.null_check(iterable, &each.iterable, Use::Invoke(ty, method));
        let iterator = self.send(ty, Helper::Iterator, &[iterable]);
        self.emit(Op::NullCheck(iterator, None));
        let (ty, head) = (self.code.type_of(iterator), self.code.block());
        self.fall_into(head);
        let has_next = self.send(ty, Helper::HasNext, &[iterator]);
        self.require(has_next, done);
        let element = self.send(ty, Helper::Next, &[iterator]);
        self.visit(each, element, done);
        self.code.jump(head);
    }

    fn visit(&mut self, each: &ForEach, element: Value, done: Block) {
        let value = self.with_operand(element, &each.element);
        self.set_local(each.local, value);
        self.loop_body(each.id, &each.body, done);
    }
}

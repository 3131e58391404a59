//! `assert`.
//!
//! Invariant: an assertion that is off leaves no code, and so makes nothing reachable.

use jl5_lang::Span;
use jl5_typeck::calculus::Primitive;
use jl5_typeck::tree::Expr;

use super::Emitter;
use crate::erase::dispatch::Callee;
use crate::erase::helpers::{Detail, Helper};
use crate::erase::types::primitive_of;
use crate::ir::Op;

impl Emitter<'_, '_> {
    pub(super) fn assertion(&mut self, condition: &Expr, message: Option<&Expr>, span: Span) {
        let class = self.cx.class(self.class);
        if !self.cx.ir.classes[class].flags.runs_assertions {
            return;
        }
        let (held, failed) = (self.code.block(), self.code.block());
        self.branch(condition, held, failed);
        self.enter(failed);
        if self.code.is_reachable() {
            self.at(span);
            self.throw_assertion_error(message);
        }
        self.enter(held);
    }

    fn throw_assertion_error(&mut self, message: Option<&Expr>) {
        let detail = match message.map(|message| primitive_of(self.cx.erase(message.ty))) {
            None => Detail::Absent,
            Some(None) => Detail::Object,
            Some(Some(Primitive::Byte | Primitive::Short)) => Detail::Primitive(Primitive::Int),
            Some(Some(primitive)) => Detail::Primitive(primitive),
        };
        let constructor = self.cx.helper_function(Helper::AssertionError(detail));
        let class = self.cx.ir.functions[constructor].class;
        self.cx.instantiate(class);
        let message = message.map(|message| self.expr(message));
        let error = self.value(Op::New(class));
        let args: Vec<_> = std::iter::once(error).chain(message).collect();
        self.invoke(Callee::Direct(constructor), &args);
        self.code.throw(error);
    }
}

//! Records what each function uses, and stands in for the parts that have no native code.

use jl5_typeck::symbols::MethodId;

use super::Emitter;
use crate::erase::Context;
use crate::erase::dispatch::Callee;
use crate::erase::helpers::Helper;
use crate::erase::lacks::{Part, Site, Use};
use crate::ir::{Constant, FuncId, Op};

/// Gives `function` a body that throws.
pub(in crate::erase) fn stand_in(cx: &mut Context<'_>, function: FuncId, method: MethodId) {
    let (owner, span) = (cx.source.method(method).owner, cx.source.method(method).span);
    let mut emitter = Emitter::new(cx, function, owner, span);
    emitter.lack(Part::Method(method));
    emitter.code.unreachable();
    emitter.finish();
}

impl Emitter<'_, '_> {
    pub(super) fn lack(&mut self, part: Part) {
        self.note_use(Use::Lack(part));
        let name: Vec<u16> = self.cx.part_name(part).encode_utf16().collect();
        let (name, fail) = (self.string(&name), self.cx.helper_function(Helper::Unlinked));
        self.invoke(Callee::Direct(fail), &[name]);
    }

    pub(super) fn note_op(&mut self, op: &Op) {
        self.note_use(match *op {
            Op::Call(function, _) => Use::Call(Callee::Direct(function)),
            Op::CallVirtual(selector, _) => Use::Call(Callee::Virtual(selector)),
            Op::New(class) => Use::Create(class),
            Op::InitClass(class) => Use::Initialize(class),
            Op::Const(Constant::Class(ty)) if let Some(class) = self.cx.ir.class_of(ty) => Use::ClassLiteral(class),
            _ => return,
        });
    }

    fn note_use(&mut self, used: Use) {
        self.cx.note_use(Site { function: self.function, span: self.span }, used);
    }
}

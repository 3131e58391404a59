//! Erases bodies: one [`Emitter`] builds one function.
//!
//! Invariant: an expression's value has whatever IR type its code gives it, which for a generic result
//! is less than its source type. Whoever needs more calls [`Emitter::coerce`], which casts.

mod arrays;
mod assertions;
mod boxing;
mod bridge;
mod call;
mod concat;
mod condition;
mod creation;
mod enums;
mod exceptions;
mod expr;
mod functions;
mod jumps;
mod lacks;
mod lambda;
mod loops;
mod null_checks;
mod patterns;
mod place;
mod records;
mod stmt;
mod switch;
mod variables;

use jl5_lang::Span;
use jl5_typeck::calculus::ClassId;
use jl5_typeck::symbols::LocalId;
use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

pub(super) use bridge::bridge;
pub(super) use functions::{entry, launch, method, static_initializer};
pub(super) use lacks::stand_in;
pub(super) use lambda::{Closure, lambda_body};

use super::Context;
use crate::ir::{self, Block, Body, Builder, Comparison, Constant, FuncId, KnownClass, Op, Type, TypeKind, Value, Var};

struct Emitter<'a, 'cx> {
    cx: &'a mut Context<'cx>,
    code: Builder,
    function: FuncId,
    /// What the code that is being emitted stands for.
    span: Span,
    /// The class in whose text the code stands.
    class: ClassId,
    is_library: bool,
    /// A class whose initialisation has begun whenever this code runs.
    initialized: Option<ir::ClassId>,
    /// The type of a returned value.
    result: Option<Type>,
    /// The instances at hand: `this`, or those that a lambda has captured.
    instances: SmallVec<[(ClassId, Value); 1]>,
    locals: FxHashMap<LocalId, Slot>,
    scopes: Vec<jumps::Scope>,
    /// What `ExprKind::Operand` stands for.
    operand: Option<Value>,
    /// Checked since control last came from elsewhere.
    non_null: FxHashSet<Value>,
}

/// A variable, with the type that its values must have.
#[derive(Clone, Copy)]
struct Slot {
    var: Var,
    ty: Type,
}

impl<'a, 'cx> Emitter<'a, 'cx> {
    fn new(cx: &'a mut Context<'cx>, function: FuncId, class: ClassId, span: Span) -> Self {
        let line = cx.source.sources.file(span.file).line(span.start);
        Self {
            code: Builder::new(cx.ir, function, line),
            function,
            span,
            class,
            is_library: cx.source.class(class).is_library,
            initialized: Some(cx.class(class)),
            result: cx.ir.functions[function].signature.result,
            instances: SmallVec::new(),
            locals: FxHashMap::default(),
            scopes: Vec::new(),
            operand: None,
            non_null: FxHashSet::default(),
            cx,
        }
    }

    /// Only a function without a result can run off its end.
    fn finish(mut self) {
        if self.result.is_none() {
            self.code.ret(None);
        }
        self.cx.ir.functions[self.function].body = Body::Code(self.code.finish());
    }

    /// The code that follows belongs to the line where `span` starts.
    fn at(&mut self, span: Span) {
        self.span = span;
        self.code.set_line(self.cx.source.sources.file(span.file).line(span.start));
    }

    fn enter(&mut self, block: Block) {
        self.non_null.clear();
        self.code.switch_to(block);
    }

    fn fall_into(&mut self, block: Block) {
        self.code.jump(block);
        self.enter(block);
    }

    /// Goes on if `condition` holds, and else jumps away.
    fn require(&mut self, condition: Value, otherwise: Block) {
        let next = self.code.block();
        self.code.branch(condition, next, otherwise);
        self.code.switch_to(next);
    }

    fn emit(&mut self, op: Op) {
        self.note_op(&op);
        self.code.emit(self.cx.ir, op);
    }

    fn value(&mut self, op: Op) -> Value {
        self.note_op(&op);
        self.code.value(self.cx.ir, op)
    }

    fn int(&mut self, value: i32) -> Value {
        self.value(Op::Const(Constant::Int(value)))
    }

    fn zero(&mut self, ty: Type) -> Value {
        self.value(Op::Const(Constant::zero(ty)))
    }

    fn string(&mut self, text: &[u16]) -> Value {
        let text = self.cx.ir.string(text);
        self.value(Op::Const(Constant::String(text)))
    }

    fn known_type(&self, known: KnownClass) -> Type {
        self.cx.ir.known_type(known)
    }

    fn is_not_null(&mut self, value: Value) -> Value {
        let null = self.zero(Type::NULL);
        self.value(Op::Compare(Comparison::Ne, value, null))
    }

    /// `present`, unless `value` is null; then the zero of `ty`.
    fn unless_null(&mut self, value: Value, ty: Type, present: impl FnOnce(&mut Self) -> Value) -> Value {
        let (result, done) = (self.slot(ty), self.code.block());
        let zero = self.zero(ty);
        self.set(result, zero);
        let is_present = self.is_not_null(value);
        self.require(is_present, done);
        let computed = present(self);
        self.set(result, computed);
        self.fall_into(done);
        self.code.get(result.var)
    }

    fn has_type(&self, value: Value, ty: Type) -> bool {
        self.cx.ir.is_assignable(self.code.type_of(value), ty)
    }

    /// The value at type `to`, cast if its own type does not promise that.
    fn coerce(&mut self, value: Value, to: Type) -> Value {
        if !to.is_reference() || self.has_type(value, to) { value } else { self.value(Op::Cast(value, to)) }
    }

    /// Like [`Emitter::coerce`], but never leaves an intersection or union, which cannot be indexed.
    fn coerce_plainly(&mut self, value: Value, to: Type) -> Value {
        let value = self.coerce(value, to);
        match self.cx.ir.kind(self.code.type_of(value)) {
            TypeKind::Intersection(_) | TypeKind::Union(_) => self.value(Op::Refine(value, to)),
            _ => value,
        }
    }

    fn slot(&mut self, ty: Type) -> Slot {
        Slot { var: self.code.variable(ty), ty }
    }

    fn set(&mut self, slot: Slot, value: Value) -> Value {
        let value = self.coerce_plainly(value, slot.ty);
        self.code.set(slot.var, value);
        value
    }

    fn initialize(&mut self, class: ir::ClassId) {
        let program = &*self.cx.ir;
        let has_begun = self.initialized.is_some_and(|own| {
            own == class || (!program.classes[class].flags.is_interface && program.is_subclass(own, class))
        });
        if !has_begun && self.cx.reach_initializers(class) {
            self.emit(Op::InitClass(class));
        }
    }
}

//! Compiles bodies: one [`Emitter`] writes the code of one method.
//!
//! Invariant: an expression leaves whatever type its code gives it, which for a generic result is less than its
//! source type. Whoever needs more calls [`Emitter::coerce`], which casts.

mod arrays;
mod call;
mod casts;
mod concat;
mod condition;
mod creation;
mod enums;
mod exceptions;
mod expr;
mod finish;
mod functions;
mod jumps;
mod lambda;
mod loops;
mod operators;
mod patterns;
mod place;
mod serial;
mod stmt;
mod switch;
mod variables;

use jl5_lang::Span;
use jl5_typeck::Known;
use jl5_typeck::calculus::{ClassId, TypeId};
use ristretto_classfile::MethodAccessFlags;
use ristretto_classfile::attributes::{Attribute, Instruction};
use rustc_hash::FxHashMap;

pub(super) use enums::{ENUM_VALUES, enum_array};
pub(super) use functions::{accessor, forwarder, launcher, method, static_initializer};
pub(super) use lambda::Lambdas;
pub(super) use patterns::match_failure;
pub(super) use serial::deserializer;
pub(super) use stmt::ASSERTIONS_DISABLED;

use super::class::{Callee, ClassWriter, Named};
use super::code::{Assembler, Reach, Unfinished, Var};
use super::context::Shape;
use super::pool::HandleKind;
use crate::plan::Capture;

struct Emitter<'w, 'c, 'a> {
    out: &'w mut ClassWriter<'c, 'a>,
    code: Assembler,
    /// The method's name, which those of its lambdas repeat.
    name: &'w str,
    /// The class in whose text the code stands.
    class: ClassId,
    /// The type of a returned value.
    result: TypeId,
    variables: FxHashMap<Capture, Var>,
    /// A constructor's parameters for the name and ordinal of an enum constant.
    enum_parameters: Vec<Var>,
    scopes: Vec<jumps::Scope>,
    /// Where `ExprKind::Operand` is, unless it is on top of the stack already.
    operand: Option<Var>,
}

/// The `Code` attribute of a method. `body` may run twice, and must declare the parameters first.
fn assemble(
    out: &mut ClassWriter<'_, '_>,
    name: &str,
    result: TypeId,
    body: impl Fn(&mut Emitter<'_, '_, '_>),
) -> Option<Attribute> {
    for reach in [Reach::Near, Reach::Far] {
        let (variables, enum_parameters, scopes, operand) = Default::default();
        let (class, code) = (out.class, Assembler::new(reach));
        let mut emitter = Emitter { out, code, name, class, result, variables, enum_parameters, scopes, operand };
        emitter.at(emitter.out.place);
        body(&mut emitter);
        if result == TypeId::VOID {
            emitter.code.exit(Instruction::Return);
        }
        match emitter.code.finish() {
            Ok(code) => return finish::code_attribute(out, code),
            Err(Unfinished::JumpTooFar) => {}
            Err(Unfinished::Exceeds(limit)) => {
                out.exceed(limit);
                break;
            }
        }
    }
    None
}

/// Adds a private static method that no source declares. `body` is given its parameters.
fn add_helper(
    out: &mut ClassWriter<'_, '_>,
    name: &str,
    shape: &Shape,
    body: impl Fn(&mut Emitter<'_, '_, '_>, &[Var]),
) {
    let name = &out.cx.unused_name(out.class, name);
    let code = assemble(out, name, shape.result, |this| {
        let params = this.unnamed_parameters(shape);
        body(this, &params);
    });
    let (flags, descriptor) = (HELPER | MethodAccessFlags::STATIC, out.method_descriptor(shape));
    out.add_method(flags, name, &descriptor, Vec::from_iter(code));
}

const HELPER: MethodAccessFlags = MethodAccessFlags::PRIVATE.union(MethodAccessFlags::SYNTHETIC);

impl Emitter<'_, '_, '_> {
    /// The code that follows belongs to the line where `span` starts.
    fn at(&mut self, span: Span) {
        if self.out.cx.options.lines {
            self.code.set_line(self.out.cx.source.sources.file(span.file).line(span.start));
        }
    }

    fn erase(&mut self, ty: TypeId) -> TypeId {
        self.out.cx.erase(ty)
    }

    fn known(&mut self, known: Known) -> TypeId {
        self.out.cx.source.known_type(known)
    }

    fn own_type(&mut self) -> TypeId {
        self.out.cx.class_type(self.class)
    }

    fn synthetic_field(&mut self, name: &str, ty: TypeId) -> u16 {
        let name = self.out.cx.unused_name(self.class, name);
        self.out.field_by_name(self.class, &name, ty)
    }

    /// A method of [`add_helper`]'s.
    fn helper(&mut self, name: &str, shape: &Shape) -> Callee {
        let name = self.out.cx.unused_name(self.class, name);
        self.out.callee_by_shape(HandleKind::Static, self.class, &name, shape)
    }

    /// Declares the remaining parameters, and starts the code.
    fn unnamed_parameters(&mut self, shape: &Shape) -> Vec<Var> {
        let params = shape.params().map(|ty| self.code.parameter(ty, None)).collect();
        self.code.begin();
        params
    }

    /// Calls a method with the top `operands`, among which a receiver counts.
    fn invoke(&mut self, callee: Callee, operands: usize, result: TypeId) {
        let instruction = match callee.kind {
            HandleKind::Static => Instruction::Invokestatic(callee.member),
            HandleKind::Virtual => Instruction::Invokevirtual(callee.member),
            HandleKind::Interface => Instruction::Invokeinterface(callee.member, self.code.slots_of(operands) as u8),
            HandleKind::Special | HandleKind::New => Instruction::Invokespecial(callee.member),
            HandleKind::GetField => Instruction::Getfield(callee.member),
        };
        self.code.op(instruction, operands, result);
    }

    /// Calls a method of the JDK that takes `operands`.
    fn invoke_named(
        &mut self,
        kind: HandleKind,
        (class, name, descriptor): (&str, &str, &str),
        operands: usize,
        result: TypeId,
    ) {
        let callee = self.out.named(Named { kind, class, name, descriptor });
        self.invoke(callee, operands, result);
    }

    /// Throws a new object of a class of the JDK. `arguments` pushes those of its constructor.
    fn throw_new(&mut self, class: &str, descriptor: &str, arguments: impl FnOnce(&mut Self)) {
        self.new_named(class, descriptor, arguments);
        self.code.exit(Instruction::Athrow);
    }

    fn new_named(&mut self, class: &str, descriptor: &str, arguments: impl FnOnce(&mut Self)) {
        self.code.new_object(self.out.pool.class(class));
        let height = self.code.height();
        arguments(self);
        let constructor = self.out.named(Named { kind: HandleKind::Special, class, name: "<init>", descriptor });
        self.code.construct(constructor.member, self.code.height().saturating_sub(height), TypeId::OBJECT);
    }

    /// Throws if the top operand is null, and else leaves it.
    fn null_check(&mut self) {
        self.code.dup();
        let method = ("java/util/Objects", "requireNonNull", "(Ljava/lang/Object;)Ljava/lang/Object;");
        self.invoke_named(HandleKind::Static, method, 1, TypeId::OBJECT);
        self.code.pop();
    }
}

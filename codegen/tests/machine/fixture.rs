//! A program with just the classes that the runtime needs, and shorthand for writing IR by hand.

use jl5_codegen::ir::*;
use jl5_codegen::jit::Machine;
use jl5_codegen::{Optimization, Options};
use jl5_runtime::{Outcome, Streams};

pub struct Fixture {
    pub program: Program,
    pub main_class: ClassId,
}

pub struct Writer<'a> {
    pub program: &'a mut Program,
    pub out: Builder,
}

impl Fixture {
    pub fn new(closed_world: bool) -> Self {
        let mut program = Program::new(closed_world);
        for known in KnownClass::all() {
            let parent = match known {
                KnownClass::Fault(Fault::StackOverflow | Fault::OutOfMemory) => KnownClass::Error,
                KnownClass::Fault(_) | KnownClass::Error => KnownClass::Throwable,
                _ => KnownClass::Object,
            };
            let (package, name) = known.name();
            let (superclass, instantiated) = (program.known.class(parent), known.is_instantiated());
            let class = Class { name: format!("{package}.{name}"), superclass, instantiated, ..Class::default() };
            let class = program.add_class(class);
            program.known.set_class(known, class);
        }
        let fields = [
            (KnownField::StringValue, program.array_of(Type::BYTE)),
            (KnownField::StringCoder, Type::BYTE),
            (KnownField::ThrowableMessage, program.known_type(KnownClass::String)),
            (KnownField::ThrowableCause, program.known_type(KnownClass::Throwable)),
            (KnownField::ThrowableTrace, program.array_of(Type::LONG)),
        ];
        let mut fixture = Self { main_class: program.known.class(KnownClass::Object).unwrap(), program };
        for (field, ty) in fields {
            fixture.field(fixture.program.known.class(field.name().0).unwrap(), field.name().1, ty);
        }
        fixture.main_class = fixture.class("Main");
        fixture
    }

    pub fn class(&mut self, name: &str) -> ClassId {
        let superclass = self.program.known.class(KnownClass::Object);
        self.program.add_class(Class { name: name.to_owned(), superclass, instantiated: true, ..Class::default() })
    }

    pub fn field(&mut self, class: ClassId, name: &str, ty: Type) -> FieldId {
        self.program.add_field(Field { name: name.to_owned(), class, ty, is_final: false })
    }

    pub fn global(&mut self, ty: Type) -> StaticId {
        self.program.statics.push(Static { name: "global".to_owned(), class: self.main_class, ty, is_final: false })
    }

    pub fn declare(&mut self, name: &str, params: &[Type], result: Option<Type>) -> FuncId {
        self.program.functions.push(Function {
            name: name.to_owned(),
            class: self.main_class,
            file: "Main.jl5".into(),
            hidden: false,
            signature: Signature { params: params.to_vec(), result },
            body: Body::Missing,
        })
    }

    /// `write` gets the parameters, and gives the result.
    pub fn define(&mut self, function: FuncId, write: impl FnOnce(&mut Writer, &[Value]) -> Option<Value>) -> FuncId {
        let out = Builder::new(&self.program, function, 1);
        let params = out.params().to_vec();
        let mut writer = Writer { program: &mut self.program, out };
        let result = write(&mut writer, &params);
        writer.out.ret(result);
        self.program.functions[function].body = Body::Code(writer.out.finish());
        function
    }

    /// An entry point that exits with the status that `write` gives.
    pub fn main(&mut self, write: impl FnOnce(&mut Writer) -> Value) -> FuncId {
        let exit = self.declare("exit", &[Type::INT], None);
        let native = Native::resolve(&self.program, "Vm", "exit", &self.program.functions[exit].signature);
        self.program.functions[exit].body = Body::Native(native.unwrap());
        let main = self.declare("main", &[], None);
        self.define(main, |w, _| {
            let status = write(w);
            w.call(exit, &[status])
        })
    }

    /// The outcome, which must be the same in every tier.
    pub fn run(&self, main: FuncId, options: Options) -> Outcome {
        verify(&self.program).unwrap();
        let [first, rest @ ..] = [Optimization::Off, Optimization::WhenHot(3), Optimization::Always]
            .map(|optimization| machine(Options { optimization, ..options }).run(&self.program, main, &[]));
        rest.iter().for_each(|other| assert_eq!(*other, first));
        first
    }
}

pub fn machine(options: Options) -> Machine {
    Machine::new(Options { verify: true, ..options }, Streams::captured(Vec::new()).0).unwrap()
}

impl Writer<'_> {
    pub fn effect(&mut self, op: Op) {
        self.out.emit(self.program, op);
    }

    pub fn value(&mut self, op: Op) -> Value {
        self.out.value(self.program, op)
    }

    pub fn int(&mut self, value: i32) -> Value {
        self.value(Op::Const(Constant::Int(value)))
    }

    pub fn call(&mut self, function: FuncId, args: &[Value]) -> Option<Value> {
        self.out.emit(self.program, Op::Call(function, args.into()))
    }

    pub fn add(&mut self, var: Var, amount: Value) {
        let old = self.out.get(var);
        let sum = self.value(Op::Binary(BinaryOp::Add, old, amount));
        self.out.set(var, sum);
    }

    pub fn repeat(&mut self, count: i32, body: impl FnOnce(&mut Self, Value)) {
        let (counter, zero) = (self.out.variable(Type::INT), self.int(0));
        self.out.set(counter, zero);
        let [head, inside, after] = [(); 3].map(|()| self.out.block());
        self.out.jump(head);
        self.out.switch_to(head);
        let (index, count) = (self.out.get(counter), self.int(count));
        let more = self.value(Op::Compare(Comparison::Lt, index, count));
        self.out.branch(more, inside, after);
        self.out.switch_to(inside);
        body(self, index);
        let one = self.int(1);
        self.add(counter, one);
        self.out.jump(head);
        self.out.switch_to(after);
    }

    pub fn try_catch(&mut self, body: impl FnOnce(&mut Self), caught: impl FnOnce(&mut Self, Value)) {
        let ((handler, thrown), after) = (self.out.handler_block(self.program), self.out.block());
        let outer = self.out.set_handler(Some(handler));
        body(self);
        self.out.set_handler(outer);
        self.out.jump(after);
        self.out.switch_to(handler);
        caught(self, thrown);
        self.out.jump(after);
        self.out.switch_to(after);
    }
}

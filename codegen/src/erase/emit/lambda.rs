//! Lambdas and method references: each is a class with a field for each capture, and one function.
//!
//! Invariant: the function has the erased signature of the interface's method and casts its own
//! parameters, so that the usual call needs no bridge. It is erased only once that method is called.

use std::sync::Arc;

use jl5_lang::Span;
use jl5_typeck::calculus::ClassId;
use jl5_typeck::symbols::MethodId;
use jl5_typeck::tree::{Expr, Lambda};

use super::Emitter;
use super::null_checks::Use;
use crate::erase::Context;
use crate::erase::reach::Origin;
use crate::ir::{self, ClassFlags, FuncId, Op, Static, Value};
use crate::plan::{self, Capture};

pub(in crate::erase) struct Closure {
    /// None of them extends another.
    pub interfaces: Vec<ClassId>,
    /// The default methods that it takes the place of.
    pub replaced: Vec<MethodId>,
    pub function: FuncId,
    class: ir::ClassId,
    /// The class in whose text it stands.
    host: ClassId,
    fields: Vec<(Capture, ir::FieldId)>,
    lambda: Lambda,
    span: Span,
}

pub(in crate::erase) fn lambda_body(cx: &mut Context<'_>, closure: &Closure) {
    if cx.ir.functions[closure.function].code().is_some() {
        return;
    }
    let mut emitter = Emitter::new(cx, closure.function, closure.host, closure.span);
    let params = emitter.code.params().to_vec();
    for &(capture, field) in &closure.fields {
        let value = emitter.value(Op::GetField(params[0], field));
        match capture {
            Capture::This(class) => emitter.instances.push((class, value)),
            Capture::Local(local) => _ = emitter.set_local(local, value),
        }
    }
    for (&local, &value) in closure.lambda.params.iter().zip(&params[1..]) {
        emitter.set_local(local, value);
    }
    if emitter.result.is_some() {
        emitter.result = emitter.cx.erase_result(closure.lambda.result);
    }
    emitter.stmts(&closure.lambda.body);
    emitter.finish();
}

impl Emitter<'_, '_> {
    pub(super) fn lambda(&mut self, lambda: &Lambda, whole: &Expr) -> Value {
        if let Some((local, source)) = &lambda.receiver {
            let receiver = self.expr(source);
            let receiver = self.set_local(*local, receiver);
            self.null_check(receiver, source, Use::Unexplained);
        }
        let closure = self.declare_closure(lambda, whole);
        self.initialize(closure.class);
        if closure.fields.is_empty() {
            return self.singleton(closure.class);
        }
        let object = self.value(Op::New(closure.class));
        for &(capture, field) in &closure.fields {
            let value = self.read(capture);
            self.emit(Op::SetField { object, field, value });
        }
        object
    }

    /// Made in line on first use, since a class initialiser would be one more function to compile.
    fn singleton(&mut self, class: ir::ClassId) -> Value {
        let ty = self.cx.ir.class_type(class);
        let cache = self.cx.ir.statics.push(Static { name: "instance".to_owned(), class, ty, is_final: false });
        let (result, missing, done) = (self.slot(ty), self.code.block(), self.code.block());
        let known = self.value(Op::GetStatic(cache));
        self.set(result, known);
        let exists = self.is_not_null(known);
        self.code.branch(exists, done, missing);
        self.enter(missing);
        let object = self.value(Op::New(class));
        self.emit(Op::SetStatic(cache, object));
        self.set(result, object);
        self.fall_into(done);
        self.code.get(result.var)
    }

    fn declare_closure(&mut self, lambda: &Lambda, whole: &Expr) -> Arc<Closure> {
        let (cx, host) = (&mut *self.cx, self.class);
        let interfaces = plan::lambda_interfaces(&mut cx.source.types, whole.ty);
        let name = format!("{}$$Lambda${}", cx.source.class(host).binary_name, cx.ir.classes.len());
        let host_class = cx.class(host);
        let ClassFlags { is_library, runs_assertions, .. } = cx.ir.classes[host_class].flags;
        let class = ir::Class {
            simple_name: name.rsplit('.').next().unwrap_or_default().to_owned(),
            name,
            flags: ClassFlags { is_final: true, is_synthetic: true, is_library, runs_assertions, ..Default::default() },
            superclass: Some(cx.class(ClassId::OBJECT)),
            interfaces: interfaces.iter().map(|&interface| cx.class(interface)).collect(),
            ..ir::Class::default()
        };
        let class = cx.add_class(class, Origin::Holder);
        let captures = cx.tables.captures.of_lambda(cx.source, lambda);
        let fields = captures.into_iter().map(|it| (it, cx.add_capture_field(class, it))).collect();
        let number = if self.is_library { 0 } else { cx.tables.lambda_numbers.of(cx.source, host, whole.span) };
        let enclosing = &cx.ir.functions[self.function];
        let (name, owner) = (plan::lambda_name(&enclosing.name, number), enclosing.class);
        let signature = cx.signature(Some(cx.ir.class_type(class)), lambda.method);
        let function = cx.add_function(name, owner, whole.span, signature);
        cx.ir.functions[function].hidden = lambda.is_method_ref;
        let (lambda, span) = (lambda.clone(), whole.span);
        let replaced = cx.source.defaults_replaced_by_lambda(whole.ty, lambda.method);
        let closure = Arc::new(Closure { interfaces, replaced, function, class, host, fields, lambda, span });
        cx.set_origin(class, Origin::Lambda(closure.clone()));
        cx.instantiate(class);
        closure
    }
}

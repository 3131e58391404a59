//! Whole functions: methods, constructors, static initialisers and entry points.

use crate::erase::dispatch::Callee;
use jl5_typeck::{Known, Launch};
use std::sync::Arc;

use jl5_typeck::calculus::ClassId;
use jl5_typeck::symbols::{FieldId, MethodId, MethodSource};
use jl5_typeck::tree::{Body, StmtKind};

use super::Emitter;
use crate::erase::{Context, EraseError};
use crate::ir::{self, FuncId, Op, Signature};

pub(in crate::erase) fn method(cx: &mut Context<'_>, function: FuncId, method: MethodId) {
    if cx.lacks_method(method) {
        return super::stand_in(cx, function, method);
    }
    let symbol = cx.source.method(method);
    let (owner, span, source, is_static) = (symbol.owner, symbol.span, symbol.source.clone(), symbol.flags.is_static());
    let mut emitter = Emitter::new(cx, function, owner, span);
    let mut params = emitter.code.params().to_vec();
    if !is_static {
        emitter.instances.push((owner, params.remove(0)));
    }
    match source {
        MethodSource::RecordToString => emitter.record_to_string(),
        MethodSource::RecordHashCode => emitter.record_hash_code(),
        MethodSource::RecordEquals => emitter.record_equals(params[0]),
        MethodSource::EnumValues => emitter.enum_values(),
        MethodSource::EnumValueOf => emitter.enum_value_of(params[0]),
        _ => {
            let Some(body) = emitter.cx.checked_body(method) else { return };
            for (&local, value) in body.params.iter().zip(params) {
                emitter.set_local(local, value);
            }
            emitter.stmts(&body.stmts);
        }
    }
    emitter.finish();
}

pub(in crate::erase) fn static_initializer(
    cx: &mut Context<'_>,
    function: FuncId,
    class: ClassId,
    holder: ir::ClassId,
    only: Option<FieldId>,
) {
    let initializers = cx.source.initializers(class);
    if initializers.has_errors {
        return cx.fail(EraseError::Unchecked);
    }
    let span = cx.source.class(class).span();
    let mut emitter = Emitter::new(cx, function, class, span);
    emitter.initialized = Some(holder);
    for stmt in &initializers.statics {
        let is_wanted = match only {
            Some(only) => matches!(stmt.kind, StmtKind::InitField { field, .. } if field == only),
            None => !emitter.cx.sets_constant(stmt),
        };
        if is_wanted {
            emitter.stmt(stmt);
        }
    }
    emitter.finish();
}

/// A function without parameters that initialises `class` and calls its static `method`.
pub(in crate::erase) fn entry(cx: &mut Context<'_>, class: ClassId, method: MethodId) -> FuncId {
    starter(cx, class, method, Vec::new(), |emitter| {
        let target = emitter.cx.function(method);
        emitter.invoke(Callee::Direct(target), &[]);
    })
}

/// A function that takes the program's arguments.
pub(in crate::erase) fn launch(cx: &mut Context<'_>, Launch { class, main, constructor }: Launch) -> FuncId {
    let string = cx.source.known_type(Known::String);
    let strings = cx.source.types.array(string);
    let params = vec![cx.erase(strings)];
    starter(cx, class, main, params, |emitter| {
        let mut args = emitter.code.params()[..emitter.cx.source.method(main).arity].to_vec();
        let Some(constructor) = constructor else {
            let target = emitter.cx.function(main);
            emitter.invoke(Callee::Direct(target), &args);
            return;
        };
        let (erased, ty) = (emitter.cx.class(class), emitter.cx.class_type(class));
        emitter.cx.instantiate(erased);
        let object = emitter.value(Op::New(erased));
        emitter.construct(object, constructor, Default::default());
        args.insert(0, object);
        let callee = emitter.cx.callee(ty, main);
        emitter.invoke(callee, &args);
    })
}

fn starter(
    cx: &mut Context<'_>,
    class: ClassId,
    method: MethodId,
    params: Vec<ir::Type>,
    call: impl FnOnce(&mut Emitter<'_, '_>),
) -> FuncId {
    let (launched, span) = (cx.class(class), cx.source.method(method).span);
    let function = cx.add_function("<entry>".to_owned(), launched, span, Signature { params, result: None });
    cx.ir.functions[function].hidden = true;
    let mut emitter = Emitter::new(cx, function, class, span);
    emitter.initialized = None;
    emitter.initialize(launched);
    call(&mut emitter);
    emitter.finish();
    function
}

impl Context<'_> {
    pub(super) fn checked_body(&mut self, method: MethodId) -> Option<Arc<Body>> {
        let body = self.source.body(method).filter(|body| !body.has_errors);
        if body.is_none() {
            self.fail(EraseError::Unchecked);
        }
        body
    }
}

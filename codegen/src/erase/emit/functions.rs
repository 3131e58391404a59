//! Whole functions: methods, constructors, static initialisers and entry points.

use std::sync::Arc;

use jl5_typeck::calculus::ClassId;
use jl5_typeck::symbols::{FieldId, MethodId, MethodSource};
use jl5_typeck::tree::{Body, StmtKind};

use super::Emitter;
use crate::erase::{Context, EraseError};
use crate::ir::{self, FuncId, Op, Signature};

pub(in crate::erase) fn method(cx: &mut Context<'_>, function: FuncId, method: MethodId) {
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

pub(in crate::erase) fn entry(cx: &mut Context<'_>, class: ClassId, method: MethodId) -> FuncId {
    let (target, launched, span) = (cx.function(method), cx.class(class), cx.source.method(method).span);
    let signature = Signature { params: cx.ir.functions[target].signature.params.clone(), result: None };
    let function = cx.add_function("<entry>".to_owned(), launched, span, signature);
    cx.ir.functions[function].hidden = true;
    let mut emitter = Emitter::new(cx, function, class, span);
    emitter.initialized = None;
    emitter.initialize(launched);
    emitter.emit(Op::Call(target, emitter.code.params().into()));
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

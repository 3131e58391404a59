//! Bridges: functions that cast between two erased signatures of one method.

use jl5_typeck::calculus::ClassId;

use super::Emitter;
use crate::erase::Context;
use crate::erase::dispatch::Callee;
use crate::ir::{self, Body, FuncId, Signature};

pub(in crate::erase) fn bridge(cx: &mut Context<'_>, target: FuncId, signature: Signature) -> FuncId {
    let ir::Function { name, class, file, .. } = &cx.ir.functions[target];
    let (name, class, file) = (name.clone(), *class, file.clone());
    // Java shows the bridge of a declared class in stack traces, at the line of the class.
    let receiver = cx.ir.class_of(signature.params[0]).and_then(|receiver| cx.source_class(receiver));
    let hidden = receiver.is_none() || cx.ir.classes[class].flags.is_library;
    let function = cx.ir.functions.push(ir::Function { name, class, file, hidden, signature, body: Body::Missing });
    let owner = cx.source_class(class).unwrap_or(ClassId::OBJECT);
    let span = cx.source.class(owner).span();
    let mut emitter = Emitter::new(cx, function, owner, span);
    let params = emitter.code.params().to_vec();
    let result = emitter.invoke(Callee::Direct(target), &params);
    emitter.return_value(result);
    emitter.finish();
    function
}

//! Finds constructors that call themselves through `this(…)`.

use super::code::{ClassCode, MethodCode};
use crate::Declarations;
use crate::symbols::MethodId;
use crate::tree::StmtKind;
use jl5_lang::{Code, Diagnostic, Span};
use rustc_hash::FxHashMap;

pub(super) fn check(decls: &mut Declarations, code: &ClassCode) {
    let mut calls: FxHashMap<MethodId, (MethodId, Span)> =
        code.constructors.iter().filter_map(|caller| Some((caller.method, delegation(decls, caller)?))).collect();
    for start in code.constructors.iter().map(|constructor| constructor.method) {
        let (mut path, mut current) = (Vec::new(), start);
        while let Some((callee, span)) = calls.remove(&current) {
            path.push((current, span));
            current = callee;
        }
        if let Some(entry) = path.iter().position(|&(caller, _)| caller == current) {
            let diagnostic = cycle(&decls.describe_method(current), &path[entry..]);
            decls.report(diagnostic);
        }
    }
}

fn delegation(decls: &mut Declarations, constructor: &MethodCode) -> Option<(MethodId, Span)> {
    // A record's canonical constructor has been told that it cannot call any.
    let index = constructor.body.constructor_call().filter(|_| !decls.is_canonical(constructor.method))?;
    let call = &constructor.body.stmts[index];
    match &call.kind {
        StmtKind::ConstructorCall { is_super: false, invocation, .. } => Some((invocation.method, call.span)),
        _ => None,
    }
}

fn cycle(constructor: &str, calls: &[(MethodId, Span)]) -> Diagnostic {
    let (before, closing) = (&calls[..calls.len() - 1], calls[calls.len() - 1].1);
    let diagnostic =
        Diagnostic::new(Code::BadConstructorCall, closing, format!("constructor `{constructor}` calls itself"))
            .here(format!("this leads back to `{constructor}`"))
            .help("let one of the constructors do the work, without `this(…)`");
    before.iter().fold(diagnostic, |diagnostic, &(_, span)| diagnostic.label(span, "by way of this call"))
}

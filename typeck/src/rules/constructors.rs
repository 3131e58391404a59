//! Finds constructors that call themselves through `this(…)`.

use crate::Program;
use crate::calculus::ClassId;
use crate::symbols::MethodId;
use crate::tree::StmtKind;
use jl5_lang::{Code, Diagnostic, Span};
use rustc_hash::FxHashMap;

/// Needs the class's bodies, so it runs after the other rules.
pub(crate) fn check_constructor_cycles(program: &mut Program, class: ClassId) {
    let members = program.members(class);
    let mut calls: FxHashMap<MethodId, (MethodId, Span)> =
        members.constructors.iter().filter_map(|&caller| Some((caller, delegation(program, caller)?))).collect();
    for &start in &members.constructors {
        let (mut path, mut current) = (Vec::new(), start);
        while let Some((callee, span)) = calls.remove(&current) {
            path.push((current, span));
            current = callee;
        }
        if let Some(entry) = path.iter().position(|&(caller, _)| caller == current) {
            let diagnostic = cycle(&program.describe_method(current), &path[entry..]);
            program.report(diagnostic);
        }
    }
}

fn delegation(program: &mut Program, constructor: MethodId) -> Option<(MethodId, Span)> {
    // A record's canonical constructor has been told that it cannot call any.
    let body = program.body(constructor).filter(|_| !program.is_canonical(constructor))?;
    let first = body.stmts.first()?;
    match &first.kind {
        StmtKind::ConstructorCall { is_super: false, invocation, .. } => Some((invocation.method, first.span)),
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

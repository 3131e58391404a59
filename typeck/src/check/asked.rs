//! Resolves a call that no program holds, for a host that asks what would be inferred.

use super::call::{Callee, Site};
use super::poly::Poly;
use super::record::CallRecord;
use super::{Checker, Oversight, Purpose};
use crate::Declarations;
use crate::calculus::{TypeId, TypeList};
use crate::fault::{Refusal, Target};
use crate::symbols::MethodId;
use crate::tree::{Dispatch, Expr, ExprKind};
use jl5_lang::Span;

/// Calls `method` on arguments of these types, in an assignment to `expected`, and keeps only the record.
/// The question is added to the sources, so that origins have somewhere to point.
pub(crate) fn ask_call(
    decls: &mut Declarations,
    oversight: &mut Oversight,
    method: MethodId,
    args: &[TypeId],
    expected: Option<TypeId>,
) -> Option<CallRecord<Refusal>> {
    let (site, target) = write_question(decls, method, args, expected);
    let (candidates, env) = ([decls.plain_view(method)], decls.host_env()?);
    let asked = Checker::run(decls, oversight, (Purpose::Question, Default::default()), env, |checker| {
        let poly = checker.in_assignment(site.span, target, |checker| {
            let Ok(instance) = checker.choose(&candidates, &site) else {
                checker.record_misfits(&candidates, &site);
                return Poly::error(site.span);
            };
            checker.begin_call(site, instance, Callee::Method { receiver: None, dispatch: Dispatch::Static })
        });
        checker.settle(poly, target);
    });
    asked.found.calls.into_iter().next()
}

fn write_question(
    decls: &mut Declarations,
    method: MethodId,
    args: &[TypeId],
    expected: Option<TypeId>,
) -> (Site, Option<Target>) {
    let mut text = String::new();
    let mut write = |before: &str, word: &str| {
        text.push_str(before);
        text.push_str(word);
        ((text.len() - word.len()) as u32, text.len() as u32)
    };
    let declared = expected.map(|ty| write("", &decls.types.show(ty)));
    let name = write(if expected.is_some() { " = " } else { "" }, &decls.method(method).name);
    write("", "(");
    let arg = |(index, &ty)| write(if index == 0 { "" } else { ", " }, &decls.types.show(ty));
    let places: Vec<_> = args.iter().enumerate().map(arg).collect();
    let (_, end) = write("", ")");
    let file = decls.sources.add("question", text, jl5_lang::Origin::Library);
    let span = |(start, end)| Span { file, start, end };
    let value = |(&ty, place)| Poly::Done(Expr::new(ExprKind::Operand, decls.types.capture(ty), span(place)));
    let args = args.iter().zip(places).map(value).collect();
    let site = Site { span: span((name.0, end)), name_span: span(name), type_args: TypeList::new(), args };
    (site, expected.zip(declared).map(|(ty, place)| Target::declared(ty, span(place))))
}

//! Resolves a call that no program holds, for a host that asks what would be inferred.

use super::{CallRecord, Callee, Candidate, Site};
use crate::Program;
use crate::calculus::{Subst, TypeId, TypeList};
use crate::check::poly::{Poly, Target};
use crate::symbols::MethodId;
use crate::tree::{Dispatch, Expr, ExprKind};
use jl5_lang::Span;

impl Program {
    /// Calls `method` on arguments of these types, in an assignment to `expected`. Reports nothing.
    /// The question is added to the sources, so that origins have somewhere to point.
    pub fn ask_call(&mut self, method: MethodId, args: &[TypeId], expected: Option<TypeId>) -> Option<CallRecord> {
        let (site, target) = self.write_question(method, args, expected);
        let signature = self.signature(method);
        let candidate = Candidate { method, signature, context: Subst::default(), is_erased: false };
        let env = self.host_env()?;
        let outer_records = self.oversight.records.replace(Vec::new());
        self.solver.keep_journal();
        self.silently(|program| {
            program.in_member(env, |program| {
                let poly = program.in_assignment(site.span, target, |program| {
                    let candidates = [candidate];
                    let Ok(instance) = program.choose(&candidates, &site) else {
                        program.record_misfits(&candidates, &site);
                        return Poly::error(site.span);
                    };
                    program.begin_call(site, instance, Callee::Method { receiver: None, dispatch: Dispatch::Static })
                });
                program.settle(poly, target);
            })
        });
        std::mem::replace(&mut self.oversight.records, outer_records)?.into_iter().next()
    }

    fn write_question(
        &mut self,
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
        let declared = expected.map(|ty| write("", &self.types.show(ty)));
        let name = write(if expected.is_some() { " = " } else { "" }, &self.method(method).name);
        write("", "(");
        let arg = |(index, &ty)| write(if index == 0 { "" } else { ", " }, &self.types.show(ty));
        let places: Vec<_> = args.iter().enumerate().map(arg).collect();
        let (_, end) = write("", ")");
        let file = self.sources.add("question", text, jl5_lang::Origin::Library);
        let span = |(start, end)| Span { file, start, end };
        let value = |(&ty, place)| Poly::Done(Expr::new(ExprKind::Operand, self.types.capture(ty), span(place)));
        let args = args.iter().zip(places).map(value).collect();
        let site = Site { span: span((name.0, end)), name_span: span(name), type_args: TypeList::new(), args };
        (site, expected.zip(declared).map(|(ty, place)| Target::declared(ty, span(place))))
    }
}

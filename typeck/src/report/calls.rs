//! Reports on calls: those that no overload fits, that two do, or that reach their method in the wrong way.

use super::draft::Help;
use super::inference::in_this_call;
use super::writer::{Explanation, counted};
use super::{Draft, Reporter};
use crate::calculus::{Type, VarId};
use crate::declare::Candidate;
use crate::fault::{Argument, ArgumentForm, CallFault, Earlier, Failure, Rejection, SignatureChange};
use crate::symbols::Signature;
use crate::syntax::edits;
use jl5_lang::ast::{ExprKind, Node};
use jl5_lang::{Code, Fix};

/// More candidates than this are counted, not listed.
const MAX_LISTED: usize = 5;

/// When a report says which method is called.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mention {
    Always,
    /// Only if its class's parameters play a part.
    IfGeneric,
}

impl Reporter<'_> {
    pub(super) fn call_fault(&mut self, fault: CallFault) -> Option<Draft> {
        Some(match fault {
            CallFault::Inference { failure, callee, name, target } => {
                self.failed_inference(failure, &callee, name, target)?
            }
            CallFault::Function { failure, target } => self.failed_function(failure, target)?,
            CallFault::FunctionWithoutTarget(kind) => self.function_without_target(kind),
            CallFault::Ambiguous(rivals) => self.ambiguous_call(&rivals),
            CallFault::Rejected { rejections, args, changes } => self.rejected(rejections, &args, &changes)?,
            CallFault::InterfaceStaticOnObject(method) => {
                let (name, owner) = (self.decls.method(method).name.clone(), self.decls.method(method).owner);
                let receiver = self.syntax.call_named(self.span).and_then(|(_, call)| call.target.as_ref());
                let edits = receiver.map(|receiver| self.write_class(owner).at(receiver.span)).unwrap_or_default();
                self.draft(
                    Code::StaticContext,
                    format!("`{name}` is a static method of an interface, and cannot be called on an object"),
                )
                .fix(format!("write `{}.{name}`", self.decls.class(owner).name), edits)
            }
            CallFault::AbstractSuper(method) => {
                let (described, owner) =
                    (self.decls.describe_method(method), &self.decls.class(self.decls.method(method).owner).name);
                self.draft(
                    Code::BadConstructorCall,
                    format!("`{described}` is abstract in `{owner}`, so `super` has no code to call"),
                )
            }
            CallFault::NewOfValue => self.draft(Code::BadLambda, "`::new` needs a class before it, not a value"),
            CallFault::StaticOfValue(method) => {
                let name = &self.decls.method(method).name;
                self.draft(
                    Code::BadLambda,
                    format!("`{name}` is static, so a reference to it needs a class before `::`"),
                )
            }
            CallFault::StrategyGaveNoType { strategy, value } => {
                let value = self.decls.types.show(value);
                self.draft(
                    Code::Plugin,
                    format!("the strategy `{strategy}` answered `{value}`, which cannot be a type argument"),
                )
            }
            CallFault::StrategyMiscounted { strategy, given, wanted } => self.draft(
                Code::Plugin,
                format!("the strategy `{strategy}` answered {given} type arguments instead of {wanted}"),
            ),
        })
    }

    fn ambiguous_call(&mut self, rivals: &[Candidate; 2]) -> Draft {
        let views = rivals.each_ref().map(|rival| self.view(rival));
        let [first, second] = [0, 1].map(|index| self.decls.describe_with(rivals[index].method, &views[index]));
        let draft = self
            .draft(Code::AmbiguousCall, format!("both `{first}` and `{second}` fit, and neither fits better"))
            .here("this call has two meanings")
            .labels(
                rivals.iter().map(|rival| (self.decls.method(rival.method).span, "it could be this one".to_owned())),
            );
        let args = match self.syntax.exprs_around(self.span).next().map(|expr| &expr.kind) {
            Some(ExprKind::MethodRef(_)) => return draft.advise("write a lambda that calls the one you mean"),
            Some(ExprKind::Call(call)) => &call.args[..],
            Some(ExprKind::New(new)) => &new.args[..],
            _ => &[],
        };
        if views.iter().any(|view| !view.type_params.is_empty() || view.params.len() != args.len()) {
            return draft.advise("cast an argument to say which you mean");
        }
        let mut choose = |(mine, theirs): (&Signature, &Signature)| {
            let differing = (0..args.len()).filter(|&index| mine.params[index] != theirs.params[index]);
            Help::first_of(differing.map(|index| {
                let message = format!(
                    "say which you mean by passing argument {} as `{}`",
                    index + 1,
                    self.plain(mine.params[index])
                );
                Fix::new(message, self.write_type(mine.params[index]).edits(|ty| edits::cast(&args[index], ty)))
            }))
        };
        draft.with([choose((&views[0], &views[1])), choose((&views[1], &views[0]))])
    }

    fn rejected(
        &mut self,
        rejections: Vec<Rejection>,
        args: &[Argument],
        changes: &[SignatureChange],
    ) -> Option<Draft> {
        let has_wrong_count = |one: &Rejection| matches!(one.failure, Failure::ArgumentCount);
        if has_wrong_count(rejections.first()?) {
            return Some(self.argument_count(&rejections, args.len()));
        }
        let given: Vec<String> = args.iter().map(|arg| self.describe_argument(arg.form)).collect();
        let explain = |Rejection { candidate, failure, unknowns }| {
            self.unknowns = unknowns;
            (candidate, self.explain(failure, None))
        };
        let mut reasons: Vec<_> = rejections.into_iter().filter(|one| !has_wrong_count(one)).map(explain).collect();
        let (first, nearest) = reasons.first_mut()?;
        nearest.help.splice(..0, self.cure_signature(first.method, changes));
        let first = first.method;
        if reasons.len() == 1 {
            return reasons
                .pop()
                .and_then(|(candidate, explanation)| self.only_candidate(&candidate, explanation, args));
        }
        if reasons.iter().any(|(_, reason)| reason.is_echo) && self.earlier == Earlier::Errors {
            return None;
        }
        let what = if self.decls.method(first).is_constructor { "constructor" } else { "overload" };
        let mut draft = self
            .draft(
                Code::NoApplicableMethod,
                format!("no {what} of `{}` takes `({})`", self.decls.method(first).name, given.join(", ")),
            )
            .here(format!("{} {what}s take {}, and none fits", reasons.len(), counted(args.len(), "argument")));
        for (candidate, reason) in reasons.iter().take(MAX_LISTED) {
            let culprit = reason.culprit.and_then(|culprit| args.iter().position(|arg| arg.span.contains(culprit)));
            let place =
                culprit.filter(|_| args.len() > 1).map_or(String::new(), |index| format!(" at argument {}", index + 1));
            draft = draft.note(format!("`{}` fails{place}: {}", self.describe_candidate(candidate), reason.headline));
        }
        let draft = draft.notes(more(reasons.len()));
        let (candidate, nearest) = reasons.swap_remove(0);
        let prefix = format!("to call `{}`, ", self.describe_candidate(&candidate));
        Some(draft.with(nearest.help.into_iter().map(|help| help.prefixed(&prefix))).labels(nearest.legend))
    }

    fn describe_argument(&self, form: ArgumentForm) -> String {
        match form {
            ArgumentForm::Value(ty) => self.plain(ty),
            ArgumentForm::Function(kind) => super::functions::noun(kind).to_owned(),
        }
    }

    fn argument_count(&mut self, rejections: &[Rejection], count: usize) -> Draft {
        let describe = |one: &Rejection| format!("`{}`", self.describe_candidate(&one.candidate));
        let described: Vec<String> = rejections.iter().take(MAX_LISTED).map(describe).collect();
        let method = self.decls.method(rejections[0].candidate.method);
        let (name, owner, given) = (&method.name, method.owner, counted(count, "argument"));
        let draft = if let [only] = &described[..] {
            let wanted = counted(method.arity - usize::from(method.is_varargs), "argument");
            let least = if method.is_varargs { "at least " } else { "" };
            let count = if count == 0 { "none".to_owned() } else { count.to_string() };
            self.draft(Code::NoApplicableMethod, format!("{only} takes {least}{wanted}, but is given {count}"))
                .label(method.span, "declared here")
        } else {
            let what = if method.is_constructor { "constructor" } else { "overload" };
            let listed: Vec<String> = described.into_iter().chain(more(rejections.len())).collect();
            self.draft(
                Code::NoApplicableMethod,
                format!("no {what} of `{name}` takes {}", if count == 0 { "0 arguments" } else { &given }),
            )
            .note(format!("there are {}", listed.join(", ")))
        };
        // An implicit `super()` is placed at a brace or at the class's name, where there is no statement.
        let is_unwritten = matches!(self.syntax.around(self.span).next(), Some(Node::Method(_) | Node::Class(_)));
        if is_unwritten && self.env.class != Some(owner) {
            return draft
                .here("a constructor here starts with an unwritten `super()`")
                .advise("start a constructor with `super(…)`, and pass the arguments");
        }
        let boxed = Help::fix(
            "to use a `Collector` on a stream of primitives, call `.boxed()` first",
            edits::wrap(self.span, "boxed().", ""),
        );
        draft.here(format!("called with {given}")).with((name == "collect" && count == 1).then_some(boxed))
    }

    fn only_candidate(
        &mut self,
        candidate: &Candidate,
        mut explanation: Explanation,
        args: &[Argument],
    ) -> Option<Draft> {
        let method = self.decls.method(candidate.method);
        let index = explanation.culprit.and_then(|culprit| args.iter().position(|arg| arg.span == culprit));
        let param = method.decl().zip(index).and_then(|(decl, index)| decl.params.get(index).or(decl.params.last()));
        let param = param.map(|param| param.ty.span).filter(|&span| self.is_users(span));
        if let Some(declared) = param {
            explanation.labels.push((declared, format!("`{}` asks for this type", method.name)));
        }
        self.note_callee(
            &mut explanation,
            candidate,
            if param.is_none() { Mention::Always } else { Mention::IfGeneric },
        );
        let span = explanation.culprit.unwrap_or(self.span);
        self.deliver_at(in_this_call(explanation, span), span)
    }

    /// Notes what is called, and what its class's parameters are.
    pub(super) fn note_callee(&mut self, explanation: &mut Explanation, callee: &Candidate, mention: Mention) {
        let signature = &callee.signature;
        let class_params = &self.decls.types.class_def(self.decls.method(callee.method).owner).params;
        explanation.is_echo |=
            class_params.iter().any(|&var| callee.context.get(var).is_some_and(|ty| self.decls.types.has_error(ty)));
        let is_used = |var: VarId| {
            let lower_bounds = signature.type_params.iter().map(|&param| self.decls.types.lower(param));
            signature
                .params
                .iter()
                .copied()
                .chain(lower_bounds)
                .any(|ty| self.decls.types.mentions(ty, &|other| other == var))
        };
        let value = |&var: &VarId| {
            let ty =
                callee.context.get(var).filter(|&ty| is_used(var) && self.decls.types.kind(ty) != Type::Var(var))?;
            let unknown = if self.as_capture(ty).is_some() { "the type behind " } else { "" };
            Some(format!("`{}` is {unknown}`{}`", self.decls.types.var_def(var).name, self.plain(ty)))
        };
        let values: Vec<String> = class_params.iter().filter_map(value).collect();
        let values = if values.is_empty() { String::new() } else { format!(", where {}", values.join(" and ")) };
        let described = format!("call is to `{}`", self.decls.describe_in_full(callee.method, signature));
        if explanation.described.contains(&callee.method) {
            explanation
                .notes
                .iter_mut()
                .filter(|note| note.ends_with(&described))
                .for_each(|note| note.push_str(&values));
        } else if !explanation.described.is_empty() {
            let described = self.describe_candidate(callee);
            explanation.notes.push(format!("the outer call is to `{described}`"));
        } else if mention == Mention::Always || !values.is_empty() {
            explanation.notes.push(format!("the {described}{values}"));
        }
    }

    fn describe_candidate(&mut self, candidate: &Candidate) -> String {
        let signature = self.view(candidate);
        self.decls.describe_with(candidate.method, &signature)
    }

    fn view(&mut self, candidate: &Candidate) -> Signature {
        self.decls.subst_signature(&candidate.signature, &candidate.context)
    }
}

fn more(count: usize) -> Option<String> {
    (count > MAX_LISTED).then(|| format!("and {} more", count - MAX_LISTED))
}

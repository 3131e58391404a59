//! Reports on calls that no overload fits, or that two do.

use super::inference::in_this_call;
use super::writer::{Explanation, counted};
use crate::Program;
use crate::calculus::{Type, TypeId, VarId};
use crate::check::{Candidate, Poly, Rejection};
use crate::symbols::{MethodId, Signature};
use jl5_lang::{Code, Diagnostic, Span};

/// More candidates than this are counted, not listed.
const MAX_LISTED: usize = 5;

impl Program {
    /// Like `add(int, E)`.
    pub fn describe_method(&mut self, method: MethodId) -> String {
        let signature = self.signature(method);
        self.describe_with(method, &signature)
    }

    /// Like `<S super T> S orElse(S)`.
    pub fn describe_signature(&mut self, method: MethodId) -> String {
        let signature = self.signature(method);
        self.describe_in_full(method, &signature)
    }

    pub(crate) fn describe_in_full(&self, method: MethodId, signature: &Signature) -> String {
        let declare = |&param| {
            let def = self.types.var_def(param);
            let bounds = [(" extends ", def.upper, TypeId::OBJECT), (" super ", def.lower, TypeId::NULL)];
            let written = bounds.into_iter().filter(|(_, bound, default)| bound != default);
            written.fold(def.name.to_string(), |text, (word, bound, _)| text + word + &self.spell(bound))
        };
        let params: Vec<String> = signature.type_params.iter().map(declare).collect();
        let params = if params.is_empty() { String::new() } else { format!("<{}> ", params.join(", ")) };
        let result =
            if self.method(method).is_constructor { String::new() } else { self.spell(signature.result) + " " };
        let (described, symbol) = (self.describe_with(method, signature), self.method(method));
        let own: Vec<&str> =
            self.types.own_params(symbol.owner).iter().map(|&param| self.types.var_def(param).name.as_str()).collect();
        match described.split_once('(') {
            Some((class, rest)) if symbol.is_constructor && !own.is_empty() => {
                format!("new {class}<{}>({rest}", own.join(", "))
            }
            _ => format!("{params}{result}{described}"),
        }
    }

    pub(crate) fn report_ambiguous_call(&mut self, rivals: &[Candidate; 2], span: Span) {
        let views = rivals.each_ref().map(|rival| self.subst_signature(&rival.signature, &rival.context));
        let [first, second] = [0, 1].map(|index| self.describe_with(rivals[index].method, &views[index]));
        let message = format!("both `{first}` and `{second}` fit, and neither fits better");
        let difference = views[0].params.iter().zip(&views[1].params).position(|(a, b)| a != b);
        let help = match difference.filter(|_| views[0].params.len() == views[1].params.len()) {
            _ if self.sources.text(Span { start: span.start.saturating_sub(2), end: span.start, ..span }) == "::" => {
                "write a lambda that calls the one you mean".to_owned()
            }
            Some(index) if views.iter().all(|view| view.type_params.is_empty()) => {
                let [one, other] = views.each_ref().map(|view| self.spell(view.params[index]));
                format!("say which you mean by passing argument {} as `{one}` or as `{other}`", index + 1)
            }
            _ => "cast an argument to say which you mean".to_owned(),
        };
        let diagnostic = Diagnostic::new(Code::AmbiguousCall, span, message)
            .here("this call has two meanings")
            .label(self.method(rivals[0].method).span, "it could be this one")
            .label(self.method(rivals[1].method).span, "it could be this one");
        self.report(diagnostic.help(help));
    }

    /// `rejections` come nearest first. `span` is the name in the call.
    pub(crate) fn report_rejections(&mut self, mut rejections: Vec<Rejection>, args: &[Poly], span: Span) {
        let is_broken = |arg: &Poly| matches!(arg, Poly::Done(arg) if self.types.has_error(arg.ty) || self.is_of_broken_class(arg.ty));
        let Some(first) =
            rejections.first().map(|first| first.candidate.method).filter(|_| !args.iter().any(is_broken))
        else {
            self.error_count += 1;
            return;
        };
        if rejections[0].has_wrong_count {
            return self.report_argument_count(&rejections, args.len(), span);
        }
        rejections.retain(|one| !one.has_wrong_count);
        if rejections.len() == 1 {
            return self.report_only_candidate(rejections.remove(0), args, span);
        }
        if rejections.iter().any(|one| one.explanation.is_echo) && self.has_errors() {
            self.error_count += 1;
            return;
        }
        let given: Vec<String> = args.iter().map(|arg| self.describe_argument(arg)).collect();
        let what = if self.method(first).is_constructor { "constructor" } else { "overload" };
        let message = format!("no {what} of `{}` takes `({})`", self.method(first).name, given.join(", "));
        let mut diagnostic = Diagnostic::new(Code::NoApplicableMethod, span, message);
        diagnostic = diagnostic.here(format!(
            "{} {what}s take {}, and none fits",
            rejections.len(),
            counted(args.len(), "argument")
        ));
        for Rejection { candidate, explanation, .. } in rejections.iter().take(MAX_LISTED) {
            let culprit =
                explanation.culprit.and_then(|culprit| args.iter().position(|arg| arg.span().contains(culprit)));
            let place =
                culprit.filter(|_| args.len() > 1).map_or(String::new(), |index| format!(" at argument {}", index + 1));
            diagnostic = diagnostic.note(format!(
                "`{}` fails{place}: {}",
                self.describe_candidate(candidate),
                explanation.headline
            ));
        }
        diagnostic.notes.extend(more(rejections.len()));
        let nearest = rejections.remove(0);
        let described = self.describe_candidate(&nearest.candidate);
        diagnostic.help.extend(nearest.explanation.help.iter().map(|help| format!("to call `{described}`, {help}")));
        let legend = nearest.explanation.legend.into_iter();
        self.report(legend.fold(diagnostic, |diagnostic, (span, text)| diagnostic.label(span, text)));
    }

    fn report_argument_count(&mut self, rejections: &[Rejection], count: usize, span: Span) {
        let method = self.method(rejections[0].candidate.method);
        let (name, owner, given) = (method.name.clone(), method.owner, counted(count, "argument"));
        let member = if method.is_constructor { "new" } else { &name };
        if self.jdk_has_overload(owner, member, count) {
            let what = if method.is_constructor {
                format!("new {name}")
            } else {
                format!("{}.{name}", self.class(owner).name)
            };
            return self.report_not_provided(&format!("`{what}` with {given}"), span);
        }
        // An implicit `super()` is placed at a brace or at the class's name.
        let is_implicit = method.is_constructor
            && self.env.class.is_some_and(|class| {
                class != owner && (self.class(class).span() == span || self.sources.text(span) == "{")
            });
        let (declared, wanted) = (method.span, counted(method.arity - usize::from(method.is_varargs), "argument"));
        let least = if method.is_varargs { "at least " } else { "" };
        let what = if method.is_constructor { "constructor" } else { "overload" };
        let described: Vec<String> = rejections
            .iter()
            .take(MAX_LISTED)
            .map(|one| format!("`{}`", self.describe_candidate(&one.candidate)))
            .collect();
        let mut diagnostic = match &described[..] {
            [only] => Diagnostic::new(
                Code::NoApplicableMethod,
                span,
                format!(
                    "{only} takes {least}{wanted}, but is given {}",
                    if count == 0 { "none".to_owned() } else { count.to_string() }
                ),
            )
            .label(declared, "declared here"),
            _ => Diagnostic::new(
                Code::NoApplicableMethod,
                span,
                format!("no {what} of `{name}` takes {}", if count == 0 { "0 arguments" } else { &given }),
            )
            .note(format!(
                "there are {}",
                described.into_iter().chain(more(rejections.len())).collect::<Vec<_>>().join(", ")
            )),
        };
        diagnostic = match is_implicit {
            true => diagnostic
                .here("a constructor here starts with an unwritten `super()`")
                .help("start a constructor with `super(…)`, and pass the arguments"),
            false => diagnostic.here(format!("called with {given}")),
        };
        if name == "collect" && count == 1 && !self.methods_named(owner, "boxed").is_empty() {
            diagnostic = diagnostic.help("to use a `Collector` on a stream of primitives, call `.boxed()` first");
        }
        self.report(diagnostic);
    }

    fn report_only_candidate(&mut self, rejection: Rejection, args: &[Poly], span: Span) {
        let Rejection { candidate, mut explanation, .. } = rejection;
        let method = self.method(candidate.method);
        let index = explanation.culprit.and_then(|culprit| args.iter().position(|arg| arg.span() == culprit));
        let param = method.decl().zip(index).and_then(|(decl, index)| decl.params.get(index).or(decl.params.last()));
        let param = param.map(|param| param.ty.span).filter(|&span| self.is_users(span));
        if let Some(declared) = param {
            explanation.labels.push((declared, format!("`{}` asks for this type", method.name)));
        }
        self.note_callee(&mut explanation, &candidate, param.is_none());
        let span = explanation.culprit.unwrap_or(span);
        self.deliver(in_this_call(explanation, span), span);
    }

    /// Notes what is called, and what its class's parameters are. Unless `is_needed`, only if it has some.
    pub(super) fn note_callee(&mut self, explanation: &mut Explanation, callee: &Candidate, is_needed: bool) {
        let signature = &callee.signature;
        let class_params = &self.types.class_def(self.method(callee.method).owner).params;
        explanation.is_echo |=
            class_params.iter().any(|&var| callee.context.get(var).is_some_and(|ty| self.types.has_error(ty)));
        let is_used = |var: VarId| {
            let lower_bounds = signature.type_params.iter().map(|&param| self.types.lower(param));
            signature
                .params
                .iter()
                .copied()
                .chain(lower_bounds)
                .any(|ty| self.types.mentions(ty, &|other| other == var))
        };
        let value = |&var: &VarId| {
            let ty = callee.context.get(var).filter(|&ty| is_used(var) && self.types.kind(ty) != Type::Var(var))?;
            let unknown = if self.as_capture(ty).is_some() { "the type behind " } else { "" };
            Some(format!("`{}` is {unknown}`{}`", self.types.var_def(var).name, self.spell(ty)))
        };
        let values: Vec<String> = class_params.iter().filter_map(value).collect();
        let values = if values.is_empty() { String::new() } else { format!(", where {}", values.join(" and ")) };
        let described = format!("call is to `{}`", self.describe_in_full(callee.method, signature));
        if explanation.described.contains(&callee.method) {
            explanation
                .notes
                .iter_mut()
                .filter(|note| note.ends_with(&described))
                .for_each(|note| note.push_str(&values));
        } else if !explanation.described.is_empty() {
            let described = self.describe_candidate(callee);
            explanation.notes.push(format!("the outer call is to `{described}`"));
        } else if is_needed || !values.is_empty() {
            explanation.notes.push(format!("the {described}{values}"));
        }
    }

    fn describe_candidate(&mut self, candidate: &Candidate) -> String {
        let signature = self.subst_signature(&candidate.signature, &candidate.context);
        self.describe_with(candidate.method, &signature)
    }

    fn describe_with(&self, method: MethodId, signature: &Signature) -> String {
        let mut params: Vec<String> = signature.params.iter().map(|&param| self.spell(param)).collect();
        let last = signature.params.last().map(|&last| self.types.kind(last));
        if let (true, Some(Type::Array(component)), Some(last)) =
            (self.method(method).is_varargs, last, params.last_mut())
        {
            *last = self.spell(component) + "...";
        }
        format!("{}({})", self.method(method).name, params.join(", "))
    }
}

fn more(count: usize) -> Option<String> {
    (count > MAX_LISTED).then(|| format!("and {} more", count - MAX_LISTED))
}

//! What a method owes to one that it overrides or hides (JLS §8.4.8).
//!
//! Where a class has several instantiations of an interface, one method has to serve them all.

use super::{Rules, Verdict, refuse};
use crate::calculus::{ClassId, TypeId};
use crate::declare::MemberSignature;
use crate::fault::{Cure, WithCures, Worded};
use crate::symbols::{Access, MethodId, Signature};
use crate::syntax::edits;
use jl5_lang::ast::{self, ClassKind, Modifier};
use jl5_lang::{Code, Diagnostic, Span};

/// A way in which a method fails to stand in for another.
enum Breach {
    Static,
    NotStatic,
    Final,
    Access,
    /// Holds the signature of the instantiation that is not served.
    Parameters(String),
    Result {
        mine: TypeId,
        theirs: TypeId,
    },
    Throws(TypeId),
}

impl Rules<'_> {
    pub(super) fn overriding(&mut self, method: MethodId, decl: &ast::Method) -> Verdict {
        let symbol = self.decls.method(method);
        let (is_constructor, is_static) = (symbol.is_constructor, symbol.flags.is_static());
        let is_accessor = symbol.arity == 0 && self.decl.components.iter().any(|it| it.name.name == symbol.name);
        let overridden = if is_constructor { Vec::new() } else { self.overridden_by(method)? };
        if decl.modifiers.has(Modifier::Default)
            && overridden.iter().any(|&other| self.decls.method(other).owner == ClassId::OBJECT)
        {
            return refuse(default_for_objects_method(&decl.name));
        }
        let is_new = overridden.is_empty() && !is_accessor;
        match self.standard_annotation(&decl.modifiers, "Override") {
            _ if is_constructor => Ok(()),
            Some(annotation) if is_static || (is_new && !self.is_in_doubt(method)) => {
                refuse(self.overrides_nothing(method, annotation))
            }
            None if is_new
                && !decl.modifiers.has(Modifier::Private)
                && self.has_diamond()
                && !self.is_in_doubt(method) =>
            {
                refuse(new_method_under_diamond(&decl.name))
            }
            _ => Ok(()),
        }
    }

    /// Whether a type that failed to resolve may hide what the method overrides.
    fn is_in_doubt(&mut self, method: MethodId) -> bool {
        self.symbol().is_broken()
            || self.namesakes(method).into_iter().chain([method]).any(|it| self.has_unresolved_params(it))
    }

    fn has_diamond(&self) -> bool {
        let created = self.decls.sources.text(self.decl.name.span);
        self.decl.name.name.is_empty() && created.strip_suffix('>').is_some_and(|rest| rest.trim_end().ends_with('<'))
    }

    /// The methods that one of this class's own overrides or hides, each of which it can stand in for.
    pub(super) fn overridden_by(&mut self, method: MethodId) -> Result<Vec<MethodId>, Box<Worded>> {
        let mut namesakes = self.namesakes(method);
        if namesakes.is_empty() || self.has_unresolved_params(method) {
            return Ok(Vec::new());
        }
        namesakes.retain(|&other| !self.has_unresolved_params(other));
        let (overridden, others): (Vec<_>, Vec<_>) =
            namesakes.into_iter().partition(|&other| self.decls.overrides(method, other, self.class));
        for &other in &overridden {
            self.stands_in(method, other)?;
        }
        for other in others.into_iter().filter(|&other| !self.decls.is_recent(other)).collect::<Vec<_>>() {
            // A method also answers to the erasures of those that it overrides.
            let is_same_slot = self.has_same_erasure(method, other)
                || (overridden.iter().any(|&it| self.has_same_erasure(it, other)) && !self.is_overridden_here(other));
            if is_same_slot {
                self.decls.mark_clashing(method);
                return Err(Box::new(self.clashes_with(method, other)));
            }
        }
        Ok(overridden)
    }

    /// Checks `method`, this class's own or inherited, against one whose place it takes here.
    pub(super) fn stands_in(&mut self, method: MethodId, other: MethodId) -> Verdict {
        self.breach(method, other).map_or(Ok(()), |breach| refuse(self.describe_breach(method, other, breach)))
    }

    /// Whether a caller of `theirs` can take the result of `mine` (JLS §8.4.5).
    pub(super) fn result_fits(&mut self, mine: &MemberSignature, theirs: &MemberSignature) -> bool {
        let (wanted, is_exact) = self.demands(mine, theirs);
        let (found, wanted, types) = (mine.signature.result, wanted.result, &mut self.decls.types);
        if !found.is_reference() || !wanted.is_reference() {
            return found == wanted || found == TypeId::ERROR || wanted == TypeId::ERROR;
        }
        types.is_subtype(found, wanted)
            || types.is_unchecked_subtype(found, wanted)
            || (!is_exact && {
                let erased = types.erase(wanted);
                types.is_subtype(found, erased)
            })
    }

    /// The methods of ancestors that have this one's name and arity, and that this class can see.
    fn namesakes(&mut self, method: MethodId) -> Vec<MethodId> {
        let (name, arity) = (self.decls.method(method).name.clone(), self.decls.method(method).arity);
        let mut all = self.decls.methods_named(self.class, &name);
        all.retain(|&other| {
            let other = self.decls.method(other);
            let is_visible = match other.flags.access() {
                Access::Package => self.decls.class(other.owner).package == self.symbol().package,
                access => access != Access::Private,
            };
            other.owner != self.class && other.arity == arity && is_visible
        });
        all
    }

    fn is_overridden_here(&mut self, other: MethodId) -> bool {
        let members = self.decls.members(self.class);
        members
            .methods_named(&self.decls.method(other).name)
            .iter()
            .any(|&own| self.decls.overrides(own, other, self.class) && self.has_same_erasure(own, other))
    }

    fn breach(&mut self, method: MethodId, other: MethodId) -> Option<Breach> {
        let (mine, theirs) = (self.decls.method(method).flags, self.decls.method(other).flags);
        match (mine.is_static(), theirs.is_static()) {
            (true, false) => return Some(Breach::Static),
            (false, true) => return Some(Breach::NotStatic),
            _ if theirs.is_final() => return Some(Breach::Final),
            _ if mine.access() < theirs.access() => return Some(Breach::Access),
            _ => {}
        }
        let (mine, theirs) = (self.views(method), self.views(other));
        theirs.iter().find_map(|theirs| {
            let breaches: Option<Vec<Breach>> = mine.iter().map(|mine| self.signature_breach(mine, theirs)).collect();
            breaches?.pop()
        })
    }

    fn signature_breach(&mut self, mine: &MemberSignature, theirs: &MemberSignature) -> Option<Breach> {
        if !self.decls.is_subsignature(mine, theirs) && !self.decls.accepts_all_of(mine, theirs) {
            return Some(Breach::Parameters(self.describe_view(theirs)));
        }
        let (wanted, is_exact) = self.demands(mine, theirs);
        let found = mine.signature.result;
        if !self.result_fits(mine, theirs) {
            return Some(Breach::Result { mine: found, theirs: wanted.result });
        }
        if !is_exact && found.is_reference() {
            let (promised, types) = (theirs.signature.result, &mut self.decls.types);
            let is_kept = types.is_subtype(found, promised) || types.is_unchecked_subtype(found, promised);
            // Only a method that is declared below the other may rely on erasure.
            if !is_kept
                && !self
                    .decls
                    .types
                    .is_subclass(self.decls.method(mine.method).owner, self.decls.method(theirs.method).owner)
            {
                return Some(Breach::Result { mine: found, theirs: promised });
            }
            if !is_kept {
                self.warn_of_erased_result(mine, promised);
            }
        }
        // As in Java, `throws E` also lets through what `E` erases to.
        let allowed: Vec<TypeId> = wanted.throws.iter().flat_map(|&ty| self.decls.types.disjuncts(ty)).collect();
        let allowed: Vec<TypeId> = allowed.into_iter().map(|ty| self.decls.types.erase(ty)).collect();
        let allowed = self.decls.types.union(allowed);
        let mut thrown: Vec<TypeId> =
            mine.signature.throws.iter().flat_map(|&ty| self.decls.types.disjuncts(ty)).collect();
        thrown.retain(|&ty| self.decls.is_checked_exception(ty) && !self.decls.types.is_subtype(ty, allowed));
        thrown.first().copied().map(Breach::Throws)
    }

    fn warn_of_erased_result(&mut self, mine: &MemberSignature, wanted: TypeId) {
        let method = self.decls.method(mine.method);
        if method.owner == self.class && !self.decls.method_env(mine.method, &[]).is_quiet {
            let [found, wanted] = [mine.signature.result, wanted].map(|ty| self.decls.types.show(ty));
            let message =
                format!("`{}` returns `{found}` where callers of the overridden method expect `{wanted}`", method.name);
            let diagnostic = Diagnostic::new(Code::Unchecked, method.span, message);
            self.decls.report(diagnostic.note("it overrides only after erasure, so nothing checks the result"));
        }
    }

    /// The signature `theirs` in the terms of `mine`, and whether the two have the same parameters.
    fn demands(&mut self, mine: &MemberSignature, theirs: &MemberSignature) -> (Signature, bool) {
        let Some(adapted) = self.decls.adapt(theirs, mine) else {
            return (self.decls.erase_signature(&theirs.signature), false);
        };
        let mut pairs = mine.signature.params.iter().zip(&adapted.params);
        let is_erasure = pairs.any(|(&my, &their)| my != their && my == self.decls.types.erase(their));
        (adapted, !is_erasure)
    }

    fn describe_breach(&mut self, method: MethodId, other: MethodId, breach: Breach) -> Worded {
        let (their_title, my_title) = (self.method_title(other), self.method_title(method));
        let (mine, theirs) = (self.decls.method(method), self.decls.method(other));
        let in_interface = self.decls.class(theirs.owner).is_interface() && !self.symbol().is_interface();
        let verb = match () {
            () if mine.flags.is_static() && theirs.flags.is_static() => "hide",
            () if in_interface => "implement",
            () => "override",
        };
        let (advice, cure) = remedy(method, mine.span, theirs.flags.access(), &breach);
        let (here, there) = self.explain(mine.flags.access(), theirs.flags.access(), breach);
        if mine.owner == self.class {
            let message = format!("`{}` cannot {verb} {their_title}", mine.name);
            let diagnostic =
                Diagnostic::new(Code::BadOverride, mine.span, message).here(here).label(theirs.span, there);
            return advice.into_iter().fold(diagnostic, Diagnostic::help).cures(cure);
        }
        let message = format!("{} inherits {my_title}, which cannot {verb} {their_title}", self.title());
        Diagnostic::new(Code::BadOverride, self.span(), message)
            .here("the two meet in this class")
            .label(mine.span, here)
            .label(theirs.span, there)
            .help(format!("declare a `{}` in {} that satisfies both, or rename one of them", mine.name, self.title()))
            .into()
    }

    /// What is wrong with the method, and what the other one asks for.
    fn explain(&self, mine: Access, theirs: Access, breach: Breach) -> (String, String) {
        let show = |ty| self.decls.types.show(ty);
        match breach {
            Breach::Static => ("this is static".into(), "this is an instance method".into()),
            Breach::NotStatic => ("this is an instance method".into(), "this is static".into()),
            Breach::Final => ("this has the same signature".into(), "this is final".into()),
            Breach::Access => (
                format!("this is only {}", access_name(mine)),
                format!("this is {}, and its callers have to reach every version", access_name(theirs)),
            ),
            Breach::Parameters(wanted) => (
                format!("this cannot take the arguments of `{wanted}`"),
                "this is inherited with several type arguments, and one method has to serve them all".into(),
            ),
            Breach::Result { mine, theirs } => {
                (format!("this returns `{}`", show(mine)), format!("callers of this expect `{}`", show(theirs)))
            }
            Breach::Throws(thrown) => (
                format!("this can throw `{}`", show(thrown)),
                format!("this does not declare `{}`, so its callers do not expect it", show(thrown)),
            ),
        }
    }

    fn clashes_with(&mut self, method: MethodId, other: MethodId) -> Worded {
        let (mine, theirs) = (self.decls.describe_method(method), self.method_title(other));
        let view = self.views(other).remove(0);
        if let Some(worded) = self.differing_bounds(method, &view) {
            return worded;
        }
        Diagnostic::new(
            Code::ErasureClash,
            self.decls.method(method).span,
            format!("`{mine}` does not override {theirs}, yet clashes with it"),
        )
        .label(self.decls.method(other).span, format!("here this is `{}`", self.describe_view(&view)))
        .note(self.erasure_note(other, method))
        .help("give it the same parameters and type parameters, or rename it")
        .into()
    }

    /// The clash of two generic methods that would be one, but for the bounds of a type parameter.
    fn differing_bounds(&mut self, method: MethodId, theirs: &MemberSignature) -> Option<Worded> {
        let (params, their_params) = (self.decls.signature(method).type_params.clone(), &theirs.signature.type_params);
        let types = &mut self.decls.types;
        let renamed: Vec<TypeId> = params.iter().map(|&param| types.var(param)).collect();
        let renaming = theirs.context.clone().with(their_params, &renamed);
        let mut pairs = params.iter().zip(their_params).filter(|_| params.len() == their_params.len());
        let (param, their_param, [upper, lower]) = pairs.find_map(|(&mine, &their)| {
            let [upper, lower] = [types.upper(their), types.lower(their)].map(|bound| types.subst(bound, &renaming));
            let is_same =
                types.is_equivalent(upper, types.upper(mine)) && types.is_equivalent(lower, types.lower(mine));
            (!is_same).then_some((mine, their, [upper, lower]))
        })?;
        let [mine, their] = [param, their_param].map(|var| self.decls.describe_parameter(var));
        let (symbol, owner) =
            (self.decls.method(method), &self.decls.class(self.decls.method(theirs.method).owner).name);
        let message = format!(
            "`{}` declares `<{mine}>`, so it cannot override the one with `<{their}>` of `{owner}`",
            symbol.name
        );
        let diagnostic = Diagnostic::new(Code::ErasureClash, symbol.span, message)
            .here("this has the same erasure, so it cannot be an overload either")
            .label(self.decls.param_span(param), "these bounds differ")
            .label(self.decls.param_span(their_param), "from these");
        Some(diagnostic.cures([Cure::Bounds { param, upper, lower }]))
    }

    fn overrides_nothing(&mut self, method: MethodId, annotation: Span) -> Diagnostic {
        let described = self.decls.describe_method(method);
        let symbol = self.decls.method(method);
        let (name, is_static) = (symbol.name.clone(), symbol.flags.is_static());
        let diagnostic = Diagnostic::new(
            Code::BadAnnotation,
            annotation,
            format!("`{described}` is marked `@Override`, but overrides nothing"),
        );
        let unmarked = |diagnostic: Diagnostic| diagnostic.fix("remove `@Override`", edits::remove(annotation));
        if is_static {
            return unmarked(diagnostic.note("a static method can hide another, but not override it"));
        }
        let mut inherited = Vec::new();
        for &ancestor in &self.decls.types.ancestors(self.class)[1..] {
            inherited.extend_from_slice(&self.decls.members(ancestor).methods);
        }
        let distance = |&other: &MethodId| {
            strsim::damerau_levenshtein(&name.to_lowercase(), &self.decls.method(other).name.to_lowercase())
        };
        let Some(near) = inherited.into_iter().min_by_key(distance).filter(|near| distance(near) <= name.len() / 4)
        else {
            let is_alone = self.decl.kind == ClassKind::Class && self.parents() == [ClassId::OBJECT];
            return unmarked(diagnostic.here("no supertype has such a method").help(match is_alone {
                true => "add the missing `extends` or `implements`",
                false => "check the name and the parameters",
            }));
        };
        let (view, near) = (self.views(near).remove(0), self.decls.method(near));
        let diagnostic = match near.flags.access() {
            Access::Private => diagnostic.label(near.span, "this is private, so it is not inherited"),
            _ => diagnostic
                .here("no inherited method has this signature")
                .label(near.span, format!("the closest method is `{}`", self.describe_view(&view))),
        };
        unmarked(match near.name == name {
            true => diagnostic.help("match its parameters exactly"),
            false => diagnostic.fix(
                format!("call it `{}`", near.name),
                edits::replace(self.decls.method(method).span, near.name.as_str()),
            ),
        })
    }
}

/// What to try on the method named at `name`: advice, a change, or both.
fn remedy(method: MethodId, name: Span, needed: Access, breach: &Breach) -> (Option<&'static str>, Option<Cure>) {
    match (breach, needed) {
        (Breach::Static, _) => (Some("rename it"), Some(Cure::RemoveModifier(name, Modifier::Static))),
        (Breach::NotStatic, _) => (Some("rename it"), Some(Cure::AddModifier(name, Modifier::Static))),
        (Breach::Final, _) => (Some("rename it"), None),
        (Breach::Access, Access::Public) => (None, Some(Cure::AddModifier(name, Modifier::Public))),
        (Breach::Access, Access::Protected) => (None, Some(Cure::AddModifier(name, Modifier::Protected))),
        (Breach::Access, _) => (None, Some(Cure::RemoveModifier(name, Modifier::Private))),
        (Breach::Parameters(_), _) => {
            (Some("declare one method whose parameters accept them all, such as a union `A | B`"), None)
        }
        (&Breach::Result { theirs, .. }, _) => (None, Some(Cure::ResultType(method, theirs))),
        (Breach::Throws(_), _) => {
            (Some("catch it inside the method, and throw an unchecked exception if need be"), None)
        }
    }
}

pub(super) fn access_name(access: Access) -> &'static str {
    match access {
        Access::Private => "private",
        Access::Package => "visible in its package",
        Access::Protected => "protected",
        Access::Public => "public",
    }
}

fn new_method_under_diamond(name: &ast::Ident) -> Worded {
    Diagnostic::new(
        Code::BadOverride,
        name.span,
        format!("`{}` overrides nothing, in an anonymous class with `<>`", name.name),
    )
    .note("such a class cannot add methods, so that a surprising inference is noticed")
    .help("write the type arguments")
    .cures([Cure::AddModifier(name.span, Modifier::Private)])
}

fn default_for_objects_method(name: &ast::Ident) -> Diagnostic {
    Diagnostic::new(
        Code::BadOverride,
        name.span,
        format!("a default method cannot override `{}` of `Object`", name.name),
    )
    .here("this would never run")
    .note("every class inherits the method of `Object`, and that wins over a default")
    .help("give the default method another name, and call it from the classes")
}

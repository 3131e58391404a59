//! Finds the methods that a call could mean, and how the chosen one is reached.

use super::Checker;
use super::applicable::Instance;
use super::call::{Callee, Site};
use super::names::Meaning;
use super::overload::NoChoice;
use super::place::Inferred;
use super::poly::Poly;
use crate::Known;
use crate::calculus::{ClassId, Name, Type, TypeId, TypeList};
use crate::declare::Candidate;
use crate::env::Instance as This;
use crate::fault::{CallFault, MemberKind, MissingMember, NameFault, Symbol};
use crate::symbols::{Access, MethodId};
use crate::tree::{Dispatch, Expr, ExprKind};
use jl5_lang::ast::{self, Ident};
use jl5_lang::{Code, Diagnostic, Span};

/// What stands before the name of a method.
pub(super) enum Receiver {
    Value(Expr),
    /// `this`, seen as one of its direct supertypes.
    Super(Expr, TypeId),
    Type(TypeId),
    /// Nothing; the name was found in this enclosing class.
    Enclosing(ClassId, This),
    /// Nothing; the name was imported from these classes.
    Imported(Vec<ClassId>),
}

impl Checker<'_> {
    pub(super) fn call(&mut self, call: &ast::Call, span: Span) -> Poly {
        if call.name.is_missing() {
            return Poly::Done(self.unfinished_selection(call.target.as_ref(), span));
        }
        let receiver = match &call.target {
            Some(target) => self.receiver(target),
            None => self.implicit_receiver(&call.name, call.args.len()),
        };
        let is_joint = receiver.as_ref().is_some_and(|receiver| self.has_no_java5_rule(receiver, call, span));
        let site =
            self.with_arguments(if is_joint { Inferred::Jointly } else { Inferred::Alone }, &call.args, |checker| {
                checker.call_site(span, call.name.span, &call.type_args, &call.args)
            });
        match receiver {
            Some(receiver) => self.call_member(receiver, &call.name.name, site),
            None => self.abandon_call(site, TypeId::ERROR),
        }
    }

    /// Nothing after an error.
    pub(super) fn receiver(&mut self, target: &ast::Expr) -> Option<Receiver> {
        if let ast::ExprKind::Super(qualifier) = &target.kind {
            return self.super_receiver(qualifier.as_deref(), target.span).map(|(this, ty)| Receiver::Super(this, ty));
        }
        match self.meaning(target) {
            Meaning::Value(value) => {
                Some(self.read(value)).filter(|value| value.ty != TypeId::ERROR).map(Receiver::Value)
            }
            Meaning::Type(ty) => Some(Receiver::Type(ty)).filter(|_| ty != TypeId::ERROR),
            Meaning::Package(path) => {
                self.fault(target.span, NameFault::UnknownQualifier(path));
                None
            }
        }
    }

    /// `target.` with the name left out, which the parser has reported. An editor needs the receiver all the same.
    pub(super) fn unfinished_selection(&mut self, target: Option<&ast::Expr>, span: Span) -> Expr {
        if let Some(target) = target {
            self.receiver(target);
        }
        self.leave_hole();
        Expr::error(span)
    }

    pub(super) fn call_member(&mut self, receiver: Receiver, name: &Name, site: Site) -> Poly {
        let sites = self.sites(&receiver, site.name_span);
        if let Some(&array) = sites
            .iter()
            .find(|&&ty| name == "clone" && site.args.is_empty() && matches!(self.decls.types.kind(ty), Type::Array(_)))
            && let Receiver::Value(value) = receiver
        {
            return Poly::Done(Expr::new(ExprKind::ArrayClone(Box::new(value)), array, site.span));
        }
        let candidates = self.candidates(&receiver, &sites, name, Some(site.args.len()));
        match self.choose(&candidates, &site) {
            Ok(instance) => self.bind_method(receiver, instance, site),
            Err(NoChoice::Ambiguous(rivals)) => self.abandon_ambiguous(&rivals, site),
            Err(NoChoice::NoneFits) => {
                self.refuse_method_name(&receiver, &sites, name, &site);
                self.abandon_call(site, TypeId::ERROR)
            }
        }
    }

    /// The captured class and array types whose members the receiver has.
    pub(super) fn sites(&mut self, receiver: &Receiver, span: Span) -> TypeList {
        match receiver {
            Receiver::Value(Expr { ty, .. }) | Receiver::Super(_, ty) | Receiver::Type(ty) => {
                self.member_sites(*ty, span)
            }
            Receiver::Enclosing(class, _) => TypeList::from_slice(&[self.decls.types.declared_type(*class)]),
            Receiver::Imported(classes) => classes.iter().map(|&class| self.decls.types.raw(class)).collect(),
        }
    }

    /// The accessible methods of this name; with `count`, those that could take so many arguments.
    pub(super) fn candidates(
        &mut self,
        receiver: &Receiver,
        sites: &[TypeId],
        name: &Name,
        count: Option<usize>,
    ) -> Vec<Candidate> {
        let mut candidates: Vec<Candidate> = Vec::new();
        for &site in sites {
            let class = self.decls.types.class_of(site).unwrap_or(ClassId::OBJECT);
            let methods = match count {
                Some(count) => self.decls.inherited_methods(class, name, count),
                None => self.all_inherited_methods(class, name).into(),
            };
            // Only an earlier site can have given the same method.
            let earlier = candidates.len();
            for &method in methods.iter() {
                let is_wanted =
                    !matches!(receiver, Receiver::Imported(_)) || self.decls.method(method).flags.is_static();
                let is_known =
                    candidates[..earlier].iter().any(|known| known.method == method) && self.decls.is_plain(method);
                if is_wanted && !is_known && self.can_call(method, class, receiver) {
                    candidates.extend(self.decls.member_views(method, site));
                }
            }
            if let Some(count) = count.filter(|_| candidates[earlier..].iter().any(|candidate| candidate.is_erased)) {
                self.add_uncovered(&mut candidates, (class, site), name, count);
            }
        }
        candidates
    }

    /// In a raw type, a method no longer hides the one that it overrides if the two erase differently.
    fn add_uncovered(
        &mut self,
        candidates: &mut Vec<Candidate>,
        (class, site): (ClassId, TypeId),
        name: &Name,
        count: usize,
    ) {
        for method in self.decls.methods_named(class, name) {
            let symbol = self.decls.method(method);
            if symbol.arity != count
                || symbol.flags.access() != Access::Public
                || candidates.iter().any(|known| known.method == method)
            {
                continue;
            }
            for view in self.decls.member_views(method, site) {
                let mut is_covered =
                    |known: &Candidate| self.decls.erase_signature(&known.signature).params == view.signature.params;
                if view.is_erased && !candidates.iter().any(&mut is_covered) {
                    candidates.push(view);
                }
            }
        }
    }

    /// Settles how the chosen method is reached, and what that rules out.
    pub(super) fn bind_method(&mut self, receiver: Receiver, mut instance: Instance, site: Site) -> Poly {
        let (method, span) = (instance.method, site.name_span);
        let (flags, owner) = (self.decls.method(method).flags, self.decls.method(method).owner);
        let mut dispatch = match flags.access() {
            _ if flags.is_static() => Dispatch::Static,
            Access::Private => Dispatch::Direct,
            _ => Dispatch::Virtual,
        };
        if let Receiver::Value(value) = &receiver {
            self.require_access_to(value.ty, span);
        }
        let mut seen_as = None;
        let receiver = match receiver {
            Receiver::Value(_) | Receiver::Super(..) if flags.is_static() && self.decls.class(owner).is_interface() => {
                self.fault(span, CallFault::InterfaceStaticOnObject(method));
                None
            }
            Receiver::Value(value) => Some(value),
            _ if flags.is_static() => None,
            Receiver::Super(this, supertype) => {
                instance.method = self.super_method(method, supertype, span);
                (dispatch, seen_as) = (Dispatch::Direct, Some(supertype));
                Some(this)
            }
            Receiver::Enclosing(class, This::Present) => Some(self.this(class, span)),
            Receiver::Enclosing(_, this) => Some(self.refuse_instance_use(Symbol::Method(method), span, this)),
            Receiver::Type(_) | Receiver::Imported(_) => {
                Some(self.refuse_instance_use(Symbol::Method(method), span, This::Static))
            }
        };
        if let Some(receiver) = &receiver {
            self.unite_call(receiver.ty, &mut instance);
            instance.result = self.result_on(method, seen_as.unwrap_or(receiver.ty), instance.result);
        }
        self.begin_call(site, instance, Callee::Method { receiver, dispatch })
    }

    /// The code that `super.method(…)` runs, where `super` is a `supertype`.
    fn super_method(&mut self, method: MethodId, supertype: TypeId, span: Span) -> MethodId {
        let Some((parent, class)) = self.decls.types.class_of(supertype).zip(self.env.class) else { return method };
        let (symbol, is_interface) = (self.decls.method(method), self.decls.class(parent).is_interface());
        let (name, arity, owner) = (symbol.name.clone(), symbol.arity, symbol.owner);
        if symbol.flags.is_abstract() {
            // An interface that redeclares a method of `Object` does not take its code away.
            let code = self.decls.implementation(parent, method).filter(|_| !is_interface);
            return code.unwrap_or_else(|| {
                self.fault(span, CallFault::AbstractSuper(method));
                method
            });
        }
        let others = self.decls.class(class).interfaces.iter().chain(&self.decls.class(class).superclass);
        for other in others.copied().filter(|&other| is_interface && other != parent).collect::<Vec<_>>() {
            for &overrider in self.decls.inherited_methods(other, &name, arity).iter() {
                let nearer = self.decls.method(overrider).owner;
                if nearer != owner
                    && self.decls.class(nearer).is_interface()
                    && self.decls.class(owner).is_interface()
                    && self.is_overrider(overrider, method)
                {
                    let message = format!(
                        "`{}` overrides this `{name}`, so `super` cannot reach past it",
                        self.decls.class(nearer).name
                    );
                    let diagnostic = Diagnostic::new(Code::BadConstructorCall, span, message);
                    self.decls.report(diagnostic.label(self.decls.method(overrider).span, "the overrider"));
                    return method;
                }
            }
        }
        method
    }

    /// `result`, except that `getClass` on a `T` gives a `Class<? extends |T|>`.
    pub(super) fn result_on(&mut self, method: MethodId, receiver: TypeId, result: TypeId) -> TypeId {
        if self.decls.method(method).owner != ClassId::OBJECT || self.decls.method(method).name != "getClass" {
            return result;
        }
        let (class, erased) = (self.decls.known(Known::Class), self.decls.types.erase(receiver));
        let arg = self.decls.types.wildcard(erased, TypeId::NULL);
        self.decls.types.class(class, &[arg])
    }

    pub(super) fn abandon_ambiguous(&mut self, rivals: &[Candidate; 2], site: Site) -> Poly {
        self.record_misfits(rivals, &site);
        let is_broken = |arg: &Poly| matches!(arg, Poly::Done(arg) if self.decls.types.has_error(arg.ty));
        if !site.args.iter().any(is_broken) && !rivals.iter().any(|rival| self.is_misdeclared(rival)) {
            self.fault(site.name_span, CallFault::Ambiguous(Box::new(rivals.clone())));
        }
        self.abandon_call(site, TypeId::ERROR)
    }

    /// Whether the candidate's declaration has an error that would make any call of it ambiguous.
    fn is_misdeclared(&self, candidate: &Candidate) -> bool {
        candidate.signature.params.iter().any(|&param| self.decls.types.has_error(param))
            || self.decls.method(candidate.method).is_clashing()
    }

    pub(super) fn refuse_method_name(&mut self, receiver: &Receiver, sites: &[TypeId], name: &Name, site: &Site) {
        let mut hidden = Vec::new();
        for &ty in sites {
            let class = self.decls.types.class_of(ty).unwrap_or(ClassId::OBJECT);
            if self.decls.class(class).is_broken() {
                return;
            }
            for method in self.all_inherited_methods(class, name) {
                if !self.can_call(method, class, receiver) {
                    hidden.extend(self.decls.member_views(method, ty));
                }
            }
        }
        let candidates = self.candidates(receiver, sites, name, None);
        let hidden = self.hidden_choice(&hidden, &candidates, site);
        let ty = match receiver {
            Receiver::Value(Expr { ty, .. }) | Receiver::Super(_, ty) | Receiver::Type(ty) => Some(*ty),
            Receiver::Enclosing(..) | Receiver::Imported(_) => None,
        };
        let (name, kind) = (name.clone(), MemberKind::Method);
        let fault = match (receiver, hidden) {
            (Receiver::Value(value), _) if sites.is_empty() => NameFault::NoMembers { ty: value.ty, name },
            _ if candidates.is_empty() => {
                NameFault::UnknownMember(MissingMember { name, kind, receiver: ty, sites: sites.into(), hidden })
            }
            (_, Some(method)) => NameFault::Inaccessible(Symbol::Method(method)),
            (_, None) => return self.refuse_candidates(&candidates, site),
        };
        self.fault(site.name_span, fault);
    }

    /// The inaccessible candidate to blame: one that would fit, or the first if there is no other.
    pub(super) fn hidden_choice(
        &mut self,
        hidden: &[Candidate],
        visible: &[Candidate],
        site: &Site,
    ) -> Option<MethodId> {
        let snapshot = self.unknowns.solver.snapshot();
        let fitting = self.choose(hidden, site).ok().map(|instance| instance.method);
        self.unknowns.solver.roll_back(snapshot);
        fitting.or(hidden.first().filter(|_| visible.is_empty()).map(|first| first.method))
    }

    fn all_inherited_methods(&mut self, class: ClassId, name: &Name) -> Vec<MethodId> {
        let mut all = self.decls.methods_named(class, name);
        all.retain(|&method| {
            self.decls.inherited_methods(class, name, self.decls.method(method).arity).contains(&method)
        });
        all
    }

    fn can_call(&mut self, method: MethodId, class: ClassId, receiver: &Receiver) -> bool {
        let (flags, owner) = (self.decls.method(method).flags, self.decls.method(method).owner);
        let through = if let Receiver::Value(value) = receiver { Some(value.ty) } else { None };
        flags.access() == Access::Public
            || (self.decls.is_inherited(flags, owner, class) && self.decls.can_access(flags, owner, through, &self.env))
    }

    /// The innermost class that has a method of this name, or else the static imports.
    fn implicit_receiver(&mut self, name: &Ident, count: usize) -> Option<Receiver> {
        let (env, mut recent) = (self.env.clone(), None);
        for (class, this) in env.classes() {
            let is_member = |checker: &Self, method: MethodId| {
                let method = checker.decls.method(method);
                checker.decls.is_inherited(method.flags, method.owner, class)
            };
            let is_older = |checker: &Self, method| is_member(checker, method) && !checker.decls.is_recent(method);
            let fitting = self.decls.inherited_methods(class, &name.name, count);
            if fitting.iter().any(|&method| is_older(self, method)) {
                return Some(Receiver::Enclosing(class, this));
            }
            let all = self.decls.methods_named(class, &name.name);
            if all.iter().any(|&method| is_older(self, method)) {
                return recent.or(Some(Receiver::Enclosing(class, this)));
            }
            // What the library has gained hides nothing further out that could take the call.
            recent = recent
                .or(all.iter().any(|&method| is_member(self, method)).then_some(Receiver::Enclosing(class, this)));
        }
        let mut imported = self.decls.static_import_sources(&name.name, env.unit);
        imported
            .iter_mut()
            .for_each(|classes| classes.retain(|&class| !self.decls.methods_named(class, &name.name).is_empty()));
        let [mut classes, on_demand] = imported;
        // An import by name shadows those on demand, if it brings in a method at all.
        let brings_method = |&class: &ClassId| {
            self.decls.methods_named(class, &name.name).into_iter().any(|method| {
                let (flags, owner) = (self.decls.method(method).flags, self.decls.method(method).owner);
                flags.is_static() && self.decls.can_access(flags, owner, None, &env)
            })
        };
        if !classes.iter().any(brings_method) {
            classes.extend(on_demand);
        }
        let can_take = |class: &ClassId| !self.decls.inherited_methods(*class, &name.name, count).is_empty();
        if !classes.is_empty() && (recent.is_none() || classes.iter().any(can_take)) {
            return Some(Receiver::Imported(classes));
        }
        let may_exist = env.classes().any(|(class, _)| self.decls.class(class).is_broken())
            || self.decls.has_refused_import(&name.name, env.unit);
        recent.or(env.classes().next().filter(|_| !may_exist).map(|(class, this)| Receiver::Enclosing(class, this)))
    }
}

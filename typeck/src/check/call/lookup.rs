//! Finds the methods that a call could mean, and how the chosen one is reached.

use super::overload::NoChoice;
use super::{Callee, Candidate, Instance, Site};
use crate::calculus::{ClassId, Name, Subst, Type, TypeId, TypeList};
use crate::check::expr::Meaning;
use crate::check::poly::Poly;
use crate::env::Instance as This;
use crate::symbols::{Access, MethodId};
use crate::tree::{Dispatch, Expr, ExprKind};
use crate::{Known, Program};
use jl5_lang::ast::{self, Ident};
use jl5_lang::{Code, Diagnostic, Span};

/// What stands before the name of a method.
pub(in crate::check) enum Receiver {
    Value(Expr),
    /// `this`, seen as one of its direct supertypes.
    Super(Expr, TypeId),
    Type(TypeId),
    /// Nothing; the name was found in this enclosing class.
    Enclosing(ClassId, This),
    /// Nothing; the name was imported from these classes.
    Imported(Vec<ClassId>),
}

impl Program {
    pub(in crate::check) fn call(&mut self, call: &ast::Call, span: Span) -> Poly {
        let receiver = match &call.target {
            Some(target) => self.receiver(target),
            None => self.implicit_receiver(&call.name, call.args.len()),
        };
        let is_joint = receiver.as_ref().is_some_and(|receiver| self.has_no_java5_rule(receiver, call, span));
        let site = self.with_arguments(is_joint, &call.args, |program| {
            program.call_site(span, call.name.span, &call.type_args, &call.args)
        });
        match receiver {
            Some(receiver) => self.call_member(receiver, &call.name.name, site),
            None => self.abandon_call(site, TypeId::ERROR),
        }
    }

    /// Nothing after an error.
    pub(in crate::check) fn receiver(&mut self, target: &ast::Expr) -> Option<Receiver> {
        if let ast::ExprKind::Super(qualifier) = &target.kind {
            return self.super_receiver(qualifier.as_deref(), target.span).map(|(this, ty)| Receiver::Super(this, ty));
        }
        match self.meaning(target) {
            Meaning::Value(value) => {
                Some(self.read(value)).filter(|value| value.ty != TypeId::ERROR).map(Receiver::Value)
            }
            Meaning::Type(ty) => Some(Receiver::Type(ty)).filter(|_| ty != TypeId::ERROR),
            Meaning::Package(path) => {
                self.report_unknown_qualifier(&path);
                None
            }
        }
    }

    pub(in crate::check) fn call_member(&mut self, receiver: Receiver, name: &Name, site: Site) -> Poly {
        let sites = self.sites(&receiver, site.name_span);
        if let Some(&array) = sites
            .iter()
            .find(|&&ty| name == "clone" && site.args.is_empty() && matches!(self.types.kind(ty), Type::Array(_)))
            && let Receiver::Value(value) = receiver
        {
            return Poly::Done(Expr::new(ExprKind::ArrayClone(Box::new(value)), array, site.span));
        }
        let candidates = self.candidates(&receiver, &sites, name, Some(site.args.len()));
        match self.choose(&candidates, &site) {
            Ok(instance) => self.bind_method(receiver, instance, site),
            Err(NoChoice::Ambiguous(rivals)) => self.abandon_ambiguous(&rivals, site),
            Err(NoChoice::NoneFits) => {
                self.report_no_method(&receiver, &sites, name, &site);
                self.abandon_call(site, TypeId::ERROR)
            }
        }
    }

    /// The captured class and array types whose members the receiver has.
    pub(in crate::check) fn sites(&mut self, receiver: &Receiver, span: Span) -> TypeList {
        match receiver {
            Receiver::Value(Expr { ty, .. }) | Receiver::Super(_, ty) | Receiver::Type(ty) => {
                self.member_sites(*ty, span)
            }
            Receiver::Enclosing(class, _) => TypeList::from_slice(&[self.types.declared_type(*class)]),
            Receiver::Imported(classes) => classes.iter().map(|&class| self.types.raw(class)).collect(),
        }
    }

    /// The accessible methods of this name; with `count`, those that could take so many arguments.
    pub(in crate::check) fn candidates(
        &mut self,
        receiver: &Receiver,
        sites: &[TypeId],
        name: &Name,
        count: Option<usize>,
    ) -> Vec<Candidate> {
        let mut candidates: Vec<Candidate> = Vec::new();
        for &site in sites {
            let class = self.types.class_of(site).unwrap_or(ClassId::OBJECT);
            let methods = match count {
                Some(count) => self.inherited_methods(class, name, count),
                None => self.all_inherited_methods(class, name).into(),
            };
            // Only an earlier site can have given the same method.
            let earlier = candidates.len();
            for &method in methods.iter() {
                let is_wanted = !matches!(receiver, Receiver::Imported(_)) || self.method(method).flags.is_static();
                let is_known =
                    candidates[..earlier].iter().any(|known| known.method == method) && self.is_plain(method);
                if is_wanted && !is_known && self.can_call(method, class, receiver) {
                    self.add_candidates(method, site, &mut candidates);
                }
            }
        }
        candidates
    }

    /// Adds `method` as a member of `site`, once for each instantiation of its class.
    pub(in crate::check) fn add_candidates(&mut self, method: MethodId, site: TypeId, candidates: &mut Vec<Candidate>) {
        let (signature, owner) = (self.signature(method), self.method(method).owner);
        if self.is_plain(method) {
            return candidates.push(Candidate { method, signature, context: Subst::default(), is_erased: false });
        }
        for owner in self.types.instantiations(site, owner) {
            let is_erased = matches!(self.types.kind(owner), Type::Raw(_));
            let signature = if is_erased { self.erase_signature(&signature).into() } else { signature.clone() };
            candidates.push(Candidate { method, signature, context: self.types.class_subst(owner), is_erased });
        }
    }

    /// Whether the method is the same as a member of every type.
    fn is_plain(&self, method: MethodId) -> bool {
        self.method(method).flags.is_static() || self.types.class_def(self.method(method).owner).params.is_empty()
    }

    /// Settles how the chosen method is reached, and what that rules out.
    pub(in crate::check) fn bind_method(&mut self, receiver: Receiver, mut instance: Instance, site: Site) -> Poly {
        let (method, span) = (instance.method, site.name_span);
        let (flags, owner) = (self.method(method).flags, self.method(method).owner);
        let mut dispatch = match flags.access() {
            _ if flags.is_static() => Dispatch::Static,
            Access::Private => Dispatch::Direct,
            _ => Dispatch::Virtual,
        };
        if let Receiver::Value(value) = &receiver {
            self.check_receiver_class(value.ty, span);
        }
        let mut seen_as = None;
        let receiver = match receiver {
            Receiver::Value(_) | Receiver::Super(..) if flags.is_static() && self.class(owner).is_interface() => {
                let (method, owner) = (self.method(method).name.clone(), &self.class(owner).name);
                let message =
                    format!("`{method}` is a static method of an interface, and cannot be called on an object");
                self.report(
                    Diagnostic::new(Code::StaticContext, span, message).help(format!("write `{owner}.{method}`")),
                );
                None
            }
            Receiver::Value(value) => Some(value),
            _ if flags.is_static() => None,
            Receiver::Super(this, supertype) => {
                if flags.is_abstract() {
                    let message = format!(
                        "`{}` is abstract in `{}`, so `super` has no code to call",
                        self.describe_method(method),
                        self.class(owner).name
                    );
                    self.report(Diagnostic::new(Code::BadConstructorCall, span, message));
                }
                (dispatch, seen_as) = (Dispatch::Direct, Some(supertype));
                Some(this)
            }
            Receiver::Enclosing(class, This::Present) => Some(self.this(class, span)),
            Receiver::Enclosing(_, this) => {
                Some(self.refuse_instance_use(&format!("method `{}`", self.method(method).name), span, this))
            }
            Receiver::Type(_) | Receiver::Imported(_) => {
                Some(self.refuse_instance_use(&format!("method `{}`", self.method(method).name), span, This::Static))
            }
        };
        if let Some(receiver) = &receiver {
            instance.result = self.result_on(method, seen_as.unwrap_or(receiver.ty), instance.result);
        }
        self.begin_call(site, instance, Callee::Method { receiver, dispatch })
    }

    /// `result`, except that `getClass` on a `T` gives a `Class<? extends |T|>`.
    pub(in crate::check) fn result_on(&mut self, method: MethodId, receiver: TypeId, result: TypeId) -> TypeId {
        if self.method(method).owner != ClassId::OBJECT || self.method(method).name != "getClass" {
            return result;
        }
        let (class, erased) = (self.known(Known::Class), self.types.erase(receiver));
        let arg = self.types.wildcard(erased, TypeId::NULL);
        self.types.class(class, &[arg])
    }

    pub(in crate::check) fn abandon_ambiguous(&mut self, rivals: &[Candidate; 2], site: Site) -> Poly {
        self.record_misfits(rivals, &site);
        let is_broken = |arg: &Poly| matches!(arg, Poly::Done(arg) if self.types.has_error(arg.ty));
        if !site.args.iter().any(is_broken) && !rivals.iter().any(|rival| self.is_misdeclared(rival)) {
            self.report_ambiguous_call(rivals, site.name_span);
        }
        self.abandon_call(site, TypeId::ERROR)
    }

    /// Whether the candidate's declaration has an error that would make any call of it ambiguous.
    fn is_misdeclared(&self, candidate: &Candidate) -> bool {
        let span = self.method(candidate.method).span;
        candidate.signature.params.iter().any(|&param| self.types.has_error(param))
            || [Code::Duplicate, Code::ErasureClash].into_iter().any(|code| self.reported.contains(&(span, code)))
    }

    pub(in crate::check) fn report_no_method(
        &mut self,
        receiver: &Receiver,
        sites: &[TypeId],
        name: &Name,
        site: &Site,
    ) {
        let ident = Ident { name: name.clone(), span: site.name_span };
        let mut hidden = Vec::new();
        for &ty in sites {
            let class = self.types.class_of(ty).unwrap_or(ClassId::OBJECT);
            if self.class(class).is_broken {
                return;
            }
            for method in self.all_inherited_methods(class, name) {
                if !self.can_call(method, class, receiver) {
                    self.add_candidates(method, ty, &mut hidden);
                }
            }
        }
        let candidates = self.candidates(receiver, sites, name, None);
        match receiver {
            Receiver::Value(value) if sites.is_empty() => self.report_no_members(value.ty, &ident),
            _ if candidates.is_empty() && self.report_if_left_out(sites, &ident, true) => {}
            _ if self.report_hidden(&hidden, candidates.is_empty(), site) => {}
            Receiver::Value(Expr { ty, .. }) | Receiver::Super(_, ty) | Receiver::Type(ty) if candidates.is_empty() => {
                self.report_unknown_method(Some(*ty), sites, &ident);
            }
            _ if candidates.is_empty() => self.report_unknown_method(None, sites, &ident),
            _ => self.report_misfit(&candidates, site),
        }
    }

    /// Reports an inaccessible candidate, if it would fit or if there is no other.
    pub(super) fn report_hidden(&mut self, hidden: &[Candidate], is_last: bool, site: &Site) -> bool {
        let snapshot = self.solver.snapshot();
        let fitting = self.choose(hidden, site).ok().map(|instance| instance.method);
        self.solver.roll_back(snapshot);
        let Some(method) = fitting.or(hidden.first().filter(|_| is_last).map(|first| first.method)) else {
            return false;
        };
        let (what, symbol) = (format!("`{}`", self.describe_method(method)), self.method(method));
        self.report_inaccessible(&what, (symbol.flags, symbol.owner, symbol.span), site.name_span);
        true
    }

    pub(super) fn report_misfit(&mut self, candidates: &[Candidate], site: &Site) {
        self.record_misfits(candidates, site);
        let rejections = self.rejections(candidates, site);
        self.report_rejections(rejections, &site.args, site.name_span);
    }

    fn all_inherited_methods(&mut self, class: ClassId, name: &Name) -> Vec<MethodId> {
        let mut all = self.methods_named(class, name);
        all.retain(|&method| self.inherited_methods(class, name, self.method(method).arity).contains(&method));
        all
    }

    fn can_call(&mut self, method: MethodId, class: ClassId, receiver: &Receiver) -> bool {
        let (flags, owner) = (self.method(method).flags, self.method(method).owner);
        let through = if let Receiver::Value(value) = receiver { Some(value.ty) } else { None };
        flags.access() == Access::Public
            || (self.is_inherited(flags, owner, class) && self.can_access(flags, owner, through, &self.env.clone()))
    }

    /// The innermost class that has a method of this name, or else the static imports.
    fn implicit_receiver(&mut self, name: &Ident, count: usize) -> Option<Receiver> {
        let env = self.env.clone();
        for (class, this) in env.classes() {
            let is_member = |program: &Program, &method: &MethodId| {
                program.is_inherited(program.method(method).flags, program.method(method).owner, class)
            };
            if self.inherited_methods(class, &name.name, count).iter().any(|method| is_member(self, method))
                || self.methods_named(class, &name.name).iter().any(|method| is_member(self, method))
            {
                return Some(Receiver::Enclosing(class, this));
            }
        }
        let mut classes = self.static_import_sources(&name.name, env.unit).concat();
        classes.retain(|&class| !self.methods_named(class, &name.name).is_empty());
        if !classes.is_empty() {
            return Some(Receiver::Imported(classes));
        }
        let may_exist = env.classes().any(|(class, _)| self.class(class).is_broken)
            || self.has_refused_import(&name.name, env.unit);
        env.classes().next().filter(|_| !may_exist).map(|(class, this)| Receiver::Enclosing(class, this))
    }
}

//! Method references. Each is checked as the lambda that calls the method.

use super::Checker;
use super::call::Site;
use super::call_lookup::Receiver;
use super::convert::Context;
use super::creation::{Constructed, Creation, Made};
use super::function::{CheckedBody, Form, Function};
use super::poly::Poly;
use super::problem::Problem;
use crate::calculus::{Name, Type, TypeId, TypeList};
use crate::declare::{Candidate, FunctionType};
use crate::fault::{CallFault, Failure, FunctionFault, Origin, Role, Target};
use crate::symbols::{LocalId, Signature};
use crate::tree::{Expr, ExprKind};
use jl5_lang::ast::Ident;
use jl5_lang::{Span, ast};
use std::cell::RefCell;

pub(super) struct Reference {
    kind: Kind,
    name_span: Span,
    type_args: TypeList,
    /// The numbers of parameters that it could take; with variable arity, the least.
    arities: Vec<(usize, bool)>,
    /// Its one possible signature, receiver included, if that does not depend on the target.
    pub exact: Option<Signature>,
    /// The object before `::`, and the variable that holds it.
    pub bound: RefCell<Option<(LocalId, Expr)>>,
}

enum Kind {
    Bound(LocalId, Name),
    Super(Expr, TypeId, Name),
    /// A static method, or one that takes the first parameter as its receiver.
    Unbound(TypeId, Name),
    Constructor(Constructed),
    Array(TypeId),
}

impl Checker<'_> {
    pub(super) fn method_reference(&mut self, written: &ast::MethodRef, span: Span) -> Poly {
        if written.name.as_ref().is_some_and(Ident::is_missing) {
            return Poly::Done(self.unfinished_selection(Some(&written.target), span));
        }
        let class = if written.name.is_none() { self.class_named_by(&written.target) } else { None };
        let Some(receiver) = class.map(Receiver::Type).or_else(|| self.receiver(&written.target)) else {
            return Poly::error(span);
        };
        let type_args = self.decls.resolve_references(&written.type_args, &self.env);
        let name_span = written.name.as_ref().map_or(span, |name| name.span);
        let mut reference = Reference {
            kind: Kind::Array(TypeId::ERROR),
            name_span,
            type_args,
            arities: Vec::new(),
            exact: None,
            bound: RefCell::default(),
        };
        let kind = match (&written.name, receiver) {
            (Some(name), receiver) => self.name_method(&mut reference, receiver, &name.name, span),
            (None, Receiver::Type(ty)) => self.name_constructor(&mut reference, ty, span),
            (None, _) => {
                self.fault(span, CallFault::NewOfValue);
                None
            }
        };
        match kind {
            Some(kind) => {
                Function::pending(span, self.env.clone(), Form::Reference(Box::new(Reference { kind, ..reference })))
            }
            None => Poly::error(span),
        }
    }

    /// All that can be asked before the parameter types are known. True if that is everything.
    pub(super) fn constrain_reference(
        &mut self,
        reference: &Reference,
        span: Span,
        ty: &FunctionType,
        target: TypeId,
        problem: &mut Problem,
    ) -> Result<bool, Failure> {
        let count = ty.params.len();
        if !reference.arities.iter().any(|&(arity, is_varargs)| arity == count || (is_varargs && count > arity)) {
            return Err((span, target, FunctionFault::Arity { wanted: count }).into());
        }
        let Some(exact) = &reference.exact else { return Ok(false) };
        let is_unchecked = problem.is_unchecked;
        for (&given, &wanted) in ty.params.iter().zip(&exact.params) {
            let origin = Origin { span, role: Role::Parameter };
            let given = self.unknowns.solver.apply(&mut self.decls.types, given);
            match self.decls.types.kind(given) {
                Type::Unknown(_) if wanted.as_primitive().is_some() => {
                    self.constrain_unboxing(given, wanted, origin)?
                }
                _ => {
                    self.constrain_type((given, span), wanted, Context::Loose, origin, problem).map_err(|failure| {
                        match failure {
                            Failure::Mismatch { .. } => (span, target, FunctionFault::Passed { given, wanted }).into(),
                            _ => failure,
                        }
                    })?
                }
            }
        }
        problem.is_unchecked = is_unchecked;
        let wanted = self.unknowns.solver.apply(&mut self.decls.types, ty.result);
        if wanted != TypeId::VOID {
            if exact.result == TypeId::VOID {
                return Err((span, target, FunctionFault::ReturnsNothing { wanted }).into());
            }
            // Each call captures anew, so an unknown is better off with the wildcards themselves.
            let result = if matches!(self.decls.types.kind(wanted), Type::Unknown(_)) {
                exact.result
            } else {
                self.capture_at(span, exact.result)
            };
            let origin = Origin { span, role: Role::Result };
            self.constrain_type((result, span), wanted, Context::Loose, origin, problem).map_err(|failure| {
                match failure {
                    Failure::Mismatch { found, .. } => (span, target, FunctionFault::Gives { found, wanted }).into(),
                    _ => failure,
                }
            })?;
        }

        problem.is_unchecked &= is_unchecked || self.is_java();
        self.constrain_thrown(&exact.throws, ty, span)?;
        Ok(true)
    }

    pub(super) fn reference_body(&mut self, reference: &Reference, types: &[TypeId], span: Span) -> CheckedBody {
        let params: Vec<LocalId> = types.iter().map(|&ty| self.hidden_local(ty, span)).collect();
        let mut args: Vec<Expr> = params.iter().map(|&param| self.read_local(param, span)).collect();
        args.iter_mut().for_each(|arg| arg.ty = self.decls.types.capture(arg.ty));
        let site = |args: &[Expr]| Site {
            span,
            name_span: reference.name_span,
            type_args: reference.type_args.clone(),
            args: args.iter().cloned().map(Poly::Done).collect(),
        };
        self.calls.mark_reference(span);
        let result = match &reference.kind {
            _ if types.contains(&TypeId::ERROR) => Poly::error(span),
            Kind::Bound(local, name) => {
                self.call_member(Receiver::Value(self.read_local(*local, span)), name, site(&args))
            }
            Kind::Super(this, ty, name) => self.call_member(Receiver::Super(this.clone(), *ty), name, site(&args)),
            Kind::Unbound(ty, name) => {
                let receiver = args.first().and_then(|first| self.as_receiver(first, *ty));
                self.call_unbound(*ty, name, site(&args), receiver.map(|receiver| (receiver, site(&args[1..]))))
            }
            Kind::Constructor(constructed) => {
                self.create(*constructed, Creation { outer: None, body: None, constant: None }, site(&args))
            }
            Kind::Array(ty) => {
                let lengths = args.into_iter().map(|length| self.coerce(length, Target::of(TypeId::INT))).collect();
                Poly::Done(Expr::new(ExprKind::NewArray { lengths }, *ty, span))
            }
        };
        CheckedBody { params, stmts: Vec::new(), results: vec![result], is_bare: true }
    }

    fn name_method(&mut self, reference: &mut Reference, receiver: Receiver, name: &Name, span: Span) -> Option<Kind> {
        let sites = self.sites(&receiver, span);
        let candidates = self.candidates(&receiver, &sites, name, None);
        let is_array_clone =
            name == "clone" && sites.iter().any(|&site| matches!(self.decls.types.kind(site), Type::Array(_)));
        let unbound = if let Receiver::Type(ty) = receiver { Some(ty) } else { None };
        if is_array_clone {
            reference.arities.push((usize::from(unbound.is_some()), false));
            let (params, result) = (unbound.into_iter().collect(), sites[0]);
            reference.exact = Some(Signature { type_params: Vec::new(), params, result, throws: Vec::new() });
        } else if candidates.is_empty() {
            self.refuse_method_name(
                &receiver,
                &sites,
                name,
                &Site { span, name_span: reference.name_span, type_args: TypeList::new(), args: Vec::new() },
            );
            return None;
        }
        let takes_receiver =
            |checker: &Self, one: &Candidate| unbound.is_some() && !checker.decls.method(one.method).flags.is_static();
        for candidate in &candidates {
            let method = self.decls.method(candidate.method);
            reference.arities.push((
                method.arity - usize::from(method.is_varargs) + usize::from(takes_receiver(self, candidate)),
                method.is_varargs,
            ));
        }
        // Only the check of the call itself unites the results.
        let is_united = matches!(&receiver, Receiver::Value(value) if self.decls.types.alternatives(value.ty).len() > 1)
            && self.decls.types.unites_members();
        let is_raw =
            |ty: TypeId| matches!(self.decls.types.kind(ty), Type::Raw(_)) || self.decls.types.has_wildcards(ty);
        if let [only] = &candidates[..]
            && !is_array_clone
            && !is_united
            && !(takes_receiver(self, only) && unbound.is_some_and(is_raw))
            && let Some(mut exact) = self.exact_signature(only, &reference.type_args)
        {
            exact.params.splice(..0, unbound.filter(|_| takes_receiver(self, only)));
            exact.result = self.result_on(only.method, sites[0], exact.result);
            reference.exact = Some(exact);
        }
        Some(match receiver {
            Receiver::Value(_)
                if candidates.iter().all(|one| self.decls.method(one.method).flags.is_static()) && !is_array_clone =>
            {
                self.fault(span, CallFault::StaticOfValue(candidates[0].method));
                return None;
            }
            Receiver::Value(value) => {
                let local = self.hidden_local(value.ty, value.span);
                reference.bound.replace(Some((local, value)));
                Kind::Bound(local, name.clone())
            }
            Receiver::Super(this, ty) => Kind::Super(this, ty, name.clone()),
            _ => Kind::Unbound(unbound?, name.clone()),
        })
    }

    fn name_constructor(&mut self, reference: &mut Reference, ty: TypeId, span: Span) -> Option<Kind> {
        let constructed = match self.decls.types.kind(ty) {
            Type::Array(_) => {
                reference.arities.push((1, false));
                reference.exact = Some(Signature {
                    type_params: Vec::new(),
                    params: vec![TypeId::INT],
                    result: ty,
                    throws: Vec::new(),
                });
                return self.can_create_array(ty, span).then_some(Kind::Array(ty));
            }
            Type::Raw(class) if !self.decls.types.own_params(class).is_empty() => Constructed::Diamond(class),
            _ => Constructed::Written(ty),
        };
        let class =
            self.can_instantiate(constructed, Made::Itself, span).then(|| self.constructed_class(constructed))??;
        let mut candidates = self.constructors(constructed, class, None, None);
        // If none can be used, the call itself reports that.
        if candidates.iter().any(|it| self.can_construct_with(it, Made::Itself)) {
            candidates.retain(|it| self.can_construct_with(it, Made::Itself));
        }
        for method in candidates.iter().map(|one| self.decls.method(one.method)) {
            reference.arities.push((method.arity - usize::from(method.is_varargs), method.is_varargs));
        }
        if let [only] = &candidates[..] {
            reference.exact = self.exact_signature(only, &reference.type_args);
        }
        Some(Kind::Constructor(constructed))
    }

    fn exact_signature(&mut self, only: &Candidate, type_args: &[TypeId]) -> Option<Signature> {
        let params = &only.signature.type_params;
        let is_exact =
            !self.decls.method(only.method).is_varargs && (params.is_empty() || params.len() == type_args.len());
        is_exact.then(|| self.decls.subst_signature(&only.signature, &only.context.clone().with(params, type_args)))
    }

    /// An unknown that is passed as a primitive is its wrapper, unless it is known to be a narrower one.
    fn constrain_unboxing(&mut self, given: TypeId, wanted: TypeId, origin: Origin) -> Result<(), Failure> {
        let Type::Unknown(unknown) = self.decls.types.kind(given) else { return Ok(()) };
        let known = self
            .unknowns
            .solver
            .bounds(unknown, crate::calculus::Side::Lower)
            .iter()
            .find_map(|bound| self.decls.unboxed(bound.ty));
        let narrower = known.zip(wanted.as_primitive()).filter(|&(from, to)| from.widens_to(to));
        let wrapper = self.decls.boxed(narrower.map_or(wanted, |(from, _)| TypeId::primitive(from)));
        Ok(self.unknowns.solver.constrain(&mut self.decls.types, given, wrapper, origin)?)
    }

    /// The first parameter as the receiver of a method of `ty`. A raw `ty` takes its arguments from that.
    fn as_receiver(&mut self, first: &Expr, ty: TypeId) -> Option<Expr> {
        if !first.ty.is_reference()
            || !(self.decls.types.is_subtype(first.ty, ty) || self.decls.types.is_unchecked_subtype(first.ty, ty))
        {
            return None;
        }
        let seen_as = match self.decls.types.kind(ty) {
            Type::Raw(class) => {
                let sites = self.decls.types.member_types(first.ty);
                let found: TypeList =
                    sites.into_iter().flat_map(|site| self.decls.types.instantiations(site, class)).collect();
                if found.is_empty() { ty } else { self.decls.types.intersection(found) }
            }
            _ => ty,
        };
        Some(Expr { ty: seen_as, ..first.clone() })
    }

    /// `Type::name` means a static method of all parameters, or an instance method of all but the first.
    fn call_unbound(&mut self, ty: TypeId, name: &Name, all: Site, rest: Option<(Expr, Site)>) -> Poly {
        let as_static = self.would_choose(&Receiver::Type(ty), name, &all);
        let Some((receiver, rest)) = rest.map(|(receiver, rest)| (Receiver::Value(receiver), rest)) else {
            return self.call_member(Receiver::Type(ty), name, all);
        };
        let as_instance =
            self.would_choose(&receiver, name, &rest).filter(|one| !self.decls.method(one.method).flags.is_static());
        let has_instance_method = |checker: &mut Self| {
            let sites = checker.sites(&receiver, rest.span);
            let candidates = checker.candidates(&receiver, &sites, name, Some(rest.args.len()));
            name == "clone" || candidates.iter().any(|one| !checker.decls.method(one.method).flags.is_static())
        };
        match (as_static, as_instance) {
            (Some(first), Some(second)) if self.decls.method(first.method).flags.is_static() => {
                self.abandon_ambiguous(&[first, second], all)
            }
            (_, Some(_)) => self.call_member(receiver, name, rest),
            (None, None) if has_instance_method(self) => self.call_member(receiver, name, rest),
            _ => self.call_member(Receiver::Type(ty), name, all),
        }
    }

    fn would_choose(&mut self, receiver: &Receiver, name: &Name, site: &Site) -> Option<Candidate> {
        let sites = self.sites(receiver, site.span);
        let candidates = self.candidates(receiver, &sites, name, Some(site.args.len()));
        let snapshot = self.unknowns.solver.snapshot();
        let chosen = self.choose(&candidates, site).ok().map(|instance| instance.candidate);
        self.unknowns.solver.roll_back(snapshot);
        chosen
    }
}

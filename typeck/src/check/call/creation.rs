//! Calls of constructors: `new`, anonymous classes, enum constants, `this(…)` and `super(…)`.

use super::overload::NoChoice;
use super::{Callee, Candidate, Site};
use crate::Program;
use crate::calculus::{ClassId, Subst, Type, TypeId, TypeList};
use crate::check::poly::{Poly, Target};
use crate::env::{Entry, Env, Instance};
use crate::symbols::{Access, Class, FieldId, Nesting, Signature};
use crate::tree::{Body, Dispatch, Expr, ExprKind, Invocation, New, Stmt, StmtKind};
use jl5_lang::ast::{self, ClassKind, TypeKind};
use jl5_lang::{Code, Diagnostic, Span};
use std::sync::Arc;

/// What is made, apart from the choice of constructor.
pub(in crate::check) struct Creation {
    pub outer: Option<Expr>,
    /// The body of an anonymous class, and what is in scope around it.
    pub body: Option<(Arc<ast::Class>, Env)>,
    pub constant: Option<(FieldId, u32)>,
}

/// The type whose constructors are wanted.
#[derive(Clone, Copy)]
pub(in crate::check) enum Constructed {
    Written(TypeId),
    /// Its own arguments are to be inferred; those of an outer class come from the outer instance.
    Diamond(ClassId),
}

impl Program {
    pub(in crate::check) fn new_object(&mut self, new: &ast::New, span: Span) -> Poly {
        let outer = new.outer.as_ref().map(|outer| self.value(outer));
        let constructed = self.constructed_type(&new.ty, outer.as_ref());
        let is_joint = matches!(constructed, Some(Constructed::Diamond(_)));
        let site = self.with_arguments(is_joint, &new.args, |program| {
            program.call_site(span, new.ty.span, &new.type_args, &new.args)
        });
        let body = new.body.clone().map(|body| (body, self.env.clone()));
        match constructed.filter(|&constructed| self.can_instantiate(constructed, body.is_some(), new.ty.span)) {
            Some(constructed) => self.create(constructed, Creation { outer, body, constant: None }, site),
            None => self.abandon_call(site, TypeId::ERROR),
        }
    }

    pub(in crate::check) fn enum_constant(&mut self, field: FieldId, ordinal: u32, decl: &ast::EnumConstant) -> Expr {
        let site = self.call_site(decl.span, decl.name.span, &[], &decl.args);
        let body = decl.body.clone().map(|body| (body, self.env.clone()));
        let ty = self.field_type(field);
        let creation = self.create(
            Constructed::Written(ty),
            Creation { outer: None, body, constant: Some((field, ordinal)) },
            site,
        );
        self.settle(creation, None)
    }

    /// `this(…)` or `super(…)`; without `call`, the implicit `super()`. Nothing in `Object`, or after an error.
    pub(in crate::check) fn constructor_call(
        &mut self,
        call: Option<&ast::ConstructorCall>,
        span: Span,
    ) -> Option<Stmt> {
        let class = self.env.class?;
        let is_super = call.is_none_or(|call| call.is_super);
        let this = self.types.declared_type(class);
        let callee = if is_super { self.class(class).superclass? } else { class };
        let ty = *self.types.instantiations(this, callee).first()?;
        if call.is_some() && is_super && self.class(class).kind == ClassKind::Enum {
            self.report(Diagnostic::new(
                Code::BadConstructorCall,
                span,
                "the constructor of an enum cannot call `super`",
            ));
            return None;
        }
        self.in_scope(|program| {
            program.env.push(Entry::Prologue);
            let written_outer = call.and_then(|call| call.outer.as_ref()).map(|outer| program.value(outer));
            let outer = if is_super { program.outer_instance(callee, written_outer, true, span) } else { None };
            let site = program.call_site(
                span,
                span,
                call.map_or(&[], |call| &call.type_args),
                call.map_or(&[], |call| &call.args),
            );
            if program.class(class).is_broken {
                program.abandon_call(site, TypeId::ERROR);
                return None;
            }
            let candidates = program.constructors(Constructed::Written(ty), callee, None);
            let poly = program.call_constructor(
                candidates,
                true,
                site,
                Callee::Method { receiver: None, dispatch: Dispatch::Direct },
            );
            let ExprKind::Call(checked) = program.settle(poly, None).kind else { return None };
            Some(Stmt {
                kind: StmtKind::ConstructorCall { is_super, outer, invocation: Box::new(checked.invocation) },
                span,
            })
        })
    }

    pub(in crate::check) fn create(&mut self, constructed: Constructed, mut creation: Creation, site: Site) -> Poly {
        let Some(class) = self.constructed_class(constructed) else { return self.abandon_call(site, TypeId::ERROR) };
        creation.outer = self.outer_instance(class, creation.outer, false, site.name_span);
        let candidates = self.constructors(constructed, class, creation.outer.as_ref().map(|outer| outer.ty));
        let is_subclass = creation.body.is_some();
        self.call_constructor(candidates, is_subclass, site, Callee::Constructor(Box::new(creation)))
    }

    pub(super) fn finish_creation(
        &mut self,
        creation: Creation,
        invocation: Invocation,
        params: &[TypeId],
        ty: TypeId,
        span: Span,
    ) -> Expr {
        let Creation { outer, body, constant } = creation;
        let Some(class) = self.types.class_of(ty) else { return Expr::error(span) };
        let Some((decl, env)) = body else {
            return Expr::new(ExprKind::New(Box::new(New { class, outer, invocation, constant })), ty, span);
        };
        let anonymous = self.declare_class(&decl, Nesting::Anonymous, &env);
        self.extend_anonymous(anonymous, ty, class);
        let invocation = self.forward_constructor(anonymous, outer, invocation, params);
        let classes = self.with_nested(anonymous);
        self.check_classes(&classes);
        let new = New { class: anonymous, outer: None, invocation, constant };
        Expr::new(ExprKind::New(Box::new(new)), self.types.declared_type(anonymous), span)
    }

    /// Whether `new` may be used on this type; reports if not.
    pub(in crate::check) fn can_instantiate(&mut self, constructed: Constructed, has_body: bool, span: Span) -> bool {
        let refusal = |message: String| Diagnostic::new(Code::BadInstantiation, span, message);
        let diagnostic = match (constructed, self.constructed_class(constructed).map(|class| self.class(class))) {
            (Constructed::Written(TypeId::ERROR), _) => return false,
            (Constructed::Written(ty), None) if !matches!(self.types.kind(ty), Type::Var(_)) => {
                refusal(format!("`{}` is not a class, so it has no constructor", self.spell(ty))).help("name one class")
            }
            (Constructed::Written(ty), None) => {
                refusal(format!("`{}` is a type parameter, so it has no constructor", self.spell(ty)))
                    .here("which class this is cannot be known at run time")
                    .help(format!("take a `Supplier<{}>` from the caller, and call its `get()`", self.spell(ty)))
            }
            (Constructed::Written(ty), Some(class))
                if self
                    .types
                    .args(ty)
                    .iter()
                    .rev()
                    .take(class.decl.type_params.len())
                    .any(|&arg| self.types.is_wildcard(arg)) =>
            {
                refusal(format!("`{}` has a wildcard, so it cannot be instantiated", self.spell(ty)))
                    .help("name a type, or write `<>` to infer one")
            }
            (_, Some(class)) if class.kind == ClassKind::Enum => {
                refusal(format!("`{}` is an enum, and has no instances but its constants", class.name))
                    .help("name one of its constants")
            }
            (_, Some(class)) if class.flags.is_abstract() && !has_body => {
                let kind = if class.is_interface() { "an interface" } else { "abstract" };
                let diagnostic = refusal(format!("`{}` is {kind}, so it cannot be instantiated", class.name))
                    .here("its methods need not have code");
                let help = self.constructed_class(constructed).map(|class| self.suggest_subclass(class));
                help.into_iter().fold(diagnostic, Diagnostic::help)
            }
            (_, Some(class)) if self.lacks_instance_for(class) => {
                refusal(format!("local class `{}` cannot be instantiated from static code", class.name))
                    .label(class.span(), "it is declared where there is a `this`, which it keeps")
            }
            _ => return true,
        };
        self.report(diagnostic);
        false
    }

    /// Whether `class` is a local class that keeps an enclosing instance, and that is out of reach here.
    fn lacks_instance_for(&self, class: &Class) -> bool {
        let Some((outer, Instance::Present)) = class.outside.classes().next() else { return false };
        class.nesting == Nesting::Local && self.env.classes().any(|around| around == (outer, Instance::Static))
    }

    pub(in crate::check) fn constructed_class(&self, constructed: Constructed) -> Option<ClassId> {
        match constructed {
            Constructed::Written(ty) => self.types.class_of(ty),
            Constructed::Diamond(class) => Some(class),
        }
    }

    /// The constructors, each as a method that returns the new object. An interface has `Object`'s.
    pub(in crate::check) fn constructors(
        &mut self,
        constructed: Constructed,
        class: ClassId,
        outer: Option<TypeId>,
    ) -> Vec<Candidate> {
        let own = self.types.own_params(class).to_vec();
        let (mut context, mut inferred, mut result) = (Subst::default(), Vec::new(), self.types.declared_type(class));
        match constructed {
            Constructed::Written(ty) if self.types.args(ty).is_empty() => result = ty,
            Constructed::Written(ty) => {
                let captured = self.types.capture(ty);
                context = self.types.class_subst(captured);
            }
            Constructed::Diamond(_) => {
                let sites = outer.map_or(TypeList::new(), |outer| self.types.member_types(outer));
                let args = sites.into_iter().find_map(|site| self.outer_args(class, site)).unwrap_or_default();
                (context, inferred) = (Subst::new(&self.types.class_def(class).params, &args), own);
            }
        }
        let is_erased = matches!(self.types.kind(result), Type::Raw(_));
        let owner = if self.class(class).is_interface() { ClassId::OBJECT } else { class };
        let members = self.members(owner);
        let candidate = |&method: &_| {
            let declared = self.signature(method);
            let declared = if is_erased { self.erase_signature(&declared) } else { Signature::clone(&declared) };
            let signature =
                Signature { type_params: [&inferred[..], &declared.type_params].concat(), result, ..declared };
            Candidate { method, signature: signature.into(), context: context.clone(), is_erased }
        };
        members.constructors.iter().map(candidate).collect()
    }

    fn call_constructor(&mut self, candidates: Vec<Candidate>, is_subclass: bool, site: Site, callee: Callee) -> Poly {
        let env = self.env.clone();
        let (visible, hidden): (Vec<_>, Vec<_>) = candidates.into_iter().partition(|candidate| {
            let (flags, owner) = (self.method(candidate.method).flags, self.method(candidate.method).owner);
            match flags.access() {
                Access::Protected => is_subclass || self.class(owner).package == self.unit(env.unit).package,
                _ => self.can_access(flags, owner, None, &env),
            }
        });
        match self.choose(&visible, &site) {
            Ok(instance) => self.begin_call(site, instance, callee),
            Err(NoChoice::Ambiguous(rivals)) => self.abandon_ambiguous(&rivals, site),
            Err(NoChoice::NoneFits) => {
                if !self.report_hidden(&hidden, visible.is_empty(), &site) {
                    self.report_misfit(&visible, &site);
                }
                self.abandon_call(site, TypeId::ERROR)
            }
        }
    }

    fn constructed_type(&mut self, written: &ast::Type, outer: Option<&Expr>) -> Option<Constructed> {
        let env = self.env.clone();
        let last = if let TypeKind::Named(segments) = &written.kind { segments.last() } else { None };
        let is_diamond = last.is_some_and(|last| last.args.as_ref().is_some_and(Vec::is_empty));
        let class = match (outer, last) {
            (Some(outer), Some(last)) => {
                let sites = self.member_sites(outer.ty, outer.span);
                let has_member = |site: &TypeId| {
                    self.types.class_of(*site).is_some_and(|class| self.member_class(class, &last.name).is_some())
                };
                let site = sites.iter().copied().find(has_member).or(sites.first().copied());
                let Some((site, owner)) = site.and_then(|site| Some((site, self.types.class_of(site)?))) else {
                    self.report_no_members(outer.ty, &last.name);
                    return None;
                };
                let class = self.select_class(owner, &last.name, &env)?;
                if !is_diamond {
                    let args = self.outer_args(class, site);
                    return Some(Constructed::Written(
                        self.deferring(|program| program.apply_class(class, args, last, &env)),
                    ));
                }
                class
            }
            _ if is_diamond => self.resolve_class_name(written, &env)?,
            _ => return Some(Constructed::Written(self.resolve_value_type(written, &env))),
        };
        self.complete(class);
        if self.types.own_params(class).is_empty() {
            self.report_type_arity(class, 0, written.span);
            return None;
        }
        Some(Constructed::Diamond(class))
    }

    /// The outer instance for an object of `class`: the written one, or the nearest that fits.
    fn outer_instance(
        &mut self,
        class: ClassId,
        written: Option<Expr>,
        is_super_call: bool,
        span: Span,
    ) -> Option<Expr> {
        let Some(outer) = self.class(class).enclosing.filter(|_| self.class(class).is_inner_member()) else {
            let message = format!("`{}` is not an inner class, so it takes no outer instance", self.class(class).name);
            self.report(Diagnostic::new(Code::BadInstantiation, written?.span, message));
            return None;
        };
        if let Some(written) = written {
            let wanted = self.types.raw(outer);
            return Some(self.coerce(written, Target::of(wanted)));
        }
        let (env, flags) = (self.env.clone(), self.class(class).flags);
        let found = env
            .classes()
            .skip(usize::from(is_super_call))
            .find(|&(around, _)| self.types.is_subclass(around, outer) && self.is_inherited(flags, outer, around));
        let (name, outer) = (self.class(class).name.clone(), self.class(outer).name.clone());
        Some(match found {
            Some((around, Instance::Present)) => self.this(around, span),
            Some((_, Instance::NotYet)) => {
                self.refuse_instance_use(&format!("inner class `{name}`"), span, Instance::NotYet)
            }
            _ => {
                let message = format!("`{name}` is an inner class, and needs an instance of `{outer}` around it");
                self.report(
                    Diagnostic::new(Code::StaticContext, span, message)
                        .here(format!("there is no `{outer}.this` here"))
                        .help(format!("declare `{name}` as `static`, or write `outer.new {name}(…)`")),
                );
                Expr::error(span)
            }
        })
    }

    /// Gives an anonymous class a constructor that passes everything on to the chosen one, and calls that.
    fn forward_constructor(
        &mut self,
        class: ClassId,
        outer: Option<Expr>,
        chosen: Invocation,
        params: &[TypeId],
    ) -> Invocation {
        let span = chosen.name_span;
        let types: Vec<TypeId> = outer.iter().map(|outer| outer.ty).chain(params.iter().copied()).collect();
        let locals: Vec<_> = types.iter().map(|&ty| self.hidden_local(ty, span)).collect();
        let method = self.add_anonymous_constructor(class, types, chosen.throws.clone());
        let mut reads = locals.iter().map(|&local| self.read_local(local, span));
        let passed_outer = outer.as_ref().and_then(|_| reads.next());
        let passed = Invocation { args: reads.collect(), throws: chosen.throws.clone(), ..chosen };
        let call = StmtKind::ConstructorCall { is_super: true, outer: passed_outer, invocation: Box::new(passed) };
        let body = Body { params: locals, stmts: vec![Stmt { kind: call, span }], span, has_errors: false };
        self.methods[method.0 as usize].body = Some(Arc::new(body));
        Invocation {
            method,
            type_args: Vec::new(),
            args: outer.into_iter().chain(chosen.args).collect(),
            throws: chosen.throws,
            name_span: span,
        }
    }
}

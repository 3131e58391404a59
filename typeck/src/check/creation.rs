//! Calls of constructors: `new`, anonymous classes, enum constants, `this(…)` and `super(…)`.

use super::Checker;
use super::call::{Callee, Site};
use super::overload::NoChoice;
use super::place::Inferred;
use super::poly::Poly;
use crate::calculus::{ClassId, Subst, Type, TypeId, TypeList};
use crate::declare::Candidate;
use crate::env::{Entry, Env, Instance};
use crate::fault::{CreationFault, NameFault, Symbol, Target};
use crate::symbols::{Access, Class, FieldId, Nesting, Signature};
use crate::tree::{Body, Call, Dispatch, Expr, ExprKind, Invocation, New, Stmt, StmtKind};
use jl5_lang::ast::{self, ClassKind, TypeKind};
use jl5_lang::{Code, Diagnostic, Span};
use std::sync::Arc;

/// What is made, apart from the choice of constructor.
pub(super) struct Creation {
    pub outer: Option<Expr>,
    /// The body of an anonymous class, and what is in scope around it.
    pub body: Option<(Arc<ast::Class>, Env)>,
    pub constant: Option<(FieldId, u32)>,
}

/// The type whose constructors are wanted.
#[derive(Clone, Copy)]
pub(super) enum Constructed {
    Written(TypeId),
    /// Its own arguments are to be inferred; those of an outer class come from the outer instance.
    Diamond(ClassId),
}

/// What a constructor is called for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Made {
    /// An object of its own class.
    Itself,
    /// An object of a subclass, by `super(…)` or `this(…)`, or of an anonymous one.
    Subclass,
}

impl Creation {
    fn made(&self) -> Made {
        if self.body.is_some() { Made::Subclass } else { Made::Itself }
    }
}

impl Checker<'_> {
    pub(super) fn new_object(&mut self, new: &ast::New, span: Span) -> Poly {
        let outer = new.outer.as_ref().map(|outer| self.value(outer));
        let constructed = self.constructed_type(&new.ty, outer.as_ref());
        let inference =
            if matches!(constructed, Some(Constructed::Diamond(_))) { Inferred::Jointly } else { Inferred::Alone };
        let site = self.with_arguments(inference, &new.args, |checker| {
            checker.call_site(span, new.ty.span, &new.type_args, &new.args)
        });
        let is_interface = |it| self.constructed_class(it).is_some_and(|class| self.decls.class(class).is_interface());
        if let Some(first) = new.type_args.first().filter(|_| constructed.is_some_and(is_interface)) {
            self.decls.report(Diagnostic::new(
                Code::TypeArity,
                first.span,
                "an interface has no constructor to take type arguments",
            ));
        }
        let body = new.body.clone().map(|body| (body, self.env.clone()));
        let creation = Creation { outer, body, constant: None };
        match constructed.filter(|&constructed| self.can_instantiate(constructed, creation.made(), new.ty.span)) {
            Some(constructed) => self.create(constructed, creation, site),
            None => self.abandon_call(site, TypeId::ERROR),
        }
    }

    pub(super) fn enum_constant(&mut self, field: FieldId, ordinal: u32, decl: &ast::EnumConstant) -> Expr {
        let site = self.call_site(decl.span, decl.name.span, &[], &decl.args);
        let body = decl.body.clone().map(|body| (body, self.env.clone()));
        let ty = self.decls.field_type(field);
        let creation = self.create(
            Constructed::Written(ty),
            Creation { outer: None, body, constant: Some((field, ordinal)) },
            site,
        );
        self.settle(creation, None)
    }

    /// `this(…)` or `super(…)`; without `call`, the implicit `super()`. Nothing in `Object`, or after an error.
    pub(super) fn constructor_call(&mut self, call: Option<&ast::ConstructorCall>, span: Span) -> Option<Stmt> {
        let class = self.env.class?;
        let is_super = call.is_none_or(|call| call.is_super);
        let this = self.decls.types.declared_type(class);
        let callee = if is_super { self.decls.class(class).superclass? } else { class };
        let ty = *self.decls.types.instantiations(this, callee).first()?;
        if call.is_some() && is_super && self.decls.class(class).kind == ClassKind::Enum {
            self.fault(span, CreationFault::SuperInEnum);
            return None;
        }
        if self.lacks_variables_for(self.decls.class(callee)) {
            self.fault(span, CreationFault::LocalFromStaticCode(callee));
            return None;
        }
        self.in_scope(|checker| {
            checker.env.push(Entry::Prologue);
            let written_outer = call.and_then(|call| call.outer.as_ref()).map(|outer| checker.value(outer));
            let outer =
                if is_super { checker.outer_instance(callee, written_outer, Made::Subclass, span) } else { None };
            let site = checker.call_site(
                span,
                span,
                call.map_or(&[], |call| &call.type_args),
                call.map_or(&[], |call| &call.args),
            );
            if checker.decls.class(class).is_broken() {
                checker.abandon_call(site, TypeId::ERROR);
                return None;
            }
            let candidates = checker.constructors(Constructed::Written(ty), callee, None, Some(site.args.len()));
            let poly = checker.call_constructor(
                candidates,
                Made::Subclass,
                site,
                Callee::Method { receiver: None, dispatch: Dispatch::Direct },
            );
            let ExprKind::Call(checked) = checker.settle(poly, None).kind else { return None };
            Some(Stmt {
                kind: StmtKind::ConstructorCall { is_super, outer, invocation: Box::new(checked.invocation) },
                span,
            })
        })
    }

    pub(super) fn create(&mut self, constructed: Constructed, mut creation: Creation, site: Site) -> Poly {
        let Some(class) = self.constructed_class(constructed) else { return self.abandon_call(site, TypeId::ERROR) };
        creation.outer = self.outer_instance(class, creation.outer, Made::Itself, site.name_span);
        let outer = creation.outer.as_ref().map(|outer| outer.ty);
        let candidates = self.constructors(constructed, class, outer, Some(site.args.len()));

        self.call_constructor(candidates, creation.made(), site, Callee::Constructor(Box::new(creation)))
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
        let Some(class) = self.decls.types.class_of(ty) else { return Expr::error(span) };
        let Some((decl, env)) = body else {
            return Expr::new(ExprKind::New(Box::new(New { class, outer, invocation, constant })), ty, span);
        };
        if self.decls.class(class).flaw().is_some() {
            return self.refuse_expr(span, NameFault::Inaccessible(Symbol::Class(class)));
        }
        let anonymous = self.decls.declare_class(&decl, Nesting::Anonymous, &env);
        self.decls.extend_anonymous(anonymous, ty, class);
        let invocation = self.forward_constructor(anonymous, outer, invocation, params);
        self.check_local_class(anonymous);
        let new = New { class: anonymous, outer: None, invocation, constant };
        Expr::new(ExprKind::New(Box::new(new)), self.decls.types.declared_type(anonymous), span)
    }

    /// Whether `new` may be used on this type; logs why if not.
    pub(super) fn can_instantiate(&mut self, constructed: Constructed, made: Made, span: Span) -> bool {
        let has_own_wildcard = |ty, class| {
            let args = self.decls.types.args(ty);
            args.iter()
                .rev()
                .take(self.decls.types.own_params(class).len())
                .any(|&arg| self.decls.types.is_wildcard(arg))
        };
        let fault = match (constructed, self.constructed_class(constructed)) {
            (Constructed::Written(TypeId::ERROR), _) => return false,
            (Constructed::Written(ty), None) if matches!(self.decls.types.kind(ty), Type::Var(_)) => {
                CreationFault::TypeParameter(ty)
            }
            (Constructed::Written(ty), None) => CreationFault::NotAClass(ty),
            (Constructed::Written(ty), Some(class)) if has_own_wildcard(ty, class) => CreationFault::Wildcard(ty),
            (_, Some(class)) if self.decls.class(class).kind == ClassKind::Enum => CreationFault::Enum(class),
            (_, Some(class)) if self.decls.class(class).flags.is_abstract() && made == Made::Itself => {
                CreationFault::Abstract(class)
            }
            (_, Some(class))
                if self.lacks_instance_for(self.decls.class(class))
                    || self.lacks_variables_for(self.decls.class(class)) =>
            {
                CreationFault::LocalFromStaticCode(class)
            }
            _ => return true,
        };
        self.fault(span, fault);
        false
    }

    /// Whether `class` is a local class that keeps an enclosing instance, and that is out of reach here.
    fn lacks_instance_for(&self, class: &Class) -> bool {
        let Some((outer, Instance::Present)) = class.outside().classes().next() else { return false };
        class.nesting == Nesting::Local && self.env.classes().any(|around| around == (outer, Instance::Static))
    }

    /// Whether `class` is a local class that names a variable around it, while static code lies between there and here.
    fn lacks_variables_for(&self, class: &Class) -> bool {
        let Some(decl) = class.decl().filter(|_| class.nesting == Nesting::Local && !class.flags.is_static()) else {
            return false;
        };
        let barriers = |env: &Env| env.entries_for("").filter(|entry| matches!(entry, Entry::Static)).count();
        let is_captured = |name: &ast::Ident| {
            class.outside().entries_in_class(&name.name).any(|entry| {
            matches!(entry, Entry::Local(declared, local) if *declared == name.name && self.decls.local(*local).constant.is_none()) })
        };
        barriers(&self.env) > barriers(class.outside()) && ast::Node::Class(decl).descendants().any(|node| {
            matches!(node, ast::Node::Expr(ast::Expr { kind: ast::ExprKind::Name(name), .. }) if is_captured(name)) })
    }

    pub(super) fn constructed_class(&self, constructed: Constructed) -> Option<ClassId> {
        match constructed {
            Constructed::Written(ty) => self.decls.types.class_of(ty),
            Constructed::Diamond(class) => Some(class),
        }
    }

    /// The constructors, each as a method that returns the new object. An interface has `Object`'s.
    pub(super) fn constructors(
        &mut self,
        constructed: Constructed,
        class: ClassId,
        outer: Option<TypeId>,
        count: Option<usize>,
    ) -> Vec<Candidate> {
        let own = self.decls.types.own_params(class).to_vec();
        let (mut context, mut inferred, mut result) =
            (Subst::default(), Vec::new(), self.decls.types.declared_type(class));
        match constructed {
            Constructed::Written(ty) if self.decls.types.args(ty).is_empty() => result = ty,
            Constructed::Written(ty) => {
                let captured = self.decls.types.capture(ty);
                context = self.decls.types.class_subst(captured);
            }
            Constructed::Diamond(_) => {
                let sites = outer.map_or(TypeList::new(), |outer| self.decls.types.member_types(outer));
                let args = sites.into_iter().find_map(|site| self.decls.outer_args(class, site)).unwrap_or_default();
                (context, inferred) = (Subst::new(&self.decls.types.class_def(class).params, &args), own);
            }
        }
        let is_erased = matches!(self.decls.types.kind(result), Type::Raw(_));
        let owner = if self.decls.class(class).is_interface() { ClassId::OBJECT } else { class };
        let mut constructors = self.decls.members(owner).constructors.clone();
        // Each signature may load more of the library, and only a report would list those that cannot fit.
        if let Some(count) = count.filter(|_| self.decls.unit(self.env.unit).is_library) {
            constructors
                .retain(|&method| self.decls.method(method).is_varargs || self.decls.method(method).arity == count);
        }
        let candidate = |&method: &_| {
            let declared = self.decls.signature(method);
            let declared = if is_erased { self.decls.erase_signature(&declared) } else { Signature::clone(&declared) };
            let signature =
                Signature { type_params: [&inferred[..], &declared.type_params].concat(), result, ..declared };
            Candidate { method, signature: signature.into(), context: context.clone(), is_erased }
        };
        constructors.iter().map(candidate).collect()
    }

    pub(super) fn can_construct_with(&mut self, candidate: &Candidate, made: Made) -> bool {
        let (flags, owner) = (self.decls.method(candidate.method).flags, self.decls.method(candidate.method).owner);
        match flags.access() {
            Access::Protected => {
                made == Made::Subclass || self.decls.class(owner).package == self.decls.unit(self.env.unit).package
            }
            _ => self.decls.can_access(flags, owner, None, &self.env),
        }
    }

    fn call_constructor(&mut self, candidates: Vec<Candidate>, made: Made, site: Site, callee: Callee) -> Poly {
        let (visible, hidden): (Vec<_>, Vec<_>) =
            candidates.into_iter().partition(|it| self.can_construct_with(it, made));
        match self.choose(&visible, &site) {
            Ok(instance) => self.begin_call(site, instance, callee),
            Err(NoChoice::Ambiguous(rivals)) => self.abandon_ambiguous(&rivals, site),
            Err(NoChoice::NoneFits) => {
                match self.hidden_choice(&hidden, &visible, &site) {
                    Some(method) => self.fault(site.name_span, NameFault::Inaccessible(Symbol::Method(method))),
                    None => self.refuse_candidates(&visible, &site),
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
                    self.decls
                        .types
                        .class_of(*site)
                        .is_some_and(|class| self.decls.member_class(class, &last.name).is_some())
                };
                let site = sites.iter().copied().find(has_member).or(sites.first().copied());
                let Some((site, owner)) = site.and_then(|site| Some((site, self.decls.types.class_of(site)?))) else {
                    self.fault(last.name.span, NameFault::NoMembers { ty: outer.ty, name: last.name.name.clone() });
                    return None;
                };
                self.require_access_to(site, outer.span);
                let class = self.decls.select_class(owner, &last.name, &env)?;
                self.decls.note_written_type(written, &env);
                if !is_diamond {
                    let args = self.decls.outer_args(class, site);
                    return Some(Constructed::Written(
                        self.decls.deferring(|decls| decls.apply_class(class, args, last, &env)),
                    ));
                }
                class
            }
            _ if is_diamond => self.decls.resolve_class_name(written, &env)?,
            _ => return Some(Constructed::Written(self.decls.resolve_value_type(written, &env))),
        };
        self.decls.complete(class);
        if self.decls.types.own_params(class).is_empty() {
            self.fault(written.span, NameFault::TypeArity { class, given: 0 });
            return None;
        }
        Some(Constructed::Diamond(class))
    }

    /// The outer instance for an object of `class`: the written one, or the nearest that fits.
    fn outer_instance(&mut self, class: ClassId, written: Option<Expr>, made: Made, span: Span) -> Option<Expr> {
        let Some(outer) = self.decls.class(class).enclosing.filter(|_| self.decls.class(class).is_inner_member())
        else {
            self.fault(written?.span, CreationFault::NeedlessOuter(class));
            return None;
        };
        if let Some(written) = written {
            if written.ty == TypeId::NULL {
                return Some(self.refuse_expr(written.span, CreationFault::MissingOuter { class, outer }));
            }
            let wanted = self.decls.types.raw(outer);
            return Some(self.coerce(written, Target::of(wanted)));
        }
        let env = self.env.clone();
        let found = env
            .classes()
            .skip(usize::from(made == Made::Subclass))
            .find(|&(around, _)| self.decls.types.is_subclass(around, outer));
        Some(match found {
            Some((around, Instance::Present)) => self.this(around, span),
            Some((_, Instance::NotYet)) => self.refuse_instance_use(Symbol::Class(class), span, Instance::NotYet),
            _ => self.refuse_expr(span, CreationFault::MissingOuter { class, outer }),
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
        let method = self.decls.add_anonymous_constructor(class, types, chosen.throws.clone());
        let mut reads = locals.iter().map(|&local| self.read_local(local, span));
        let passed_outer = outer.as_ref().and_then(|_| reads.next());
        let passed = Invocation { args: reads.collect(), throws: chosen.throws.clone(), ..chosen };
        let call = StmtKind::ConstructorCall { is_super: true, outer: passed_outer, invocation: Box::new(passed) };
        let body = Body { params: locals, stmts: vec![Stmt { kind: call, span }], span, has_errors: false };
        self.found.code.add_body(method, body);
        Invocation {
            method,
            type_args: Vec::new(),
            args: outer.map(|outer| self.non_null(outer)).into_iter().chain(chosen.args).collect(),
            throws: chosen.throws,
            name_span: span,
        }
    }

    /// `value`, but tested for null at once: before the arguments after it are evaluated.
    fn non_null(&mut self, value: Expr) -> Expr {
        let class =
            if matches!(value.kind, ExprKind::This(_)) { None } else { self.decls.find_class("java.util", "Objects") };
        let methods = class.map(|class| self.decls.inherited_methods(class, &"requireNonNull".into(), 1));
        let Some(&method) = methods.as_deref().and_then(<[_]>::first) else { return value };
        let (ty, span) = (value.ty, value.span);
        let invocation =
            Invocation { method, type_args: vec![ty], args: vec![value], throws: Vec::new(), name_span: span };
        let call = Call { receiver: None, dispatch: Dispatch::Static, invocation, declared_throws: Vec::new() };
        Expr::new(ExprKind::Call(Box::new(call)), ty, span)
    }
}

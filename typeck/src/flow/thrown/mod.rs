//! Checked exceptions (JLS §11.2): what each piece of code can throw, and who deals with it.

mod errors;

use super::code::{ClassCode, assigned_target, declared_class, delegates};
use super::reach::can_complete;
use crate::calculus::{ClassId, TypeId};
use crate::fault::{Log, Worded};
use crate::symbols::{LocalId, MethodId, Nesting};
use crate::tree::{Catch, Code, Expr, ExprKind, Invocation, Lambda, Node, Stmt, StmtKind, Try};
use crate::{Declarations, Known};
use jl5_lang::Span;
use rustc_hash::FxHashMap;

pub(super) fn check(decls: &mut Declarations, checked: &Code, code: &ClassCode) {
    let (class, initializers) = (decls.class(code.class), &code.initializers);
    let (is_anonymous, span) = (class.nesting == Nesting::Anonymous, class.span());
    if code.has_whole_initializers {
        decls.with_budget(span, |decls| {
            let mut walk = Walk::new(decls, checked);
            walk.confine(&initializers.statics, &[], Boundary::StaticInitializer);
            // An anonymous class's initialisers throw to the code that creates it.
            if !is_anonymous {
                walk.instance_initializers(code);
            }
        });
    }
    for (method, body) in code.whole_bodies() {
        if !(is_anonymous && decls.method(method).is_constructor) {
            let signature = decls.signature(method);
            decls.with_budget(decls.method(method).span, |decls| {
                Walk::new(decls, checked).confine(&body.stmts, &signature.throws, Boundary::Method(method));
            });
        }
    }
    // A method reference is one call, which no error around it can spoil.
    for stmt in code.spoilt_code() {
        Node::Stmt(stmt).walk(&mut |node| {
            if let Node::Expr(Expr { kind: ExprKind::Lambda(lambda), .. }) = node
                && lambda.is_method_ref
            {
                Walk::new(decls, checked).lambda(lambda);
            }
        });
    }
}

/// The checked exceptions that can escape from `nodes`. Reports nothing.
pub(crate) fn escaping_exceptions(decls: &mut Declarations, checked: &Code, nodes: &[Node<'_>]) -> Vec<TypeId> {
    let mut walk = Walk { reports: false, ..Walk::new(decls, checked) };
    nodes.iter().for_each(|&node| walk.node(node));
    walk.types_since(0)
}

/// How many errors the exceptions of code that may throw `allowed` would give. Reports nothing.
pub(crate) fn count_unhandled(decls: &mut Declarations, checked: &Code, stmts: &[Stmt], allowed: &[TypeId]) -> usize {
    let confine = |decls: &mut _| Walk::new(decls, checked).confine(stmts, allowed, Boundary::StaticInitializer);
    decls.with_log(Log::default(), |decls| decls.on_spare_budget(confine)).1.error_count()
}

/// A checked exception that is on its way out.
#[derive(Clone, Copy)]
struct Thrown {
    ty: TypeId,
    span: Span,
    cause: Cause,
}

#[derive(Clone, Copy)]
enum Cause {
    Throw,
    Call(MethodId),
    /// A resource's `close`.
    Close(MethodId),
    /// `super(…)` or `this(…)`, written or not.
    ConstructorCall(MethodId),
}

/// Code that an exception cannot leave undeclared.
#[derive(Clone, Copy)]
enum Boundary {
    Method(MethodId),
    /// Holds the interface's method.
    Lambda(MethodId),
    MethodRef(MethodId),
    StaticInitializer,
    /// Holds a constructor that runs it.
    InstanceInitializer(MethodId),
}

struct Walk<'p> {
    decls: &'p mut Declarations,
    checked: &'p Code,
    reports: bool,
    pending: Vec<Thrown>,
    /// What calls through unions are declared to throw, though their members do not.
    declared: Vec<TypeId>,
    /// What `throw e` throws, for each catch parameter that is never assigned (JLS §11.2.2).
    rethrown: FxHashMap<LocalId, Vec<TypeId>>,
}

impl<'p> Walk<'p> {
    fn new(decls: &'p mut Declarations, checked: &'p Code) -> Self {
        Walk {
            decls,
            checked,
            reports: true,
            pending: Vec::new(),
            declared: Vec::new(),
            rethrown: FxHashMap::default(),
        }
    }

    /// Follows code from which only `allowed` may escape.
    fn confine(&mut self, stmts: &[Stmt], allowed: &[TypeId], boundary: Boundary) {
        let mark = self.pending.len();
        self.stmts(stmts);
        let escaping = self.pending.split_off(mark);
        self.refuse(&escaping, allowed, boundary);
    }

    fn instance_initializers(&mut self, code: &ClassCode) {
        self.stmts(&code.initializers.instance);
        let escaping = std::mem::take(&mut self.pending);
        for constructor in code.constructors.iter().filter(|code| !delegates(&code.body)).map(|code| code.method) {
            let signature = self.decls.signature(constructor);
            self.refuse(&escaping, &signature.throws, Boundary::InstanceInitializer(constructor));
        }
    }

    fn refuse(&mut self, escaping: &[Thrown], allowed: &[TypeId], boundary: Boundary) {
        for at_one_place in escaping.chunk_by(|one, next| one.span == next.span) {
            let types = at_one_place.iter().map(|thrown| thrown.ty);
            let mut unhandled: Vec<TypeId> = types.filter(|&ty| !self.is_covered(ty, allowed)).collect();
            // A capture cannot be caught or declared, but its bound can.
            unhandled.iter_mut().for_each(|ty| *ty = self.decls.types.without_captures(*ty));
            if !unhandled.is_empty() {
                self.report(errors::unhandled(self.decls, at_one_place[0], &unhandled, boundary));
            }
        }
    }

    fn stmts(&mut self, stmts: &[Stmt]) {
        stmts.iter().for_each(|stmt| self.node(Node::Stmt(stmt)));
    }

    fn node(&mut self, node: Node<'_>) {
        match node {
            Node::Stmt(Stmt { kind: StmtKind::Try(it), .. }) => return self.attempt(it),
            Node::Expr(Expr { kind: ExprKind::Lambda(lambda), .. }) => return self.lambda(lambda),
            _ => node.for_each_child(&mut |child| self.node(child)),
        }
        match node {
            Node::Stmt(Stmt { kind: StmtKind::Throw(value), span }) => {
                let precise = if let ExprKind::Local(local) = value.kind { self.rethrown.get(&local) } else { None };
                let types = precise.cloned().unwrap_or_else(|| vec![value.ty]);
                self.throw(&types, *span, Cause::Throw);
            }
            Node::Stmt(Stmt { kind: StmtKind::ConstructorCall { invocation, .. }, .. }) => {
                self.invoke(invocation, Cause::ConstructorCall);
            }
            Node::Expr(Expr { kind: ExprKind::Call(call), .. }) => {
                self.invoke(&call.invocation, Cause::Call);
                self.declared.extend(&call.declared_throws);
            }
            Node::Expr(Expr { kind: ExprKind::New(new), .. }) => {
                self.invoke(&new.invocation, Cause::Call);
                if let Some(class) = declared_class(self.decls, node) {
                    self.anonymous_initializers(class);
                }
            }
            _ => {}
        }
    }

    fn anonymous_initializers(&mut self, class: ClassId) {
        // While inference is asking, the class may not have been checked yet.
        let initializers = self.checked.initializers(class);
        if let Some(initializers) = initializers.filter(|initializers| !initializers.has_errors) {
            self.stmts(&initializers.instance);
        }
    }

    fn lambda(&mut self, lambda: &Lambda) {
        if let Some((_, receiver)) = &lambda.receiver {
            self.node(Node::Expr(receiver));
        }
        if self.reports {
            let boundary = if lambda.is_method_ref { Boundary::MethodRef } else { Boundary::Lambda };
            self.confine(&lambda.body, &lambda.throws, boundary(lambda.method));
        }
    }

    fn invoke(&mut self, invocation: &Invocation, cause: fn(MethodId) -> Cause) {
        self.throw(&invocation.throws, invocation.name_span, cause(invocation.method));
    }

    fn throw(&mut self, types: &[TypeId], span: Span, cause: Cause) {
        for &declared in types {
            for ty in self.decls.types.disjuncts(declared) {
                if self.decls.is_checked_exception(ty) {
                    self.pending.push(Thrown { ty, span, cause });
                }
            }
        }
    }

    fn attempt(&mut self, it: &Try) {
        let (mark, declared) = (self.pending.len(), self.declared.len());
        for resource in &it.resources {
            self.node(Node::Expr(&resource.init));
            if let ExprKind::Call(close) = &resource.close.kind {
                let span = self.decls.local(resource.local).span;
                self.throw(&close.invocation.throws, span, Cause::Close(close.invocation.method));
                self.declared.extend(&close.declared_throws);
            }
        }
        self.node(Node::Stmt(&it.body));
        if !it.catches.is_empty() {
            self.catch_all(&it.catches, mark, declared);
        }
        if let Some(finally) = &it.finally {
            if self.pending.len() > mark && !can_complete(finally) {
                self.pending.truncate(mark);
            }
            self.node(Node::Stmt(finally));
        }
    }

    fn catch_all(&mut self, catches: &[Catch], mark: usize, declared: usize) {
        let mut uncaught = self.types_since(mark);
        let in_body = [&uncaught, &self.declared[declared..]].concat();
        let mut earlier: Vec<(TypeId, Span)> = Vec::new();
        let from_body = self.pending.split_off(mark);
        for catch in catches {
            let mut arriving = Vec::new();
            for &(caught, written) in &catch.types {
                self.check_clause(caught, written, &in_body, &earlier);
                arriving.extend(uncaught.iter().filter_map(|&ty| self.overlap(ty, caught)).collect::<Vec<_>>());
                uncaught.retain(|&ty| !self.decls.types.is_subtype(ty, caught));
                earlier.push((caught, written));
            }
            if !is_assigned_in(catch.local, &catch.body) {
                self.rethrown.insert(catch.local, arriving);
            }
            self.node(Node::Stmt(&catch.body));
        }
        self.pending.extend(from_body.into_iter().filter(|thrown| uncaught.contains(&thrown.ty)));
    }

    fn check_clause(&mut self, caught: TypeId, span: Span, in_body: &[TypeId], earlier: &[(TypeId, Span)]) {
        if !self.reports {
            return;
        }
        if let Some(&wider) = earlier.iter().find(|&&(wider, _)| self.decls.types.is_subtype(caught, wider)) {
            return self.report(errors::already_caught(self.decls, caught, span, wider));
        }
        let unchecked = self.decls.known_type(Known::RuntimeException);
        let takes_unchecked =
            self.decls.types.is_subtype(unchecked, caught) || !self.decls.is_checked_exception(caught);
        if !takes_unchecked && !in_body.iter().any(|&ty| self.overlap(ty, caught).is_some()) {
            self.report(errors::never_thrown(self.decls, caught, span));
        }
    }

    /// What a clause for `caught` receives when `thrown` is thrown, if anything.
    fn overlap(&mut self, thrown: TypeId, caught: TypeId) -> Option<TypeId> {
        let types = &mut self.decls.types;
        if types.is_subtype(thrown, caught) {
            return Some(thrown);
        }
        let (mine, theirs) = (types.conjuncts(thrown), types.conjuncts(caught));
        let is_narrower = mine.into_iter().any(|part| theirs.iter().any(|&their| types.is_subtype(their, part)));
        is_narrower.then_some(caught)
    }

    fn is_covered(&mut self, ty: TypeId, allowed: &[TypeId]) -> bool {
        let unchecked = [Known::RuntimeException, Known::Error].map(|known| self.decls.known_type(known));
        let covered = self.decls.types.union(allowed.iter().copied().chain(unchecked));
        self.decls.types.is_subtype(ty, covered)
    }

    fn types_since(&self, mark: usize) -> Vec<TypeId> {
        let mut types = Vec::new();
        for thrown in &self.pending[mark..] {
            if !types.contains(&thrown.ty) {
                types.push(thrown.ty);
            }
        }
        types
    }

    fn report(&mut self, worded: impl Into<Worded>) {
        if self.reports {
            self.decls.report(worded);
        }
    }
}

fn is_assigned_in(local: LocalId, body: &Stmt) -> bool {
    let mut is_assigned = false;
    Node::Stmt(body).walk(&mut |node| {
        is_assigned |=
            assigned_target(node).is_some_and(|target| matches!(target.kind, ExprKind::Local(it) if it == local));
    });
    is_assigned
}

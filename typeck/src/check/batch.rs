//! Checks whole classes, with a new checker for each body, and gathers the results.

use super::unions::Uniting;
use super::{Checked, Checker, Findings, Oversight, Purpose, Rules};
use crate::calculus::{ClassId, System, TypeId};
use crate::env::{Entry, Env};
use crate::symbols::{Members, MethodId};
use crate::tree::{Body, Initializers, Stmt};
use crate::{Declarations, flow, rules};
use jl5_lang::{Span, ast};

/// Which bodies of methods are checked. Constructors and initialisers always are, since they fill fields together.
#[derive(Clone, Copy)]
pub(crate) enum Focus {
    All,
    /// The one whose name is here.
    Method(Span),
}

pub(crate) struct Batch<'a> {
    pub(super) decls: &'a mut Declarations,
    oversight: &'a mut Oversight,
    purpose: Purpose,
    /// Those of the body around, for a local class.
    rules: Rules,
    pub(super) found: &'a mut Findings,
}

/// The checked code of a member.
trait Statements {
    fn stmts(&self) -> &[Stmt];
}

impl Statements for Option<Body> {
    fn stmts(&self) -> &[Stmt] {
        self.as_ref().map_or(&[], |body| &body.stmts)
    }
}

impl Statements for Option<Stmt> {
    fn stmts(&self) -> &[Stmt] {
        self.as_slice()
    }
}

impl Checker<'_> {
    /// Checks a class that the body declares, and its member classes.
    pub(super) fn check_local_class(&mut self, class: ClassId) {
        let classes = self.decls.with_nested(class);
        self.found.local_classes.extend(&classes);
        // Only a second try binds the local classes, so that tries do not multiply with their depth.
        let system = Some(self.decls.types.system).filter(|&system| system != self.decls.system_of(self.env.unit));
        let mut batch = Batch {
            decls: self.decls,
            oversight: self.oversight,
            purpose: self.purpose,
            rules: Rules { system, uniting: self.uniting.clone() },
            found: &mut self.found,
        };
        batch.check_classes(&classes, Focus::All);
    }
}

impl<'a> Batch<'a> {
    /// Faults go to the log of `decls`, and all else to `found`.
    pub fn new(decls: &'a mut Declarations, oversight: &'a mut Oversight, found: &'a mut Findings) -> Self {
        Batch { decls, oversight, purpose: Purpose::Result, rules: Rules::default(), found }
    }

    /// Checks the declarations and bodies of these classes; everything but flow.
    pub fn check_classes(&mut self, classes: &[ClassId], focus: Focus) {
        self.decls.complete_all(classes);
        for &class in classes {
            self.decls.resolve_members(class);
        }
        for &class in classes {
            if self.decls.has_given_up() {
                return;
            }
            if !self.decls.class(class).is_library {
                let (span, system) =
                    (self.decls.class(class).span(), self.decls.system_of(self.decls.class_env(class).unit));
                self.decls.with_budget(span, |decls| decls.under(system, |decls| rules::check_class(decls, class)));
            }
        }
        classes.iter().for_each(|&class| self.check_bodies(class, focus));
    }

    /// Finds no code if the method is abstract or native, or if erasure supplies it.
    pub fn check_method(&mut self, method: MethodId) {
        let signature = self.decls.signature(method);
        let mut env = self.decls.method_env(method, &signature.type_params);
        if self.decls.method(method).is_constructor {
            env.push(Entry::Initializing { is_static: false, offset: None });
        }
        if let (Some(body), has_errors) =
            self.check(env, &signature.throws, |checker| checker.method_body(method, &signature))
        {
            self.found.code.add_body(method, Body { has_errors, ..body });
        }
    }

    pub fn check_initializers(&mut self, class: ClassId) {
        let (decl, members) = (self.decls.class(class).decl().cloned(), self.decls.members(class));
        let mut all = Initializers::default();
        for member in decl.iter().flat_map(|decl| &decl.members) {
            let Some((is_static, (stmt, has_errors))) = self.check_initializer(class, member, &members) else {
                continue;
            };
            if is_static { &mut all.statics } else { &mut all.instance }.extend(stmt);
            all.has_errors |= has_errors;
        }
        self.found.code.add_initializers(class, all);
    }

    /// Checks one member's code and keeps the result; also tells whether that met an error.
    pub(super) fn check_once<T>(&mut self, env: Env, work: impl FnOnce(&mut Checker<'_>) -> T) -> (T, bool) {
        let checked = self.attempt(self.rules.clone(), env, work);
        self.keep(checked)
    }

    /// The same, but code in a `.java` file that fails with Java's choices gets to try the paper's.
    fn check<T: Statements>(&mut self, env: Env, throws: &[TypeId], work: impl Fn(&mut Checker<'_>) -> T) -> (T, bool) {
        let joins = self.decls.types.java_joins();
        let mut best = self.best_attempt(self.rules.system, &env, &work);
        if self.rules.system.is_none() && self.decls.has_second_try(env.unit) {
            // A common supertype of exceptions shows only in flow analysis.
            let has_joins = self.decls.types.java_joins() > joins;
            let faults = |decls: &mut Declarations, checked: &Checked<T>| match checked.log.error_count() {
                0 if has_joins => (0, flow::count_unhandled(decls, &checked.found.code, checked.value.stmts(), throws)),
                errors => (errors, 0),
            };
            let first = faults(self.decls, &best);
            if first != (0, 0) && self.can_try_again() {
                let second = self.best_attempt(Some(System::Union), &env, &work);
                best = if faults(self.decls, &second) < first { second } else { best };
            }
        }
        self.keep(best)
    }

    /// Code that fails with the joined members of some union gets to try the united ones.
    fn best_attempt<T>(
        &mut self,
        system: Option<System>,
        env: &Env,
        work: impl Fn(&mut Checker<'_>) -> T,
    ) -> Checked<T> {
        let before = self.decls.types.unions_met();
        let mut best = self.attempt(Rules { system, uniting: self.rules.uniting.clone() }, env.clone(), &work);
        let has_unions = system.unwrap_or_else(|| self.decls.system_of(env.unit)) == System::Union;
        if has_unions && matches!(self.rules.uniting, Uniting::NotYet) && self.decls.types.unions_met() > before {
            let in_variables = (!best.assigned.is_empty()).then(|| Uniting::ButIn(best.assigned[..].into()));
            // Of two attempts that fail alike, the later has the more exact types to report.
            for uniting in in_variables.into_iter().chain([Uniting::Everywhere]) {
                if best.log.error_count() > 0 && self.can_try_again() {
                    let next = self.attempt(Rules { system, uniting }, env.clone(), &work);
                    best = if next.log.error_count() <= best.log.error_count() { next } else { best };
                }
            }
        }
        best
    }

    fn can_try_again(&self) -> bool {
        !self.decls.has_given_up() && !self.decls.has_run_out()
    }

    fn attempt<T>(&mut self, rules: Rules, env: Env, work: impl FnOnce(&mut Checker<'_>) -> T) -> Checked<T> {
        Checker::run(self.decls, self.oversight, (self.purpose, rules), env, work)
    }

    fn keep<T>(&mut self, Checked { value, found, log, .. }: Checked<T>) -> (T, bool) {
        let has_errors = log.holes() > 0;
        self.found.append(found);
        self.decls.log_mut().merge(log);
        (value, has_errors)
    }

    fn check_bodies(&mut self, class: ClassId, focus: Focus) {
        self.check_initializers(class);
        let members = self.decls.members(class);
        let mut methods = members.methods.clone();
        if let Focus::Method(name) = focus {
            methods.retain(|&method| self.decls.method(method).span == name);
        }
        methods.splice(..0, members.constructors.iter().copied());
        methods.sort_by_key(|&method| self.decls.method(method).span.start);
        for method in methods {
            if self.decls.has_given_up() {
                return;
            }
            self.check_method(method);
        }
    }

    /// Whether the member is static, and its checked code. Nothing if it is no field or initialiser.
    fn check_initializer(
        &mut self,
        class: ClassId,
        member: &ast::Member,
        members: &Members,
    ) -> Option<(bool, (Option<Stmt>, bool))> {
        let name = match member {
            ast::Member::Constant(constant) => &constant.name,
            ast::Member::Field(variable) => &variable.name,
            ast::Member::Initializer(initializer) => {
                let (is_static, offset) = (initializer.is_static, Some(initializer.block.span.start));
                let env =
                    self.decls.class_env(class).static_if(is_static).with(Entry::Initializing { is_static, offset });
                return Some((is_static, self.check(env, &[], |checker| Some(checker.block(&initializer.block)))));
            }
            ast::Member::Method(_) | ast::Member::Class(_) => return None,
        };
        let field = members.field(&name.name).filter(|&field| self.decls.field(field).span == name.span)?;
        let env = self.decls.initializer_env(field);
        Some((
            self.decls.field(field).flags.is_static(),
            self.check(env, &[], |checker| checker.initialize_field(field)),
        ))
    }
}

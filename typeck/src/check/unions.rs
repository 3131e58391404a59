//! What a union can do beyond its common supertype: united results and `throws`, and unboxing.
//!
//! A united type is narrower than the joined one, which could break code that relies on the wider type, or change
//! its overloads. So a body gets united results only if it fails without; see [`Uniting`].

use super::applicable::Instance;
use super::convert::convert;
use super::patterns::{bind, both, type_test};
use super::{Checker, Purpose};
use crate::calculus::{Primitive, System, ThroughUnion, TypeId, TypeList};
use crate::declare::Candidate;
use crate::fault::MixedBoxes;
use crate::tree::{Conversion, Expr, ExprKind, Node};
use jl5_lang::{Span, ast};
use std::rc::Rc;

/// Where the members of unions are united in one attempt at a body.
#[derive(Clone, Default)]
pub(super) enum Uniting {
    /// The first attempt, after which there may be others.
    #[default]
    NotYet,
    Everywhere,
    /// Not in the initialisers of the variables that are declared at these places.
    ButIn(Rc<[Span]>),
}

impl Uniting {
    pub fn through_union(&self) -> ThroughUnion {
        if matches!(self, Uniting::NotYet) { ThroughUnion::Joined } else { ThroughUnion::United }
    }

    pub fn spares(&self, variable: Span) -> bool {
        matches!(self, Uniting::ButIn(variables) if variables.contains(&variable))
    }
}

impl Checker<'_> {
    pub(super) fn with_joined_members<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.decls.types.through_union, ThroughUnion::Joined);
        let result = work(self);
        self.decls.types.through_union = outer;
        result
    }

    /// For code that can be checked only once: goes on with united members if `probe` fails without them.
    pub(super) fn unite_if_needed(&mut self, probe: impl FnOnce(&mut Checker<'_>)) {
        let has_errors = self.trial(Purpose::Probe, |checker| {
            probe(checker);
            checker.decls.log().error_count() > 0
        });
        if has_errors {
            self.start_uniting();
        }
    }

    /// For an expression whose type is shown: goes on with united members unless that fails or runs other code.
    pub(super) fn unite_if_harmless(&mut self, expr: &ast::Expr) {
        let steps = |checker: &mut Checker<'_>| {
            let (value, mut steps) = (checker.expr(expr), Vec::new());
            Node::Expr(&value).walk(&mut |node| {
                steps.push(match node {
                    Node::Expr(Expr { kind: ExprKind::Call(call), .. }) => Some(call.invocation.method),
                    Node::Expr(Expr { kind: ExprKind::New(new), .. }) => Some(new.invocation.method),
                    _ => None,
                });
            });
            (checker.decls.log().error_count() == 0).then_some(steps)
        };
        let joined = self.trial(Purpose::Probe, steps);
        let united = self.trial(Purpose::Probe, |checker| {
            checker.start_uniting();
            steps(checker)
        });
        if joined.is_none() || joined == united {
            self.start_uniting();
        }
    }

    fn start_uniting(&mut self) {
        (self.uniting, self.decls.types.through_union) = (Uniting::Everywhere, ThroughUnion::United);
    }

    /// Narrows the result and `throws` of a call on `receiver` to what the members of that union give.
    pub(super) fn unite_call(&mut self, receiver: TypeId, instance: &mut Instance) {
        let is_exact = !instance.problem.is_unchecked && !instance.candidate.is_erased;
        let is_wanted = is_exact && self.decls.types.system == System::Union;
        let members = if is_wanted { self.decls.types.alternatives(receiver) } else { TypeList::new() };
        if members.len() < 2 {
            return;
        }
        let (mut results, mut throws) = (TypeList::new(), TypeList::new());
        for member in members {
            let Some(view) = self.view_through(member, instance) else { return };
            let subst = view.context.with(&view.signature.type_params, &instance.type_args);
            results.push(self.decls.types.subst(view.signature.result, &subst));
            throws.extend(view.signature.throws.iter().map(|&thrown| self.decls.types.subst(thrown, &subst)));
        }
        let types = &mut self.decls.types;
        let is_union = types.disjuncts(receiver).len() > 1;
        if types.unites_members()
            && instance.result.is_reference()
            && results.iter().all(|result| result.is_reference())
        {
            let is_proper = results.iter().all(|&result| types.is_proper(result));
            let united = if is_proper { types.least_union(&results) } else { types.union(results) };
            // Another part of an intersection may know more than the members of its union.
            let knows_less = is_proper
                && types.is_proper(instance.result)
                && !is_union
                && !types.is_subtype(united, instance.result);
            instance.result = if knows_less { types.meet(&[united, instance.result]) } else { united };
        }
        if instance.throws.iter().chain(&throws).all(|&thrown| types.is_proper(thrown)) {
            instance.declared_throws = std::mem::replace(&mut instance.throws, throws);
        }
    }

    /// The nearest method of `member` that serves the call.
    fn view_through(&mut self, member: TypeId, instance: &Instance) -> Option<Candidate> {
        let (called, symbol) = (instance.method, self.decls.method(instance.method));
        let (name, arity, owner) = (symbol.name.clone(), symbol.arity, symbol.owner);
        self.decls.types.member_types(member).into_iter().find_map(|site| {
            let class = self.decls.types.class_of(site).filter(|&class| self.decls.types.is_subclass(class, owner))?;
            let methods = self.decls.inherited_methods(class, &name, arity);
            let method = methods.iter().copied().find(|&it| it == called || self.decls.overrides(it, called, class))?;
            let [view] = &self.decls.member_views(method, site)[..] else { return None };
            Some(view.clone())
                .filter(|view| !view.is_erased && view.signature.type_params.len() == instance.type_args.len())
        })
    }

    /// Converts a union of several wrappers to `to`, by asking which one it is.
    pub(super) fn unbox_union(&mut self, value: Expr, primitives: &[Primitive], to: Primitive) -> Expr {
        let span = value.span;
        let held = self.hidden_local(value.ty, span);
        let mut first = Some(bind(held, value));
        let mut result = Expr::error(span);
        for (index, &primitive) in primitives.iter().enumerate().rev() {
            let wrapper = self.decls.boxed(TypeId::primitive(primitive));
            let then = self.converted(convert(Conversion::Cast, self.read_local(held, span), wrapper), to);
            if index + 1 == primitives.len() {
                result = then;
                continue;
            }
            let test = type_test(self.read_local(held, span), wrapper, None);
            let condition = first.take_if(|_| index == 0).into_iter().fold(test, |test, first| both(first, test));
            let [condition, then, otherwise] = [condition, then, result].map(Box::new);
            result = Expr::new(ExprKind::Conditional { condition, then, otherwise }, TypeId::primitive(to), span);
        }
        result
    }

    /// Warns if a parameter that Java's own signature lacks has let in a second class of number.
    pub(super) fn warn_mixed_boxes(&mut self, instance: &Instance, type_args: &[TypeId], args: &[Expr], span: Span) {
        let owner = self.decls.class(self.decls.method(instance.method).owner);
        if !owner.is_library || !owner.package.starts_with("java.") || self.decls.unit(self.env.unit).is_library {
            return;
        }
        for (&param, &inferred) in instance.candidate.signature.type_params.iter().zip(type_args) {
            let own = self.decls.types.subst(self.decls.types.lower(param), &instance.candidate.context);
            let primitives = self.decls.wrapped_primitives(inferred);
            let is_mixed = primitives.len() > 1 && !primitives.contains(&Primitive::Boolean);
            if let Some(primitive) = self.decls.unboxed(own).filter(|_| is_mixed) {
                let is_other = |arg: &&Expr| self.decls.unboxed(arg.ty).is_some_and(|other| other != primitive);
                let argument = args.iter().find(is_other).map(|arg| arg.span);
                self.fault(span, MixedBoxes { method: instance.method, own, inferred, argument });
            }
        }
    }
}
